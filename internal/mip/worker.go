package mip

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// worker solves nodes, with a domain and an LP of its own.
type worker struct {
	tree   *tree
	number int
	mon    *method.Monitor
	domain *propagation.Domain
	lp     *relaxation.LP
	finder *heuristics.Finder
	random *rand.Rand
	costs  *pseudocosts

	best   point
	guide  []float64 // best, in the stage's columns
	cutoff float64
	// unresolved is the least bound of the leaves that were left with neither a point nor a proof.
	unresolved float64

	path  []*node // path[k] made level k+1 of the domain
	stack []*node // open nodes of the current plunge
	given []*node // open nodes from the tree
	// solved is the node whose basis the LP has, unless that is stale.
	solved *node
	stale  bool
	// trouble, unless it is exhausted, is why the worker cannot go on.
	trouble ending

	// What the worker has heard at its last meeting, or is to tell at its next.
	meeting
	errands
	brancher
	nodes, setbacks int
	begun           int64 // the monitor's work at the start
	pricedAt        float64
	fixedAtRoot     int
	fractional      []int
}

type meeting struct {
	over, relaxed      bool
	nextMeeting, metAt int64
	told               tally
	allowance          int     // the count of nodes at which to stop
	least, held        float64 // the bound of all open nodes, and of the worker's own
	openNodes          int
	treeNodes          int
	jumps              int
	facts              []propagation.Literal // not yet in the domain
	factsSeen          int
	news               []observation
}

// newWorker starts from the root's worker, if that is given.
func (t *tree) newWorker(mon *method.Monitor, d *propagation.Domain, root *worker) *worker {
	w := &worker{tree: t, number: len(t.workers), mon: mon, domain: d, best: noPoint, unresolved: model.Inf, begun: mon.Done(), pricedAt: model.Inf}
	w.random = rand.New(rand.NewPCG(t.seed, uint64(w.number+mostWorkers*t.restarts)+uint64(mon.Iterations())))
	w.told.iterations, w.held, w.least, w.allowance, w.errands = mon.Iterations(), model.Inf, -model.Inf, math.MaxInt, newErrands()
	w.setBest(t.best, t.goal)
	if root == nil {
		w.costs = t.costs.pick(t.stage.columns)
		w.lp = relaxation.New(t.ctx, t.stage.model, d, nil, w.random.Uint64(), mon)
	} else {
		w.costs, w.least = root.costs.pick(sparse.Span(len(d.Integer))), root.least
		w.lp, w.credit = root.lp.Clone(d, w.random.Uint64(), mon), root.work()
	}
	if t.inspect != nil {
		d.OnClause = func(clause []propagation.Literal) { t.inspect.afterConflict(w, clause) }
	}
	w.finder = heuristics.New(t.stage.model, w.lp, w.random)
	return w
}

func (w *worker) work() int64 { return w.mon.Done() - w.begun }

func (w *worker) setBest(p point, goal target) {
	if p.x != nil && (w.guide == nil || p.objective != w.best.objective) {
		w.guide = sparse.Pick(p.x, w.tree.stage.columns)
	}
	w.best, w.cutoff, w.relaxed = p, goal.cutoff, w.tree.relaxed
}

// offer has a point of the stage judged if it looks better than the best, and reports whether it is.
func (w *worker) offer(x []float64) (better bool) {
	if x == nil || w.hasBestIntegers(x) {
		return false
	}
	// A point that only ties with the best is not worth a proof.
	m := w.tree.stage.model
	objective := m.Objective(m.Snapped(x))
	return objective+w.tree.resolution(objective) < min(w.best.objective, w.tree.ceiling) && w.take(w.judge(x))
}

// hasBestIntegers reports whether the integers of x are those of the best point.
func (w *worker) hasBestIntegers(x []float64) bool {
	for j, v := range w.guide {
		if w.domain.Integer[j] && math.Abs(v-x[j]) >= 0.5 {
			return false
		}
	}
	return w.guide != nil
}

func (w *worker) judge(x []float64) point {
	t := w.tree
	w.mon.Spend(int64(30*t.model.A.Nonzeros() + 100*t.model.Cols()))
	return t.judge(t.stage.lift(x), w.best)
}

