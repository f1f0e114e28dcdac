package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
)

// inOtherUnits returns m with its rows and continuous columns rescaled by up to a millionfold,
// and its objective by the factor given.
func inOtherUnits(r *rand.Rand, m *model.Model, objective float64) *model.Model {
	rows, cols := make([]float64, m.Rows()), model.Fill(m.Cols(), 1)
	v := &model.Model{Offset: objective * m.Offset, Maximize: m.Maximize, Kinds: m.Kinds, Sets: m.Sets}
	for i := range rows {
		rows[i] = math.Pow10(r.IntN(13) - 6)
		v.RowLower = append(v.RowLower, rows[i]*m.RowLower[i])
		v.RowUpper = append(v.RowUpper, rows[i]*m.RowUpper[i])
	}
	for j := range cols {
		if !m.Is(j, model.Integer) {
			cols[j] = math.Pow10(r.IntN(13) - 6)
		}
		v.Cost = append(v.Cost, objective*cols[j]*m.Cost[j])
		v.ColLower = append(v.ColLower, m.ColLower[j]/cols[j])
		v.ColUpper = append(v.ColUpper, m.ColUpper[j]/cols[j])
	}
	v.A = m.A.Scaled(1, rows, cols)
	return v
}

func TestUnitsDoNotChangeTheAnswer(t *testing.T) {
	check := func(t *testing.T, seed int, m *model.Model, least float64) {
		objective := [3]float64{1, 1e-8, 1e8}[seed%3]
		v := inOtherUnits(rand.New(rand.NewPCG(uint64(seed), 1)), m, objective)
		r := solveWith(t, v, func(*settings) {})
		r.Objective, r.Standing.Bound = r.Objective/objective, r.Standing.Bound/objective
		if err := disagreement(v, r, least); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	eachModel(t, *models, check)
	// These have one large cost among tiny ones, noise in a set that is larger than its
	// nonzero, and an integer that the last LP moves by rounding.
	for _, seed := range []int{583, 3667, 11258} {
		least, _ := enumerate(small(seed))
		check(t, seed, small(seed), least)
	}
}

// softened returns m with rows that may be missed at a price.
func softened(m *model.Model, price float64) *model.Model {
	v := m.WithOwnBounds()
	v.A = m.A.Transpose().Transpose()
	v.Cost = slices.Clone(m.Cost)
	v.Kinds = slices.Clone(m.Kinds)
	for i := range m.Rows() {
		for _, sign := range []float64{-1, 1} {
			v.A.Push(i, sign)
			v.A.EndCol()
			v.Cost, v.Kinds = append(v.Cost, m.Sense()*price), append(v.Kinds, 0)
			v.ColLower, v.ColUpper = append(v.ColLower, 0), append(v.ColUpper, model.Inf)
		}
	}
	return v
}

func TestHugePenaltiesDoNotHideTheSmallCosts(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*models/4; seed++ {
		m := small(seed)
		if m.Count(model.Integer) > 8 {
			continue
		}
		m = softened(m, 1e8)
		least, _ := enumerate(m)
		if err := disagreement(m, solveWith(t, m, func(*settings) {}), least); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// In each, a unit that is small beside its row decides the answer.
func TestLargeCoefficientsKeepTheirLastDigits(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       float64
	}{
		{"a budget that is passed by a half",
			"min; -a - 4 b - c; st; -8e6 a - 7 b + 8e6 c <= 7999978.5; bounds; a <= 1; b <= 3; c <= 3; general; a b c", -14},
		{"a bound just short of a whole number",
			"min; -14 a + 19 b - 12 c - 8 d - 5 f; st; -a + 8 c + 2e7 d <= 12.5; 9999998 a + 8 c - 3 f <= 10000003.5;" +
				"-9999997 a - 10000007 b - 9999991 d + 20000002 f <= 30000006.5; -6 a + 4 b - 5 c + 19999991 d + 9999995 f <= 19999981.5;" +
				"bounds; a <= 3; b <= 3; f <= 3; general; a b f; binary; c d", -31},
		{"one integer as a huge multiple of another",
			"min; 19 b - 14 c + 14 d + 12 f; st; -a + 3e8 b = 6e8; -6 a - 8 b + 8 c >= -19.5; 7e8 a + 8 c + 4 f <= 6.5;" +
				"8e8 b + 5 c + 4 d + 2 f >= 1600000000.5; bounds; b <= 3; general; b; binary; a c d f", 50},
		{"coefficients that differ in their twelfth digit",
			"max; -2 a + 11 b + c; st; 200000000002 a + 2e11 b = 600000000002; bounds; b <= 3; general; b; binary; a c", 21},
	} {
		text := strings.ReplaceAll(c.text+"; end", ";", "\n")
		m, _, err := format.Read(t.Context(), strings.NewReader(text), "case.lp", mps.Options{})
		if err != nil {
			t.Fatal(c.name, err)
		}
		if r := Solve(t.Context(), m, withThreads(1)); r.Status != model.Optimal || r.Objective != c.want {
			t.Errorf("%s: %s at %g, want %g", c.name, r.Status, r.Objective, c.want)
		}
	}
}
