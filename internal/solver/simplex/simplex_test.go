package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestBothMethodsSolveAlone(t *testing.T) {
	testset.SolvesAlone(t, Dual, method.Options{}, 30, false, 0)
	testset.SolvesAlone(t, Finish, method.Options{}, 30, false, 0)
	for _, rule := range Pricings {
		testset.SolvesAlone(t, Settings{Pricing: rule}.Primal, method.Options{}, 30, false, 0)
	}
}

// watched runs a method's first pass on a dense LP, and calls each after every iteration.
func watched(t *testing.T, pass func(*engine) (model.Status, error), each func(*engine)) {
	var e *engine
	steps := 0
	tracer := &method.Tracer{To: func(method.Step) { steps++; each(e) }}
	e = Settings{}.newEngine(generate.Gaussian(rand.New(rand.NewPCG(1, 1)), 25, 40), model.SlackBasis, method.Options{},
		method.NewMonitor(t.Context(), method.NoLimit, tracer, nil))
	e.Tol = toleranceLevels[0]
	if err := e.refactor(); err != nil {
		t.Fatal(err)
	}
	if status, err := pass(e); status != model.Optimal || steps < 15 {
		t.Errorf("%s after %d steps: %v", status, steps, err)
	}
}

// inverse returns B⁻¹, by gonum.
func inverse(t *testing.T, e *engine) *mat.Dense {
	b := mat.NewDense(e.M, e.M, nil)
	for k, j := range e.Head {
		column := make([]float64, e.M)
		e.AddColumn(column, 1, int(j))
		b.SetCol(k, column)
	}
	if err := b.Inverse(b); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestDualWeightsAreTheRowsOfTheInverse(t *testing.T) {
	watched(t, (*engine).dual, func(e *engine) {
		b := inverse(t, e)
		for k, w := range e.rowWeights {
			if want := floats.Dot(b.RawRowView(k), b.RawRowView(k)); math.Abs(w-want) > 1e-6*want {
				t.Fatalf("slot %d has the weight %g, want %g", k, w, want)
			}
		}
	})
}

func TestPrimalWeightsAreTheLengthsOfTheEdges(t *testing.T) {
	last := model.Inf
	watched(t, func(e *engine) (model.Status, error) { return e.primal(true) }, func(e *engine) {
		b := inverse(t, e)
		for j, move := range e.Move {
			want := float64(one(e.reference[j]))
			for k, basic := range e.Head {
				rate := e.ColumnDot(j, b.RawRowView(k))
				want += rate * rate * float64(one(e.reference[basic]))
			}
			if move != basis.Stay && math.Abs(e.entering.weight[j]-want) > 1e-4*want {
				t.Fatalf("variable %d has the weight %g, want %g", j, e.entering.weight[j], want)
			}
		}
		for j, move := range e.Move {
			want := e.Cost[j]
			for k, basic := range e.Head {
				want -= e.Cost[basic] * e.ColumnDot(j, b.RawRowView(k))
			}
			if move != basis.Stay && math.Abs(e.D[j]-want) > 1e-8 {
				t.Fatalf("variable %d has the reduced cost %g, want %g", j, e.D[j], want)
			}
		}
		objective := e.workingObjective()
		if objective > last || e.PrimalInfeasibilities() > 0 {
			t.Fatalf("a step from %g to %g, with %d infeasibilities", last, objective, e.PrimalInfeasibilities())
		}
		last = objective
	})
}

func TestACycleIsNoticedThoughItSeemsToImprove(t *testing.T) {
	watch := newCycleDetector()
	for lap := int32(0); !watch.givesUp(); lap++ {
		watch.detects(-float64(lap), []int32{lap % 3, 7})
		if lap > 1000 {
			t.Fatal("the cycle goes on")
		}
	}
	watch = newCycleDetector()
	for step := range int32(1000) {
		if watch.detects(-float64(step), []int32{step, step + 1}) {
			t.Fatalf("an alarm at step %d of a path", step)
		}
	}
}

func TestTheCrashBasisIsRegularAndCostsNothing(t *testing.T) {
	taken := 0
	for seed := range 200 {
		m := testset.Known(seed, 30, model.Optimal, false).Model
		for j := 0; j < m.Cols(); j += 2 {
			m.Cost[j] = 0
		}
		e := Settings{}.newEngine(m, crash, method.Options{}, method.NewMonitor(t.Context(), method.NoLimit, nil, nil))
		if repairs, _ := e.Refactor(); len(repairs) > 0 {
			t.Fatalf("seed %d: it is singular", seed)
		}
		for k, j := range e.Head {
			taken += one(int(j) < e.N)
			if e.BasicCost(k) != 0 {
				t.Fatalf("seed %d: column %d has a cost", seed, j)
			}
		}
	}
	if taken < 100 {
		t.Errorf("only %d columns were taken", taken)
	}
}

func TestTheForecastFollowsTheTrend(t *testing.T) {
	var falling, level workForecast
	var soon, late int64
	for k := range 6 {
		soon, _ = falling.left(sample{int64(1000 * k), 100 * k, 400 - 50*k})
		late, _ = level.left(sample{int64(1000 * k), 100 * k, 400})
	}
	if soon != 3000 || late != 400*mostPerRow*10 {
		t.Errorf("it expects %d and %d", soon, late)
	}
}

// Beside duals of 10⁹, the last digit of a cost is more than the tolerance.
func TestRoundingInAReducedCostIsNoGain(t *testing.T) {
	const huge = 1e10 / 3
	m := &model.Model{
		A:        sparse.FromDense([][]float64{{1, 0, 1}, {0, 1, 1}}, 3),
		Cost:     []float64{huge, huge, math.Nextafter(2*huge, 0)},
		ColLower: make([]float64, 3),
		ColUpper: model.Fill(3, model.Inf),
		RowLower: []float64{1, 1},
		RowUpper: []float64{1, 1},
	}
	start := &model.Basis{
		Cols: []model.Place{model.Basic, model.Basic, model.AtLower},
		Rows: []model.Place{model.AtLower, model.AtLower},
	}
	if s, counts := testset.Alone(t, m, Finish, method.Options{Basis: start}); s == nil || counts.Iterations() > 0 {
		t.Errorf("%+v after %d pivots", s, counts.Iterations())
	}
}
