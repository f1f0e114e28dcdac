// Package householder keeps an orthogonal factorization of a changing set of
// independent rows.
//
// A simple bound is not stored as a row: its variable is fixed, and leaves the
// factors. On the variables that remain, the rows V satisfy
//
//	V [Y Z] = [L 0]
//
// with [Y Z] orthogonal and L lower triangular, so Z spans the directions that
// keep every row and bound active. A new row takes one Householder reflection
// of Z, and every other change a sweep of Givens rotations. Each costs O(f²)
// for f free variables.
package householder

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Row is a sparse row. The factor keeps its slices and does not change them.
type Row struct {
	Index []int32
	Value []float64
}

// Dot returns the product of the row and the dense x.
func (r Row) Dot(x []float64) float64 { return sparse.Dot(r.Index, r.Value, x) }

// Factor is the factorization. Rows are numbered in the order of their adding.
type Factor struct {
	rows []Row
	// q holds the columns of Y and then of Z, indexed by place; l holds the
	// columns of L, indexed by row and zero above the diagonal.
	q, l     [][]float64
	variable []int32 // by place
	place    []int32 // by variable; -1 if fixed
	spare    [][]float64

	w, u []float64 // scratch: coordinates in q, and a vector by place
}

// New returns the factor of no rows in n variables. fixed, if not nil, says
// which variables start fixed.
func New(n int, fixed func(j int) bool) *Factor {
	f := &Factor{place: make([]int32, n), w: make([]float64, n), u: make([]float64, n)}
	for j := range f.place {
		f.place[j] = -1
		if fixed == nil || !fixed(j) {
			f.place[j] = int32(len(f.variable))
			f.variable = append(f.variable, int32(j))
		}
	}
	for p := range f.variable {
		f.q = append(f.q, f.zeros(len(f.variable)))
		f.q[p][p] = 1
	}
	return f
}

// zeros returns a zero vector with room to grow to any length in use.
func (f *Factor) zeros(length int) []float64 {
	last := len(f.spare) - 1
	if last < 0 {
		return make([]float64, length, len(f.place)+1)
	}
	v := f.spare[last][:length]
	f.spare = f.spare[:last]
	clear(v)
	return v
}

// Rows returns the number of rows held, not counting fixed variables.
func (f *Factor) Rows() int { return len(f.rows) }

// Nullity returns the dimension of the space that the rows and bounds leave.
func (f *Factor) Nullity() int { return len(f.q) - len(f.rows) }

// Rank returns the number of rows and fixed variables.
func (f *Factor) Rank() int { return len(f.place) - f.Nullity() }

// coordinates sets w[from:to] to the products of a with those columns of q.
func (f *Factor) coordinates(a Row, from, to int) []float64 {
	w := f.w[from:to]
	clear(w)
	free := 0
	for _, j := range a.Index {
		if f.place[j] >= 0 {
			free++
		}
	}
	// A gathered entry costs about as much as this many in a vectorized product.
	const gatherCost = 16
	if free*gatherCost > len(f.q) {
		u := f.u[:len(f.q)]
		clear(u)
		for k, j := range a.Index {
			if p := f.place[j]; p >= 0 {
				u[p] = a.Value[k]
			}
		}
		for c, column := range f.q[from:to] {
			w[c] = kernel.Dot(column, u)
		}
		return w
	}
	for k, j := range a.Index {
		if p, v := f.place[j], a.Value[k]; p >= 0 {
			for c, column := range f.q[from:to] {
				w[c] += v * column[p]
			}
		}
	}
	return w
}

// Distance returns how far a is from the span of the rows and bounds.
func (f *Factor) Distance(a Row) float64 {
	return kernel.Norm(f.coordinates(a, len(f.rows), len(f.q)))
}

// Add appends a row and returns true, unless it is within tol of the span of
// the rows and bounds: then it is dependent, and nothing changes.
func (f *Factor) Add(a Row, tol float64) bool {
	s := len(f.rows)
	diagonal, ok := f.reflect(a, tol)
	if !ok {
		return false
	}
	for c, v := range f.coordinates(a, 0, s) {
		f.l[c] = append(f.l[c], v)
	}
	f.l = append(f.l, append(f.zeros(s), diagonal))
	f.rows = append(f.rows, a)
	return true
}

