package lu

import "math"

// searchLimit is how many rows and columns the pivot search looks at once it
// has a candidate (Zlatev's restriction of Markowitz's rule).
const searchLimit = 4

// candidate is a pivot with its Markowitz count (r−1)(c−1), a bound on its fill.
type candidate struct {
	row, slot int32
	count     int64
}

// choosePivot returns the entry of least Markowitz count among those that are
// at least threshold times the largest in their column, or -1 if there is none.
func (nuc *nucleus) choosePivot(threshold float64) (row, slot int32) {
	best := candidate{-1, -1, math.MaxInt64}
	searched := 0
	for length := int32(1); int(length) <= nuc.size; length++ {
		// Shorter rows and columns have been seen, so nothing beats this.
		floor := int64(length-1) * int64(length-1)
		for _, kind := range [2]*buckets{&nuc.colsByLen, &nuc.rowsByLen} {
			for k := kind.first(length); k >= 0; {
				if kind == &nuc.colsByLen {
					nuc.searchColumn(&best, k, threshold)
				} else {
					nuc.searchRow(&best, k, threshold)
				}
				searched++
				if best.count <= floor || best.row >= 0 && searched >= searchLimit {
					return best.row, best.slot
				}
				next := kind.next[k]
				if best.row < 0 {
					// It has no pivot, and is set aside until an elimination changes it (Suhl and Suhl).
					kind.move(k, 0)
				}
				k = next
			}
		}
	}
	return best.row, best.slot
}

func (nuc *nucleus) searchColumn(best *candidate, slot int32, threshold float64) {
	col, least := nuc.cols[slot], nuc.leastPivot(slot, threshold)
	for p := col.start; p < col.end; p++ {
		i := nuc.colIndex[p]
		count := int64(col.len()-1) * int64(nuc.rows[i].len()-1)
		if count < best.count && math.Abs(nuc.colValue[p]) >= least {
			*best = candidate{i, slot, count}
		}
	}
}

func (nuc *nucleus) searchRow(best *candidate, i int32, threshold float64) {
	row := nuc.rows[i]
	for _, slot := range nuc.rowSlots[row.start:row.end] {
		count := int64(row.len()-1) * int64(nuc.cols[slot].len()-1)
		if count < best.count && math.Abs(nuc.colValue[nuc.find(i, slot)]) >= nuc.leastPivot(slot, threshold) {
			*best = candidate{i, slot, count}
		}
	}
}

func (nuc *nucleus) leastPivot(slot int32, threshold float64) float64 {
	if nuc.colMax[slot] < 0 {
		col, largest := nuc.cols[slot], uint64(0)
		for _, v := range nuc.colValue[col.start:col.end] {
			// Magnitudes order as their bits do, and this needs no branch.
			largest = max(largest, math.Float64bits(math.Abs(v)))
		}
		nuc.colMax[slot] = math.Float64frombits(largest)
	}
	if least := threshold * nuc.colMax[slot]; least > nuc.least {
		return least
	}
	return nuc.least
}

// buckets keeps items 0..n-1 in doubly linked lists by a key. Node n+key is
// the head of a list.
type buckets struct {
	next, prev []int32
	n          int32
}

func (b *buckets) reset(n, maxKey int) {
	b.n = int32(n)
	b.next, b.prev = resize(b.next, n+maxKey+1), resize(b.prev, n)
	for k := n; k < len(b.next); k++ {
		b.next[k] = -1
	}
}

func (b *buckets) first(key int32) int32 { return b.next[b.n+key] }

func (b *buckets) insert(item, key int32) {
	head := b.n + key
	after := b.next[head]
	b.next[head] = item
	b.prev[item] = head
	b.next[item] = after
	if after >= 0 {
		b.prev[after] = item
	}
}

func (b *buckets) remove(item int32) {
	before, after := b.prev[item], b.next[item]
	b.next[before] = after
	if after >= 0 {
		b.prev[after] = before
	}
}

func (b *buckets) move(item, key int32) {
	b.remove(item)
	b.insert(item, key)
}
