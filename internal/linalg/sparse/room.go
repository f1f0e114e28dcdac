package sparse

import (
	"slices"
	"sync/atomic"
)

// room is the whole of a matrix's arrays, which go on past its entries. Nothing reads that far, so one
// larger matrix may begin with the same storage.
type room struct {
	index []int32
	value []float64
	// taken is shared by all matrices that have this index.
	taken *atomic.Bool
}

// NewWithRoom returns a matrix for the caller to fill in. The first call of WithUnitColumns, on it or on
// a scaled copy, can add up to spare columns without copying its entries.
func NewWithRoom(rows, cols, nonzeros, spare int) *Matrix {
	a := &Matrix{
		Rows:  rows,
		Cols:  cols,
		Start: make([]int32, cols+1),
		Index: make([]int32, nonzeros, nonzeros+spare),
		Value: make([]float64, nonzeros, nonzeros+spare),
	}
	a.setRoomAside()
	return a
}

// setRoomAside takes the spare capacity of the arrays out of the reach of Push.
func (a *Matrix) setRoomAside() {
	a.room = &room{a.Index[:cap(a.Index)], a.Value[:cap(a.Value)], new(atomic.Bool)}
	a.Index, a.Value = slices.Clip(a.Index), slices.Clip(a.Value)
}

// hasRoom reports whether the matrix still lies in its room, with so many entries to spare.
func (a *Matrix) hasRoom(spare int) bool {
	nonzeros := a.Nonzeros()
	return a.room != nil && nonzeros > 0 && nonzeros == cap(a.Index) && nonzeros+spare <= len(a.room.index) &&
		&a.Index[0] == &a.room.index[0] && &a.Value[0] == &a.room.value[0]
}

// newValues returns storage for other values on a's pattern, and the room that goes with it.
func (a *Matrix) newValues() ([]float64, *room) {
	if !a.hasRoom(0) {
		return make([]float64, a.Nonzeros()), nil
	}
	r := &room{a.room.index, make([]float64, len(a.room.value)), a.room.taken}
	return slices.Clip(r.value[:a.Nonzeros()]), r
}

// WithUnitColumns returns A followed by a column for each of the rows, whose one entry is v. The result
// may share A's entries, so neither is to be changed.
func (a *Matrix) WithUnitColumns(rows []int32, v float64) *Matrix {
	nonzeros := a.Nonzeros()
	wide := &Matrix{Rows: a.Rows, Cols: a.Cols}
	wide.Start = slices.Grow(slices.Clip(a.Start[:a.Cols+1]), len(rows))
	if a.hasRoom(len(rows)) && a.room.taken.CompareAndSwap(false, true) {
		wide.Index, wide.Value = a.room.index[:nonzeros], a.room.value[:nonzeros]
	} else {
		wide.Index = slices.Grow(slices.Clip(a.Index[:nonzeros]), len(rows))
		wide.Value = slices.Grow(slices.Clip(a.Value[:nonzeros]), len(rows))
	}
	for _, i := range rows {
		wide.Push(int(i), v)
		wide.EndCol()
	}
	return wide
}
