package solver

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/verify"
)

// covering returns an LP with so many random entries in each column, which presolve cannot shrink.
func covering(seed uint64, rows, cols, perColumn int) *model.Model {
	r := rand.New(rand.NewPCG(seed, 8))
	m := &model.Model{
		A:        sparse.NewMatrix(rows),
		RowLower: model.Fill(rows, 1),
		RowUpper: model.Fill(rows, model.Inf),
		ColLower: make([]float64, cols),
		ColUpper: model.Fill(cols, model.Inf),
	}
	for range cols {
		m.Cost = append(m.Cost, float64(50+r.IntN(50)))
		for band := range perColumn { // one entry in each band of rows
			m.A.Push(band*(rows/perColumn)+r.IntN(rows/perColumn), float64(1+r.IntN(9)))
		}
		m.A.EndCol()
	}
	return m
}

// sideBySide returns the LP that has some others as its blocks.
func sideBySide(parts ...*model.Model) *model.Model {
	m := &model.Model{A: sparse.NewMatrix(0)}
	for _, p := range parts {
		for j := range p.Cols() {
			index, value := p.A.Col(j)
			for t, i := range index {
				m.A.Push(m.A.Rows+int(i), value[t])
			}
			m.A.EndCol()
		}
		m.A.Rows += p.Rows()
		m.Cost = append(m.Cost, p.Cost...)
		m.RowLower, m.RowUpper = append(m.RowLower, p.RowLower...), append(m.RowUpper, p.RowUpper...)
		m.ColLower, m.ColUpper = append(m.ColLower, p.ColLower...), append(m.ColUpper, p.ColUpper...)
	}
	return m
}

func onThreads(count int) (opt Options) {
	opt.Threads = count
	return opt
}

func TestIndependentBlocksGiveTheSumOfTheirOptima(t *testing.T) {
	var parts []*model.Model
	want := 0.0
	for seed, cols := range []int{900, 30, 700, 30, 800} {
		parts = append(parts, covering(uint64(seed), 20, cols, 4))
		want += Solve(t.Context(), parts[seed], Options{Method: "simplex"}).Objective
	}
	m := sideBySide(parts...)
	if blocks := presolve.Blocks(m, leastBlock, mostBlockShare); len(blocks) != 4 {
		t.Fatalf("%d blocks, want three large ones and one of the rest", len(blocks))
	}
	for _, threads := range []int{1, 2, 8} {
		reduction, _ := reduce(t.Context(), m, nil)
		if a := solveInBlocks(t.Context(), m, reduction, onThreads(threads)); a == nil || !a.screened() {
			t.Fatalf("on %d threads the blocks give no answer", threads)
		}
		r := Solve(t.Context(), m, onThreads(threads))
		if r.Status != model.Optimal || math.Abs(r.Objective-want) > 1e-9*want || r.Basis.Members() != m.Rows() {
			t.Errorf("on %d threads: %s at %v, want %v", threads, r.Status, r.Objective, want)
		}
	}
}

func TestABlockWithNoOptimumDecidesTheWhole(t *testing.T) {
	for _, status := range []model.Status{model.Infeasible, model.Unbounded} {
		for seed := range uint64(10) {
			bad := generate.New(rand.New(rand.NewPCG(seed, 1)), generate.Shape{Rows: 20, Cols: 30, Status: status}).Model
			if bad.Maximize {
				bad = bad.Negated()
			}
			m := sideBySide(covering(1, 20, 900, 4), bad, covering(2, 20, 900, 4))
			if r := Solve(t.Context(), m, onThreads(2)); r.Status != status {
				t.Errorf("seed %d: %s, want %s", seed, r.Status, status)
			}
		}
	}
}

// expander returns equations on random columns with costs that they make constant. Its factors are
// dense, and it is so well conditioned that a first-order method solves it at once.
func expander(rows int) (m *model.Model, optimum float64) {
	m = covering(3, rows, 3*rows, 5)
	m.RowLower = m.Activity(model.Fill(m.Cols(), 1))
	m.RowUpper = m.RowLower
	clear(m.Cost)
	m.A.AddMulT(m.Cost, 1, model.Fill(rows, 1))
	return m, m.Objective(model.Fill(m.Cols(), 1))
}

func TestTheFirstOrderMethodWinsWhereFactorsAreDear(t *testing.T) {
	m, want := expander(4000)
	for _, threads := range []int{1, 2, 4} {
		opt := onThreads(threads)
		opt.AnyOptimum = true
		r := Solve(t.Context(), m, opt)
		if r.Status != model.Optimal || r.Method != "pdlp" || math.Abs(r.Objective-want) > 1e-9*want || r.Partial ||
			verify.Feasibility(m, r.X) > 1e-12 {
			t.Errorf("on %d threads: %s by %s at %v, want %v", threads, r.Status, r.Method, r.Objective, want)
		}
	}
}

