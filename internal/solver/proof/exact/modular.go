package exact

import (
	"math/big"
	"math/bits"
	"slices"
)

// prime is 2⁶² − 57, so that a sum of two residues fits a word.
const prime = 1<<62 - 57

var bigPrime = new(big.Int).SetUint64(prime)

func times(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, rest := bits.Div64(high, low, prime)
	return rest
}

func minus(a, b uint64) uint64 {
	if a < b {
		a += prime
	}
	return a - b
}

// reciprocal is Fermat's a^(p−2).
func reciprocal(a uint64) uint64 {
	result := uint64(1)
	for e := uint64(prime - 2); e > 0; e, a = e>>1, times(a, a) {
		if e&1 == 1 {
			result = times(result, a)
		}
	}
	return result
}

func residue(v, scratch *big.Int) uint64 { return scratch.Mod(v, bigPrime).Uint64() }

type term struct {
	index int32
	value uint64
}

// pivot is one step of the elimination: its row of U, by slots, and the multiples
// of that row which were taken from other rows.
type pivot struct {
	row, slot    int32
	inverse      uint64
	upper, lower []term
}

// factors is the LU factorization of a basis modulo the prime. No rounding occurs,
// so any nonzero pivot will do, and only sparsity decides.
type factors []pivot

// elimination is the part of the matrix that has no pivot yet.
type elimination struct {
	rows    [][]term
	members [][]int32 // by slot, the rows that have or once had an entry
	count   []int32   // by slot, those that do
	where   []int32   // by slot, 1 + its place in the row being updated
	singles []int32   // slots that had one entry when last changed
}

// factorize returns the pivots that it finds, fewer than the columns if they are
// dependent.
func factorize(work *budget, columns [][]term) (f factors) {
	m := len(columns)
	e := &elimination{
		rows:    make([][]term, m),
		members: make([][]int32, m),
		count:   make([]int32, m),
		where:   make([]int32, m),
	}
	for slot, column := range columns {
		for _, t := range column {
			e.rows[t.index] = append(e.rows[t.index], term{int32(slot), t.value})
			e.members[slot] = append(e.members[slot], t.index)
		}
		e.count[slot] = int32(len(column))
		if len(column) == 1 {
			e.singles = append(e.singles, int32(slot))
		}
	}
	for len(f) < m && work.err() == nil {
		row, slot := e.choose()
		if row < 0 {
			break
		}
		p := e.eliminate(row, slot)
		work.spend(int64(perPivot + m + perUpdate*(len(p.lower)+1)*(len(p.upper)+1)))
		f = append(f, p)
	}
	return f
}

func (e *elimination) find(i, slot int32) int {
	return slices.IndexFunc(e.rows[i], func(t term) bool { return t.index == slot })
}

// choose takes the better, by Markowitz's count, of the best entry in the
// shortest column and the best in the shortest row.
func (e *elimination) choose() (row, slot int32) {
	row, slot = -1, -1
	for slot < 0 && len(e.singles) > 0 {
		if last := e.singles[len(e.singles)-1]; e.count[last] == 1 {
			slot = last
		}
		e.singles = e.singles[:len(e.singles)-1]
	}
	shortest := -1
	if slot < 0 {
		for k, count := range e.count {
			if count > 0 && (slot < 0 || count < e.count[slot]) {
				slot = int32(k)
			}
			if length := len(e.rows[k]); length > 0 && (shortest < 0 || length < len(e.rows[shortest])) {
				shortest = k
			}
		}
		if slot < 0 {
			return -1, -1
		}
	}
	for _, i := range e.members[slot] {
		if (row < 0 || len(e.rows[i]) < len(e.rows[row])) && e.find(i, slot) >= 0 {
			row = i
		}
	}
	fill := func(i, s int32) int { return (len(e.rows[i]) - 1) * int(e.count[s]-1) }
	if shortest >= 0 {
		for _, t := range e.rows[shortest] {
			if fill(int32(shortest), t.index) < fill(row, slot) {
				row, slot = int32(shortest), t.index
			}
		}
	}
	return row, slot
}

func (e *elimination) uncount(slot int32) {
	e.count[slot]--
	if e.count[slot] == 1 {
		e.singles = append(e.singles, slot)
	}
}

// take removes the k-th entry of row i, and returns its value.
func (e *elimination) take(i int32, k int) uint64 {
	row := e.rows[i]
	t := row[k]
	row[k], e.rows[i] = row[len(row)-1], row[:len(row)-1]
	e.uncount(t.index)
	return t.value
}

func (e *elimination) eliminate(row, slot int32) pivot {
	p := pivot{row: row, slot: slot, inverse: reciprocal(e.take(row, e.find(row, slot)))}
	p.upper, e.rows[row] = e.rows[row], nil
	for _, t := range p.upper {
		e.uncount(t.index)
	}
	for _, i := range e.members[slot] {
		if k := e.find(i, slot); k >= 0 {
			multiple := times(e.take(i, k), p.inverse)
			p.lower = append(p.lower, term{i, multiple})
			e.subtract(i, multiple, p.upper)
		}
	}
	return p
}

func (e *elimination) subtract(i int32, multiple uint64, from []term) {
	row := e.rows[i]
	for k, t := range row {
		e.where[t.index] = int32(k + 1)
	}
	for _, t := range from {
		if k := e.where[t.index]; k > 0 {
			row[k-1].value = minus(row[k-1].value, times(multiple, t.value))
		} else {
			row = append(row, term{t.index, prime - times(multiple, t.value)})
			e.members[t.index] = append(e.members[t.index], i)
			e.count[t.index]++
		}
	}
	e.rows[i] = slices.DeleteFunc(row, func(t term) bool {
		e.where[t.index] = 0
		if t.value == 0 {
			e.uncount(t.index)
		}
		return t.value == 0
	})
}

func subtractMultiple(v []uint64, multiple uint64, terms []term) {
	for k := 0; k < len(terms) && multiple != 0; k++ {
		v[terms[k].index] = minus(v[terms[k].index], times(multiple, terms[k].value))
	}
}

func lessProduct(sum uint64, terms []term, v []uint64) uint64 {
	for _, t := range terms {
		sum = minus(sum, times(t.value, v[t.index]))
	}
	return sum
}

// solve sets x, by slot, from b, by row, which it uses up.
func (f factors) solve(x, b []uint64) {
	for k := range f {
		subtractMultiple(b, b[f[k].row], f[k].lower)
	}
	for _, p := range slices.Backward(f) {
		x[p.slot] = times(lessProduct(b[p.row], p.upper, x), p.inverse)
	}
}

// solveT sets y, by row, from c, by slot, which it uses up.
func (f factors) solveT(y, c []uint64) {
	for _, p := range f {
		y[p.row] = times(c[p.slot], p.inverse)
		subtractMultiple(c, y[p.row], p.upper)
	}
	for _, p := range slices.Backward(f) {
		y[p.row] = lessProduct(y[p.row], p.lower, y)
	}
}
