package decimal

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func fraction(v float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return exact
}

// draw returns a decimal of 1 to 17 digits.
func draw(r *rand.Rand) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatFloat((r.Float64()-0.5)*math.Pow10(r.IntN(19)-6), 'e', r.IntN(17), 64), 64)
	return v
}

func TestRoundedIsWithinItsErrorOfTheFraction(t *testing.T) {
	r, exactResults := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		a := draw(r)
		b := draw(r)
		c := draw(r)
		d := [...]float64{1, 1, 8, 3, 0.7}[r.IntN(5)]
		if r.IntN(2) == 0 {
			a = -b * c // so that the terms cancel
		}
		sum := Of(a).PlusProduct(b, c).Over(d)
		v, err := sum.Rounded()
		want := new(big.Rat).Mul(fraction(b), fraction(c))
		want.Add(want, fraction(a)).Quo(want, fraction(d))
		off, _ := want.Sub(want, fraction(v)).Float64()
		if math.Abs(off) > err+2*noise*sum.size {
			t.Fatalf("(%v + %v·%v)/%v is %v within %v, and off by %v", a, b, c, d, v, err, off)
		}
		if err == 0 {
			exactResults++
		}
	}
	if exactResults < 2000 {
		t.Errorf("only %d results are exact", exactResults)
	}
}

func TestShortDecimalsStayExact(t *testing.T) {
	for _, c := range []struct {
		sum  Sum
		want float64
	}{
		{Of(0.1).Plus(0.2).Plus(-0.3), 0},
		{Of(6906278.5).Plus(-6906278.34), 0.16},
		{Of(-58000000000001).PlusProduct(2e7, 2.9e6), -1},
		{Of(987654321012.37).Plus(0.000001).Plus(-987654321012.37), 0.000001},
		{Of(0.3).Over(0.1), 3},
		{Of(1).PlusProduct(2, math.Inf(-1)), math.Inf(-1)},
	} {
		if v, err := c.sum.Rounded(); v != c.want || err != 0 {
			t.Errorf("%v within %v, want %v", v, err, c.want)
		}
	}
	if _, err := Of(1).Over(3).Rounded(); err == 0 {
		t.Error("a third is no short decimal")
	}
}

func TestFloorSeesPastAFloatsDigits(t *testing.T) {
	if tie, below := Of(0.3).Over(0.1).Floor(), Of(1e12).Plus(-1e-9).Floor(); tie != 3 || below != 1e12-1 {
		t.Errorf("%v and %v", tie, below)
	}
}

func TestSteps(t *testing.T) {
	tenth := 0.1
	for _, c := range []struct {
		values      []float64
		exact, near float64
	}{
		{[]float64{6, -9, 0}, 3, 3},
		{[]float64{0.25, 6906278.35}, 0.05, 0.05},
		{[]float64{8.4e-13, 1.2e-13}, 1.2e-13, 1.2e-13},
		{[]float64{3 * tenth, 0.5}, 0, 0.1},
		{[]float64{1e-13, 1000}, 0, 0},
		{[]float64{0}, 0, 0},
	} {
		if exact, near := Step(c.values), NearStep(c.values, 1e-14); exact != c.exact || near != c.near {
			t.Errorf("%v: %v and %v", c.values, exact, near)
		}
	}
	if !Divides(0.1, 0.3) || Divides(2e11, 600000000002) || Divides(0.1, 3*tenth) {
		t.Error("Divides goes by floats")
	}
}

func TestAddUpIsAboveTheDecimals(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		sum := draw(r)
		a := draw(r)
		b := draw(r)
		want := new(big.Rat).Mul(fraction(a), fraction(b))
		if want.Add(want, new(big.Rat).SetFloat64(sum)).Cmp(new(big.Rat).SetFloat64(AddUp(sum, a*b))) > 0 {
			t.Fatalf("%v + %v·%v", sum, a, b)
		}
	}
}
