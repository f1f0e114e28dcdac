// Package basis keeps a factorized basis of Ax + s = 0 from one pivot to the next: its
// solves, pivot rows, updates and ratio tests.
//
// Variable j < n is column j; variable n+i is the logical s = −(Ax)ᵢ, with row i's
// bounds negated. The basic variables stand in m slots. A Basis knows only the matrix;
// a Vertex adds bounds, costs, values and reduced costs.
package basis

import (
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Basis is m columns of [A I], and their factors.
type Basis struct {
	A    *sparse.Matrix
	M, N int

	Head []int32 // by slot, the variable
	Slot []int32 // by variable; -1 if nonbasic

	LU       *lu.Factor
	Factored bool // LU matches Head

	Rho    *sparse.Vector // the row of B⁻¹ from SolveRow
	Column *sparse.Vector // B⁻¹ times the column from SolveColumn

	byRows *sparse.Matrix // nil until TableauRow needs it
}

// New returns the basis with these members. Any that are missing, or that depend on
// others, are left for Refactor to replace.
func New(a *sparse.Matrix, members []int32) *Basis {
	b := &Basis{A: a, M: a.Rows, N: a.Cols, Slot: slices.Repeat([]int32{-1}, a.Cols+a.Rows),
		LU: lu.New(a), Rho: sparse.NewVector(a.Rows), Column: sparse.NewVector(a.Rows)}
	b.Head = slices.Repeat([]int32{b.LU.Empty()}, a.Rows)
	for k, j := range members {
		b.Head[k], b.Slot[j] = j, int32(k)
	}
	return b
}

// Refactor factorizes the basis afresh. Where it is singular, logicals take the place
// of some members, and those changes are returned.
func (b *Basis) Refactor() ([]lu.Repair, error) {
	repairs, err := b.LU.Factorize(b.Head)
	b.Factored = err == nil
	for _, r := range repairs {
		if r.Removed != b.LU.Empty() {
			b.Slot[r.Removed] = -1
		}
	}
	for _, r := range repairs {
		b.Slot[b.Head[r.Slot]] = int32(r.Slot)
	}
	return repairs, err
}

// SolveColumn sets Column to B⁻¹ times variable j's column.
func (b *Basis) SolveColumn(j int) { b.LU.SolveColumn(b.Column, j) }

// SolveRow sets Rho to the row of B⁻¹ for a slot.
func (b *Basis) SolveRow(slot int) { b.LU.SolveRow(b.Rho, slot) }

// Replace puts variable q, whose column was the last one solved, into slot r. If the
// factors cannot follow, Factored turns false.
func (b *Basis) Replace(r, q int) { b.replace(r, q, b.Column.Value[r]) }

// ReplaceByRow is Replace with the pivot from slot r's row, which spares most of a solve.
func (b *Basis) ReplaceByRow(r, q int, pivot float64) {
	b.LU.Spike(b.Column, q)
	b.replace(r, q, pivot)
}

func (b *Basis) replace(r, q int, pivot float64) {
	b.Slot[b.Head[r]] = -1
	b.Slot[q] = int32(r)
	b.Head[r] = int32(q)
	b.Factored = b.LU.Update(r, pivot)
}

// AddColumn adds alpha times variable j's column to the dense vector y.
func (b *Basis) AddColumn(y []float64, alpha float64, j int) {
	if j < b.N {
		b.A.AddCol(y, alpha, j)
	} else {
		y[j-b.N] += alpha
	}
}

// ColumnDot returns the product of variable j's column and y.
func (b *Basis) ColumnDot(j int, y []float64) float64 {
	if j < b.N {
		return b.A.ColDot(j, y)
	}
	return y[j-b.N]
}

// denseShare is the inverse of the share of nonzeros from which a row of B⁻¹ is dense.
const denseShare = 10

// TableauRow sets row to slot r's row of B⁻¹[A I], on the nonbasic variables whose
// bounds differ. Unlike a PivotRow, it keeps nothing up to date between calls.
func (b *Basis) TableauRow(row *sparse.Vector, r int, lower, upper []float64) {
	if b.byRows == nil {
		b.byRows = b.A.Transpose()
	}
	b.SolveRow(r)
	row.Clear()
	if denseShare*len(b.Rho.Index) > b.M {
		b.denseTableauRow(row, lower, upper)
		return
	}
	add := func(j int32, v float64) {
		if b.Slot[j] < 0 && lower[j] != upper[j] {
			row.Add(j, v)
		}
	}
	for _, i := range b.Rho.Index {
		rho := b.Rho.Value[i]
		add(int32(b.N)+i, rho)
		index, value := b.byRows.Col(int(i))
		for k, j := range index {
			add(j, rho*value[k])
		}
	}
}

func (b *Basis) denseTableauRow(row *sparse.Vector, lower, upper []float64) {
	for _, i := range b.Rho.Index {
		row.Value[b.N+int(i)] = b.Rho.Value[i]
	}
	t := b.byRows
	kernel.AddLines(row.Value, b.Rho.Index, b.Rho.Value, t.Start, t.Start[1:], t.Index, t.Value)
	for j, v := range row.Value {
		if v != 0 && b.Slot[j] < 0 && lower[j] != upper[j] {
			row.Index = append(row.Index, int32(j))
		} else {
			row.Value[j] = 0
		}
	}
}
