// Package solver is the pipeline from a model to a verified result:
// presolve, scale, run a method, unscale, postsolve, prove.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/limit/patience"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/solver/proof"
	"example.com/lpsolve/internal/verify"
)

// Options say how to solve. The zero value chooses a method and sets no limit;
// a time limit is the deadline of the context.
type Options struct {
	method.Options
	Search
	Method         string
	IterationLimit *int
	NoScaling      bool
	// Presolve has the method's default unless set. A warm start turns it off.
	Presolve method.Switch
	// NeedBasis asks for the basis of an optimum to be confirmed on the model as
	// given, where presolve has restored it.
	NeedBasis bool
	// Trace, if set, is told of each iteration, with the user's objective.
	Trace func(method.Step)
	// TracePoints adds the user's x to each step.
	TracePoints bool
	// Watch, if set, is handed the tally of each method that starts.
	Watch func(name string, run *method.Tally)
}

// Result is the outcome of a solve. If Status is a verdict, the evidence in
// Solution has been verified. Otherwise X and Y, if set, are the last point.
type Result struct {
	model.Solution
	Method  string
	Message string
	// Warnings qualify a verdict.
	Warnings []string
	// Partial says that the model was too large to verify to every digit. A warning tells more.
	Partial bool
	// Despite, if set, is the exact verdict, which only the rounding of the model's numbers gives.
	Despite    model.Status
	Residuals  *verify.Residuals // set with X and Y
	Iterations int
	Phases     []method.Phase
	Dependence *method.Dependence // set by the projection methods
	Presolved  *Presolved         // set if presolve ran
	Standing   *Standing          // set for an integer model
	Scaled     bool               // the method saw other numbers than the user's
	// ProofTime is that of the proof outside the phases, and Time that of everything.
	ProofTime time.Duration
	Time      time.Duration
}

// Presolved is the size of what presolve left, and what it did.
type Presolved struct {
	Rows, Columns, Nonzeros int
	Dependent               int // rows that were removed as multiples or sums of others
	Time                    time.Duration
}

// Refusal returns the result for a model or options that cannot be taken.
func Refusal(methodName string, reason error) *Result {
	return &Result{Solution: model.Solution{Status: model.Refused}, Method: methodName, Message: reason.Error()}
}

// automatic reports whether the choice of method is the solver's.
func (opt Options) automatic() bool { return cmp.Or(opt.Method, Auto) == Auto }

// Solve solves m, which it does not change. It returns soon after ctx is done or the
// memory has run short, even from the middle of a long step.
func Solve(ctx context.Context, m *model.Model, opt Options) *Result {
	start := time.Now()
	chosen, err := choose(m, opt)
	if err == nil && m.Discrete() {
		err = errors.New("an integer model needs branch and cut")
	}
	if err != nil {
		return Refusal(cmp.Or(chosen.Name, opt.Method), err)
	}
	if !chosen.Takes("start-point") {
		opt.Start = nil
	}
	ctx, stop := memory.Watch(ctx)
	defer stop()
	if trace := opt.Trace; trace != nil {
		opt.Trace = func(s method.Step) {
			if ctx.Err() == nil {
				trace(s)
			}
		}
	}
	var leader atomic.Pointer[method.Tally] // of the first method to start
	watch := opt.Watch
	opt.Watch = func(name string, run *method.Tally) {
		leader.CompareAndSwap(nil, run)
		if watch != nil {
			watch(name, run)
		}
	}
	solved, r := new(*Result), &Result{Method: chosen.Name}
	if err := memory.Reserve(ctx, footprint(m)); err != nil {
		r.Status, r.Message = model.Limit, err.Error()
	} else if patience.Do(ctx, patience.Grace, func() { *solved = solveBy(ctx, m, chosen, opt) }) {
		r = *solved
	} else {
		r.Status, r.Message = Stoppage(ctx)
		if run := leader.Load(); run != nil {
			r.Iterations = run.Iterations()
		}
	}
	if r.Status != model.Refused {
		r.Time = time.Since(start)
	}
	return r
}

