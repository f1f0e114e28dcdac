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

func TestADiveRoundsItsShareAtOnceAndMoreAsItsLimitNears(t *testing.T) {
	c := atRoot(t, halves(t, 10, 0), nil)
	v := c.newDive(upward, 0.3)
	if !v.step(c.Fractional) || len(c.LP.Fractional(nil)) != 7 {
		t.Errorf("the point is %v, want three columns rounded", c.LP.X)
	}
	c.Monitor.Spend(c.Work)
	if v.currentShare() != 0.5 || v.step(c.LP.Fractional(nil)) {
		t.Errorf("with no work left, the dive goes on with the share %v", v.currentShare())
	}
}

func TestADiveThatRunsOutRoundsTheRest(t *testing.T) {
	m := halves(t, 10, 0)
	c := atRoot(t, m, nil)
	c.Iterations = 2
	before := c.Monitor.Iterations()
	if x := (diving{upward}).Run(c); x == nil || !testset.Meets(m, x) || c.Monitor.Iterations()-before > 4 {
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

func subMIPOf(c *Context, rule neighbourhoodRule) *model.Model {
	return c.newNeighbourhood(rule).build(rule)
}

func TestANeighbourhoodFixesItsShareOfTheIntegers(t *testing.T) {
	// RENS must dive for two of the six that it wants.
	if sub := subMIPOf(atRoot(t, halves(t, 6, 4), nil), rens{}); fixedColumns(sub) != 6 {
		t.Errorf("RENS has the bounds %v and %v", sub.ColLower, sub.ColUpper)
	}
	ones := slices.Repeat([]float64{1}, 80)
	for _, rule := range []neighbourhoodRule{rins{}, byReducedCosts{}, mutation{}, mutation{connected: true}} {
		if sub := subMIPOf(atRoot(t, halves(t, 0, 40), ones), rule); fixedColumns(sub) != 24 {
			t.Errorf("%T has the bounds %v and %v", rule, sub.ColLower, sub.ColUpper)
		}
	}
	if sub := subMIPOf(atRoot(t, halves(t, 0, 40), make([]float64, 80)), rins{}); sub != nil {
		t.Errorf("RINS fixes %d columns, though the LP and the incumbent agree on none", fixedColumns(sub))
	}
}

func TestCrossoverLeavesFreeWhatTwoIncumbentsDifferIn(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 20)
	c := atRoot(t, halves(t, 0, 10), ones)
	if subMIPOf(c, crossover{}) != nil {
		t.Error("one incumbent is enough for it")
	}
	c.SetIncumbent(slices.Concat(make([]float64, 4), ones[4:]))
	if sub := subMIPOf(c, crossover{}); !slices.Equal(sub.ColLower[:10], c.Incumbent[:10]) || fixedColumns(sub) != 6 {
		t.Errorf("the bounds are %v and %v", sub.ColLower, sub.ColUpper)
	}
}

func TestConnectedMutationLeavesOneStretchOfAChainFree(t *testing.T) {
	var names, rows []string
	for j := range 30 {
		names, rows = append(names, fmt.Sprint("n", j)), append(rows, fmt.Sprintf("n%d + n%d <= 1", j, j+1))
	}
	m := testset.LP(t, fmt.Sprintf("min; -%s; st; %s; binary; %s", strings.Join(names, " - "),
		strings.Join(rows[:29], "; "), strings.Join(names, " ")))
	free := subMIPOf(atRoot(t, m, make([]float64, 30)), mutation{connected: true}).ColUpper
	if first := slices.Index(free, 1); slices.Contains(free[first:first+12], 0) || slices.Contains(free[first+12:], 1) {
		t.Errorf("the upper bounds are %v", free)
	}
}

func TestANeighbourhoodGrowsWhenItIsEasyAndShrinksWhenItIsHard(t *testing.T) {
	for _, end := range []struct {
		complete bool
		work     int64
		want     float64
	}{{true, 0, freeGrowth}, {false, 0, freeShrink}, {false, 1e9, freeShrink * freeShrink}} {
		c := atRoot(t, halves(t, 0, 10), nil)
		c.SolveSubMIP = func(*model.Model) ([]float64, bool) {
			c.Monitor.Spend(end.work)
			return nil, end.complete
		}
		neighbourhoodSearch{rens{}}.Run(c)
		if got := c.freeShares[rens{}] / mostFirstShare; math.Abs(got-end.want) > 1e-9 || len(c.freeShares) != 1 {
			t.Errorf("%+v: the shares are %v", end, c.freeShares)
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
	if got := c.towardFewerLocks(0, 0.7); got != 1 {
		t.Errorf("0.7 is rounded to %v", got)
	}
}

// Once a is rounded up, the LP has u = v = w = ½, and both values of each are dead ends.
func TestADiveBacktracksPastAStep(t *testing.T) {
	c := atRoot(t, testset.LP(t, "min; -a - u - v - w + 9 x; st; a - x <= 0.9; u + v <= 1; v + w <= 1; u + w <= 1;"+
		"u + v - a >= 0; v + w - a >= 0; u + w - a >= 0; binary; a u v w"), nil)
	v := c.newDive(upward, 0)
	if !v.step([]int{0}) || v.step([]int{1}) {
		t.Fatalf("the dive has not met the dead end, at %v", c.LP.X)
	}
	if !v.backtrack() || c.LP.X[0] != 0 || v.backtrack() {
		t.Errorf("it is at %v after %d backtracks", c.LP.X, v.backtracks)
	}
}
