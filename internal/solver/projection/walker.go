// Package projection holds Rosen's gradient projection method and Luh and
// Tsaih's efficient search, as Chuang and Luh describe them.
//
// Constraint k < n is the bounds of column k; constraint n+i is row i, scaled
// to unit length. The working set is an independent set of active constraints,
// which a step keeps active.
package projection

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection/working"
)

const (
	// pivotTol is the least cosine with a direction at which a constraint blocks it.
	pivotTol = 1e-10
	// dependentTol is the distance from the span of the working set within
	// which an active constraint counts as dependent.
	dependentTol = 1e-7
	// activeTol, times 1+|bound|, is the slack of an active constraint.
	activeTol = 1e-9
	// gradientShare of the gradient's length multiplies the tolerance on slopes. On the
	// first level that allows some fifty roundings of its largest entry.
	gradientShare = 1e-6
)

// toleranceLevels holds the violation allowed in constraints and in the signs of
// multipliers. They are tried in turn, until verification finds an answer final.
var toleranceLevels = []float64{1e-8, 1e-10, 1e-12}

// A constraint is active at one side, which is also the sign of a valid multiplier.
const (
	atLower int8 = 1
	atUpper int8 = -1
)

// walker is a point with its working set.
type walker struct {
	model    *model.Model
	mon      *method.Monitor
	n        int
	tol      float64
	corrects bool          // the model is a magnified error; see Correct
	dense    bool          // the factors are the paper's
	origin   method.Origin // empty for a given start

	// By constraint. The first n entries of value are x, and those of rate are
	// the direction of the next step.
	normals      working.Normals
	length       []float64 // what each was divided by
	lower, upper []float64
	value, rate  []float64
	side         []int8    // 0 outside the working set
	tracedSide   []int8    // side at the last step, if there is a trace
	sign         []float64 // side for an inequality, and 0 for an equality
	multiplier   []float64
	room         []float64 // from a near start: over 1 if it seems inactive at the optimum
	charged      []int8    // the side whose violation the gradient counts
	activeSet

	set     working.Set
	moving  []int32 // the constraints outside the working set that have a rate
	blocks  []block // scratch of the ratio test
	spanned []int32 // constraints that have rates only by rounding, until the next release

	gradient   []float64
	violations int // that the gradient counts
	zeroSteps  int // in a row

	descentStart     int    // the count of iterations when the descent began
	stepsSinceVertex int    // since edges last chose a release
	blocker          int    // of the last step
	edges            *edges // nil until a descent has grown long
}

func newWalker(m *model.Model, dense bool, mon *method.Monitor) *walker {
	n, all := m.Cols(), m.Cols()+m.Rows()
	w := &walker{
		model: m, mon: mon, n: n, tol: toleranceLevels[0], dense: dense, length: model.Fill(all, 1),
		lower: slices.Concat(m.ColLower, m.RowLower), upper: slices.Concat(m.ColUpper, m.RowUpper),
		value: make([]float64, all), rate: make([]float64, all),
		side: make([]int8, all), sign: make([]float64, all), charged: make([]int8, all),
		activeSet: activeSet{state: make([]activity, all), totals: new(method.Dependence)},
		gradient:  make([]float64, n), moving: make([]int32, 0, all),
	}
	w.normalizeRows()
	w.clear = make([]interval, all)
	for k := range w.clear {
		w.clear[k] = clearOf(w.lower[k], w.upper[k])
	}
	w.set = w.newSet(w.lose)
	return w
}

func (w *walker) newSet(lost func(k int)) working.Set {
	if w.dense {
		return working.NewDense(w.normals)
	}
	return working.NewSparse(w.normals, w.mon, lost)
}

func (w *walker) normalizeRows() {
	byRows := w.model.A.Transpose()
	for i := range byRows.Cols {
		_, value := byRows.Col(i)
		k, length := w.n+i, kernel.Norm(value)
		if length > 0 {
			kernel.Scale(value, 1/length)
			w.length[k] = length
			w.lower[k] /= length
			w.upper[k] /= length
		} else if w.lower[k] <= 0 && w.upper[k] >= 0 {
			w.lower[k], w.upper[k] = -model.Inf, model.Inf // or it would count as dependent
		}
	}
	w.normals = working.Normals{ByColumns: byRows.Transpose(), ByRows: byRows}
}

func (w *walker) x() []float64         { return w.value[:w.n] }
func (w *walker) direction() []float64 { return w.rate[:w.n] }
func (w *walker) equality(k int) bool  { return w.lower[k] == w.upper[k] }

func (w *walker) bound(k int, side int8) float64 {
	if side == atUpper {
		return w.upper[k]
	}
	return w.lower[k]
}

// slack returns how far constraint k is inside the bound on one side.
func (w *walker) slack(k int, side int8) float64 {
	return float64(side) * (w.value[k] - w.bound(k, side))
}

// nearSide returns the side on which constraint k has less slack.
func (w *walker) nearSide(k int) int8 {
	if w.slack(k, atUpper) < w.slack(k, atLower) {
		return atUpper
	}
	return atLower
}

