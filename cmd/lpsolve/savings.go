package main

import (
	"cmp"
	"os"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

func (a *app) savingsCommand() *cobra.Command {
	var reading readFlags
	var format report.Format
	var pricing method.Pricing
	var seed uint64
	var random int
	cmd := &cobra.Command{
		Use:   "savings [FILE...]",
		Short: "Test the claim that the efficient search saves 40% of simplex iterations",
		Long: `Run the efficient search and the primal simplex method alone on each FILE, and
on random LPs, from the same feasible vertex and with the same pricing.`,
		Example: `  lpsolve experiment savings --pricing dantzig afiro.mps adlittle.mps
  lpsolve experiment savings --pricing dantzig --random 20`,
		Args: func(cmd *cobra.Command, files []string) error {
			if random > 0 && len(files) == 0 {
				return nil
			}
			return needFiles(cmd, files)
		},
		RunE: func(cmd *cobra.Command, files []string) error {
			var rows []report.SavingRow
			add := func(name string, saving experiment.Saving, failure *solver.Result) {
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
					saving, failure := experiment.MeasureSaving(cmd.Context(), m, pricing)
					add(file, saving, failure)
				}
			}
			for _, family := range experiment.Families {
				if random > 0 {
					saving, failure := family.MeasureSaving(cmd.Context(), random, seed, pricing)
					add(family.String(), saving, failure)
				}
			}
			return report.NewPrinter(os.Stdout, format).Savings(rows)
		},
	}
	cmd.Flags().Var(count{&random, 1}, "random", "also draw N LPs from each of four random families")
	cmd.Flags().Uint64Var(&seed, "seed", 0, "seed of the random LPs")
	addChoice(cmd, &pricing, "pricing", "primal simplex rule", method.Pricings...)
	addFormat(cmd, &format)
	reading.add(cmd)
	return cmd
}
