// Package relaxation is the LP of a node. It follows a domain's bounds, and gives a bound on
// the objective, or says that a node is cut off, only after verify has checked the multipliers.
package relaxation

import (
	"context"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/scale"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/verify"
)

// Outcome is how a solve ended.
type Outcome int

// Only Solved sets the point.
const (
	Solved     Outcome = iota // solved, and the node may hold a better point
	CutOff                    // the node holds no point below the cutoff
	Unfinished                // out of iterations
	Unbounded
	Stopped
	Failed
)

// LP is a minimization with its cuts, in the units of the integer model.
type LP struct {
	Model  *model.Model
	Domain *propagation.Domain

	X         []float64
	Objective float64 // as the simplex method has it, unchecked
	// Bound is checked, and may be −∞. Reduced holds the reduced costs that show it. For a
	// node that is cut off, Margin is how much more they show than was needed.
	Bound, Margin float64
	Reduced       []verify.ReducedCost
	// WonByBarrier says that the barrier was the fastest in SolveByRace.
	WonByBarrier bool

	ctx     context.Context
	mon     *method.Monitor
	seed    uint64
	session *simplex.Session
	factors *scale.Factors
	// workLimit, unless it is 0, is the monitor's work at which the session is interrupted.
	workLimit int64
	checker
	cutRows
	// The storage of InverseRow.
	inverseIndex []int32
	inverseValue []float64
}

// mostIntegerScale caps an integer column's factor, so that the simplex method's tolerance stays
// well below that of integrality.
const mostIntegerScale = 4

// New returns the LP of m, which starts from a basis if one is given.
func New(
	ctx context.Context, m *model.Model, d *propagation.Domain, start *model.Basis, seed uint64, mon *method.Monitor,
) *LP {
	lp := &LP{
		Model:   m,
		Domain:  d,
		X:       make([]float64, m.Cols()),
		Reduced: make([]verify.ReducedCost, m.Cols()),
		ctx:     ctx,
		mon:     mon,
		seed:    seed,
		factors: scale.Choose(m),
		cutRows: cutRows{base: m, set: &cutSet{}},
	}
	for j, integer := range d.Integer {
		if integer {
			lp.factors.Col[j] = min(lp.factors.Col[j], mostIntegerScale)
		}
	}
	lp.startSession(start)
	return lp
}

// Clone returns an LP with the same rows, basis and point, for another domain and monitor.
func (lp *LP) Clone(d *propagation.Domain, seed uint64, mon *method.Monitor) *LP {
	clone := &LP{
		Model:   lp.Model,
		Domain:  d,
		X:       make([]float64, len(lp.X)),
		Reduced: make([]verify.ReducedCost, len(lp.X)),
		ctx:     lp.ctx,
		mon:     mon,
		seed:    seed,
		factors: lp.factors,
		cutRows: cutRows{base: lp.base, set: lp.set, ages: slices.Clone(lp.ages)},
	}
	clone.startSession(lp.session.Basis())
	clone.session.Resume(lp.session.Weight)
	return clone
}

// startSession starts a session on the current rows and bounds.
func (lp *LP) startSession(start *model.Basis) {
	scaled := lp.factors.Apply(lp.Domain.Tightened(lp.Model))
	lp.session = simplex.NewSession(scaled, start, lp.seed, lp.mon.Until(lp.isOverdue))
	lp.resetChecker()
	lp.mon.Spend(int64(20*lp.Model.A.Nonzeros() + 50*(lp.Model.Cols()+lp.Model.Rows())))
}

func (lp *LP) isOverdue() bool { return lp.workLimit > 0 && lp.mon.Done() > lp.workLimit }

// UpdateBounds passes the domain's changes to the simplex method, and reports whether the point is
// still within them.
func (lp *LP) UpdateBounds() (within bool) {
	const tol = 1e-6
	d := lp.Domain
	within = true
	for _, column := range d.TakeChanged() {
		j := int(column)
		lp.session.SetBounds(j, d.Lower(j)/lp.factors.Col[j], d.Upper(j)/lp.factors.Col[j])
		within = within && lp.X[j] >= d.Lower(j)-tol && lp.X[j] <= d.Upper(j)+tol
		d.Work += 10
	}
	lp.mon.Spend(int64(d.Work))
	d.Work = 0
	return within
}

