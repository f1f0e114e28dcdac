package cuts

// A poor choice among valid cuts changes no answer, so each choice is tested by itself.

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

func TestARowsSlackIsInUnitsOfItsLargestCoefficient(t *testing.T) {
	g := generatorAt(t, "min; n + k; st; 20 n + 40 k <= 100; general; n k", 1, 1.5)
	s := &aggregationSeparator{}
	s.Separate(g)
	if s.slacks[0] != 0.5 || g.row(0).magnitude != model.Inf {
		t.Errorf("the slack is %v, of the row %+v", s.slacks[0], g.row(0))
	}
	g = generatorAt(t, "min; x + y; st; 1 <= x + y <= 7; bounds; x <= 50; y <= 50", 1, 1)
	if g.row(0).magnitude != 7 {
		t.Errorf("a row within [1, 7] has the magnitude %v", g.row(0).magnitude)
	}
}

func TestAPathEndsAtItsFirstCutOrItsGreatestLength(t *testing.T) {
	const bounds = "; bounds; n <= 9; s <= 20; general; n"
	for _, c := range []struct {
		text         string
		x            []float64
		length, cuts int
	}{
		{"min; n + s + x; st; n + s - x = 3.5; s <= 1" + bounds, []float64{3.5, 0, 0}, 1, 2},
		{"min; n + s + x; st; n + s + x <= 2.6; s + x <= 0.1" + bounds, []float64{2.5, 0.1, 0}, 1, 1},
		{"min; n + s + x; st; n - s - y >= 0; s + x >= 2.5" + bounds, []float64{2.5, 2.5, 0, 0}, 2, 2},
		{"min; n + s + x; st; s - n + y <= 0; s + x >= 2.5" + bounds, []float64{2.5, 2.5, 0, 0}, 2, 2},
		{"min; x0; st" + testset.Repeated(9, "; x# - x@ = 0"), model.Fill(10, 1), longestPath, 0},
	} {
		g, s := generatorAt(t, c.text, c.x...), &aggregationSeparator{}
		s.slacks = make([]float64, g.lp.Rows())
		s.followPath(g, 0)
		if len(s.path) != c.length || len(g.candidates.list) != c.cuts {
			t.Errorf("%q: the path is %v, with %d cuts", c.text, s.path, len(g.candidates.list))
		}
	}
}

func TestRowsOfOneLengthTakeTurnsAheadOfALongerOne(t *testing.T) {
	g := generatorAt(t, "min; x + y + z; st; x + y + z = 1; x + y = 1; x + z = 1", 1, 0, 0)
	leads := map[bool]int{}
	for g.round = range 8 {
		first, second := rowRank(g, 1, 0), rowRank(g, 2, 0)
		leads[first < second]++
		if max(first, second) >= rowRank(g, 0, 0) {
			t.Errorf("in round %d the long row is not last", g.round)
		}
	}
	if min(leads[true], leads[false]) < 3 {
		t.Errorf("the first row leads %d times of 8", leads[true])
	}
}

func TestAnImplicationBetweenBinariesMakesOneClique(t *testing.T) {
	m := testset.LP(t, "min; a + b + c + n; st; a + b <= 1; bounds; n <= 9; binary; a b c; general; n")
	d := propagation.New(m)
	implied := make([][]propagation.Literal, len(d.Box))
	implied[propagation.Plus(0)] = []propagation.Literal{
		propagation.AtMost(1, 0), propagation.AtMost(2, 0), propagation.AtMost(3, 4), propagation.AtLeast(2, 0),
	}
	implied[propagation.Plus(3)] = []propagation.Literal{propagation.AtMost(1, 0)}
	got := NewCliqueTable(m, m.A.Transpose(), d, implied).members
	want := [][]propagation.Side{{propagation.Plus(0), propagation.Plus(1)}, {propagation.Plus(0), propagation.Plus(2)}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the cliques are %v, want %v", got, want)
	}
}

func TestMergingKeepsARowThatReachesOutsideTheClique(t *testing.T) {
	m := testset.LP(t, "min; a + b + c + d + f; st; a + b <= 1; b + c <= 1; a + c <= 1; c + d <= 1; binary; a b c d f")
	d := propagation.New(m)
	table := NewCliqueTable(m, m.A.Transpose(), d, nil)
	_, redundant := table.Merge(d)
	slices.Sort(redundant)
	if !slices.Equal(redundant, []int32{0, 1, 2}) {
		t.Errorf("the rows %v are redundant", redundant)
	}
	sides := table.newSearch(d).fractionalSides([]float64{0.25, 0.5, 1, 0, 0.5})
	if !slices.Equal(sides, []propagation.Side{propagation.Plus(1), propagation.Plus(0)}) {
		t.Errorf("the fractional sides in cliques are %v", sides)
	}
}

