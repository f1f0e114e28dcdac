package standard_test

import (
	"math"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/standard"
	"example.com/lpsolve/internal/testset"
)

func TestTheFormHasTheSameOptimum(t *testing.T) {
	for seed := range 200 {
		k := testset.Known(seed, 12, model.Optimal, seed%2 == 0)
		f := standard.New(k.Model)
		asModel := &model.Model{
			Offset:   f.Offset,
			Cost:     f.C,
			A:        f.A,
			Q:        f.Q,
			RowLower: f.B,
			RowUpper: f.B,
			ColLower: f.Lower,
			ColUpper: f.Upper,
		}
		r := solver.Solve(t.Context(), asModel, solver.Options{})
		if r.Status != model.Optimal || math.Abs(r.Objective-k.Optimum) > 1e-6 ||
			testset.Screen(k.Model, f.Solution(r.Status, r.X, r.Y)) != nil {
			t.Errorf("seed %d: %s at %g, want %g", seed, r.Status, r.Objective, k.Optimum)
		}
		for j, lower := range f.Lower {
			if lower >= f.Upper[j] {
				t.Errorf("seed %d: column %d is fixed", seed, j)
			}
		}
	}
}
