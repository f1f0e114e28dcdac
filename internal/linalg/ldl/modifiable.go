package ldl

import (
	"math"
	"math/bits"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Modifiable is the LDLᵀ of a quasi-definite matrix that changes by rank one, or by a row
// with its column, as in Davis and Hager's "Row modifications of a sparse Cholesky
// factorization". The order of the rows is fixed, and any of them may be absent.
//
// A column's parent is its first row. Its other rows are always among its parent's, so
// a change follows one path of parents. Entries that become zero stay in storage.
type Modifiable struct {
	columns  []column
	d        []float64 // 0 for an absent row
	nonzeros int

	// x is zero between calls. During one, marks has a bit for each column yet to be visited.
	x      []float64
	marks  []uint64
	row    column // of L, being inserted
	merged column
	list   []int32
}

// column has its rows in ascending order.
type column struct {
	index []int32
	value []float64
}

// run returns the entries of x that c meets, if they are consecutive and many.
func (c *column) run(x []float64) []float64 {
	const fewest = 16
	if n := len(c.index); n >= fewest && int(c.index[n-1]-c.index[0]) == n-1 {
		return x[c.index[0]:][:n]
	}
	return nil
}

func (c *column) addTo(x []float64, alpha float64) {
	if run := c.run(x); run != nil {
		kernel.Axpy(run, alpha, c.value)
	} else {
		sparse.Axpy(x, alpha, c.index, c.value)
	}
}

// NewModifiable returns the factors of a matrix whose n rows are all absent.
func NewModifiable(n int) *Modifiable {
	return &Modifiable{
		columns: make([]column, n),
		d:       make([]float64, n),
		x:       make([]float64, n),
		marks:   make([]uint64, n/64+1),
	}
}

// Reset makes every row absent.
func (f *Modifiable) Reset() {
	for k, c := range f.columns {
		f.columns[k] = column{c.index[:0], c.value[:0]}
	}
	clear(f.d)
	f.nonzeros = 0
}

// Has reports whether row k is present.
func (f *Modifiable) Has(k int32) bool { return f.d[k] != 0 }

// Nonzeros returns the number of entries stored below the diagonal.
func (f *Modifiable) Nonzeros() int { return f.nonzeros }

func (f *Modifiable) mark(k int32) { f.marks[k>>6] |= 1 << (k & 63) }

// next unmarks and returns the first marked column, given that none is before from, or -1.
func (f *Modifiable) next(from int32) int32 {
	for word := int(from >> 6); word < len(f.marks); word++ {
		if set := f.marks[word]; set != 0 {
			f.marks[word] = set & (set - 1)
			return int32(word<<6 + bits.TrailingZeros64(set))
		}
	}
	return -1
}

// eliminate moves b into x and solves with the columns of L before end. It leaves D⁻¹L⁻¹b
// for those columns in row, the rest marked in x, and returns bᵀM⁻¹b over those columns.
func (f *Modifiable) eliminate(b *sparse.Vector, end int32) (form float64) {
	for _, k := range b.Index {
		f.x[k] = b.Value[k]
		f.mark(k)
	}
	f.row = column{f.row.index[:0], f.row.value[:0]}
	for j := f.next(0); j >= 0; j = f.next(j) {
		if j >= end {
			f.mark(j)
			break
		}
		c, xj, entry := &f.columns[j], f.x[j], 0.0
		f.x[j] = 0
		if xj != 0 && f.d[j] != 0 {
			entry = xj / f.d[j]
			form += entry * xj
			c.addTo(f.x, -xj)
		}
		f.row = column{append(f.row.index, j), append(f.row.value, entry)}
		if len(c.index) > 0 && c.index[0] < end {
			f.mark(c.index[0])
			continue
		}
		for _, i := range c.index {
			f.mark(i)
		}
	}
	return form
}

// Form returns bᵀM⁻¹b. b must be zero on the absent rows.
func (f *Modifiable) Form(b *sparse.Vector) float64 { return f.eliminate(b, int32(len(f.d))) }

// Insert makes row k present. b is its column of the matrix, over k and the present rows.
// If the pivot over least would be below 1, nothing changes and inserted is false. If
// sound is false, rounding has spoilt the factors, which must be made afresh.
func (f *Modifiable) Insert(k int32, b *sparse.Vector, least float64) (inserted, sound bool) {
	pivot := b.Value[k] - f.eliminate(b, k)
	inserted, f.x[k] = pivot/least >= 1, 0
	own := &f.columns[k]
	for _, i := range own.index {
		f.mark(i)
	}
	f.list = f.list[:0]
	for i := f.next(k); i >= 0; i = f.next(i) {
		if i > k {
			f.list = append(f.list, i)
		}
	}
	if !inserted {
		for _, i := range f.list {
			f.x[i] = 0
		}
		return false, true
	}
	for t, j := range f.row.index {
		f.set(&f.columns[j], k, f.row.value[t])
	}
	f.nonzeros += len(f.list) - len(own.index)
	own.index = append(own.index[:0], f.list...)
	own.value = own.value[:0]
	f.d[k] = pivot
	for _, i := range f.list {
		f.x[i] /= pivot
		own.value = append(own.value, f.x[i])
	}
	return true, f.update(own.index, -pivot)
}

func (f *Modifiable) set(c *column, i int32, v float64) {
	at, found := len(c.index), false
	if at > 0 && c.index[at-1] >= i {
		at, found = slices.BinarySearch(c.index, i)
	}
	switch {
	case found:
		c.value[at] = v
		return
	case at == len(c.index):
		c.index, c.value = append(c.index, i), append(c.value, v)
	default:
		c.index, c.value = slices.Insert(c.index, at, i), slices.Insert(c.value, at, v)
	}
	f.nonzeros++
}

// Remove makes row k absent, and reports whether the factors are still sound.
func (f *Modifiable) Remove(k int32) (sound bool) {
	for j := range k {
		if c := &f.columns[j]; len(c.index) > 0 && c.index[0] <= k {
			if at, found := slices.BinarySearch(c.index, k); found {
				c.value[at] = 0
			}
		}
	}
	own, pivot := &f.columns[k], f.d[k]
	own.addTo(f.x, 1)
	clear(own.value)
	f.d[k] = 0
	return f.update(own.index, pivot)
}

// Update adds sign·bbᵀ to the matrix, and reports whether the factors are still sound. b
// must be zero on the absent rows.
func (f *Modifiable) Update(b *sparse.Vector, sign float64) (sound bool) {
	f.list = append(f.list[:0], b.Index...)
	slices.Sort(f.list)
	for _, k := range f.list {
		f.x[k] = b.Value[k]
	}
	return f.update(f.list, sign)
}

// mostShrinking is the factor by which a pivot may fall and keep a few digits.
const mostShrinking = 1e-12

// update adds alpha·xxᵀ by method C1 of Gill, Golub, Murray and Saunders. x is zero
// outside pattern.
func (f *Modifiable) update(pattern []int32, alpha float64) (sound bool) {
	sound = true
	for x, growing := f.x, true; len(pattern) > 0; {
		j := pattern[0]
		c, p := &f.columns[j], x[j]
		growing = growing && f.widen(c, pattern[1:])
		pattern, x[j] = c.index, 0
		if p == 0 || f.d[j] == 0 {
			continue
		}
		pivot := f.d[j] + alpha*p*p
		if !(pivot/f.d[j] > mostShrinking) || math.IsInf(pivot, 0) {
			pivot, sound = f.d[j], false
		}
		beta := alpha * p / pivot
		alpha, f.d[j] = alpha*f.d[j]/pivot, pivot
		if run := c.run(x); run != nil {
			kernel.Axpy(run, -p, c.value)
			kernel.Axpy(c.value, beta, run)
			continue
		}
		value := c.value[:len(c.index)]
		for t, i := range c.index {
			xi := x[i] - p*value[t]
			x[i], value[t] = xi, value[t]+beta*xi
		}
	}
	return sound
}

// widen gives c a zero in each of the rows that it lacks, and reports whether it lacked any.
func (f *Modifiable) widen(c *column, rows []int32) bool {
	index := f.merged.index[:0]
	value := f.merged.value[:0]
	t := 0
	for _, i := range rows {
		for ; t < len(c.index) && c.index[t] < i; t++ {
			index, value = append(index, c.index[t]), append(value, c.value[t])
		}
		if t == len(c.index) || c.index[t] != i {
			index, value = append(index, i), append(value, 0)
		}
	}
	f.merged = column{index, value}
	added := len(index) - t
	if added > 0 {
		c.index, c.value = slices.Replace(c.index, 0, t, index...), slices.Replace(c.value, 0, t, value...)
		f.nonzeros += added
	}
	return added > 0
}

// Solve replaces x with M⁻¹x, and with zero on the absent rows.
func (f *Modifiable) Solve(x []float64) {
	for j, d := range f.d {
		switch xj := x[j]; {
		case xj == 0:
		case d == 0:
			x[j] = 0
		default:
			f.columns[j].addTo(x, -xj)
			x[j] = xj / d
		}
	}
	for j := len(f.d) - 1; j >= 0; j-- {
		c := &f.columns[j]
		if len(c.index) == 0 || f.d[j] == 0 {
			continue
		}
		if run := c.run(x); run != nil {
			x[j] -= kernel.Dot(run, c.value)
		} else {
			x[j] -= sparse.Dot(c.index, c.value, x)
		}
	}
}
