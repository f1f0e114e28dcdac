package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof"
	"example.com/lpsolve/internal/verify"
)

// settlement takes a model from a method's first attempt to a proved verdict.
type settlement struct {
	ctx     context.Context
	model   *model.Model // the user's
	opt     Options
	prover  *proof.Prover
	proving time.Duration
}

// settle proves what the attempt claims. If that fails, it makes stronger attempts,
// and in the end insists on exact arithmetic.
func settle(ctx context.Context, m *model.Model, first *attempt, opt Options) (*Result, *proof.Verdict) {
	s := &settlement{ctx: ctx, model: m, opt: opt}
	a, v := first, s.prove(first)
	for _, retry := range s.retries(first) {
		if v != nil || s.stopped(a) {
			break
		}
		a = retry()
		v = s.prove(a)
	}
	if v == nil && s.prover != nil && !s.stopped(a) && first.judge.model == m {
		start := time.Now()
		a, v = first, s.prover.Insist()
		s.proving += time.Since(start)
	}
	return s.result(a, v), v
}

func (s *settlement) stopped(a *attempt) bool {
	return s.ctx.Err() != nil || s.shortage(a) != nil || errors.Is(a.err, method.ErrStopped) && !a.screened() || s.prover != nil && s.prover.Pivots.Stopped() && s.prover.Pivots.Iterations() > 0
}

// shortage returns what says that the attempt or its proof lacked memory, if either did.
func (s *settlement) shortage(a *attempt) error {
	if s.prover != nil {
		return cmp.Or(a.mon.Shortage(), s.prover.Pivots.Shortage())
	}
	return a.mon.Shortage()
}

// retries lists the further attempts: the method again without presolve and then
// without scaling, and in auto the other methods that can finish any answer.
func (s *settlement) retries(first *attempt) (all []func() *attempt) {
	if !first.finishes() {
		return nil
	}
	given := first.judge.model
	again := func(a *attempt, opt Options) *attempt {
		a.judge = judge{model: given, tolerance: opt.Tolerance}
		a.run(newForm(given, nil, a.method, opt))
		return a
	}
	unscaled := s.opt
	unscaled.NoScaling = true
	if first.judge.form.reduction != nil {
		all = append(all, func() *attempt { return again(first, s.opt) })
	}
	for _, other := range methods {
		if s.opt.automatic() && other.can(fallsBack) && other.Name != first.method.Name && other.objection(given, s.opt) == nil {
			all = append(all, func() *attempt { return again(newAttempt(s.ctx, given, other, s.opt), s.opt) })
		}
	}
	if !s.opt.NoScaling {
		all = append(all, func() *attempt { return again(first, unscaled) })
	}
	return all
}

// prove returns the verdict that the attempt's claim leads to, or nil.
func (s *settlement) prove(a *attempt) *proof.Verdict {
	if a.judge.verdict != nil {
		return a.judge.verdict // it was proved as it stands
	}
	claim := a.claim()
	if claim == nil {
		return nil
	}
	limit := method.NoLimit
	if s.opt.IterationLimit != nil && a.finishes() {
		limit = max(*s.opt.IterationLimit-a.mon.Iterations(), 0)
	}
	// The method may have had a model that was made convex. Its answer is proved on
	// the user's own if it can be.
	for _, m := range slices.Compact([]*model.Model{s.model, a.judge.model}) {
		s.prover = proof.New(s.ctx, m, s.opt.Options, limit)
		s.prover.Brief = m != a.judge.model
		start := time.Now()
		v := s.prover.Settle(claim, a.mon.Spent(), a.finishes())
		s.proving += time.Since(start)
		if v != nil && (m == s.model || s.restate(v)) {
			return v
		}
	}
	return nil
}

// mostRaise is the share of the linear terms' gain that a raised diagonal may take back.
const mostRaise = 0.01

// restate gives an optimum of the model that was made convex the user's own objective.
// It reports false if the raise is what holds the optimum in place, as it would on a ray.
func (s *settlement) restate(v *proof.Verdict) bool {
	if v.Status != model.Optimal {
		return true
	}
	m, tol := s.model, s.opt.Tolerance
	raised := v.Objective
	v.Objective = verify.NewProver(m, m.Tails(), tol).Objective(v.X)
	gain := -m.Sense() * kernel.Dot(m.Cost, v.X)
	return gain <= 0 || math.Abs(raised-v.Objective) <= mostRaise*gain || verify.Shortfall(m, raised, v.Objective) <= tol.Accept()
}

