package simplex

import (
	"math"

	"example.com/lpsolve/internal/linalg/sparse"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
)

// dualState is what only the dual method needs.
type dualState struct {
	leaving   maxTree // slots, scored by squared infeasibility
	blocked   int     // the last slot that no variable could enter
	auxiliary bool    // the bounds are those of phase 1
	edges     *tauSolver
	cycles    cycleDetector
	// objective follows the steps. Past the cutoff, or at the iteration limit, they pause.
	objective, cutoff float64
	iterationLimit    int
	sifter
}

// dual runs phases 1 and 2 on perturbed costs. If no basis is dual feasible,
// phase 2 shifts the costs in the way and so only decides feasibility; the
// cleanup then finds the ray.
func (e *engine) dual() (model.Status, error) {
	e.ComputeDuals()
	e.ComputePrimal()
	// A given basis that is feasible needs only the cleanup's primal pivots, and
	// one that is nearly optimal would lose more to a perturbation than it gains.
	warm := e.opt.Basis != nil
	if e.PrimalInfeasibilities() == 0 && (warm || e.DualInfeasibilities(true) == 0) {
		e.mon.Enter("phase 2")
		return model.Optimal, nil
	}
	if !warm {
		e.perturbCosts()
		e.ComputeDuals()
	}
	if e.DualInfeasibilities(false) > 0 {
		e.mon.Enter("phase 1")
		e.boxAtOrigin()
		e.auxiliary = true
		_, err := e.dualLoop(freshFactors)
		e.auxiliary = false
		e.SetBounds(e.model)
		if err != nil {
			if e.Factored {
				e.ComputePrimal()
			}
			return "", err
		}
	}
	e.mon.Enter("phase 2")
	e.sifting = true
	status, err := e.dualLoop(freshFactors)
	e.restoreColumns()
	e.sifting, e.artificial = false, nil
	return status, err
}

// freeBox is phase 1's bound on a free variable. Being wide, it sends free
// variables into the basis early, and there they stay.
const freeBox = 1000

// boxAtOrigin sets up Fourer's phase 1 problem: finite bounds become 0 and
// infinite ones ±1. Every basis is then dual feasible, and the objective is
// minus the sum of the true problem's dual infeasibilities.
func (e *engine) boxAtOrigin() {
	for j := range e.Lower {
		lower, upper := float64(-one(e.Lower[j] == -model.Inf)), float64(one(e.Upper[j] == model.Inf))
		if lower < 0 && upper > 0 {
			lower, upper = -freeBox, freeBox
		}
		e.Lower[j], e.Upper[j] = lower, upper
		e.MoveToBound(j, e.D[j] < 0)
	}
	e.Row.Stale = true
}

// factorTrust says whether the dual loop may give a status on factors that have been updated.
type factorTrust bool

const (
	// freshFactors begins with a rebuild, and confirms a status after another.
	freshFactors factorTrust = false
	// updatedFactors goes on from the factors as they are. It is for a session, whose owner checks
	// every answer.
	updatedFactors factorTrust = true
)

// dualLoop iterates until the basis is primal feasible or a row proves that none is.
// Either must be seen with no column sifted out.
func (e *engine) dualLoop(trust factorTrust) (model.Status, error) {
	if e.leaving.merit == nil {
		e.leaving.init(e.rowWeights)
	}
	var forecast workForecast
	e.cycles.reset()
	for pass := 0; !e.cycles.givesUp(); pass++ {
		if pass > 0 || trust == freshFactors {
			if err := e.rebuildDual(); err != nil {
				return "", err
			}
			if trust == freshFactors {
				e.publishForecast(&forecast)
			}
			if e.cycles.detects(-e.workingObjective(), e.Head) {
				e.breakCycle()
			}
		}
		if trust == updatedFactors {
			e.objective = e.workingObjective() // for the cutoff
			e.mon.Spend(int64(2 * (e.N + e.M)))
		}
		switch status, err := e.dualIterate(); {
		case err != nil || trust == updatedFactors && status != "":
			return status, err
		case status == model.Infeasible && e.restricted():
			e.enlargeWorkingSet()
		case status == model.Infeasible && e.Fresh:
			e.recordFarkas(e.leavingSign)
			return status, nil
		case status == model.Optimal && e.Fresh:
			return status, nil
		}
	}
	return "", errStalled
}

