package mip

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/limit/patience"
	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/verify"
)

// ending is how a search ended.
type ending int

const (
	exhausted   ending = iota // no better point is left
	endless                   // the relaxation is unbounded
	stopped                   // by time, memory, iterations or the user
	outOfNodes                // by the node limit
	outOfMemory               // by the growth of the tree
	stuck                     // a node's LP could not be settled
	restarted
)

// decide searches, and has the outcome verified. If the search leaves a part of the model
// unsettled, it searches again with none of the steps that change the model.
func (j *job) decide() *solver.Result {
	relaxed := j.user.Relaxed()
	if verify.FindCrossed(relaxed) != nil {
		j.note(noPoint, model.Inf, tally{})
		return j.solveLPAs(j.ctx, relaxed, true, nil)
	}
	warnings := j.takeFirst()
	end := j.search(j.user, j.rules, true)
	if end == stuck || end == exhausted && !j.gapIsClosed() {
		end = j.search(j.user, j.plainRules(), true)
	}
	r := j.conclude(end)
	r.Warnings = append(warnings, r.Warnings...)
	return r
}

func (j *job) plainRules() rules {
	plain := j.rules
	plain.parts &^= presolving | probing | cutting | restarting | learning
	return plain
}

// gapIsClosed reports whether the bound is as near to the best point as the user has asked.
func (j *job) gapIsClosed() bool {
	best := j.best.objective
	return j.bound >= best || best < model.Inf && j.bound >= best-2*j.resolution(best)-j.userGap(best)
}

func (j *job) conclude(end ending) *solver.Result {
	r := &solver.Result{}
	switch {
	case end == stopped:
		return j.stopped(true)
	case end == outOfNodes:
		r = j.stopped(true)
		r.Message = "reached the node limit"
	case end == outOfMemory:
		r = j.stopped(true)
		r.Message = outgrown(j.ctx)
	case end == endless:
		return j.unbounded()
	case end == stuck || !j.gapIsClosed():
		r.Status, r.Message = model.Failed, "the LP of a node could not be solved to the accuracy that verification needs"
	case j.best.x == nil:
		return j.infeasible()
	case j.prove(j.ctx, r):
		r.Status = model.Optimal
	case j.ctx.Err() != nil:
		return j.stopped(false)
	default:
		r.Status, r.Message = model.Failed, "the best point does not hold up once its integers are fixed"
	}
	return r
}

// infeasible is the result of a search that has left no point. If the relaxation has none either,
// it comes with a Farkas vector.
func (j *job) infeasible() *solver.Result {
	r := &solver.Result{Solution: model.Solution{Status: model.Infeasible}}
	if relaxed := j.solveLP(j.ctx, j.user.Relaxed().Feasibility().Widened()); relaxed.Status == model.Infeasible {
		r.Farkas = relaxed.Farkas
	} else {
		r.Message = "the search left no point that meets the integer conditions"
	}
	return r
}

// prove solves the LP with the best point's choices fixed, and puts its optimum and duals in r.
// It fails if that is worse than the point on which the search has pruned.
func (j *job) prove(ctx context.Context, r *solver.Result) bool {
	start := time.Now()
	// The LP that the point came from is the same, if there is no constant and no switch.
	fixed := j.best.proved
	if fixed == nil || j.constant != 0 || len(j.user.Sets)+j.user.Count(model.Semicontinuous) > 0 {
		fixed = j.solveFixed(ctx, j.given, j.best.x[:j.user.Cols()], j.best.warm)
	}
	most := decimal.AddUp(decimal.AddUp(0, j.best.objective), j.constant)
	if !verify.TakenLiterally(j.user) {
		most += verify.DefaultTolerance * math.Abs(j.best.objective)
	}
	if fixed.Status != model.Optimal || j.user.Sense()*fixed.Objective > most && j.best.warnings == nil {
		return false
	}
	r.X, r.Y, r.Objective, r.Residuals = fixed.X, fixed.Y, fixed.Objective, fixed.Residuals
	r.Warnings, r.ProofTime = fixed.Warnings, time.Since(start)
	return true
}

// stopped returns the result at a limit. If there is a moment for it, the point gets its duals.
func (j *job) stopped(unhurried bool) *solver.Result {
	r := &solver.Result{}
	j.lock.Lock()
	best, branched := j.best, j.tally.nodes > 1
	j.lock.Unlock()
	ctx, cancel := context.WithoutCancel(j.ctx), func() {}
	if j.ctx.Err() != nil {
		ctx, cancel = context.WithTimeout(ctx, patience.Grace/2)
	}
	defer cancel()
	if best.x != nil && (!unhurried || !j.prove(ctx, r)) {
		r.X, r.Warnings = best.x[:j.user.Cols()], best.warnings
		r.Objective = j.user.Sense()*decimal.Of(best.objective).Plus(j.constant).Float() + 0
		r.Residuals = &verify.Residuals{Primal: verify.Feasibility(j.user.Relaxed(), r.X), Dual: math.NaN(), Gap: math.NaN()}
	}
	r.Status, r.Message = solver.Stoppage(j.ctx)
	if branched && errors.As(context.Cause(j.ctx), new(*memory.Shortage)) {
		r.Message = outgrown(j.ctx)
	}
	return r
}

func outgrown(ctx context.Context) string {
	return fmt.Sprintf("the search tree has outgrown the memory limit of %v", memory.Limit(ctx))
}

// unbounded settles a model whose search met an unbounded relaxation and has found a point
// from which a ray leaves the choices as they are. With rational numbers, some multiple of the
// ray then keeps the integers whole.
func (j *job) unbounded() *solver.Result {
	r := &solver.Result{Solution: model.Solution{Status: model.Unbounded, X: j.start.x, Ray: j.ray}, Warnings: j.start.warnings}
	if err := verify.Unbounded(j.user.Relaxed(), r.X, r.Ray, j.opt.Tolerance.Accept()); err != nil {
		return &solver.Result{Solution: model.Solution{Status: model.Failed}, Message: err.Error()}
	}
	j.lock.Lock()
	defer j.lock.Unlock()
	j.best, j.bound = noPoint, -model.Inf
	return r
}
