package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
)

// inOtherUnits returns m with its rows and continuous columns rescaled by up to a millionfold,
// and its objective by the factor given.
func inOtherUnits(r *rand.Rand, m *model.Model, objective float64) *model.Model {
	rows, cols := make([]float64, m.Rows()), model.Fill(m.Cols(), 1)
	v := &model.Model{Offset: objective * m.Offset, Maximize: m.Maximize, Kinds: m.Kinds, Sets: m.Sets}
	for i := range rows {
		rows[i] = math.Pow10(r.IntN(13) - 6)
		v.RowLower, v.RowUpper = append(v.RowLower, rows[i]*m.RowLower[i]), append(v.RowUpper, rows[i]*m.RowUpper[i])
	}
	for j := range cols {
		if !m.Is(j, model.Integer) {
			cols[j] = math.Pow10(r.IntN(13) - 6)
		}
		v.Cost = append(v.Cost, objective*cols[j]*m.Cost[j])
		v.ColLower, v.ColUpper = append(v.ColLower, m.ColLower[j]/cols[j]), append(v.ColUpper, m.ColUpper[j]/cols[j])
	}
	v.A = m.A.Scaled(1, rows, cols)
	return v
}

func TestUnitsDoNotChangeTheAnswer(t *testing.T) {
	check := func(t *testing.T, seed int, m *model.Model, least float64) {
		objective := [3]float64{1, 1e-8, 1e8}[seed%3]
		v := inOtherUnits(rand.New(rand.NewPCG(uint64(seed), 1)), m, objective)
		r := solveWith(t, v, func(*rules) {})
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
	v.A, v.Cost, v.Kinds = m.A.Transpose().Transpose(), slices.Clone(m.Cost), slices.Clone(m.Kinds)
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
		if err := disagreement(m, solveWith(t, m, func(*rules) {}), least); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
