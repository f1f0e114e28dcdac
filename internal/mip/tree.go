package mip

import (
	"cmp"
	"context"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// tree is what the workers of a stage share. Once the root is solved, only the synchronizer changes it.
type tree struct {
	search *search
	stage  *stage
	root   rootInfo

	open         nodeQueue
	pruning      pruning
	pool         *cuts.Pool
	globalBounds []propagation.Literal // what conflict analysis has learned to hold at the root
	stop         stopReason

	integers      int
	nodesBefore   int   // the search's count at the start of the stage
	selections    int   // the nodes taken from the queue
	measuredAt    int   // the count of nodes when the memory was last looked at
	snapshotBytes int   // the room for the bases of the open nodes
	parallelWork  int64 // of the workers that have monitors of their own
}

const (
	// One in bestBoundEvery nodes is selected for its bound, and the others for their estimates.
	bestBoundEvery = 4
	// The cut pool has room for twice the nonzeros of the model, and leastPoolNonzeros more.
	leastPoolNonzeros = 20_000
)

func newTree(s *search, current *stage) *tree {
	return &tree{
		search:        s,
		stage:         current,
		pruning:       s.beginPruning(current),
		pool:          cuts.NewPool(leastPoolNonzeros + 2*current.model.A.Nonzeros()),
		integers:      current.model.Count(model.Integer),
		nodesBefore:   s.nodes,
		snapshotBytes: roomForSnapshots(s.ctx),
	}
}

func roomForSnapshots(ctx context.Context) int {
	const most, shareOfLimit = 128 << 20, 8
	if given := memory.Given(ctx); given > 0 {
		return int(min(given/shareOfLimit, most))
	}
	return most
}

// teamSize returns the number of workers: one for each thread, as far as there is room for their copies of the model.
func (t *tree) teamSize() int {
	const usualRoom, shareOfLimit, leastTeam = 8 << 30, 2, 2
	s := t.search
	room := cmp.Or(memory.Given(s.ctx)/shareOfLimit, usualRoom)
	return min(s.threads, max(int(room/(footprint(t.stage.model)+1)), leastTeam))
}

// solve solves the root and searches below it. At a restart it returns what is left to solve.
func (t *tree) solve() (next *stage) {
	if t.search.nodes >= t.search.nodeLimit {
		t.stop = outOfNodes
		return nil
	}
	first := newRootWorker(t)
	s := newSynchronizer(t, first)
	newRootSolver(t, first).solve()
	s.synchronize(first)
	if t.stop == notStopped {
		s.runWorkers()
	}
	if t.stop != restarted {
		return nil
	}
	return t.stageAfterRestart(s.restarter, s.restartCause)
}

// selectNode takes the next node from the queue.
func (t *tree) selectNode() *node {
	by := bestEstimate
	if t.selections%bestBoundEvery == 0 {
		by = bestBound
	}
	t.selections++
	return t.open.pop(by)
}

// offer makes p the search's incumbent, if it is better.
func (t *tree) offer(p point) {
	if p.objective < t.search.incumbent.objective {
		t.search.incumbent = p
	}
}

// updatePruning drops the open nodes that the incumbent and the gaps have made useless.
func (t *tree) updatePruning() {
	if p := t.search.beginPruning(t.stage); p != t.pruning {
		t.pruning = p
		t.open.prune(p.cutoff)
	}
}

// raiseBound takes the least bound of the open nodes. The search's bound also covers the points
// that were thrown away.
func (t *tree) raiseBound(least float64) {
	s := t.search
	s.bound = max(s.bound, min(t.stage.step.roundUp(least), s.discarded))
}

// outgrowsMemory looks at the memory whenever the count of nodes has grown by some share.
func (t *tree) outgrowsMemory() bool {
	const leastNodes, share = 500, 0.02
	s := t.search
	if s.isSubMIP() || s.nodes < t.measuredAt+max(leastNodes, int(share*float64(t.measuredAt))) {
		return false
	}
	t.measuredAt = s.nodes
	return memory.Crowded(s.ctx)
}
