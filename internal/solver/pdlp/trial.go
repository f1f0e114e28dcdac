package pdlp

import (
	"math"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// Trial returns Solve for a caller that has other methods. It stops unless it converges fast, and
// expects to be done within so many more iterations.
func Trial(affordable float64) method.Func {
	return func(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
		return solve(m, opt, mon, &trial{affordable: affordable})
	}
}

// trial decides whether a run is worth going on with.
type trial struct {
	affordable float64
	checks     []check
}

// check is the least error after some iterations.
type check struct {
	iterations int
	error      float64
}

// goesOn takes the least error so far. That must have fallen with the cube of the iterations: the
// models on which the method beats the factorizations stay well below that curve, and most others
// soon pass it. On a large model, those that do not would still take too long.
func (t *trial) goesOn(iterations int, leastError float64) bool {
	const first, last = 128, 10_000 // iterations
	const firstError = 0.1
	t.checks = append(t.checks, check{iterations, leastError})
	if iterations < first {
		return true
	}
	allowed := min(math.Pow(first/float64(iterations), 3), firstError)
	return iterations < last && leastError <= allowed && t.iterationsLeft() <= t.affordable
}

// iterationsLeft extends the digits that the later half of the run has gained.
func (t *trial) iterationsLeft() float64 {
	now, then := t.checks[len(t.checks)-1], t.checks[max(len(t.checks)/2-1, 0)]
	lacking := math.Log(now.error / verify.DefaultTolerance)
	if lacking <= 0 || now == then {
		return 0
	}
	return lacking / math.Log(then.error/now.error) * float64(now.iterations-then.iterations)
}
