package presolve

import (
	"math"
)

// slack records that column j, which costs nothing, appeared only in equation i,
// which took over its bounds.
type slack struct {
	i, j   int32
	a, rhs float64
	keptRow
}

// absorbSlacks turns one such column of each equation into the row's own slack,
// so that a simplex method starts with it in the basis.
func (r *reducer) absorbSlacks() {
	for j := range int32(len(r.cost)) {
		if r.cols.gone[j] || r.cols.count[j] != 1 || r.cost[j] != 0 || !r.linear(j) {
			continue
		}
		index, value := r.col(j)
		i, a := index[0], value[0]
		if !r.rows.fixed(i) || math.Abs(a) < pivotShare*r.activity(i).largest || r.integer(j) && !r.keepsWhole(i, a) {
			continue
		}
		r.removeColumn(j)
		b := r.rows.lower[i]
		row := r.rows.add(r.row(i)) // a copy, since the row stays and later steps may change it
		r.steps = append(r.steps, &slack{i, j, a, b, keptRow{row}})
		if r.discrete {
			lower, upper := r.restOfEquation(i, j, a)
			r.setLimits(i, lower, upper)
			continue
		}
		least, most := scaled(r.cols.lower[j], r.cols.upper[j], a)
		r.rows.lower[i], r.rows.upper[i] = plus(b, -most), plus(b, -least)
	}
}

// The column takes the row's place.
func (st *slack) undo(s *solution) {
	s.x[st.j], s.z[st.j] = (st.rhs-s.rowValue(st.row))/st.a, -st.a*s.y[st.i]
	s.cols[st.j], s.rows[st.i] = across(s.rows[st.i], -st.a), bySign(s.y[st.i])
}
