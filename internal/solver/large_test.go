package solver_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

func TestAutoDoesWithoutFactorsThatWillNotFit(t *testing.T) {
	const tolerance = 1e-3
	k := generate.Scattered(rand.New(rand.NewPCG(1, 1)), 50_000)
	ctx := memory.WithLimit(t.Context(), memory.InUse()+400<<20)
	r := solver.Solve(ctx, k.Model, solver.Options{Options: method.Options{Threads: 2, Tolerance: tolerance}})
	if r.Status != model.Optimal || r.Method != "pdlp" || verify.Shortfall(k.Model, r.Objective, k.Optimum) > tolerance ||
		len(r.Warnings) == 0 {
		t.Errorf("%s by %s (%s) at %g, want %g; warnings: %v", r.Status, r.Method, r.Message, r.Objective, k.Optimum,
			r.Warnings)
	}
}

// These models are large enough for the loops to be shared.
func TestThreadsDoNotChangeAMethodsAnswer(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, m := range map[string]*model.Model{"barrier": generate.Production(r, 100_000), "dual": generate.Scattered(r, 600).Model} {
		solve := func(threads int) *solver.Result {
			return untimed(
				solver.Solve(t.Context(), m,
					solver.Options{Method: name, Presolve: method.Off, Options: method.Options{Threads: threads}}),
			)
		}
		if one, three := solve(1), solve(3); one.Status != model.Optimal || !reflect.DeepEqual(one, three) {
			t.Errorf("%s: %s after %d iterations, then %s after %d", name, one.Status, one.Iterations, three.Status,
				three.Iterations)
		}
	}
}
