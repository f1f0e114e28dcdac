package presolve

import (
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// structured returns a seeded model with rows that a binary switches, equations with common divisors,
// and covering rows. Columns 0 to 2 are binaries, 3 and 4 are wider integers, and 5 may be continuous.
func structured(seed int) *model.Model {
	r := rand.New(rand.NewPCG(uint64(seed), 25))
	m := &model.Model{Maximize: seed%5 == 0}
	for j, width := range []int{1, 1, 1, 2 + r.IntN(6), 2 + r.IntN(6), 1 + r.IntN(2)} {
		lower := float64(min(j/3, 1) * (r.IntN(3) - 1))
		m.ColLower, m.ColUpper = append(m.ColLower, lower), append(m.ColUpper, lower+float64(width))
		m.Cost, m.Kinds = append(m.Cost, float64(r.IntN(7)-3)), append(m.Kinds, model.Integer)
	}
	if seed%2 == 0 {
		m.Kinds[5] = 0
	}
	var rows [][]float64
	for range 1 + r.IntN(3) {
		row, lower, upper := [3]func(*rand.Rand, *model.Model) ([]float64, float64, float64){
			switchedRow, divisibleRow, coveringRow,
		}[r.IntN(3)](r, m)
		if r.IntN(2) == 0 {
			row, lower, upper = negated(row), -upper, -lower
		}
		rows, m.RowLower, m.RowUpper = append(rows, row), append(m.RowLower, lower), append(m.RowUpper, upper)
	}
	m.A = sparse.FromDense(rows, len(m.Cost))
	return m
}

func negated(row []float64) []float64 {
	for j := range row {
		row[j] = 0 - row[j]
	}
	return row
}

// switchedRow is sometimes off by one, so that the rule must not apply.
func switchedRow(r *rand.Rand, m *model.Model) (row []float64, lower, upper float64) {
	row = make([]float64, len(m.Cost))
	span := 0.0
	for _, j := range r.Perm(5)[:1+r.IntN(2)] {
		row[j+1] = float64(1 - 2*r.IntN(2))
		least, most := scaled(m.ColLower[j+1], m.ColUpper[j+1], row[j+1])
		upper, span = upper+least, span+most-least
	}
	row[0] = -span + float64(r.IntN(4)/3*(1-2*r.IntN(2)))
	if r.IntN(2) == 0 {
		row[0], upper = -row[0], upper-row[0]
	}
	upper += float64(r.IntN(6) / 5)
	return row, [2]float64{-model.Inf, upper}[r.IntN(2)], upper
}

func divisibleRow(r *rand.Rand, m *model.Model) (row []float64, lower, upper float64) {
	row = make([]float64, len(m.Cost))
	divisor, odd := 2+r.IntN(2), 1+r.IntN(2)
	for k, j := range r.Perm(5)[:3] {
		row[j] = float64(divisor * (1 - 2*r.IntN(2)))
		if k < odd {
			row[j] = float64(1 - 2*r.IntN(2))
		}
	}
	upper = float64(r.IntN(6))
	return row, upper, upper
}

func coveringRow(r *rand.Rand, m *model.Model) (row []float64, lower, upper float64) {
	row = make([]float64, len(m.Cost))
	for _, j := range r.Perm(5)[:2] {
		row[j] = float64(1 + r.IntN(3))
	}
	return row, float64(1 + r.IntN(3)), model.Inf
}

// bestOnGrid returns the best point of m's grid, or nil.
func bestOnGrid(m *model.Model) (best []float64) {
	for _, x := range testset.GridPoints(m) {
		if best == nil || m.Sense()*m.Objective(x) < m.Sense()*m.Objective(best) {
			best = x
		}
	}
	return best
}

// A continuous column has only coefficients of ±1 and whole limits, so the grid has an optimum.
func TestEachIntegerPassKeepsAnOptimum(t *testing.T) {
	for _, p := range integerPasses {
		applied := 0
		for seed := range 1500 {
			m := structured(seed)
			r := newReducer(m, never)
			p.run(r)
			reduction := r.reduction()
			if r.conflict || r.boundChanges+len(r.steps) > 0 {
				applied++
				checkSameOptimum(t, seed, m, reduction)
			}
		}
		if applied < 100 {
			t.Errorf("%s has changed only %d models", ruleNames[p.rule], applied)
		}
	}
}

func checkSameOptimum(t *testing.T, seed int, m *model.Model, reduction *Reduction) {
	want, left := bestOnGrid(m), bestOnGrid(reduction.Model)
	if reduction.Contradiction || left == nil {
		if want != nil {
			t.Fatalf("seed %d: no point is left, though %v is one", seed, want)
		}
		return
	}
	got := reduction.Undo(&model.Solution{X: left}).X
	if want == nil || !testset.Meets(m, got) || m.Objective(got) != m.Objective(want) ||
		reduction.Model.Objective(left) != m.Objective(want) {
		t.Fatalf("seed %d: the optimum is %v, want %v", seed, got, want)
	}
}

func TestPresolveAloneSolvesModelsOfDivisibility(t *testing.T) {
	for text, want := range map[string]float64{
		// 233 is the least number that leaves these remainders.
		"min; t; st; t - 3 a = 2; t - 5 b = 3; t - 7 c = 2; t - 1511 d = 233; general; t a b c d": 233,
		// No equation alone gives a parity. Their sum gives that of x, and then the others follow.
		"min; x + y + z; st; x + y - 2 a = 1; y + z - 2 b = 1; x + y + z - 2 c = 2; binary; x y z; general; a b c": 2,
	} {
		left := Reduce(testset.LP(t, text), never, nil).Model
		if left.Cols() > 0 || left.Offset != want {
			t.Errorf("%q keeps %d columns, and has the constant %v", text, left.Cols(), left.Offset)
		}
	}
}

func TestABigMShrinksToWhatTheRowsCanNeed(t *testing.T) {
	m := testset.LP(t, "min; x + 2 u + 9 y + 9 v; st; 2 x + u >= 35; x + 3 u >= 20; x - 1e8 y <= 0; u - 1e8 v <= 0; binary; y v")
	if largest := model.MaxAbs(Reduce(m, never, nil).Model.A.Values()); largest != 35 {
		t.Errorf("the largest coefficient is %v", largest)
	}
}

func TestAnIntegerModelKeepsItsNodesAndVariableBounds(t *testing.T) {
	m := testset.LP(t, "min; 3 a + 4 b + 5 c + 6 d + x + 2 y + 4 z + u; st; x + y + z + u = 9; x + y + z + u = 9; a + b + c + d = 1;"+
		"x - 9 a <= 0; y - 9 b <= 0; z - 9 c <= 0; u - 9 d <= 0; binary; a b c d")
	r := newReducer(m, never)
	r.removeDependentEquations()
	r.substituteFreeColumns()
	if left := r.size(); left != m.Rows()+m.Cols() {
		t.Errorf("%d rows and columns are left", left)
	}
}
