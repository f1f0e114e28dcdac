package karmarkar

import (
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestSolvesAlone(t *testing.T) {
	testset.SolvesAlone(t, Solve, method.Options{}, 15, false, 10)
	testset.SolvesAlone(t, Solve, method.Options{Crossover: method.On}, 15, false, 3)
}

// Karmarkar's theorem has each step lower the potential by at least 1/4. The bound that
// the gap implies must stay below the optimum.
func TestThePotentialFallsAtEachStep(t *testing.T) {
	for seed := range uint64(20) {
		m := generate.Packing(rand.New(rand.NewPCG(seed, 3)), 10, 20)
		var steps []method.Step
		trace := &method.Tracer{To: func(s method.Step) { steps = append(steps, s) }}
		mon := method.NewMonitor(t.Context(), 200, trace,
			method.JudgeFunc(func(s *model.Solution) bool { return testset.Screen(m, s) == nil }))
		end, err := Solve(m, method.Options{}, mon)
		if err != nil {
			t.Fatal(err)
		}
		for k, s := range steps[1:] {
			bound := s.Objective - s.Details[1].Value*(1+max(s.Objective, -s.Objective))
			if s.Details[0].Value > steps[k].Details[0].Value-0.25 || bound > m.Objective(end.X) {
				t.Errorf("seed %d: %+v follows %+v", seed, s, steps[k])
			}
		}
	}
}
