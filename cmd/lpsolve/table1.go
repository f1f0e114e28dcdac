package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/report/shard"
	"example.com/lpsolve/internal/solver"
)

func (a *app) experimentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiment",
		Short: "Repeat the papers' measurements",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(a.table1Command(), a.savingsCommand(), a.growthCommand(), a.factorsCommand(), a.kleeMintyCommand())
	return cmd
}

type table1Command struct {
	reading readFlags
	design  experiment.Design
	threads int
	format  report.Format
	part    shard.Part
	plot    string
}

func (a *app) table1Command() *cobra.Command {
	c := table1Command{design: experiment.Design{Runs: 1000}}
	cmd := &cobra.Command{
		Use:   "table1 FILE...",
		Short: "Count the runs of gradient projection that meet dependent rows",
		Long: `Run gradient projection on each FILE from random starts, verify each optimum,
and count the runs that meet dependent active rows before it.

Starts:
  artificial   any x', with slacks and big-M artificials (the paper's)
  interior     a point in the relative interior of the feasible set
  vertex       the optimum of a random objective`,
		Example: `  lpsolve experiment table1 adlittle.mps afiro.mps sc50a.mps
  lpsolve experiment table1 --runs 200 --start interior --format json afiro.mps`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := c.check(cmd); err != nil {
				return err
			}
			if err := checkOutputs(cmd, files, "plot"); err != nil {
				return err
			}
			numbers, tag := c.part.Items(c.design.Runs), c.part.Tagger(shard.Runs, files, settings(cmd))
			tracker, stop := track(len(files)*len(numbers), onTerminal)
			defer stop()
			return a.printTable1(cmd.Context(), c.format, c.plot, len(files), func(k int) report.Table1Row {
				row := report.Table1Row{File: files[k], Status: model.Optimal, Design: c.design, Shard: tag(k)}
				c.run(cmd.Context(), &row, numbers, tracker)
				return row
			})
		},
	}
	flags := cmd.Flags()
	flags.Var(count{&c.design.Runs, 1}, "runs", "runs on each problem")
	flags.Uint64Var(&c.design.Seed, "seed", 0, "seed of the starts")
	flags.Float64Var(&c.design.Range, "range", 100, "draw each entry of x' up to this `distance` from its bound")
	flags.Var(count{&c.threads, 1}, "threads", "use at most N threads (default: all cores)")
	addChoice(cmd, &c.design.Start, "start", "kind of start", experiment.Starts...)
	flags.Var(&c.part, "shard", "make only every N-th run, from the I-th; see 'lpsolve merge'")
	addPlot(cmd, &c.plot, "our shares beside the paper's")
	addFormat(cmd, &c.format)
	c.reading.add(cmd)
	return cmd
}

func (c *table1Command) check(cmd *cobra.Command) error {
	if !(c.design.Range > 0) || math.IsInf(c.design.Range, 0) {
		return errors.New("--range must be a finite number above zero")
	}
	if cmd.Flags().Changed("range") && c.design.Start != experiment.Artificial {
		return fmt.Errorf("--range does not apply to --start %s; it is for %s", c.design.Start, experiment.Artificial)
	}
	return nil
}

// printTable1 prints the rows as next gives them, and then their total.
func (a *app) printTable1(
	ctx context.Context, format report.Format, plotFile string, count int, next func(k int) report.Table1Row,
) error {
	printer, rows := report.NewPrinter(stdout{}, format), make([]report.Table1Row, count)
	for k := range rows {
		rows[k] = next(k)
		a.note(rows[k].Status)
		if err := printer.Table1(rows[k]); err != nil {
			return err
		}
	}
	if err := printer.EndTable1(rows); err != nil {
		return err
	}
	return writePlot(ctx, plotFile, report.Table1Charts(rows))
}

// run fills in the row from the runs with the given numbers.
func (c *table1Command) run(ctx context.Context, row *report.Table1Row, numbers []int, tracker *tracker) {
	tracker.begin(row.File)
	m, failure := c.reading.read(ctx, row.File)
	var table *experiment.Table1
	if m != nil {
		table, failure = experiment.NewTable1(ctx, m, c.design)
		if failure != nil {
			complain(row.File + ": " + failure.Message)
		}
	}
	if failure != nil {
		row.Status, row.Message = failure.Status, failure.Message
		return
	}
	if row.Shard != nil {
		row.Shard.Problem = fmt.Sprintf("%016x", experiment.Fingerprint(m))
	}
	row.Tally = table.Run(ctx, numbers, cmp.Or(c.threads, runtime.GOMAXPROCS(0)), tracker.step)
	if row.Runs < len(numbers) {
		row.Status, row.Message = solver.Stoppage(ctx)
	} else if row.Optimal < row.Runs {
		row.Status = model.Failed
		row.Message = fmt.Sprintf("%d runs did not end at a verified optimum", row.Runs-row.Optimal)
		complain(row.File + ": " + row.Message)
	}
}
