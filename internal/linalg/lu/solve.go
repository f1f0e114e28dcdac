package lu

import (
	"math"
	"math/bits"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Solve replaces v, indexed by row, with B⁻¹v, indexed by slot.
func (f *Factor) Solve(v *sparse.Vector) {
	f.solveLower(v)
	f.solveUpper(v)
}

// SolveColumn sets v to B⁻¹ times column j of [A I], and readies Update to
// bring that column into the basis.
func (f *Factor) SolveColumn(v *sparse.Vector, j int) {
	v.Clear()
	v.AddCol(f.a, 1, j)
	f.solveLower(v)
	f.snapshot(&f.spike)
	f.solveUpper(v)
}

// Spike readies Update as SolveColumn does, at a part of the cost, for a caller that
// knows the pivot from its row. v is scratch.
func (f *Factor) Spike(v *sparse.Vector, j int) {
	v.Clear()
	v.AddCol(f.a, 1, j)
	f.solveLower(v)
	f.snapshot(&f.spike)
	for w, word := range f.marks {
		for ; word != 0; word &= word - 1 {
			f.x[w<<6+bits.TrailingZeros64(word)] = 0
		}
		f.marks[w] = 0
	}
	f.updateWork += 2 * len(f.spike.index)
}

// SolveT replaces v, indexed by slot, with B⁻ᵀv, indexed by row.
func (f *Factor) SolveT(v *sparse.Vector) {
	f.load(v, f.slotPos)
	f.ascend(&f.uRows, 0)
	f.solveLowerT(v)
}

// SolveRow sets v to the row of B⁻¹ for a slot. An Update of that slot reuses
// part of the work.
func (f *Factor) SolveRow(v *sparse.Vector, slot int) {
	v.Clear()
	f.solveUnit(f.slotPos[slot])
	f.solveLowerT(v)
}

// solveUnit leaves U⁻ᵀeₚ in the work vector and in f.unit.
func (f *Factor) solveUnit(p int32) {
	f.x[p] = 1
	mark(f.marks, p)
	f.ascend(&f.uRows, int(p))
	f.snapshot(&f.unit)
	f.unitPos = p
}

// solveLower moves v into the work vector and applies L⁻¹ and the updates' R.
func (f *Factor) solveLower(v *sparse.Vector) {
	f.load(v, f.rowPos)
	if f.lSweeps.prefersFlat(&f.l) {
		f.lSweeps.note(f.ascendFlat())
	} else {
		f.lSweeps.note(f.ascend(&f.l, f.firstL))
	}
	x := f.x
	for k, old := range f.retired {
		index, value := f.etas.entries(f.etas.lines[k])
		sum := x[old] + sparse.Dot(index, value, x)
		x[old] = 0
		if sum != 0 {
			x[f.m+k] = sum
			mark(f.marks, int32(f.m+k))
		}
	}
	f.updateWork += len(f.etas.index) + 4*len(f.retired)
	f.work += len(f.etas.index) + 4*len(f.retired)
}

func (f *Factor) solveUpper(v *sparse.Vector) {
	// Charge the updates' columns twice: the transposed solves meet them too.
	for p := f.m; p < len(f.u.lines); p++ {
		if f.x[p] != 0 {
			f.updateWork += 2 * int(f.u.lines[p].end-f.u.lines[p].start)
		}
	}
	f.work += 2*len(f.retired) + 4*len(f.marks)
	f.solveDown(&f.u, &f.uSweeps, v, f.posSlot)
}

// solveLowerT applies the updates' Rᵀ and L⁻ᵀ, and moves the work vector to v.
func (f *Factor) solveLowerT(v *sparse.Vector) {
	x := f.x
	for k := len(f.retired) - 1; k >= 0; k-- {
		p := f.m + k
		f.marks[p>>6] &^= 1 << (p & 63)
		if xp := x[p]; xp != 0 {
			old := f.retired[k]
			x[p], x[old] = 0, xp
			mark(f.marks, old)
			index, value := f.etas.entries(f.etas.lines[k])
			scatter(x, f.marks, xp, index, value)
			f.updateWork, f.work = f.updateWork+len(index), f.work+len(index)
		}
	}
	f.solveDown(&f.lRows, &f.lRowsSweeps, v, f.posRow)
}

func (f *Factor) solveDown(t *triangle, h *sweepCost, out *sparse.Vector, name []int32) {
	var entries int
	if h.prefersFlat(t) {
		entries = f.descendFlat(t, out, name)
	} else {
		entries = f.descend(t, out, name)
		f.work += lineWork*len(out.Index) + entries
	}
	h.note(len(out.Index), entries)
}

// load moves v into the work vector, entry i to position[i].
func (f *Factor) load(v *sparse.Vector, position []int32) {
	x, marks, value := f.x, f.marks, v.Value
	for _, i := range v.Index {
		p := position[i]
		x[p], value[i] = value[i], 0
		mark(marks, p)
	}
	v.Index = v.Index[:0]
}

// snapshot copies the nonzeros of the work vector.
func (f *Factor) snapshot(to *packed) {
	index, value := to.index[:0], to.value[:0]
	for w, word := range f.marks {
		for ; word != 0; word &= word - 1 {
			p := w<<6 + bits.TrailingZeros64(word)
			if v := f.x[p]; math.Abs(v) > dropTol {
				index, value = append(index, int32(p)), append(value, v)
			}
		}
	}
	to.index, to.value = index, value
}

func mark(marks []uint64, p int32) { marks[p>>6] |= 1 << (p & 63) }

// scatter adds alpha times a line to x and marks where.
func scatter(x []float64, marks []uint64, alpha float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		x[i] += alpha * value[k]
		marks[i>>6] |= 1 << (i & 63)
	}
}

