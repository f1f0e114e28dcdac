package presolve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// alike returns a seeded model whose rows and columns are often alike. Columns 0 to 3 are integers. The other
// two are continuous, and are only in the last row, where their coefficients are ±1.
func alike(seed int) *model.Model {
	const integers, columns = 4, 6
	r := rand.New(rand.NewPCG(uint64(seed), 33))
	m := &model.Model{Maximize: seed%5 == 0, Kinds: make([]model.Kind, columns)}
	for j := range columns {
		lower := float64(r.IntN(4) / 3 * (1 - 2*r.IntN(2)))
		m.ColLower, m.ColUpper = append(m.ColLower, lower), append(m.ColUpper, lower+float64(1+r.IntN(3)/2))
		m.Cost = append(m.Cost, float64(r.IntN(7)-3))
		if j < integers {
			m.Kinds[j] = model.Integer
		}
	}
	var rows [][]float64
	row := make([]float64, columns)
	for range 1 + r.IntN(3) {
		row = slices.Clone(row)
		for _, j := range r.Perm(integers)[:1+r.IntN(3)] {
			row[j] = float64(r.IntN(4) - 1)
		}
		limit := float64(r.IntN(4))
		limits := [][2]float64{{limit, limit}, {limit, model.Inf}, {-model.Inf, limit}, {limit - 1, limit}}[r.IntN(7)%4]
		rows, m.RowLower, m.RowUpper = append(rows, row), append(m.RowLower, limits[0]), append(m.RowUpper, limits[1])
	}
	for j := integers; j < columns; j++ {
		row[j] = float64(1 - 2*r.IntN(2))
	}
	m.A = sparse.FromDense(rows, columns)
	return m
}

func TestEachLatePassKeepsAnOptimum(t *testing.T) {
	for _, p := range lateIntegerPasses {
		applied := 0
		for seed := range 6000 {
			m := alike(seed)
			r := newReducer(m, never)
			p.run(r)
			if r.boundChanges+len(r.steps) > 0 {
				applied++
				checkSameOptimum(t, seed, m, r.reduction())
			}
		}
		if applied < 100 {
			t.Errorf("%s has changed only %d models", ruleNames[p.rule], applied)
		}
	}
}

func TestWhatEachLatePassLeaves(t *testing.T) {
	for _, c := range []struct {
		run               func(*reducer)
		text              string
		columns, nonzeros int
	}{
		// In a covering, a packing and with no bound, a does all that b does. Another column may then follow.
		{(*reducer).fixByDominance, "min; 2 a + 3 b + c; st; a + b + c >= 1; a + c >= 2; binary; a b c", 2, 4},
		{(*reducer).fixByDominance, "min; -3 a - 2 b - 9 c; st; a + b <= 1; b + c <= 1; binary; a b c", 1, 2},
		{(*reducer).fixByDominance, "min; 2 a + 3 b; st; 3 a + 2 b >= 7; general; a b", 1, 1},
		// Both are needed.
		{(*reducer).fixByDominance, "min; 2 a + 3 b; st; 3 a + 2 b >= 4; binary; a b", 2, 2},
		// u always fits, and w never does.
		{(*reducer).stuffSingletons, "min; -9 u - 4 v - w - a; st; u + v + w + 2 a <= 5; bounds; u <= 3; v <= 2; w <= 9; binary; a", 2, 2},
		{(*reducer).sparsify, "min; a; st; a + 2 b + c = 2; 0.1 a + 0.2 b + 0.1 c + d + f <= 1.2; binary; a b c d f", 5, 5},
	} {
		r := newReducer(testset.LP(t, c.text), never)
		c.run(r)
		if left := r.reduction().Model; left.Cols() != c.columns || left.A.Nonzeros() != c.nonzeros {
			t.Errorf("%q keeps %d columns and %d nonzeros", c.text, left.Cols(), left.A.Nonzeros())
		}
	}
}
