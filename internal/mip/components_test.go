package mip

// The tests of answers would pass with every technique turned off. These fail if one does nothing.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/statistics"
	"example.com/lpsolve/internal/testset"
)

// copies returns a minimization of eight independent blocks, in which # stands for the block's number.
// Branching alone must then take hundreds of nodes.
func copies(t *testing.T, objective, rows, binaries string) *model.Model {
	repeat := func(block string) string { return testset.Repeated(8, " "+block) }
	return testset.LP(t, "min;"+repeat(objective)+"; st;"+repeat(rows+";")+"binary;"+repeat(binaries))
}

func TestEachComponentDecidesAModelAtTheRoot(t *testing.T) {
	triangles := copies(t, "- a# - b# - c#", "a# + b# <= 1; b# + c# <= 1; a# + c# <= 1", "a# b# c#")
	deadEnds := copies(t, "- a#", "a# - p# <= 0; a# + p# <= 1", "a# p#")
	for _, c := range []struct {
		name            string
		tested, helpers component
		model           *model.Model
		optimum         float64
	}{
		{"presolve", presolving, 0, copies(t, "- a# - b#", "2 a# + 2 b# <= 3", "a# b#"), -8},
		{"propagation", domainPropagation, 0, copies(t, "- a#", "2 a# <= 1", "a#"), 0},
		{"probing", probing, domainPropagation, deadEnds, 0},
		{"cuts", cuttingPlanes, 0, triangles, -8},
		{"heuristics", primalHeuristics, 0, copies(t, "+ 0 a#", "2 a# + 2 b# >= 1", "a# b#"), 0},
		{"strong branching", strongBranching, 0,
			copies(t, "- a# - b#", "2 a# + x# <= 1.5; 2 b# - x# <= 1.5; x# <= 0.2", "a# b#"), 0},
	} {
		solve := func(components component) *solver.Result {
			return solveWith(t, c.model, func(s *settings) { s.components, s.nodeLimit = components, 3 })
		}
		with, without := solve(c.tested|c.helpers), solve(c.helpers)
		if with.Status != model.Optimal || with.Objective != c.optimum || without.Status != model.Limit {
			t.Errorf("%s: %s with %+v, and %s without", c.name, with.Status, with.Standing, without.Status)
		}
	}
}

// knapsacks returns a seeded model with three knapsack rows on 50 binaries.
func knapsacks(t *testing.T) *model.Model {
	r := rand.New(rand.NewPCG(1, 1))
	sum := func(sign string) (terms string) {
		for j := range 50 {
			terms += fmt.Sprintf(" %s %d x%d", sign, 1+r.IntN(99), j)
		}
		return terms
	}
	m := testset.LP(t, "min;"+sum("-")+"; st;"+sum("+")+" <= 900;"+sum("+")+" <= 900;"+sum("+")+" <= 900")
	m.Kinds, m.ColUpper = slices.Repeat([]model.Kind{model.Integer}, 50), model.Fill(50, 1)
	return m
}

func TestLearningAndFixingShrinkTheTree(t *testing.T) {
	const plain = domainPropagation | primalHeuristics
	// The odd cycle of u, v and w has no point, whatever is chosen in the blocks.
	thrashing := copies(t, "- a# - b# - c#",
		"a# + b# <= 1; b# + c# <= 1; a# + c# <= 1; u + v = 1; v + w = 1; u + w = 1", "a# b# c# u v w")
	for c, m := range map[component]*model.Model{conflictAnalysis: thrashing, reducedCostFixing: knapsacks(t)} {
		with := solveWith(t, m, func(s *settings) { s.components = plain | c })
		without := solveWith(t, m, func(s *settings) { s.components = plain })
		if with.Status != without.Status || with.Objective != without.Objective || 10*with.Standing.Nodes > 9*without.Standing.Nodes {
			t.Errorf("component %b: %+v, and without it %+v", c, with.Standing, without.Standing)
		}
	}
}

// succeeds reports whether a part of the search has a success on a small model of some generated family.
func succeeds(t *testing.T, name string, change func(*settings)) bool {
	for k := range generate.IntegerFamilies {
		sheet := &statistics.Sheet{}
		solveWith(t, family(len(generate.IntegerFamilies)-1-k, 1), func(s *settings) {
			s.statistics, s.nodeLimit = sheet, 200
			change(s)
		})
		if slices.ContainsFunc(sheet.Counters(), func(c statistics.Counter) bool { return c.Name == name && c.Successes > 0 }) {
			return true
		}
	}
	return false
}

