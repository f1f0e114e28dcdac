package cuts

// Enumeration seldom meets a point that only a rounding error cuts off. So these tests work out each
// allowance for rounding by hand, on numbers that make it large enough to see.

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// checkAllowance fails unless an allowance is within a tenth of the one that the error analysis gives.
func checkAllowance(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= want/10) {
		t.Errorf("%s: the allowance is %v, want %v", what, got, want)
	}
}

// withAllowance returns a model whose every row may pass its limits by so much.
func withAllowance(t *testing.T, text string, allowance float64) *model.Model {
	m := testset.LP(t, text)
	m.RowAllowance = model.Fill(m.Rows(), allowance)
	return m
}

func TestAVariableBoundAllowsForItsRowAndItsRounding(t *testing.T) {
	m := withAllowance(t, "min; n + x; st; 8 n - 4 x <= 2; bounds; n <= 1000; general; n", 0.4)
	d := propagation.New(m)
	bounds := NewStructure(m, d, nil).variableBounds[propagation.Plus(1)]
	if len(bounds) != 1 || bounds[0].slope != 2 {
		t.Fatalf("the bounds are %+v, want x ≥ 2n − 0.6", bounds)
	}
	checkAllowance(t, "the base", -0.6-bounds[0].base, 4*decimal.Epsilon*2000)
}

func TestTwoBinariesThatJustFitAreNoClique(t *testing.T) {
	cliques := func(m *model.Model) int {
		return len(NewCliqueTable(m, m.A.Transpose(), propagation.New(m), nil).members)
	}
	for _, row := range []string{"a + b <= 1.9", "-a - b >= -1.9"} {
		text := "min; a + b; st;" + row + "; binary; a b"
		if cliques(withAllowance(t, text, 0)) != 1 || cliques(withAllowance(t, text, 0.2)) != 0 {
			t.Errorf("%s is not judged by its allowance", row)
		}
	}
	for _, rest := range []string{"0.3; bounds; x >= 0", "1000.3; bounds; x >= 1000", "1e7; bounds; x >= 9999999.7"} {
		if cliques(testset.LP(t, "min; a + b; st; 0.1 a + 0.2 b + x <= "+rest+"; binary; a b")) != 0 {
			t.Errorf("rounding makes a clique within %s", rest)
		}
	}
}

func TestAKnapsackSumsTheSizesOfAllThatWasRounded(t *testing.T) {
	g := generatorAt(t, "min; n + x; st; 2 n <= 9; x - 10 n <= 0; bounds; n <= 5; general; n", 2.5, 25)
	g.aggregateRow(0, -8)
	if g.size[0] != 16 || g.size[g.n] != 16 {
		t.Errorf("the sizes are %v, want 16 for n and for the row, whose step is 2", g.size)
	}
	g.substituteContinuous(1, 3)
	checkAllowance(t, "3x, with 10n for x", g.errors.terms, 3*10*5)

	k := knapsack{limit: 1000}
	k.shift(100)
	checkAllowance(t, "a constant and the new limit", k.errors.constants, 2*100+900)

	errors := knapsackErrors{terms: 1000, substitutions: 2, constants: 4000}
	checkAllowance(t, "a sum of five rows", errors.total(5), (10*1000+4000)*unit)
}

// The columns x and y have a lower bound of 7 and no upper one.
const unboundedAbove = "min; x + y; st; 1000 x + 1000 y <= 1e6; 1000 y >= 0; bounds; x >= 7; y >= 7"

func TestACoefficientOfAnUnboundedColumnMovesByItsError(t *testing.T) {
	g := generatorOf(withAllowance(t, unboundedAbove, 0.5), []float64{7, 7})
	g.aggregateRow(0, 1)
	g.aggregateRow(1, -1+1e-12)
	const err = 5 * unit * 1000 // two rows, their decimals and a product
	g.safeEntry(0, &g.variables[0], 1)
	checkAllowance(t, "x at its bound", g.errors.losses, 4*err*7)
	checkAllowance(t, "y, which all but cancels", -g.safeEntry(1, &g.variables[1], 1), 2*1e-9)

	g.errors = knapsackErrors{}
	g.safeEntry(int32(g.n), g.row(0), 1)
	checkAllowance(t, "the row", g.errors.losses, 0.5)
}

