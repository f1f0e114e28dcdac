package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/driver"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/report/plot"
	"example.com/lpsolve/internal/solver"
)

// compareBudget is the time that a method gets unless it is named, or a limit is given.
const compareBudget = 10 * time.Second

type compareCommand struct {
	reading readFlags
	solving solveFlags
	methods []string
	format  report.Format
	budget  time.Duration
}

func (a *app) compareCommand() *cobra.Command {
	c := compareCommand{budget: compareBudget}
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Run several methods on each model",
		Long: `Run several methods on each FILE and print a row for each. Without --method,
every method that suits the model runs. The limits apply to each method.
With no --method and no limit, each is stopped after ` + compareBudget.String() + `.

Methods:
` + methodHelp() + `
The exit code is 0 when all methods that reached a verdict agree, 13 when they
do not, and 1 when a file or every method is refused.`,
		Example: `  lpsolve compare afiro.mps
  lpsolve compare --method simplex,efficient-search --pricing dantzig *.mps`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			names := c.methods
			if len(names) == 0 {
				names = methodNames()
			}
			if err := c.solving.check(cmd, names); err != nil {
				return err
			}
			if err := checkOutputs(cmd, files, "plot"); err != nil {
				return err
			}
			printer := report.NewPrinter(stdout{}, c.format)
			tracker, stop := track(len(files), c.solving.progress())
			defer stop()
			var charts []plot.Chart
			for _, file := range files {
				outcomes, err := c.compare(cmd.Context(), file, printer, tracker)
				if err != nil {
					return err
				}
				a.note(agreement(outcomes))
				charts = append(charts, report.Charts(outcomes...)...)
				tracker.step()
			}
			return writePlot(cmd.Context(), c.solving.plot, charts)
		},
	}
	cmd.Flags().StringSliceVar(&c.methods, "method", nil, "the `names` of methods, with commas between")
	complete(cmd, "method", methodNames())
	addFormat(cmd, &c.format)
	c.reading.add(cmd)
	c.solving.add(cmd)
	return cmd
}

func (c *compareCommand) compare(
	ctx context.Context, file string, printer *report.Printer, tracker *tracker,
) (outcomes []report.Outcome, err error) {
	reading, cancel := c.solving.limited(ctx)
	m, failure := c.reading.read(reading, file)
	var start []float64
	if m != nil {
		start, failure = c.solving.readStart(reading, m)
	}
	cancel()
	if m == nil || failure != nil {
		o := report.Outcome{File: file, Result: failure}
		return []report.Outcome{o}, printer.Compare(o)
	}
	names := c.methods
	if len(names) == 0 {
		names = solver.Suited(m, c.solving.options(solver.Auto, &report.Outcome{Model: m}, nil))
	}
	if len(names) == 0 {
		names = []string{solver.Auto} // its refusal says why
	}
	for _, name := range names {
		o := report.Outcome{File: file, Model: m}
		opt := c.solving.options(name, &o, start)
		tracker.begin(file)(&opt)
		o.Result = c.solve(ctx, m, opt, len(names))
		warnOf(o)
		if err := printer.Compare(o); err != nil {
			return nil, err
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, printer.EndCompare(outcomes)
}

// solve runs one of so many methods, within the limits that are given or else within the budget.
func (c *compareCommand) solve(ctx context.Context, m *model.Model, opt solver.Options, methods int) *solver.Result {
	ctx, cancel := c.solving.limited(ctx)
	defer cancel()
	if len(c.methods) > 0 || methods == 1 || c.solving.timeLimit > 0 || opt.IterationLimit != nil {
		return driver.Solve(ctx, m, opt)
	}
	ctx, cancel = context.WithTimeout(ctx, c.budget)
	defer cancel()
	r := driver.Solve(ctx, m, opt)
	if r.Status == model.Limit && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		r.Message = fmt.Sprintf("stopped after %s, so that the others get their turn; --time-limit gives it more", c.budget)
	}
	return r
}

// agreeTol is the relative difference allowed between two verified optima.
const agreeTol = 1e-5

// agreement returns the status that sums up the methods' outcomes on a file.
func agreement(outcomes []report.Outcome) model.Status {
	status := outcomes[0].Status
	var first *report.Outcome
	for k, o := range outcomes {
		switch {
		case o.Status == model.Interrupted || o.Model == nil:
			return o.Status
		case o.Status == model.Refused:
			continue
		case !o.Status.IsVerdict():
		case first == nil:
			first = &outcomes[k]
		case !agree(*first, o):
			complain(fmt.Sprintf("%s: %s and %s disagree", o.File, first.Method, o.Method))
			return model.Failed
		}
		status = model.Optimal
	}
	return status
}

func agree(a, b report.Outcome) bool {
	if a.Status != model.Optimal || b.Status != model.Optimal {
		return a.Status == b.Status
	}
	u, v := a.Objective, b.Objective
	return math.Abs(u-v) <= max(agreeTol, 2*a.Tolerance)*(1+math.Abs(u))
}
