package experiment

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func runs(t *testing.T, m *model.Model, start Start, from, to, threads int) Tally {
	t.Helper()
	table, failure := NewTable1(t.Context(), m, Design{Start: start, Range: 100})
	if failure != nil {
		t.Fatal(failure.Message)
	}
	var numbers []int
	for k := from; k < to; k++ {
		numbers = append(numbers, k)
	}
	return table.Run(t.Context(), numbers, threads, func() {})
}

func TestThePapersProblems(t *testing.T) {
	for name, row := range published {
		for _, start := range Starts {
			got := runs(t, testset.Named(t, "netlib", name), start, 0, 6, 2)
			if got.M != row.m || got.N != row.n || got.Optimal != 6 || math.IsNaN(got.Paper) {
				t.Errorf("%s from %s starts: %+v", name, start, got)
			}
		}
	}
}

func TestRunsDependOnlyOnTheirNumbers(t *testing.T) {
	m := testset.Named(t, "netlib", "sc50b")
	whole, parts := runs(t, m, Artificial, 0, 60, 2), runs(t, m, Artificial, 0, 25, 1)
	parts.Add(runs(t, m, Artificial, 25, 60, 3))
	if whole != parts || whole.Dependent == 0 || whole.Dependent == whole.Runs {
		t.Errorf("one run counts %+v, two count %+v", whole, parts)
	}
}

func TestGenericRowsAreNeverDependent(t *testing.T) {
	m := generate.Packing(rand.New(rand.NewPCG(1, 1)), 8, 12)
	for _, start := range Starts {
		if got := runs(t, m, start, 0, 20, 2); got.Optimal != 20 || got.Dependent != 0 {
			t.Errorf("from %s starts: %+v", start, got)
		}
	}
}

func TestStartsAreFeasible(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := generate.New(r, generate.Shape{Rows: 1 + r.IntN(8), Cols: 1 + r.IntN(8), Status: model.Optimal}).Model
		centre, err := findCentre(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		x, err := drawInterior(t.Context(), r, m, centre)
		if err != nil || verify.Feasibility(m, x) > 1e-9 ||
			verify.Feasibility(withArtificials(m, drawPoint(r, m, 10), 1)) > 1e-12 {
			t.Errorf("seed %d: an infeasible start: %v", seed, err)
		}
	}
}

func TestWilsonInterval(t *testing.T) {
	if _, low, high := (Tally{Runs: 10, Dependent: 5}).Share(); math.Abs(low-0.2366) > 1e-4 ||
		math.Abs(high-0.7634) > 1e-4 {
		t.Errorf("5 of 10 gives %g to %g", low, high)
	}
}

func TestHandOverSavesPivots(t *testing.T) {
	s, failure := Families[0].MeasureSaving(t.Context(), 3, 0,
		solver.Options{Settings: solver.Settings{Simplex: simplex.Settings{Pricing: simplex.Dantzig}}})
	if failure != nil || s.Problems != 3 || s.Walk == 0 || s.After >= s.Alone {
		t.Errorf("%+v, %v", s, failure)
	}
}

func TestSavingsCountWhatSolveDoes(t *testing.T) {
	m := generate.Packing(rand.New(rand.NewPCG(5, 5)), 20, 40)
	s, failure := MeasureSaving(t.Context(), m, solver.Options{})
	search := solver.Solve(t.Context(), m, solver.Options{Method: "efficient-search"})
	if failure != nil || s.Start+s.Walk+s.After != search.Iterations || s.Bisecting == 0 ||
		s.AfterStart <= s.AfterProjection {
		t.Errorf("%+v beside %v", s, search.Phases)
	}
}

// Both incremental ways take 8n³/3 operations. Only Cholesky's errors grow with the condition.
func TestFactorsCostAndAccuracy(t *testing.T) {
	const n = 120
	ways := CompareFactors(t.Context(), n, 1e5, 1)
	householder, afresh, cholesky := ways[0], ways[1], ways[2]
	for _, f := range []Factoring{householder, cholesky} {
		if perCube := float64(f.Operations) / (n * n * n); math.Abs(perCube-8.0/3) > 0.05 {
			t.Errorf("%s takes %g n³", f.Way, perCube)
		}
	}
	if afresh.Operations < n*n*n*n/2 || max(householder.Orthogonality, householder.Drift, afresh.Drift) > 1e-14 ||
		cholesky.Orthogonality < 1e-10 ||
		!(cholesky.Drift < 1e-6) {
		t.Errorf("%+v", ways)
	}
}
