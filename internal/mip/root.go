package mip

import (
	"slices"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/mip/symmetry"
	"example.com/lpsolve/internal/model"
)

// rootInfo is what the root leaves for the nodes below it.
type rootInfo struct {
	costs     propagation.RootCosts
	x         []float64
	objective float64
	// structure is nil unless the cuts have done enough at the root to be sought in the tree.
	structure *cuts.Structure
	basis     *relaxation.Snapshot // nil unless the root was branched on
	// shortCuts are those of the LP's cuts that the workers propagate.
	shortCuts  []model.Constraint
	symmetries *symmetry.Group // or nil
	// cutsAreFutile says that the cuts were dropped. The sub-MIPs of the tree then seek none.
	cutsAreFutile bool
}

// rootSolver solves the root of a tree. It is the only thread that uses the tree meanwhile.
type rootSolver struct {
	*worker
	node *node
	// concurrent is nil unless heuristics run on a second thread.
	concurrent *concurrentHeuristics
}

// From largeRoot nonzeros up, the root's LP goes to the race of the LP methods. A smaller one goes
// there if the dual simplex method has not solved it within easyRootWork.
const largeRoot, easyRootWork = 30_000, 100e6

func newRootSolver(t *tree, w *worker) *rootSolver {
	r := &rootSolver{worker: w, node: &node{bound: t.search.bound}}
	w.solver.last = r.node
	if t.stage.restarts == 0 {
		w.solver.nodes++
	}
	return r
}

// solve leaves on the worker's stack the root's children, or the root itself for a restart, or
// nothing if the root is pruned.
func (r *rootSolver) solve() {
	defer r.observeNode(r.node)
	defer func() { r.concurrent.stop() }() // after a panic too
	switch {
	case !r.strengthen():
		r.keepOpen(r.node, nil)
	case r.isRestartDue():
		r.plunge.push(r.node)
	default:
		r.tree.root.basis = r.lp.Snapshot()
		children := r.solver.pruneOrBranch(r.node)
		r.keepOpen(r.node, children)
		if children != nil {
			r.propagateShortCuts()
			r.detectSymmetry()
			r.concurrent.collect(0)
		}
	}
}

// strengthen is the root loop. It reports whether the root is still open.
func (r *rootSolver) strengthen() (open bool) {
	if !r.solveFirstLP() {
		return false
	}
	r.heuristics.afterFirstLP(r.solver.fractional)
	if !r.resolve() || !r.cutBesideHeuristics() || !r.resolve() {
		return false
	}
	r.tree.root.x, r.tree.root.objective = slices.Clone(r.lp.X), r.lp.Objective
	if !r.isRestartDue() {
		r.heuristics.diveFromRoot(r.solver.fractional)
		r.concurrent.collect(finalWait)
	}
	return r.resolve()
}

func (r *rootSolver) solveFirstLP() (open bool) {
	s := r.tree.search
	if s.isSubMIP() {
		return r.resolve()
	}
	if r.tree.stage.restarts == 0 {
		r.heuristics.beforeLP()
		r.reportProgress() // the LP may outlast the time limit
	}
	isLarge := r.tree.stage.model.A.Nonzeros() > largeRoot
	if !s.hasIterationLimit && (isLarge || !r.lp.SolvesWithin(easyRootWork)) && !r.lp.SolveByRace(s.threads) {
		return false
	}
	s.hasHardLP = s.hasHardLP || r.lp.WonByBarrier
	return r.resolve()
}

// cutBesideHeuristics runs the cut loop. It first starts heuristics on a second thread, which go on until the
// root is solved, or else dives.
func (r *rootSolver) cutBesideHeuristics() (open bool) {
	s := r.tree.search
	if s.threads > 1 && s.uses(primalHeuristics) && len(r.solver.fractional) > 0 {
		r.concurrent = startConcurrentHeuristics(r.worker)
	} else if !s.isSubMIP() && r.tree.stage.restarts == 0 {
		r.heuristics.diveFromRoot(r.solver.fractional)
	}
	return r.resolve() && (!s.uses(cuttingPlanes) || newCutLoop(r).run())
}

// resolve propagates and solves the root's LP, and reports whether the root is still open. It
// does so again whenever the LP's point is a new incumbent.
func (r *rootSolver) resolve() (open bool) {
	for {
		r.path.refreshRoot(r.incumbent.cutoff)
		r.observeStep("propagation")
		if r.domain.Failed() || !r.solver.solveLP(r.node) {
			return false
		}
		r.tree.root.costs.Record(r.domain, r.lp.Bound, r.lp.Reduced)
		r.solver.findFractional()
		if len(r.solver.fractional) > 0 || !r.incumbent.offer(r.lp.X) {
			return true
		}
	}
}

// propagateShortCuts adds to the domain the cuts that are likely to tighten a bound.
func (r *rootSolver) propagateShortCuts() {
	const longestCut = 30
	root := &r.tree.root
	for _, cut := range r.lp.Cuts() {
		if len(cut.Index) <= longestCut {
			root.shortCuts = append(root.shortCuts, cut.Constraint)
		}
	}
	r.domain.AddCuts(root.shortCuts)
}

func (r *rootSolver) isRestartDue() bool { return r.tree.hasManyFixed(r.path.fixedAtRoot, 0) }

// reportProgress passes the root's incumbent and bound to the search.
func (r *rootSolver) reportProgress() {
	t := r.tree
	t.offer(r.incumbent.point)
	t.search.beginPruning(t.stage)
	t.raiseBound(r.node.bound)
	r.statistics.MoveTo(t.search.statistics)
	t.search.report(counts{})
}
