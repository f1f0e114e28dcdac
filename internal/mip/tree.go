package mip

import (
	"math"
	"slices"
	"sync"

	"example.com/lpsolve/internal/solver/simplex"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// tree is what the workers of a stage share. They touch it only when they meet it, and they
// meet in the order of their counted work, so the clock and the scheduler have no say.
type tree struct {
	*run
	stage    *stage
	restarts int
	workers  []*worker

	lock sync.Mutex
	open queue
	goal target
	over bool
	end  ending
	last *worker // the one that asked for a restart

	prices     prices // of the root
	rootX      []float64
	rootStand  *simplex.Snapshot
	facts      []propagation.Literal // hold at the root
	integers   int
	firstNode  int // the run's count at the start
	taken      int
	standRoom  int
	measuredAt int // the count of nodes when the memory was last looked at
	helperWork int64
}

const (
	// quantum is the work between two meetings of a worker with the tree.
	quantum = 500_000
	// slightWork is the work up to which the gaps are not used.
	slightWork = 20_000_000
	// mostWorkers is as many as the meetings can serve.
	mostWorkers = 8
	// One in boundEvery nodes is taken for its bound, and the others for their promise.
	boundEvery = 4
)

func newTree(r *run, s *stage, restarts int) *tree {
	return &tree{run: r, stage: s, restarts: restarts, goal: r.adoptTarget(s), integers: s.model.Count(model.Integer), firstNode: r.nodes,
		standRoom: standRoom(r.ctx)}
}

func (t *tree) solve() ending {
	if t.nodes >= t.nodeLimit {
		return outOfNodes
	}
	first := t.newWorker(t.mon, t.stage.domain, nil)
	t.workers = []*worker{first}
	first.solveRoot()
	first.meet()
	if t.over {
		return t.end
	}
	if t.threads == 1 {
		first.search()
		return t.end
	}
	t.hire(first)
	group := threads.Group{OnPanic: func() {
		t.lock.Lock()
		defer t.lock.Unlock()
		t.finish(stopped)
	}}
	for _, w := range t.workers {
		group.Go(func() {
			defer w.mon.End()
			w.search()
		})
	}
	group.Wait()
	return t.end
}

// hire replaces the root's worker by several, each with a clock of its own. The first takes
// over its domain and its nodes.
func (t *tree) hire(root *worker) {
	root.domain.Backtrack(0)
	t.workers = nil
	for k := range min(t.threads, mostWorkers) {
		d := root.domain
		if k > 0 {
			d = t.newDomain(d.Tightened(t.stage.model))
		}
		w := t.newWorker(newMonitor(t.ctx, method.NoLimit), d, root)
		w.stale = true
		t.workers = append(t.workers, w)
	}
	t.workers[0].stack, t.workers[0].given, t.workers[0].held = root.stack, root.given, root.held
}

// meet hands in what the worker has found, and gives it the news and its next nodes.
func (w *worker) meet() {
	t, now := w.tree, w.mon.Spent()
	for k, other := range t.workers {
		// At equal times, the worker with the lower number goes first.
		if k < w.number {
			other.mon.Await(now)
		} else if k > w.number {
			other.mon.Await(now - 1)
		}
	}
	t.exchange(w)
	w.nextMeeting = w.mon.Done() + quantum
	if len(t.workers) > 1 {
		w.mon.Idle(1)
		w.mon.Prepay(quantum)
	}
}

func (t *tree) exchange(w *worker) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if !t.over {
		t.collect(w)
		t.deal(w)
		t.assess(w)
	}
	w.over = t.over
}

func (t *tree) collect(w *worker) {
	if len(t.workers) > 1 {
		t.helperWork += w.mon.Done() - w.metAt
	}
	w.metAt = w.mon.Done()
	if w.best.objective < t.best.objective {
		t.best = w.best
	}
	t.discarded = min(t.discarded, w.unresolved)
	t.relaxed = t.relaxed || t.work+t.helperWork+w.work() > slightWork
	if goal := t.adoptTarget(t.stage); goal != t.goal {
		t.goal = goal
		t.open.prune(goal.cutoff)
	}
	w.setBest(t.best, t.goal)
	t.facts, w.domain.GlobalBounds = append(t.facts, w.domain.GlobalBounds...), w.domain.GlobalBounds[:0]
	w.facts, w.factsSeen = append(w.facts, t.facts[w.factsSeen:]...), len(t.facts)
	for _, other := range t.workers {
		if other != w {
			other.news = append(other.news, w.costs.log...)
		}
	}
	w.costs.log = w.costs.log[:0]
	for _, o := range w.news {
		w.costs.add(o)
	}
	w.news = w.news[:0]
}

