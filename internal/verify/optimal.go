// Package verify checks verdicts on the model as the user gave it. It shares no
// arithmetic with the methods, and trusts only the vectors that it is handed.
package verify

import (
	"fmt"
	"math"

	"example.com/lpsolve/internal/model"
)

// Residuals say how far a primal-dual pair is from optimal. All are relative;
// docs/verification.md defines them.
type Residuals struct {
	Primal, Dual, Gap float64
}

// Worst returns the largest residual, or NaN if any is.
func (r Residuals) Worst() float64 { return max(r.Primal, r.Dual, r.Gap) }

const (
	// termShare is the weight of a sum's terms in the scale of its residual.
	// It covers rounding, yet a huge x cannot hide a real violation.
	termShare = 1e-5
	// That allowance ends at these multiples of the model's largest bound and
	// cost, or a diverging iterate would excuse any error in the end.
	mostPrimalAllowance, mostDualAllowance = 1e4, 1e2
	// roundoff is the part of a sum's terms that is noise.
	roundoff = 1e-14
	// farBound, times 1+|x|, is the distance at which a bound is as good as
	// absent. A multiplier that points at one is a dual residual, not a gap.
	farBound = 1e3
)

// sum is a computed sum with the total size of its terms. lost gathers the
// rounding errors of addProduct, until settled puts them back.
type sum struct{ value, size, lost float64 }

func (s *sum) addProduct(a, b float64) {
	term := float64(a * b)
	total := s.value + term
	added := total - s.value
	s.lost += math.FMA(a, b, -term) + (s.value - (total - added)) + (term - added)
	s.value = total
	s.size += math.Abs(term)
}

func (s sum) settled() sum { return sum{value: s.value + s.lost, size: s.size} }

func (s *sum) add(term float64) {
	s.value += term
	s.size += math.Abs(term)
}

// rowSums returns Ax, and for each row the scale min(1, largest coefficient)
// below which its numbers count as small.
func rowSums(m *model.Model, x []float64) (rows []sum, unit []float64) {
	rows, unit = make([]sum, m.Rows()), make([]float64, m.Rows())
	for j, xj := range x {
		index, value := m.A.Col(j)
		for k, i := range index {
			rows[i].addProduct(value[k], xj)
			if a := math.Abs(value[k]); a > unit[i] {
				unit[i] = a
			}
		}
	}
	for i, u := range unit {
		rows[i], unit[i] = rows[i].settled(), atMostOne(u)
	}
	return rows, unit
}

func atMostOne(scale float64) float64 {
	if scale == 0 {
		return 1
	}
	return min(scale, 1)
}

func dot(index []int32, value, x []float64) (s sum) {
	for k, i := range index {
		s.addProduct(value[k], x[i])
	}
	return s.settled()
}

// violation returns how far v is outside its bounds, relative to the bound.
func violation(v sum, lower, upper, unit, most float64) float64 {
	switch {
	case v.value < lower:
		return (lower - v.value) / (unit + math.Abs(lower) + min(termShare*v.size, most))
	case v.value > upper:
		return (v.value - upper) / (unit + math.Abs(upper) + min(termShare*v.size, most))
	}
	return v.value - v.value // NaN unless v is finite
}

func primalResidual(m *model.Model, x []float64, rows []sum, unit []float64) float64 {
	worst, most := 0.0, mostPrimalAllowance*largestBound(m)
	for j, xj := range x {
		worst = max(worst, violation(sum{value: xj}, m.ColLower[j], m.ColUpper[j], 1, 0))
	}
	for i, row := range rows {
		worst = max(worst, violation(row, m.RowLower[i], m.RowUpper[i], unit[i], most))
	}
	return worst
}

// largestBound returns the largest finite bound of a row or column, at least 1.
func largestBound(m *model.Model) float64 {
	largest := 1.0
	for _, bounds := range [][]float64{m.RowLower, m.RowUpper, m.ColLower, m.ColUpper} {
		for _, b := range bounds {
			if b = math.Abs(b); b > largest && b < model.Inf {
				largest = b
			}
		}
	}
	return largest
}

// Feasibility returns the primal residual of x.
func Feasibility(m *model.Model, x []float64) float64 {
	rows, unit := rowSums(m, x)
	return primalResidual(m, x, rows, unit)
}

// Measure returns the residuals of x with the row duals y.
//
// The gap between the primal and dual objectives is the sum, over rows and
// columns, of each multiplier times the distance to the bound that its sign
// points at. The terms are added in magnitude, so that none hides another.
func Measure(m *model.Model, x, y []float64) Residuals {
	rows, unit := rowSums(m, x)
	r := Residuals{Primal: primalResidual(m, x, rows, unit)}
	weighMultipliers(m, x, y, rows, func(_ int, _, dual, gap float64) { r.Dual, r.Gap = max(r.Dual, dual), r.Gap+gap })
	return r
}

// weighMultipliers tells visit of each column's and then each row's multiplier,
// and its parts in the dual residual and in the gap.
func weighMultipliers(m *model.Model, x, y []float64, rows []sum, visit func(k int, multiplier, dual, gap float64)) {
	costUnit := model.MaxAbs(m.Cost)
	if m.Q != nil {
		costUnit = max(costUnit, model.MaxAbs(m.Q.Value))
	}
	most := mostDualAllowance * costUnit
	costUnit = atMostOne(costUnit)
	gapUnit := costUnit + math.Abs(m.Objective(x))

	weigh := func(k int, multiplier, at sum, lower, upper, scale float64) {
		bound := lower
		if m.Sense()*multiplier.value < 0 {
			bound = upper
		}
		size, distance, dual := math.Abs(multiplier.value), math.Abs(at.value-bound), 0.0
		if distance > farBound*(1+math.Abs(at.value)) {
			dual = size / (scale + min(termShare*multiplier.size, most))
			distance = math.Abs(at.value)
		}
		visit(k, multiplier.value, dual, max(size-roundoff*multiplier.size, 0)*max(distance-roundoff*at.size, 0)/gapUnit)
	}
	for j, xj := range x {
		var d sum
		if m.Q != nil {
			index, value := m.Q.Col(j)
			d = dot(index, value, x)
		}
		scale := costUnit + math.Abs(m.Cost[j]) + math.Abs(d.value)
		index, value := m.A.Col(j)
		priced := dot(index, value, y)
		d.add(m.Cost[j])
		weigh(j, sum{value: d.value - priced.value, size: d.size + priced.size}, sum{value: xj}, m.ColLower[j], m.ColUpper[j], scale)
	}
	for i, yi := range y {
		weigh(len(x)+i, sum{value: yi}, rows[i], m.RowLower[i], m.RowUpper[i], costUnit)
	}
}

// Optimal returns the residuals of x and y, and an error if any exceeds tol.
func Optimal(m *model.Model, x, y []float64, tol float64) (Residuals, error) {
	if len(x) != m.Cols() || len(y) != m.Rows() {
		return Residuals{}, fmt.Errorf("the solution has %d values and %d duals for %d columns and %d rows",
			len(x), len(y), m.Cols(), m.Rows())
	}
	r := Measure(m, x, y)
	if objective := m.Objective(x); math.IsInf(objective, 0) {
		return r, fmt.Errorf("the objective overflows to %g", objective)
	}
	if !(r.Worst() <= tol) {
		return r, fmt.Errorf("the residuals (primal %.1e, dual %.1e, gap %.1e) exceed %.0e", r.Primal, r.Dual, r.Gap, tol)
	}
	return r, nil
}
