package presolve

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

const (
	// wideColumn is the size of a bound from which a column must get exact coefficients, since the
	// error of a coefficient counts times that size.
	wideColumn = 1e6
	// vanishing is the share of its terms below which a new coefficient is dropped as an error. It
	// would only spoil the scaling.
	vanishing = 1e-14
)

func (r *reducer) magnitude(j int32) float64 {
	return model.Magnitude(r.cols.lower[j], r.cols.upper[j])
}

// eliminated returns old − factor·entry/pivot, and its error.
func eliminated(old, factor, entry, pivot float64) (v, err float64) {
	v, err = decimal.Sum{}.PlusProduct(-factor, entry).Over(pivot).Plus(old).Rounded()
	if math.Abs(v) <= vanishing*math.Abs(old) {
		return 0, err + 2*math.Abs(v)
	}
	return v, err
}

// mayPivot reports whether row i may define column j, which has the coefficient a there. In an
// integer model the row must keep an integer whole, and give no wide column an inexact number.
func (r *reducer) mayPivot(i, j int32, a float64) bool {
	if !r.discrete {
		return true
	}
	if r.integer(j) && !r.keepsWhole(i, a) {
		return false
	}
	cols, entries := r.row(i)
	rows, factors := r.cols.live(j, r.rows.gone)
	for p, k := range cols {
		if k == j || r.magnitude(k) <= wideColumn {
			continue
		}
		if _, err := eliminated(r.cost[k], r.cost[j], entries[p], a); err > 0 {
			return false
		}
		for t, other := range rows {
			at, _ := r.locate(other, k)
			if _, err := eliminated(r.entryAt(at), factors[t], entries[p], a); err > 0 {
				return false
			}
		}
	}
	return true
}

// substituteExactly is the arithmetic of substitute for an integer model. Each row that has the
// column takes on its share of the pivot row's allowance.
func (r *reducer) substituteExactly(st *substitution) {
	cols, entries := r.rows.entries(st.row)
	rows, factors := r.cols.entries(st.col)
	r.shiftExactly(rows, factors, st.cost, st.rhs, st.a)
	move := r.allowance[st.i] / math.Abs(st.a)
	r.objectiveError += math.Abs(st.cost) * move
	for t, other := range rows {
		r.allowance[other] += math.Abs(factors[t]) * move
	}
	for p, k := range cols {
		if k == st.j {
			continue
		}
		cost, err := eliminated(r.cost[k], st.cost, entries[p], st.a)
		r.cost[k] = cost
		if err > 0 {
			r.objectiveError += err * r.magnitude(k)
		}
		for t, other := range rows {
			byRows, byCols := r.locate(other, k)
			v, err := eliminated(r.entryAt(byRows), factors[t], entries[p], st.a)
			r.setEntry(other, k, byRows, byCols, v)
			if err > 0 {
				r.allowance[other] += err * r.magnitude(k)
			}
		}
	}
}