func TestOnlyAColumnThatCancelsExactlyLeavesACut(t *testing.T) {
	for _, c := range []struct {
		what, bounds  string
		weight, entry float64
		ownTerm, gone bool
	}{
		{"exact", "y free", -1, 1e-13, false, true},
		{"inexact", "y free", -1 + 1e-15, 1e-13, false, false},
		{"more than rounding", "y free", -1, 1e-6, false, false},
		{"a term of its own", "y free", -1, 1e-13, true, false},
		{"bounded", "y <= 5", -1, 1e-13, false, false},
		{"integer", "y free; general; y", -1, 1e-13, false, false},
	} {
		g := generatorAt(t, "min; x + y; st; x + 500 y <= 4; 500 y >= 0; bounds;"+c.bounds, 0, 0)
		g.cutWeights.Add(0, 1)
		g.cutWeights.Add(1, c.weight)
		g.cut.Add(1, c.entry)
		g.cutSize[1] = 1000
		g.terms = []term{{v: 0}}
		if c.ownTerm {
			g.terms = []term{{v: 1}}
		}
		g.dropCancelled()
		if gone := g.cut.Value[1] == 0; gone != c.gone {
			t.Errorf("%s: the entry is now %v", c.what, g.cut.Value[1])
		}
	}
}

func TestATermsErrorCountsOverItsWholeRange(t *testing.T) {
	g := &Generator{}
	g.variables = []variable{{lower: -4, upper: 10, magnitude: 10}}
	for _, c := range []struct {
		term              term
		coefficient, loss float64
	}{
		{term{a: 1, width: 3}, 1, 3}, {term{a: 1, width: model.Inf}, 1, 14},
		{term{a: -1, width: 3}, 0, 3}, {term{a: 1, width: 3}, 0, 0},
	} {
		if _, loss := g.safeOnTerm(c.term, c.coefficient, 1); loss != c.loss {
			t.Errorf("%+v loses %v", c, loss)
		}
	}
}

// roundedKnapsack returns the rounding cut of a·z − y ≤ limit, for an integer z up to a million.
func roundedKnapsack(a, limit float64) (cut []float64, rhs float64) {
	g := &Generator{}
	g.variables = []variable{{upper: 1e6, magnitude: 1e6}}
	g.terms, g.integers, g.limit = []term{{a: a, width: 1e6}, {a: -1, width: model.Inf}}, 1, limit
	rhs = g.applyMIR(1)
	return g.mirCut, rhs
}

func TestARoundingCutAllowsForTheSlopeOfItsFunction(t *testing.T) {
	const stretch = 64
	cut, rhs := roundedKnapsack(999.25, 1-1.0/stretch)
	checkAllowance(t, "the integer", rhs, 4*decimal.Epsilon*stretch*1000*1e6)
	// The limit was itself rounded up by 4ε, which steepens the function as much again.
	checkAllowance(t, "the continuous term", -cut[1]/stretch-1, 8*decimal.Epsilon*stretch)

	cut, rhs = roundedKnapsack(3-0x1p-42, 0.5)
	if cut[0] != 3 {
		t.Errorf("the coefficient is %v, want 3", cut[0])
	}
	checkAllowance(t, "a coefficient that is made whole", rhs, 0x1p-41*1e6)
}

// The cover is the first two terms. Of the others, only the weight 600 is near enough to count.
func TestALiftedCoverAllowsForTheRoundingOfItsSums(t *testing.T) {
	const lambda = 0.125
	g := &Generator{}
	for _, a := range []float64{1000, 1000, 600, 100} {
		g.terms = append(g.terms, term{a: a, width: 1})
	}
	g.terms = append(g.terms, term{a: -1, width: model.Inf})
	g.order, g.coverCut = []int{0, 1}, make([]float64, len(g.terms))
	rhs, _ := g.liftMixed(lambda)
	checkAllowance(t, "the right-hand side", rhs-1, 6*decimal.Epsilon*(2000+2000+1600)/lambda)
	checkAllowance(t, "the continuous term", -g.coverCut[4]*lambda-1, 2*decimal.Epsilon)
}

const integersAndALargeColumn = "min; n + k + x + y; st; n + k + x + y <= 1e9;" +
	"bounds; n <= 3; k <= 1e6; x <= 1e6; y free; general; n k"

func atMost(upper float64, index []int32, value ...float64) *model.Constraint {
	return &model.Constraint{Index: index, Value: value, Lower: -model.Inf, Upper: upper}
}

