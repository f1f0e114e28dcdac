package propagation

import (
	"math"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// An inequality may be missed by rowTol times its unit, plus termTol of its terms.
	rowTol, termTol = 1e-7, 1e-11
	// A continuous column's new bound must take this share off its range.
	leastGain = 0.05
	// hugeBound is the size from which a bound is of no use, and would spoil the sums.
	hugeBound = 1e9
)

// inequality is Σ a·side ≤ limit, with every a > 0.
type inequality struct {
	// least is the running sum of a·bound over the terms that are not infinite. It only says
	// when to look at the row; a deduction sums afresh.
	least, limit float64
	reach        float64 // the widest term at the start: with more slack, nothing follows
	tol          float64
	infinite     int32
	queued       bool
}

// inequalities holds both sides of each row, and last the objective.
type inequalities struct {
	rows            []inequality
	terms, bySide   *sparse.Matrix
	queue           []int32
	objective       int32
	objectiveOffset float64
}

func (d *Domain) addRows(m *model.Model) {
	byRows := m.A.Transpose()
	d.terms = sparse.NewMatrix(2 * m.Cols())
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		if m.RowUpper[i] < model.Inf {
			d.addInequality(index, value, 1, m.RowUpper[i])
		}
		if m.RowLower[i] > -model.Inf {
			d.addInequality(index, value, -1, -m.RowLower[i])
		}
	}
	d.objective, d.objectiveOffset = int32(len(d.rows)), m.Offset
	d.addInequality(sparse.Span(m.Cols()), m.Cost, 1, model.Inf)
	d.bySide = d.terms.Transpose()
}

func (d *Domain) addInequality(index []int32, value []float64, sign, limit float64) {
	row := inequality{limit: limit, tol: rowTol * min(model.MaxAbs(value), 1), queued: true}
	for t, j := range index {
		a, side := sign*value[t], 2*j
		if a == 0 {
			continue
		} else if a < 0 {
			a, side = -a, side+1
		}
		d.terms.Push(int(side), a)
		row.reach = max(row.reach, a*(-d.Box[side^1]-d.Box[side]))
		if d.Box[side] <= -hugeBound {
			row.infinite++
		} else {
			row.least += a * d.Box[side]
		}
	}
	d.terms.EndCol()
	d.queue, d.rows = append(d.queue, int32(len(d.rows))), append(d.rows, row)
}

// SetCutoff has the next propagation keep the objective at or below a value.
func (d *Domain) SetCutoff(cutoff float64) {
	row := &d.rows[d.objective]
	row.limit = cutoff - d.objectiveOffset
	d.enqueue(d.objective, row)
}

func (d *Domain) enqueue(r int32, row *inequality) {
	if !row.queued && row.infinite <= 1 && (row.limit-row.least < row.reach || row.infinite == 1 && row.limit < model.Inf) {
		row.queued, d.queue = true, append(d.queue, r)
	}
}

func (d *Domain) clearQueue() {
	for _, r := range d.queue {
		d.rows[r].queued = false
	}
	d.queue = d.queue[:0]
}

// step returns what a side's rise adds to a sum of finite terms, and to the count of the others.
func step(from, to float64) (finite float64, infinite int32) {
	switch {
	case to <= -hugeBound:
		return 0, 0
	case from <= -hugeBound:
		return to, -1
	}
	return to - from, 0
}

func (d *Domain) raise(side int32, from, to float64) {
	finite, infinite := step(from, to)
	index, value := d.bySide.Col(int(side))
	d.Work += 4 + 2*len(index)
	for t, r := range index {
		row := &d.rows[r]
		row.least, row.infinite = row.least+value[t]*finite, row.infinite+infinite
		d.enqueue(r, row)
	}
}

func (d *Domain) lower(side int32, from, to float64) {
	finite, infinite := step(to, from)
	index, value := d.bySide.Col(int(side))
	for t, r := range index {
		row := &d.rows[r]
		row.least, row.infinite = row.least-value[t]*finite, row.infinite-infinite
	}
}

// visitRow bounds each side of an inequality by the slack that the others leave it.
func (d *Domain) visitRow(r int32) {
	row, box := &d.rows[r], d.Box
	sides, value := d.terms.Col(int(r))
	d.Work += 4 + 2*len(sides)
	least, size, widest, open := 0.0, 0.0, 0.0, -1
	for t, side := range sides {
		if box[side] <= -hugeBound {
			open = t
			continue
		}
		term := value[t] * box[side]
		least, size = least+term, size+math.Abs(term)
		if width := -value[t]*box[side^1] - term; width > widest {
			widest = width
		}
	}
	row.least = least
	slack := row.limit - least + termTol*size
	switch {
	case row.infinite > 1:
	case open >= 0:
		d.cap(sides[open], slack/value[open], row.tol/value[open], r)
	case slack+row.tol < 0:
		d.fail(r)
	case slack < widest:
		for t, side := range sides {
			if a := value[t]; a*(-box[side^1]-box[side]) > slack {
				d.cap(side, box[side]+slack/a, row.tol/a, r)
			}
		}
	}
}

// cap makes a side at most the given value, if that gains enough. An integer gets the
// benefit of the tolerance.
func (d *Domain) cap(side int32, most, tol float64, reason int32) {
	from, to := d.Box[side], -d.Box[side^1]
	const narrow, tiny = 100, 1e-6
	if d.Integer[side>>1] {
		most = math.Floor(most + tol + tiny)
	} else if to-max(most, from) < tiny*(1+math.Abs(most)) {
		return
	}
	enough := to-most >= leastGain*min(to-from, max(math.Abs(most), 1)) || d.Integer[side>>1] && to-from <= narrow
	if enough && math.Abs(most) < hugeBound {
		d.set(Literal{side ^ 1, 0 - most}, reason)
	}
}