// publishForecast tells a rival in the race how much work is left.
func (e *engine) publishForecast(f *workForecast) {
	left, known := f.left(sample{e.mon.Spent(), e.mon.Iterations(), e.PrimalInfeasibilities()})
	if known && !e.auxiliary {
		e.mon.Expect(left)
	}
}

// dualIterate takes steps of the dual simplex method until the factors must be renewed,
// when it returns no status.
func (e *engine) dualIterate() (model.Status, error) {
	for !e.needsRefactor() {
		r := e.chooseLeaving()
		if r < 0 {
			return model.Optimal, nil
		}
		if e.mon.Stopped() {
			return "", method.ErrStopped
		}
		if e.objective > e.cutoff || e.mon.Iterations() == e.iterationLimit {
			return model.Limit, nil
		}
		e.startTau()
		e.ComputeRow(e.Rho)
		excess := e.Basics[r].Excess(0)
		entering, flips := e.DualRatioTest(excess)
		sound := entering != nil && e.preparePivot(r, entering, flips)
		e.finishTau()
		if entering == nil {
			e.blocked = r
			return model.Infeasible, nil
		}
		if sound {
			e.dualPivot(r, excess > 0, entering)
		} else if !e.postponeRow(r) {
			break
		}
	}
	return "", nil
}

// leavingSign weighs only the slot that nothing could enter, by the side of its excess.
func (e *engine) leavingSign(slot int) float64 {
	return math.Copysign(float64(one(slot == e.blocked)), e.Basics[e.blocked].Excess(0))
}

// postponeRow has the other rows tried before one whose pivot is unsound. It reports
// false if new factors are the better hope.
func (e *engine) postponeRow(r int) bool {
	if !e.Fresh {
		return false
	}
	e.rowWeights[r] *= 1e3
	e.rescore(int32(r))
	return !e.cycles.countIdle(model.Inf, false)
}

// rebuildDual recomputes everything from new factors and restores dual
// feasibility: by a flip where there are two bounds, else by a shift of cost.
func (e *engine) rebuildDual() error {
	if err := e.refactor(); err != nil {
		return err
	}
	restored := e.restoreColumns()
	e.dropArtificialBounds(!e.sifting)
	e.ComputeDuals()
	e.addArtificialBounds(restored)
	e.restoreDualFeasibility()
	e.chooseWorkingSet()
	e.recomputePrimal()
	e.Fresh = true
	return nil
}

// restoreDualFeasibility gives each reduced cost its right sign.
func (e *engine) restoreDualFeasibility() {
	for j := range e.D {
		switch {
		case e.Gain(j) <= e.Tol.Dual:
		case e.Boxed(j):
			e.MoveToBound(j, e.Move[j] == basis.Rise)
		case e.Move[j] == basis.Either:
			e.ShiftCost(j, 0)
		default:
			e.ShiftCost(j, float64(e.Move[j])*(1+e.random.Float64())*e.Tol.Dual)
		}
	}
}

func (e *engine) recomputePrimal() {
	e.ComputePrimal()
	e.rescoreAll()
}

func (e *engine) rescoreAll() {
	for k := range e.Basics {
		e.rescore(int32(k))
	}
}

func (e *engine) rescore(k int32) {
	miss := e.Basics[k].Miss(e.Tol.Primal)
	e.leaving.set(k, miss*miss)
}

// chooseLeaving returns the slot with the steepest edge, or -1 if the basis is
// feasible, and leaves its row of B⁻¹ in rho. The row gives the exact weight;
// if the updated one was much too small, the choice is made again.
func (e *engine) chooseLeaving() int {
	for {
		r := e.leaving.best()
		if r < 0 {
			return r
		}
		e.SolveRow(r)
		exact := 0.0
		for _, i := range e.Rho.Index {
			exact += e.Rho.Value[i] * e.Rho.Value[i]
		}
		updated := e.rowWeights[r]
		e.rowWeights[r] = max(exact, minRowWeight)
		e.rescore(int32(r))
		// From a basis that it did not reach itself, every weight may be too small.
		if !(updated < exact/4) || e.mon.Cancelled() {
			return r
		}
	}
}

