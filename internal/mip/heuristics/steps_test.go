package heuristics

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/mip/branching"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// The locks, up and down, are 2 and 1 for a, 2 and 2 for b, and 0 and 1 for c.
const locked = "min; 6 a - 8 b + 0 c; st; a + b <= 9; a - b = 0; b + c >= 1; general; a b c"

func TestEachDivingRuleHasItsDirectionAndScore(t *testing.T) {
	c := atRoot(t, testset.LP(t, locked), []float64{4, 1, 0})
	c.Pseudocosts.Merge(
		branching.Observation{Side: propagation.Plus(0), UnitGain: 1, Measured: true},
		branching.Observation{Side: propagation.Minus(0), UnitGain: 4, Measured: true},
		branching.Observation{Side: propagation.Plus(1), UnitGain: 8, Measured: true},
		branching.Observation{Side: propagation.Minus(1), UnitGain: 1, Measured: true},
	)
	for k, want := range []struct {
		rule   divingRule
		column int
		x      float64
		up     bool
		score  float64
	}{
		{nearest, 0, 2.25, false, 0.25},
		{nearest, 0, 2.75, true, 0.25},
		{upward, 0, 2.25, true, 0.75},
		{towardIncumbent, 0, 2.25, true, 1.75},
		{towardIncumbent, 1, 2.25, false, 1.25},
		{byLocks, 0, 2.75, false, 1.75},
		{byLocks, 1, 2.75, true, 2.25},
		{byLocks, 1, 2.25, false, 2.25},
		{byLocks, 2, 2.25, true, 1e6 + 0.75},
		{byVectorLength, 0, 2.25, true, 6 * 0.75 / 3},
		{byVectorLength, 1, 2.25, false, 8 * 0.25 / 4},
		{byPseudocosts, 0, 2.5, true, 0.25},
		{byPseudocosts, 0, 2.25, false, 10 / 0.75},
		{byPseudocosts, 1, 2.5, false, 10.0 / 8},
		{byPseudocosts, 1, 2.8, true, 2},
	} {
		if up, score := want.rule(c, want.column, want.x); up != want.up || math.Abs(score-want.score) > 1e-5 {
			t.Errorf("case %d: up is %v and the score %v, want %v and %v", k, up, score, want.up, want.score)
		}
	}
	if _, score := byVectorLength(c, 2, 2.25); score <= 0 {
		t.Errorf("a column with no cost has the score %v", score)
	}
}

func TestFreeIntegersAreFixedFromTheHighestDown(t *testing.T) {
	d := propagation.New(testset.LP(t, "min; a + n + x + k + b + c; st; a + n + x + k + b + c <= 99;"+
		"bounds; 5 <= n <= 9; k = 3; binary; a b; general; n k c"))
	if got, want := fixingOrder(d, []float64{0.5, 5.25, 7, 3, 1, 4}), []int{4, 5, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("the order is %v, want %v", got, want)
	}
}

// halves has so many integers at 0.5, which are locked both ways, and then so many binaries at 1.
func halves(t *testing.T, fractional, whole int) *model.Model {
	var names, costs, rows []string
	for j := range fractional + whole {
		names = append(names, fmt.Sprint("n", j))
		costs = append(costs, fmt.Sprint("p", j))
		if j < fractional {
			rows = append(rows, fmt.Sprintf("n%[1]d + p%[1]d >= 0.5; n%[1]d - p%[1]d <= 0.5", j))
		} else {
			rows = append(rows, fmt.Sprintf("n%[1]d + p%[1]d >= 1", j))
		}
	}
	return testset.LP(t, fmt.Sprintf("min; 0 %s + %s; st; %s; binary; %s", strings.Join(names, " + 0 "),
		strings.Join(costs, " + "), strings.Join(rows, "; "), strings.Join(names, " ")))
}