// take makes p the best point, if it is.
func (w *worker) take(p point) bool {
	t := w.tree
	if !(p.objective < w.best.objective) {
		return false
	}
	w.best, w.guide = p, sparse.Pick(p.x, t.stage.columns)
	w.cutoff = min(w.cutoff, t.target(t.stage, p.objective, w.relaxed).cutoff)
	return true
}

// search solves nodes until the stage is over.
func (w *worker) search() {
	for w.meet(); !w.over; w.meet() {
		if len(w.stack)+len(w.given) == 0 && !w.runErrand() {
			w.mon.Idle(quantum / 4)
		}
		for w.trouble == exhausted && w.mon.Done() < w.nextMeeting && w.nodes < w.allowance {
			n := w.next()
			if n == nil {
				break
			}
			w.process(n)
			w.showNode(n)
			if len(w.tree.workers) == 1 && !w.plunges() {
				w.runErrand()
			}
		}
		if w.mon.Stopped() {
			w.trouble = stopped
		}
	}
}

const (
	// A plunge goes on while its nodes are within plungeShare of the gap from the least bound,
	// and until it has met so many dead ends.
	plungeShare, mostSetbacks = 0.4, 20
)

// plunges reports whether the next node is the last one made.
func (w *worker) plunges() bool {
	if len(w.stack) == 0 || w.setbacks > mostSetbacks {
		return false
	}
	n := w.stack[len(w.stack)-1]
	return w.cutoff == model.Inf || w.least == -model.Inf || n.parent == w.solved && n.estimate < w.cutoff || n.bound <= w.least+plungeShare*(w.cutoff-w.least)
}

func (w *worker) next() (n *node) {
	switch {
	case w.plunges():
		n, w.stack = w.stack[len(w.stack)-1], w.stack[:len(w.stack)-1]
		if n.parent != w.solved {
			w.setbacks++
		}
	case len(w.given) > 0:
		n, w.given = w.given[len(w.given)-1], w.given[:len(w.given)-1]
		w.jumps, w.setbacks = w.jumps+1, 0
	}
	return n
}

// toRoot closes all levels, and brings in what has been learned to hold everywhere.
func (w *worker) toRoot() {
	d, t := w.domain, w.tree
	d.Backtrack(0)
	w.path = w.path[:0]
	for _, l := range w.facts {
		d.Assume(l)
	}
	if w.cutoff < w.pricedAt && t.has(fixing) {
		t.prices.deduce(w.cutoff, d.Assume)
	}
	w.facts, w.pricedAt = w.facts[:0], w.cutoff
	d.SetCutoff(w.cutoff)
	d.Propagate()
	if d.HasTooManyClauses() {
		d.ReduceClauses()
	}
	w.fixedAtRoot = 0
	for j, integer := range d.Integer {
		if integer && d.Fixed(j) {
			w.fixedAtRoot++
		}
	}
}

// enter makes the domain that of n, and reports whether a point may be left in it.
func (w *worker) enter(n *node) bool {
	d := w.domain
	if len(w.facts) > 0 || w.cutoff < w.pricedAt || d.HasTooManyClauses() {
		w.toRoot()
	}
	shared := n.parent
	for shared.depth > 0 && (int(shared.depth) > len(w.path) || w.path[shared.depth-1] != shared) {
		shared = shared.parent
	}
	from := int(shared.depth)
	d.Backtrack(from)
	w.path = slices.Grow(w.path[:from], int(n.depth)-from)[:n.depth]
	for step := n; step != shared; step = step.parent {
		w.path[step.depth-1] = step
	}
	for k, step := range w.path[from:] {
		d.OpenLevel()
		d.Assume(step.branch)
		for _, l := range step.deduced {
			d.Assume(l)
		}
		d.SetCutoff(w.cutoff)
		if !d.Propagate() {
			w.learn()
			w.path = w.path[:from+k]
			return false
		}
	}
	return true
}

func (w *worker) learn() {
	if w.domain.Failed() {
		w.domain.AnalyzeConflict()
	} else {
		w.lp.AnalyzeProof()
	}
}
