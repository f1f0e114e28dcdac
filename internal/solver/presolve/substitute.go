package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

const (
	// pivotShare is the least size of a pivot beside its row's largest entry.
	pivotShare = 0.01
	// maxFill is the most entries that one substitution may add to the matrix.
	maxFill = 6
	// maxProducts bounds the entries that one substitution changes.
	maxProducts = 2000
)

// substitution records that row i, held at rhs, defined column j.
type substitution struct {
	i, j         int32
	side         model.Place // the row's; Basic for an equation, whose multiplier tells
	a, rhs, cost float64
	keptRow
	keptCol
}

// substituteFreeColumns eliminates the columns whose bounds the rows imply,
// shortest first.
func (r *reducer) substituteFreeColumns() {
	r.round++
	classes := [][2]int32{{1, 1}, {2, 2}, {3, 4}, {5, 100}}
	if r.original.Quadratic() {
		// Only the barrier will see it, whose own elimination is more stable.
		classes = classes[:1]
	}
	for _, lengths := range classes {
		for j := range int32(len(r.cost)) {
			count := r.cols.count[j]
			if count >= lengths[0] && count <= lengths[1] && !r.cols.gone[j] && r.work < r.budget && r.linear(j) &&
				r.impliedFree(j) {
				r.substituteIfSparse(j)
			}
		}
	}
}

func (r *reducer) impliedFree(j int32) bool {
	lower, upper := r.cols.lower[j], r.cols.upper[j]
	lowerKept, upperKept := lower == -model.Inf, upper == model.Inf
	index, value := r.cols.live(j, r.rows.gone)
	for t := 0; t < len(index) && (!lowerKept || !upperKept); t++ {
		// With two infinite terms on each side, a row implies nothing.
		if a := r.cheapActivity(index[t]); a != nil && (a.least.infinite < 2 || a.most.infinite < 2) {
			if r.discrete {
				lowerKept = lowerKept || r.surelyImplies(index[t], j, value[t], -1)
				upperKept = upperKept || r.surelyImplies(index[t], j, value[t], 1)
				continue
			}
			from, to := a.implies(r.rows.lower[index[t]], r.rows.upper[index[t]], value[t], lower, upper)
			lowerKept = lowerKept || from >= lower-sameTol*math.Abs(lower)
			upperKept = upperKept || to <= upper+sameTol*math.Abs(upper)
		}
	}
	return lowerKept && upperKept
}

// substituteIfSparse pivots on the shortest row of a free column that is sure to
// be tight: an equation, or the only row that stops it where its cost sends it.
func (r *reducer) substituteIfSparse(j int32) {
	index, value := r.col(j)
	best, bestSide := -1, model.Basic
	consider := func(t int, side model.Place) {
		i := index[t]
		if best >= 0 && r.rows.count[i] >= r.rows.count[index[best]] {
			return
		}
		if r.integer(j) && (side != model.Basic || !r.keepsWhole(i, value[t])) {
			return
		}
		if a := r.cheapActivity(i); a != nil && math.Abs(value[t]) >= pivotShare*a.largest {
			best, bestSide = t, side
		}
	}
	for t, i := range index {
		if r.rows.fixed(i) {
			consider(t, model.Basic)
		}
	}
	for _, sign := range [2]float64{-1, 1} {
		if count, t := r.locks(j, sign); count == 1 && sign*r.cost[j] <= 0 {
			_, side := r.blocking(index[t], value[t], sign)
			consider(t, side)
		}
	}
	if best < 0 || r.discrete && r.rows.count[index[best]] > 2 && r.isInVariableBound(j) {
		return // a sum in its place would hide the bound from the cuts
	}
	if r.staysSparse(index[best], j) && r.mayPivot(index[best], j, value[best]) {
		r.substitute(index[best], j, value[best], bestSide)
	}
}

// staysSparse reports whether a pivot in row i and column j adds at most maxFill
// entries more than it removes.
func (r *reducer) staysSparse(i, j int32) bool {
	across, down := int(r.rows.count[i]-1), int(r.cols.count[j]-1)
	room := across + down + 1 + maxFill
	if across*down <= room || across*down > maxProducts {
		return across*down <= room
	}
	rows, _ := r.col(j)
	cols, _ := r.row(i)
	for _, other := range rows {
		for _, k := range cols {
			if other != i && k != j && !r.hasEntry(other, k) {
				room--
				if room < 0 {
					return false
				}
			}
		}
	}
	return true
}

// substitute puts x[j] = (rhs − Σ aₖxₖ)/a into the objective and the other rows.
func (r *reducer) substitute(i, j int32, a float64, side model.Place) {
	st := &substitution{i: i, j: j, side: side, a: a, rhs: r.rows.lower[i], cost: r.cost[j]}
	if side == model.AtUpper {
		st.rhs = r.rows.upper[i]
	}
	st.row = r.removeRow(i)
	st.col = r.removeColumn(j)
	r.steps = append(r.steps, st)
	if r.discrete {
		r.substituteExactly(st)
		return
	}
	cols, entries := r.rows.entries(st.row)
	rows, factors := r.cols.entries(st.col)
	r.offset += st.cost / a * st.rhs
	for t, other := range rows {
		r.shiftRow(other, factors[t]/a*st.rhs)
	}
	for p, k := range cols {
		if k == j {
			continue
		}
		ratio := -entries[p] / a
		r.cost[k] = plus(r.cost[k], ratio*st.cost)
		for t, other := range rows {
			r.addEntry(other, k, ratio*factors[t])
		}
	}
}

// The column is basic, and the row's multiplier makes its reduced cost zero.
func (st *substitution) undo(s *solution) {
	s.x[st.j] = (st.rhs - s.rowValue(st.row)) / st.a
	s.y[st.i] = (s.weight*st.cost - s.columnDotY(st.col)) / st.a
	s.cols[st.j], s.rows[st.i] = model.Basic, st.side
	if st.side == model.Basic {
		s.rows[st.i] = bySign(s.y[st.i])
	}
}
