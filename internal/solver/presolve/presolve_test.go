package presolve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/scale"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func never() bool { return false }

// solve returns a method's answer on m, with no help from the pipeline.
func solve(t *testing.T, m *model.Model, run method.Func, opt method.Options) (answer *model.Solution, iterations int) {
	f := scale.Identity(m)
	mon := method.NewMonitor(t.Context(), method.NoLimit, nil, method.JudgeFunc(func(s *model.Solution) bool {
		answer = f.Undo(s)
		return s.Status != model.Optimal || verify.Measure(m, answer.X, answer.Y).Worst() < 1e-11
	}))
	if _, err := run(f.Apply(m), opt, mon); answer == nil {
		t.Fatal(err)
	}
	return answer, mon.Iterations()
}

func draw(seed int, status model.Status, quadratic bool) generate.Known {
	r := rand.New(rand.NewPCG(uint64(seed), 7))
	size := []int{3, 6, 12, 30}[r.IntN(4)]
	return generate.New(
		r,
		generate.Shape{
			Rows:      1 + r.IntN(size),
			Cols:      1 + r.IntN(size),
			Status:    status,
			Quadratic: quadratic,
			Twins:     status != model.Unbounded,
		},
	)
}

// rules applies each reduction by itself, so that none hides behind another.
var rules = map[string]func(r *reducer){
	"redundant rows":      eachRow(func(r *reducer, i int32) { r.redundantRow(i) }),
	"forcing rows":        eachRow(func(r *reducer, i int32) { r.forcingRow(i) }),
	"singleton rows":      eachRow(ofLength(1, (*reducer).singletonRow)),
	"doubletons":          eachRow(ofLength(2, (*reducer).examineRow)),
	"columns":             eachColumn,
	"dominated columns":   (*reducer).fixDominatedColumns,
	"substitution":        (*reducer).substituteFreeColumns,
	"duplicate rows":      (*reducer).mergeDuplicateRows,
	"duplicate columns":   (*reducer).mergeDuplicateColumns,
	"dependent equations": (*reducer).removeDependentEquations,
	"implied rows":        (*reducer).removeImpliedRows,
	"implied bounds":      func(r *reducer) { r.dropImpliedBounds(); r.fixDominatedColumns(); r.mergeDuplicateColumns() },
	"slacks":              (*reducer).absorbSlacks,
	"all":                 (*reducer).run,
}

func eachRow(apply func(r *reducer, i int32)) func(*reducer) {
	return func(r *reducer) {
		for i := range r.rows.gone {
			apply(r, int32(i))
		}
	}
}

func ofLength(length int32, apply func(r *reducer, i int32)) func(*reducer, int32) {
	return func(r *reducer, i int32) {
		if r.rows.count[i] == length {
			apply(r, i)
		}
	}
}

func eachColumn(r *reducer) {
	for j := range r.cols.gone {
		r.examineColumn(int32(j))
	}
}

// checkOptimum checks the optimality conditions on the original, and that the
// basis, if any, is optimal as it stands.
func checkOptimum(t *testing.T, label string, k generate.Known, reduced *model.Model, answer, s *model.Solution) {
	t.Helper()
	if _, err := verify.Optimal(k.Model, s.X, s.Y, 1e-7); err != nil {
		t.Fatalf("%s: %v", label, err)
	}
	for _, got := range []float64{k.Objective(s.X), reduced.Objective(answer.X)} {
		if math.Abs(got-k.Optimum) > 1e-6*(1+math.Abs(k.Optimum)) {
			t.Fatalf("%s: objective %g, want %g", label, got, k.Optimum)
		}
	}
	if s.Basis == nil {
		return
	}
	basic := slices.DeleteFunc(slices.Concat(s.Basis.Cols, s.Basis.Rows),
		func(p model.Place) bool { return p != model.Basic })
	if _, pivots := solve(t, k.Model, simplex.Finish, method.Options{Basis: s.Basis}); pivots > 0 ||
		len(basic) != k.Rows() {
		t.Fatalf("%s: the basis has %d members for %d rows, and needs %d pivots", label, len(basic), k.Rows(), pivots)
	}
}

func TestUndoRestoresAnOptimum(t *testing.T) {
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) {
			applied := 0
			for seed := range 3000 {
				k := draw(seed, model.Optimal, seed%4 == 0)
				r := newReducer(k.Model, never)
				rule(r)
				if r.conflict {
					t.Fatalf("seed %d: a conflict in a feasible model", seed)
				}
				if r.size() == k.Rows()+k.Cols() {
					continue
				}
				applied++
				red, run := r.reduction(), simplex.Dual
				if seed%2 == 0 {
					run = barrier.Solve
				}
				answer, _ := solve(t, red.Model, run, method.Options{Crossover: method.Off})
				if _, err := verify.Optimal(red.Model, answer.X, answer.Y, 1e-9); err != nil && seed%2 == 0 {
					applied-- // the barrier fell short, which leaves nothing to undo
					continue
				}
				checkOptimum(t, fmt.Sprint("seed ", seed), k, red.Model, answer, red.Undo(answer))
			}
			if applied < 20 {
				t.Errorf("the rule applied to only %d models", applied)
			}
		})
	}
}

// cleaned drops the rounding errors of a Farkas vector.
func cleaned(y []float64) []float64 {
	noise := 1e-11 * model.MaxAbs(y)
	for i := range y {
		if math.Abs(y[i]) < noise {
			y[i] = 0
		}
	}
	return y
}

