package barrier

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/solver/method"
)

// factorize factorizes the Newton system, whose diagonal is H = Σ z/w.
func (b *barrier) factorize() error {
	clear(b.h)
	for k, bd := range b.bounds {
		b.h[bd.column] += b.z[k] / b.w[k]
	}
	if b.system.Factorize(b.h) != nil {
		return method.ErrStopped
	}
	// A direction need only be accurate beside the residual that it is to remove,
	// or so that its error, times the other side's values, is small in the gap.
	products := b.mu * float64(len(b.w))
	allowed := func(residual []float64, scale float64, weights []float64) float64 {
		negligible := min(1e-4*min(products/(1+math.Abs(b.objective)), 1e-3)*scale, 0.1*products/(1+kernel.Norm(weights)))
		return 1e-2*kernel.Norm(residual) + max(negligible, 1e-14*scale)
	}
	b.accuracy = kkt.Accuracy{
		F: allowed(b.residual[:b.n], b.dualScale, b.x),
		G: allowed(b.residual[b.n:], b.primalScale, b.y),
	}
	return nil
}

// passWork is the work, for each bound, of the passes that go with one solve.
const passWork = 20

// newton finds the direction that removes the residuals and changes each
// product wz by its target: z·Δw + w·Δz = target.
func (b *barrier) newton(d *direction, slack float64, checked bool) (residual float64) {
	b.mon.Spend(int64(passWork * len(b.w)))
	copy(b.rhs, b.residual)
	w := b.w
	z := b.z
	target := b.target
	r := b.slackResidual
	b.inHalves(func(from, to int) {
		for k := from; k < to; k++ {
			bd := &b.bounds[k]
			b.rhs[bd.column] -= bd.sign() * (target[k] - z[k]*r[k]) / w[k]
		}
	})
	if want := (kkt.Accuracy{F: slack * b.accuracy.F, G: slack * b.accuracy.G}); checked {
		residual = b.system.Solve(d.xy, b.rhs, want)
	} else {
		b.system.SolveUnlessEasy(d.xy, b.rhs, want)
	}
	b.inHalves(func(from, to int) {
		for k := from; k < to; k++ {
			bd := &b.bounds[k]
			dw := bd.sign()*d.xy[bd.column] + r[k]
			d.w[k], d.z[k] = dw, (target[k]-z[k]*dw)/w[k]
		}
	})
	b.system.Share(2, func(side int) {
		if side == 0 {
			d.primalReach, d.primalBlock = reach(w, d.w, 1/leastWay)
		} else {
			d.dualReach, d.dualBlock = reach(z, d.z, 1/leastWay)
		}
	})
	return residual
}

// inHalves shares a pass over the bounds. Those of one column stay together.
func (b *barrier) inHalves(pass func(from, to int)) {
	cuts := [3]int{0, len(b.bounds) / 2, len(b.bounds)}
	if half := cuts[1]; half > 0 && b.bounds[half].column == b.bounds[half-1].column {
		cuts[1]++
	}
	b.system.Share(2, func(k int) { pass(cuts[k], cuts[k+1]) })
}

// reach returns the longest step up to limit that keeps v + step·dv ≥ 0, and
// the entry that ends it, or -1.
func reach(v, dv []float64, limit float64) (step float64, blocking int) {
	step, blocking = limit, -1
	for k, vk := range v {
		if vk+step*dv[k] < 0 {
			step, blocking = -vk/dv[k], k
		}
	}
	return step, blocking
}

// reaches returns the longest primal and dual steps.
func (b *barrier) reaches(d *direction) (primal, dual float64) {
	return b.coupled(min(d.primalReach, 1), min(d.dualReach, 1))
}

// coupled makes the two steps of a QP the same, since its dual residual depends on x.
func (b *barrier) coupled(primal, dual float64) (_, _ float64) {
	if b.form.Q != nil {
		return min(primal, dual), min(primal, dual)
	}
	return primal, dual
}

