// Package driver is the one way into a solve. It picks the solver for the model's class, and then
// asks for the analyses. The command and the public package both solve through it.
package driver

import (
	"context"
	"fmt"
	"time"

	"example.com/lpsolve/internal/analysis"
	"example.com/lpsolve/internal/mip"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
)

// Solve solves m, which it does not change.
func Solve(ctx context.Context, m *model.Model, opt solver.Options) *solver.Result {
	switch m.Class() {
	case model.MILP, model.MIQP:
		return mip.Solve(ctx, m, opt)
	default:
		return solver.Solve(ctx, m, opt)
	}
}

// SolveAndAnalyze solves m and finds what is requested, all within ctx.
func SolveAndAnalyze(
	ctx context.Context, m *model.Model, opt solver.Options, want analysis.Request,
) (*solver.Result, analysis.Findings) {
	start := time.Now()
	opt.NeedBasis = opt.NeedBasis || want.Ranging || want.Exact
	if opt.NeedBasis {
		if err := solver.EndsAtBasis(m, opt); err != nil {
			return solver.Refusal(opt.Method, fmt.Errorf("%s needs a basis, and %w", useOfBasis(want), err)), analysis.Findings{}
		}
	}
	r := Solve(ctx, m, opt)
	found := analysis.Explain(ctx, m, opt, r, want)
	if r.Status != model.Refused {
		r.Time = time.Since(start)
	}
	return r, found
}

func useOfBasis(want analysis.Request) string {
	switch {
	case want.Ranging:
		return "ranging"
	case want.Exact:
		return "an exact proof"
	}
	return "writing a basis"
}
