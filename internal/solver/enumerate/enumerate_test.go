package enumerate

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestSolvesAlone(t *testing.T) { testset.SolvesAlone(t, Solve, method.Options{}, 6, false, 0) }

// Any two of the 3 rows and 2 bounds meet, and only the first two rows are parallel.
func TestVisitsEachIntersectionOnce(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 1}, {2, 2}, {1, -2}}, []float64{4, 10, 1}, []float64{-2, -1})
	if s, counts := testset.Alone(t, m, Solve, method.Options{}); s == nil ||
		!floats.EqualApprox(s.X, []float64{3, 1}, 1e-12) ||
		counts.Iterations() != 9 {
		t.Errorf("%+v after %d intersections", s, counts.Iterations())
	}
	if Fits(generate.Packing(rand.New(rand.NewPCG(1, 1)), 30, 30)) == nil {
		t.Error("10¹⁷ intersections fit")
	}
}
