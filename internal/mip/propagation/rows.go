package propagation

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// The running sum of an inequality may have drifted by driftTol times its largest coefficient,
	// at most 1. So much is not worth summing afresh. This decides no deduction.
	driftTol = 1e-9
	// A continuous column's new bound must take this share off its range.
	leastGain = 0.25
	// hugeBound is the size from which a bound is of no use, and would spoil the sums.
	hugeBound = 1e9
)

// inequality is Σ a·side ≤ limit, with every a > 0. The limit includes the row's allowance.
type inequality struct {
	// minActivity is the running sum of a·bound over the terms that are not infinite. It only says
	// when to look at the row; a deduction sums afresh.
	minActivity, limit float64
	widestTerm         float64 // the widest term at the start: with more slack, nothing follows
	drift              float64 // see screenTol
	infinite           int32
	queued             bool
}

// inequalities holds both sides of each row, and last the objective.
type inequalities struct {
	rows []inequality
	// terms has each inequality's widest terms first, and widths their widths at the start.
	terms, bySide *sparse.Matrix
	widths        []float64
	sorting       []wideTerm
	queue         []int32
	objective     int32
	// objectiveOffset is the least that the objective's constant may be, given its error.
	objectiveOffset float64
}

type wideTerm struct {
	side     int32
	a, width float64
}

func (d *Domain) addRows(m *model.Model) {
	byRows := m.A.Transpose()
	room := m.A.Nonzeros() + m.Cols()
	for i, lower := range m.RowLower {
		if m.RowUpper[i]-lower < model.Inf {
			room += int(byRows.Start[i+1] - byRows.Start[i])
		}
	}
	d.terms = &sparse.Matrix{Rows: 2 * m.Cols(), Start: []int32{0}, Index: make([]int32, 0, room), Value: make([]float64, 0, room)}
	d.widths = make([]float64, 0, room)
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		if m.RowUpper[i] < model.Inf {
			d.addInequality(index, value, 1, m.RowUpper[i]+m.Allowance(i))
		}
		if m.RowLower[i] > -model.Inf {
			d.addInequality(index, value, -1, m.Allowance(i)-m.RowLower[i])
		}
	}
	d.objective, d.objectiveOffset = int32(len(d.rows)), -decimal.AddUp(m.ObjectiveError, -m.Offset)
	d.addInequality(sparse.Span(m.Cols()), m.Cost, 1, model.Inf)
	d.bySide = d.terms.Transpose()
}

func (d *Domain) addInequality(index []int32, value []float64, sign, limit float64) {
	row := inequality{limit: limit, drift: driftTol * min(model.MaxAbs(value), 1), queued: true}
	d.sorting = d.sorting[:0]
	for t, j := range index {
		a, side := sign*value[t], 2*j
		if a == 0 {
			continue
		} else if a < 0 {
			a, side = -a, side+1
		}
		d.sorting = append(d.sorting, wideTerm{side, a, a * (-d.Box[side^1] - d.Box[side])})
		if d.Box[side] <= -hugeBound {
			row.infinite++
		} else {
			row.minActivity += a * d.Box[side]
		}
	}
	wider := func(p, q wideTerm) int { return cmp.Compare(q.width, p.width) }
	if !slices.IsSortedFunc(d.sorting, wider) {
		slices.SortFunc(d.sorting, wider)
	}
	for _, t := range d.sorting {
		d.terms.Push(int(t.side), t.a)
		d.widths, row.widestTerm = append(d.widths, t.width), max(row.widestTerm, t.width)
	}
	d.terms.EndCol()
	d.queue, d.rows = append(d.queue, int32(len(d.rows))), append(d.rows, row)
}

// SetCutoff has the next propagation keep the objective at or below a value.
func (d *Domain) SetCutoff(cutoff float64) {
	row := &d.rows[d.objective]
	row.limit = decimal.AddUp(cutoff, -d.objectiveOffset)
	d.enqueue(d.objective, row)
}

func (d *Domain) enqueue(r int32, row *inequality) {
	if !row.queued && row.infinite <= 1 && (row.limit-row.minActivity < row.widestTerm || row.infinite == 1 && row.limit < model.Inf) {
		row.queued, d.queue = true, append(d.queue, r)
	}
}

func (d *Domain) clearQueue() {
	for _, r := range d.queue {
		d.rows[r].queued = false
	}
	d.queue = d.queue[:0]
}