func TestTheSearchCallsEachHeuristicAndSeparatorOfTheTables(t *testing.T) {
	for _, kind := range heuristics.Table {
		if !succeeds(t, kind.Name, func(s *settings) {
			s.components &^= cuttingPlanes
			s.heuristics = []heuristics.Kind{kind}
			if kind.Timing == heuristics.NewIncumbent {
				s.heuristics = heuristics.Table
			}
			if kind.Needs&heuristics.NoIncumbent != 0 {
				s.threads = 2 // so that it is called before the tree has a point
			}
		}) {
			t.Errorf("%s has found no incumbent", kind.Name)
		}
	}
	for _, kind := range cuts.Table {
		if !succeeds(t, kind.Name, func(s *settings) { s.components &^= primalHeuristics }) {
			t.Errorf("no %s cut has entered an LP", kind.Name)
		}
	}
}

// At the root, only the second thread searches neighbourhoods.
func TestTheRootTakesThePointsOfItsSecondThread(t *testing.T) {
	isRENS := func(k heuristics.Kind) bool { return k.Name == "RENS" }
	for threads, wantsPoint := range map[int]bool{1: false, 2: true} {
		r := solveWith(t, knapsacks(t), func(s *settings) {
			s.threads, s.nodeLimit = threads, 1
			s.heuristics = heuristics.Table[slices.IndexFunc(heuristics.Table, isRENS):][:1]
		})
		if r.X != nil != wantsPoint {
			t.Errorf("on %d threads: %+v", threads, r.Standing)
		}
	}
}

// cutTraffic counts the cuts that enter and leave the LPs from one node to the next.
type cutTraffic struct {
	rootSteps
	last          []*cuts.Cut
	entered, left int
}

func (c *cutTraffic) afterNode(w *worker, n *node) {
	now, stayed := w.lp.Cuts(), 0
	for _, cut := range now {
		if slices.Contains(c.last, cut) {
			stayed++
		}
	}
	if n.depth > 0 {
		c.entered += len(now) - stayed
		c.left += len(c.last) - stayed
	}
	c.last = now
}

func TestCutsEnterAndLeaveInTheTree(t *testing.T) {
	traffic := &cutTraffic{rootSteps: func(string, *model.Model, float64) {}}
	solveWith(t, knapsacks(t), func(s *settings) {
		s.components &^= restarts | primalHeuristics
		s.observer = traffic
	})
	if traffic.entered == 0 || traffic.left == 0 {
		t.Errorf("%d cuts have entered, and %d have left", traffic.entered, traffic.left)
	}
}

// Each pair of the six columns is a set. With one binary for each column, the sets merge into one clique.
func TestOverlappingSetsShareTheirBinaries(t *testing.T) {
	var sets string
	for j := range 6 {
		for k := range j {
			sets += fmt.Sprintf("s%d_%d: S1:: x%[1]d:1 x%[2]d:2;", j, k)
		}
	}
	m := testset.LP(t, "min;"+testset.Repeated(6, " - x#")+"; st;"+testset.Repeated(6, "x# <= 1#;")+"sos;"+sets)
	r := solveWith(t, m, func(s *settings) { s.nodeLimit = 1 })
	if binaries := reformulate(m).integer.Count(model.Integer); binaries != 6 || r.Status != model.Optimal || r.Objective != -15 {
		t.Errorf("with %d binaries it is %s at %v", binaries, r.Status, r.Objective)
	}
}

// firstBranch records the column that the root is branched on.
type firstBranch struct {
	rootSteps
	column *int32
}

func (f firstBranch) afterNode(w *worker, n *node) {
	if n.depth == 1 {
		*f.column = w.tree.stage.columns[n.branch.Column()]
	}
}

// Presolve takes out the first column, and the eight triangles leave all the others at a half.
func TestPrioritiesFollowTheirColumnsThroughPresolve(t *testing.T) {
	m := copies(t, "+ 0 first - a# - b# - c#", "a# + b# <= 1; b# + c# <= 1; a# + c# <= 1", "a# b# c#")
	for _, want := range []int32{5, 13} {
		m.Priorities = append(make([]float64, want), 1)
		var got int32
		solveWith(t, m, func(s *settings) {
			s.components = presolving
			s.observer = firstBranch{func(string, *model.Model, float64) {}, &got}
		})
		if got != want {
			t.Errorf("it branches on column %d, want %d", got, want)
		}
	}
}
