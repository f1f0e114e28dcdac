// Package solver is the pipeline from a model to a verified result:
// presolve, scale, run a method, unscale, postsolve, verify.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/presolve"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// Options say how to solve. The zero value chooses a method and sets no limit;
// a time limit is the deadline of the context.
type Options struct {
	method.Options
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
	// Watch, if set, is handed the meter of each method that starts.
	Watch func(name string, run *method.Meter)
}

// Result is the outcome of a solve. If Status is a verdict, the evidence in
// Solution has been verified. Otherwise X and Y, if set, are the last point.
type Result struct {
	model.Solution
	Method     string
	Message    string
	Residuals  *verify.Residuals // set with X and Y
	Iterations int
	Phases     []method.Phase
	Dependence *method.Dependence // set by the projection methods
	Presolved  *Size              // what presolve left, if it ran
	Time       time.Duration
}

// Size is that of a model.
type Size struct{ Rows, Columns, Nonzeros int }

// Refusal returns the result for a model or options that cannot be taken.
func Refusal(methodName string, reason error) *Result {
	return &Result{Solution: model.Solution{Status: model.Refused}, Method: methodName, Message: reason.Error()}
}

// Solve solves m, which it does not change.
func Solve(ctx context.Context, m *model.Model, opt Options) *Result {
	start := time.Now()
	chosen, err := choose(opt.Method, m)
	if err == nil {
		err = CheckConvex(ctx, m, opt.Threads)
	}
	if err != nil {
		return Refusal(cmp.Or(chosen.Name, opt.Method), err)
	}
	r := solveValid(ctx, m, chosen, opt)
	r.Time = time.Since(start)
	return r
}

func solveValid(ctx context.Context, m *model.Model, chosen Method, opt Options) *Result {
	if crossed := verify.FindCrossed(m); crossed != nil {
		r := crossedResult(m, crossed)
		r.Method = chosen.Name
		return r
	}
	var reduction *presolve.Reduction
	var size *Size
	warm := opt.Basis != nil || opt.Start != nil
	if !warm && (opt.Presolve == method.On || opt.Presolve == "" && chosen.presolves) {
		reduction = presolve.Reduce(m, func() bool { return ctx.Err() != nil })
		size = &Size{reduction.Model.Rows(), reduction.Model.Cols(), reduction.Model.A.Nonzeros()}
	}
	var a *attempt
	if cmp.Or(opt.Method, Auto) == Auto && m.Q == nil && !warm {
		a = runRace(ctx, m, reduction, opt)
	} else {
		a = newAttempt(ctx, m, chosen, opt)
		a.run(newForm(m, reduction, chosen.Name, opt))
	}
	r := a.result(ctx)
	r.Presolved = size
	return r
}

// Stoppage returns the status and reason for work under ctx that was told to stop.
func Stoppage(ctx context.Context) (model.Status, string) {
	switch {
	case ctx.Err() == nil:
		return model.Limit, "reached the iteration limit"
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
			kind, nameOf(names, c.Index), lower[c.Index], upper[c.Index]),
	}
}
