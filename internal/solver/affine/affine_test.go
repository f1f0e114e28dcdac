package affine

import (
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// The tutorial's example of how one small entry shortens the step.
func TestLongestStep(t *testing.T) {
	d := []float64{1, -1, -2, 0}
	lower := make([]float64, 4)
	upper := model.Fill(4, model.Inf)
	for want, x := range map[float64][]float64{2: {1, 2, 5, 10}, 0.02: {1, 0.02, 5, 10}} {
		if got := longestStep(x, d, lower, upper); got != want {
			t.Errorf("from %v: %g, want %g", x, got, want)
		}
	}
}

func TestSolvesAlone(t *testing.T) {
	testset.SolvesAlone(t, Settings{}.Solve, method.Options{}, 10, false, 8)
	testset.SolvesAlone(t, Settings{ShortStep: true}.Solve, method.Options{}, 10, false, 8)
	testset.SolvesAlone(t, Settings{}.Solve, method.Options{Origin: method.TwoPhase}, 10, false, 8)
}
