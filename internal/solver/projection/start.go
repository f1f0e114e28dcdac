package projection

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/verify"
)

// maxColumns is the largest model that the dense factors take. They then need up to
// 600 MB, and a walk to a vertex takes minutes.
const maxColumns = 5000

// Factors names a form of the working set.
type Factors string

// The forms. With the zero value, a near start has Reduced and any other Sparse.
const (
	Sparse  Factors = "sparse"
	Dense   Factors = "dense"   // the paper's Householder factors
	Reduced Factors = "reduced" // a sparse null space, whose projection is not orthogonal
)

// Settings are the projection methods' own.
type Settings struct {
	Factors Factors
	// StartGap, if not 0, replaces defaultStartGap.
	StartGap float64
	// Batch, if off, has the walk from a near start meet all its constraints one at a time.
	Batch method.Switch
	// SkipSearch leaves the search out of the efficient search. With SkipDescent, its walk to
	// a vertex ignores the objective too. They show what each part adds.
	SkipSearch, SkipDescent bool
	// Simplex is for the phases that the primal simplex method does.
	Simplex simplex.Settings
}

// Fits says why m is too large for these methods, if it is.
func (s Settings) Fits(m *model.Model) error {
	if s.Factors == Dense && m.Cols() > maxColumns {
		return fmt.Errorf("it has %d columns, and the dense factors take at most %d", m.Cols(), maxColumns)
	}
	return nil
}

// reserve reports whether there is memory for the factors.
func (s Settings) reserve(m *model.Model, mon *method.Monitor) bool {
	return s.Factors != Dense || mon.Reserve(3*8*int64(m.Cols())*int64(m.Cols()))
}

// newWalker returns a walker whose counts are the run's.
func (s Settings) newWalker(m *model.Model, mon *method.Monitor) *walker {
	w := newWalker(m, s.Factors == Dense, mon)
	w.totals = mon.Dependence()
	w.totals.Factors = string(s.Factors)
	return w
}

// begin returns a walker at the start that opt asks for, or else at the usual one. If the
// run is over, it returns no walker but the last point, if any.
func (s Settings) begin(
	m *model.Model, opt method.Options, usual method.Origin, mon *method.Monitor,
) (*walker, *model.Solution, error) {
	if s.Factors != Dense {
		s.Factors = Sparse
	}
	if !s.reserve(m, mon) {
		return nil, nil, method.ErrStopped
	}
	w := s.newWalker(m, mon)
	if opt.Start != nil {
		mon.Enter("feasible start")
		w.moveTo(opt.Start, nil)
		return w, nil, nil
	}
	w.origin = usual
	if opt.Origin == method.Vertex || opt.Origin == method.Interior {
		w.origin = opt.Origin
	}
	found, proved, err := s.findStart(m, opt, w.origin, mon)
	if proved || errors.Is(err, method.ErrStopped) {
		return nil, found, err
	}
	mon.Enter("feasible start")
	switch {
	case found == nil:
		w.moveTo(m.Clipped(make([]float64, w.n)), nil)
	case w.origin == method.Vertex:
		w.moveTo(m.Clipped(found.X), w.nonbasic(found.Basis))
	default:
		w.moveTo(m.Clipped(found.X), w.alwaysTight(found))
	}
	return w, nil, nil
}

// startTol is the violation that an interior start may be left with.
const startTol = 1e-9

// findStart borrows a method for the model with no costs. The simplex method ends at a
// vertex, and the barrier method in the relative interior. Either may prove that there
// is no feasible point.
func (s Settings) findStart(
	m *model.Model, opt method.Options, origin method.Origin, mon *method.Monitor,
) (found *model.Solution, proved bool, err error) {
	judge := func(s *model.Solution) bool {
		if s.Status == model.Infeasible {
			proved = mon.Offer(s)
			return proved
		}
		return origin == method.Vertex || verify.Feasibility(m, s.X) <= startTol
	}
	opt.Crossover = method.Off
	if origin == method.Vertex {
		found, err = s.Simplex.Primal(m.Feasibility(), opt, mon.BorrowAside("vertex start", judge).As("simplex"))
	} else {
		found, err = barrier.Solve(m.Feasibility(), opt, mon.BorrowAside("interior start", judge).As("barrier"))
	}
	if found == nil || found.X == nil || !(model.MaxAbs(found.X) < model.Inf) {
		found = nil
	}
	return found, proved, err
}

// nonbasic reports which constraints a basis holds at a bound.
func (w *walker) nonbasic(b *model.Basis) func(k int) bool {
	if b == nil {
		return nil
	}
	places := slices.Concat(b.Cols, b.Rows)
	return func(k int) bool { return places[k] != model.Basic && !math.IsInf(w.bound(k, w.nearSide(k)), 0) }
}

// mostTightSlack is the most slack that the barrier method leaves an always-tight inequality.
const mostTightSlack = 1e-6

// alwaysTight reports which constraints are active all over the feasible set. With no
// costs, they are those whose multipliers stay large while their slacks vanish.
func (w *walker) alwaysTight(s *model.Solution) func(k int) bool {
	multipliers := slices.Concat(w.model.Feasibility().ReducedCosts(s.X, s.Y), s.Y)
	return func(k int) bool {
		slack := w.slack(k, w.nearSide(k))
		return w.equality(k) || w.active(k) || slack < min(mostTightSlack, math.Abs(multipliers[k])*w.length[k])
	}
}

func (w *walker) setPoint(x []float64) {
	copy(w.value, x)
	w.normals.Extend(w.value)
	w.mon.TracePoint(func() []float64 { return slices.Clone(w.x()) })
}

// moveTo moves to x, and holds the active constraints.
// If tight is not nil, it holds those first and moves onto them.
func (w *walker) moveTo(x []float64, tight func(k int) bool) {
	w.setPoint(x)
	var first []int32
	for k := range w.value {
		if tight == nil && w.active(k) || tight != nil && tight(k) {
			first = append(first, int32(k))
		}
	}
	w.set.Load(first)
	for _, listed := range first {
		if k := int(listed); w.set.Holds(k) || tight != nil && w.set.Add(k, dependentTol) {
			w.noteHeld(k, w.nearSide(k))
		}
	}
	if tight != nil {
		w.restoreWorkingSet()
	}
	w.reviewAll()
	w.updateActive()
	w.traceFromHere()
}
