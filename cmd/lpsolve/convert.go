package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/textio/output"
)

func (a *app) convertCommand() *cobra.Command {
	var reading readFlags
	var to format.Format
	var negate bool
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in another format",
		Long: `Read the model IN and write it to OUT, with every digit of its numbers. OUT's name
gives the format: .lp for CPLEX LP, .mps or .qps for free MPS, then maybe .gz,
.bz2, .xz or .zst. Names that the format cannot hold are changed, with a warning.
"-" is standard input or output.`,
		Example: `  lpsolve convert afiro.mps afiro.lp
  lpsolve convert --to fixed afiro.lp fixed.mps.gz`,
		Args: needTwo("an input and an output"),
		RunE: func(cmd *cobra.Command, files []string) (err error) {
			in, out := files[0], files[1]
			to, err = checkTarget(in, out, to)
			if err != nil {
				return err
			}
			m, failure := reading.read(cmd.Context(), in)
			if m == nil {
				a.note(failure.Status)
				return nil
			}
			if negate && m.Maximize {
				m = m.Negated()
			} else if m.Maximize && to != format.LP {
				complain(out + ": warning: Clp and CBC ignore OBJSENSE and would minimize, and GLPK refuses it; " +
					"--negate writes the minimization of the negated objective")
			}
			var warnings []string
			if out == "-" {
				warnings, err = format.Write(stdout{}, m, to)
			} else {
				warnings, err = format.WriteFile(cmd.Context(), out, m, to)
			}
			for _, w := range warnings {
				complain(out + ": warning: " + w)
			}
			return err
		},
	}
	addOption(cmd, &to, "to", "the format, whatever OUT's name", format.Free, format.Fixed, format.LP)
	cmd.Flags().BoolVar(&negate, "negate", false, "write a maximization as the minimization of the negated objective")
	reading.add(cmd)
	return cmd
}

// checkTarget returns the format to write, or says why out cannot be written.
func checkTarget(in, out string, to format.Format) (_ format.Format, err error) {
	switch {
	case to != "":
	case out == "-":
		to = format.Free
	default:
		to, err = format.FormatOf(out)
		if err != nil {
			return to, fmt.Errorf("%w, or give --to", err)
		}
	}
	switch {
	case out == "-":
		return to, nil
	case in != "-" && output.Same(in, out):
		return to, fmt.Errorf("writing %s would overwrite the input", out)
	}
	return to, output.Check(out)
}