func TestUndoRestoresAFarkasVector(t *testing.T) {
	for seed := range 2000 {
		k := draw(seed, model.Infeasible, false)
		red := Reduce(k.Model, never, nil)
		answer, _ := solve(t, red.Model, simplex.Dual, method.Options{})
		if err := verify.Farkas(k.Model, cleaned(red.Undo(answer).Farkas)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// Where there is no optimum, a reduction that assumes one may lose the ray. The
// solver then goes back to the model as given.
func TestUndoRestoresNearlyEveryRay(t *testing.T) {
	const models = 1000
	restored := 0
	for seed := range models {
		k := draw(seed, model.Unbounded, false)
		red := Reduce(k.Model, never, nil)
		answer, _ := solve(t, red.Model, simplex.Dual, method.Options{})
		if s := red.Undo(answer); verify.Unbounded(k.Model, s.X, s.Ray, 1e-9) == nil {
			restored++
		}
	}
	if restored < models*97/100 {
		t.Errorf("only %d of %d", restored, models)
	}
}

func TestTighteningKeepsOptimaAndProofs(t *testing.T) {
	tightened := 0
	for seed := range 1500 {
		k := draw(seed, model.Optimal, false)
		boxed, back := Tighten(k.Model)
		tightened += min(len(back.steps), 1)
		answer, _ := solve(t, boxed, simplex.Dual, method.Options{})
		checkOptimum(t, fmt.Sprint("seed ", seed), k, boxed, answer, back.Undo(answer))

		k = draw(seed, model.Infeasible, false)
		boxed, back = Tighten(k.Model)
		answer, _ = solve(t, boxed, simplex.Dual, method.Options{})
		if err := verify.Farkas(k.Model, cleaned(back.Undo(answer).Farkas)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	if tightened < 500 {
		t.Errorf("only %d models got a bound", tightened)
	}
}

func TestDualHasTheSameOptimum(t *testing.T) {
	for seed := range 1000 {
		k := draw(seed, model.Optimal, false)
		d := Dualize(k.Model)
		answer, _ := solve(t, d.Model, simplex.Dual, method.Options{})
		checkOptimum(t, fmt.Sprint("seed ", seed), k, d.Model, answer, d.Undo(answer))

		k = draw(seed, model.Infeasible, false)
		d = Dualize(k.Model)
		answer, _ = solve(t, d.Model, simplex.Dual, method.Options{})
		if err := verify.Farkas(k.Model, cleaned(d.Undo(answer).Farkas)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestEachContinuousRuleShrinksAModelThatTheOthersLeave(t *testing.T) {
	for _, c := range []struct {
		rule       func(*reducer)
		text       string
		rows, cols int
	}{
		// The first two rows bound x and y by 4 and 5.
		{(*reducer).removeImpliedRows, "min; -x - y - u; st; x + u <= 4; y + u <= 5; x + y <= 9; x + y <= 8", 3, 3},
		// Each row follows from the other, and one must stay.
		{(*reducer).removeImpliedRows, "min; -x + y; st; x <= 4; 2 x <= 8", 1, 2},
		{rules["implied bounds"], "min; x + 2 y + 3 u; st; x + y + u = 1; x + y - u >= 0.5; bounds; x <= 1; y <= 1", 2, 1},
		{(*reducer).fixDependentFreeColumns,
			"min; x + 2 y + 3 s; st; x + s >= 1; y + s >= 2; x + y + 2 s >= 4; bounds; x free; y free; s free", 3, 2},
	} {
		m := testset.LP(t, c.text)
		want, _ := solve(t, m, simplex.Dual, method.Options{})
		r := newReducer(m, never)
		c.rule(r)
		red := r.reduction()
		if red.Model.Rows() > c.rows || red.Model.Cols() != c.cols {
			t.Errorf("%q keeps %d rows and %d columns", c.text, red.Model.Rows(), red.Model.Cols())
		}
		answer, _ := solve(t, red.Model, simplex.Dual, method.Options{})
		checkOptimum(t, c.text, generate.Known{Model: m, Optimum: m.Objective(want.X)}, red.Model, answer, red.Undo(answer))
	}
}

func TestADependentFreeColumnWithAnotherCostStays(t *testing.T) {
	r := newReducer(testset.LP(t, "min; x + 2 y + 4 s; st; x + s >= 1; y + s >= 2; bounds; x free; y free; s free"), never)
	r.fixDependentFreeColumns()
	if r.cols.left != 3 {
		t.Error("the column that makes the model unbounded is gone")
	}
}

func TestAVariableIsNonbasicWhileAPartnerIsBasic(t *testing.T) {
	for seed := range 200 {
		d := Dualize(draw(seed, model.Optimal, false).Model)
		answer, _ := solve(t, d.Model, simplex.Dual, method.Options{})
		basis := d.Undo(answer).Basis
		places := slices.Concat(basis.Cols, basis.Rows)
		hasBasicPartner := make([]bool, len(places))
		for k, place := range slices.Concat(answer.Basis.Cols, answer.Basis.Rows) {
			hasBasicPartner[d.Partner(k)] = hasBasicPartner[d.Partner(k)] || place == model.Basic
		}
		for k, place := range places {
			if hasBasicPartner[k] == (place == model.Basic) {
				t.Errorf("seed %d: variable %d is %v", seed, k, place)
			}
		}
	}
}
