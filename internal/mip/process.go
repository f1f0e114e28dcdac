package mip

import (
	"math"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
)

// process solves a node, and closes it or puts its children on the stack.
func (w *worker) process(n *node) {
	if n.bound > w.cutoff {
		return
	}
	w.nodes++
	stand := n.stand
	n.stand = nil
	if !w.enter(n) {
		w.costs.observe(observation{side: n.branch.Side, closed: true})
		return
	}
	if stand != nil && (w.stale || w.solved != n.parent) {
		w.lp.Restore(stand)
	}
	w.solved, w.stale = n, false
	before := w.mon.Iterations()
	open := w.solveLP(n)
	w.nodeIterations += w.mon.Iterations() - before
	w.costs.observe(observation{side: n.branch.Side, gain: max(w.lp.Objective-n.objective, 0) / n.distance, closed: !open, measured: open || w.lp.Objective > w.cutoff})
	if open {
		w.settle(n)
	}
}

// solveLP reports whether the node is still open.
func (w *worker) solveLP(n *node) bool {
	switch w.lp.Solve(w.cutoff) {
	case relaxation.Solved:
		n.bound = max(n.bound, w.lp.Bound)
		return true
	case relaxation.CutOff:
		w.learn()
	case relaxation.Stopped:
		w.giveUp(n, stopped)
	case relaxation.Unbounded:
		w.giveUp(n, endless)
	default:
		w.giveUp(n, stuck)
	}
	return false
}

// giveUp ends the search, with n still open.
func (w *worker) giveUp(n *node, why ending) { w.trouble, w.stack = why, append(w.stack, n) }

// settle takes a node from the optimum of its LP to its end, or to a branch.
func (w *worker) settle(n *node) {
	for {
		w.fractional = w.lp.Fractional(w.fractional[:0])
		if len(w.fractional) == 0 {
			w.offer(w.lp.X)
		} else if w.tree.has(finding) {
			w.offer(w.finder.RoundFreely(w.fractional, w.cutoff))
		}
		switch {
		case n.bound > w.cutoff:
			return
		case len(w.fractional) == 0:
			w.settleWhole(n)
			return
		}
		w.fixByPrices(n)
		if !w.domain.Propagate() {
			w.learn()
			return
		}
		if w.lp.UpdateBounds() && w.branch(n) {
			return
		}
		if !w.domain.Propagate() || !w.solveLP(n) {
			return
		}
	}
}

// deduce adds a bound to a node.
func (w *worker) deduce(n *node, l propagation.Literal) {
	w.domain.Assume(l)
	if n.depth > 0 {
		n.deduced = append(n.deduced, l)
	}
}

// fixByPrices bounds each integer where going further would cost more than the cutoff allows.
func (w *worker) fixByPrices(n *node) {
	d, room := w.domain, w.cutoff-w.lp.Bound
	if !w.tree.has(fixing) || room == model.Inf || math.IsNaN(room) {
		return
	}
	for j, reduced := range w.lp.Reduced {
		if size := math.Abs(reduced.Sure); size*(d.Upper(j)-d.Lower(j)) > room && d.Integer[j] {
			p := priceOf(d, j, reduced.Sure)
			if l := p.limit(room); !d.Holds(l) {
				w.deduce(n, l)
			}
		}
	}
}

// settleWhole deals with a point that is whole within tolerance and has not closed its node,
// as when a binary at 5e-9 opens a big-M row. It branches on the integer whose rounding moves
// the rows most.
func (w *worker) settleWhole(n *node) {
	if w.lp.ProvesCutoff(w.cutoff) {
		return
	}
	d, best, most := w.domain, -1, -1.0
	for j, integer := range d.Integer {
		if !integer || d.Fixed(j) {
			continue
		}
		_, value := w.lp.Model.A.Col(j)
		offWhole := math.Abs(w.lp.X[j] - math.Round(d.Clamp(j, w.lp.X[j])))
		if move := offWhole * max(model.MaxAbs(value), math.Abs(w.lp.Model.Cost[j])); move > most {
			best, most = j, move
		}
	}
	if best < 0 {
		w.settleLeaf(n)
		return
	}
	if most <= noMove {
		// Nothing is off but the simplex method's tolerances, so branching would go blind.
		w.stale = true
		if w.lp.SolveWithProof(w.cutoff) == relaxation.CutOff {
			return
		}
		n.bound = max(n.bound, w.lp.Bound)
		best = w.mostFractional(best)
	}
	below := min(math.Floor(d.Clamp(best, w.lp.X[best])), d.Upper(best)-1)
	w.split(n, propagation.AtMost(best, below), [2]float64{n.bound, n.bound})
}

// noMove is a move of the rows that is only the noise of the simplex method.
const noMove = 1e-11

// mostFractional returns the integer that is farthest from a whole number, or else the given one.
func (w *worker) mostFractional(column int) int {
	most := 0.0
	for j, x := range w.lp.X {
		if offWhole := math.Abs(x - math.Round(x)); offWhole > most && w.domain.Integer[j] && !w.domain.Fixed(j) {
			column, most = j, offWhole
		}
	}
	return column
}

// settleLeaf deals with a node whose integers are all fixed. The proved LP of the user's model
// decides it, unless presolve has changed the model. Then the leaf stands for other points too,
// and only a bound on the stage's own LP holds for them.
func (w *worker) settleLeaf(n *node) {
	for j, integer := range w.domain.Integer {
		if integer {
			w.lp.X[j] = w.domain.Lower(j)
		}
	}
	p := w.judge(w.lp.X)
	w.take(p)
	switch {
	case p.doubtful && w.mon.Cancelled():
		w.giveUp(n, stopped)
	case p.doubtful:
		w.giveUp(n, stuck)
	case w.tree.stage.reductions != nil && w.tree.depth == 0:
		w.stale = true
		if w.lp.SolveWithProof(w.cutoff) != relaxation.CutOff {
			w.unresolved = min(w.unresolved, max(n.bound, w.lp.Bound))
		}
	}
}