func TestTighteningAllowsForTheRoundingOfTheExcess(t *testing.T) {
	g := generatorAt(t, integersAndALargeColumn, 0, 0, 0, 0)
	c := atMost(8e6+22, []int32{0, 2}, 9, 8) // which can be passed by 5
	g.tighten(c)
	checkAllowance(t, "the coefficient", c.Value[0]-5, 5*unit*16e6)
	if math.Abs(c.Upper-(8e6+10)) > 1e-6 {
		t.Errorf("the right-hand side is %v, want 8000010", c.Upper)
	}
	for _, c := range []*model.Constraint{
		atMost(1e6+27000-5, []int32{0, 2}, 9000, 1), // the excess is slight beside the coefficient
		atMost(2*(9+1e-9), []int32{0}, 9),           // the coefficient would hardly shrink
	} {
		before := c.Value[0]
		g.tighten(c)
		if c.Value[0] != before {
			t.Errorf("%v is tightened to %v", before, c.Value[0])
		}
	}
}

func TestRoundingToStepsAllowsForWhatTheCoefficientsMove(t *testing.T) {
	g := generatorAt(t, integersAndALargeColumn, 0, 0, 0, 0)
	both := []int32{0, 1}
	for _, c := range []struct {
		cut   *model.Constraint
		upper float64
	}{
		{atMost(7-1e-7, both, 2, 3), 6},
		{atMost(7-1e-10, both, 2, 3), 7},
		{atMost(7-1e-7, both, 2, 3-1e-12), 7},
		{atMost(7.5, both, 3e6, 1), 7.5}, // the step is too fine
	} {
		g.roundToSteps(c.cut)
		if c.cut.Upper != c.upper {
			t.Errorf("the cut is %+v, want the right-hand side %v", c.cut, c.upper)
		}
	}
}

func TestACutAllowsForTheDecimalsOfItsCoefficients(t *testing.T) {
	g := generatorAt(t, integersAndALargeColumn, 0, 0, 5, 5)
	g.cut.Add(2, 4)
	if !g.finishCut(1, 4, 0) {
		t.Fatal("there is no cut")
	}
	checkAllowance(t, "4x ≤ 1", g.candidates.list[0].Upper-1, 4*decimal.Epsilon*1e6)
	g.cut.Add(3, 1)
	if g.finishCut(1, 4, 0) || len(g.candidates.list) != 1 {
		t.Error("a cut has an inexact coefficient for a free column")
	}
}

// The one term is the row's slack, and the cut says that twice the slack is at least 3.
func TestASlackIsWrittenInTheColumnsWithItsAllowance(t *testing.T) {
	for _, allowance := range []float64{0, 0.25} {
		m := withAllowance(t, "min; x + y; st; x - y <= 0; bounds; x <= 1e6; y <= 1e6", allowance)
		g := generatorOf(m, []float64{1, 1})
		g.terms = []term{{v: int32(g.n), from: upperEnd}}
		if !g.untransform([]float64{-2}, -3) || !slices.Equal(g.candidates.list[0].Value, []float64{2, -2}) {
			t.Fatalf("the cuts are %+v", g.candidates.list)
		}
		rounding := (6*unit + decimal.Epsilon) * 4e6
		checkAllowance(t, "the right-hand side", g.candidates.list[0].Upper+3-2*allowance, rounding)
	}
}

func TestACutWhoseTermsHaveAllButCancelledIsRefused(t *testing.T) {
	g := generatorAt(t, "min; x + y; st; x + y <= 2; x + 1.0000001 y >= 0; bounds; x <= 9; y <= 9", 1, 1)
	g.terms = []term{{v: int32(g.n), from: upperEnd}, {v: int32(g.n + 1), from: lowerEnd}}
	if g.untransform([]float64{-1, -1}, -4) {
		t.Errorf("the cut is %+v", g.candidates.list[0].Constraint)
	}
}

func TestARowIsMeasuredInStepsOnlyWhereThatIsExact(t *testing.T) {
	for _, c := range []struct {
		coefficients []float64
		upper        float64
		magnitude    float64 // in steps, or 0 if the row stays as it is
	}{{[]float64{4, 8}, 40, 11}, {[]float64{4, 8}, 1e18, 0}, {[]float64{1, 3e6}, 40, 0}, {[]float64{1, math.Pi}, 40, 0}} {
		v := variable{upper: c.upper, magnitude: 40}
		v.measureInSteps(c.coefficients)
		if v.integer != (c.magnitude > 0) || v.integer && v.magnitude != c.magnitude {
			t.Errorf("%+v gives %+v", c, v)
		}
	}
}