// With a at 1, x is at least 5. So x ≥ 2 + 3a, which is 3.5 at a = 0.5.
func TestAnImpliedBoundIsACutOnlyWhereItIsViolated(t *testing.T) {
	m := testset.LP(t, "min; a + x + b + y; st; a + x + b + y >= 0; bounds; 2 <= x <= 9; binary; a b")
	for x, want := range map[float64]int{3.4: 1, 3.4995: 0} {
		g := generatorOf(m, []float64{0.5, x, 0, 0})
		g.implied = make([][]propagation.Literal, len(g.domain.Box))
		g.implied[propagation.Plus(0)] = []propagation.Literal{
			propagation.AtLeast(1, 5), propagation.AtLeast(2, 1), propagation.AtLeast(3, 10*mostSlope),
		}
		before := g.work
		impliedBounds{}.Separate(g)
		if len(g.candidates.list) != want || g.work < before+3 {
			t.Errorf("at x = %v there are %d cuts, for the work %d", x, len(g.candidates.list), g.work-before)
		}
	}
}

func TestAContinuousColumnIsMeasuredFromAPropagatedBoundOnlyIfItIsThere(t *testing.T) {
	m := testset.LP(t, "min; x + y + n + z; st; x + y + n + z >= 0; bounds; z free; general; n")
	g := generatorOf(m, []float64{2, 3, 3, 3})
	for j, want := range []float64{2, 0, 2, 2} {
		g.domain.Assume(propagation.AtLeast(j, 2))
		if got := g.columnVariable(j).lower; got != want {
			t.Errorf("column %d is measured from %v, want %v", j, got, want)
		}
	}
}

func TestAVariableBoundsDistanceCountsItsBase(t *testing.T) {
	g := generatorAt(t, "min; n + x; st; x - 2 n >= 3; bounds; n <= 9; general; n", 1.5, 7)
	if got := g.variables[1].distance[lowerEnd]; !near(got, 1) {
		t.Errorf("x is %v from 2n + 3, want 1", got)
	}
}

func knapsackOf(limit float64, terms ...term) *Generator {
	g := &Generator{}
	g.terms, g.integers, g.limit = terms, len(terms), limit
	g.variables = []variable{{upper: 1, magnitude: 1}}
	return g
}

func binary(a, z float64) term { return term{a: a, z: z, width: 1} }

func TestACoverMustPassItsLimitClearly(t *testing.T) {
	for _, c := range []struct {
		g     *Generator
		cover []int
	}{
		{knapsackOf(1000, binary(500, 1), binary(500.001, 1), binary(1, 0.5)), []int{1, 0, 2}},
		{knapsackOf(1000, binary(600, 1), binary(600, 1), binary(600, 1)), []int{0, 1}},
		{knapsackOf(1000, binary(600, 0.8), binary(2400, 0.5), binary(500, 0.8+1e-7)), []int{0, 2}},
		{knapsackOf(1000, binary(500, 0.8+1e-7), binary(600, 0.8), binary(700, 0.9)), []int{2, 1}},
		{knapsackOf(1000, binary(1000.1, 0.5)), []int{0}},
	} {
		c.g.listBinaries()
		if _, found := c.g.findCover(); !found || !slices.Equal(c.g.order, c.cover) {
			t.Errorf("%+v has the cover %v, want %v", c.g.terms, c.g.order, c.cover)
		}
	}
}

func TestDivisorsAreTheDistinctCoefficientsOffTheirBounds(t *testing.T) {
	g := knapsackOf(7, binary(3000, 0.5), binary(-3000.001, 0.5), binary(5, 0.5), binary(9000, 0))
	for thorough, want := range map[bool][]float64{true: {1, 3000, 5, 9001}, false: {1, 9001}} {
		if got, largest := g.listDivisors(thorough); !slices.Equal(got, want) || largest != 9000 {
			t.Errorf("thorough %v: the divisors are %v, want %v", thorough, got, want)
		}
	}
}

func TestRoundingNeedsAFractionWithEnoughDigits(t *testing.T) {
	for limit, gives := range map[float64]bool{2.5: true, 2.005: false, 2.995: false, 1e7 + 0.5: false} {
		g := knapsackOf(limit, term{a: 1, z: limit, width: model.Inf})
		g.listDivisors(false)
		efficacy := g.mirEfficacy(1)
		if limit > mostQuotient {
			_, efficacy = g.bestMIR(true)
		}
		if efficacy > 0 != gives {
			t.Errorf("z ≤ %v gives the efficacy %v", limit, efficacy)
		}
	}
}

