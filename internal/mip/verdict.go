package mip

import (
	"context"
	"math"
	"slices"
	"time"

	"example.com/lpsolve/internal/limit/patience"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// ending is how a search ended.
type ending int

const (
	exhausted  ending = iota // no better point is left
	endless                  // the relaxation is unbounded
	stopped                  // by time, memory, iterations or the user
	outOfNodes               // by the node limit
	stuck                    // a node's LP could not be settled
	restarted
)

// secondLook is the nodes that a plain search gets to find a point that the full one has not.
const secondLook = 100

// decide searches, and has the outcome verified. Where that raises a doubt, it searches again
// with none of the steps that change the model, and with each point proved.
func (j *job) decide() *solver.Result {
	relaxed := j.user.Relaxed()
	if verify.FindCrossed(relaxed) != nil {
		j.note(noPoint, model.Inf, tally{})
		return j.solveLP(j.ctx, relaxed)
	}
	warnings := j.takeFirst()
	end := j.search(j.user, j.rules, true)
	if end == exhausted && j.best.x == nil {
		if r := j.solveLP(j.ctx, relaxed.Feasibility()); r.Status == model.Infeasible {
			return &solver.Result{Solution: model.Solution{Status: r.Status, Farkas: r.Farkas}, Warnings: warnings}
		}
		look := j.plainRules()
		look.parts &^= propagating
		look.nodeLimit = min(look.nodeLimit, j.tally.nodes+secondLook)
		j.search(j.user, look, false)
		if j.best.x != nil {
			end = stuck
		}
	}
	r := j.conclude(end)
	if r.Status == model.Failed {
		j.startOver()
		r = j.conclude(j.search(j.user, j.plainRules(), true))
	}
	r.Warnings = append(warnings, r.Warnings...)
	return r
}

func (j *job) plainRules() rules {
	plain := j.rules
	plain.parts &^= presolving | probing | cutting | restarting | learning
	return plain
}

func (j *job) startOver() {
	j.lock.Lock()
	x := j.best.x
	j.best, j.bound, j.strict = noPoint, -model.Inf, true
	j.lock.Unlock()
	if x != nil {
		j.note(j.judge(j.user, x, true), -model.Inf, tally{})
	}
}

func (j *job) conclude(end ending) *solver.Result {
	r := &solver.Result{}
	switch {
	case end == stopped || end == outOfNodes:
		r = j.stopped(true)
		if end == outOfNodes {
			r.Message = "reached the node limit"
		}
	case end == endless:
		return j.unbounded(j.user)
	case end == stuck:
		r.Status, r.Message = model.Failed, "the LP of a node could not be solved to the accuracy that verification needs"
	case j.best.x == nil:
		r.Status, r.Message = model.Infeasible, "the search left no point that meets the integer conditions"
	case j.prove(j.ctx, r):
		r.Status = model.Optimal
	case j.ctx.Err() != nil:
		return j.stopped(false)
	default:
		r.Status, r.Message = model.Failed, "the best point does not hold up once its integers are fixed"
	}
	return r
}

// solveLP runs the whole LP solver, proof and all.
func (j *job) solveLP(ctx context.Context, m *model.Model) *solver.Result {
	return solver.Solve(ctx, m, solver.Options{Options: method.Options{Seed: j.seed, Threads: 1, Tolerance: j.opt.Tolerance}})
}

// mostAllowance is the most by which rounding in the model's numbers excuses a miss. The LP's
// allowance grows with a row's size, and would let a budget of millions be passed by a unit.
const mostAllowance = 1e-6

// solveFixed solves m with the choices of a snapped x.
func (j *job) solveFixed(ctx context.Context, m *model.Model, x []float64) *solver.Result {
	lp := m.Fixed(x)
	r := j.solveLP(ctx, lp)
	if r.Status != model.Optimal {
		return r
	}
	// An LP's point may pass a bound by rounding, and an integer may not.
	if verify.Discreteness(m, r.X) != nil {
		r.X = lp.Clipped(r.X)
		residuals, err := verify.Optimal(lp, r.X, r.Y, j.opt.Tolerance.Accept())
		if err != nil {
			r.Status = model.Failed
		}
		r.Residuals = &residuals
	}
	if r.Despite == model.Infeasible {
		r.Objective = lp.Objective(r.X)
		if verify.Miss(lp, r.X) > mostAllowance {
			r.Status = model.Infeasible
		}
	}
	return r
}

// prove solves the LP with the best point's choices fixed, and puts its optimum and duals in r.
// It fails if that is worse than the point on which the search has pruned.
func (j *job) prove(ctx context.Context, r *solver.Result) bool {
	start := time.Now()
	fixed := j.solveFixed(ctx, j.user, j.best.x[:j.user.Cols()])
	objective := j.user.Sense() * fixed.Objective
	if fixed.Status != model.Optimal || objective > j.best.objective+j.absolute+j.opt.Tolerance.Aim()*math.Abs(objective) {
		return false
	}
	r.X, r.Y, r.Objective, r.Residuals, r.Warnings, r.ProofTime = fixed.X, fixed.Y, fixed.Objective, fixed.Residuals, fixed.Warnings, time.Since(start)
	j.lock.Lock()
	defer j.lock.Unlock()
	if j.bound >= j.best.objective {
		j.bound = objective
	}
	j.best = point{x: fixed.X, objective: objective}
	return true
}

// stopped returns the result at a limit. If there is a moment for it, the point gets its duals.
func (j *job) stopped(unhurried bool) *solver.Result {
	r := &solver.Result{}
	j.lock.Lock()
	best := j.best
	j.lock.Unlock()
	ctx, cancel := context.WithoutCancel(j.ctx), func() {}
	if j.ctx.Err() != nil {
		ctx, cancel = context.WithTimeout(ctx, patience.Grace/2)
	}
	defer cancel()
	if best.x != nil && (!unhurried || !j.prove(ctx, r)) {
		r.X, r.Objective = best.x[:j.user.Cols()], j.user.Sense()*best.objective
		r.Residuals = &verify.Residuals{Primal: verify.Feasibility(j.user.Relaxed(), r.X), Dual: math.NaN(), Gap: math.NaN()}
	}
	r.Status, r.Message = solver.Stoppage(j.ctx)
	return r
}

// unbounded settles a model whose search met an unbounded relaxation and has found a point
// from which a ray leaves the choices as they are. With rational numbers, some multiple of the
// ray then keeps the integers whole.
func (j *job) unbounded(m *model.Model) *solver.Result {
	r := &solver.Result{Solution: model.Solution{Status: model.Unbounded, X: j.start, Ray: j.ray}}
	if err := verify.Unbounded(m.Relaxed(), r.X, r.Ray, j.opt.Tolerance.Accept()); err != nil {
		return &solver.Result{Solution: model.Solution{Status: model.Failed}, Message: err.Error()}
	}
	j.lock.Lock()
	defer j.lock.Unlock()
	j.best, j.bound = noPoint, -model.Inf
	return r
}

// mostMiss is the most by which a point may miss a row without going through the fixed LP,
// however large the row's numbers are.
const mostMiss = 1e-7

// judge makes x's choices exact and checks it on m, a part of the user's model. If it misses a
// row, or if sure is set, the other columns are solved for. The point keeps any further entries of x.
func (j *job) judge(m *model.Model, x []float64, sure bool) point {
	own, relaxed := m.Snapped(x[:m.Cols()]), m.Relaxed()
	for k, v := range own {
		if !m.Is(k, model.Integer) && (v != 0 || !m.Is(k, model.Semicontinuous)) {
			own[k] = min(max(v, m.ColLower[k]), m.ColUpper[k])
		}
	}
	objective := m.Objective(own)
	if sure || j.strict || !(verify.Feasibility(relaxed, own) <= j.opt.Tolerance.Aim()) || verify.Miss(relaxed, own) > mostMiss || verify.Discreteness(m, own) != nil {
		r := j.solveFixed(j.ctx, m, own)
		if r.Status != model.Optimal {
			return point{objective: model.Inf, doubtful: r.Status != model.Infeasible}
		}
		own, objective = r.X, r.Objective
	}
	return point{x: slices.Concat(own, x[m.Cols():]), objective: m.Sense() * objective}
}

// completionNodes is the search that a first point gets for the integers that it leaves open.
const completionNodes = 500

// takeFirst starts from the user's point, with its continuous columns solved for.
func (j *job) takeFirst() (warnings []string) {
	if j.opt.First == nil {
		return nil
	}
	given := j.user.WithOwnBounds()
	for k, v := range j.opt.First {
		if !math.IsNaN(v) && j.user.Is(k, model.Integer) && (math.Round(v) != 0 || !j.user.Is(k, model.Semicontinuous)) {
			lower, upper := model.Inward(given.ColLower[k], given.ColUpper[k])
			given.SetBounds(k, max(math.Round(v), lower), min(math.Round(v), upper))
		}
	}
	// Many solvers leave the zeros out of their files.
	filled := slices.Clone(j.opt.First)
	for k, v := range filled {
		if math.IsNaN(v) {
			filled[k] = 0
		}
	}
	j.note(j.judge(j.user, filled, true), -model.Inf, tally{})
	if j.best.x == nil && slices.ContainsFunc(j.opt.First, math.IsNaN) {
		brief := j.rules
		brief.nodeLimit, brief.threads = min(brief.nodeLimit, completionNodes), 1
		j.search(given, brief, false)
	}
	if j.best.x == nil && j.ctx.Err() == nil {
		return []string{"the first point is not used, since no feasible point was found with its integers"}
	}
	return nil
}
