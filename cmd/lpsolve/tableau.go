package main

import (
	"fmt"
	"os"

	"example.com/lpsolve/internal/analysis"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

// showTableaux has a solve print its tableaux. finish prints that of the final basis, if no pivot led to it.
func showTableaux(m *model.Model, opt *solver.Options) (finish func(*model.Basis), err error) {
	if err := analysis.HasTableau(m); err != nil {
		return nil, fmt.Errorf("--tableau does not apply: %w", err)
	}
	tableaux, log := report.NewTableaux(os.Stderr, m), opt.Trace
	opt.Presolve = method.Off
	opt.TraceBases = true
	opt.Trace = func(s method.Step) {
		if log != nil {
			log(s)
		}
		tableaux.Step(s)
	}
	return func(final *model.Basis) { tableaux.Show("At the end", final) }, nil
}
