package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// generatorAt returns a generator that has described a model at a point.
func generatorAt(t *testing.T, text string, x ...float64) *Generator {
	return generatorOf(testset.LP(t, text), x)
}

func generatorOf(m *model.Model, x []float64) *Generator {
	d := propagation.New(m)
	s := NewSeparation(Table, NewStructure(m, d, nil), d, nil)
	g := s.generator
	g.separator = s.separators[0]
	g.beginRound(x)
	g.describe(m, nil)
	return g
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 }

// randomKnapsack has five binaries with positive weights, and a continuous term if it is mixed.
// Its point is on the knapsack's boundary.
func randomKnapsack(seed int, mixed bool) *Generator {
	r := rand.New(rand.NewPCG(uint64(seed), 4))
	g := &Generator{round: seed}
	for v := range int32(5) {
		z := []float64{0, 1, r.Float64(), r.Float64()}[r.IntN(4)]
		g.terms = append(g.terms, term{a: 1 + 20*r.Float64(), z: z, width: 1, v: v})
		g.variables = append(g.variables, variable{upper: 1, magnitude: 1})
	}
	g.integers = len(g.terms)
	if mixed {
		g.terms = append(g.terms, term{a: -0.5 - r.Float64(), z: r.Float64(), width: model.Inf})
	}
	for _, t := range g.terms {
		g.limit += t.a * t.z
	}
	return g
}

// greatestViolation tries all values of the binaries, each with the least continuous term that fits.
func greatestViolation(g *Generator, cut []float64, rhs float64) float64 {
	greatest := -model.Inf
	for values := range 1 << g.integers {
		excess, violation := -g.limit, -rhs
		for k, t := range g.terms[:g.integers] {
			z := float64(values >> k & 1)
			excess += t.a * z
			violation += cut[k] * z
		}
		if excess > 0 && g.integers == len(g.terms) {
			continue
		}
		if excess > 0 {
			violation += cut[g.integers] * excess / -g.terms[g.integers].a
		}
		greatest = max(greatest, violation)
	}
	return greatest
}

func TestALiftedCoverHoldsAndTouchesItsKnapsack(t *testing.T) {
	found := 0
	for seed := range 2000 {
		g := randomKnapsack(seed, seed%4 < 2)
		rhs, isFound := g.liftedCover()
		if !isFound {
			continue
		}
		found++
		if v := greatestViolation(g, g.coverCut, rhs); v > 0 || v < -1e-7 {
			t.Fatalf("seed %d: the points come to within %v of %v ≤ %v", seed, -v, g.coverCut, rhs)
		}
	}
	if found < 1000 {
		t.Errorf("only %d covers were found", found)
	}
}

func TestCoversAreLiftedAsFarAsTheirFunctionsGo(t *testing.T) {
	binary := func(a, z float64) term { return term{a: a, z: z, width: 1} }
	for _, c := range []struct {
		terms      []term
		limit, rhs float64
		want       []float64
	}{
		// The cover's weights are cut off at 5.5, 5.5 and 3.
		{[]term{binary(7, 0.9), binary(6, 0.8), binary(3, 1), binary(5, 0), binary(6, 0), binary(12, 0)},
			14, 2, []float64{1, 1, 1, 0, 1, 2}},
		// The cover passes the limit by 2, and the partial sums are 6 and 11.
		{[]term{binary(6, 1), binary(5, 0.6), binary(3, 0), binary(5, 0), binary(10, 0), {a: -1, width: model.Inf}},
			9, 1, []float64{1, 1, 0, 0.5, 1.5, -0.5}},
	} {
		g := &Generator{}
		g.terms, g.limit = c.terms, c.limit
		if rhs, found := g.liftedCover(); !found || !near(rhs, c.rhs) || !slices.EqualFunc(g.coverCut, c.want, near) {
			t.Errorf("the cut is %v ≤ %v, want %v ≤ %v", g.coverCut, rhs, c.want, c.rhs)
		}
	}
}

func TestTheCoverIsChosenByValueAndInOtherRoundsByWeight(t *testing.T) {
	for round, want := range [][]int{{2, 0}, {1, 0}} {
		g := &Generator{round: round}
		g.terms = []term{{a: 2, z: 1, width: 1}, {a: 9, z: 0.5, width: 1}, {a: 4, z: 0.75, width: 1}}
		g.limit = 5
		if _, found := g.liftedCover(); !found || !slices.Equal(g.order, want) {
			t.Errorf("round %d: the cover is %v, want %v", round, g.order, want)
		}
	}
}

func TestTheBestRoundingCutHoldsAndHasTheEfficacyThatItClaims(t *testing.T) {
	found, complemented := 0, 0
	for seed := range 1000 {
		g := randomKnapsack(seed, seed%2 == 0)
		rhs, efficacy := g.bestMIR(true)
		if efficacy == 0 {
			continue
		}
		found++
		if slices.ContainsFunc(g.terms, func(t term) bool { return t.from == upperEnd }) {
			complemented++
		}
		if greatestViolation(g, g.mirCut, rhs) > 0 || math.Abs(g.efficacy(g.mirCut, rhs)/efficacy-1) > 1e-6 {
			t.Fatalf("seed %d: %v ≤ %v is wrong, or its efficacy is not %v", seed, g.mirCut, rhs, efficacy)
		}
		plain := randomKnapsack(seed, seed%2 == 0)
		divisors, _ := plain.listDivisors(true)
		for _, k := range plain.order {
			if a := plain.terms[k].a; !slices.Contains(divisors, a) || plain.mirEfficacy(a) > efficacy*(1+2*sameTol) {
				t.Fatalf("seed %d: the divisor %v was not tried", seed, a)
			}
		}
	}
	if found < 500 || complemented < 50 {
		t.Errorf("only %d cuts were found, and %d of them by complementing", found, complemented)
	}
}

