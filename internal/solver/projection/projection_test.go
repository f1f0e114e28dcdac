package projection

import (
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func example(t *testing.T, name string) *model.Model {
	return testset.Read(t, filepath.Join(testset.Root(), "examples", name+".mps"))
}

// watch returns a walker that calls each after every step.
func watch(t *testing.T, m *model.Model, start []float64, each func(*walker)) (w *walker) {
	mon := method.NewMonitor(t.Context(), method.NoLimit, &method.Tracer{To: func(method.Step) { each(w) }},
		method.JudgeFunc(func(*model.Solution) bool { return true }))
	if start == nil {
		start = m.Clipped(model.Fill(m.Cols(), 0.5))
	}
	w, _, _ = Settings{}.begin(m, method.Options{Start: start}, "", mon)
	return w
}

type stop struct {
	x            []float64
	active, rank int
}

// follow checks that run takes just these steps.
func follow(t *testing.T, m *model.Model, start []float64, run func(*walker) error, path ...stop) *walker {
	t.Helper()
	w := watch(t, m, start, func(w *walker) {
		if len(path) == 0 {
			t.Fatalf("an extra step to %v", w.x())
		}
		want := path[0]
		path = path[1:]
		if !floats.EqualApprox(w.x(), want.x, 1e-12) || w.rank+w.dependent != want.active || w.rank != want.rank {
			t.Errorf("stepped to %v with %d active rows of rank %d, want %v", w.x(), w.rank+w.dependent, w.rank, want)
		}
	})
	if err := run(w); err != nil || len(path) > 0 {
		t.Errorf("ended with %v, short of %v", err, path)
	}
	return w
}

func rosen(w *walker) error {
	_, err := w.solve()
	return err
}

func TestExample1(t *testing.T) {
	w := follow(t, example(t, "chuang-luh-1"), []float64{1, 1, 1, 1, 0}, rosen,
		stop{[]float64{1, 0.75, 0, 0.75, 0}, 4, 3}, stop{[]float64{1, 0.5, 0, 0.5, 0}, 5, 4})
	if want := (method.Dependence{Walk: 2, Steps: 1, Moves: 1, Dropped: 1, Factors: "sparse"}); *w.totals != want {
		t.Errorf("counted %+v, want %+v", *w.totals, want)
	}
}

func TestExample2(t *testing.T) {
	m, start := example(t, "chuang-luh-2"), []float64{1, 0, 0}
	follow(t, m, start, rosen, stop{[]float64{1, 0, 2}, 2, 2}, stop{[]float64{0, 0, 4}, 3, 3})

	// Mc = 0 at the start, so the way to a vertex is along the null vector.
	w := watch(t, m, start, func(*walker) {})
	if err := w.projectToVertex(true, true); err != nil || w.mon.Iterations() != 1 || w.rank != 3 ||
		model.MaxAbs(w.x()) != 0 {
		t.Errorf("reached %v of rank %d in %d steps: %v", w.x(), w.rank, w.mon.Iterations(), err)
	}
}

func TestSearchBisects(t *testing.T) {
	// On x₃ = 0, h = e₃ and c = (0, 1, −1)/√2, so g = (0, −1, 1+√2)/√2.
	var first []float64
	w := watch(t, example(t, "chuang-luh-2"), []float64{0.5, 0.5, 0}, func(w *walker) {
		if first == nil {
			first = append(first, w.x()...)
		}
	})
	if err := w.search(false); err != nil || !floats.EqualApprox(first, []float64{0.5, 0, 1.2071067811865475}, 1e-12) {
		t.Errorf("the first step ends at %v: %v", first, err)
	}
}

func TestActiveSetAgreesWithSVD(t *testing.T) {
	for _, name := range []string{"afiro", "sc50a", "adlittle"} {
		w := watch(t, testset.Named(t, "netlib", name), nil, func(w *walker) {
			var rows []float64
			for k := range w.value {
				if w.active(k) {
					rows = append(rows, make([]float64, w.n)...)
					w.normals.AddTo(rows[len(rows)-w.n:], 1, k)
				}
			}
			var svd mat.SVD
			svd.Factorize(mat.NewDense(len(rows)/w.n, w.n, rows), mat.SVDNone)
			if active, rank := len(rows)/w.n, svd.Rank(1e-10); active != w.rank+w.dependent || rank != w.rank {
				t.Errorf("%s: counted %d active rows of rank %d, want %d of rank %d", name, w.rank+w.dependent, w.rank,
					active, rank)
			}
		})
		if err := rosen(w); err != nil {
			t.Error(err)
		}
	}
}

func TestBothMethodsSolveAlone(t *testing.T) {
	for origin, s := range map[method.Origin]Settings{method.Vertex: {}, method.Interior: {}, "": {Factors: Dense}} {
		testset.SolvesAlone(t, s.Gradient, method.Options{Origin: origin}, 20, false, 0)
		testset.SolvesAlone(t, s.Search, method.Options{Origin: origin}, 20, false, 0)
	}
	testset.SolvesAlone(t, Settings{}.Gradient, method.Options{Origin: method.Interior}, 150, false, 0)
}

// feasibleWalker returns a walker at a feasible point of a degenerate model. From then
// on, each step must keep it feasible and must not raise the objective.
func feasibleWalker(t *testing.T, seed int) *walker {
	m, last := testset.Known(seed, 15, model.Optimal, false).Model, math.NaN()
	w := watch(t, m, nil, func(w *walker) {
		if objective := m.Objective(w.x()); !math.IsNaN(last) {
			if objective > last+1e-7 || verify.Feasibility(m, w.x()) > 1e-7 {
				t.Fatalf("seed %d: a step in %s from %g to %g, at %v", seed, w.mon.Current(), last, objective, w.x())
			}
			last = objective
		}
	})
	if feasible, err := w.findFeasible(); !feasible {
		t.Fatalf("seed %d: no feasible point: %v", seed, err)
	}
	// The search would first leave a vertex by a step inward, which may go uphill.
	if w.set.Nullity() == 0 && w.stepInward() != nil {
		t.Fatalf("seed %d: no step inward", seed)
	}
	last = m.Objective(w.x())
	return w
}

// The simplex method that follows would make up for any fault in the walk.
func TestTheWalkDescendsToAVertex(t *testing.T) {
	for seed := range 300 {
		w := feasibleWalker(t, seed)
		if err := errors.Join(w.search(false), w.projectToVertex(true, true)); err != nil ||
			w.basis().Members() != w.model.Rows() {
			t.Fatalf("seed %d: %d basic of %d: %v", seed, w.basis().Members(), w.model.Rows(), err)
		}
		for k, place := range slices.Concat(w.basis().Cols, w.basis().Rows) {
			if bound := map[model.Place]float64{model.AtLower: w.lower[k], model.AtUpper: w.upper[k]}[place]; place != model.Basic &&
				!math.IsInf(bound, 0) &&
				math.Abs(w.value[k]-bound) > 1e-7 {
				t.Fatalf("seed %d: constraint %d is held at %g, not %g", seed, k, w.value[k], bound)
			}
		}
	}
}

// The cone has a descent just where the point is not optimal, and it is feasible.
func TestProjectionOnTheCone(t *testing.T) {
	for seed := range 300 {
		w, optimum := feasibleWalker(t, seed), testset.Known(seed, 15, model.Optimal, false).Optimum
		copy(w.gradient, w.model.Cost)
		for range 200 {
			descends, err := w.projectOnCone()
			if err != nil || !descends {
				break
			}
			stop := w.ratioTest(false)
			if stop.step < 1e-9 {
				t.Fatalf("seed %d: constraint %d opposes the direction", seed, stop.k)
			}
			w.advance(stop)
		}
		if got := w.model.Objective(w.x()); math.Abs(got-optimum) > 1e-6 {
			t.Errorf("seed %d: stopped at %g, want %g", seed, got, optimum)
		}
	}
}

func TestTheSearchLeavesAVertexInward(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 1}}, []float64{4}, []float64{-1, -2})
	w := watch(t, m, []float64{0, 0}, func(*walker) {})
	if err := w.stepInward(); err != nil || !floats.EqualApprox(w.x(), []float64{1, 1}, 1e-12) || w.rank != 0 {
		t.Errorf("stepped to %v with rank %d: %v", w.x(), w.rank, err)
	}
}

