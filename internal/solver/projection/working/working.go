// Package working keeps the working set of a projection method: independent constraints
// that a step keeps active, with the factors that project on their null space.
//
// Constraint k < n is the bound of column k; constraint n+i is row i. A vector by
// constraint has a direction in its first n entries and the rows' rates along it in the rest.
package working

import (
	"cmp"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Set is a working set with its factors. All of its forms but Reduced give the same projections.
type Set interface {
	// Load holds those of the constraints that are cheaply seen to be independent. The
	// set must have no rows yet.
	Load(constraints []int32)
	// Add holds k, unless it is within tol of the span of those that are held.
	Add(k int, tol float64) bool
	// Drop lets go of k.
	Drop(k int)
	// Holds reports whether k is in the set.
	Holds(k int) bool
	// Free lists the columns whose bounds are not in the set, until it next changes.
	Free() []int32
	// Nullity returns the dimension of the space that the set leaves.
	Nullity() int
	// Distance returns how far k's normal is from the span of the set.
	Distance(k int) float64
	// Length returns the length of a direction that keeps the set active.
	Length(rate []float64) float64
	// Project sets rate, by constraint, to Mg: the part of g that keeps the set active.
	Project(rate, g []float64)
	// NullVector sets rate to some direction that keeps the set active. There must be one.
	NullVector(rate []float64)
	// Multipliers returns, by constraint, the least-squares solution of Vᵀλ = g. It is
	// valid until the next call, and only for the constraints that are held.
	Multipliers(g []float64, refine bool) []float64
	// Resolve sets lambda to the multipliers of another vector, at a vertex.
	Resolve(lambda, g []float64)
	// Shortest sets d to the shortest direction that moves each held row i at the rate
	// r[i], and no held column.
	Shortest(d, r []float64)
}

// Normals are the rows of a model, scaled to unit length.
type Normals struct{ ByColumns, ByRows *sparse.Matrix }

// Dot returns the product of k's normal and x.
func (a Normals) Dot(k int, x []float64) float64 {
	if k < a.ByColumns.Cols {
		return x[k]
	}
	return a.ByRows.ColDot(k-a.ByColumns.Cols, x)
}

// AddTo adds alpha times k's normal to x.
func (a Normals) AddTo(x []float64, alpha float64, k int) {
	if k < a.ByColumns.Cols {
		x[k] += alpha
	} else {
		a.ByRows.AddCol(x, alpha, k-a.ByColumns.Cols)
	}
}

// Extend computes the rows' entries of a vector by constraint from the columns'.
func (a Normals) Extend(v []float64) {
	for i := range a.ByRows.Cols {
		v[a.ByColumns.Cols+i] = a.ByRows.ColDot(i, v)
	}
}

// members says which constraints are held.
type members struct {
	Normals
	n, m  int
	held  []bool
	rows  int // that are held
	free  []int32
	place []int32 // by column, in free; -1 if it is held

	byLength []int32 // all columns, once sortFree has needed them
	shuffled int     // changes to free since it was sorted
}

func newMembers(a Normals) members {
	n, m := a.ByColumns.Cols, a.ByColumns.Rows
	return members{Normals: a, n: n, m: m, held: make([]bool, n+m), free: sparse.Span(n), place: sparse.Span(n)}
}

func (s *members) Length(rate []float64) float64 { return kernel.Norm(rate[:s.n]) }

func (s *members) Holds(k int) bool { return s.held[k] }
func (s *members) Free() []int32    { return s.free }
func (s *members) Nullity() int     { return len(s.free) - s.rows }

// enter holds k. The last free column takes the place of a column that is held.
func (s *members) enter(k int) {
	s.held[k] = true
	if k >= s.n {
		s.rows++
		return
	}
	s.shuffled++
	last := s.free[len(s.free)-1]
	s.free[s.place[k]], s.place[last] = last, s.place[k]
	s.free, s.place[k] = s.free[:len(s.free)-1], -1
}

// leave lets go of k. A column becomes the last of the free ones.
func (s *members) leave(k int) {
	s.held[k] = false
	if k >= s.n {
		s.rows--
		return
	}
	s.free, s.place[k] = append(s.free, int32(k)), int32(len(s.free))
}

// sortFree puts the free columns in order of length, so that the processor can predict
// where the loop over each one ends.
func (s *members) sortFree() {
	if start := s.ByColumns.Start; s.byLength == nil {
		s.byLength = sparse.Span(s.n)
		slices.SortStableFunc(s.byLength,
			func(a, b int32) int { return cmp.Compare(start[a+1]-start[a], start[b+1]-start[b]) })
	}
	s.free, s.shuffled = s.free[:0], 0
	for _, j := range s.byLength {
		if !s.held[j] {
			s.free, s.place[j] = append(s.free, j), int32(len(s.free))
		}
	}
}

// freeLength returns the squared length of k's normal on the free columns.
func (s *members) freeLength(k int) (sum float64) {
	if k < s.n {
		return 1
	}
	index, value := s.ByRows.Col(k - s.n)
	for t, j := range index {
		if !s.held[j] {
			sum += value[t] * value[t]
		}
	}
	return sum
}
