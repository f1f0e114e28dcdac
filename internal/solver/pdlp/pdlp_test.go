package pdlp

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func TestSolvesAlone(t *testing.T) {
	for _, crossover := range []method.Switch{method.Off, method.On} {
		testset.SolvesAlone(t, Solve, method.Options{Crossover: crossover}, 12, false, 0)
	}
}

func TestMostCertificatesAreItsOwn(t *testing.T) {
	borrowed := 0
	for seed := range 200 {
		k := testset.Known(seed, 12, testset.Verdicts[1+seed%2], false)
		_, counts := testset.Alone(t, k.Model, Solve, method.Options{})
		if counts.Current() == certificate.Phase {
			borrowed++
		}
	}
	if borrowed > 20 {
		t.Errorf("%d of 200 were left to the simplex method", borrowed)
	}
}

// The judge takes an optimum at once, but calls it final only if no reduced cost is negative.
type strictJudge struct {
	m      *model.Model
	offers int
	final  *model.Solution
}

func (j *strictJudge) Accepted() bool { return j.offers > 0 }

func (j *strictJudge) Offer(s *model.Solution) bool {
	j.offers++
	for _, d := range j.m.ReducedCosts(s.X, s.Y) {
		if d < 0 {
			return false
		}
	}
	j.final = s
	return true
}

func TestStrictDualsBoundTheObjectiveOnAnyNumberOfThreads(t *testing.T) {
	const tolerance = 1e-4
	k := generate.Scattered(rand.New(rand.NewPCG(1, 1)), 2000)
	var first *model.Solution
	for _, threads := range []int{1, 3} {
		judge := &strictJudge{m: k.Model}
		_, err := Solve(k.Model, method.Options{StrictDuals: true, Tolerance: tolerance, Threads: threads},
			method.NewMonitor(t.Context(), method.NoLimit, nil, judge))
		if err != nil || judge.offers < 2 {
			t.Fatalf("%v after %d offers", err, judge.offers)
		}
		if r := verify.Measure(k.Model, judge.final.X, judge.final.Y); r.Gap > tolerance ||
			verify.Shortfall(k.Model, k.Objective(judge.final.X), k.Optimum) > tolerance {
			t.Errorf("residuals %+v at %g, want %g", r, k.Objective(judge.final.X), k.Optimum)
		}
		if first == nil {
			first = judge.final
		} else if !reflect.DeepEqual(first, judge.final) {
			t.Error("three threads give another result than one")
		}
	}
}
