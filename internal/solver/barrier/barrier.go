// Package barrier is the primal-dual interior point method for LP and convex
// QP: Mehrotra's predictor and corrector, with Gondzio's centrality corrections.
package barrier

import (
	"errors"
	"math"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/crossover"
	"example.com/lpsolve/internal/solver/method"
)

const (
	// offerBelow is the error at which iterates begin to go to verification.
	offerBelow = 1e-6
	// crossBelow is the error at which the crossover may take over, and sharpBelow that at
	// which it does.
	crossBelow, sharpBelow = 1e-8, 1e-12
	// nearBelow is the error within which the crossover can finish a stalled run.
	nearBelow = 1e-4
	// diverged is the growth of an iterate that makes it worth trying as a certificate.
	diverged = 1e4
	// stallIterations is the number of iterations without progress that end a run.
	stallIterations = 8
	maxIterations   = 200
)

// startSizes multiply the slacks and multipliers of the start. After a stall,
// the method begins again from the next.
var startSizes = []float64{1, 1e3, 1e6}

var errStalled = errors.New("the barrier method stopped making progress")

// Solve runs the barrier method, and for an LP the crossover unless it is off.
func Solve(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	start := mon.Spent()
	best, cross, err := converge(m, max(offerBelow, 10*opt.Tolerance.Accept()), opt, mon)
	if !cross {
		return best, err
	}
	corner := func(face *model.Model) *model.Solution { return solveFace(face, opt, mon) }
	return crossover.RunWith(m, best, crossover.Shortcut{Solve: corner, Work: mon.Spent() - start}, opt, mon)
}

// Approach returns the first iterate whose residuals and gap are within a relative error, once the monitor's
// judge takes it. If the method stalls before that, it returns its best iterate and an error.
func Approach(m *model.Model, within float64, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	opt.Crossover = method.Off
	best, _, err := converge(m, within, opt, mon)
	return best, err
}

// faceBelow is the error within which a point on the optimal face is of use.
const faceBelow = 1e-6

// solveFace makes one try at the crossover's LP, and returns nil if that fails.
func solveFace(face *model.Model, opt method.Options, mon *method.Monitor) *model.Solution {
	b := newBarrier(face, opt, mon.BorrowAside(mon.Current(), func(*model.Solution) bool { return false }))
	if b == nil || b.start(1) != nil {
		return nil
	}
	b.crossing = true
	_ = b.iterate(stallIterations) // a stalled run may be near enough
	if b.bestError > faceBelow {
		return nil
	}
	return b.best
}

// converge returns the best iterate, and whether the crossover is to go on from it. It offers
// iterates from an error of offerFrom on.
func converge(
	m *model.Model, offerFrom float64, opt method.Options, mon *method.Monitor,
) (best *model.Solution, cross bool, err error) {
	mon.Enter("barrier")
	b := newBarrier(m, opt, mon)
	if b == nil {
		return nil, false, method.ErrStopped
	}
	b.offerBelow = offerFrom
	b.forecasts = true
	b.forecast(usualIterations)
	if mon.Cancelled() {
		return nil, false, method.ErrStopped
	}
	b.crossing = !m.Quadratic() && opt.Crossover != method.Off
	b.sharpens = m.Quadratic() && !opt.Tolerance.Loose()
	mon.Ordering = b.system.Ordering().Renumbered(b.form.Kept())
	if m.Quadratic() { // for an LP, the crossover needs the memory
		mon.System, mon.Form = b.system, b.form
	}
	err = errStalled
	for attempt, size := range startSizes {
		mon.Enter("barrier")
		err = b.start(size)
		if err == nil {
			err = b.iterate(stallIterations * (1 + attempt))
		}
		if !errors.Is(err, errStalled) || mon.Accepted() || b.crossing && b.bestError <= nearBelow {
			break
		}
		// The iterates of an infeasible or unbounded model diverge, but so do
		// those of one whose solution lies far beyond the start.
		if attempt == 1 {
			if proved, err := certificate.Find(m, opt, mon); proved || err != nil {
				return b.best, false, err
			}
		}
	}
	return b.best, b.crossing && !b.proved && b.bestError <= nearBelow && !errors.Is(err, method.ErrStopped), err
}

// usualIterations is what is expected of a run that has not begun.
const usualIterations = 25

// forecast tells the monitor the work of so many more iterations.
func (b *barrier) forecast(iterations float64) {
	const solves = 4
	factorize, solve := b.system.Work()
	rest := solves * (solve + passWork*float64(b.n))
	b.mon.Forecast(int64(iterations*(factorize+rest)), factorize > 2*rest)
}

