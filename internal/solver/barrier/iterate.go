package barrier

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

// bound is one finite bound: sign·(x[column] − at) = w, with w > 0 its slack
// and z > 0 its multiplier. The equation need hold only in the end.
type bound struct {
	column, side int32
	at           float64
}

func (bd *bound) sign() float64 { return float64(bd.side) }

// direction is a change in x followed by y, in w and in z.
type direction struct {
	xy, w, z []float64
	// How far w and z can go along it, and the entries that end that; see reach.
	primalReach, dualReach float64
	primalBlock, dualBlock int
}

type barrier struct {
	form   *standard.Form
	system *kkt.System
	mon    *method.Monitor
	n      int
	bounds []bound

	x, y, w, z []float64
	// The residuals: c + Qx − Aᵀy − Σ sign·z followed by b − Ax, and
	// sign·(x − at) − w.
	residual, slackResidual      []float64
	objective, dualObjective, mu float64
	primalScale, dualScale       float64

	h, rhs, target []float64
	step, trial    direction
	accuracy       kkt.Accuracy

	iterations           int
	best                 *model.Solution
	bestError, lastError float64
	offerBelow           float64
	forecasts            bool // the monitor is told what is left to do
	crossing             bool // the crossover is to finish
	sharpens             bool // it may go on past its tolerance; see offerOptimum
	mayStop              bool // an optimum was accepted as final
	proved               bool // a certificate was accepted
}

// newBarrier analyzes the Newton system. It returns nil if it is cancelled.
func newBarrier(m *model.Model, opt method.Options, mon *method.Monitor) *barrier {
	f := standard.New(m)
	system := kkt.New(f.A, f.Q, opt.Threads, mon)
	if system == nil {
		return nil
	}
	system.AdaptiveRegularization = true
	return &barrier{
		form:       f,
		system:     system,
		mon:        mon,
		n:          f.A.Cols,
		bestError:  model.Inf,
		offerBelow: max(offerBelow, 10*opt.Tolerance.Accept()),
	}
}

// allocate waits for the start, which a race may never ask for.
func (b *barrier) allocate() {
	f, n, m := b.form, b.n, b.form.A.Rows
	b.x = make([]float64, n)
	b.y = make([]float64, m)
	b.h = make([]float64, n)
	b.residual = make([]float64, n+m)
	b.rhs = make([]float64, n+m)
	b.mon.TracePoint(func() []float64 { return f.Point(b.x) })
	count := 0
	for _, bounds := range [][]float64{f.Lower, f.Upper} {
		for _, at := range bounds {
			if !math.IsInf(at, 0) {
				count++
			}
		}
	}
	b.bounds = make([]bound, 0, count)
	for j := range n {
		if f.Lower[j] > -model.Inf {
			b.bounds = append(b.bounds, bound{int32(j), 1, f.Lower[j]})
		}
		if f.Upper[j] < model.Inf {
			b.bounds = append(b.bounds, bound{int32(j), -1, f.Upper[j]})
		}
	}
	vector := func() []float64 { return make([]float64, len(b.bounds)) }
	b.w = vector()
	b.z = vector()
	b.slackResidual = vector()
	b.target = vector()
	for _, d := range []*direction{&b.step, &b.trial} {
		*d = direction{xy: make([]float64, n+m), w: vector(), z: vector()}
	}
}

// errorSizes are the relative residuals and gap, and the absolute sum of wz.
type errorSizes struct{ primal, dual, gap, products float64 }

func (e errorSizes) worst() float64 { return max(e.primal, e.dual, e.gap) }

