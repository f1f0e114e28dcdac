package simplex

import (
	"math"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
)

// primalState is what only the primal method needs.
type primalState struct {
	entering   maxTree // variables, scored by squared gain
	reference  []bool  // the variables that edge lengths are measured in
	phase1     bool
	infeasible int // basic variables with a phase 1 cost
}

// primal minimizes the sum of infeasibilities (phase 1) and then the objective
// (phase 2). It ends only on fresh factors. Unless named is set, its work
// counts under the monitor's current phase.
func (e *engine) primal(named bool) (model.Status, error) {
	e.startPricing()
	e.perturbed, e.degenerate = false, 0
	for watch := newCycleDetector(); !watch.givesUp(); {
		if err := e.rebuildPrimal(named); err != nil {
			return "", err
		}
		if watch.detects(e.primalMerit(), e.Head) {
			e.perturbBounds()
			continue
		}
		status, err := e.primalIterate()
		switch {
		case err != nil || status == model.Unbounded:
			return status, err
		case status != model.Optimal || !e.Fresh:
		case !e.phase1:
			return status, nil
		case !e.absorbDrift(stuckDrift):
			e.recordFarkas(e.BasicCost)
			return model.Infeasible, nil
		}
	}
	return "", errStalled
}

// primalIterate takes steps of the primal simplex method on the costs of the current
// phase, until the factors or the costs must be renewed, when it returns no status.
func (e *engine) primalIterate() (model.Status, error) {
	for !e.needsRefactor() && !e.phaseIsOver() {
		q := e.chooseEntering()
		if q < 0 {
			return model.Optimal, nil
		}
		if e.mon.Stopped() {
			return "", method.ErrStopped
		}
		e.SolveColumn(q)
		if !e.confirmEntering(q) {
			continue
		}
		direction := -math.Copysign(1, e.D[q])
		stop := e.PrimalRatioTest(q, direction, basis.Rule{Phase1: e.phase1, Bland: e.settings.Pricing == Bland})
		if stop.Step == model.Inf && e.Fresh && !e.phase1 {
			e.recordRay(q, direction)
			return model.Unbounded, nil
		}
		sound := stop.Step < model.Inf && e.primalPivot(q, direction, stop)
		if !sound && !e.postponeColumn(q) {
			break
		}
	}
	return "", nil
}

func (e *engine) phaseIsOver() bool { return e.phase1 && e.infeasible == 0 }

// postponeColumn passes over a variable whose pivot is unsound, until its reduced cost
// next changes. It reports false if new factors are the better hope.
func (e *engine) postponeColumn(q int) bool {
	if e.Fresh {
		e.entering.set(int32(q), 0)
	}
	return e.Fresh
}

// primalMerit falls as the method advances. Any infeasibility outweighs any
// objective, so a return to phase 1 is no progress.
func (e *engine) primalMerit() float64 {
	if !e.phase1 {
		return e.workingObjective()
	}
	sum := 0.0
	for k := range e.Basics {
		sum += math.Abs(e.Basics[k].Excess(0))
	}
	return sum * 1e100
}

// rebuildPrimal recomputes everything from new factors and chooses the phase.
func (e *engine) rebuildPrimal(named bool) error {
	if err := e.refactor(); err != nil {
		return err
	}
	e.ComputePrimal()
	if !e.phase1 {
		e.absorbDrift(drift)
	}
	e.infeasible = e.PrimalInfeasibilities()
	e.phase1 = e.infeasible > 0
	phase := "phase 2"
	e.restoreCosts()
	if e.phase1 {
		phase = "phase 1"
		clear(e.Cost)
		for k, j := range e.Head {
			e.Cost[j] = e.phase1Cost(k)
		}
	}
	if named {
		e.mon.Enter(phase)
	}
	e.ComputeDuals()
	for j := range e.D {
		e.reprice(int32(j))
	}
	e.Fresh = true
	return nil
}

