package projection

import (
	"errors"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

const (
	// stallLength is the run of zero steps after which the direction comes from
	// the whole tangent cone, which rules out cycling.
	stallLength = 50
	// maxRounds bounds the returns to phase 1 after the point is restored to the working set.
	maxRounds = 8
)

var errStalled = errors.New("gradient projection stalled in rounding errors")

// Gradient runs Rosen's gradient projection method.
func (settings Settings) Gradient(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	w, last, err := settings.begin(m, opt, method.Vertex, mon)
	if w == nil {
		return last, err
	}
	for _, w.tol = range toleranceLevels {
		status, err := w.solve()
		// A stall is most often at the optimum, among multipliers that are only rounding.
		if errors.Is(err, errStalled) {
			w.restoreWorkingSet()
			if s := w.solution(model.Optimal); mon.Offer(s) {
				return s, nil
			}
		}
		if errors.Is(err, method.ErrStopped) {
			return w.solution(""), err
		} else if err != nil {
			return w.lastVertex(), err
		}
		if s := w.solution(status); mon.Offer(s) {
			return s, nil
		}
	}
	return w.lastVertex(), method.ErrAccuracy
}

// lastVertex returns the point of a run that has no final answer, with a basis for Correct to start from.
func (w *walker) lastVertex() *model.Solution {
	s := w.solution("")
	if !w.mon.Accepted() || w.set.Nullity() == 0 {
		s.Basis = w.nearestVertex()
	}
	return s
}

// solve runs both phases until the point that they end at is still feasible
// once it is exactly on the working set.
func (w *walker) solve() (status model.Status, err error) {
	for range maxRounds {
		if feasible, err := w.findFeasible(); !feasible {
			return model.Infeasible, err
		}
		w.mon.Enter("projection")
		copy(w.gradient, w.model.Cost)
		status, err = w.descend(false)
		// From a start of the user's the walk ends where the paper's does, maybe inside a face.
		if err == nil && status == model.Optimal && w.origin != "" {
			err = w.projectToVertex(true, false)
		}
		if err != nil {
			break
		}
		w.restoreWorkingSet()
		if !w.chargeViolations() {
			break
		}
	}
	copy(w.gradient, w.model.Cost)
	return status, err
}

// findFeasible minimizes the sum of violations, and reports whether it got to 0.
func (w *walker) findFeasible() (bool, error) {
	w.mon.Enter("feasible start")
	for round := 0; w.chargeViolations(); round++ {
		// Minima that outlast a restoration are not due to drift.
		if round == 2 {
			return false, nil
		}
		if _, err := w.descend(true); err != nil {
			return false, err
		}
		if round == 0 && w.chargeViolations() {
			w.restoreWorkingSet()
		}
	}
	return true, nil
}

// chargeViolations sets the gradient to that of the sum of violations, and
// reports whether there are any.
func (w *walker) chargeViolations() (found bool) {
	clear(w.gradient)
	clear(w.charged)
	w.violations = 0
	for k := range w.value {
		w.charge(k)
	}
	return w.violations > 0
}

// charge brings k's part of that gradient up to date.
func (w *walker) charge(k int) {
	if was, side := w.charged[k], w.violated(k); side != was {
		w.normals.AddTo(w.gradient, float64(was-side), k)
		w.charged[k], w.violations = side, w.violations+int(side*side-was*was)
	}
}

// descend takes Rosen's steps to a minimum of the objective, or if infeasible
// is set, of the sum of violations.
func (w *walker) descend(infeasible bool) (model.Status, error) {
	w.zeroSteps = 0
	w.descentStart = w.mon.Iterations()
	w.edges = nil
	for !infeasible || w.violations > 0 {
		if found, err := w.findDescent(); !found {
			return model.Optimal, err
		}
		stop := w.ratioTest(infeasible)
		if stop.k < 0 {
			return model.Unbounded, nil
		}
		if w.mon.Stopped() {
			return "", method.ErrStopped
		}
		w.advance(stop)
		for t := 0; infeasible && t < len(w.moving); t++ {
			w.charge(int(w.moving[t]))
		}
	}
	return model.Optimal, nil
}

// findDescent aims along −Mg. Where that vanishes, it releases a constraint
// with a negative multiplier; if there is none, the point is optimal.
func (w *walker) findDescent() (bool, error) {
	switch {
	case w.zeroSteps > stallLength+len(w.value), w.zeroSteps >= stallLength && w.mon.Accepted():
		return false, errStalled // an answer that has passed is not worth the cone's work for its last digits
	case w.zeroSteps >= stallLength:
		return w.projectOnCone()
	}
	for releases := 0; !w.project(); releases++ {
		w.findMultipliers(false)
		worst := w.chooseRelease(w.mon.Iterations() - w.descentStart)
		if worst < 0 {
			return false, nil
		}
		w.release(worst)
		if releases > 0 {
			w.forgetDependence()
		}
		// The multiplier is sure, however long the edge and so however slight its slope.
		if w.corrects && w.set.Nullity() == 1 && w.projectIfLonger(0) {
			break
		}
	}
	return true, nil
}
