package relaxation

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// A node is checked in up to three ways, each dearer than the last: verify.Bound on the simplex
// method's multipliers, the same with the multipliers refined to 32 digits, and the whole LP solver.

// checker is the state of the checks.
type checker struct {
	// The last check was of y, with this weight on the objective.
	y      []float64
	weight float64
	// Made when they are first needed.
	prover   *verify.Prover
	residual []float64 // by column and then row
}

const (
	// noise is the share of the largest multiplier below which one is taken for rounding, and
	// refinedNoise is that share after refinement.
	noise, refinedNoise = 1e-13, 1e-24
	// An objective within tieShare of the cutoff may be at it.
	tieShare = 1e-12
	// A bound that is more than lagShare below the objective is worth refining.
	lagShare = 1e-6
	// Each refinement gains about as many digits as the basis leaves of a float's.
	mostRefinements = 2
)

func (lp *LP) resetChecker() { lp.checker = checker{y: make([]float64, lp.Model.Rows())} }

// checkBound checks the multipliers that a status comes with, and reports whether they cut the node off.
func (lp *LP) checkBound(status model.Status, cutoff float64) bool {
	var scaled []float64
	switch status {
	case model.Infeasible:
		scaled = lp.session.Farkas()
		lp.weight = 0
		cutoff = 0
	case model.Optimal, model.Limit:
		scaled, lp.weight = lp.session.Duals(), 1
	default:
		return false
	}
	bound := lp.floatBound(scaled)
	if !(bound > cutoff) && (status == model.Infeasible || lp.deservesRefinement(bound, cutoff)) {
		bound = lp.refinedBound(scaled, cutoff)
	}
	if status != model.Infeasible {
		lp.Bound = bound
	}
	lp.Margin = bound - cutoff
	return bound > cutoff
}

// deservesRefinement reports whether more digits may cut the node off, or give a much better bound.
func (lp *LP) deservesRefinement(bound, cutoff float64) bool {
	size := math.Abs(lp.Objective) + math.Abs(lp.Model.Offset) + 1/lp.factors.Objective
	return lp.Objective >= cutoff-tieShare*size || !(bound >= lp.Objective-lagShare*size)
}

// ProvesCutoff checks the last optimum against a lower cutoff.
func (lp *LP) ProvesCutoff(cutoff float64) bool { return lp.checkBound(model.Optimal, cutoff) }

func (lp *LP) rowFactor(i int) float64 { return lp.factors.Row[i] / lp.factors.Objective }

func (lp *LP) floatBound(scaled []float64) float64 {
	least := noise * model.MaxAbs(scaled)
	for i, y := range scaled {
		lp.y[i] = 0
		if math.Abs(y) > least {
			lp.y[i] = y * lp.rowFactor(i)
		}
	}
	lp.mon.Spend(int64(lp.Model.A.Nonzeros() + 8*len(lp.X) + 10*len(lp.y)))
	return verify.Bound(lp.Model, lp.Domain.Box, lp.weight, lp.y, lp.Reduced)
}

// refinedBound corrects the multipliers until the basic columns' reduced costs are zero to 32 digits.
func (lp *LP) refinedBound(scaled []float64, cutoff float64) (bound float64) {
	if lp.prover == nil {
		lp.prover = new(verify.NewProver(lp.Model, lp.Model.Tails(), 0))
		lp.residual = make([]float64, len(lp.X)+len(lp.y))
	}
	y, largest := model.Widen(scaled), model.MaxAbs(scaled)
	for i := range y.Hi {
		y.Hi[i] *= lp.rowFactor(i)
	}
	for range mostRefinements {
		lp.measureResidual(y)
		for i, correction := range lp.session.SolveDuals(lp.residual) {
			y.Add(i, correction*lp.rowFactor(i))
			if math.Abs(y.Hi[i]) <= refinedNoise*largest*lp.rowFactor(i) {
				y.Set(i, 0, 0)
			}
		}
		checked := y.Clone()
		bound = lp.prover.Bound(lp.Domain.Box, lp.weight, checked, lp.Reduced)
		copy(lp.y, checked.Hi)
		lp.mon.Spend(int64(6*lp.Model.A.Nonzeros() + 20*len(lp.X) + 40*len(lp.y)))
		if bound > cutoff || bound > -model.Inf && lp.Objective < cutoff {
			break
		}
	}
	return bound
}

