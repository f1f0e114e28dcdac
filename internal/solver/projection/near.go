package projection

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection/working"
)

// defaultStartGap is the relative gap, and the relative residual, of a near start.
const defaultStartGap = 1e-4

// errNoNearStart says that the barrier method stalled before it came near enough.
var errNoNearStart = errors.New("there is no near start")

// searchFromNear is Search from a point near the optimum.
func (s Settings) searchFromNear(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	found, proved, err := s.findNearStart(m, opt, mon)
	if proved || err != nil {
		return found, err
	}
	if !s.reserve(m, mon) {
		return found, method.ErrStopped
	}
	mon.Enter("first basis")
	s.Factors = cmp.Or(s.Factors, Reduced)
	w := s.newWalker(m, mon)
	set := w.moveNear(found)
	if mon.Cancelled() {
		return found, method.ErrStopped
	}
	if s.Batch != method.Off {
		err = w.takeBatch(set)
	}
	if err == nil && s.Factors != Reduced {
		w.changeSet()
	}
	if err == nil {
		err = w.approach(s)
	}
	return s.handOver(w, opt, err)
}

// findNearStart borrows the barrier method, which may prove that there is no optimum.
func (s Settings) findNearStart(
	m *model.Model, opt method.Options, mon *method.Monitor,
) (found *model.Solution, proved bool, err error) {
	judge := func(s *model.Solution) bool {
		proved = s.Status != model.Optimal && mon.Offer(s)
		return proved || s.Status == model.Optimal
	}
	borrowed := mon.Borrow("near start", judge).As("barrier")
	found, err = barrier.Approach(m, cmp.Or(s.StartGap, defaultStartGap), opt, borrowed)
	if err != nil && !errors.Is(err, method.ErrStopped) {
		err = errNoNearStart
	}
	return found, proved, err
}

// The slacks and multipliers that give a constraint its room are kept within these.
const mostSlack, leastMultiplier = 1e10, 1e-14

// moveNear moves to a barrier iterate, and holds the active constraints in a sparse null space.
//
// The iterate may miss a row by its residual. The walk takes such a row's activity to be at its bound,
// as if the bound had moved that far. Only a basis is handed over, so the simplex method undoes this.
func (w *walker) moveNear(found *model.Solution) *working.Reduced {
	w.origin = method.Near
	w.setPoint(w.model.Clipped(found.X))
	multipliers := slices.Concat(w.model.ReducedCosts(found.X, found.Y), found.Y)
	w.room = make([]float64, len(w.value))
	var active []int32
	for k, v := range w.value {
		w.value[k] = min(max(v, w.lower[k]), w.upper[k])
		// Toward the optimum, slack over multiplier goes to 0 if k is active there, and else to infinity.
		slack := min(w.slack(k, w.nearSide(k)), mostSlack)
		w.room[k] = math.Sqrt(slack / (math.Abs(multipliers[k])*w.length[k] + leastMultiplier))
		if w.equality(k) || k < w.n && w.active(k) {
			active = append(active, int32(k))
		}
	}
	set := working.NewReduced(w.normals, w.room, w.mon, w.lose)
	w.set = set
	set.Load(active)
	for _, listed := range active {
		if k := int(listed); set.Holds(k) {
			w.noteHeld(k, w.nearSide(k))
		} else {
			w.setState(k, dependent)
		}
	}
	w.reviewAll()
	w.updateActive()
	w.traceFromHere()
	return set
}

// changeSet puts the working set on the factors of the paper's projection.
func (w *walker) changeSet() {
	var held []int32
	for k, side := range w.side {
		if side != 0 {
			held = append(held, int32(k))
		}
	}
	w.set = w.newSet(w.lose)
	w.loadAll(w.set, held)
	for _, k := range held {
		if !w.set.Holds(int(k)) {
			w.lose(int(k))
		}
	}
}
