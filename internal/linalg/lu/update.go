package lu

import "math"

// updateTol is the largest relative disagreement between the two ways to
// compute an update's new diagonal that still counts as rounding.
const updateTol = 1e-7

// Update puts the column last given to SolveColumn into a slot, by Forrest and
// Tomlin's method; pivot is that solve's entry for the slot. If it returns
// false the factors are out of room or accuracy, and Factorize must come next.
//
// With z = U⁻ᵀeₚ/zₚ, the row operation zᵀ clears row p of U. The retired row
// and column stay in storage: a zero inverse discards what they contribute.
func (f *Factor) Update(slot int, pivot float64) bool {
	if f.Updates() == f.maxUpdates {
		return false
	}
	old, fresh := f.slotPos[slot], int32(len(f.u.lines))
	if f.unitPos != old {
		f.solveUnit(old)
		for _, p := range f.unit.index {
			f.x[p] = 0
		}
		clear(f.marks)
	}
	f.unitPos = -1
	oldDiagonal := 1 / f.u.lines[old].inverse

	f.etas.reserve(len(f.unit.index))
	f.u.reserve(len(f.spike.index))
	start := len(f.etas.index)
	for k, p := range f.unit.index {
		if p != old {
			f.etas.push(p, f.unit.value[k]*oldDiagonal)
		}
	}
	f.etas.endLine(start, 1)
	f.retired = append(f.retired, old)
	diagonal := f.eliminatedSpike(old)

	start = len(f.u.index)
	for k, p := range f.spike.index {
		if p != old {
			f.u.push(p, f.spike.value[k])
			f.appendToRow(p, fresh, f.spike.value[k])
		}
	}
	f.u.endLine(start, 1/diagonal)
	f.u.label(int(fresh))
	f.u.own(f.u.lines[old], int32(len(f.x)-1))
	f.serial++
	f.undos = append(f.undos, undo{f.serial, f.u.lines[old], f.uRows.lines[old], f.updateWork})
	f.uRows.lines = append(f.uRows.lines, line{inverse: 1 / diagonal})
	f.uRowRoom = append(f.uRowRoom, 0)
	f.u.lines[old], f.uRows.lines[old] = line{}, line{}
	f.slotPos[slot], f.posSlot = fresh, append(f.posSlot, int32(slot))

	// The determinant changes by the factor pivot, and so must the diagonal.
	return math.Abs(diagonal-pivot*oldDiagonal) < updateTol*math.Abs(diagonal)
}

// eliminatedSpike applies the newest row operation to the entering column.
func (f *Factor) eliminatedSpike(old int32) float64 {
	for k, p := range f.spike.index {
		f.x[p] = f.spike.value[k]
	}
	sum := f.x[old]
	index, value := f.etas.entries(f.etas.lines[len(f.etas.lines)-1])
	for k, p := range index {
		sum += value[k] * f.x[p]
	}
	for _, p := range f.spike.index {
		f.x[p] = 0
	}
	return sum
}

func (f *Factor) appendToRow(p, col int32, v float64) {
	t := &f.uRows
	row := &t.lines[p]
	if row.end == f.uRowRoom[p] {
		from := span{start: row.start, end: row.end}
		to := regrow(from, len(t.index), spare)
		t.index, t.value = relocate(t.index, from, to), relocate(t.value, from, to)
		row.start = to.start
		row.end = to.end
		f.uRowRoom[p] = to.room
	}
	t.index[row.end], t.value[row.end] = col, v
	row.end++
}
