package pdlp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestRescalingKeepsThePointAndTheStepsStable(t *testing.T) {
	m := generate.Scattered(rand.New(rand.NewPCG(1, 1)), 300).Model
	mon := method.NewMonitor(t.Context(), method.NoLimit, nil, nil)
	r := &run{state: newState(newProblem(m, 1, mon))}
	r.best = r.image.clone()
	for range 4 {
		for range 50 {
			r.advance()
		}
		errorsBefore := r.measure()
		r.restart(errorsBefore)
		before, scaleBefore := r.solution("", r.image), slices.Clone(r.colScale)
		r.rescale()
		if slices.Equal(scaleBefore, r.colScale) {
			t.Fatal("the preconditioner has not changed")
		}
		after := r.solution("", r.image)
		values := slices.Concat(after.X, after.Y, []float64{r.measure().worst()})
		for k, want := range slices.Concat(before.X, before.Y, []float64{errorsBefore.worst()}) {
			if math.Abs(values[k]-want) > 1e-9*(1+math.Abs(want)) {
				t.Fatalf("value %d went from %g to %g", k, want, values[k])
			}
		}
		// The power method approaches ‖A‖ from below.
		x, y := model.Fill(r.cols.size(), 1), make([]float64, r.rows.size())
		for range 500 {
			r.multiply(y, r.rows, x)
			r.multiply(x, r.cols, y)
			for j := range x {
				x[j] *= r.step * r.step
			}
		}
		if growth := model.MaxAbs(x); growth > float64(len(x)) {
			t.Fatalf("the step is over 1/‖A‖: a vector has grown to %g", growth)
		}
	}
}

// With a fixed preconditioner these take 40,000 iterations or more.
func TestRescalingShortensIllConditionedRuns(t *testing.T) {
	for _, name := range []string{"capri", "share1b", "tuff"} {
		m := testset.Named(t, "netlib", name)
		answer, counts := testset.Alone(t, m, Solve, method.Options{Tolerance: 1e-6})
		if answer.Status != model.Optimal || counts.Iterations() > 30_000 {
			t.Errorf("%s: %s after %d iterations", name, answer.Status, counts.Iterations())
		}
	}
}
