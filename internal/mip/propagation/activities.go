package propagation

import (
	"cmp"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// The running sum of an inequality may have drifted by driftTol times its largest coefficient,
	// at most 1. So much is not worth summing afresh. This decides no deduction.
	driftTol = 1e-9
	// hugeBound is the size from which a bound is of no use, and would spoil the sums.
	hugeBound = 1e9
)

// inequality is Σ a·side ≤ limit, with every a > 0. The limit includes the row's allowance.
type inequality struct {
	// minActivity is the running sum of a·bound over the terms that are not infinite. It only says
	// when to look at the row; a deduction sums afresh.
	minActivity, limit float64
	widestTerm         float64 // at the start; with more slack than that, nothing follows
	drift              float64 // see driftTol
	infinite           int32   // the terms with no bound
	queued             bool
}

// inequalities holds both sides of each row, then the objective, and then any cuts.
type inequalities struct {
	rows []inequality
	// terms has each inequality's widest terms first, and widths their widths at the start.
	terms, bySide *sparse.Matrix
	widths        []float64
	sorting       []wideTerm
	// queue lists the inequalities that may propagate. Those before visited have been looked at.
	queue     []int32
	visited   int
	objective int32
	// objectiveOffset is the least that the objective's constant may be, given its error.
	objectiveOffset float64
}

// wideTerm is a term with the range that it has between its side's bounds.
type wideTerm struct {
	side     Side
	a, width float64
}

func (d *Domain) addRows(m *model.Model) {
	byRows := m.A.Transpose()
	entries := m.A.Nonzeros() + m.Cols()
	for i, lower := range m.RowLower {
		if m.RowUpper[i]-lower < model.Inf {
			entries += int(byRows.Start[i+1] - byRows.Start[i])
		}
	}
	d.terms = sparse.NewMatrix(len(d.Box))
	d.terms.Index = make([]int32, 0, entries)
	d.terms.Value = make([]float64, 0, entries)
	d.widths = make([]float64, 0, entries)
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		if m.RowUpper[i] < model.Inf {
			d.addInequality(index, value, 1, m.RowUpper[i]+m.Allowance(i))
		}
		if m.RowLower[i] > -model.Inf {
			d.addInequality(index, value, -1, m.Allowance(i)-m.RowLower[i])
		}
	}
	d.objective = int32(len(d.rows))
	d.objectiveOffset = -decimal.AddUp(m.ObjectiveError, -m.Offset)
	d.addInequality(sparse.Span(m.Cols()), m.Cost, 1, model.Inf)
	d.bySide = d.terms.Transpose()
}

// AddCuts has some inequalities aᵀx ≤ Upper propagate like the model's rows. The domain must be at level 0.
func (d *Domain) AddCuts(cuts []model.Constraint) {
	for _, c := range cuts {
		d.addInequality(c.Index, c.Value, 1, c.Upper)
	}
	if len(cuts) > 0 {
		d.bySide = d.terms.Transpose()
	}
}

// addInequality adds sign·aᵀx ≤ limit.
func (d *Domain) addInequality(index []int32, value []float64, sign, limit float64) {
	row := inequality{limit: limit, drift: driftTol * min(model.MaxAbs(value), 1), queued: true}
	d.sorting = d.sorting[:0]
	for t, j := range index {
		side, a := Term(int(j), sign*value[t])
		if a == 0 {
			continue
		}
		d.sorting = append(d.sorting, wideTerm{side, a, a * (d.Most(side) - d.Least(side))})
		if d.Least(side) <= -hugeBound {
			row.infinite++
		} else {
			row.minActivity += a * d.Least(side)
		}
	}
	widestFirst := func(p, q wideTerm) int { return cmp.Compare(q.width, p.width) }
	if !slices.IsSortedFunc(d.sorting, widestFirst) {
		slices.SortFunc(d.sorting, widestFirst)
	}
	for _, t := range d.sorting {
		d.terms.Push(int(t.side), t.a)
		d.widths = append(d.widths, t.width)
		row.widestTerm = max(row.widestTerm, t.width)
	}
	d.terms.EndCol()
	d.queue = append(d.queue, int32(len(d.rows)))
	d.rows = append(d.rows, row)
}

// SetCutoff has the next propagation keep the objective at or below a value.
func (d *Domain) SetCutoff(cutoff float64) {
	row := &d.rows[d.objective]
	row.limit = decimal.AddUp(cutoff, -d.objectiveOffset)
	d.enqueue(d.objective, row)
}

// enqueue queues an inequality if its slack is less than a term's range, or if just one term has no bound.
func (d *Domain) enqueue(r int32, row *inequality) {
	if row.queued || row.infinite > 1 {
		return
	}
	if row.limit-row.minActivity < row.widestTerm || row.infinite == 1 && row.limit < model.Inf {
		row.queued = true
		d.queue = append(d.queue, r)
	}
}

func (d *Domain) clearQueue() {
	for _, r := range d.queue {
		d.rows[r].queued = false
	}
	d.queue = d.queue[:0]
	d.visited = 0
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

// raiseActivities updates the inequalities of a side whose bound has risen.
func (d *Domain) raiseActivities(side Side, from, to float64) {
	finite, infinite := activityChange(from, to)
	index, value := d.bySide.Col(int(side))
	d.Work += 4 + 2*len(index)
	for t, r := range index {
		row := &d.rows[r]
		row.minActivity += value[t] * finite
		row.infinite += infinite
		d.enqueue(r, row)
	}
}

// restoreActivities undoes raiseActivities.
func (d *Domain) restoreActivities(side Side, from, to float64) {
	finite, infinite := activityChange(to, from)
	index, value := d.bySide.Col(int(side))
	for t, r := range index {
		row := &d.rows[r]
		row.minActivity -= value[t] * finite
		row.infinite -= infinite
	}
}