// clearlyAbove returns an objective at which a checked bound is likely to pass the cutoff, though
// it comes out a little below the simplex method's figure.
func (lp *LP) clearlyAbove(cutoff float64) float64 {
	const relative, scaled = 1e-9, 1e-7
	return cutoff + relative*math.Abs(cutoff) + scaled/lp.factors.Objective
}

func (lp *LP) run(cutoff float64, iterations int) model.Status {
	lp.UpdateBounds()
	status := lp.session.Solve(lp.clearlyAbove(cutoff)*lp.factors.Objective, iterations)
	lp.Objective = lp.session.Objective() / lp.factors.Objective
	return status
}

func (lp *LP) readPoint() {
	lp.session.Point(lp.X)
	for j, factor := range lp.factors.Col {
		lp.X[j] *= factor
	}
}

// Solve solves the node to its optimum, or until it is cut off. Where a check fails it goes on
// with finer tolerances, and in the end has the whole LP solver prove the answer.
func (lp *LP) Solve(cutoff float64) Outcome {
	const finest = 2
	status := lp.run(cutoff, method.NoLimit)
	for level := 0; ; {
		switch {
		case status == model.Interrupted:
			return Stopped
		case lp.checkBound(status, cutoff):
			return CutOff
		case status == model.Limit:
			status = lp.run(model.Inf, method.NoLimit)
			continue
		case status == model.Optimal && (lp.Objective <= lp.clearlyAbove(cutoff) || level == finest):
			lp.readPoint()
			return Solved
		case level == finest || status == model.Unbounded:
			return lp.SolveWithProof(cutoff)
		}
		level++
		status = lp.session.SolveTighter(level)
		lp.Objective = lp.session.Objective() / lp.factors.Objective
	}
}

// SolveUnchecked is Solve without the checks, for a heuristic.
func (lp *LP) SolveUnchecked(cutoff float64, iterations int) Outcome {
	switch status := lp.run(cutoff, iterations); {
	case status == model.Infeasible || lp.Objective > cutoff && (status == model.Optimal || status == model.Limit):
		return CutOff
	case status == model.Optimal:
		lp.readPoint()
		return Solved
	}
	return Unfinished
}

// SolveUncheckedWithin is SolveUnchecked with a limit on its work too.
func (lp *LP) SolveUncheckedWithin(cutoff float64, iterations int, work int64) Outcome {
	lp.workLimit = lp.mon.Done() + work
	defer func() { lp.workLimit = 0 }()
	return lp.SolveUnchecked(cutoff, iterations)
}

// SetCosts changes the objective of SolveUnchecked. The model's own must be set again before any other solve.
func (lp *LP) SetCosts(costs []float64) {
	for j, cost := range costs {
		lp.session.SetCost(j, cost*lp.factors.Col[j]*lp.factors.Objective)
	}
	lp.mon.Spend(int64(10 * len(costs)))
}

// BeginStrongBranching prepares for StrongBranch, at an optimum.
func (lp *LP) BeginStrongBranching() {
	lp.UpdateBounds()
	lp.session.BeginStrongBranching()
}

// StrongBranch takes a few steps in the child that a literal makes, and returns to the node. It gives
// the objective reached, and whether the child is proved to be cut off.
func (lp *LP) StrongBranch(l propagation.Literal, cutoff float64, iterations int) (objective float64, cutOff bool) {
	d, own, bound := lp.Domain, lp.Objective, lp.Bound
	defer d.Backtrack(d.Level())
	if !d.Branch(l) {
		d.AnalyzeConflict()
		return own, true
	}
	status := lp.run(cutoff, iterations)
	objective = lp.Objective
	cutOff = (status == model.Infeasible || objective > cutoff) && lp.checkBound(status, cutoff)
	if cutOff {
		lp.AnalyzeProof()
	}
	lp.session.Undo()
	lp.Objective, lp.Bound = own, bound
	return objective, cutOff
}

// EndStrongBranching follows the last StrongBranch.
func (lp *LP) EndStrongBranching() { lp.session.EndStrongBranching() }

// Fractional appends the integer columns that are not whole at the point.
func (lp *LP) Fractional(columns []int) []int {
	for j, integer := range lp.Domain.Integer {
		if x := lp.X[j]; integer && math.Abs(x-math.RoundToEven(x)) > verify.IntegralityTol && x > lp.Domain.Lower(j) &&
			x < lp.Domain.Upper(j) {
			columns = append(columns, j)
		}
	}
	return columns
}
