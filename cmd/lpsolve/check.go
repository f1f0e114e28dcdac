package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/modelfile"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solfile"
	"example.com/lpsolve/internal/solver"
)

// plainTol is the tolerance of other solvers, whose values a plain list holds.
const plainTol = 1e-6

func (a *app) checkCommand() *cobra.Command {
	var reading readFlags
	var format report.Format
	var tol fraction
	cmd := &cobra.Command{
		Use:   "check MODEL SOLUTION",
		Short: "Verify a solution without solving",
		Long: `Verify SOLUTION, written by 'lpsolve solve --solution', on MODEL, and list the
worst violations. SOLUTION may also be plain lines of a name and a value from
another solver; then only feasibility is checked.

The exit code is 0 if the solution holds, 13 if it does not, and 1 if a file is
refused.`,
		Example: `  lpsolve check afiro.mps afiro.sol`,
		Args:    needTwo("a model and a solution"),
		RunE: func(cmd *cobra.Command, files []string) error {
			if files[0] == "-" && files[1] == "-" {
				return errors.New("standard input (-) can be read only once")
			}
			printer := report.NewPrinter(stdout{}, format)
			m, failure := reading.read(cmd.Context(), files[0])
			var claim *solfile.Claim
			if m != nil {
				claim, failure = readClaim(cmd.Context(), files[1], m)
			}
			if claim == nil {
				a.note(failure.Status)
				return printer.Unread(files[0], failure.Status, failure.Message)
			}
			usual := solver.AcceptTol
			if claim.Status == "" {
				usual = plainTol
			}
			finding := solfile.Check(m, claim, cmp.Or(float64(tol), usual))
			if finding.Fault != nil {
				a.note(model.Failed)
			}
			return printer.Check(files[0], files[1], m, claim, finding)
		},
	}
	cmd.Flags().Var(&tol, "tolerance", "the relative violation allowed (default: 1e-7; 1e-6 for plain values)")
	addFormat(cmd, &format)
	reading.add(cmd)
	return cmd
}

// readClaim returns the solution in a file, or else the result that says why not.
func readClaim(ctx context.Context, file string, m *model.Model) (*solfile.Claim, *solver.Result) {
	var in io.Reader = os.Stdin
	if file != "-" {
		opened, err := modelfile.Open(file)
		if err != nil {
			return nil, unread(ctx, err)
		}
		defer func() { _ = opened.Close() }()
		in = opened
	}
	claim, err := solfile.Read(ctx, in, file, m)
	if err == nil && claim.Status == model.Optimal {
		// Without convexity, the optimality conditions prove nothing.
		err = cmp.Or(solver.CheckConvex(ctx, m, 1), ctx.Err())
	}
	if err != nil {
		return nil, unread(ctx, err)
	}
	return claim, nil
}
