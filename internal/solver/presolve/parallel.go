package presolve

import (
	"math"
	"math/bits"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
)

// parallelTol is the relative difference allowed between entries that match.
const parallelTol = 1e-12

// mix spreads the bits of k, as the SplitMix generator's last step does.
func mix(k uint64) uint64 {
	k = (k ^ k>>30) * 0xbf58476d1ce4e5b9
	k = (k ^ k>>27) * 0x94d049bb133111eb
	return k ^ k>>31
}

// fingerprint is the same for lines that are multiples of each other, whatever
// the order of their entries. lead is the value at the least index.
func fingerprint(index []int32, value []float64) (hash uint64, lead float64) {
	first, sum := 0, 0.0
	for t, k := range index {
		h := uint64(k+1) * 0x9e3779b97f4a7c15
		h ^= h >> 29
		hash, sum = hash+h, sum+value[t]*float64(int32(h>>8)|1)
		if k < index[first] {
			first = t
		}
	}
	return mix(hash + uint64(math.Float32bits(float32(sum/value[first])))), value[first]
}

// cell is a line in the table of fingerprints.
type cell struct {
	hash uint32
	line int32 // from 1
}

// parallels is the scratch of eachParallel.
type parallels struct {
	table         []cell
	leads, spread []float64
}

func (p *parallels) prepare(cells, lines int) (table []cell, leads, spread []float64) {
	if p.leads == nil {
		p.leads, p.spread = make([]float64, lines), make([]float64, lines)
	}
	p.table = sparse.Room(p.table[:0], cells)[:cells]
	clear(p.table)
	return p.table, p.leads, p.spread
}

// eachParallel calls visit for lines k that are ratio times an earlier line. If
// visit removes the earlier one, k stands in for it from then on.
func (r *reducer) eachParallel(
	l, other *lines, eligible func(k int32) bool, visit func(earlier, k int32, ratio float64),
) {
	table, leads, spread := r.parallels.prepare(1<<bits.Len(uint(3*l.left/2)), max(len(l.gone), len(other.gone)))
	for k := range int32(len(l.gone)) {
		if l.gone[k] || l.count[k] == 0 || !eligible(k) {
			continue
		}
		var hash uint64
		hash, leads[k] = fingerprint(l.live(k, other.gone))
		at := int(hash>>32) & (len(table) - 1)
		for table[at].line != 0 && table[at].hash != uint32(hash) {
			at = (at + 1) & (len(table) - 1)
		}
		earlier := table[at].line - 1
		if earlier >= 0 && l.count[earlier] == l.count[k] {
			if ratio := r.quotient(leads[k], leads[earlier]); r.isMultiple(l, earlier, k, ratio, spread) {
				visit(earlier, k, ratio)
			}
		}
		if earlier < 0 || l.gone[earlier] {
			table[at] = cell{uint32(hash), k + 1}
		}
	}
}

// quotient returns a/b, which in an integer model is that of the decimals.
func (r *reducer) quotient(a, b float64) float64 {
	if r.discrete {
		return decimal.Of(a).Over(b).Float()
	}
	return a / b
}

// isMultiple compares two lines of one length. spread is zero between calls.
func (r *reducer) isMultiple(l *lines, earlier, k int32, ratio float64, spread []float64) bool {
	index, value := l.entries(l.spans[earlier])
	for t, at := range index {
		spread[at] = value[t]
	}
	same := true
	others, entries := l.entries(l.spans[k])
	for t, at := range others {
		if r.discrete {
			same = same && decimal.Of(entries[t]).PlusProduct(-ratio, spread[at]).Float() == 0
		} else {
			same = same && math.Abs(entries[t]-ratio*spread[at]) <= parallelTol*math.Abs(entries[t])
		}
	}
	for _, at := range index {
		spread[at] = 0
	}
	return same
}
