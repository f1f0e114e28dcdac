// Package pdlp is the primal-dual hybrid gradient method (PDHG) for LP, with the
// preconditioner, restarts and primal weight of Applegate and others, in Lu and Yang's
// reflected Halpern form. An iteration is two products with A, and nothing is factorized.
package pdlp

import (
	"errors"
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/crossover"
	"example.com/lpsolve/internal/solver/method"
)

const (
	phase = "pdlp"
	// checkEvery is the number of iterations between two measurements, each of which
	// costs about five.
	checkEvery = 64
	// offerShare of the tolerance is the error at which iterates go to verification. The
	// rest is for what the gap cannot show of the objective's error.
	offerShare = 0.5
	// crossBelow is the error at which the crossover takes over, and nearBelow that within
	// which it can finish a stalled run.
	crossBelow, nearBelow = 1e-7, 1e-4
	// A direction of this quality is offered as a certificate.
	certifyAbove = 1e8
	// From this quality on the preconditioner stays as it is, so that the direction can settle.
	divergingAbove = 10
	// A run has stalled if its error has not halved since it had taken this share of its
	// iterations. It is given so many for each row and column in any case, within limits.
	stalledShare                                 = 0.05
	patiencePerLine, leastPatience, mostPatience = 2000, 20_000, 2_000_000
	// longestRun times that many end a run that creeps on.
	longestRun = 20
	// The costs are perturbed from this multiple of the tolerance on, while the iterates are still too
	// rough to notice the change.
	perturbBelow = 100
	// strictBoundEffort, times the iterations to an answer, is how long a strict bound is sought.
	strictBoundEffort = 4
)

var errStalled = errors.New("the primal-dual hybrid gradient method stopped making progress")

// run is the state, with what it has found.
type run struct {
	*state
	opt      method.Options
	trial    *trial    // nil unless the run is one
	rescaler *rescaler // nil until the preconditioner first changes

	best      point
	bestError float64

	halvedTo            float64
	halvedAt            int
	nextOffer, giveUpAt int
	perturbed, proved   bool
	diverging           bool // the last step that was looked at resembles a certificate
}

// Solve runs PDHG, and then the crossover if it is on.
func Solve(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	return solve(m, opt, mon, nil)
}

func solve(m *model.Model, opt method.Options, mon *method.Monitor, t *trial) (*model.Solution, error) {
	mon.Enter(phase)
	// A is kept by columns and by rows, and there are some 16 vectors.
	if !mon.Reserve(int64(24*m.A.Nonzeros() + 128*(m.Rows()+m.Cols()))) {
		return nil, method.ErrStopped
	}
	p := newProblem(m, opt.Threads, mon)
	if p == nil {
		return nil, method.ErrStopped
	}
	r := &run{state: newState(p), opt: opt, bestError: model.Inf, halvedTo: model.Inf, giveUpAt: math.MaxInt}
	r.trial = t
	r.best = r.image.clone()
	mon.TracePoint(func() []float64 { return r.solution("", r.image).X })
	err := r.iterate()
	best := r.solution("", r.best)
	switch {
	case r.proved || errors.Is(err, method.ErrStopped):
	case opt.Crossover == method.On && r.bestError <= nearBelow:
		return crossover.Run(m, best, opt, mon)
	case err != nil && !mon.Accepted():
		if proved, stopped := certificate.Find(m, opt, mon); proved || stopped != nil {
			return best, stopped
		}
	}
	return best, err
}

// iterate steps until the point is final or ready for the crossover.
func (r *run) iterate() error {
	var first, last float64 // fixed-point errors: after the restart, and at the last check
	for !r.mon.Stopped() {
		if r.inner > 0 && (r.total+1)%checkEvery != 0 {
			r.advance()
			r.count()
			continue
		}
		now := r.measuredAdvance()
		r.count()
		if r.inner == 1 {
			first, last = now, now
			continue
		}
		if r.certify() {
			return nil
		}
		e := r.measure()
		r.note(e)
		if r.finished(e) {
			return nil
		}
		if r.trial != nil && !r.trial.goesOn(r.total, r.bestError) {
			return method.ErrStopped
		}
		if r.stalled() || math.IsNaN(now) {
			return errStalled
		}
		if r.restartIsDue(first, last, now) {
			r.restart(e)
			if r.rescaleIsDue() {
				r.rescale()
			}
		}
		last = now
	}
	return method.ErrStopped
}

func (r *run) count() {
	if r.mon.Count() {
		r.mon.Trace(r.Offset+kernel.Dot(r.Cost, r.image.x), method.Detail{Name: "error", Value: min(r.bestError, 1)},
			method.Detail{Name: "weight", Value: r.weight})
	}
}

// note keeps the best point.
func (r *run) note(e errorSizes) {
	if worst := e.worst(); worst < r.bestError {
		r.best.set(r.image)
		r.bestError = worst
	}
	if r.bestError < r.halvedTo/2 {
		r.halvedTo, r.halvedAt = r.bestError, r.total
	}
}

func (r *run) stalled() bool {
	patience := min(max(patiencePerLine*(r.rows.size()+r.cols.size()), leastPatience), mostPatience)
	return r.total > min(r.giveUpAt, longestRun*patience) ||
		r.total > patience && float64(r.halvedAt) < stalledShare*float64(r.total)
}

// mayOffer spaces the offers out, since each costs dozens of iterations.
func (r *run) mayOffer() bool {
	if r.total < r.nextOffer {
		return false
	}
	r.nextOffer = r.total + r.total/16
	return true
}

// finished offers the iterate as an optimum, if it may be one. A digit more would cost as
// much as any before it, so the first that passes ends the run.
func (r *run) finished(e errorSizes) bool {
	tolerance := r.opt.Tolerance.Accept()
	switch {
	case r.opt.Crossover == method.On:
		return e.worst() <= crossBelow
	case r.opt.StrictDuals && !r.perturbed && e.worst() <= perturbBelow*tolerance:
		r.perturbCosts(tolerance, e.objective)
		r.perturbed = true
		return false
	case !(e.worst() <= offerShare*tolerance) || !r.mayOffer():
		return false
	case r.mon.Offer(r.solution(model.Optimal, r.image)):
		return true
	case !r.mon.Accepted():
		return false
	case r.opt.StrictDuals && r.giveUpAt == math.MaxInt:
		r.giveUpAt = strictBoundEffort * (r.total + 10*checkEvery)
	}
	return !r.opt.StrictDuals
}

// certify offers the last step as a certificate, if it looks like one.
func (r *run) certify() bool {
	if r.total%(4*checkEvery) != 0 || r.mon.Accepted() {
		return false
	}
	var offer *model.Solution
	farkas, ray := r.farkasQuality(), r.rayQuality()
	r.diverging = max(farkas, ray) > divergingAbove
	if farkas > certifyAbove {
		offer = &model.Solution{Status: model.Infeasible, Farkas: r.move.y}
	} else if ray > certifyAbove {
		offer = &model.Solution{Status: model.Unbounded, X: r.image.x, Ray: r.move.x}
	}
	if offer == nil || !r.mayOffer() {
		return false
	}
	r.proved = r.mon.Offer(r.restore(offer))
	return r.proved
}