// Infeasibilities up to these multiples of the tolerance are put down to
// rounding and moved bounds, and left for the cleanup to judge: the first is
// not worth a return to phase 1, the second is no proof when phase 1 ends.
const (
	drift      = 100
	stuckDrift = 1000
)

// absorbDrift moves the bounds that basic variables have slightly passed, and
// reports whether there were any.
func (e *engine) absorbDrift(limit float64) (moved bool) {
	for k, j := range e.Head {
		b := &e.Basics[k]
		if excess := b.Excess(e.Tol.Primal); excess != 0 && math.Abs(excess) < limit*e.Tol.Primal {
			b.Lower, b.Upper = min(b.Lower, b.X), max(b.Upper, b.X)
			e.Lower[j] = b.Lower
			e.Upper[j] = b.Upper
			moved = true
		}
	}
	return moved
}

// phase1Cost is the slope of slot k's infeasibility.
func (e *engine) phase1Cost(k int) float64 {
	excess := e.Basics[k].Excess(e.Tol.Primal)
	return float64(one(excess > 0) - one(excess < 0))
}

// primalPivot moves q in the given direction as far as stop. It does nothing
// and returns false if the pivot is unsound.
func (e *engine) primalPivot(q int, direction float64, stop basis.Block) bool {
	if stop.Slot >= 0 {
		e.SolveRow(stop.Slot)
		e.ComputeRow(e.Rho)
		if !e.PivotIsSound(e.Row.At(q), e.Column.Value[stop.Slot]) {
			return false
		}
	}
	step := direction * max(stop.Step, 0)
	for _, k := range e.Column.Index {
		e.Basics[k].X -= step * e.Column.Value[k]
	}
	left := q
	if stop.Slot < 0 {
		e.MoveToBound(q, direction > 0)
		e.Fresh = false
	} else {
		left = int(e.Head[stop.Slot])
		e.primalExchange(q, e.X[q]+step, stop)
	}
	e.reprice(int32(q))
	if e.phase1 {
		e.updatePhase1Costs()
	}
	if e.stalls(stop.Step < e.Tol.Primal) {
		e.perturbBounds()
		e.infeasible = 0 // phase 1's costs no longer fit the bounds
	}
	e.count(step, q, left)
	return true
}

func (e *engine) primalExchange(q int, xq float64, stop basis.Block) {
	r := stop.Slot
	p, theta := e.Head[r], e.D[q]/e.Column.Value[r]
	e.StepDuals(theta)
	e.D[q], e.D[p] = 0, -theta
	if e.phase1 && e.Cost[p] != 0 {
		e.ShiftCost(int(p), e.D[p]-e.Cost[p])
		e.Cost[p] = 0
		e.infeasible--
	}
	if stop.Step < 0 {
		// It is already past its bound, within tolerance: move the bound to it.
		fixed, x := e.Lower[p] == e.Upper[p], e.Basics[r].X
		if stop.High || fixed {
			e.Upper[p] = x
		}
		if !stop.High || fixed {
			e.Lower[p] = x
		}
	}
	e.updateEdgeWeights(q, r)
	e.Exchange(r, q, xq, stop.High)
	e.rowWeights[r] = 1
	if e.perturbed {
		e.widenBounds(r)
	}
	e.repriceRow()
	e.reprice(p)
}

// updatePhase1Costs follows the basic variables that the last step made
// feasible or infeasible, with one solve for all the changes.
func (e *engine) updatePhase1Costs() {
	e.Work.Clear()
	for _, k := range e.Column.Index {
		j := e.Head[k]
		if cost := e.phase1Cost(int(k)); cost != e.Cost[j] {
			e.Work.Add(k, cost-e.Cost[j])
			e.infeasible += one(cost != 0) - one(e.Cost[j] != 0)
			e.Cost[j] = cost
		}
	}
	if len(e.Work.Index) > 0 {
		e.LU.SolveT(e.Work)
		e.ComputeRow(e.Work)
		e.StepDuals(1)
		e.repriceRow()
	}
}
