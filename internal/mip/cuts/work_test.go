package cuts

import (
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

const size = 60

// wide has a knapsack and a clique of all its binaries, and then a row for each pair of neighbours.
// Its point is a half in each.
func wide(t *testing.T) *Generator {
	text := "min; a0; st;" + testset.Repeated(size, " + 7 a#") + "<= 200;" +
		testset.Repeated(size, " + a#") + "<= 1;" +
		testset.Repeated(size-1, "a# + a@ <= 1;") + "binary;" + testset.Repeated(size, " a#")
	return generatorAt(t, text, model.Fill(size, 0.5)...)
}

// tall has one continuous column, which is in every row.
func tall(t *testing.T) *Generator {
	return generatorAt(t, "min; x; st"+testset.Repeated(size, "; x <= #"), 0)
}

// Limits on a separator and the order of the workers go by counted work. So each step must count at
// least the entries that it visits. The steps go on from one another.
func TestEachStepCountsTheEntriesThatItVisits(t *testing.T) {
	g, column := wide(t), tall(t)
	parity, long := newParitySystem(g), NewCut(*atMost(1, sparse.Span(size), model.Fill(size, 1)...), "test")
	g.pool = []*Cut{long}
	for _, step := range []struct {
		name    string
		of      *Generator
		entries int
		run     func()
	}{
		{"aggregation", g, size, func() { g.aggregateRow(0, 1) }},
		{"bound substitution", g, size, func() { g.substituteBounds(1) }},
		{"an efficacy", g, 12 * size, func() { g.listDivisors(true); g.mirEfficacy(7.5) }},
		{"a cover", g, 50 * size, func() { g.liftedCover() }},
		{"a slack", g, size, func() {
			g.terms = []term{{v: size, from: upperEnd}}
			g.untransform([]float64{-1}, 1000)
		}},
		{"finishing", g, size, func() { g.finishCut(0, 1, 0) }},
		{"the pool", g, size, func() { poolSeparator{}.Separate(g) }},
		{"selection", g, size, func() { (&Separation{generator: g, candidates: g.candidates}).Select(1, 1) }},
		{"cliques", g, size * size, func() { (&cliqueSeparator{}).Separate(g) }},
		{"a parity", g, size, func() { parity.parityOf(g, 0) }},
		{"elimination", g, 4*size*size + size, func() { parity.eliminate(g) }},
		{"description", g, 20 * 2 * size, func() { m := g.lp; g.beginRound(g.x); g.describe(m, nil) }},
		{"cancellation", column, size, func() { column.cancelsExactly(0, column.weights) }},
		{"the next row", column, size, func() {
			(&aggregationSeparator{slacks: make([]float64, size)}).rowToCancel(column, 0, 1)
		}},
	} {
		step.of.work = 0
		step.run()
		if step.of.work < step.entries {
			t.Errorf("%s counts the work %d, want %d or more", step.name, step.of.work, step.entries)
		}
	}
}

func TestAWalkOfTheConflictGraphCountsItsNeighbours(t *testing.T) {
	g := wide(t)
	s := g.cliques.newSearch(g.domain)
	s.markNeighbours(propagation.Plus(0))
	if s.work < size {
		t.Errorf("the work is %d for %d neighbours", s.work, size)
	}
}

func TestASeparatorIsChargedOnlyItsOwnWork(t *testing.T) {
	g := wide(t)
	s := NewSeparation(Table[:1], g.Structure, g.domain, nil)
	s.SetPool([]*Cut{cutOn(1, 0)})
	s.generator.work = 1000
	s.Separate(g.lp, g.x, nil)
	if charged := s.separators[0].counter.Work; charged != int64(s.TakeWork()-1000) || s.generator.lp != nil {
		t.Errorf("the pool is charged %d, or has had the rows described", charged)
	}
}

func TestTheWorkspaceGrowsWithTheLP(t *testing.T) {
	var w workspace
	for _, variables := range []int{3, 5, 200} {
		w.resize(variables, 1)
		if len(w.size) < variables {
			t.Errorf("there is room for %d of %d variables", len(w.size), variables)
		}
	}
}
