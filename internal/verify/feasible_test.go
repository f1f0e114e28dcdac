package verify

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

func TestOnlyLongFractionsAreRounded(t *testing.T) {
	for v, rounded := range map[float64]bool{
		7: false, 6906278.34: false, 1234567890123.45: false, 3.000001: false, 3.0000000001: false, 12345.678912: false, 1e-13: false,
		1234567890.120001: false,
		0.33333333:        true, 0.666666666667: true, 0.30000000000000004: true, 2.9999999999999996: true, math.Inf(1): false,
	} {
		if amount, _ := Rounding(v); amount > 0 != rounded || amount >= 1e-7 {
			t.Errorf("%v has the rounding %g", v, amount)
		}
	}
	if lower, upper := WholeBounds(3.0000000001, 6.999999999999999); lower != 4 || upper != 7 {
		t.Errorf("the bounds are %v and %v", lower, upper)
	}
}

func TestARowIsMissedOnlyByItsOwnRounding(t *testing.T) {
	m := WithAllowances(&model.Model{Cost: make([]float64, 3), ColLower: make([]float64, 3), ColUpper: model.Fill(3, 1),
		A:        sparse.FromDense([][]float64{{0.33333333, 0.33333333, 0.33333333}, {1e10, 0.58, 0}, {0.1, 0.2, 0}}, 3),
		RowLower: []float64{1, 10000000000.59, 0.3}, RowUpper: []float64{1, model.Inf, 0.3}})
	misses := Misses(m, []float64{1, 1, 1})
	if len(misses) != 2 || !misses[0].Allowed || misses[1].Allowed || misses[1].Amount != 0.01 {
		t.Errorf("%+v", misses)
	}
}

// min x − 10⁻¹²·z with x ≥ 1 has no bound, however small the cost of z is beside its terms.
func TestBoundIsNoneWhereAReducedCostMayPointAtNoBound(t *testing.T) {
	m := &model.Model{
		Cost:     []float64{1, 1 - 1e-12},
		A:        sparse.FromDense([][]float64{{1, 1}}, 2),
		RowLower: []float64{1},
		RowUpper: []float64{model.Inf},
	}
	open, d := Box{0, -10, 0, -model.Inf}, make([]ReducedCost, 2)
	if float, wide := Bound(m, open, 1, []float64{1}, d), NewProver(m, m.Tails(), 0).Bound(open, 1, model.Widen([]float64{1}), d); float > -model.Inf ||
		wide > -model.Inf {
		t.Errorf("the bounds are %v and %v", float, wide)
	}
}

// The first half of y leaves x the reduced cost 10⁻¹⁷, and the second half makes it negative.
func TestTheSecondHalvesOfTheMultipliersDecideASmallReducedCost(t *testing.T) {
	m := &model.Model{
		Cost:     []float64{1, 3},
		A:        sparse.FromDense([][]float64{{1, 1}, {-1e-17, 0}}, 2),
		RowLower: []float64{1, 0},
		RowUpper: model.Fill(2, model.Inf),
	}
	y, d := model.Widen([]float64{1, 1}), make([]ReducedCost, 2)
	prover, open := NewProver(m, m.Tails(), 0), Box{0, -model.Inf, 0, -model.Inf}
	if bound := prover.Bound(open, 1, y, d); bound < 1-1e-15 || d[1].Sure > 2 || d[1].Sure+d[1].Error < 2 {
		t.Errorf("the bound is %v, with the reduced costs %v", bound, d)
	}
	y.Add(0, 1e-16)
	if bound := prover.Bound(open, 1, y, d); bound > -model.Inf {
		t.Errorf("the bound is %v, and there is none", bound)
	}
}

func TestBoundIsBelowItsValueInFractions(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	draw := func() float64 { return float64(r.IntN(2e9)-1e9) / math.Pow10(r.IntN(9)) }
	for range 2000 {
		y := []float64{math.Abs(draw()) / 3, math.Abs(draw()) / 7}
		rows := [][]float64{{draw(), draw()}, {draw(), draw()}}
		m := &model.Model{Cost: []float64{y[0]*rows[0][0] + y[1]*rows[1][0], draw()}, A: sparse.FromDense(rows, 2),
			RowLower: []float64{draw(), draw()}, RowUpper: model.Fill(2, model.Inf)}
		box, exact := Box{-math.Abs(draw()), -math.Abs(draw()), 0.1, -1e9}, new(big.Rat)
		for i, yi := range y {
			exact.Add(exact, new(big.Rat).Mul(new(big.Rat).SetFloat64(yi), model.Decimal(m.RowLower[i])))
		}
		for j, c := range m.Cost {
			d := model.Decimal(c)
			for i, yi := range y {
				d.Sub(d, new(big.Rat).Mul(new(big.Rat).SetFloat64(yi), model.Decimal(rows[i][j])))
			}
			exact.Add(exact, d.Mul(d, model.Decimal(pointedAt(float64(d.Sign()), box[2*j], -box[2*j+1]))))
		}
		if bound := Bound(m, box, 1, y, make([]ReducedCost, 2)); new(big.Rat).SetFloat64(bound).Cmp(exact) > 0 {
			t.Fatalf("%v is above %s", bound, exact.FloatString(9))
		}
	}
}
