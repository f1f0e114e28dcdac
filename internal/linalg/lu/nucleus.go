package lu

import (
	"math"

	"example.com/lpsolve/internal/linalg/sparse"
)

// span is a growable run in a shared array.
type span struct{ start, end, room int32 }

func (s span) len() int32 { return s.end - s.start }

// nucleus is what remains of a basis after the singletons, under Gaussian
// elimination. Values are kept by columns (slots), the pattern also by rows.
type nucleus struct {
	least float64 // the least pivot

	cols, rows []span
	colIndex   []int32
	colValue   []float64
	rowSlots   []int32
	colMax     []float64 // largest magnitude in a column, or -1 if not known
	colsByLen  buckets
	rowsByLen  buckets
	size, fill int // active columns, and their entries
	long       longColumns

	// multiplier is nonzero on the rows of the current pivot column only.
	// seen[i] == stamp says that the column being updated has row i.
	multiplier []float64
	seen       []int32
	stamp      int32
	dense      []float64

	// For each pivot: its value, its column of L by row, its row of U by slot.
	pivots       []float64
	lower, upper triangle
	upperCols    triangle
	work         int
}

// Elimination turns dense when the active part has denseMinSize columns and
// this share of its entries, since the rest would soon fill anyway.
const (
	denseShare   = 0.4
	denseMinSize = 12
)

// eliminateNucleus pivots until no acceptable pivot is left. It returns false
// if it was stopped.
func (f *Factor) eliminateNucleus(head []int32) bool {
	nuc := &f.nucleus
	nuc.pivots, nuc.work = nuc.pivots[:0], 0
	nuc.lower.reset()
	nuc.upper.reset()
	if len(f.posRow) == f.m {
		return true
	}
	f.loadNucleus(head)
	for nuc.size > 0 {
		if nuc.size >= denseMinSize && float64(nuc.fill) > denseShare*float64(nuc.size)*float64(nuc.size) {
			return f.eliminateDense()
		}
		if nuc.size%64 == 0 && f.stopped() {
			return false
		}
		i, slot := nuc.choosePivot(f.threshold)
		if i < 0 {
			break
		}
		f.place(i, slot)
		nuc.eliminate(i, slot)
	}
	return true
}

func (f *Factor) stopped() bool { return f.Stop != nil && f.Stop() }

// spare is the room for fill that a row or column starts with.
const spare = 4

func (f *Factor) loadNucleus(head []int32) {
	nuc, m := &f.nucleus, f.m
	nuc.cols, nuc.rows = resize(nuc.cols, m), resize(nuc.rows, m)
	nuc.colMax, nuc.seen = resize(nuc.colMax, m), resize(nuc.seen, m)
	nuc.multiplier = resize(nuc.multiplier, m)
	nuc.long.reset(m)
	nuc.size = m - len(f.posRow)
	nuc.fill = 0
	nuc.stamp = 0
	nuc.colsByLen.reset(m, nuc.size)
	nuc.rowsByLen.reset(m, nuc.size)
	total := int32(0)
	for i, p := range f.rowPos {
		if p < 0 {
			count := f.peel.rowCount[i]
			nuc.rows[i] = span{total, total, total + count + spare}
			nuc.rowsByLen.insert(int32(i), count)
			nuc.seen[i], nuc.multiplier[i] = 0, 0
			total += count + spare
		}
	}
	nuc.rowSlots = resize(nuc.rowSlots, int(total))
	nuc.colIndex, nuc.colValue = resize(nuc.colIndex, int(total)), resize(nuc.colValue, int(total))
	next := int32(0)
	for slot, p := range f.slotPos {
		if p >= 0 {
			continue
		}
		start := next
		index, value := f.column(head[slot])
		for k, i := range index {
			if f.rowPos[i] < 0 {
				nuc.colIndex[next], nuc.colValue[next] = i, value[k]
				nuc.rowSlots[nuc.rows[i].end] = int32(slot)
				nuc.rows[i].end++
				next++
			}
		}
		nuc.cols[slot], nuc.colMax[slot] = span{start, next, next + spare}, -1
		nuc.colsByLen.insert(int32(slot), next-start)
		nuc.fill += int(next - start)
		next += spare
	}
	nuc.work = 150*nuc.size + 10*nuc.fill
}

// eliminate pivots on the entry in row r of slot c.
func (nuc *nucleus) eliminate(r, c int32) {
	nuc.colsByLen.remove(c)
	nuc.rowsByLen.remove(r)
	nuc.size--
	pivot := nuc.take(r, c)
	nuc.pivots = append(nuc.pivots, pivot)

	nuc.lower.reserve(int(nuc.cols[c].len()))
	nuc.upper.reserve(int(nuc.rows[r].len()))
	lStart, col := len(nuc.lower.index), nuc.cols[c]
	for p := col.start; p < col.end; p++ {
		i := nuc.colIndex[p]
		nuc.unlist(i, c)
		if l := nuc.colValue[p] / pivot; l != 0 {
			nuc.multiplier[i] = l
			nuc.lower.push(i, l)
		}
	}
	nuc.lower.endLine(lStart, 1)
	nuc.fill -= int(col.len())

	uStart, row := len(nuc.upper.index), nuc.rows[r]
	for p := row.start; p < row.end; p++ {
		slot := nuc.rowSlots[p]
		if slot == c {
			continue
		}
		rows := nuc.lower.index[lStart:]
		if places := nuc.placesIn(slot, len(rows)); places != nil {
			nuc.upper.push(slot, nuc.updateLongColumn(slot, places, r, rows))
		} else {
			nuc.upper.push(slot, nuc.updateColumn(slot, r, rows))
		}
		nuc.colMax[slot] = -1
		nuc.colsByLen.move(slot, nuc.cols[slot].len())
	}
	nuc.upper.endLine(uStart, 1)

	for _, i := range nuc.colIndex[col.start:col.end] {
		nuc.multiplier[i] = 0
		nuc.rowsByLen.move(i, nuc.rows[i].len())
	}
}