// measureResidual finds the reduced cost of each basic variable, in the scaled model's units. In a
// Farkas vector the largest is that of the variable which is out of bounds, and it stays.
func (lp *LP) measureResidual(y model.Wide) {
	n := len(lp.X)
	for k := range lp.residual {
		switch {
		case !lp.session.IsBasic(k):
			lp.residual[k] = 0
		case k < n:
			lp.residual[k] = lp.prover.ReducedCost(k, lp.weight, y) * lp.factors.Col[k] * lp.factors.Objective
		default:
			lp.residual[k] = -y.Hi[k-n] / lp.rowFactor(k-n)
		}
	}
	if largest := model.MaxAbs(lp.residual); lp.weight == 0 && largest > 0 {
		lp.residual[slices.IndexFunc(lp.residual, func(v float64) bool { return math.Abs(v) == largest })] = 0
	}
}

// solveWithPipeline hands the node's LP to the whole LP solver.
func (lp *LP) solveWithPipeline(m *model.Model, opt method.Options) *solver.Result {
	m.Kinds, opt.Seed = nil, lp.seed
	r := solver.Solve(lp.ctx, m, solver.Options{Options: opt})
	lp.mon.Add(r.Iterations)
	lp.mon.Spend(int64(200*m.A.Nonzeros() + 5000*r.Iterations))
	return r
}

// resume goes on from the whole solver's optimal basis.
func (lp *LP) resume(r *solver.Result) {
	copy(lp.X, r.X)
	lp.startSession(r.Basis)
	lp.session.Solve(model.Inf, method.NoLimit)
}

// SolvesWithin reports whether the first solve comes to an end within so much work.
func (lp *LP) SolvesWithin(work int64) bool {
	lp.workLimit = lp.mon.Done() + work
	defer func() { lp.workLimit = 0 }()
	return lp.run(model.Inf, method.NoLimit) != model.Interrupted
}

// SolveByRace has the race of the LP methods find the first basis. It reports false if that has proved
// that there is no point.
func (lp *LP) SolveByRace(threads int) (open bool) {
	r := lp.solveWithPipeline(lp.Domain.Tightened(lp.Model), method.Options{Threads: threads})
	if r.Status == model.Optimal {
		lp.resume(r)
		lp.WonByBarrier = r.Method == "barrier"
	}
	return r.Status != model.Infeasible || r.Partial || !lp.Model.IsExact()
}

// SolveWithProof has the whole LP solver solve and prove the node. It leaves no reduced costs.
func (lp *LP) SolveWithProof(cutoff float64) Outcome {
	literal := verify.TakenLiterally(lp.Model)
	r := lp.solveWithPipeline(lp.Domain.Tightened(lp.Model).Widened(), method.Options{Threads: 1, Literal: literal})
	clear(lp.Reduced)
	lp.Margin, lp.Bound = 0, -model.Inf
	switch {
	case r.Status == model.Optimal:
		lp.Objective = r.Objective
		if !r.Partial {
			lp.Bound = r.Objective - lp.Model.ObjectiveError
		}
		if !literal {
			lp.Bound -= verify.DefaultTolerance * math.Abs(r.Objective)
		}
		if lp.Bound > cutoff {
			return CutOff
		}
		lp.resume(r)
		return Solved
	case r.Status == model.Failed || r.Partial:
		return Failed
	case r.Status == model.Infeasible:
		return CutOff
	case r.Status == model.Unbounded:
		return Unbounded
	}
	return Stopped
}

// AnalyzeProof gives the domain the proof that has cut a node off.
func (lp *LP) AnalyzeProof() {
	// The rest of the margin covers the rounding of the sums in conflict analysis.
	const usableShare = 0.999
	if !(lp.Margin > 0) {
		return
	}
	lp.Domain.AnalyzeProof(func(j int) verify.ReducedCost {
		if d := lp.Reduced[j]; !d.Skipped() {
			return d
		}
		return verify.ReducedCostOf(lp.Model, j, lp.weight, lp.y)
	}, usableShare*lp.Margin)
}