func TestRosenReleasesTheWorstMultiplier(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 0}, {0, 1}}, []float64{1, 1}, []float64{-1, -2})
	follow(t, m, []float64{0, 0}, rosen, stop{[]float64{0, 1}, 2, 2}, stop{[]float64{1, 1}, 2, 2})
}

// Within the plane x₁ + x₂ = 2 the normal of x₁ ≥ 0 is shorter than that of x₃ ≥ 0. Both count alike.
func TestTheInwardSumWeighsNormalsInThePlane(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 1, 0}}, []float64{2}, []float64{1, 0, 0})
	m.RowLower[0] = 2
	w := watch(t, m, []float64{0, 2, 0}, func(*walker) {})
	w.newSearcher(false).inwardSum()
	if h := w.direction(); !floats.EqualApprox(h, []float64{0.5, -0.5, math.Sqrt2 / 2}, 1e-12) {
		t.Errorf("h = %v", h)
	}
}

func TestTheSearchLeavesLittleToTheSimplexMethod(t *testing.T) {
	steps := map[string]int{}
	trace := &method.Tracer{To: func(s method.Step) { steps[s.Phase]++ }}
	mon := method.NewMonitor(t.Context(), method.NoLimit, trace,
		method.JudgeFunc(func(*model.Solution) bool { return true }))
	if _, err := (Settings{}).Search(example(t, "survey"), method.Options{}, mon); err != nil || steps["search"] < 3 ||
		steps["simplex"] > 0 {
		t.Errorf("took the steps %v: %v", steps, err)
	}
}

