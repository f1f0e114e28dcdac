package lu

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
)

// eliminateDense finishes the nucleus as a full matrix with partial pivoting,
// shortest columns first. It returns false if it was stopped.
func (f *Factor) eliminateDense() bool {
	nuc := &f.nucleus
	// The full matrix, and then its entries by rows and by columns.
	if entries := nuc.size * nuc.size; f.Reserve != nil && entries > cap(nuc.dense) &&
		!f.Reserve(48*int64(entries-cap(nuc.dense))) {
		return false
	}
	rows, slots := f.gatherDense()
	n := len(rows)
	done := 0 // rows[:done] have their pivots
	for c, slot := range slots {
		if c%8 == 0 && f.stopped() {
			return false
		}
		col := nuc.dense[c*n : (c+1)*n]
		best := done
		for i := done + 1; i < n; i++ {
			if math.Abs(col[i]) > math.Abs(col[best]) {
				best = i
			}
		}
		pivot := col[best]
		if math.Abs(pivot) < f.LeastPivot {
			continue
		}
		rows[done], rows[best] = rows[best], rows[done]
		col[done], col[best] = col[best], col[done]
		f.place(rows[done], slot)
		nuc.pivots = append(nuc.pivots, pivot)

		nuc.lower.reserve(n - done)
		nuc.upper.reserve(len(slots) - c)
		lStart, uStart := len(nuc.lower.index), len(nuc.upper.index)
		for i := done + 1; i < n; i++ {
			col[i] /= pivot
			if math.Abs(col[i]) > dropTol {
				nuc.lower.push(rows[i], col[i])
			}
		}
		for k := c + 1; k < len(slots); k++ {
			other := nuc.dense[k*n : (k+1)*n]
			other[done], other[best] = other[best], other[done]
			if u := other[done]; math.Abs(u) > dropTol {
				nuc.upper.push(slots[k], u)
				kernel.Axpy(other[done+1:], -u, col[done+1:])
				nuc.work += 10 + (n-done)/6
			}
		}
		nuc.lower.endLine(lStart, 1)
		nuc.upper.endLine(uStart, 1)
		done++
	}
	return true
}

// gatherDense copies the active part into nuc.dense, by columns, and returns
// the rows and slots that it stands for.
func (f *Factor) gatherDense() (rows, slots []int32) {
	nuc, n := &f.nucleus, f.nucleus.size
	// The peeler is done with its arrays.
	rows = f.peel.rowCount[:0]
	slots = f.peel.colCount[:0]
	local := nuc.seen
	for i, p := range f.rowPos {
		if p < 0 {
			local[i] = int32(len(rows))
			rows = append(rows, int32(i))
		}
	}
	nuc.dense = resize(nuc.dense, n*n)
	clear(nuc.dense)
	for length := int32(1); int(length) <= n; length++ {
		for slot := nuc.colsByLen.first(length); slot >= 0; slot = nuc.colsByLen.next[slot] {
			to, col := nuc.dense[len(slots)*n:], nuc.cols[slot]
			for p := col.start; p < col.end; p++ {
				to[local[nuc.colIndex[p]]] = nuc.colValue[p]
			}
			slots = append(slots, slot)
		}
	}
	return rows, slots
}
