// Package lu factorizes a simplex basis and keeps the factors current as
// columns are exchanged.
//
// A basis is m columns of [A I], each in a slot. After k exchanges
//
//	Rₖ ⋯ R₁ L⁻¹ B = U
//
// where each R is the row operation of one Forrest-Tomlin update. The factors
// are indexed by position, the order of the pivots, in which L and U are
// triangular as stored. An update retires one position and opens position m+k.
package lu

import (
	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

const (
	// dropTol is the size below which a computed entry is rounding noise.
	dropTol = 1e-14
	// DefaultLeastPivot is where Factor.LeastPivot starts.
	DefaultLeastPivot = 1e-10
	// firstThreshold is the least ratio of a pivot to its column's largest
	// entry. Lower gives sparser factors, higher more accurate ones.
	firstThreshold = 0.1
	lastThreshold  = 0.9
)

// line is one column or row of a triangular factor, less its diagonal.
type line struct {
	start, end int32
	inverse    float64 // 1/diagonal, or 0 at a retired position
}

type triangle struct {
	lines []line
	index []int32
	value []float64
	owner []int32 // by entry, its line; see label
}

func (t *triangle) reset() {
	t.lines = t.lines[:0]
	t.index = t.index[:0]
	t.value = t.value[:0]
}

func (t *triangle) reserve(entries int) {
	t.index, t.value = sparse.Room(t.index, entries), sparse.Room(t.value, entries)
}

func (t *triangle) push(i int32, v float64) {
	t.index = append(t.index, i)
	t.value = append(t.value, v)
}

// endLine closes a line over the entries pushed since start.
func (t *triangle) endLine(start int, inverse float64) {
	t.lines = append(t.lines, line{int32(start), int32(len(t.index)), inverse})
}

func (t *triangle) entries(l line) ([]int32, []float64) {
	return t.index[l.start:l.end], t.value[l.start:l.end]
}

// packed is a short list of positions and values.
type packed struct {
	index []int32
	value []float64
}

// Factor is the LU factorization of a basis.
type Factor struct {
	// Stop, if set, is polled during a long factorization, which is abandoned
	// once it returns true.
	Stop func() bool
	// Reserve, if set, is asked before a large allocation, and abandons it likewise.
	Reserve func(bytes int64) bool
	// LeastPivot is the least pivot; a column with none larger is dependent.
	LeastPivot float64

	a          *sparse.Matrix
	m          int
	threshold  float64
	maxUpdates int

	rowPos, posRow   []int32
	slotPos, posSlot []int32
	l, u             triangle // by columns, each over its diagonal
	lRows, uRows     triangle
	uRowRoom         []int32  // where each of uRows' lines must stop growing
	firstL           int      // L is the identity before this position
	units            int      // the positions before this were pivoted on logicals, before any elimination
	spareU           triangle // storage for Reshape
	etas             triangle
	retired          []int32 // the position that each update retired
	undos            []undo  // by update
	first, serial    uint64  // of the factorization, and the latest of any change

	// x and marks are the work vector of the solves: zero between calls, and
	// during one, bit p of marks is set wherever x[p] may be nonzero. The last x is always zero.
	x     []float64
	marks []uint64

	lSweeps, uSweeps, lRowsSweeps sweepCost
	found                         packed // scratch of a flat sweep

	spike   packed // R L⁻¹a of the last SolveColumn
	unit    packed // U⁻ᵀe of the last SolveRow
	unitPos int32  // the position of that e, or -1

	buildWork, updateWork int
	work                  int // since TakeWork

	peel    peeler
	nucleus nucleus
}

// New returns room for the factors of bases of [A I].
func New(a *sparse.Matrix) *Factor {
	m := a.Rows
	maxUpdates := updateLimit(m)
	size := m + maxUpdates
	return &Factor{
		LeastPivot: DefaultLeastPivot, a: a, m: m, threshold: firstThreshold, maxUpdates: maxUpdates,
		rowPos: make([]int32, m), posRow: make([]int32, 0, m),
		slotPos: make([]int32, m), posSlot: make([]int32, 0, size),
		l: triangle{lines: make([]line, 0, m)}, lRows: triangle{lines: make([]line, 0, m)},
		u: triangle{lines: make([]line, 0, size)}, uRows: triangle{lines: make([]line, 0, size)},
		uRowRoom: make([]int32, 0, size),
		x:        make([]float64, kernel.Padded(size+1)), marks: make([]uint64, size/64+1),
	}
}

// updateLimit returns the most updates that the factors of so many rows make room for.
func updateLimit(rows int) int { return min(100+rows/10, 5000) }

// Empty returns the number that stands for no column in a basis to be repaired.
func (f *Factor) Empty() int32 { return int32(f.a.Cols + f.m) }

// Updates returns the number of exchanges since the last factorization.
func (f *Factor) Updates() int { return len(f.retired) }

// Stale reports whether to factorize afresh. The work per iteration is least
// when what the updates have added to the solves equals the cost of starting
// over, of which overhead is the caller's part, in entries visited.
func (f *Factor) Stale(overhead int) bool {
	return f.Updates() >= f.maxUpdates || f.updateWork > f.buildWork+overhead
}

// Tighten makes later factorizations prefer accuracy to sparsity.
func (f *Factor) Tighten() { f.threshold = min(3*f.threshold, lastThreshold) }

// EliminationWork returns the work of the current factorization so far, in
// entries visited.
func (f *Factor) EliminationWork() int { return f.nucleus.work }

// lineWork is the cost of starting on a line of a factor, in entries visited.
const lineWork = 8

// TakeWork returns the work done since the last call, in entries visited.
func (f *Factor) TakeWork() int {
	work := f.work
	f.work = 0
	return work
}