func TestADiveRoundsItsShareAtOnceAndKeepsToItsIterations(t *testing.T) {
	c := atRoot(t, halves(t, 10, 0), nil)
	if !c.newDive(upward, 0.3).step(c.Fractional) || len(c.LP.Fractional(nil)) != 7 {
		t.Errorf("the point is %v, want three columns rounded", c.LP.X)
	}
	c = atRoot(t, halves(t, 10, 0), nil)
	c.Iterations = 4
	before := c.Monitor.Iterations()
	if x := (diving{upward}).Run(c); x != nil || c.Monitor.Iterations()-before != 4 {
		t.Errorf("%v after %d iterations", x, c.Monitor.Iterations()-before)
	}
}

func fixedColumns(m *model.Model) (count int) {
	for j := range m.Cols() {
		if m.ColLower[j] == m.ColUpper[j] {
			count++
		}
	}
	return count
}

func TestANeighbourhoodFixesItsShareOfTheIntegers(t *testing.T) {
	// RENS must dive for two of the six that it wants.
	if sub := rensModel(atRoot(t, halves(t, 6, 4), nil)); fixedColumns(sub) != 6 {
		t.Errorf("RENS has the bounds %v and %v", sub.ColLower, sub.ColUpper)
	}
	// RINS wants 24, and counts after 16 and 32.
	ones := slices.Repeat([]float64{1}, 80)
	if sub := rinsModel(atRoot(t, halves(t, 0, 40), ones)); fixedColumns(sub) != 32 {
		t.Errorf("RINS has the bounds %v and %v", sub.ColLower, sub.ColUpper)
	}
	if sub := rinsModel(atRoot(t, halves(t, 0, 40), make([]float64, 80))); sub != nil {
		t.Errorf("RINS fixes %d columns, though the LP and the incumbent agree on none", fixedColumns(sub))
	}
}

func TestTheFixingRateStaysWithinItsRange(t *testing.T) {
	for complete, want := range map[bool]float64{true: leastFixingRate, false: 1} {
		c := atRoot(t, halves(t, 1, 1), nil)
		c.SolveSubMIP = func(*model.Model) ([]float64, bool) { return nil, complete }
		for range 100 {
			c.searchSubMIP(c.Model)
		}
		if math.Abs(c.fixingRate-want) > 1e-9 {
			t.Errorf("the rate ends at %v, want %v", c.fixingRate, want)
		}
	}
}

func TestNoiseOnlyBreaksTiesBetweenScores(t *testing.T) {
	c := atRoot(t, halves(t, 10, 0), nil)
	ranked := c.newDive(upward, 0).rank(c.Fractional)
	if least, most := ranked[0].score, ranked[9].score; least < 0.5 || least == most || most > 0.5*(1+scoreNoise) {
		t.Errorf("the scores are from %v to %v", least, most)
	}
}

func TestADiveByPseudocostsHasAScoreWhereNothingGains(t *testing.T) {
	c := atRoot(t, halves(t, 1, 0), nil)
	for _, side := range propagation.Sides(0) {
		c.Pseudocosts.Merge(branching.Observation{Side: side, Measured: true})
	}
	if up, score := byPseudocosts(c, 0, 0.9); !up || score != 1 {
		t.Errorf("up is %v, and the score %v", up, score)
	}
}

func TestSimpleRoundingKeepsToTheCutoff(t *testing.T) {
	c := atRoot(t, testset.LP(t, "min; 8 n; st; n + x >= 3.5; bounds; x <= 1; general; n"), nil)
	c.LP.X[0], c.LP.Objective = 2.5, 20
	if c.roundWithoutLocks([]int{0}, 24.5) == nil || c.roundWithoutLocks([]int{0}, 23.5) != nil {
		t.Error("rounding 2.5 up does not cost 4")
	}
}

func TestAColumnWithEqualLocksIsRoundedToTheNearerValue(t *testing.T) {
	c := atRoot(t, halves(t, 1, 0), nil)
	c.Point[0] = 0.7
	if got := (fixAndPropagate{byLocks: true}).round(c, 0); got != 1 {
		t.Errorf("0.7 is rounded to %v", got)
	}
}
