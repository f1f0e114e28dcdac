package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/report/shard"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/simplex"
)

// A random problem has at most mostGridSize rows and nonzeros, and a grid mostGridProblems problems.
const mostGridSize, mostGridProblems = 20_000_000, 100_000

type growthCommand struct {
	reading       readFlags
	opt           solver.Options
	methods       []string
	family        string
	rows, columns []int
	grid          experiment.Grid
	timeLimit     duration
	format        report.Format
	part          shard.Part
	plot          string
}

func (a *app) growthCommand() *cobra.Command {
	c := growthCommand{grid: experiment.Grid{Runs: 3}, timeLimit: duration(time.Minute)}
	c.opt.Threads = 1
	var families []string
	var help strings.Builder
	for _, kind := range experiment.Kinds {
		families = append(families, kind.Name)
		fmt.Fprintf(&help, "\n  %-12s %s", kind.Name, kind.Summary)
	}
	cmd := &cobra.Command{
		Use:   "growth [FILE...]",
		Short: "Fit how iterations and time grow with the size of a model",
		Long: `Solve each FILE, or with none a grid of random problems, by each method and
without presolve. Fit the iterations to m^a n^b, beside the survey's exponents
for the simplex method, and find the size at which each method's time crosses
that of the first. For the ellipsoid method, also fit Wu and Guo's bound.

Families:` + help.String(),
		Example: `  lpsolve experiment growth --pricing dantzig --plot growth.svg
  lpsolve experiment growth --family quadratic
  lpsolve experiment growth --method simplex,affine,karmarkar *.mps`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := c.check(cmd, files); err != nil {
				return err
			}
			names := slices.Clone(files)
			for k := 0; len(files) == 0 && k < c.grid.Len(); k++ {
				names = append(names, c.grid.ProblemName(k))
			}
			items, tag := c.part.Items(len(names)), c.part.Tagger(shard.Problems, names, settings(cmd))
			tracker, stop := track(len(items), onTerminal)
			defer stop()
			return a.printGrowth(cmd.Context(), c.format, c.plot, len(items), func(t int) (report.GrowthRow, error) {
				k := items[t]
				row := report.GrowthRow{Problem: names[k], Status: model.Optimal, Shard: tag(k)}
				tracker.begin(row.Problem)
				defer tracker.step()
				if len(files) == 0 {
					c.measure(cmd.Context(), &row, c.grid.Problem(k))
				} else if m, failure := c.reading.read(cmd.Context(), row.Problem); m != nil {
					c.measure(cmd.Context(), &row, m)
				} else {
					row.Status, row.Message = failure.Status, failure.Message
				}
				return row, nil
			})
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&c.methods, "method", nil,
		"the `names` of methods (default: simplex,barrier, or ellipsoid for QPs)")
	complete(cmd, "method", methodNames())
	addChoice(cmd, &c.family, "family", "the random problems", families...)
	flags.IntSliceVar(&c.rows, "rows", nil, "their `numbers` of rows, with commas between")
	flags.IntSliceVar(&c.columns, "columns", nil, "their `numbers` of columns, each with every number of rows")
	flags.Var(count{&c.grid.Runs, 1}, "runs", "problems of each size")
	flags.Uint64Var(&c.grid.Seed, "seed", 0, "seed of the problems")
	addChoice(cmd, &c.opt.Simplex.Pricing, "pricing", "primal simplex rule", simplex.Pricings...)
	flags.Var(count{&c.opt.Threads, 1}, "threads", "use at most N threads")
	flags.Var(&c.timeLimit, "time-limit", "stop each solve after this long")
	flags.Var(&c.part, "shard", "solve only every N-th problem, from the I-th; see 'lpsolve merge'")
	addPlot(cmd, &c.plot, "the iterations and the times")
	addFormat(cmd, &c.format)
	c.reading.add(cmd)
	return cmd
}

// check refuses flags that do not go together, and fills in the grid and the methods.
func (c *growthCommand) check(cmd *cobra.Command, files []string) error {
	for _, flag := range []string{"family", "rows", "columns", "runs", "seed"} {
		if len(files) > 0 && cmd.Flags().Changed(flag) {
			return fmt.Errorf("--%s is for random problems, and does not apply with files", flag)
		}
	}
	c.grid.Kind = experiment.Kinds[slices.IndexFunc(experiment.Kinds,
		func(k experiment.Kind) bool { return k.Name == c.family })]
	if len(c.rows) > 0 {
		c.grid.Rows = c.rows
	}
	if len(c.columns) > 0 {
		c.grid.Columns = c.columns
	}
	if len(c.methods) == 0 {
		c.methods = c.grid.Methods
	}
	switch least := min(slices.Min(c.grid.Rows), slices.Min(c.grid.Columns)); {
	case least < 1:
		return fmt.Errorf("a size is %d; expected --rows and --columns from 1 up", least)
	case c.grid.Size() > mostGridSize:
		return fmt.Errorf("the largest problem would have %.0f rows and nonzeros; expected at most %d",
			c.grid.Size(), mostGridSize)
	case c.grid.Len() > mostGridProblems:
		return fmt.Errorf("the grid has %d problems; expected at most %d", c.grid.Len(), mostGridProblems)
	}
	if err := checkMethods(cmd, c.methods); err != nil {
		return err
	}
	return checkOutputs(cmd, files, "plot")
}

// measure fills in the row with each method's run on m.
func (c *growthCommand) measure(ctx context.Context, row *report.GrowthRow, m *model.Model) {
	row.Sample = experiment.NewSample(m)
	for _, c.opt.Method = range c.methods {
		limited, cancel := context.WithTimeout(ctx, time.Duration(c.timeLimit))
		run := experiment.Measure(limited, m, c.opt)
		cancel()
		row.Runs = append(row.Runs, run)
		if run.Status == model.Optimal {
			continue
		}
		message := run.Method + ": " + cmp.Or(run.Message, "the problem is "+string(run.Status))
		complain(row.Problem + ": " + message)
		if row.Status == model.Optimal || run.Status == model.Interrupted {
			row.Status, row.Message = run.Status, message
		}
	}
}

// printGrowth prints the rows as next gives them, and then the fits. The JSON of a shard has no fits.
func (a *app) printGrowth(
	ctx context.Context, format report.Format, plotFile string, count int, next func(k int) (report.GrowthRow, error),
) error {
	printer, isShard := report.NewPrinter(stdout{}, format), false
	var samples []experiment.Sample
	for k := range count {
		row, err := next(k)
		if err != nil {
			return err
		}
		a.note(row.Status)
		if err := printer.Growth(row); err != nil {
			return err
		}
		samples, isShard = append(samples, row.Sample), row.Shard != nil
		if row.Status == model.Interrupted {
			break
		}
	}
	fits := experiment.FitGrowth(samples)
	if !isShard || format != report.JSON {
		if err := printer.EndGrowth(fits, len(samples)); err != nil {
			return err
		}
	}
	return writePlot(ctx, plotFile, report.GrowthCharts(fits))
}
