package experiment

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
)

// With ln x = 0, 1, 2, 3 and ln y = 0, 1, 1, 2, the slope is 0.6 and its standard error √0.02. Student's
// quantile for two degrees of freedom is 4.3027.
func TestFitAgreesWithOneWorkedByHand(t *testing.T) {
	e := math.E
	law := FitPowerLaw([][]float64{{1}, {e}, {e * e}, {e * e * e}}, []float64{1, e, e, e * e})
	got := []float64{law.Exponents[0].Value, law.Exponents[0].High, law.Factor, law.Explained}
	for k, want := range []float64{0.6, 0.6 + 4.3027*math.Sqrt(0.02), math.Exp(0.1), 0.9} {
		if math.Abs(got[k]-want) > 1e-4 {
			t.Errorf("number %d is %g, want %g", k, got[k], want)
		}
	}
}

func TestIntervalsHoldTheTruthNineteenTimesInTwenty(t *testing.T) {
	const trials = 2000
	r := rand.New(rand.NewPCG(1, 2))
	var held [3]int
	for range trials {
		var shapes, sizes [][]float64
		var counts, ratios []float64
		for range 8 {
			m, n := math.Exp(8*r.Float64()), math.Exp(8*r.Float64())
			shapes = append(shapes, []float64{m, n})
			counts = append(counts, 3*math.Pow(m, 0.9)*math.Pow(n, 0.3)*math.Exp(r.NormFloat64()))
			sizes = append(sizes, []float64{m})
			ratios = append(ratios, 50/m*math.Exp(r.NormFloat64()/4))
		}
		law, crossing := FitPowerLaw(shapes, counts), FitPowerLaw(sizes, ratios).ReachesOne(1, 3000)
		for k, e := range append(law.Exponents, crossing) {
			if truth := []float64{0.9, 0.3, 50}[k]; e.Low <= truth && truth <= e.High {
				held[k]++
			}
		}
	}
	for k, count := range held {
		if share := float64(count) / trials; math.Abs(share-0.95) > 0.02 {
			t.Errorf("interval %d held the truth in %.3f of the trials", k, share)
		}
	}
}

func TestFitLeavesOutWhatTheDataCannotTell(t *testing.T) {
	y := []float64{2, 4, 8, 17}
	if law := FitPowerLaw([][]float64{{1, 2}, {2, 4}, {4, 8}, {8, 16}}, y); !math.IsNaN(law.Exponents[1].Value) {
		t.Errorf("n = 2m has the exponent %v", law.Exponents[1])
	}
	law := FitPowerLaw([][]float64{{7, 1}, {7, 2}, {7, 4}, {7, 8}}, y)
	if !math.IsNaN(law.Exponents[0].Value) || math.Abs(law.Exponents[1].Value-1) > 0.05 {
		t.Errorf("with m constant, the exponents are %v", law.Exponents)
	}
	if FitPowerLaw([][]float64{{1}, {2}}, y[:2]) != nil || FitPowerLaw([][]float64{{3}, {3}, {3}, {3}}, y) != nil {
		t.Error("two points, or one size, gave a law")
	}
}

func TestGrowthFindsWhereTimesCross(t *testing.T) {
	var samples []Sample
	for size := 10; size <= 1000; size += 90 {
		run := func(name string, took int) Run {
			return Run{Method: name, Status: model.Optimal, Iterations: size, Time: time.Duration(took)}
		}
		runs := []Run{run("square", size*size), run("linear", 200*size), run("slow", 2*size*size)}
		samples = append(samples, Sample{Rows: size, Columns: 5, Nonzeros: size, Runs: runs})
	}
	samples[3].Runs[1] = Run{Method: "linear", Status: model.Limit, Iterations: 1, Time: time.Hour}
	fits := FitGrowth(append([]Sample{{}}, samples...))
	if got := fits[1].Overtaking.Crossing.Value; math.Abs(got-200) > 1e-6 || len(fits[1].Solved) != len(samples)-1 {
		t.Errorf("the times cross at %g, on %d problems", got, len(fits[1].Solved))
	}
	if o := fits[2].Overtaking; !math.IsNaN(o.Crossing.Value) || math.Abs(o.AtLargest.Value-2) > 1e-9 {
		t.Errorf("a method that always takes twice as long has %+v", o)
	}
}

func TestEachKindRepeatsAndHasOptima(t *testing.T) {
	for _, kind := range Kinds {
		kind.Rows, kind.Columns = []int{1, 6}, []int{3, 9}
		grid := Grid{Kind: kind, Runs: 2}
		for k := range grid.Len() {
			m := grid.Problem(k)
			if !reflect.DeepEqual(m, grid.Problem(k)) || reflect.DeepEqual(m, grid.Problem(k^1)) {
				t.Errorf("%s is not drawn from a seed of its own", grid.ProblemName(k))
			}
			if run := Measure(t.Context(), m, solver.Options{Method: kind.Methods[0]}); run.Status != model.Optimal {
				t.Errorf("%s: %+v", grid.ProblemName(k), run)
			}
		}
	}
}

// The numbers are 5 = 101₂, 1/2, −3 = −11₂ and the bound 0. Each has a denominator.
func TestInputLength(t *testing.T) {
	m := generate.Inequalities([][]float64{{5}}, []float64{0.5}, []float64{-3})
	// The row's activity has a cost of 0 too.
	if got, want := NewSample(m).Bits, 4+3+3+1+1; got != want {
		t.Errorf("L is %d, want %d", got, want)
	}
}