// reflect turns Z so that only its first column has a component along a, and
// returns that component. It does nothing if that would be at most tol.
func (f *Factor) reflect(a Row, tol float64) (component float64, ok bool) {
	z := f.q[len(f.rows):]
	v := f.coordinates(a, len(f.rows), len(f.q))
	length := kernel.Norm(v)
	if !(length > tol) {
		return 0, false
	}
	// Reflecting onto the largest entry leaves alone the columns where v is 0.
	largest := 0
	for c := range v {
		if math.Abs(v[c]) > math.Abs(v[largest]) {
			largest = c
		}
	}
	v[0], v[largest] = v[largest], v[0]
	z[0], z[largest] = z[largest], z[0]

	// H = I − vvᵀ/β with v = w + sign(w₁)‖w‖e₁, a sum that cannot cancel.
	length = math.Copysign(length, v[0])
	v[0] += length
	beta, u := length*v[0], f.u[:len(f.q)]
	clear(u)
	for c, column := range z {
		if v[c] != 0 {
			kernel.Axpy(u, v[c], column)
		}
	}
	for c, column := range slices.Backward(z) {
		if v[c] != 0 {
			kernel.Axpy(column, -v[c]/beta, u)
		}
	}
	return -length, true
}

// turn rotates columns a and b of q, and of l from row first on, by the angle
// that takes (x, y) to (r, 0).
func (f *Factor) turn(a, b, first int, x, y float64) {
	switch {
	case y == 0:
	case x == 0:
		f.q[a], f.q[b] = f.q[b], f.q[a]
		f.l[a], f.l[b] = f.l[b], f.l[a]
	default:
		r := math.Hypot(x, y)
		kernel.Rotate(f.q[a], f.q[b], x/r, y/r)
		kernel.Rotate(f.l[a][first:], f.l[b][first:], x/r, y/r)
	}
}

// retireLast gives up the extra, last column of l.
func (f *Factor) retireLast() {
	last := len(f.l) - 1
	f.spare, f.l = append(f.spare, f.l[last]), f.l[:last]
}

// Drop removes row k; the later rows move up by one.
func (f *Factor) Drop(k int) {
	f.rows = slices.Delete(f.rows, k, k+1)
	for c := range f.l {
		f.l[c] = slices.Delete(f.l[c], k, k+1)
	}
	for c := k; c < len(f.rows); c++ {
		f.turn(c, c+1, c, f.l[c][c], f.l[c+1][c])
		f.l[c+1][c] = 0
	}
	f.retireLast()
}

// Fix is Add for the bound on variable j.
func (f *Factor) Fix(j int, tol float64) bool {
	if _, ok := f.reflect(Row{[]int32{int32(j)}, []float64{1}}, tol); !ok {
		return false
	}
	// Gather all of j's row of q into column s, which is then the unit vector.
	s, p := len(f.rows), f.place[j]
	f.l = append(f.l, f.zeros(s))
	for c := s - 1; c >= 0; c-- {
		f.turn(s, c, c, f.q[s][p], f.q[c][p])
	}
	f.retireLast()

	last := len(f.q) - 1
	f.spare = append(f.spare, f.q[s])
	f.q[s] = f.q[last]
	f.q = f.q[:last]
	for c, column := range f.q {
		column[p] = column[last]
		f.q[c] = column[:last]
	}
	moved := f.variable[last]
	f.variable[p], f.place[moved] = moved, p
	f.variable, f.place[j] = f.variable[:last], -1
	return true
}

// Release is Drop for the bound on variable j, which must be fixed.
func (f *Factor) Release(j int) {
	s, p := len(f.rows), len(f.q)
	f.place[j], f.variable = int32(p), append(f.variable, int32(j))
	for c := range f.q {
		f.q[c] = append(f.q[c], 0)
	}
	f.q = append(f.q, append(f.zeros(p), 1))
	f.q[s], f.q[p] = f.q[p], f.q[s]

	// The rows' entries for j form an extra column of L; rotate it away.
	f.l = append(f.l, f.zeros(s))
	for k, row := range f.rows {
		if at := slices.Index(row.Index, int32(j)); at >= 0 {
			f.l[s][k] = row.Value[at]
		}
	}
	for c := range s {
		f.turn(c, s, c, f.l[c][c], f.l[s][c])
		f.l[s][c] = 0
	}
	f.retireLast()
}