func (s *settlement) result(a *attempt, v *proof.Verdict) *Result {
	r := a.progress()
	r.ProofTime = s.proving
	if s.prover != nil && a.finishes() {
		r.ProofTime -= r.addPhases(s.prover.Pivots.Phases())
	}
	switch limit := s.opt.IterationLimit; {
	case v == nil && s.stopped(a), limit != nil && r.Iterations > *limit:
		r.Status, r.Message = Stoppage(s.ctx)
		if short := s.shortage(a); short != nil {
			r.Message = short.Error()
		}
		if phase := a.mon.Current(); a.screened() {
			r.Message += " in verification"
		} else if phase != "" {
			r.Message += " in " + phase
		}
	case v == nil:
		r.Status, r.Message = model.Failed, a.failure()
	case a.finishes() || v.Status != model.Optimal || v == a.judge.verdict:
		r.conclude(s.model, v.Solution, v)
		return r
	default:
		own, err := s.ownOptimum(a, v)
		if err == nil {
			r.conclude(s.model, own, v)
			return r
		}
		r.Status, r.Message = model.Failed, err.Error()
	}
	if last := a.lastPoint(); last != nil {
		r.X, r.Y, r.Basis = last.X, last.Y, last.Basis
		r.Objective, r.Residuals = s.model.Objective(r.X), new(verify.Measure(s.model, r.X, r.Y))
	}
	return r
}

// ownOptimum returns the optimum of a method that does not end by refinement, if the
// proved one bears it out.
func (s *settlement) ownOptimum(a *attempt, v *proof.Verdict) (model.Solution, error) {
	own, tol := *a.judge.best, s.opt.Tolerance.Accept()
	if own.Status != model.Optimal {
		return own, fmt.Errorf("the method took the model for %s, which more digits show that it is not", own.Status)
	}
	own.X = s.model.Clipped(own.X)
	own.Objective = s.prover.Objective(own.X)
	if off := verify.Shortfall(s.model, own.Objective, v.Objective); !(off <= tol) {
		return own, fmt.Errorf("%w: its objective is off by %.1e", method.ErrAccuracy, off)
	}
	if residual := verify.Feasibility(s.model, own.X); !(residual <= tol) {
		return own, fmt.Errorf("%w: within its bounds, its point has the primal residual %.1e", method.ErrAccuracy, residual)
	}
	return own, nil
}

// addPhases counts the phases that had any iterations, and returns their time.
func (r *Result) addPhases(phases []method.Phase) (took time.Duration) {
	for _, p := range phases {
		if p.Iterations > 0 {
			r.Phases, r.Iterations = append(r.Phases, p), r.Iterations+p.Iterations
			took += p.Time
		}
	}
	return took
}

// conclude makes s the result, with what v has to say of its proof.
func (r *Result) conclude(m *model.Model, s model.Solution, v *proof.Verdict) {
	r.Solution = s
	if s.X != nil {
		r.X = m.Clipped(s.X)
	}
	normalize(r.Farkas)
	normalize(r.Ray)
	if s.Status == model.Optimal {
		r.Residuals = new(verify.Measure(m, r.X, r.Y))
	}
	if v.Unrefined {
		r.Warnings = append(r.Warnings, "the model is too large to verify to every digit; the optimum rests on its residuals in floating point")
	} else if v.Partial {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the model is too large to verify to every digit; the verdict is exact for one whose numbers differ by a relative %.0e", v.Error))
	}
	if v.Miss > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the bound on the objective is proved, but the point was not refined; it meets its rows within a relative %.0e", v.Miss))
	}
	r.Despite, r.Partial = v.Despite, v.Partial
	if v.Despite != "" {
		r.Warnings = append(r.Warnings, fmt.Sprintf("to its last digit the model is %s, but only by the rounding of its numbers (a relative %.0e)", v.Despite, v.Error))
	}
}
