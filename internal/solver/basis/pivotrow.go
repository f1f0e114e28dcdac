package basis

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// rowNoise is the size below which an entry of the pivot row is rounding.
const rowNoise = 1e-14

// packAbove is how many columns a vector loop passes in the time that one is looked up.
const packAbove = 4

// PivotRow computes ρᵀ[A I] over the variables that can move.
type PivotRow struct {
	// The result, packed.
	Index []int32
	Value []float64

	a *sparse.Matrix
	// byRows is A by rows, with the entries of columns that can move before
	// split[i] in row i. where maps an entry of A to its place in byRows, and
	// origin maps it back.
	byRows        sparse.Matrix
	split, next   []int32
	Columns       []int32 // the columns that byRows holds; sifting leaves some out
	Work          int     // since the owner last took it
	where, origin []int32
	Stale         bool      // the split must be made anew
	sum           []float64 // zero between calls
	hasRoom       bool
}

func (r *PivotRow) init(a *sparse.Matrix) {
	r.a, r.hasRoom = a, false
	r.Columns = resized(r.Columns, a.Cols)
	r.UseAllColumns()
}

// makeRoom waits for the first row, which a basis that is optimal already never needs. It uses the
// storage of the last matrix if that fits.
func (r *PivotRow) makeRoom() {
	a := r.a
	nz, padded := a.Nonzeros(), kernel.Padded(a.Cols)
	r.Index, r.Value = resized(r.Index, padded+a.Rows+1), resized(r.Value, padded+a.Rows+1)
	r.sum = resized(r.sum, padded)
	r.split, r.next = resized(r.split, a.Rows), resized(r.next, a.Rows)
	r.where, r.origin = resized(r.where, nz), resized(r.origin, nz)
	r.byRows.Start = resized(r.byRows.Start, a.Rows+1)
	r.byRows.Index, r.byRows.Value = resized(r.byRows.Index, nz), resized(r.byRows.Value, nz)
	r.hasRoom = true
}

// partition fills byRows with the columns that are listed, those that can move first.
func (r *PivotRow) partition(move []int8) {
	if !r.hasRoom {
		r.makeRoom()
	}
	a, t := r.a, &r.byRows
	next := r.next
	clear(next)
	for _, j := range r.Columns {
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			next[i]++
		}
	}
	for i, count := range next {
		next[i], t.Start[i+1] = t.Start[i], t.Start[i]+count
	}
	for _, movable := range [2]bool{true, false} {
		for _, j := range r.Columns {
			if (move[j] != Stay) != movable {
				continue
			}
			for p := a.Start[j]; p < a.Start[j+1]; p++ {
				q := next[a.Index[p]]
				next[a.Index[p]]++
				t.Index[q] = j
				t.Value[q] = a.Value[p]
				r.where[p] = q
				r.origin[q] = p
			}
		}
		if movable {
			copy(r.split, next)
		}
	}
	r.Work += 6*int(t.Start[a.Rows]) + 4*len(r.Columns)
	r.Stale = false
}

// UseAllColumns brings every column back.
func (r *PivotRow) UseAllColumns() {
	r.Columns, r.Stale = r.Columns[:r.a.Cols], true
	for j := range r.Columns {
		r.Columns[j] = int32(j)
	}
}

// change notes a variable's new way to move.
func (r *PivotRow) change(j int, from, to int8) {
	if from == Stay && to != Stay {
		r.include(j)
	} else if from != Stay && to == Stay {
		r.exclude(j)
	}
}

// include notes that variable j can now move.
func (r *PivotRow) include(j int) {
	if j >= r.a.Cols || r.Stale {
		return
	}
	for p := r.a.Start[j]; p < r.a.Start[j+1]; p++ {
		i := r.a.Index[p]
		r.swap(r.where[p], r.split[i])
		r.split[i]++
	}
}

// exclude notes that variable j no longer can.
func (r *PivotRow) exclude(j int) {
	if j >= r.a.Cols || r.Stale {
		return
	}
	for p := r.a.Start[j]; p < r.a.Start[j+1]; p++ {
		i := r.a.Index[p]
		r.split[i]--
		r.swap(r.where[p], r.split[i])
	}
}

func (r *PivotRow) swap(p, q int32) {
	t := &r.byRows
	t.Index[p], t.Index[q] = t.Index[q], t.Index[p]
	t.Value[p], t.Value[q] = t.Value[q], t.Value[p]
	r.origin[p], r.origin[q] = r.origin[q], r.origin[p]
	r.where[r.origin[p]], r.where[r.origin[q]] = p, q
}

// ComputeRow sets Row to ρᵀ[A I] over the variables that can move.
func (v *Vertex) ComputeRow(rho *sparse.Vector) { v.Row.compute(rho, v.Move) }

// compute sets Index and Value to the nonzeros of ρᵀ[A I].
func (r *PivotRow) compute(rho *sparse.Vector, move []int8) {
	if r.Stale {
		r.partition(move)
	}
	r.Index, r.Value = r.Index[:cap(r.Index)], r.Value[:cap(r.Value)]
	n, entries := r.a.Cols, 0
	for _, i := range rho.Index {
		entries += int(r.split[i] - r.byRows.Start[i])
	}
	var count int
	if 3*entries < min(n/packAbove, len(r.Columns)) {
		count = r.sumSparse(rho)
	} else {
		count = r.sumDense(rho)
	}
	for _, i := range rho.Index {
		r.Index[count], r.Value[count] = int32(n)+i, rho.Value[i]
		count += one(move[n+int(i)] != Stay)
	}
	r.Index, r.Value = r.Index[:count], r.Value[:count]
	r.Work += 6*len(rho.Index) + entries + min(3*entries, n/packAbove, len(r.Columns)) + 3*count
}

// one is 1 if b is true. It compiles to no branch, which matters where b is
// unpredictable.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// sumSparse adds up the rows and lists the columns as it meets them.
func (r *PivotRow) sumSparse(rho *sparse.Vector) (count int) {
	t, sum, list := &r.byRows, r.sum, r.Index
	met := 0
	for _, i := range rho.Index {
		ri, index := rho.Value[i], t.Index[t.Start[i]:r.split[i]]
		value := t.Value[t.Start[i]:r.split[i]]
		for k, j := range index {
			old := sum[j]
			list[met] = j
			met += one(math.Float64bits(old) == 0)
			sum[j] = old + ri*value[k]
		}
	}
	packed := r.Value
	for _, j := range list[:met] {
		v := sum[j]
		sum[j] = 0
		list[count], packed[count] = j, v
		count += one(math.Abs(v) > rowNoise)
	}
	return count
}

// sumDense adds up the rows and then looks at every column.
func (r *PivotRow) sumDense(rho *sparse.Vector) (count int) {
	t, sum := &r.byRows, r.sum
	kernel.AddLines(sum, rho.Index, rho.Value, t.Start, r.split, t.Index, t.Value)
	list, packed := r.Index, r.Value
	if len(sum) <= packAbove*len(r.Columns) {
		return kernel.Pack(list, packed, sum, rowNoise)
	}
	for _, j := range r.Columns {
		v := sum[j]
		list[count] = j
		packed[count] = v
		sum[j] = 0
		count += one(math.Abs(v) > rowNoise)
	}
	return count
}

// At returns the entry of variable j.
func (r *PivotRow) At(j int) float64 {
	for k, other := range r.Index {
		if int(other) == j {
			return r.Value[k]
		}
	}
	return 0
}
