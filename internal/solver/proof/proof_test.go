package proof

import (
	"math"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
)

// Whatever is claimed, the verdict is the true one.
func TestFalseClaimsLeadToTheTruth(t *testing.T) {
	for seed := range 2700 {
		k := testset.Known(seed, 10, testset.Verdicts[seed%3], seed%2 == 0)
		x, y := model.Fill(k.Cols(), 1), model.Fill(k.Rows(), 1)
		claim := []*model.Solution{{Status: model.Optimal, X: x, Y: y}, {Status: model.Infeasible, Farkas: y}, {Status: model.Unbounded, X: x, Ray: x}}[seed/6%3]
		v := New(t.Context(), k.Model, method.Options{}, method.NoLimit).Prove(claim, 0, true)
		if v == nil || v.Status != k.Status || v.Partial ||
			v.Status == model.Optimal && math.Abs(v.Objective-k.Optimum) > 1e-7 {
			t.Errorf("seed %d: %+v, want %s at %g", seed, v, k.Status, k.Optimum)
		}
	}
}

func TestARightBasisCostsNoPivot(t *testing.T) {
	for seed := range 100 {
		k := testset.Known(seed, 20, model.Optimal, false)
		claim, _ := testset.Alone(t, k.Model, simplex.Dual, method.Options{})
		p := New(t.Context(), k.Model, method.Options{}, method.NoLimit)
		if v := p.Prove(claim, 0, true); v == nil || v.Objective != k.Optimum || len(p.Pivots.Phases()) > 0 {
			t.Errorf("seed %d: %+v after %v", seed, v, p.Pivots.Phases())
		}
	}
}