// hold adds k to the working set, unless it is within tol of depending on it.
func (w *walker) hold(k int, side int8, tol float64) bool {
	held := w.set.Add(k, tol)
	if held && w.set.Holds(k) {
		w.noteHeld(k, side)
	}
	return held
}

func (w *walker) noteHeld(k int, side int8) {
	w.side[k] = side
	w.setState(k, inactive)
	if !w.equality(k) {
		w.sign[k] = float64(side)
	}
}

// release takes k out of the working set.
func (w *walker) release(k int) {
	w.side[k] = 0
	w.sign[k] = 0
	w.spanned = w.spanned[:0]
	w.setState(k, released)
	w.pending = append(w.pending, int32(k))
	w.set.Drop(k)
}

// lose follows the factors, which have found that k depends on the rest of the working set.
func (w *walker) lose(k int) {
	w.side[k], w.sign[k] = 0, 0
	w.setState(k, dependent)
}

// aim multiplies the rates by scale, and lists the constraints that have any.
func (w *walker) aim(scale float64) {
	for _, k := range w.spanned {
		w.rate[k] = 0
	}
	rates := w.rate
	moving := w.moving[:cap(w.moving)]
	count := 0
	for _, j := range w.set.Free() {
		if rate := rates[j]; rate != 0 {
			rates[j], moving[count] = scale*rate, j
			count++
		}
	}
	for i, side := range w.side[w.n:] {
		if k := w.n + i; side == 0 && rates[k] != 0 {
			rates[k], moving[count] = scale*rates[k], int32(k)
			count++
		}
	}
	w.moving = moving[:count]
}

// flatBelow returns the slope that counts as none. It grows with the rounding of a large gradient.
func (w *walker) flatBelow() float64 { return w.tol * (1 + gradientShare*kernel.Norm(w.gradient)) }

// project aims along −Mg, the steepest descent that keeps the working set
// active, and reports whether there is any.
func (w *walker) project() bool {
	// The second term is the rounding error of the projection.
	return w.projectIfLonger(w.flatBelow()/10 + 2e-15*kernel.Norm(w.gradient))
}

func (w *walker) projectIfLonger(least float64) bool {
	if w.set.Nullity() == 0 {
		return false
	}
	w.set.Project(w.rate, w.gradient)
	length := kernel.Norm(w.direction())
	if !(length > least) {
		return false
	}
	w.aim(-1 / length)
	return true
}

// findMultipliers solves Vᵀλ = g over the working set.
func (w *walker) findMultipliers(refine bool) { w.multiplier = w.set.Multipliers(w.gradient, refine) }

// pull returns the multiplier of a working inequality, signed so that a
// negative one means that the objective falls on leaving it. For any other
// constraint it is 0.
func (w *walker) pull(k int) float64 { return w.sign[k] * w.multiplier[k] }

// restoreWorkingSet puts the point exactly on the working set, by the shortest move.
func (w *walker) restoreWorkingSet() {
	x := w.x()
	move := make([]float64, w.n)
	miss := make([]float64, w.model.Rows())
	for j := range x {
		if w.side[j] != 0 && !math.IsInf(w.bound(j, w.side[j]), 0) {
			x[j] = w.bound(j, w.side[j])
		}
	}
	for range 2 {
		for i := range miss {
			if k := w.n + i; w.side[k] != 0 {
				miss[i] = w.bound(k, w.side[k]) - w.normals.Dot(k, x)
			}
		}
		w.set.Shortest(move, miss)
		kernel.Axpy(x, 1, move)
	}
	w.normals.Extend(w.value)
	w.reviewAll()
}

// rowMultipliers returns the multipliers in the units of the model's rows.
func (w *walker) rowMultipliers() []float64 {
	y := make([]float64, w.model.Rows())
	for i := range y {
		if k := w.n + i; w.side[k] != 0 {
			y[i] = w.multiplier[k] / w.length[k]
		}
	}
	return y
}

// basis returns the basis in which just the working set is nonbasic. It is a
// valid one at a vertex.
func (w *walker) basis() *model.Basis {
	places := make([]model.Place, len(w.side))
	for k, side := range w.side {
		switch side {
		case 0:
			places[k] = model.Basic
		case atUpper:
			places[k] = model.AtUpper
		}
	}
	return &model.Basis{Cols: places[:w.n:w.n], Rows: places[w.n:]}
}

// solution returns the point with the evidence for status.
func (w *walker) solution(status model.Status) *model.Solution {
	s := &model.Solution{Status: status, X: slices.Clone(w.x())}
	switch status {
	case model.Optimal:
		w.findMultipliers(true)
		s.Y = w.rowMultipliers()
		if w.set.Nullity() == 0 {
			s.Basis = w.basis()
		}
	case model.Infeasible:
		// The violated constraints sum to −g, and the working set to g.
		w.findMultipliers(true)
		s.Farkas = w.rowMultipliers()
		for i := range s.Farkas {
			s.Farkas[i] += float64(w.charged[w.n+i]) / w.length[w.n+i]
		}
	case model.Unbounded:
		s.Ray = slices.Clone(w.direction())
	}
	return s
}
