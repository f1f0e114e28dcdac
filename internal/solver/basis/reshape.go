package basis

import (
	"slices"

	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// Reshape makes the vertex one of m. That has the old columns and maybe more, and the old rows that
// are listed in kept, in that order, and maybe more. The logicals of the rows that go must be basic.
// New rows become basic and new columns nonbasic, and the factors are kept if they can be.
//
// It returns the old slots that stay, which become the first ones. The caller must then set the
// costs, and compute the values and the duals.
func (v *Vertex) Reshape(m *model.Model, kept []int32) (keptSlots []int32) {
	to := lu.Renumbering{Rows: slices.Repeat([]int32{lu.Dropped}, v.M), Slots: make([]int32, v.M)}
	for k, i := range kept {
		to.Rows[i] = int32(k)
	}
	keptSlots = v.renumberHead(m, to)
	for i := len(kept); i < m.Rows(); i++ {
		v.Head = append(v.Head, int32(m.Cols()+i))
		v.Basics = append(v.Basics, Basic{})
	}
	oldColumns := v.N
	v.reshapeVariables(m, kept)
	v.setMatrix(m.A)
	for j := oldColumns; j < v.N; j++ {
		v.Lower[j], v.Upper[j] = m.ColLower[j], m.ColUpper[j]
		v.MoveToBound(j, false)
	}
	for i := len(kept); i < v.M; i++ {
		v.Lower[v.N+i], v.Upper[v.N+i] = -m.RowUpper[i], -m.RowLower[i]
	}
	if v.Factored {
		v.Factored = v.LU.Reshape(m.A, to, v.Head)
	} else {
		v.LU.SetMatrix(m.A)
	}
	v.Fresh = false
	return keptSlots
}

// renumberHead drops the slots of the rows that go, and fills in to.Slots.
func (v *Vertex) renumberHead(m *model.Model, to lu.Renumbering) (keptSlots []int32) {
	keptSlots = make([]int32, 0, v.M)
	for slot, j := range v.Head {
		switch row := int(j) - v.N; {
		case row < 0:
		case row == v.M: // an empty slot, which the next factorization will fill
			j = int32(m.Cols() + m.Rows())
		case to.Rows[row] == lu.Dropped:
			to.Slots[slot] = lu.Dropped
			continue
		default:
			j = int32(m.Cols()) + to.Rows[row]
		}
		next := len(keptSlots)
		to.Slots[slot] = int32(next)
		v.Head[next], v.Basics[next] = j, v.Basics[slot]
		keptSlots = append(keptSlots, int32(slot))
	}
	v.Head, v.Basics = v.Head[:len(keptSlots)], v.Basics[:len(keptSlots)]
	return keptSlots
}

func (v *Vertex) reshapeVariables(m *model.Model, kept []int32) {
	for _, byVariable := range []*[]float64{&v.Cost, &v.Lower, &v.Upper, &v.X, &v.D} {
		*byVariable = reshaped(*byVariable, v.N, m, kept)
	}
	v.Move = reshaped(v.Move, v.N, m, kept)
	v.Slot = resized(v.Slot, len(v.Move))
	for j := range v.Slot {
		v.Slot[j] = -1
	}
	for slot, j := range v.Head {
		if int(j) < len(v.Slot) {
			v.Slot[j] = int32(slot)
		}
	}
}

// reshaped returns an array by variable for m, in place if it can. The new variables get zeros.
func reshaped[T float64 | int8](byVariable []T, oldColumns int, m *model.Model, kept []int32) []T {
	for k, i := range kept {
		byVariable[oldColumns+k] = byVariable[oldColumns+int(i)]
	}
	byVariable = append(byVariable[:oldColumns+len(kept)], make([]T, m.Rows()-len(kept))...)
	return slices.Insert(byVariable, oldColumns, make([]T, m.Cols()-oldColumns)...)
}

func (v *Vertex) setMatrix(a *sparse.Matrix) {
	v.A, v.byRows = a, nil
	v.M, v.N = a.Rows, a.Cols
	for _, scratch := range []*sparse.Vector{v.Rho, v.Column, v.Work} {
		scratch.Resize(v.M)
	}
	v.Row.init(a)
}

// resized returns n zeros, in the storage of s if they fit.
func resized[T float64 | int32](s []T, n int) []T {
	if s == nil {
		return make([]T, n)
	}
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// MakeBasic pivots a nonbasic variable in, for the variable with the largest pivot that may leave.
// It reports false if none may. The basis must be factored, and the values are then stale.
func (v *Vertex) MakeBasic(q int, mayLeave func(j int32) bool) bool {
	v.SolveColumn(q)
	best, largest := -1, 0.0
	for _, slot := range v.Column.Index {
		if pivot := max(v.Column.Value[slot], -v.Column.Value[slot]); pivot > largest && mayLeave(v.Head[slot]) {
			best, largest = int(slot), pivot
		}
	}
	if best < 0 {
		return false
	}
	leaving := v.Basics[best]
	v.Exchange(best, q, v.X[q], leaving.Upper-leaving.X < leaving.X-leaving.Lower)
	return true
}