// measure computes the residuals and objectives of the iterate.
func (b *barrier) measure() (e errorSizes) {
	f := b.form
	dual := b.residual[:b.n]
	primal := b.residual[b.n:]
	clear(dual)
	f.Q.AddMul(dual, 1, b.x)
	curvature := kernel.Dot(dual, b.x) / 2
	b.objective = f.Offset + kernel.Dot(f.C, b.x) + curvature
	b.dualObjective = f.Offset + kernel.Dot(f.B, b.y) - curvature
	kernel.Axpy(dual, 1, f.C)
	b.dualScale = 1 + model.MaxAbs(dual)
	f.A.AddMulT(dual, -1, b.y)
	copy(primal, f.B)
	f.A.AddMul(primal, -1, b.x)

	for k, bd := range b.bounds {
		dual[bd.column] -= bd.sign() * b.z[k]
		r := bd.sign()*(b.x[bd.column]-bd.at) - b.w[k]
		b.slackResidual[k] = r
		b.dualObjective += bd.sign() * bd.at * b.z[k]
		if r, scale := math.Abs(r), b.primalScale+math.Abs(bd.at); r > e.primal*scale {
			e.primal = r / scale
		}
	}
	e.products = kernel.Dot(b.w, b.z)
	b.mu = e.products / float64(max(len(b.w), 1))
	e.primal = max(e.primal, model.MaxAbs(primal)/b.primalScale)
	e.dual = model.MaxAbs(dual) / b.dualScale
	e.gap = max(e.products, math.Abs(b.objective-b.dualObjective)) / (1 + math.Abs(b.objective))
	return e
}

// start follows Mehrotra: the nearest x with Ax = b and the least-squares
// duals, with slacks and multipliers shifted well inside.
func (b *barrier) start(size float64) error {
	f, n := b.form, b.n
	if b.x == nil {
		b.allocate()
	}
	for _, v := range [][]float64{b.y, b.w, b.z, b.rhs} {
		clear(v)
	}
	for j := range b.x {
		b.x[j], b.h[j] = min(max(0, f.Lower[j]), f.Upper[j]), 1
	}
	if b.system.Factorize(b.h) != nil {
		return method.ErrStopped
	}
	solve := func() {
		accuracy := 1e-6 * (1 + kernel.Norm(b.rhs))
		b.system.Solve(b.step.xy, b.rhs, kkt.Accuracy{F: accuracy, G: accuracy})
		clear(b.rhs)
	}
	b.primalScale = 1
	b.measure()
	copy(b.rhs[n:], b.residual[n:])
	b.primalScale += model.MaxAbs(b.rhs)
	solve()
	kernel.Axpy(b.x, 1, b.step.xy[:n])
	b.measure()
	copy(b.rhs, b.residual[:n])
	solve()
	copy(b.y, b.step.xy[n:])
	b.measure()

	// A bound that is far off is left out of the averages, which it would swamp.
	far := 1e3 * (1 + model.MaxAbs(b.x))
	if b.primalScale == 1 {
		far = max(far, 1e3*typicalWidth(f)) // the rows ask for nothing, so the bounds give x its size
	}
	shiftW, shiftZ := 0.0, 0.0
	for k, bd := range b.bounds {
		b.w[k], b.z[k] = b.slackResidual[k], bd.sign()*b.residual[bd.column]
		if f.Upper[bd.column]-f.Lower[bd.column] < model.Inf {
			b.z[k] = max(b.z[k], 0)
		}
		shiftW, shiftZ = max(shiftW, -1.5*b.w[k]), max(shiftZ, -1.5*b.z[k])
	}
	shiftW, shiftZ = shiftW+1, shiftZ+1e-2*b.dualScale
	var products, sumW, sumZ, near float64
	for k := range b.bounds {
		if w, z := b.w[k]+shiftW, b.z[k]+shiftZ; b.w[k] < far {
			products += w * z
			sumW += w
			sumZ += z
			near++
		}
	}
	if near == 0 {
		products = far * shiftZ
		sumW = far
		sumZ = shiftZ
		near = 1
	}
	for k := range b.bounds {
		if b.w[k] < far {
			b.w[k], b.z[k] = b.w[k]+shiftW+products/sumZ/2, b.z[k]+shiftZ+products/sumW/2
		} else {
			b.z[k] = products / near / b.w[k]
		}
	}
	kernel.Scale(b.w, size)
	kernel.Scale(b.z, size)
	return nil
}

// typicalWidth returns the median distance between two bounds, or 0 if no column has two.
func typicalWidth(f *standard.Form) float64 {
	widths := []float64{0}
	for j, lower := range f.Lower {
		if width := f.Upper[j] - lower; width < model.Inf {
			widths = append(widths, width)
		}
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// advance moves x and w by one step length, and y and z by the other.
func (b *barrier) advance(primal, dual float64) {
	kernel.Axpy(b.x, primal, b.step.xy[:b.n])
	kernel.Axpy(b.w, primal, b.step.w)
	kernel.Axpy(b.y, dual, b.step.xy[b.n:])
	kernel.Axpy(b.z, dual, b.step.z)
}
