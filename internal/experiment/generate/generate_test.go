package generate

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// gonum's simplex method is the oracle, on the standard form with split columns.
func TestKnownAnswersAreTrue(t *testing.T) {
	judged := 0
	for seed := range uint64(300) {
		k := New(rand.New(rand.NewPCG(seed, 1)),
			Shape{Rows: 3, Cols: 3, Status: []model.Status{model.Optimal, model.Infeasible}[seed%2], Spread: 2})
		var g, h []float64
		for _, c := range k.Constraints() {
			for sign, bound := range map[float64]float64{1: c.Upper, -1: -c.Lower} {
				if row := make([]float64, 3); bound < model.Inf {
					sparse.Axpy(row, sign, c.Index, c.Value)
					g, h = append(g, row...), append(h, bound)
				}
			}
		}
		cost := floats.ScaleTo(make([]float64, 3), k.Sense(), k.Cost)
		c, a, b := lp.Convert(cost, mat.NewDense(len(h), 3, g), h, nil, nil)
		optimum, _, err := lp.Simplex(c, a, b, 1e-10, nil)
		if err != nil && err != lp.ErrInfeasible {
			continue // it cannot cope with every degenerate model
		}
		judged++
		if (err == nil) != (k.Status == model.Optimal) ||
			err == nil && math.Abs(k.Sense()*optimum+k.Offset-k.Optimum) > 1e-8 {
			t.Errorf("seed %d: %g and %v, want %s at %g", seed, optimum, err, k.Status, k.Optimum)
		}
	}
	if judged < 200 {
		t.Errorf("only %d were judged", judged)
	}
}
