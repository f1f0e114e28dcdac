package testset

import (
	"errors"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/scale"
	"example.com/lpsolve/internal/verify"
)

// Known returns a seeded minimization of up to so many rows and columns, with its answer.
func Known(seed, size int, status model.Status, quadratic bool) generate.Known {
	r := rand.New(rand.NewPCG(uint64(seed), 12))
	k := generate.New(r,
		generate.Shape{Rows: 1 + r.IntN(size), Cols: 1 + r.IntN(size), Status: status, Quadratic: quadratic})
	k.Optimum *= k.Sense()
	k.Model = scale.Identity(k.Model).Apply(k.Model)
	return k
}

// Verdicts is one of each, for a seed to choose from.
var Verdicts = []model.Status{model.Optimal, model.Infeasible, model.Unbounded}

// withoutNoise returns v with its entries that are only rounding set to zero.
func withoutNoise(v []float64) []float64 {
	clean, noise := make([]float64, len(v)), 1e-11*model.MaxAbs(v)
	for k, x := range v {
		if x > noise || x < -noise {
			clean[k] = x
		}
	}
	return clean
}

// Screen says why s is no evidence for its status.
func Screen(m *model.Model, s *model.Solution) (err error) {
	switch s.Status {
	case model.Optimal:
		_, err = verify.Optimal(m, s.X, s.Y, 1e-8)
	case model.Infeasible:
		err = verify.Farkas(m, withoutNoise(s.Farkas))
	case model.Unbounded:
		err = verify.Unbounded(m, s.X, withoutNoise(s.Ray), 1e-8)
	default:
		err = errors.New("it has no status")
	}
	return err
}

// Alone runs a method with no help from the pipeline, whose refinement would hide its
// faults. It returns the first offer that passes the screen, or nil, and the counts.
func Alone(
	t testing.TB, m *model.Model, run method.Func, opt method.Options,
) (answer *model.Solution, counts *method.Tally) {
	mon := method.NewMonitor(t.Context(), 100_000, nil, method.JudgeFunc(func(s *model.Solution) bool {
		if answer == nil && Screen(m, s) == nil {
			answer = s
		}
		return answer != nil
	}))
	_, _ = run(m, opt, mon)
	return answer, mon.Tally
}

// SolvesAlone checks that a method reaches the known answers of seeded models by itself,
// with at most so many misses, and returns its iterations by phase.
func SolvesAlone(
	t testing.TB, run method.Func, opt method.Options, size int, quadratic bool, misses int,
) map[string]int {
	t.Helper()
	iterations := map[string]int{}
	for seed := range 300 {
		k := Known(seed, size, Verdicts[seed%3], quadratic)
		s, counts := Alone(t, k.Model, run, opt)
		for _, p := range counts.Phases() {
			iterations[p.Name] += p.Iterations
		}
		switch {
		case s == nil && misses > 0:
			misses--
		case s == nil:
			t.Errorf("seed %d: no answer", seed)
		case s.Status != k.Status ||
			s.Status == model.Optimal && (Problem{Objective: k.Optimum}).Error(k.Objective(s.X)) > 1e-6:
			t.Errorf("seed %d: %+v, want %s at %g", seed, s, k.Status, k.Optimum)
		}
	}
	return iterations
}
