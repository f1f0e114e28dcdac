package solver

import (
	"cmp"
	"context"
	"errors"

	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof"
	"example.com/lpsolve/internal/solver/proof/refine"
	"example.com/lpsolve/internal/solver/simplex"
)

// attempt is one method's run on one model.
type attempt struct {
	method Method
	opt    Options
	form   *form
	screen proof.Screen
	mon    *method.Monitor

	last *model.Solution // where it ended, in the form's terms
	err  error
}

func newAttempt(ctx context.Context, m *model.Model, chosen Method, opt Options) *attempt {
	a := &attempt{method: chosen, opt: opt, screen: proof.Screen{Model: m, Tolerance: opt.Tolerance}}
	a.screen.Clips = chosen.can(unfactored) && !chosen.endsAtVertex(opt.Crossover)
	a.screen.Plain = a.screen.Clips && proof.Plain(m, opt.Tolerance)
	a.opt.StrictDuals = a.screen.Plain
	var tracer *method.Tracer
	if opt.Trace != nil {
		tracer = &method.Tracer{To: a.trace, Points: opt.TracePoints, Bases: opt.TraceBases}
	}
	limit := method.NoLimit
	if opt.IterationLimit != nil {
		limit = *opt.IterationLimit
	}
	a.mon = method.NewMonitor(ctx, limit, tracer, &a.screen)
	if opt.automatic() && opt.mayEndOffTheVertices() {
		a.opt.ProveInterior = func(point *model.Solution) bool { return a.proveInterior(ctx, point) }
	}
	if opt.Watch != nil {
		opt.Watch(chosen.Name, a.mon.Tally)
	}
	return a
}

// trace passes a step on in the user's terms.
func (a *attempt) trace(s method.Step) {
	s.Method = a.method.Name
	s.Objective /= a.form.factors.Objective
	for _, x := range []*[]float64{&s.X, &s.From} {
		if a.form.dual != nil {
			*x = nil // it is the dual's
		} else if *x != nil {
			*x = a.form.Restore(&model.Solution{X: *x}).X
		}
	}
	if s.Change != nil {
		a.form.restoreChange(s.Change, a.screen.Model.Cols())
	}
	a.opt.Trace(s)
}

// run runs the method on f.
func (a *attempt) run(f *form) {
	a.runOn(f, a.method.run(a.opt.Settings), a.opt.Options)
	a.finishWithoutPresolve()
}

// finishWithoutPresolve is for the answer to a presolved model that does not hold up on the user's. The
// work goes on there: from the restored basis if the method has one, and else from the start.
func (a *attempt) finishWithoutPresolve() {
	f, run, opt := a.form, a.method.run(a.opt.Settings), a.opt.Options
	mustConfirmBasis := a.opt.NeedBasis && a.screened() && a.screen.Best.Status == model.Optimal
	if f.reduction == nil || a.screen.Final && !mustConfirmBasis || errors.Is(a.err, method.ErrStopped) {
		return
	}
	opt.Basis = a.postsolvedBasis()
	earlier := a.screen
	switch {
	case opt.Basis != nil && mustConfirmBasis:
		a.screen.Best = nil
		a.runOn(a.formWithoutPresolve(), simplex.Finish, opt)
		if !a.screened() {
			a.screen, a.form = earlier, f
		}
	case opt.Basis != nil:
		a.runOn(a.formWithoutPresolve(), simplex.Finish, opt)
	case !a.screened():
		a.runOn(a.formWithoutPresolve(), run, opt)
	}
}

func (a *attempt) formWithoutPresolve() *form { return newForm(a.screen.Model, nil, a.method, a.opt) }

// postsolvedBasis returns the user's basis for simplex pivots to go on from, or nil.
func (a *attempt) postsolvedBasis() *model.Basis {
	if !a.method.can(pivots) || a.last == nil || a.last.Basis == nil || a.form.Meaning(a.last.Status) == model.Infeasible {
		return nil
	}
	return a.form.Restore(a.last).Basis
}

func (a *attempt) runOn(f *form, run method.Func, opt method.Options) {
	a.form, a.screen.Form = f, f
	a.mon.Ordering, a.mon.System, a.mon.Form = nil, nil, nil
	opt.RowScale, opt.ColScale = f.factors.Row, f.factors.Col
	opt.Start = f.factors.Point(opt.Start)
	a.last, a.err = run(f.model, opt, a.mon)
	a.mon.Pause()
}

