package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
)

func (a *app) savingsCommand() *cobra.Command {
	var reading readFlags
	var format report.Format
	var opt solver.Options
	var seed uint64
	var random int
	var plotFile string
	cmd := &cobra.Command{
		Use:   "savings [FILE...]",
		Short: "Test the claim that the efficient search saves 40% of simplex iterations",
		Long: `Run the efficient search and the primal simplex method alone on each FILE, and
on random LPs. The walk is the paper's, unless --start near is given. Runs with
parts of it left out show how much of the saving comes from its start, its
projection and its search.`,
		Example: `  lpsolve experiment savings --pricing dantzig afiro.mps adlittle.mps
  lpsolve experiment savings --pricing dantzig --random 20`,
		Args: func(cmd *cobra.Command, files []string) error {
			if random > 0 && len(files) == 0 {
				return nil
			}
			return needFiles(cmd, files)
		},
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkOutputs(cmd, files, "plot"); err != nil {
				return err
			}
			tracker, stop := track(len(files)+min(random, 1)*len(experiment.Families), onTerminal)
			defer stop()
			var rows []report.SavingRow
			add := func(name string, saving experiment.Saving, failure *solver.Result) {
				tracker.step()
				if failure == nil {
					rows = append(rows, report.SavingRow{Name: name, Saving: saving})
					return
				}
				a.note(failure.Status)
				complain(name + ": " + cmp.Or(failure.Message, "the problem is "+string(failure.Status)))
			}
			for _, file := range files {
				if m, failure := reading.read(cmd.Context(), file); m == nil {
					a.note(failure.Status)
				} else {
					saving, failure := experiment.MeasureSaving(cmd.Context(), m, opt)
					add(file, saving, failure)
				}
			}
			for _, family := range experiment.Families {
				if random > 0 {
					saving, failure := family.MeasureSaving(cmd.Context(), random, seed, opt)
					add(family.String(), saving, failure)
				}
			}
			if err := report.NewPrinter(stdout{}, format).Savings(rows); err != nil {
				return err
			}
			return writePlot(cmd.Context(), plotFile, report.SavingsCharts(rows))
		},
	}
	cmd.Flags().Var(count{&random, 1}, "random", "also draw N LPs from each of four random families")
	cmd.Flags().Uint64Var(&seed, "seed", 0, "seed of the random LPs")
	addOption(cmd, &opt.Origin, "start", "where the search starts (default: interior, or vertex on a large model)",
		method.Vertex, method.Interior, method.Near)
	addChoice(cmd, &opt.Simplex.Pricing, "pricing", "primal simplex rule", simplex.Pricings...)
	addPlot(cmd, &plotFile, "the ratios")
	addFormat(cmd, &format)
	reading.add(cmd)
	return cmd
}