// iterate steps until the point is final or ready for the crossover.
func (b *barrier) iterate(stallIterations int) error {
	var watch progress
	for b.iterations = 0; b.iterations < maxIterations; b.iterations++ {
		e := b.measure()
		if worst := e.worst(); worst < b.bestError || b.best == nil {
			b.best, b.bestError = b.form.Refill(b.best, b.x, b.y), worst
		}
		if b.finished(e) {
			return nil
		}
		b.lastError = e.worst()
		if watch.idleFor(e) > stallIterations {
			break
		}
		if b.forecasts && b.iterations > 0 {
			b.forecast(watch.iterationsLeft())
		}
		if b.mon.Stopped() {
			return method.ErrStopped
		}
		if err := b.factorize(); err != nil {
			return err
		}
		primal, dual, ok := b.findStep()
		if !ok {
			break
		}
		b.advance(primal, dual)
		if b.mon.Count() {
			e = b.measure()
			b.mon.Trace(b.objective, method.Detail{Name: "primal", Value: e.primal}, method.Detail{Name: "dual", Value: e.dual},
				method.Detail{Name: "gap", Value: e.gap}, method.Detail{Name: "step", Value: min(primal, dual)})
		}
	}
	return errStalled
}

// finished offers whatever the iterate may be evidence of.
func (b *barrier) finished(e errorSizes) bool {
	switch {
	case b.crossing && e.worst() <= crossBelow:
		return !b.isWorthAnotherIteration(e.worst())
	case b.crossing && b.bestError <= crossBelow:
		return true
	case e.worst() <= b.offerBelow:
		return !b.crossing && b.offerOptimum(e)
	case b.mayStop:
		return true
	case b.iterations == 0 || b.dualObjective <= b.objective:
	case e.primal > crossBelow && model.MaxAbs(b.y) > diverged*b.dualScale:
		b.proved = b.mon.Offer(&model.Solution{Status: model.Infeasible, Farkas: b.form.Duals(b.y)})
	case e.primal <= crossBelow && model.MaxAbs(b.x) > diverged*b.primalScale:
		b.proved = b.mon.Offer(&model.Solution{Status: model.Unbounded, X: b.form.Point(b.x), Ray: b.form.Ray(b.step.xy)})
	}
	return b.proved
}

// offerOptimum reports whether the iterate is the last. A QP goes on while that clears up which bounds
// are active, since its proof then needs only one face.
func (b *barrier) offerOptimum(e errorSizes) (isLast bool) {
	b.mayStop = b.mon.Offer(b.form.Solution(model.Optimal, b.x, b.y)) || b.mayStop
	return b.mayStop && (!b.sharpens || !b.isWorthAnotherIteration(e.worst()))
}

// progress watches the least of each error.
type progress struct {
	least  errorSizes
	idle   int
	begun  bool
	digits []float64 // by iteration, those that the worst error lacks
}

// iterationsLeft extends the recent gain in digits.
func (p *progress) iterationsLeft() float64 {
	const window, last, most, fastest = 8, 2, 30, 0.4
	now := len(p.digits) - 1
	then := max(now-window, min(now-1, 2)) // the first steps gain far more than the rest
	rate := (p.digits[then] - p.digits[now]) / float64(now-then)
	if !(rate*most > p.digits[now]) {
		return most
	}
	return last + p.digits[now]/min(rate, fastest)
}

func (p *progress) idleFor(e errorSizes) int {
	if !p.begun {
		p.least, p.begun = e, true
	}
	p.idle++
	p.digits = append(p.digits, math.Log10(max(e.worst()/offerBelow, 1)))
	// An error counts only while it is among those that hold the run up.
	note := func(least *float64, now float64) {
		if now < 0.9**least {
			*least = now
			if now > 1e-3*min(e.worst(), 1) {
				p.idle = 0
			}
		}
	}
	note(&p.least.primal, e.primal)
	note(&p.least.dual, e.dual)
	note(&p.least.gap, e.gap)
	note(&p.least.products, e.products)
	return p.idle
}

// isWorthAnotherIteration reports whether another iteration is likely to spare the crossover or the
// proof more than it costs: the last one gained well, and some bounds are still in doubt.
func (b *barrier) isWorthAnotherIteration(worst float64) bool {
	const leastGain, doubtful, fewDoubts = 2, 1e4, 5
	doubts := 0
	for k, w := range b.w {
		if w < doubtful*b.z[k] && b.z[k] < doubtful*w {
			doubts++
		}
	}
	return worst > sharpBelow && leastGain*worst < b.lastError && doubts > fewDoubts
}
