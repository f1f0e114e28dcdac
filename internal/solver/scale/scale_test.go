package scale_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/scale"
)

func TestScalingEvensOutAndLosesNoDigit(t *testing.T) {
	for seed := range 200 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		k := generate.New(r, generate.Shape{Rows: 8, Cols: 8, Status: model.Optimal, Quadratic: seed%2 == 0, Spread: 15})
		f := scale.Choose(k.Model)
		scaled := f.Apply(k.Model)
		x := make([]float64, 8)
		y := make([]float64, 8)
		for j := range x {
			x[j], y[j] = r.NormFloat64(), r.NormFloat64()
		}
		back := f.Undo(&model.Solution{X: f.Point(x), Y: f.Duals(y)})
		if !slices.Equal(back.X, x) || !slices.Equal(back.Y, y) ||
			scaled.Objective(f.Point(x)) != f.Objective*k.Objective(x) ||
			f.Objective*k.Sense() <= 0 {
			t.Errorf("seed %d: the way back changes a number", seed)
		}
		if largest := model.MaxAbs(scaled.A.Value); largest > 8 || !f.Scales() || scale.Identity(k.Model).Scales() {
			t.Errorf("seed %d: the largest entry is %g", seed, largest)
		}
	}
}