func TestAStalledWalkStillDescends(t *testing.T) {
	w := watch(t, example(t, "survey"), nil, func(*walker) {})
	w.mon.Enter("projection")
	copy(w.gradient, w.model.Cost)
	w.zeroSteps = stallLength
	if found, err := w.findDescent(); !found {
		t.Errorf("no descent from the origin: %v", err)
	}
}

// path returns the points of a run's own steps.
func path(
	t *testing.T, m *model.Model, run method.Func, opt method.Options,
) (points [][]float64, counts method.Dependence) {
	trace := &method.Tracer{Points: true, To: func(s method.Step) {
		if !s.Aside {
			points = append(points, s.X)
		}
	}}
	mon := method.NewMonitor(t.Context(), 10_000, trace, method.JudgeFunc(func(*model.Solution) bool { return true }))
	if _, err := run(m, opt, mon); err != nil {
		t.Fatal(err)
	}
	counts = *mon.Dependent()
	counts.Factors = ""
	return points, counts
}

// The larger models begin on the factors of the range, and end on those of the null space.
func TestSparseAndDenseFactorsTakeTheSameSteps(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 14))
		rows, cols := 5+r.IntN(80), 5+r.IntN(240)
		a := make([][]float64, rows)
		for i := range a {
			a[i] = make([]float64, cols)
		}
		// Column 0 meets every row, and so stands in the border.
		cost, limits := make([]float64, cols), make([]float64, rows)
		for j := range cols {
			for range 4 {
				a[r.IntN(rows)][j] = 0.1 + r.Float64()
			}
			cost[j] = 0.3 - r.Float64()
		}
		for i := range a {
			a[i][0], limits[i] = float64(seed%2)*r.Float64()+a[i][0], 1+r.Float64()
		}
		m := generate.Inequalities(a, limits, cost)
		usual, papers := Settings{Factors: Sparse}, Settings{Factors: Dense}
		for _, runs := range [][2]method.Func{{usual.Gradient, papers.Gradient}, {usual.Search, papers.Search}} {
			opt := method.Options{Origin: method.Interior}
			sparse, sparseCounts := path(t, m, runs[0], opt)
			dense, denseCounts := path(t, m, runs[1], opt)
			same := func(x, y []float64) bool { return floats.EqualApprox(x, y, 1e-6) }
			if len(dense) < cols/2 || !slices.EqualFunc(sparse, dense, same) || sparseCounts != denseCounts {
				t.Errorf("seed %d: %d sparse steps with %+v, and %d dense ones with %+v", seed, len(sparse), sparseCounts,
					len(dense), denseCounts)
			}
		}
	}
}
