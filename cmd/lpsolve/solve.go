package main

import (
	"cmp"
	"context"
	"os"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solver"
)

type solveCommand struct {
	reading readFlags
	solving solveFlags
	method  string
	format  report.Format
	values  bool
}

func (a *app) solveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Solve models and verify the answers",
		Long: `Solve each FILE, which is MPS, QPS or netlib's packed form, plain or compressed
with gzip, bzip2, xz or zstd. "-" is standard input.

Methods:
  auto              choose one for the model (the default)
` + methodHelp() + `
The exit code is that of the first file that is not optimal: 0 optimal,
1 refused, 10 infeasible, 11 unbounded, 12 limit, 13 failed, 130 interrupted.`,
		Example: `  lpsolve solve afiro.mps
  lpsolve solve --method simplex --pricing dantzig --trace afiro.mps
  lpsolve solve --format csv --time-limit 30s *.mps.gz`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			flagErr := checkMethods(cmd, []string{c.method})
			if flagErr != nil {
				complain(flagErr.Error())
			}
			printer := report.NewPrinter(os.Stdout, c.format)
			for _, file := range files {
				o := report.Outcome{File: file}
				if flagErr != nil {
					o.Result = solver.Refusal(c.method, flagErr)
				} else {
					o.Model, o.Result = c.solve(cmd.Context(), file)
				}
				a.note(o.Status)
				if err := printer.Solve(o, c.values); err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&c.method, "method", solver.Auto, "the `name` of a method, as listed above")
	complete(cmd, "method", append([]string{solver.Auto}, methodNames()...))
	cmd.Flags().BoolVar(&c.values, "values", false, "list the solution even if the model is large")
	addFormat(cmd, &c.format)
	c.reading.add(cmd)
	c.solving.add(cmd)
	return cmd
}

// solve reads and solves one file, both within the time limit.
func (c *solveCommand) solve(ctx context.Context, file string) (*model.Model, *solver.Result) {
	ctx, cancel := c.solving.limited(ctx)
	defer cancel()
	m, result := c.reading.read(ctx, file)
	if m != nil {
		if result = solver.Solve(ctx, m, c.solving.options(c.method)); result.Status == model.Refused {
			complain(file + ": " + result.Message)
		}
	}
	result.Method = cmp.Or(result.Method, c.method)
	return m, result
}
