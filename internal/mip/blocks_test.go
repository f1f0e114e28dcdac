package mip

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// sideBySide returns the minimization that has some others as its blocks.
func sideBySide(parts ...*model.Model) *model.Model {
	whole := &model.Model{A: sparse.NewMatrix(0)}
	for _, m := range parts {
		for j := range m.Cols() {
			index, value := m.A.Col(j)
			for t, i := range index {
				whole.A.Push(whole.A.Rows+int(i), value[t])
			}
			whole.A.EndCol()
		}
		whole.A.Rows += m.Rows()
		whole.Cost, whole.Kinds = slices.Concat(whole.Cost, m.Cost), slices.Concat(whole.Kinds, m.Kinds)
		whole.ColLower, whole.ColUpper = slices.Concat(whole.ColLower, m.ColLower), slices.Concat(whole.ColUpper, m.ColUpper)
		whole.RowLower, whole.RowUpper = slices.Concat(whole.RowLower, m.RowLower), slices.Concat(whole.RowUpper, m.RowUpper)
	}
	return whole
}

func TestTheOptimumOfBlocksIsTheSumOfTheirs(t *testing.T) {
	for seed := range 60 {
		var parts []*model.Model
		want := 0.0
		for k := range 3 {
			m, _ := testset.SmallInteger(3*seed + k)
			least, _ := enumerate(m)
			parts, want = append(parts, m), want+least
		}
		// Without presolve's reductions, more of the blocks are left to search.
		r := solveWith(t, sideBySide(parts...), func(s *settings) {
			s.threads = 1 + seed%2
			if seed%4 < 2 {
				s.components &^= presolving
			}
		})
		if r.Status != model.Optimal || math.Abs(r.Objective-want) > 1e-9 || math.Abs(r.Standing.Bound-want) > 1e-9 {
			t.Fatalf("seed %d: %s with %+v, want %v", seed, r.Status, r.Standing, want)
		}
	}
}

func TestTheTreesOfBlocksAddUp(t *testing.T) {
	const oddCycle = "a# + b# <= 1; b# + c# <= 1; a# + c# <= 1"
	triangles := copies(t, "- a# - b# - c#", oddCycle, "a# b# c#")
	apart := solveWith(t, triangles, func(s *settings) { s.components = decomposition })
	together := solveWith(t, triangles, func(s *settings) { s.components = 0 })
	if apart.Objective != -8 || apart.Standing.Nodes > 8*3 || together.Standing.Nodes < 100 {
		t.Errorf("apart %+v, and together %+v", apart.Standing, together.Standing)
	}
}

func TestABlockWithNoPointLeavesTheModelNone(t *testing.T) {
	none := testset.LP(t, "min; u; st; u + v = 1; v + w = 1; u + w = 1; binary; u v w")
	r := solveWith(t, sideBySide(knapsacks(t), none), func(s *settings) { s.components &^= presolving | probing })
	if r.Status != model.Infeasible {
		t.Errorf("it is %s", r.Status)
	}
}

func TestAnUnboundedBlockIsLeftToTheWholeSearch(t *testing.T) {
	ray := testset.LP(t, "min; -n - k; st; 2 n - 3 k <= 1; 3 k - 2 n <= 1; general; n k")
	if r := solveWith(t, sideBySide(knapsacks(t), ray), func(*settings) {}); r.Status != model.Unbounded {
		t.Errorf("it is %s", r.Status)
	}
}

// The first round has too little work for the knapsacks.
func TestBlocksThatNeedMoreRoundsGetThem(t *testing.T) {
	want := solveWith(t, knapsacks(t), func(*settings) {}).Objective
	for hard := 1; hard <= 2; hard++ {
		parts := append(slices.Repeat([]*model.Model{knapsacks(t)}, hard), testset.LP(t, "min; -n; st; 2 n <= 3; general; n"))
		r := solveWith(t, sideBySide(parts...), func(s *settings) {
			s.components &^= presolving
			s.firstRoundWork, s.threads = 100_000, 2
		})
		if r.Status != model.Optimal || r.Objective != float64(hard)*want-1 || r.Standing.Bound != r.Objective {
			t.Errorf("with %d hard blocks: %s with %+v, and one has %v", hard, r.Status, r.Standing, want)
		}
	}
}

func TestBlocksGiveAPointBeforeAnyIsSolved(t *testing.T) {
	nodesAtFirstPoint := -1
	r := Solve(t.Context(), sideBySide(knapsacks(t), knapsacks(t)), solver.Options{Search: solver.Search{
		Progress: func(s solver.Standing) {
			if nodesAtFirstPoint < 0 && s.Best < model.Inf {
				nodesAtFirstPoint = s.Nodes
			}
		},
	}})
	if nodesAtFirstPoint != 2 || r.Standing.Nodes < 10 {
		t.Errorf("the first point comes after %d of %d nodes", nodesAtFirstPoint, r.Standing.Nodes)
	}
}
