package lu

// A row whose logical is basic borders the basis:
//
//	B' = ⎡1 aᵀ⎤   so that   L' = ⎡1 0⎤   and   U' = ⎡1 aᵀ⎤
//	     ⎣0 B ⎦                  ⎣0 L⎦              ⎣0 U ⎦
//
// No update's R has a part in it. So such a row can be added, and taken out again, by renumbering
// the positions. Nothing is eliminated, and nothing fills in.

import (
	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Renumbering says what becomes of the old rows and slots: their new numbers, or Dropped. Those that
// stay come first, and new ones follow.
type Renumbering struct{ Rows, Slots []int32 }

// Dropped is the new number of a row or slot that goes.
const Dropped = -1

// SetMatrix changes the matrix, and leaves no factors.
func (f *Factor) SetMatrix(a *sparse.Matrix) {
	f.a, f.m = a, a.Rows
	f.maxUpdates = max(f.maxUpdates, updateLimit(f.m))
	f.rowPos, f.slotPos = resize(f.rowPos, f.m), resize(f.slotPos, f.m)
	if size := f.m + f.maxUpdates; len(f.x) < kernel.Padded(size+1) {
		size += f.m / 8 // so that a matrix that keeps growing seldom comes here
		f.x, f.marks = make([]float64, kernel.Padded(size+1)), make([]uint64, size/64+1)
		f.found = packed{}
	}
	f.forgetMarks()
}

// forgetMarks keeps Rewind from going back past this point.
func (f *Factor) forgetMarks() {
	f.serial++
	f.first = 0
	for k := range f.undos {
		f.undos[k].serial = 0
	}
	if last := len(f.undos) - 1; last >= 0 {
		f.undos[last].serial = f.serial
	} else {
		f.first = f.serial
	}
	f.unitPos = -1
}

// Reshape follows the matrix to a, which may have gained columns, and gained and lost rows. The
// logicals of those rows must be basic. head is the new basis, in which the k-th new slot has the
// logical of the k-th new row. If Reshape returns false, Factorize must come next.
func (f *Factor) Reshape(a *sparse.Matrix, to Renumbering, head []int32) bool {
	position, kept, ok := f.renumberPositions(to, a.Rows)
	if !ok {
		f.SetMatrix(a)
		return false
	}
	added := a.Rows - kept
	f.posRow = renamed(f.posRow, position, to.Rows, kept, added)
	f.posSlot = renamed(f.posSlot, position, to.Slots, kept, added)
	f.SetMatrix(a)
	for p, i := range f.posRow {
		f.rowPos[i] = int32(p)
	}
	// Of the positions that a slot has had, the last is its own.
	for p, slot := range f.posSlot {
		f.slotPos[slot] = int32(p)
	}
	renumber(f.retired, position)
	renumber(f.etas.index, position)
	f.borderLower(position, added)
	f.borderUpper(position, added, head)
	f.completeTriangles()
	f.work += 10*f.m + 6*(len(f.l.index)+len(f.u.index))
	return true
}

// renumberPositions returns the new number of each position, with the new rows' positions first.
// It fails if the logical of a row that goes has taken part in an elimination or an update.
func (f *Factor) renumberPositions(to Renumbering, rows int) (position []int32, kept int, ok bool) {
	position, kept = make([]int32, len(f.u.lines)), f.m
	for slot, next := range to.Slots {
		if next != Dropped {
			continue
		}
		p := f.slotPos[slot]
		if int(p) >= f.units || to.Rows[f.posRow[p]] != Dropped {
			return nil, 0, false
		}
		position[p] = Dropped
		kept--
	}
	next := int32(rows - kept)
	for p := range position {
		if position[p] != Dropped {
			position[p] = next
			next++
		}
	}
	f.units += rows - f.m
	return position, kept, true
}

// renamed returns a list by position in the new order, with its entries renumbered by names. The
// new positions get the numbers from kept up.
func renamed(list, position, names []int32, kept, added int) []int32 {
	result := make([]int32, added, len(list)+added)
	for k := range result {
		result[k] = int32(kept + k)
	}
	for p, name := range list {
		if position[p] != Dropped {
			result = append(result, names[name])
		}
	}
	return result
}

func renumber(index, position []int32) {
	for k, p := range index {
		index[k] = position[p]
	}
}

// borderLower renumbers L, which has no entry in the row or the column of a unit position.
func (f *Factor) borderLower(position []int32, added int) {
	renumber(f.l.index, position)
	lines := make([]line, added, f.m)
	for k := range lines {
		lines[k].inverse = 1
	}
	for p, l := range f.l.lines {
		if position[p] != Dropped {
			lines = append(lines, l)
		}
	}
	f.l.lines = lines
}

// borderUpper writes U anew, without the rows that go and with the new rows' entries of each basic column.
func (f *Factor) borderUpper(position []int32, added int, head []int32) {
	old, u := f.u, f.spareU
	u.reset()
	for range added {
		u.endLine(0, 1)
	}
	firstNew := int32(f.m - added)
	for p, l := range old.lines {
		if position[p] == Dropped {
			continue
		}
		start := len(u.index)
		index, value := old.entries(l)
		for k, q := range index {
			if position[q] != Dropped {
				u.push(position[q], value[k]/l.inverse)
			}
		}
		if j := int(head[f.posSlot[position[p]]]); j < f.a.Cols && l.inverse != 0 && added > 0 {
			index, value = f.a.Col(j)
			for k, i := range index {
				if i >= firstNew {
					u.push(i-firstNew, value[k])
				}
			}
		}
		u.endLine(start, l.inverse)
	}
	f.u, f.spareU = u, old
}