// proveInterior tries to make a point of the form the answer, with no basis.
func (a *attempt) proveInterior(ctx context.Context, point *model.Solution) bool {
	screen := proof.Screen{Model: a.screen.Model, Form: a.form, Tolerance: a.opt.Tolerance}
	screen.Prove = func(claim *model.Solution) *proof.Verdict {
		prover := proof.New(ctx, screen.Model, a.opt.Options, method.NoLimit)
		prover.Reuse(a.reusable(screen.Model))
		defer func() { a.mon.Spend(prover.Pivots.Spent()) }()
		return prover.WithoutPivots(claim, a.mon.Spent())
	}
	if !screen.Offer(&model.Solution{Status: model.Optimal, X: point.X, Y: point.Y}) {
		return false
	}
	a.screen = screen
	return true
}

// screened reports whether an offer has passed the screen.
func (a *attempt) screened() bool { return a.screen.Accepted() }

// finishes reports whether refinement may take the method's answer on to the optimum.
// The answer of any other method is only compared with the one that is proved.
func (a *attempt) finishes() bool {
	if a.screen.Model.Quadratic() {
		return a.method.can(fallsBack)
	}
	return a.method.can(finishes) && a.method.endsAtVertex(a.opt.Crossover)
}

// claim returns what is to be proved, in the user's terms: the offer that passed the
// screen, or for a method that finishes, whatever it reached. It may be nil.
func (a *attempt) claim() *model.Solution {
	switch {
	case a.screened():
		return a.screen.Best
	case errors.Is(a.err, method.ErrStopped) || !a.finishes():
		return nil
	case a.screen.Rejected != nil:
		return a.screen.Rejected
	}
	// A named method that got nowhere has failed. In auto, the pivots may go on from there.
	if last := a.lastPoint(); last != nil && (last.Basis != nil || a.opt.automatic()) {
		return last
	} else if a.opt.automatic() {
		return &model.Solution{}
	}
	return nil
}

// lastPoint returns where the method ended, in the user's terms, or nil.
func (a *attempt) lastPoint() *model.Solution {
	if a.last == nil || a.last.X == nil {
		return nil
	}
	last := a.form.Restore(&model.Solution{X: a.last.X, Y: a.last.Y, Basis: a.last.Basis})
	if last.X != nil && last.Y == nil {
		last.Y = make([]float64, a.screen.Model.Rows())
	}
	return last
}

// reusable returns what a proof on m can use of the method's Newton systems. That is the system itself
// if it has the matrices of m, and else only its ordering.
func (a *attempt) reusable(m *model.Model) refine.Reusable {
	given := refine.Reusable{Ordering: a.ordering()}
	if a.mon.System != nil && m == a.screen.Model && a.form.hasMatricesOf(m) {
		given.System, given.Form, given.Factors = a.mon.System, a.mon.Form, a.form.factors
	}
	return given
}

// ordering returns that of the method's Newton systems, in the user's terms, or nil.
func (a *attempt) ordering() *kkt.Ordering {
	switch {
	case a.mon.Ordering == nil || a.form.dual != nil:
		return nil
	case a.form.reduction == nil:
		return a.mon.Ordering
	}
	return a.mon.Ordering.Renumbered(a.form.reduction.KeptRows(), a.form.reduction.Kept())
}

// progress returns a result with only the method's counts.
func (a *attempt) progress() *Result {
	return &Result{
		Method:     a.method.Name,
		Iterations: a.mon.Iterations(),
		Phases:     a.mon.Phases(),
		Dependence: a.mon.Dependent(),
		Scaled:     a.form != nil && a.form.factors.Scales(),
	}
}

// failure says why the attempt has no verdict.
func (a *attempt) failure() string {
	s := &a.screen
	if a.screened() {
		return "the answer looks " + string(s.Best.Status) + " in floating point, but more digits could not confirm it"
	}
	message := cmp.Or(a.err, method.ErrAccuracy).Error()
	if s.Objection != nil && (s.SawOptimum || errors.Is(a.err, method.ErrAccuracy)) {
		message += ": " + s.Objection.Error()
	}
	return message
}
