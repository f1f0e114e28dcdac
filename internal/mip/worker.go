package mip

import (
	"math"
	"math/rand/v2"

	"example.com/lpsolve/internal/mip/branching"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/statistics"
)

// workspace is the state of one thread, which the parts of its worker share.
type workspace struct {
	settings    *settings
	monitor     *method.Monitor
	statistics  *statistics.Sheet
	random      *rand.Rand
	domain      *propagation.Domain
	path        *path
	lp          *relaxation.LP
	pseudocosts *branching.Pseudocosts
	incumbent   *incumbent
	status      treeStatus

	workAtStart int64
}

func (w *workspace) work() int64 { return w.monitor.Done() - w.workAtStart }

// worker is one thread of the tree search. It selects nodes, has them solved, and calls the
// heuristics between them. Of the tree it reads only what no longer changes.
type worker struct {
	*workspace
	tree         *tree
	number       int
	team         int // how many workers there are
	plunge       plunge
	solver       *nodeSolver
	heuristics   *scheduler
	nextSync     int64 // the monitor's work at which it synchronizes
	repliesTaken int
	idleWork     int64 // the part of its work that stands for waiting
	boundRoseAt  int64 // its work when it last saw the bound of the tree rise
	// subMIPsSkipCuts is set once the cuts have proved futile at the root.
	subMIPsSkipCuts bool
}

// newRootWorker returns the worker that solves the root, on the search's own monitor.
func newRootWorker(t *tree) *worker {
	s, current := t.search, t.stage
	w := newWorker(t, 0, s.monitor, current.domain)
	w.lp = relaxation.New(s.ctx, current.model, w.domain, nil, w.random.Uint64(), w.monitor)
	if s.pseudocosts != nil {
		w.pseudocosts = s.pseudocosts.Select(current.columns)
	} else {
		w.pseudocosts = branching.NewPseudocosts(current.model.Cols())
	}
	w.assemble()
	return w
}

// clone returns a worker for another thread, with a copy of w's LP and pseudocosts.
func (w *worker) clone(number int, d *propagation.Domain) *worker {
	c := newWorker(w.tree, number, newMonitor(w.tree.search.ctx, method.NoLimit), d)
	c.lp = w.lp.Clone(d, c.random.Uint64(), c.monitor)
	c.pseudocosts = w.pseudocosts.Clone()
	c.status.bound = w.status.bound
	c.assemble()
	c.heuristics.rootWork = w.work()
	return c
}

func (w *worker) cloneDomain() *propagation.Domain {
	d := w.tree.search.newDomain(w.domain.Tightened(w.tree.stage.model))
	d.AddCuts(w.tree.root.shortCuts)
	return d
}

// successors returns the workers that replace the root's. The first takes over its domain and its nodes.
func (w *worker) successors(count int) []*worker {
	w.domain.Backtrack(0)
	team := make([]*worker, count)
	for k := range team {
		d := w.domain
		if k > 0 {
			d = w.cloneDomain()
		}
		team[k] = w.clone(k, d)
		team[k].team = count
		team[k].solver.forgetBasis()
	}
	team[0].plunge = plunge{stack: w.plunge.stack, assigned: w.plunge.assigned}
	return team
}

// newWorker returns a worker that lacks its LP and pseudocosts, and the parts that need them.
func newWorker(t *tree, number int, monitor *method.Monitor, d *propagation.Domain) *worker {
	const streamsPerStage = 8 // a larger team repeats the streams of earlier stages, which does no harm
	s := t.search
	stream := uint64(number+streamsPerStage*t.stage.restarts) + uint64(monitor.Iterations())
	w := &worker{tree: t, number: number, team: 1}
	w.workspace = &workspace{
		settings:    &s.settings,
		monitor:     monitor,
		statistics:  s.statistics.Blank(),
		random:      rand.New(rand.NewPCG(s.seed, stream)),
		domain:      d,
		path:        newPath(t, d),
		incumbent:   newIncumbent(t, monitor),
		status:      treeStatus{bound: -model.Inf, nodeLimit: math.MaxInt},
		workAtStart: monitor.Done(),
	}
	d.CountOn(w.statistics)
	if s.observer != nil {
		d.OnClause = func(clause []propagation.Literal) { s.observer.afterConflict(w, clause) }
	}
	return w
}

func (w *worker) assemble() {
	w.heuristics = newScheduler(w.workspace, w.tree, w.number, w.solveSubMIP)
	w.solver = newNodeSolver(w.workspace, w.tree, w.heuristics)
}

func (w *worker) counts() counts { return counts{w.solver.nodes, w.monitor.Iterations()} }

// run is the node loop. It ends with the stage.
func (w *worker) run(synchronize func(*worker)) {
	w.subMIPsSkipCuts = w.tree.root.cutsAreFutile
	w.solver.cutter.start(w.tree)
	w.solver.breaker.start(w.tree)
	for synchronize(w); !w.status.stopped; synchronize(w) {
		if w.plunge.isEmpty() && !w.searchNeighbourhoodIfDue() {
			w.waitForNodes()
		}
		for w.mayGoOn() {
			n := w.selectNode()
			if n == nil {
				break
			}
			children := w.solver.solve(n)
			w.keepOpen(n, children)
			w.diveIfDue(children)
			w.observeNode(n)
			if w.team == 1 && !w.isPlunging() {
				w.searchNeighbourhoodIfDue()
			}
		}
		if w.monitor.Stopped() {
			w.solver.stop = interrupted
		}
	}
}

// waitForNodes lets some counted time pass, in which another worker may get nodes to spare.
func (w *worker) waitForNodes() {
	const wait = syncWork / 4
	w.monitor.Idle(wait)
	w.idleWork += wait
}

// mayGoOn reports whether the worker may take another node before it synchronizes.
func (w *worker) mayGoOn() bool {
	return w.solver.stop == notStopped && w.monitor.Done() < w.nextSync && w.solver.nodes < w.status.nodeLimit
}

func (w *worker) isPlunging() bool {
	return w.plunge.continues(w.solver.last, w.status.bound, w.incumbent.cutoff)
}

func (w *worker) selectNode() *node {
	if w.isPlunging() {
		return w.plunge.pop(w.solver.last)
	}
	return w.plunge.start()
}

// keepOpen puts on the stack a node's children, or the node itself if its solve was stopped.
func (w *worker) keepOpen(n *node, children *[2]node) {
	if children != nil {
		w.plunge.push(&children[1], &children[0])
	} else if w.solver.stop != notStopped {
		w.plunge.push(n)
	}
}

// diveIfDue dives from a node that has just been branched on, in a plunge that has not yet
// backtracked. The children must have their basis, since the dive loses it.
func (w *worker) diveIfDue(children *[2]node) {
	// A dive may take leastIterations, and one more for every so many in the nodes.
	const leastIterations, nodeIterationsPerOne = 200, 10
	if children == nil || children[0].basis == nil || w.plunge.backtracks > 0 || !w.heuristics.isDiveDue() {
		return
	}
	w.heuristics.dive(leastIterations + w.solver.iterations/nodeIterationsPerOne)
	w.solver.forgetBasis()
}

func (w *worker) observeStep(step string) {
	if o := w.settings.observer; o != nil && !w.domain.Failed() {
		o.afterStep(step, w.tree.stage, w.domain.Tightened(w.lp.Model), w.incumbent.cutoff)
	}
}

func (w *worker) observeNode(n *node) {
	if o := w.settings.observer; o != nil {
		o.afterNode(w, n)
	}
}
