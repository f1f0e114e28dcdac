package propagation

// Lifting from probing. If one value of a binary implies bounds under which a row always has some room, the
// binary's coefficient can take that room. No integer point is lost, and the LP gets tighter.

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

const (
	// A coefficient must change by leastLift of itself, and keep its sign and at least that share.
	leastLift = 0.01
	// liftingWork is the entries that lifting may visit for each nonzero.
	liftingWork = 20
)

// lifter is the state of lifting.
type lifter struct {
	domain *Domain
	model  *model.Model
	// box is the domain's bounds, with those that the current binary implies.
	box []float64
	// The row that is being lifted, as Σ value·x ≤ limit.
	index []int32
	value []float64
	limit float64
}

// Lift returns the inequalities of m that the implications can tighten: their numbers, and the tighter rows.
func (d *Domain) Lift(m *model.Model, implied [][]Literal) (rows []int32, lifted []model.Constraint) {
	l := &lifter{domain: d, model: m, box: slices.Clone(d.Box)}
	byRows, workLimit := m.A.Transpose(), d.Work+liftingWork*m.A.Nonzeros()
	for i := 0; i < m.Rows() && d.Work < workLimit; i++ {
		index, value := byRows.Col(i)
		if !l.load(i, index, value) {
			continue
		}
		changed := false
		for t := 0; t < len(index) && d.Work < workLimit; t++ {
			for _, side := range Sides(int(index[t])) {
				changed = l.liftEntry(t, side, implied[side]) || changed
			}
		}
		if changed {
			rows = append(rows, int32(i))
			lifted = append(lifted, model.Constraint{
				Index: index, Value: slices.Clone(l.value), Lower: -model.Inf, Upper: l.limit,
			})
		}
	}
	return rows, lifted
}

// load takes row i, and reports whether it is an exact inequality.
func (l *lifter) load(i int, index []int32, value []float64) bool {
	lower, upper := l.model.RowLower[i], l.model.RowUpper[i]
	l.index, l.value, l.limit = index, append(l.value[:0], value...), upper
	if upper == model.Inf {
		l.limit = 0 - lower
		for t := range l.value {
			l.value[t] = -l.value[t]
		}
	}
	return math.IsInf(lower, 0) != math.IsInf(upper, 0) && l.model.Allowance(i) == 0
}

// liftEntry adds to the row room·(side − its lower bound), for a side of a binary that leaves room at its top.
func (l *lifter) liftEntry(t int, side Side, implied []Literal) (changed bool) {
	d := l.domain
	if !d.Binary(side.Column()) || len(implied) == 0 {
		return false
	}
	room, roomError := l.roomIf(append(slices.Clip(implied), d.AtTop(side))).Rounded()
	if !(room > leastLift*math.Abs(l.value[t])) {
		return false
	}
	coefficient, coefficientError := decimal.Of(l.value[t]).PlusProduct(room, side.Sign()).Rounded()
	limit, limitError := decimal.Of(l.limit).PlusProduct(room, d.Least(side)).Rounded()
	if coefficient/l.value[t] <= leastLift || roomError+coefficientError+limitError > 0 {
		return false
	}
	l.value[t], l.limit = coefficient, limit
	return true
}

// roomIf returns the least that the row leaves of its limit where some bounds hold.
func (l *lifter) roomIf(bounds []Literal) decimal.Sum {
	d := l.domain
	for _, b := range bounds {
		l.box[b.Side] = max(l.box[b.Side], shortened(b.Value))
	}
	room := decimal.Of(l.limit)
	for t, j := range l.index {
		side, a := Term(int(j), l.value[t])
		room = room.PlusProduct(a, l.box[side.Opposite()])
	}
	for _, b := range bounds {
		l.box[b.Side] = d.Box[b.Side]
	}
	d.Work += 2*len(bounds) + 4*len(l.index)
	return room
}

// shortened returns a value of few digits at or below a bound, so that the new row can be exact.
func shortened(bound float64) float64 {
	const perUnit = 1e6
	return decimal.Sum{}.PlusProduct(bound, perUnit).Floor() / perUnit
}