// activityChange returns what a side's rise adds to a sum of finite terms, and to the count of the others.
func activityChange(from, to float64) (finite float64, infinite int32) {
	switch {
	case to <= -hugeBound:
		return 0, 0
	case from <= -hugeBound:
		return to, -1
	}
	return to - from, 0
}

func (d *Domain) raiseActivities(side int32, from, to float64) {
	finite, infinite := activityChange(from, to)
	index, value := d.bySide.Col(int(side))
	d.Work += 4 + 2*len(index)
	for t, r := range index {
		row := &d.rows[r]
		row.minActivity, row.infinite = row.minActivity+value[t]*finite, row.infinite+infinite
		d.enqueue(r, row)
	}
}

func (d *Domain) restoreActivities(side int32, from, to float64) {
	finite, infinite := activityChange(to, from)
	index, value := d.bySide.Col(int(side))
	for t, r := range index {
		row := &d.rows[r]
		row.minActivity, row.infinite = row.minActivity-value[t]*finite, row.infinite-infinite
	}
}

// visitRow bounds each side of an inequality by the slack that the others leave it. The running
// sum says whether anything may follow, and only then is the slack summed afresh.
func (d *Domain) visitRow(r int32) {
	row, box := &d.rows[r], d.Box
	sides, value := d.terms.Col(int(r))
	widths := d.widths[d.terms.Start[r]:][:len(sides)]
	d.Work += 10
	if row.infinite > 1 {
		return
	}
	if row.infinite == 1 {
		t := slices.IndexFunc(sides, func(side int32) bool { return box[side] <= -hugeBound })
		if _, gains := d.usefulLimit(sides[t], (row.limit-row.minActivity+row.drift)/value[t]); gains {
			d.tightenFromAbove(sides[t], d.slack(r)/value[t], r)
		}
		return
	}
	slack, fresh := row.limit-row.minActivity+row.drift, false
	if slack < 0 {
		slack, fresh = d.slack(r), true
	}
	t := 0
	for ; t < len(sides) && widths[t] > slack && slack >= 0; t++ {
		side, a := sides[t], value[t]
		if a*(-box[side^1]-box[side]) <= slack {
			continue
		}
		if _, gains := d.usefulLimit(side, box[side]+slack/a); !gains {
			continue
		}
		if !fresh {
			slack, fresh = d.slack(r), true
		}
		if slack >= 0 {
			d.tightenFromAbove(side, box[side]+slack/a, r)
		}
	}
	d.Work += 2 * t
	if slack < 0 {
		d.fail(r)
	}
}

// roundingError bounds the error of a sum of so many terms, whose sizes add up to size. It has room for
// the decimals that the floats stand for, and for the few operations that make a bound of the sum.
func roundingError(terms int, size float64) float64 {
	return float64(terms+8) * (decimal.Epsilon / 2) * size
}

// slack returns what an inequality's finite terms leave of its limit, at most.
func (d *Domain) slack(r int32) float64 {
	sides, value := d.terms.Col(int(r))
	row := &d.rows[r]
	least, size := 0.0, math.Abs(row.limit)
	for t, side := range sides {
		if bound := d.Box[side]; bound > -hugeBound {
			least, size = least+value[t]*bound, size+value[t]*math.Abs(bound)
		}
	}
	d.Work += 2 * len(sides)
	row.minActivity = least
	return row.limit - least + roundingError(len(sides), size)
}

// usefulLimit returns the most that a side may be, and whether that gains enough on its bound.
func (d *Domain) usefulLimit(side int32, most float64) (_ float64, gains bool) {
	const narrow, tiny = 100, 1e-6
	from, to := d.Box[side], -d.Box[side^1]
	if d.Integer[side>>1] {
		most = math.Floor(most)
		gains = most < to && (to-from <= narrow || to-most >= leastGain*(math.Abs(most)+1))
	} else {
		gains = to-max(most, from) > tiny*(1+math.Abs(most)) && (to-most >= leastGain*(to-from) || to == model.Inf)
	}
	return most, gains && math.Abs(most) < hugeBound
}

func (d *Domain) tightenFromAbove(side int32, most float64, reason int32) {
	if most, gains := d.usefulLimit(side, most); gains {
		d.set(Literal{side ^ 1, 0 - most}, reason)
	}
}
