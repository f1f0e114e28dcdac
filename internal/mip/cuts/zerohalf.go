package cuts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// bitset is a set of small numbers.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, size/64+1) }
func (b bitset) has(k int) bool { return b[k/64]>>(k%64)&1 != 0 }
func (b bitset) toggle(k int)   { b[k/64] ^= 1 << (k % 64) }
func (b bitset) add(k int)      { b[k/64] |= 1 << (k % 64) }

func (b bitset) xor(other bitset) {
	for w := range b {
		b[w] ^= other[w]
	}
}

// each calls visit with the members in order, while it returns true.
func (b bitset) each(visit func(k int) bool) {
	for w, word := range b {
		for ; word != 0; word &= word - 1 {
			if !visit(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// parityRow is a sum of whole rows modulo 2, with each column measured from its nearer bound.
type parityRow struct {
	columns, rows bitset
	odd           bool // the right-hand side
	slack         float64
	pivoted       bool
}

// mostParity bounds the rows and columns of the elimination, and mostHalves its cuts.
const mostParity, mostHalves = 1000, 100

// zeroHalf looks for rows whose sum is odd on the right, and on the left only where the point
// is nearly at a bound. Half of that sum, rounded down, is a cut. The search is Koster, Zymolka
// and Kutschka's elimination modulo 2.
func (s *Generator) zeroHalf() {
	room := func(v int) float64 { return min(s.variables[v].distance[0], s.variables[v].distance[1]) }
	var columns, rows []int
	place := make([]int, s.n) // from 1
	for j := range s.n {
		if s.variables[j].integer && room(j) > fractionTol {
			columns = append(columns, j)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(room(b), room(a)) })
	columns = columns[:min(len(columns), mostParity)]
	for k, j := range columns {
		place[j] = k + 1
	}
	for i := range s.lp.Rows() {
		index, _ := s.byRows.Col(i)
		if s.variables[s.n+i].integer && room(s.n+i) < 0.5 && slices.ContainsFunc(index, func(j int32) bool { return place[j] > 0 }) {
			rows = append(rows, i)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(math.Round(1e6*room(s.n+a)), math.Round(1e6*room(s.n+b))) })
	rows = rows[:min(len(rows), mostParity)]
	system := make([]parityRow, len(rows))
	for k, i := range rows {
		system[k] = s.parityOf(i, place, len(columns))
		system[k].rows = newBitset(len(rows))
		system[k].rows.add(k)
	}
	s.eliminate(system, len(columns))
	tried, last := 0, s.budget(30)
	for _, sum := range system {
		loss := 0.0
		sum.columns.each(func(k int) bool { loss += room(columns[k]); return loss < 1 })
		sum.rows.each(func(k int) bool { loss += room(s.n + rows[k]); return loss < 1 })
		if !sum.odd || loss > 0.95 || tried == mostHalves || s.Work > last {
			continue
		}
		tried++
		s.clearAggregation()
		sum.rows.each(func(k int) bool {
			v := &s.variables[s.n+rows[k]]
			s.aggregateRow(int32(rows[k]), math.Copysign(0.5, v.distance[0]-v.distance[1])/v.step)
			return true
		})
		s.deriveCut(1)
	}
}

func (s *Generator) parityOf(i int, place []int, columns int) parityRow {
	nearest := func(v *variable) float64 {
		if v.distance[1] < v.distance[0] {
			return v.upper
		}
		return v.lower
	}
	odd := func(v float64) bool { return math.Abs(v) < 1e15 && int64(math.Round(v))&1 != 0 }
	v := &s.variables[s.n+i]
	row := parityRow{columns: newBitset(columns), odd: odd(nearest(v)), slack: max(min(v.distance[0], v.distance[1]), 0)}
	index, value := s.byRows.Col(i)
	for t, j := range index {
		if !odd(value[t] / v.step) {
			continue
		}
		row.odd = row.odd != odd(nearest(&s.variables[j]))
		if place[j] > 0 {
			row.columns.toggle(place[j] - 1)
		}
	}
	s.Work += 6 * len(index)
	return row
}

// eliminate clears each column in turn by the row with the least slack that has it.
func (s *Generator) eliminate(system []parityRow, columns int) {
	for c := range columns {
		var pivot *parityRow
		for k := range system {
			if row := &system[k]; !row.pivoted && row.columns.has(c) && (pivot == nil || row.slack < pivot.slack-1e-6) {
				pivot = row
			}
		}
		s.Work += 4 * len(system)
		if pivot == nil {
			continue
		}
		pivot.pivoted = true
		for k := range system {
			if row := &system[k]; row != pivot && row.columns.has(c) {
				row.columns.xor(pivot.columns)
				row.rows.xor(pivot.rows)
				row.odd, row.slack = row.odd != pivot.odd, row.slack+pivot.slack
				s.Work += len(row.rows) + len(row.columns)
			}
		}
	}
}