// footprint forecasts the memory that presolve takes, or a method with its copies of
// the model, besides any factors.
func footprint(m *model.Model) memory.Size {
	const perEntry, perLine = 70, 250
	entries := m.A.Nonzeros()
	if m.Q != nil {
		entries += m.Q.Nonzeros()
	}
	return memory.Size(perEntry*entries + perLine*(m.Rows()+m.Cols()))
}

func solveBy(ctx context.Context, m *model.Model, chosen Method, opt Options) *Result {
	convex, shift, err := convexify(ctx, m, convexTol, opt.Threads)
	if errors.As(err, new(*memory.Shortage)) {
		return &Result{Solution: model.Solution{Status: model.Limit}, Method: chosen.Name, Message: err.Error()}
	} else if err != nil {
		return Refusal(chosen.Name, err)
	}
	solve := func(m *model.Model) (*Result, *proof.Verdict) {
		given := m
		if shift > 0 {
			given = new(*m)
			given.Q = convex.Q
		}
		return solveOnce(ctx, m, given, chosen, opt)
	}
	r := solveAllowingForRounding(ctx, m, solve, opt.Options)
	if r.Status == model.Failed && m.Q != nil && shift == 0 {
		// Even the slightest wrong curvature can keep a flat objective from an optimum.
		convex, shift, _ = convexify(ctx, m, leastShift, opt.Threads)
		if shift > 0 {
			r = solveAllowingForRounding(ctx, m, solve, opt.Options)
		}
	}
	moveInward(m, r, solve, opt.Tolerance)
	if shift > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the objective is convex only within the rounding of its digits; the method raised the diagonal of Q by a relative %.0e", shift))
	}
	return r
}

// solveOnce runs the method on the given form of m, and settles its claim. There is no
// verdict beside a result that needs no proof, or that has none.
func solveOnce(ctx context.Context, m, given *model.Model, chosen Method, opt Options) (*Result, *proof.Verdict) {
	if crossed := verify.FindCrossed(m); crossed != nil {
		r := crossedResult(m, crossed)
		r.Method = chosen.Name
		return r, nil
	}
	var reduction *presolve.Reduction
	var presolved *Presolved
	warm := opt.Basis != nil || opt.Start != nil
	if !warm && (opt.Presolve == method.On || opt.Presolve == "" && chosen.can(presolves)) {
		start := time.Now()
		reduction = presolve.Reduce(given, func() bool { return ctx.Err() != nil })
		left := reduction.Model
		presolved = &Presolved{left.Rows(), left.Cols(), left.A.Nonzeros(), reduction.Dependent, time.Since(start)}
	}
	var a *attempt
	if opt.automatic() && m.Q == nil && !warm {
		a = runRace(ctx, given, reduction, opt)
	} else {
		a = newAttempt(ctx, given, chosen, opt)
		a.run(newForm(given, reduction, chosen, opt))
	}
	if errors.Is(a.err, method.ErrNotInside) {
		return Refusal(chosen.Name, a.err), nil
	}
	r, v := settle(ctx, m, a, opt)
	r.Presolved = presolved
	return r, v
}

// Stoppage returns the status and reason for work under ctx that was told to stop.
func Stoppage(ctx context.Context) (model.Status, string) {
	switch {
	case ctx.Err() == nil:
		return model.Limit, "reached the iteration limit"
	case errors.As(context.Cause(ctx), new(*memory.Shortage)):
		return model.Limit, context.Cause(ctx).Error()
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return model.Limit, "reached the time limit"
	}
	return model.Interrupted, "interrupted"
}

func crossedResult(m *model.Model, c *model.Crossed) *Result {
	kind, names, lower, upper := "column", m.ColNames, m.ColLower, m.ColUpper
	if c.IsRow {
		kind, names, lower, upper = "row", m.RowNames, m.RowLower, m.RowUpper
	}
	return &Result{
		Solution: model.Solution{Status: model.Infeasible, Crossed: c},
		Message: fmt.Sprintf("no value of %s %s lies between its lower bound %g and its upper bound %g",
			kind, NameOf(names, c.Index), lower[c.Index], upper[c.Index]),
	}
}
