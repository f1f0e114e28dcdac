// Package affine is the primal affine scaling method.
//
// With D the distances of x from its bounds, the dual estimate y minimizes
// ‖D(c − Aᵀy)‖, and the direction is −D²(c − Aᵀy). The artificial column of both
// starts is the residual b − Ax itself, at the value 1. It is dense, so it stays
// out of the factorization and takes a second solve instead.
package affine

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/crossover"
	"example.com/lpsolve/internal/solver/interior"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

const (
	// longFraction is the most for which the dual estimates are known to converge
	// on degenerate problems (Tsuchiya and Muramatsu).
	longFraction = 2.0 / 3
	// shortFraction keeps the short step just inside its unit ball.
	shortFraction = 0.99
	// phase1Tol is the relative residual at which phase 1 leaves what remains of
	// the artificial to a penalty.
	phase1Tol = 1e-6
	// offerBelow is the relative gap at which iterates go to verification, and
	// crossBelow that at which the crossover takes over.
	offerBelow, crossBelow = 1e-6, 1e-8
	// stallIterations is the number of iterations without progress that end a run.
	stallIterations = 30
	// maxRestarts is how often a nearly feasible run may back away from a stall.
	maxRestarts = 8
)

var errStalled = errors.New("affine scaling stopped making progress")

// Settings are affine scaling's own.
type Settings struct {
	// StepFraction, if not 0, is the share of the longest step to take.
	StepFraction float64
	// ShortStep measures that step to the unit ball, and not to the boundary.
	ShortStep bool
}

// Solve runs affine scaling, and then the crossover if it is on.
func (settings Settings) Solve(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	form := standard.New(m)
	system := kkt.New(form.A, nil, opt.Threads, mon)
	if system == nil {
		return nil, method.ErrStopped
	}
	s := newState(form, system, opt, mon)
	s.settings = settings
	mon.TracePoint(func() []float64 { return form.Point(s.x) })
	if err := s.start(); err != nil {
		return nil, err
	}
	err := s.iterate()
	for errors.Is(err, errStalled) && !s.proved && !mon.Accepted() &&
		s.restarts < maxRestarts && s.infeasibility <= phase1Tol {
		s.restart()
		err = s.iterate()
	}
	last := form.Solution("", s.x, s.y)
	switch {
	case s.proved || errors.Is(err, method.ErrStopped):
	case opt.Crossover == method.On && s.bestGap <= offerBelow:
		return crossover.Run(m, s.best, opt, mon)
	case err != nil && !mon.Accepted():
		if proved, stopped := certificate.Find(m, opt, mon); proved || stopped != nil {
			return last, stopped
		}
	}
	return last, err
}

func (s *state) iterate() error {
	least := [3]float64{model.Inf, model.Inf, model.Inf}
	for idle := 0; idle <= stallIterations; idle++ {
		s.mon.Enter(s.phase())
		if err := s.findDirection(); err != nil {
			return err
		}
		objective, gap := s.measure()
		if math.IsNaN(gap) {
			break
		}
		s.gap = gap
		if s.finished(gap) {
			return nil
		}
		for k, now := range [3]float64{s.infeasibility, gap, objective} {
			if now < least[k]-[3]float64{0.01 * now, 0.01 * now, 1e-9 * math.Abs(now)}[k] && (k > 0 || s.artificial) {
				least[k], idle = now, 0
			}
		}
		step := s.stepLength()
		if step == model.Inf || model.MaxAbs(s.x) > diverged*s.primalScale {
			s.proved = s.mon.Offer(&model.Solution{Status: model.Unbounded, X: s.form.Point(s.x), Ray: s.form.Ray(s.dx)})
			break
		}
		if !(step > 0) {
			break
		}
		if s.mon.Stopped() {
			return method.ErrStopped
		}
		s.advance(step)
		if s.mon.Count() {
			s.mon.Trace(
				s.form.Offset+kernel.Dot(s.form.C, s.x),
				method.Detail{
					Name:  "infeasibility",
					Value: s.infeasibility,
				},
				method.Detail{Name: "gap", Value: gap},
				method.Detail{Name: "step", Value: step},
			)
		}
	}
	return errStalled
}

// diverged is the growth of x past which only a ray can be hoped for.
const diverged = 1e12

func (s *state) phase() string {
	switch {
	case s.phase1:
		return "phase 1"
	case s.opt.Origin == method.TwoPhase:
		return "phase 2"
	case s.artificial:
		return "big-M"
	}
	return "affine"
}

// finished offers whatever the iterate may be evidence of.
func (s *state) finished(gap float64) bool {
	worst := max(gap, s.infeasibility)
	if worst < s.bestGap && worst <= max(offerBelow, 10*s.opt.Tolerance.Accept()) {
		s.best, s.bestGap = s.form.Solution(model.Optimal, s.x, s.y), worst
		s.bestY = slices.Clone(s.y)
	}
	switch {
	case s.opt.Crossover == method.On && worst <= crossBelow:
		return true
	case s.opt.Crossover != method.On && s.bestY != nil:
		// Far past the aim, what is left of an accepted answer's residuals is rounding.
		isFinal := interior.Offer(s.form, s.x, s.restoring, s.mon, s.bestY, s.y)
		return isFinal || s.mon.Accepted() && worst < s.opt.Tolerance.Aim()/10
	}
	// The artificial can hardly fall any more: its multipliers may prove why.
	if s.artificial && s.stuck {
		s.proved = s.mon.Offer(&model.Solution{Status: model.Infeasible, Farkas: s.form.Duals(s.restoring[len(s.x):])})
	}
	return s.proved
}

// stepLength returns the step along dx: a fraction of the way to the boundary,
// or for the short step, to the edge of the unit ball in the scaled space.
func (s *state) stepLength() float64 {
	limit := longestStep(s.x, s.dx, s.form.Lower, s.form.Upper)
	step := cmp.Or(s.settings.StepFraction, longFraction) * limit
	if s.settings.ShortStep && limit < model.Inf {
		length := s.fall * s.fall
		for j, d := range s.dx {
			length += d * d * s.h[j] / s.unit
		}
		step = cmp.Or(s.settings.StepFraction, shortFraction) / math.Sqrt(length)
	}
	if s.fall > 0 {
		// The artificial has no need to stay positive, so it may go all the way.
		return min(step, 1/s.fall)
	}
	return step
}

// longestStep is the ratio test: the step at which x + step·d meets a bound.
func longestStep(x, d, lower, upper []float64) float64 {
	step := model.Inf
	for j, dj := range d {
		if dj < 0 {
			step = min(step, (lower[j]-x[j])/dj)
		} else if dj > 0 {
			step = min(step, (upper[j]-x[j])/dj)
		}
	}
	return step
}
