package mip

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// halfSums returns seeded equations on binaries, each of which asks for half the sum of its coefficients.
func halfSums(seed, rows, columns int) *model.Model {
	r := rand.New(rand.NewPCG(uint64(seed), 5))
	m := &model.Model{
		ColLower: make([]float64, columns), ColUpper: model.Fill(columns, 1),
		Kinds: slices.Repeat([]model.Kind{model.Integer}, columns),
	}
	dense := make([][]float64, rows)
	for i := range dense {
		sum := 0
		for range columns {
			a := r.IntN(100)
			dense[i], sum = append(dense[i], float64(a)), sum+a
		}
		m.RowLower, m.RowUpper = append(m.RowLower, float64(sum/2)), append(m.RowUpper, float64(sum/2))
	}
	for range columns {
		m.Cost = append(m.Cost, float64(r.IntN(20)))
	}
	m.A = sparse.FromDense(dense, columns)
	return m
}

func TestEquationsOnALatticeKeepTheirAnswer(t *testing.T) {
	feasible := 0
	for seed := range 100 {
		m, want := halfSums(seed, 1+seed%4/3, 11), model.Inf
		for _, x := range testset.GridPoints(m) {
			want = min(want, m.Objective(x))
		}
		r := solveWith(t, m, func(s *settings) { s.threads = 1 + seed%2 })
		if err := disagreement(m, r, want); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if want < model.Inf {
			feasible++
		}
	}
	if feasible < 20 || feasible > 80 {
		t.Errorf("%d models are feasible", feasible)
	}
}

// On a lattice, this search keeps its first point, with all columns at 0, for thousands of nodes.
func TestAMarketSplitWithSlacksSoonHasAGoodPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 5))
	var rows string
	for i := range 6 {
		for j := range 50 {
			rows += fmt.Sprintf(" + %d x%d", r.IntN(100), j)
		}
		rows += fmt.Sprintf(" + miss%d = 1200;", i)
	}
	m := testset.LP(t, "min;"+testset.Repeated(6, " + miss#")+"; st;"+rows+"binary;"+testset.Repeated(50, " x#"))
	result := solveWith(t, m, func(s *settings) { s.threads, s.nodeLimit = 1, 1000 })
	if result.X == nil || result.Objective > 300 {
		t.Errorf("the best point misses by %v", result.Objective)
	}
}

func TestALatticeDecidesAMarketSplitInFewNodes(t *testing.T) {
	for components, wantsVerdict := range map[component]bool{allComponents: true, allComponents &^ latticeReduction: false} {
		r := solveWith(t, halfSums(1, 4, 30), func(s *settings) { s.components, s.nodeLimit = components, 3000 })
		if r.Status.IsVerdict() != wantsVerdict {
			t.Errorf("components %b: %s after %d nodes", components, r.Status, r.Standing.Nodes)
		}
	}
}
