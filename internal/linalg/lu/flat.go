package lu

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// A sweep from line to line mispredicts a branch or two on each, and most lines are short.
// Once a fair share of them is needed, one loop over all the entries is faster.

// The costs of the two kinds of sweep, in entries of the flat one.
const (
	lineCost, entryCost = 16, 2
	positionCost        = 0.7
)

// sweepCost is what a triangle's recent sweeps cost from line to line, or would have.
type sweepCost float64

func (h *sweepCost) note(lines, entries int) {
	*h += (sweepCost(lineCost*float64(lines)+entryCost*float64(entries)) - *h) / 8
}

// prefersFlat compares that with a flat sweep of t.
func (h sweepCost) prefersFlat(t *triangle) bool {
	return float64(h) > float64(len(t.index))+positionCost*float64(len(t.lines))
}

// label notes the line of each entry of a gapless triangle, from line first on, and divides
// the entry by that line's diagonal.
func (t *triangle) label(first int) {
	if first == 0 {
		t.owner = t.owner[:0]
	}
	t.owner = sparse.Room(t.owner, len(t.index)-len(t.owner))[:len(t.index)]
	for p := first; p < len(t.lines); p++ {
		l := t.lines[p]
		for e := l.start; e < l.end; e++ {
			t.owner[e] = int32(p)
			t.value[e] *= l.inverse
		}
	}
}

// own makes the entries of a line those of position p.
func (t *triangle) own(l line, p int32) {
	for e := l.start; e < l.end; e++ {
		t.owner[e] = p
	}
}

// harvest empties the first n positions of the work vector into f.found.
func (f *Factor) harvest(n int, least float64) ([]int32, []float64) {
	if f.found.index == nil {
		f.found = packed{make([]int32, len(f.x)), make([]float64, len(f.x))}
	}
	count := kernel.Pack(f.found.index, f.found.value, f.x[:kernel.Padded(n)], least)
	clear(f.marks)
	return f.found.index[:count], f.found.value[:count]
}

// ascendFlat solves in place with L.
func (f *Factor) ascendFlat() (lines, entries int) {
	x, marks, t := f.x, f.marks, &f.l
	kernel.SweepUp(x, t.index, t.owner, t.value)
	index, value := f.harvest(f.m, dropTol)
	for k, p := range index {
		x[p] = value[k]
		mark(marks, p)
		if l := t.lines[p]; int(p) >= f.firstL {
			lines, entries = lines+1, entries+int(l.end-l.start)
		}
	}
	f.work += (len(t.index)+f.m)/2 + 2*len(index)
	return lines, entries
}

const signBit = 1 << 63

// descendFlat is descend.
func (f *Factor) descendFlat(t *triangle, out *sparse.Vector, name []int32) (entries int) {
	kernel.SweepDown(f.x, t.index, t.owner, t.value)
	index, value := f.harvest(len(t.lines), dropTol*dropTol)
	found := out.Index[:cap(out.Index)]
	result := out.Value
	lines := t.lines
	count := 0
	value = value[:len(index)]
	// Which entries are only noise is hard to predict, so a mask takes the place of a branch. A slot's
	// own position comes after those that it has retired, and overwrites their zeros.
	for k, p := range index {
		l, slot := &lines[p], name[p]
		bits := math.Float64bits(value[k] * l.inverse)
		keep := int64(math.Float64bits(dropTol)-bits&^signBit) >> 63
		found[count], result[slot] = slot, math.Float64frombits(bits&uint64(keep))
		count -= int(keep)
		entries += int(l.end-l.start) & int(keep)
	}
	out.Index = found[:count]
	f.work += (len(t.index)+len(t.lines))/2 + 2*len(index)
	return entries
}
