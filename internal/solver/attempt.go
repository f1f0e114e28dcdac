package solver

import (
	"cmp"
	"context"
	"errors"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/verify"
)

// attempt is one method's run on one model.
type attempt struct {
	method Method
	opt    Options
	judge  judge
	mon    *method.Monitor

	last *model.Solution // where it ended, in the form's terms
	err  error
}

func newAttempt(ctx context.Context, m *model.Model, chosen Method, opt Options) *attempt {
	a := &attempt{method: chosen, opt: opt, judge: judge{model: m}}
	var trace func(method.Step)
	if opt.Trace != nil {
		trace = a.trace
	}
	limit := method.NoLimit
	if opt.IterationLimit != nil {
		limit = *opt.IterationLimit
	}
	a.mon = method.NewMonitor(ctx, limit, trace, a.judge.consider)
	a.mon.Verified = func() bool { return a.judge.best != nil }
	if a.mon.TracePoints = opt.TracePoints; opt.Watch != nil {
		opt.Watch(chosen.Name, a.mon.Meter)
	}
	return a
}

// trace passes a step on in the user's terms.
func (a *attempt) trace(s method.Step) {
	f := a.judge.form
	s.Method, s.Objective = a.method.Name, s.Objective/f.factors.Objective
	for _, x := range []*[]float64{&s.X, &s.From} {
		if f.dual != nil {
			*x = nil // it is the dual's
		} else if *x != nil {
			*x = f.restore(&model.Solution{X: *x}).X
		}
	}
	a.opt.Trace(s)
}

// run runs the method on f. If presolve made f and the answer does not hold up
// on the user's model, the work goes on there: from the restored basis if the
// method has one, and else from the start.
func (a *attempt) run(f *form) {
	a.runOn(f, a.method.run, a.opt.Options)
	confirm := a.opt.NeedBasis && a.proved() && a.judge.best.Status == model.Optimal
	if f.reduction == nil || a.judge.final && !confirm || errors.Is(a.err, method.ErrStopped) {
		return
	}
	run, opt := a.method.run, a.opt.Options
	if a.method.pivots && a.last != nil && a.last.Basis != nil && a.judge.form.meaning(a.last.Status) != model.Infeasible {
		if opt.Basis = f.restore(a.last).Basis; opt.Basis != nil {
			run = simplex.Finish
		}
	}
	if earlier := a.judge; opt.Basis != nil && confirm {
		a.judge.best = nil
		defer func() {
			if !a.proved() {
				a.judge = earlier
			}
		}()
	}
	if opt.Basis != nil || a.judge.best == nil {
		a.runOn(newForm(a.judge.model, nil, a.method.Name, a.opt), run, opt)
	}
}

func (a *attempt) runOn(f *form, run method.Func, opt method.Options) {
	a.judge.form = f
	opt.RowScale, opt.ColScale = f.factors.Row, f.factors.Col
	opt.Start = f.factors.Point(opt.Start)
	a.last, a.err = run(f.model, opt, a.mon)
}

func (a *attempt) proved() bool { return a.judge.best != nil }

func (a *attempt) result(ctx context.Context) *Result {
	j, mon := &a.judge, a.mon
	r := &Result{Method: a.method.Name, Iterations: mon.Iterations(), Phases: mon.Phases(), Dependence: mon.Dependent()}
	switch {
	case a.proved():
		r.Solution, r.Residuals = *j.best, j.residuals
		return r
	case errors.Is(a.err, method.ErrStopped):
		r.Status, r.Message = Stoppage(ctx)
		if phase := mon.Current(); phase != "" {
			r.Message += " in " + phase
		}
	default:
		r.Status, r.Message = model.Failed, cmp.Or(a.err, method.ErrAccuracy).Error()
		if j.objection != nil && (j.sawOptimum || errors.Is(a.err, method.ErrAccuracy)) {
			r.Message += ": " + j.objection.Error()
		}
	}
	if a.last != nil && a.last.X != nil {
		last := j.form.restore(&model.Solution{X: a.last.X, Y: a.last.Y, Basis: a.last.Basis})
		if r.X, r.Y, r.Basis = last.X, last.Y, last.Basis; r.Y == nil {
			r.Y = make([]float64, j.model.Rows())
		}
		residuals := verify.Measure(j.model, r.X, r.Y)
		r.Residuals = &residuals
	}
	return r
}