// The two sweeps below are hypersparse: they go from mark to mark, so that
// they cost the entries used plus one word for every 64 positions, with no
// symbolic pass. Once the entries used pass denseSwitch times the positions
// that remain, testing each of those is cheaper than marking.
const denseSwitch = 1

// ascend solves in place with a lower triangle, from position first on.
func (f *Factor) ascend(t *triangle, first int) (lines, entries int) {
	x := f.x
	marks := f.marks
	n := len(t.lines)
sweep:
	for w := first >> 6; w<<6 < n; w++ {
		for word := marks[w]; word != 0; {
			b := bits.TrailingZeros64(word)
			p := w<<6 + b
			l := t.lines[p]
			xp := x[p] * l.inverse
			if math.Abs(xp) > dropTol {
				if entries > denseSwitch*(n-p) {
					more, longer := f.ascendDense(t, p)
					lines, entries = lines+more, entries+longer
					break sweep
				}
				index, value := t.entries(l)
				scatter(x, marks, -xp, index, value)
				lines, entries = lines+1, entries+len(index)
			} else {
				xp = 0
			}
			x[p] = xp
			word = marks[w] & (^uint64(1) << (b & 63))
		}
	}
	f.work += lineWork*lines + entries
	return lines, entries
}

func (f *Factor) ascendDense(t *triangle, first int) (lines, entries int) {
	x := f.x
	for p := first; p < len(t.lines); p++ {
		l := t.lines[p]
		xp := x[p] * l.inverse
		if !(math.Abs(xp) > dropTol) {
			x[p] = 0
			continue
		}
		x[p] = xp
		mark(f.marks, int32(p))
		index, value := t.entries(l)
		kernel.Scatter(x, -xp, index, value)
		lines, entries = lines+1, entries+len(index)
	}
	f.work += 2 * (len(t.lines) - first)
	return lines, entries
}

// descend solves with a labelled upper triangle and moves the result to the zero
// vector out, position p to entry name[p]. It returns the entries that it used.
func (f *Factor) descend(t *triangle, out *sparse.Vector, name []int32) (entries int) {
	x, marks := f.x, f.marks
	for w := (len(t.lines) - 1) >> 6; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			p := w<<6 + b
			if entries > denseSwitch*p {
				clear(marks[:w+1])
				return entries + f.descendDense(t, p, out, name)
			}
			marks[w] &^= 1 << (b & 63)
			l, unscaled := t.lines[p], x[p]
			x[p] = 0
			if xp := unscaled * l.inverse; math.Abs(xp) > dropTol {
				out.Index = append(out.Index, name[p])
				out.Value[name[p]] = xp
				index, value := t.entries(l)
				scatter(x, marks, -unscaled, index, value)
				entries += len(index)
			}
		}
	}
	return entries
}

func (f *Factor) descendDense(t *triangle, last int, out *sparse.Vector, name []int32) (entries int) {
	x, lines, found := f.x, t.lines, out.Index
	for p := last; p >= 0; p-- {
		l, unscaled := lines[p], x[p]
		x[p] = 0
		if xp := unscaled * l.inverse; math.Abs(xp) > dropTol {
			found = append(found, name[p])
			out.Value[name[p]] = xp
			index, value := t.entries(l)
			kernel.Scatter(x, -unscaled, index, value)
			entries += len(index)
		}
	}
	out.Index, f.work = found, f.work+2*last
	return entries
}