// preparePivot solves for the entering column, takes the dual step and flips the bounds
// that it passes. It changes nothing and returns false if the pivot is unsound.
func (e *engine) preparePivot(r int, entering *basis.Breakpoint, flips []basis.Breakpoint) bool {
	q := int(entering.J)
	e.SolveColumn(q)
	fromRow := e.Row.Value[entering.At]
	if !e.PivotIsSound(fromRow, e.Column.Value[r]) {
		return false
	}
	if entering.Slack < 0 {
		e.ShiftCost(q, 0) // or the step would go backwards
	}
	theta := e.D[q] / fromRow
	e.StepDuals(theta)
	e.D[q], e.D[e.Head[r]] = 0, -theta
	e.objective += math.Abs(theta * e.Basics[r].Excess(0))
	e.flip(flips)
	return true
}

// dualPivot exchanges slot r, which leaves for its upper bound if high is set, for the
// entering variable.
func (e *engine) dualPivot(r int, high bool, entering *basis.Breakpoint) {
	q, left := int(entering.J), int(e.Head[r])
	pivot := e.Column.Value[r]
	theta := -e.D[left]
	bound := e.Basics[r].Lower
	if high {
		bound = e.Basics[r].Upper
	}
	step := (e.Basics[r].X - bound) / pivot
	e.stepPrimalAndWeights(r, step)
	e.Exchange(r, q, e.X[q]+step, high)
	e.rescore(int32(r))
	if e.stalls(entering.Slack < e.Tol.Dual) {
		e.perturbReducedCosts()
	}
	e.count(theta, q, left)
}

// flip moves variables to their other bounds, and the basic ones with them.
func (e *engine) flip(flips []basis.Breakpoint) {
	if len(flips) == 0 {
		return
	}
	e.Work.Clear()
	for _, b := range flips {
		j, from := int(b.J), e.X[b.J]
		e.MoveToBound(j, e.Move[j] == basis.Rise)
		e.Work.AddCol(e.model.A, e.X[j]-from, j)
		e.objective += e.D[j] * (e.X[j] - from)
	}
	e.Effort += 30 * len(flips)
	e.updateBasics(e.Work)
}

// updateBasics moves the basic variables to make up for a sum of nonbasic columns, which it overwrites.
func (e *engine) updateBasics(moved *sparse.Vector) {
	e.LU.Solve(moved)
	e.Effort += 6 * len(moved.Index)
	for _, k := range moved.Index {
		e.Basics[k].X -= moved.Value[k]
		e.rescore(k)
	}
}

// minRowWeight keeps cancellation from making a weight tiny or negative.
const minRowWeight = 1e-4

// stepPrimalAndWeights moves the basic variables by step along the entering
// column α, and updates the weights as Forrest and Goldfarb do: with τ = B⁻¹ρ
// and t = αₖ/αᵣ, wₖ becomes wₖ − 2tτₖ + t²wᵣ.
func (e *engine) stepPrimalAndWeights(r int, step float64) {
	tau := e.edges.tau.Value
	alpha := e.Column.Value
	weights := e.rowWeights
	basics := e.Basics[:len(alpha)]
	inverse := 1 / alpha[r]
	wr := weights[r]
	tol := e.Tol.Primal
	tau, weights = tau[:len(alpha)], weights[:len(alpha)]
	for _, k := range e.Column.Index {
		t := alpha[k] * inverse
		w := weights[k] + t*(t*wr-2*tau[k])
		if !(w > minRowWeight) {
			w = minRowWeight
		}
		weights[k] = w
		b := &basics[k]
		b.X -= step * alpha[k]
		miss := b.Miss(tol)
		e.leaving.put(k, miss*miss/w)
	}
	weights[r] = max(wr*inverse*inverse, minRowWeight)
}
