package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// blocking returns the limit of row i that a column with the coefficient a meets
// as it moves in the direction of sign, and the side that it is on.
func (r *reducer) blocking(i int32, a, sign float64) (float64, model.Place) {
	if a*sign > 0 {
		return r.rows.upper[i], model.AtUpper
	}
	return r.rows.lower[i], model.AtLower
}

// locks counts, up to 2, the rows that can stop column j from moving in the
// direction of sign. last is the place in the column of the last one.
func (r *reducer) locks(j int32, sign float64) (count, last int) {
	index, value := r.cols.live(j, r.rows.gone)
	for t, i := range index {
		if limit, _ := r.blocking(i, value[t], sign); !math.IsInf(limit, 0) {
			count, last = count+1, t
			if count == 2 {
				break
			}
		}
	}
	return count, last
}

// unlockedColumn sends a column as far as it goes in a direction that neither a
// row nor its cost opposes. An empty column is a case of it.
func (r *reducer) unlockedColumn(j int32) {
	open := 0.0
	for _, sign := range [2]float64{-1, 1} {
		if sign*r.cost[j] > 0 {
			continue
		}
		if count, _ := r.locks(j, sign); count > 0 {
			continue
		}
		if r.fixAtBound(j, sign) {
			return
		}
		open = sign
	}
	if open != 0 && r.cost[j] == 0 && (!r.integer(j) || r.cols.count[j] == 0) {
		r.releaseRows(j, open)
	}
}

// fixAtBound fixes column j at its bound in the direction of sign, if it has one.
func (r *reducer) fixAtBound(j int32, sign float64) bool {
	bound, place := r.cols.lower[j], model.AtLower
	if sign > 0 {
		bound, place = r.cols.upper[j], model.AtUpper
	}
	if math.IsInf(bound, 0) {
		return false
	}
	r.fixColumn(j, bound, place)
	return true
}

// released records a row that column j, which costs nothing, can always satisfy
// by going further in the direction of sign.
type released struct {
	i, j           int32
	side           model.Place
	a, limit, sign float64
	keptRow
}

func (r *reducer) releaseRows(j int32, sign float64) {
	index, value := r.col(j)
	for t, i := range index {
		limit, side := r.blocking(i, value[t], -sign)
		r.steps = append(r.steps, &released{i, j, side, value[t], limit, sign, keptRow{r.removeRow(i)}})
	}
	if !r.fixAtBound(j, -sign) {
		r.fixColumn(j, 0, model.AtZero)
	}
}

// If the row is violated, the column moves on to meet it. The row that it met
// before, if any, is then slack again.
func (st *released) undo(s *solution) {
	move := (st.limit - s.rowValue(st.row)) / st.a
	if !(move*st.sign > 0) {
		return
	}
	if s.cols[st.j] == model.Basic {
		s.rows[s.lastMet] = model.Basic
	}
	s.x[st.j] += move
	s.cols[st.j] = model.Basic
	s.rows[st.i] = st.side
	s.lastMet = st.i
}
