package projection

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// projectOnCone aims along the steepest descent that violates no active
// constraint, and reports whether there is any. That direction is the residual
// of min ‖g − Vᵀλ‖ over λ ≥ 0 and all active constraints, which Lawson and
// Hanson's method finds. Each addition to the working set counts as a zero step.
func (w *walker) projectOnCone() (bool, error) {
	defer w.forgetDependence()
	w.stepsSinceVertex++
	lambda := make([]float64, len(w.value))
	// Rounding can make a constraint leave as soon as it has entered.
	excluded, newest := make([]bool, len(w.value)), -1
	// But for rounding, each addition shortens the projection.
	const patience = 300
	for round, idle, shortest := 0, 0, model.Inf; round < 10*(len(w.value)+10) && idle < patience; round++ {
		if w.mon.Cancelled() {
			return false, method.ErrStopped
		}
		w.findMultipliers(false)
		if k := w.approachMultipliers(lambda); k >= 0 {
			w.release(k)
			excluded[k], newest = excluded[k] || k == newest && lambda[k] == 0, -1
			continue
		}
		if !w.project() {
			return false, nil
		}
		idle++
		if length := -kernel.Dot(w.gradient, w.direction()); length < shortest {
			idle, shortest = 0, length
		}
		cut := w.mostViolated(excluded)
		if cut.k < 0 {
			return true, nil
		}
		if w.mon.Stopped() {
			return false, method.ErrStopped
		}
		excluded[cut.k] = !w.hold(cut.k, cut.side, 0)
		lambda[cut.k], newest = 0, cut.k
		w.recordStep(false)
		w.count(0)
	}
	return false, errStalled
}

// approachMultipliers moves lambda ≥ 0 toward the working set's multipliers,
// and returns the constraint whose entry reaches 0 on the way, or -1.
func (w *walker) approachMultipliers(lambda []float64) int {
	first := -1
	share := 1.0
	flat := w.flatBelow()
	for k := range lambda {
		if pull := w.pull(k); pull < -flat {
			if t := lambda[k] / (lambda[k] - pull); t < share || t == share && first >= 0 && pull < w.pull(first) {
				first, share = k, t
			}
		}
	}
	for k := range lambda {
		lambda[k] += share * (w.pull(k) - lambda[k])
		lambda[k] = max(lambda[k], 0)
	}
	return first
}

// mostViolated returns the active constraint that the direction violates fastest.
func (w *walker) mostViolated(excluded []bool) block {
	worst, fastest := block{k: -1}, pivotTol
	for _, moving := range w.moving {
		if k, rate := int(moving), math.Abs(w.rate[moving]); rate > fastest && !excluded[k] {
			if side, room := w.ahead(k, false); math.Abs(room) <= 2*w.allowance(k) {
				worst, fastest = block{k: k, side: side}, rate
			}
		}
	}
	return worst
}

// Duals returns the row multipliers, of valid sign and on constraints that are active at
// x, that come nearest to explaining the gradient. The point does not move. The first
// solve, and each addition to the working set, count as a step of the phase "duals".
func Duals(m *model.Model, x, gradient []float64, mon *method.Monitor) ([]float64, error) {
	if mon.Stopped() {
		return nil, method.ErrStopped
	}
	w := newWalker(m, true, mon.BorrowAside("duals", nil).As("gpm"))
	w.tol = toleranceLevels[1]
	w.moveTo(m.Clipped(x), nil)
	w.count(0)
	copy(w.gradient, gradient)
	_, err := w.projectOnCone()
	w.findMultipliers(true)
	// After a stall, whatever it has reached is for verification to judge.
	return w.rowMultipliers(), ignoreStall(err)
}
