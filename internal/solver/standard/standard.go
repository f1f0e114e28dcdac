// Package standard puts a model in the form that interior point methods work on:
//
//	min Offset + Cᵀx + ½xᵀQx,  Ax = B,  Lower ≤ x ≤ Upper,  Lower < Upper.
package standard

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// Form is a minimization in standard form. Fixed columns and free rows are
// gone, and each inequality has a column that stands for its activity.
type Form struct {
	A, Q         *sparse.Matrix
	B, C         []float64
	Lower, Upper []float64
	Offset       float64

	original     *model.Model
	cols, rows   []int32   // those of the original that remain
	inequalities []int32   // the original's rows that have a column
	fixed        []float64 // the original's fixed columns, and 0 for the others
}

// New returns the standard form of the minimization m.
func New(m *model.Model) *Form {
	f := &Form{original: m, fixed: make([]float64, m.Cols())}
	for j, lower := range m.ColLower {
		if lower == m.ColUpper[j] {
			f.fixed[j] = lower
		} else {
			f.cols = append(f.cols, int32(j))
		}
	}
	for i, lower := range m.RowLower {
		if lower > -model.Inf || m.RowUpper[i] < model.Inf {
			f.rows = append(f.rows, int32(i))
		}
	}
	f.Offset = m.Objective(f.fixed)
	f.C = sparse.Pick(m.ReducedCosts(f.fixed, make([]float64, m.Rows())), f.cols)
	f.Lower, f.Upper = sparse.Pick(m.ColLower, f.cols), sparse.Pick(m.ColUpper, f.cols)

	used := m.Activity(f.fixed)
	f.B = make([]float64, len(f.rows))
	var slackRows []int32
	for k, i := range f.rows {
		lower, upper := m.RowLower[i]-used[i], m.RowUpper[i]-used[i]
		if lower == upper {
			f.B[k] = lower
			continue
		}
		f.inequalities = append(f.inequalities, i)
		slackRows = append(slackRows, int32(k))
		f.C = append(f.C, 0)
		f.Lower = append(f.Lower, lower)
		f.Upper = append(f.Upper, upper)
	}
	f.A = m.A
	if len(f.rows) < m.Rows() || len(f.cols) < m.Cols() {
		f.A = m.A.Select(f.rows, f.cols)
	}
	f.A = f.A.WithUnitColumns(slackRows, -1)
	if m.Quadratic() {
		f.Q = m.Q.Select(f.cols, f.cols)
		for f.Q.Rows = f.A.Cols; f.Q.Cols < f.A.Cols; {
			f.Q.EndCol()
		}
	}
	return f
}

// Kept returns the original's rows and columns that remain.
func (f *Form) Kept() (rows, cols []int32) { return f.rows, f.cols }

// Inequalities returns the original's rows whose activities are the form's last columns.
func (f *Form) Inequalities() []int32 { return f.inequalities }

// Residual sets r to B − Ax.
func (f *Form) Residual(r, x []float64) {
	copy(r, f.B)
	f.A.AddMul(r, -1, x)
}

// AccurateResidual is Residual with the rounding errors of its products and sums added back. Beside large
// entries of x, they can exceed what the small ones contribute.
func (f *Form) AccurateResidual(r, x []float64) {
	lost := make([]float64, len(r))
	copy(r, f.B)
	for j, xj := range x {
		rows, values := f.A.Col(j)
		for t, i := range rows {
			term := float64(-xj * values[t])
			sum := r[i] + term
			added := sum - r[i]
			lost[i] += math.FMA(-xj, values[t], -term) + (r[i] - (sum - added)) + (term - added)
			r[i] = sum
		}
	}
	for i := range r {
		r[i] += lost[i]
	}
}

// Columns returns the entries of the original's x that remain. They come first in the form's.
func (f *Form) Columns(x []float64) []float64 { return sparse.Pick(x, f.cols) }

// Point returns the original's x.
func (f *Form) Point(x []float64) []float64 { return spread(slices.Clone(f.fixed), f.cols, x) }

// Ray returns the original's direction.
func (f *Form) Ray(d []float64) []float64 { return spread(make([]float64, len(f.fixed)), f.cols, d) }

// Duals returns the original's y.
func (f *Form) Duals(y []float64) []float64 {
	return spread(make([]float64, f.original.Rows()), f.rows, y)
}

// Solution returns the original's x and y, with a status.
func (f *Form) Solution(status model.Status, x, y []float64) *model.Solution {
	return &model.Solution{Status: status, X: f.Point(x), Y: f.Duals(y)}
}

// Refill is Solution with no status, in the storage of an earlier one if s is not nil.
func (f *Form) Refill(s *model.Solution, x, y []float64) *model.Solution {
	if s == nil {
		return f.Solution("", x, y)
	}
	spread(s.X, f.cols, x)
	spread(s.Y, f.rows, y)
	return s
}

func spread(to []float64, index []int32, from []float64) []float64 {
	for k, j := range index {
		to[j] = from[k]
	}
	return to
}
