package lattice

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// equations returns a seeded system with a solution. Its second row is sometimes a multiple of its first.
func equations(seed int) *model.Model {
	const n = 6
	r := rand.New(rand.NewPCG(uint64(seed), 7))
	m := &model.Model{
		Cost: make([]float64, n), ColLower: model.Fill(n, -1), ColUpper: model.Fill(n, 2),
		Kinds: slices.Repeat([]model.Kind{model.Integer}, n),
	}
	rows, x := [][]float64{make([]float64, n), make([]float64, n)}, make([]float64, n)
	for j := range n {
		x[j], rows[0][j] = float64(r.IntN(4)-1), float64(10+r.IntN(30))
		rows[1][j] = [3]float64{2 * rows[0][j], float64(10 + r.IntN(3)), float64(r.IntN(20000) - 10000)}[seed%3]
	}
	m.A = sparse.FromDense(rows, n)
	m.RowLower, m.RowUpper = m.Activity(x), m.Activity(x)
	return m
}

func TestEverySolutionHasItsCoordinates(t *testing.T) {
	for seed := range 150 {
		m := equations(seed)
		e, _ := Extend(m)
		if e == nil {
			t.Fatalf("seed %d is not extended", seed)
		}
		for _, x := range testset.GridPoints(m) {
			lifted := e.Lift(x)
			if !testset.Meets(e.Model, lifted) {
				t.Fatalf("seed %d: %v is cut off", seed, lifted)
			}
		}
		if seed%3 < 2 && model.MaxAbs(e.Model.A.Select(sparse.Span(8)[2:], sparse.Span(e.Model.Cols())).Values()) > 12 {
			t.Errorf("seed %d: the basis is not short", seed)
		}
	}
}

func TestOtherModelsAreLeftAlone(t *testing.T) {
	for name, change := range map[string]func(*model.Model){
		"inequalities":        func(m *model.Model) { m.RowUpper = model.Fill(2, model.Inf) },
		"a continuous column": func(m *model.Model) { m.Kinds[0] = 0 },
		"allowances":          func(m *model.Model) { m.RowAllowance = []float64{1e-9, 1e-9} },
		"small coefficients":  func(m *model.Model) { copy(m.A.Value, model.Fill(8, 1)) },
		"no solution":         func(m *model.Model) { m.RowLower[1], m.RowUpper[1] = 1, 1 },
	} {
		m := equations(0)
		change(m)
		if e, _ := Extend(m); e != nil {
			t.Errorf("a model with %s is extended", name)
		}
	}
}

func TestIndependence(t *testing.T) {
	if !areIndependent([][]float64{{1, 2, 3}, {0, 0, -5}, {1, 3, 0}}) || areIndependent([][]float64{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}) {
		t.Error("a regular and a singular matrix are not told apart")
	}
}
