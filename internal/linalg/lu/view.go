package lu

import "example.com/lpsolve/internal/linalg/sparse"

// View solves with a factor's L and U on another thread, while the factor goes on with
// solves of its own. No update or factorization may come between Lend and Collect.
type View struct{ factor Factor }

// Lend makes t a view of the factors as they now are.
func (f *Factor) Lend(t *View) {
	x, marks := t.factor.x, t.factor.marks
	if len(x) != len(f.x) {
		x, marks = make([]float64, len(f.x)), make([]uint64, len(f.marks))
		t.factor.found = packed{}
	}
	v := &t.factor
	v.m = f.m
	v.firstL = f.firstL
	v.rowPos = f.rowPos
	v.posSlot = f.posSlot
	v.l = f.l
	v.u = f.u
	v.etas = f.etas
	v.retired = f.retired
	v.x = x
	v.marks = marks
	v.work = 0
	v.updateWork = 0
}

// Solve sets to to B⁻¹ times from, which it only reads.
func (t *View) Solve(to, from *sparse.Vector) {
	to.Clear()
	v := &t.factor
	for _, i := range from.Index {
		v.x[v.rowPos[i]] = from.Value[i]
		mark(v.marks, v.rowPos[i])
	}
	v.solveLower(to)
	v.solveUpper(to)
}

// Collect counts the view's work as the factor's, and returns it.
func (f *Factor) Collect(t *View) int {
	f.work, f.updateWork = f.work+t.factor.work, f.updateWork+t.factor.updateWork
	return t.factor.work
}
