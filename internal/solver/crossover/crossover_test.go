package crossover_test

import (
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/crossover"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// From an interior optimum, the pushes alone must reach an optimal basis.
func TestPushesLeaveTheSimplexMethodNothingToDo(t *testing.T) {
	pushes, pivots := 0, 0
	for seed := range 300 {
		k := testset.Known(seed, 25, model.Optimal, false)
		point, _ := testset.Alone(t, k.Model, barrier.Solve, method.Options{Crossover: method.Off})
		tracer := &method.Tracer{To: func(s method.Step) {
			if s.Details == nil {
				pushes++
			} else {
				pivots++
			}
		}}
		s, err := crossover.Run(k.Model, point, method.Options{},
			method.NewMonitor(t.Context(), method.NoLimit, tracer, method.JudgeFunc(func(*model.Solution) bool { return true })))
		if err != nil || s.Status != model.Optimal || s.Basis.Members() != k.Rows() || testset.Screen(k.Model, s) != nil {
			t.Fatalf("seed %d: %+v, %v", seed, s, err)
		}
	}
	if pushes < 300 || pivots > pushes/50 {
		t.Errorf("%d pushes, and then %d pivots", pushes, pivots)
	}
}