// updateColumn takes the entry u in the pivot row r out of a slot, and subtracts u times the
// multipliers, which lie on rows.
func (nuc *nucleus) updateColumn(slot, r int32, rows []int32) (u float64) {
	u = nuc.take(r, slot)
	if len(rows) == 0 {
		return u
	}
	nuc.stamp++
	stamp := nuc.stamp
	seen := nuc.seen
	multiplier := nuc.multiplier
	col := &nuc.cols[slot]
	before := col.len()
	index, value := nuc.colIndex[col.start:col.end], nuc.colValue[col.start:col.end]
	for k := len(index) - 1; k >= 0; k-- {
		i := index[k]
		seen[i] = stamp
		value[k] -= u * multiplier[i]
		if math.Abs(value[k]) < dropTol && multiplier[i] != 0 {
			col.end--
			index[k], value[k] = nuc.colIndex[col.end], nuc.colValue[col.end]
			nuc.unlist(i, slot)
		}
	}
	for k, i := range rows {
		if seen[i] == stamp {
			continue
		}
		if col.end == col.room {
			nuc.enlarge(col, len(rows)-k)
		}
		nuc.colIndex[col.end], nuc.colValue[col.end] = i, -u*multiplier[i]
		col.end++
		nuc.list(i, slot)
	}
	nuc.fill += int(col.len() - before)
	nuc.work += 20 + 3*(len(index)+len(rows))
	return u
}

// enlarge moves a column to where it has room for at least so many more entries.
func (nuc *nucleus) enlarge(col *span, extra int) {
	moved := regrow(*col, len(nuc.colIndex), int32(extra))
	nuc.colIndex = relocate(nuc.colIndex, *col, moved)
	nuc.colValue = relocate(nuc.colValue, *col, moved)
	*col = moved
}

// take removes the entry in row i from a slot's column and returns it.
func (nuc *nucleus) take(i, slot int32) float64 {
	col := &nuc.cols[slot]
	p := nuc.find(i, slot)
	v := nuc.colValue[p]
	col.end--
	nuc.colIndex[p], nuc.colValue[p] = nuc.colIndex[col.end], nuc.colValue[col.end]
	nuc.fill--
	return v
}

func (nuc *nucleus) find(i, slot int32) int32 {
	p := nuc.cols[slot].start
	for nuc.colIndex[p] != i {
		p++
	}
	return p
}

// list adds a slot to the pattern of row i.
func (nuc *nucleus) list(i, slot int32) {
	row := &nuc.rows[i]
	if row.end == row.room {
		moved := regrow(*row, len(nuc.rowSlots), spare)
		nuc.rowSlots = relocate(nuc.rowSlots, *row, moved)
		*row = moved
	}
	nuc.rowSlots[row.end] = slot
	row.end++
}

// unlist removes a slot from the pattern of row i.
func (nuc *nucleus) unlist(i, slot int32) {
	row := &nuc.rows[i]
	p := row.start
	for nuc.rowSlots[p] != slot {
		p++
	}
	row.end--
	nuc.rowSlots[p] = nuc.rowSlots[row.end]
}

// regrow returns a place for s that starts at top, with room to double and
// for extra entries more.
func regrow(s span, top int, extra int32) span {
	start := int32(top)
	return span{start, start + s.len(), start + 2*s.len() + extra}
}

// relocate extends store to hold the span to, and copies from there.
func relocate[T int32 | float64](store []T, from, to span) []T {
	store = sparse.Room(store, int(to.room)-len(store))[:to.room]
	copy(store[to.start:to.end], store[from.start:from.end])
	return store
}

// transposeUpper turns the rows of U into columns, numbered from the nucleus's
// first position. Entries in slots that got no pivot are left out.
func (nuc *nucleus) transposeUpper(slotPos []int32, peeled int) {
	up, kept := &nuc.upper, int32(0)
	for k, l := range up.lines {
		start := kept
		for p := l.start; p < l.end; p++ {
			if q := slotPos[up.index[p]] - int32(peeled); int(q) < len(nuc.pivots) {
				up.index[kept], up.value[kept] = q, up.value[p]
				kept++
			}
		}
		up.lines[k] = line{start, kept, 1}
	}
	up.index, up.value = up.index[:kept], up.value[:kept]
	nuc.upperCols.transpose(up, 0)
}