// muAfter returns the mean product after a step.
func (b *barrier) muAfter(d *direction, primal, dual float64) float64 {
	sum := 0.0
	for k, w := range b.w {
		sum += (w + primal*d.w[k]) * (b.z[k] + dual*d.z[k])
	}
	return sum / float64(max(len(b.w), 1))
}

// findStep sets the direction of the next step, and returns its lengths.
func (b *barrier) findStep() (primal, dual float64, ok bool) {
	for k, w := range b.w {
		b.target[k] = -w * b.z[k]
	}
	// The predictor only guides the corrector, so it may be rough.
	b.newton(&b.step, 100, false)
	primal, dual = b.reaches(&b.step)
	goal := 0.0
	if b.mu > 0 {
		goal = b.mu * min(math.Pow(b.muAfter(&b.step, primal, dual)/b.mu, 3), 1)
	}
	// After a very short step, the second-order term is mostly error.
	weight := min(1, 30*max(primal, dual))
	for k := range b.target {
		b.target[k] += goal - weight*b.step.w[k]*b.step.z[k]
	}
	residual := b.newton(&b.step, 1, true)
	b.recentre(goal)
	primal, dual = b.stepLengths()
	return primal, dual, !math.IsNaN(residual-residual) && !math.IsNaN(primal+dual+goal)
}

// corrections returns the number of centrality corrections worth trying. The
// dearer a factorization is beside a solve, the more.
func (b *barrier) corrections() int {
	// Each doubling of the ratio past this many solves earns one more.
	const solvesWorth = 6
	factorize, solve := b.system.Work()
	return 1 + int(min(max(math.Log2(factorize/(solvesWorth*solve+1)+1), 0), 4))
}

// recentre aims at a longer step, and pulls back toward goal the products that
// would then be more than tenfold off. It repeats while the step grows.
func (b *barrier) recentre(goal float64) {
	const spread, stepIncrease = 10, 0.2
	primal, dual := b.reaches(&b.step)
	for range b.corrections() {
		if min(primal, dual) > 0.9 {
			return
		}
		farP, farD := min(1.2*primal+stepIncrease, 1), min(1.2*dual+stepIncrease, 1)
		b.inHalves(func(from, to int) {
			for k := from; k < to; k++ {
				product := (b.w[k] + farP*b.step.w[k]) * (b.z[k] + farD*b.step.z[k])
				if product < goal/spread {
					b.target[k] += goal/spread - product
				} else if product > goal*spread {
					b.target[k] -= min(product-goal*spread, goal*spread)
				}
			}
		})
		b.newton(&b.trial, 1, false)
		p, d := b.reaches(&b.trial)
		if !(p+d > 1.01*(primal+dual)) || min(p, d) < 0.9*min(primal, dual) {
			return
		}
		b.step, b.trial = b.trial, b.step
		primal, dual = p, d
	}
}

// A step goes between these shares of the way to the boundary.
const leastWay, mostWay = 0.9, 0.99999

// stepLengths is Mehrotra's rule: stop where the blocking product would be a
// set share of the mean, but go most of the way to the boundary.
func (b *barrier) stepLengths() (primal, dual float64) {
	const share = 0.05
	d := &b.step
	fullP, fullD := b.reaches(d)
	least := share * b.muAfter(d, fullP, fullD)
	length := func(step float64, k int, v, other, dOther []float64, otherStep float64) float64 {
		if k < 0 {
			return 1
		}
		way := 1 - least/(v[k]*max(other[k]+otherStep*dOther[k], 1e-300))
		return min(step*min(max(way, leastWay), mostWay), 1)
	}
	primal = length(d.primalReach, d.primalBlock, b.w, b.z, d.z, fullD)
	dual = length(d.dualReach, d.dualBlock, b.z, b.w, d.w, fullP)
	return b.coupled(primal, dual)
}
