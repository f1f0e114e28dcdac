package analysis

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// The models have all kinds of rows and bounds, and either sense. The tableau follows the traced pivots.
func TestTheLastTableauHoldsTheOptimum(t *testing.T) {
	near := func(got *big.Rat, want float64) bool {
		v, _ := got.Float64()
		return math.Abs(v-want) <= 1e-7*(1+math.Abs(want))
	}
	for seed := range 200 {
		known := testset.Known(seed, 10, model.Optimal, false)
		m, name := known.Model, []string{"simplex", "dual"}[seed%2]
		tableau := NewTableau(m)
		follow := func(s method.Step) {
			tableau.MoveTo(s.Change.Before)
			row := slices.Index(tableau.Basic, s.Change.Left[0])
			tableau.MoveTo(s.Change.After)
			if entered := s.Change.Entered[0]; entered != s.Change.Left[0] && (row < 0 || tableau.Basic[row] != entered) {
				t.Errorf("seed %d: %d did not take the row of %d", seed, entered, s.Change.Left[0])
			}
		}
		r := solver.Solve(t.Context(), m, solver.Options{Method: name, Presolve: method.Off, Trace: follow, TraceBases: true})
		tableau.MoveTo(r.Basis)
		values, objective := tableau.Values()
		if !near(objective, known.Optimum) {
			t.Errorf("seed %d: the objective is %v, want %g", seed, objective, known.Optimum)
		}
		for j, reduced := range m.ReducedCosts(r.X, r.Y) {
			if !near(values[j], r.X[j]) || !near(tableau.Costs[j], reduced) {
				t.Errorf("seed %d: column %d has %v at the cost %v, want %g at %g", seed, j, values[j], tableau.Costs[j],
					r.X[j], reduced)
			}
		}
		for i, slack := range values[m.Cols():] {
			if slack.Sign() < 0 && (m.RowLower[i] > -model.Inf || m.RowUpper[i] < model.Inf) {
				t.Errorf("seed %d: row %d has the slack %v", seed, i, slack)
			}
		}
	}
}