func TestEfficacyLeavesOutTheTermsThatCanOnlyAddToTheViolation(t *testing.T) {
	g := &Generator{}
	g.terms = []term{{z: 0.5, width: 1}, {z: 1, width: 1}, {z: 0, width: 1}, {z: 1, width: 1}}
	if got, want := g.efficacy([]float64{3, 4, 7, -2}, 1), (1.5+4-2-1)/5; !near(got, want) {
		t.Errorf("the efficacy is %v, want %v", got, want)
	}
}

// With u = 10 y − z₁, n = 9 − z₂ and v = 1 + z₃, the row is 20 y − 3 z₂ − 2 z₁ − 4 z₃ ≤ 40 − 27 + 4 − 5.
// The term of w can only add to the sum.
func TestEachVariableIsMeasuredFromItsNearestBound(t *testing.T) {
	g := generatorAt(t, "min; u + n + v + w + f + y; st; 2 u + 3 n - 4 v + w + f <= 40; u - 10 y <= 0;"+
		"bounds; n <= 9; 1 <= v <= 50; f = 5; general; n; binary; y", 3.5, 8.5, 2, 10.5, 5, 0.4)
	g.aggregateRow(0, 1)
	want := []term{
		{a: 20, z: 0.4, width: 1, v: 5},
		{a: -3, z: 0.5, width: 9, v: 1, from: upperEnd},
		{a: -2, z: 0.5, width: model.Inf, v: 0, from: upperEnd},
		{a: -4, z: 1, width: model.Inf, v: 2},
	}
	same := func(a, b term) bool {
		return near(a.a, b.a) && near(a.z, b.z) && a.width == b.width && a.v == b.v && a.from == b.from
	}
	if !g.substituteBounds(1) || !slices.EqualFunc(g.terms, want, same) || g.limit <= 12 || !near(g.limit, 12) {
		t.Errorf("the knapsack is %+v ≤ %v", g.terms, g.limit)
	}
	g = generatorAt(t, "min; n + x; st; n + x <= 4.5; general; n", 2, 2.5)
	g.aggregateRow(0, 1)
	if g.substituteBounds(1) {
		t.Error("a knapsack with no fractional integer is taken up")
	}
}

func TestATieBetweenEndsGoesToTheVariableBoundOrDropsTheTerm(t *testing.T) {
	b := &variableBound{}
	for k, c := range []struct {
		v    variable
		a    float64
		want end
	}{
		{variable{distance: [2]float64{1, 2}}, -1, lowerEnd},
		{variable{distance: [2]float64{2, 1}}, 1, upperEnd},
		{variable{distance: [2]float64{1, 1}}, 1, lowerEnd},
		{variable{distance: [2]float64{1, 1}}, -1, upperEnd},
		{variable{distance: [2]float64{1, 1}, variableBound: [2]*variableBound{upperEnd: b}}, 1, upperEnd},
		{variable{distance: [2]float64{1, 1}, variableBound: [2]*variableBound{lowerEnd: b}}, -1, lowerEnd},
	} {
		if got := c.v.endToSubstitute(c.a); got != c.want {
			t.Errorf("case %d: end %d", k, got)
		}
	}
}

func TestTheNearestVariableBoundIsChosen(t *testing.T) {
	const text = "min; u + a + b; st; u - 10 a <= 0; u - 5 b <= 0; bounds; u <= 10; b <= 4; binary; a; general; b"
	const simple = -1
	for _, c := range []struct {
		a, b   float64
		column int32
	}{{0.3, 1, 1}, {0.9, 1, 2}, {1, 3, 1}, {1, 2, 1}, {0.5, 1, 1}, {1.5, 3, simple}, {1, 1.9999999, 2}} {
		u := generatorAt(t, text, 2, c.a, c.b).variables[0]
		column := int32(simple)
		if b := u.variableBound[upperEnd]; b != nil {
			column = b.column
		}
		if column != c.column || !near(u.distance[upperEnd], min(10, 10*c.a, 5*c.b)-2) {
			t.Errorf("%+v: the bound is by column %d, at the distance %v", c, column, u.distance[upperEnd])
		}
	}
}

func TestARowOfIntegersIsMeasuredInItsSteps(t *testing.T) {
	g := generatorAt(t, "min; n + k + x; st; -7 <= 1.5 n - 4.5 k <= 8; n + x <= 8; bounds; n <= 9; k <= 9; general; n k",
		4, 1, 0)
	if v := g.row(0); !v.integer || v.step != 1.5 || v.x != 1 || v.distance != [2]float64{5, 4} || v.magnitude < 5 {
		t.Errorf("the first row is %+v", v)
	}
	if v := g.row(1); v.integer || v.step != 1 || v.slack() != 4 {
		t.Errorf("the second row is %+v", v)
	}
}
