package main

import (
	"context"
	"fmt"

	"example.com/lpsolve/internal/format/solfile"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/textio/input"
)

// firstPoint reads the point of --read-solution, if that is given. A file that cannot be opened ends
// the solve with a result. One that cannot be used gives only a warning.
func (c *solveCommand) firstPoint(ctx context.Context, o *report.Outcome) ([]float64, *solver.Result) {
	if c.readSolution == "" {
		return nil, nil
	}
	var claim *solfile.Claim
	var unusable error
	if failure := await(ctx, func() error {
		in, err := openOrStdin(c.readSolution)
		if err != nil {
			return err
		}
		defer func() { _ = in.Close() }()
		claim, unusable = solfile.ReadStart(ctx, in, c.readSolution, o.Model)
		return ctx.Err()
	}); failure != nil {
		return nil, failure
	}
	switch {
	case !o.Model.Discrete():
		complain(o.File + ": warning: --read-solution is not used, since the model has no integers")
	case unusable != nil:
		complain("warning: the first point is not used: " + unusable.Error())
	case !claim.HasPoint():
		complain(c.readSolution + ": warning: it has no point to start from")
	default:
		warnOfStrangers(c.readSolution, claim.UnknownNames)
		return claim.Partial(), nil
	}
	return nil, nil
}

func warnOfStrangers(file string, names []string) {
	if len(names) == 0 {
		return
	}
	message := fmt.Sprintf("%s: warning: %s is not a column of the model, and is left out", file,
		input.Quote([]byte(names[0])))
	if len(names) > 1 {
		message += ", as are other such names"
	}
	complain(message)
}
