package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solver"
)

func (a *app) experimentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiment",
		Short: "Repeat the measurements of Chuang and Luh's paper",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(a.table1Command(), a.savingsCommand())
	return cmd
}

type table1Command struct {
	reading readFlags
	design  experiment.Design
	threads int
	format  report.Format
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
			printer := report.NewPrinter(os.Stdout, c.format)
			var rows []report.Table1Row
			for _, file := range files {
				row := c.run(cmd.Context(), file)
				a.note(row.Status)
				if err := printer.Table1(row); err != nil {
					return err
				}
				rows = append(rows, row)
			}
			return printer.EndTable1(rows)
		},
	}
	flags := cmd.Flags()
	flags.Var(count{&c.design.Runs, 1}, "runs", "runs on each problem")
	flags.Uint64Var(&c.design.Seed, "seed", 0, "seed of the starts")
	flags.Float64Var(&c.design.Range, "range", 100, "draw each entry of x' up to this `distance` from its bound")
	flags.Var(count{&c.threads, 1}, "threads", "use at most N threads (default: all cores)")
	addChoice(cmd, &c.design.Start, "start", "kind of start", experiment.Starts...)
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

func (c *table1Command) run(ctx context.Context, file string) report.Table1Row {
	row := report.Table1Row{File: file, Status: model.Optimal, Design: c.design}
	m, failure := c.reading.read(ctx, file)
	var table *experiment.Table1
	if m != nil {
		if table, failure = experiment.NewTable1(ctx, m, c.design); failure != nil {
			complain(file + ": " + failure.Message)
		}
	}
	if failure != nil {
		row.Status, row.Message = failure.Status, failure.Message
		return row
	}
	numbers := make([]int, c.design.Runs)
	for k := range numbers {
		numbers[k] = k
	}
	row.Tally = table.Run(ctx, numbers, cmp.Or(c.threads, runtime.GOMAXPROCS(0)), func() {})
	if row.Runs < len(numbers) {
		row.Status, row.Message = solver.Stoppage(ctx)
	} else if row.Optimal < row.Runs {
		row.Status, row.Message = model.Failed, fmt.Sprintf("%d runs did not end at a verified optimum", row.Runs-row.Optimal)
		complain(file + ": " + row.Message)
	}
	return row
}
