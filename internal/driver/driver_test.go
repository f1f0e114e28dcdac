package driver

import (
	"strings"
	"testing"

	"example.com/lpsolve/internal/analysis"
	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
)

// halfAndWhole returns min −x with 2x ≤ 3, and the same with a whole x.
func halfAndWhole() (lp, integer *model.Model) {
	lp = generate.Inequalities([][]float64{{2}}, []float64{3}, []float64{-1})
	integer = new(*lp)
	integer.Kinds = []model.Kind{model.Integer}
	return lp, integer
}

func TestEachClassGoesToItsSolver(t *testing.T) {
	lp, integer := halfAndWhole()
	if r := Solve(t.Context(), lp, solver.Options{}); r.Objective != -1.5 || r.Standing != nil {
		t.Errorf("the LP: %+v", r)
	}
	if r := Solve(t.Context(), integer, solver.Options{}); r.Objective != -1 || r.Standing == nil {
		t.Errorf("the integer model: %+v", r)
	}
}

func TestAnAnalysisThatNeedsABasisGetsOneOrIsRefused(t *testing.T) {
	lp, integer := halfAndWhole()
	ranging := analysis.Request{Ranging: true}
	if r, found := SolveAndAnalyze(t.Context(), lp, solver.Options{}, ranging); found.Ranges == nil {
		t.Errorf("the LP has no ranges: %+v", r)
	}
	r, _ := SolveAndAnalyze(t.Context(), integer, solver.Options{}, ranging)
	if r.Status != model.Refused || !strings.HasPrefix(r.Message, "ranging needs a basis") {
		t.Errorf("the integer model: %s, %s", r.Status, r.Message)
	}
}