// deal takes back the worker's nodes, but for the end of a plunge that goes on. It gives as
// many as the worker is likely to need, and no more than its share.
func (t *tree) deal(w *worker) {
	keep := 0
	if w.plunges() {
		keep = min(len(w.stack), 2)
		if t.open.size() == 0 && len(t.workers) > 1 {
			keep = 1
		}
	}
	for _, n := range slices.Concat(w.stack[:len(w.stack)-keep], w.given) {
		if n.bound <= t.goal.cutoff {
			t.open.push(n)
		}
	}
	w.stack, w.given = append(w.stack[:0], w.stack[len(w.stack)-keep:]...), w.given[:0]
	wanted := w.jumps + w.jumps/2 + 1 - min(keep, 1)
	if len(t.workers) == 1 {
		wanted = 1 - min(keep, 1)
	}
	w.jumps = 0
	if w.wantsErrand() && len(t.workers) > 1 && keep == 0 {
		wanted = 0
	}
	for range min(wanted, (t.open.size()+len(t.workers)-1)/len(t.workers)) {
		order := byPromise
		if t.taken%boundEvery == 0 {
			order = byBound
		}
		t.taken++
		w.given = append(w.given, t.open.first(order))
		t.open.remove(t.open.first(order))
	}
	slices.Reverse(w.given)
	w.held = model.Inf
	for _, n := range slices.Concat(w.stack, w.given) {
		w.held = min(w.held, n.bound, math.MaxFloat64)
	}
}

// assess finds the bound, reports, and decides whether the stage is over.
func (t *tree) assess(w *worker) {
	least := model.Inf
	if t.open.size() > 0 {
		least = t.open.first(byBound).bound
	}
	for _, other := range t.workers {
		least = min(least, other.held)
	}
	w.least, w.openNodes = least, t.open.size()
	if w.trouble == exhausted && (least > t.goal.cutoff || least == model.Inf) {
		t.finish(exhausted)
		t.bound = max(t.bound, t.discarded)
	} else if least < model.Inf {
		t.bound = max(t.bound, min(t.stage.step.lifted(least), t.discarded))
	}
	t.tell(tally{w.nodes - w.told.nodes, w.mon.Iterations() - w.told.iterations})
	w.told, w.allowance = tally{w.nodes, w.mon.Iterations()}, w.nodes+min(t.nodeLimit-t.nodes, math.MaxInt32)
	w.treeNodes = t.nodes - t.firstNode
	switch {
	case t.over:
	case w.trouble != exhausted:
		t.finish(w.trouble)
	case t.nodes >= t.nodeLimit:
		t.finish(outOfNodes)
	case t.outgrowsMemory():
		t.finish(outOfMemory)
	case w.wantsRestart():
		t.finish(restarted)
		t.last = w
	}
}

// outgrowsMemory looks at the memory whenever the count of nodes has grown by some share.
func (t *tree) outgrowsMemory() bool {
	const leastNodes, share = 500, 0.02
	if t.depth > 0 || t.nodes < t.measuredAt+max(leastNodes, int(share*float64(t.measuredAt))) {
		return false
	}
	t.measuredAt = t.nodes
	return memory.Crowded(t.ctx)
}

// finish ends the stage, and cuts short whatever the other workers are at.
func (t *tree) finish(end ending) {
	t.over, t.end = true, end
	for _, w := range t.workers {
		if w.mon != t.mon {
			w.mon.Limit(0)
		}
	}
}

// remainder returns what is left to solve at a restart: the model with its cuts, within the
// bounds that hold at the root.
func (t *tree) remainder() *stage {
	w := t.last
	w.toRoot()
	t.costs = w.costs.spread(t.stage.columns, t.model.Cols())
	m := w.domain.Tightened(w.lp.Model)
	if w.domain.Failed() {
		m.ColLower[0], m.ColUpper[0] = 1, 0
	}
	w.show("restart")
	return t.stage.with(m)
}
