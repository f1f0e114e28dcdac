// Package karmarkar is Karmarkar's projective method, in Todd and Burrell's form: dual
// estimates raise a lower bound z, which stands in for the optimum that the original must know.
//
// With sₖ the distances of x from its bounds, and N their number plus 1, each step lowers
// the potential N ln(cᵀx − z) − Σ ln sₖ. The projective transformation is never formed.
// Carried back to x, its direction is that of affine scaling plus μ times the Newton
// direction toward the analytic centre, for one particular μ.
package karmarkar

import (
	"errors"
	"math"

	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/crossover"
	"example.com/lpsolve/internal/solver/interior"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

const (
	// offerBelow is the relative gap at which iterates go to verification, and
	// crossBelow that at which the crossover takes over.
	offerBelow, crossBelow = 1e-6, 1e-8
	// pressBelow is the relative gap from which it is the equations that hold up an offer.
	pressBelow = 1e-7
	// slowAfter is the number of steps without halving the gap from which a run is slow.
	slowAfter = 4
	// stallIterations is the number of steps in which the gap must halve.
	stallIterations = 60
	// leastGap is the relative gap at which only rounding is left.
	leastGap = 1e-15
)

var errStalled = errors.New("the projective method stopped making progress")

// Solve runs the projective method, and then the crossover if it is on.
func Solve(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	mon.Enter("projective")
	form := standard.New(m)
	system := kkt.New(form.A, nil, opt.Threads, mon)
	if system == nil {
		return nil, method.ErrStopped
	}
	start, err := interior.NewStart(form, opt.Start, system)
	if err != nil {
		return nil, err
	}
	var s *state
	mon.TracePoint(func() []float64 { return form.Point(s.x) })
	for _, next := range tunings {
		s = newState(form, system, start, opt, mon)
		s.tune(next)
		err = s.iterate()
		cameNear := s.best != nil || s.relativeGap() < nearGap && s.loosenings <= mostLoosenings
		if !errors.Is(err, errStalled) || mon.Accepted() || !cameNear {
			break
		}
	}
	last := form.Solution("", s.x, s.dual)
	switch {
	case errors.Is(err, method.ErrStopped):
	case opt.Crossover == method.On && s.best != nil:
		return crossover.Run(m, s.best, opt, mon)
	case err != nil && !mon.Accepted():
		if proved, stopped := certificate.Find(m, opt, mon); proved || stopped != nil {
			return last, stopped
		}
	}
	return last, err
}

func (s *state) iterate() error {
	for idle, least := 0, model.Inf; idle <= stallIterations; idle++ {
		if err := s.solveDirections(); err != nil {
			return err
		}
		s.raiseBound()
		if s.finished() {
			return nil
		}
		if idle >= slowAfter && s.mon.Accepted() {
			return errStalled // its last digits are not worth a crawl
		}
		if idle >= slowAfter && s.relativeGap() < pressBelow {
			s.pressArtificial()
		}
		if s.loosen() {
			least = model.Inf
			continue
		}
		if s.gap < least/2 {
			least, idle = s.gap, 0
		}
		s.combineDirections()
		step := s.lineSearch()
		canMove := step > 0 || step == 0 && s.damping.Active() // which falls at each step
		if !canMove || s.loosenings > mostLoosenings || !(s.relativeGap() > leastGap) {
			break
		}
		if s.mon.Stopped() {
			return method.ErrStopped
		}
		s.advance(step)
		if s.mon.Count() {
			s.mon.Trace(s.objective(), method.Detail{Name: "potential", Value: s.potential()},
				method.Detail{Name: "gap", Value: s.relativeGap()}, method.Detail{Name: "infeasibility", Value: s.infeasibility})
		}
	}
	return errStalled
}

func (s *state) relativeGap() float64 { return s.gap / (1 + math.Abs(s.objective())) }

// finished offers the iterate once it is near enough to an optimum.
func (s *state) finished() bool {
	worst := max(s.relativeGap(), s.infeasibility)
	if !(worst <= max(offerBelow, 10*s.opt.Tolerance.Accept())) {
		return false
	}
	s.best = s.form.Solution(model.Optimal, s.x, s.dual)
	if s.opt.Crossover == method.On {
		return worst <= crossBelow
	}
	return interior.Offer(s.form, s.x, s.restoring.xy, s.mon, s.dual, s.y)
}
