// Package solver is the pipeline from a model to a verified result:
// scale, run a method, unscale, verify.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/scale"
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
	// Trace, if set, is told of each iteration, with the user's objective.
	Trace func(method.Step)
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
	Time       time.Duration
}

// Refusal returns the result for a model or options that cannot be taken.
func Refusal(methodName string, reason error) *Result {
	return &Result{Solution: model.Solution{Status: model.Refused}, Method: methodName, Message: reason.Error()}
}

// Solve solves m, which it does not change.
func Solve(ctx context.Context, m *model.Model, opt Options) *Result {
	start := time.Now()
	chosen, err := choose(opt.Method, m)
	if err == nil {
		err = checkConvex(ctx, m, opt.Threads)
	}
	if err != nil {
		return Refusal(cmp.Or(chosen.Name, opt.Method), err)
	}
	var r *Result
	if crossed := verify.FindCrossed(m); crossed != nil {
		r = crossedResult(m, crossed)
	} else {
		r = run(ctx, m, chosen, opt)
	}
	r.Method, r.Time = chosen.Name, time.Since(start)
	return r
}

func run(ctx context.Context, m *model.Model, chosen Method, opt Options) *Result {
	factors := scale.Identity(m)
	if !opt.NoScaling {
		factors = scale.Choose(m)
	}
	opt.RowScale, opt.ColScale = factors.Row, factors.Col
	opt.Start = factors.Point(opt.Start)
	var trace func(method.Step)
	if opt.Trace != nil {
		trace = func(s method.Step) {
			s.Objective /= factors.Objective
			opt.Trace(s)
		}
	}
	limit := method.NoLimit
	if opt.IterationLimit != nil {
		limit = *opt.IterationLimit
	}

	judge := &judge{model: m, factors: factors}
	mon := method.NewMonitor(ctx, limit, trace, judge.consider)
	mon.Verified = func() bool { return judge.best != nil }
	last, err := chosen.run(factors.Apply(m), opt.Options, mon)

	r := &Result{Iterations: mon.Iterations(), Phases: mon.Phases(), Dependence: mon.Dependent()}
	switch {
	case judge.best != nil:
		r.Solution, r.Residuals = *judge.best, judge.residuals
		return r
	case errors.Is(err, method.ErrStopped):
		r.Status, r.Message = Stoppage(ctx)
		if phase := mon.Current(); phase != "" {
			r.Message += " in " + phase
		}
	default:
		r.Status, r.Message = model.Failed, cmp.Or(err, method.ErrAccuracy).Error()
		if judge.objection != nil && (judge.sawOptimum || errors.Is(err, method.ErrAccuracy)) {
			r.Message += ": " + judge.objection.Error()
		}
	}
	if last != nil && last.X != nil {
		last = factors.Undo(last)
		if r.X, r.Y, r.Basis = last.X, last.Y, last.Basis; r.Y == nil {
			r.Y = make([]float64, m.Rows())
		}
		residuals := verify.Measure(m, r.X, r.Y)
		r.Residuals = &residuals
	}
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