func TestTheTrialIsMadeOnlyIfNothingNeedsABasis(t *testing.T) {
	m := covering(1, 20, 60, 4)
	for k, opt := range []Options{{AnyOptimum: true}, {}, {AnyOptimum: true, NeedBasis: true}} {
		r := &race{ctx: t.Context(), model: m, opt: opt}
		r.enterLeader()
		if r.isTrialDue(r.runners[0], 1e12) != (k == 0) || r.isTrialDue(r.runners[0], 1e8) {
			t.Errorf("case %d is judged otherwise", k)
		}
	}
}

func TestMoreThreadsEnterMoreRunnersAndRepeatThemselves(t *testing.T) {
	m := covering(1, 96, 13_000, 8)
	want := Solve(t.Context(), m, Options{Method: "dual"}).Objective
	for threads, runners := range map[int]int{3: 2, 4: 3, 5: 4} {
		opt := onThreads(threads)
		opt.AnyOptimum = true
		entered := &race{ctx: t.Context(), model: m, opt: opt}
		entered.enterAll()
		first, second := Solve(t.Context(), m, opt), Solve(t.Context(), m, opt)
		if len(entered.runners) != runners || math.Abs(first.Objective-want) > 1e-9*want || first.Basis == nil {
			t.Errorf("on %d threads, %d runners reach %v, want %v", threads, len(entered.runners), first.Objective, want)
		}
		if first.Method != second.Method || first.Iterations != second.Iterations {
			t.Errorf("on %d threads: %+v, and then %+v", threads, first.Phases, second.Phases)
		}
	}
}

func TestTheWinnerIsFreeToGoOn(t *testing.T) {
	m := covering(1, 400, 1200, 8)
	for _, threads := range []int{1, 2} {
		a := runRace(t.Context(), m, nil, onThreads(threads))
		a.mon.Spend(1e12)
		if !a.screened() || a.mon.Cancelled() {
			t.Errorf("on %d threads, %s is still limited", threads, a.method.Name)
		}
	}
}

func TestTheBarrierSolvesATallLPByItsDual(t *testing.T) {
	tall := func(change func(wide *model.Model)) *model.Model {
		wide := covering(1, 48, 1500, 4)
		change(wide)
		return presolve.Dualize(wide).Model
	}
	for want, m := range map[model.Status]*model.Model{
		model.Optimal:    tall(func(*model.Model) {}),
		model.Infeasible: tall(func(wide *model.Model) { wide.Cost[0] = -1 }),
		model.Unbounded:  tall(func(wide *model.Model) { wide.RowLower[0], wide.RowUpper[0] = -model.Inf, -1 }),
	} {
		barrier, _ := Lookup("barrier")
		reduction, _ := reduce(t.Context(), m, nil)
		if want == model.Optimal && newForm(m, reduction, barrier, Options{}).dual == nil {
			t.Error("the barrier does not get the dual")
		}
		other := Solve(t.Context(), m, Options{Method: "simplex"})
		for _, crossover := range []method.Switch{method.On, method.Off} {
			r := Solve(t.Context(), m, Options{Method: "barrier", Options: method.Options{Crossover: crossover}})
			if r.Status != want || want == model.Optimal && verify.Shortfall(m, r.Objective, other.Objective) > 1e-7 {
				t.Errorf("with crossover %s: %s at %v, want %s at %v", crossover, r.Status, r.Objective, want, other.Objective)
			}
		}
	}
}

func TestAnInteriorPointIsTheAnswerOnlyOnceItIsProved(t *testing.T) {
	m, want := expander(60)
	opt := onThreads(1)
	opt.AnyOptimum = true
	a := newAttempt(t.Context(), m, theOneThat(rivals), opt)
	a.form = newForm(m, nil, a.method, opt)
	offer := func(x float64) bool {
		f := a.form.factors
		return a.opt.ProveInterior(&model.Solution{X: f.Point(model.Fill(m.Cols(), x)), Y: f.Duals(model.Fill(m.Rows(), 1))})
	}
	if offer(1.01) || a.screened() {
		t.Fatal("an infeasible point is taken")
	}
	if !offer(1+1e-11) || math.Abs(a.screen.Verdict.Objective-want) > 1e-12*want {
		t.Errorf("an optimum gets the verdict %+v, want the objective %v", a.screen.Verdict, want)
	}
	opt.NeedBasis = true
	if newAttempt(t.Context(), m, theOneThat(rivals), opt).opt.ProveInterior != nil {
		t.Error("a run that needs a basis may end without one")
	}
}
