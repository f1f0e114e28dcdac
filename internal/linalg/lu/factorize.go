package lu

import (
	"errors"

	"example.com/lpsolve/internal/linalg/sparse"
)

// ErrStopped says that Stop ended a factorization; the factors are unusable.
var ErrStopped = errors.New("lu: stopped")

// Repair records that the column in Slot depended on the others and gave way
// to a unit vector.
type Repair struct {
	Slot    int
	Removed int32
}

// Factorize factorizes the basis whose slot k holds column head[k] of [A I].
// If it is singular, head is changed to a basis that is not, and the changes
// are returned.
func (f *Factor) Factorize(head []int32) ([]Repair, error) {
	peeled, err := f.eliminate(head)
	if err != nil {
		return nil, err
	}
	repairs := f.completeWithUnits(head)
	f.assemble(head, peeled)

	f.etas.reset()
	f.serial++
	f.first = f.serial
	f.retired = f.retired[:0]
	f.unitPos = -1
	f.updateWork = 0
	// The weights are measured times, relative to one entry of a solve.
	f.buildWork = 20*f.m + 15*(len(f.l.index)+len(f.u.index)) + f.nucleus.work
	f.work += 3 * f.buildWork / 2
	return repairs, nil
}

// eliminate finds the pivots, and returns how many were singletons.
func (f *Factor) eliminate(head []int32) (peeled int, err error) {
	f.posRow = f.posRow[:0]
	f.posSlot = f.posSlot[:0]
	f.first = 0
	f.undos = f.undos[:0]
	for k := range f.m {
		f.rowPos[k], f.slotPos[k] = -1, -1
	}
	f.nucleus.least = f.LeastPivot
	f.peelSingletons(head)
	peeled = len(f.posRow)
	if !f.eliminateNucleus(head) {
		return 0, ErrStopped
	}
	return peeled, nil
}

// Dependent returns the slots that Factorize would repair, and leaves no factors.
func (f *Factor) Dependent(head []int32) (slots []int, err error) {
	_, err = f.eliminate(head)
	for slot, p := range f.slotPos {
		if p < 0 {
			slots = append(slots, slot)
		}
	}
	f.work += 20*f.m + 3*f.nucleus.work/2
	return slots, err
}

// place gives the next position to the pivot in row i of a slot.
func (f *Factor) place(i, slot int32) {
	p := int32(len(f.posRow))
	f.rowPos[i], f.slotPos[slot] = p, p
	f.posRow, f.posSlot = append(f.posRow, i), append(f.posSlot, slot)
}

// completeWithUnits pairs each slot that got no pivot with a row that got none.
func (f *Factor) completeWithUnits(head []int32) []Repair {
	var repairs []Repair
	for i, slot := int32(0), int32(0); len(f.posRow) < f.m; {
		for f.rowPos[i] >= 0 {
			i++
		}
		for f.slotPos[slot] >= 0 {
			slot++
		}
		repairs = append(repairs, Repair{int(slot), head[slot]})
		head[slot] = int32(f.a.Cols) + i
		f.place(i, slot)
	}
	return repairs
}

// assemble writes L and U by position. The first peeled pivots changed no
// entry, so their rows and columns come straight from A.
func (f *Factor) assemble(head []int32, peeled int) {
	nuc := &f.nucleus
	nuc.transposeUpper(f.slotPos, peeled)
	f.l.reset()
	f.u.reset()
	f.l.reserve(len(nuc.lower.index))
	entries := len(nuc.upperCols.index)
	for _, j := range head {
		if int(j) < f.a.Cols {
			entries += int(f.a.Start[j+1] - f.a.Start[j])
		}
	}
	f.u.reserve(entries)
	for p, slot := range f.posSlot {
		lStart, uStart := len(f.l.index), len(f.u.index)
		diagonal := 1.0
		if j := int(head[slot]); j < f.a.Cols {
			if p < peeled {
				diagonal = f.splitColumn(j, int32(p))
			} else {
				diagonal = f.copyNucleusColumn(j, p-peeled, int32(peeled))
			}
		}
		f.l.endLine(lStart, 1)
		f.u.endLine(uStart, 1/diagonal)
	}
	f.completeTriangles()
}

// completeTriangles makes the copies of L and U by rows, and labels all for the flat sweeps.
func (f *Factor) completeTriangles() {
	f.firstL = 0
	for f.firstL < f.m && f.l.lines[f.firstL].end == 0 {
		f.firstL++
	}
	f.lRows.transpose(&f.l, 0)
	f.uRows.transpose(&f.u, rowSlack)
	f.l.label(0)
	f.lRows.label(0)
	f.u.label(0)
	f.uRowRoom = f.uRowRoom[:0]
	for _, l := range f.uRows.lines {
		f.uRowRoom = append(f.uRowRoom, l.end+rowSlack)
	}
}

// rowSlack is the room left in each row of U for the entries of updates.
const rowSlack = 3

// splitColumn sends column j of A, pivoted at p, to U above p and to L below.
func (f *Factor) splitColumn(j int, p int32) (diagonal float64) {
	lStart := len(f.l.index)
	index, value := f.a.Col(j)
	for k, i := range index {
		switch q := f.rowPos[i]; {
		case q < p:
			f.u.push(q, value[k])
		case q > p:
			f.l.push(q, value[k])
		default:
			diagonal = value[k]
		}
	}
	for k := lStart; k < len(f.l.value); k++ {
		f.l.value[k] /= diagonal
	}
	return diagonal
}

// copyNucleusColumn writes the columns of L and U for the nucleus's k-th
// pivot, which was in column j of A.
func (f *Factor) copyNucleusColumn(j, k int, peeled int32) (diagonal float64) {
	index, value := f.a.Col(j)
	for t, i := range index {
		if q := f.rowPos[i]; q < peeled {
			f.u.push(q, value[t])
		}
	}
	nuc := &f.nucleus
	index, value = nuc.upperCols.entries(nuc.upperCols.lines[k])
	for t, q := range index {
		f.u.push(q+peeled, value[t])
	}
	index, value = nuc.lower.entries(nuc.lower.lines[k])
	for t, i := range index {
		f.l.push(f.rowPos[i], value[t])
	}
	return nuc.pivots[k]
}

// transpose sets t to the transpose of the square and gapless src, leaving
// slack free entries after each line.
func (t *triangle) transpose(src *triangle, slack int32) {
	t.lines = resize(t.lines, len(src.lines))
	clear(t.lines)
	for _, i := range src.index {
		t.lines[i].end++
	}
	total := int32(0)
	for p := range t.lines {
		count := t.lines[p].end
		t.lines[p] = line{total, total, src.lines[p].inverse}
		total += count + slack
	}
	t.index, t.value = resize(t.index, int(total)), resize(t.value, int(total))
	for p, l := range src.lines {
		index, value := src.entries(l)
		for k, i := range index {
			q := t.lines[i].end
			t.lines[i].end++
			t.index[q], t.value[q] = int32(p), value[k]
		}
	}
}

// resize returns a slice of length n, in s's storage if it fits. The contents
// are unspecified.
func resize[T int32 | float64 | line | span](s []T, n int) []T {
	return sparse.Room(s[:0], n)[:n]
}
