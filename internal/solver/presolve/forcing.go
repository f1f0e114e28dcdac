package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// forcing records a row that could meet its limit at side only with every
// column at a bound.
type forcing struct {
	i    int32
	side model.Place
	keptRow
}

func (r *reducer) forcingRow(i int32) (handled bool) {
	a := r.activity(i)
	side, limit := model.AtUpper, r.rows.upper[i]
	room := -r.beyond(i, atLeast, limit)
	if below := r.beyond(i, atMost, r.rows.lower[i]); below < room {
		side = model.AtLower
		limit = r.rows.lower[i]
		room = below
	}
	switch {
	case room == model.Inf || room > r.slop(i, a, limit):
		return false
	case r.discrete && room < -r.allowance[i], !r.discrete && room < -conflictTol*a.unit(limit):
		r.conflict = true
		return true
	case r.discrete && !r.holdColumns(i, room+r.allowance[i]):
		return false
	}
	at := r.removeRow(i)
	r.steps = append(r.steps, &forcing{i, side, keptRow{at}})
	index, value := r.rows.entries(at)
	for t, j := range index {
		if across(side, value[t]) == model.AtUpper {
			r.fixColumn(j, r.cols.lower[j], model.AtLower)
		} else {
			r.fixColumn(j, r.cols.upper[j], model.AtUpper)
		}
	}
	return true
}

// Along a chain of forcing rows the multipliers can grow geometrically. A reduced cost that is zero but
// for their rounding is then large, and of either sign. So a huge multiplier may get signMargin more than
// it needs, which the row's columns, all at their bounds, allow.
const signMargin = 1e-12

func (s *solution) needsMargin(y float64) bool { return s.withMargins && math.Abs(y) > model.HugeDual }

// The row takes the least multiplier that gives each reduced cost its right
// sign. The column that needs it most becomes basic.
func (st *forcing) undo(s *solution) {
	index, value := s.byRows.entries(st.row)
	sign := 1.0
	if st.side == model.AtUpper {
		sign = -1
	}
	y, basic := 0.0, int32(-1)
	for t, j := range index {
		if needed := s.z[j] / value[t]; sign*needed > sign*y {
			y, basic = needed, j
		}
	}
	if s.needsMargin(y) {
		y *= 1 + signMargin
		s.y[st.i], s.rows[st.i] = y, st.side
		basic = -1
	}
	for t, j := range index {
		s.z[j] -= y * value[t]
		s.cols[j] = across(st.side, -value[t])
	}
	if basic >= 0 {
		s.y[st.i], s.rows[st.i] = y, st.side
		s.z[basic], s.cols[basic] = 0, model.Basic
	}
}
