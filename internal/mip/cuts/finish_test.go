package cuts

import (
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
)

func TestASafeCoefficientHoldsForEveryTrueOne(t *testing.T) {
	const a, err = 3, 0.25
	for _, bounds := range [][2]float64{{-2, 5}, {-7, model.Inf}, {7, model.Inf}, {-model.Inf, 7}, {-model.Inf, -7}} {
		v := variable{lower: bounds[0], upper: bounds[1], magnitude: model.Magnitude(bounds[0], bounds[1])}
		safe, loss := v.safeCoefficient(a, err)
		for _, x := range []float64{max(v.lower, -1e12), min(v.upper, 1e12)} {
			if safe*x-loss > min((a-err)*x, (a+err)*x) || loss > 4*err*7 {
				t.Errorf("within %v, %v·x − %v is not safe at %v", bounds, safe, loss, x)
			}
		}
	}
}

func TestTheKnapsackAllowsForEachKindOfError(t *testing.T) {
	for _, e := range []knapsackErrors{{terms: 1}, {constants: 1}, {losses: unit}} {
		more := e
		more.substitutions++
		if e.total(1) < unit || more.total(1) < e.total(1) {
			t.Errorf("%+v adds %v", e, e.total(1))
		}
	}
	// The coefficient of x cancels to 1e-12, which is dropped, and x may be 1000.
	g := generatorAt(t, "min; n + x; st; n + x <= 4.5; x >= 1; bounds; n <= 9; x <= 1000; general; n", 3.5, 1)
	g.aggregateRow(0, 1)
	g.aggregateRow(1, -1-1e-12)
	if !g.substituteBounds(1) || g.coefficient(1) != 0 || g.limit < 3.5+0.9e-9 || g.limit > 3.5+1e-8 {
		t.Errorf("the knapsack is %+v ≤ %v", g.terms, g.limit)
	}
}

func TestAFreeColumnThatCancelsExactlyDoesNotVoidACut(t *testing.T) {
	g := generatorAt(t, "min; n + x; st; n + 0.1 x <= 4.5; 0.1 x >= 1; bounds; n <= 9; x free; general; n", 3.5, 10)
	g.aggregateRow(0, 1)
	g.aggregateRow(1, -1)
	if !g.deriveCut(1) {
		t.Fatal("there is no cut")
	}
	if c := g.candidates.list[0]; !slices.Equal(c.Index, []int32{0}) || c.Upper/c.Value[0] != 3 {
		t.Errorf("the cut is %+v, want n ≤ 3", c.Constraint)
	}
}

// Each cut is on the columns a, b, n, x and y, at the point (1, 0.9, 2.5, 2, 3).
func TestACutIsCleanedBeforeItIsOffered(t *testing.T) {
	const text = "min; a + b + n + x + y; st; a + b + n + x + y <= 99; bounds; n <= 4; 1 <= x <= 5; -inf <= y <= 3;" +
		"binary; a b; general; n"
	for _, c := range []struct {
		what      string
		cut, want []float64 // with the right-hand side last
	}{
		{"not violated", []float64{1, 1, 0, 0, 0, 1.95}, nil},
		{"whole steps", []float64{0, 0.6, 0.9, 0, 0, 2.2}, []float64{0, 2, 3, 0, 0, 7}},
		{"tightened", []float64{9, 0, 0, 1, 0, 10}, []float64{4, 0, 0, 1, 0, 5}},
		{"a small entry is traded", []float64{0, 0, 1, 1e-7, 1, 5}, []float64{0, 0, 1, 0, 1, 5 - 1e-7}},
		{"a small entry grows", []float64{0, 0, 0, 1, 1e-7, 1}, []float64{0, 0, 0, 1, 1e-6, 1 + 3*9e-7}},
	} {
		g := generatorAt(t, text, 1, 0.9, 2.5, 2, 3)
		for j, a := range c.cut[:g.n] {
			if a != 0 {
				g.cut.Add(int32(j), a)
			}
		}
		var got []float64
		if g.finishCut(c.cut[g.n], 1, 0) {
			cut := g.candidates.list[0]
			got = append(make([]float64, g.n), cut.Upper)
			for k, j := range cut.Index {
				got[j] = cut.Value[k]
			}
		}
		if !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%s: the cut is %v, want %v", c.what, got, c.want)
		}
	}
}

func TestACutThatIsNoiseOrTooLongIsRefused(t *testing.T) {
	offer := func(heaviest float64, longest int) bool {
		g := generatorAt(t, "min; x + y; st; x + y <= 9; bounds; x <= 5; y <= 5", 2, 2)
		g.candidates.longest = longest
		g.cut.Add(0, 1)
		g.cut.Add(1, 1)
		return g.finishCut(3, heaviest, 0)
	}
	if !offer(1, 2) || offer(2*mostRange, 2) || offer(1, 1) {
		t.Errorf("offered: %v, as noise %v, and when too long %v", offer(1, 2), offer(2*mostRange, 2), offer(1, 1))
	}
}