func TestOnlyAThoroughSearchComplementsTerms(t *testing.T) {
	complemented := 0
	for seed := range 200 {
		for _, thorough := range []bool{false, true} {
			g := randomKnapsack(seed, true)
			g.bestMIR(thorough)
			if slices.ContainsFunc(g.terms, func(t term) bool { return t.from == upperEnd }) {
				complemented++
				if !thorough {
					t.Fatalf("seed %d: a quick search has complemented a term", seed)
				}
			}
		}
	}
	if complemented < 20 {
		t.Errorf("only %d searches have complemented a term", complemented)
	}
}

func TestAKnapsackWithAHugeConstantGivesNoCut(t *testing.T) {
	for limit, want := range map[string]bool{"1e10": true, "1e12": false} {
		g := generatorAt(t, "min; n; st; 1000 n + x <= "+limit+"; general; n", 0.5, 0)
		g.aggregateRow(0, 1)
		if g.substituteBounds(1) != want {
			t.Errorf("the limit %s is judged otherwise", limit)
		}
	}
}

func TestAScoreIsTheEfficacyOnTheColumnsOffTheirBounds(t *testing.T) {
	s := newCandidates(1000)
	cut := NewCut(*atMost(100, []int32{0, 1, 2}, 30, 40, 120), "test")
	firstTwo := func(j int32) bool { return j < 2 }
	want := 90 / (50 * math.Sqrt(3)) / (1 + 3.0/250)
	if got := s.score(cut, []float64{1, 1, 1}, firstTwo); math.Abs(got-want) > 1e-5 {
		t.Errorf("the score is %v, want %v", got, want)
	}
	want = 90 / 0.13 / (1 + 3.0/250) // with a thousandth of the norm
	if got := s.score(cut, []float64{1, 1, 1}, func(int32) bool { return false }); !near(got, want) {
		t.Errorf("with all columns at their bounds the score is %v, want %v", got, want)
	}
	barely := []float64{2, 1.00001, 0}
	if cut.cutsOff(barely) || s.score(cut, barely, firstTwo) != 0 {
		t.Error("a cut that is 3e-6 from the point counts as violated")
	}
}

// The rows are tight, slack by 0.25, slack by 2, not integer, and without a column off its bounds.
func TestTheParitySystemTakesTightIntegerRowsAndPivotsOnTheTightest(t *testing.T) {
	g := generatorAt(t, "min; a + b + c + x; st; a + 2 b <= 2; a + b <= 1; a + b <= 3; a + x <= 1; c <= 0;"+
		"general; a b c", 0.25, 0.75, 0, 0.75)
	s := newParitySystem(g)
	if !slices.Equal(s.columns, []int{1, 0}) || !slices.Equal(s.rows, []int{1, 0}) {
		t.Fatalf("it has the columns %v and the rows %v", s.columns, s.rows)
	}
	for slack, want := range map[float64]int{0.5: 1, 0.25 + slackTie/2: 0, 0: 0} {
		s.sums[0].slack = slack
		if s.choosePivot(1) != &s.sums[want] {
			t.Errorf("with the slack %v in the first sum, the pivot is not sum %d", slack, want)
		}
	}
	for k, want := range []bool{false, true} { // the slacks add up to 1, and to 0.5
		if s.isViolated(g, s.sums[k]) != want {
			t.Errorf("sum %d is judged otherwise", k)
		}
	}
}

func TestAnOddCycleGivesItsCutInAnyUnitsAndFromEitherSide(t *testing.T) {
	for _, rows := range []string{
		"3 a + 3 b <= 3; 5 b + 5 c <= 5; 7 a + 7 c <= 7",
		"-a - b >= -1; b + c <= 1; -9 <= a + c <= 1",
		"-1 <= -a - b <= 9; b + c <= 1; a + c <= 1",
	} {
		g := generatorAt(t, "min; a + b + c; st;"+rows+"; binary; a b c", 0.5, 0.5, 0.5)
		zeroHalf{}.Separate(g)
		if list := g.candidates.list; len(list) != 1 || !slices.Equal(list[0].Value, []float64{1, 1, 1}) {
			t.Errorf("%s gives %d cuts, want a + b + c ≤ 1", rows, len(list))
		}
	}
}
