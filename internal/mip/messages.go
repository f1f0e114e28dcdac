package mip

// A worker's side of a synchronization. It sends a report and takes replies, and shares nothing else.

import (
	"slices"

	"example.com/lpsolve/internal/mip/branching"
	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/solver/statistics"
)

// knowledge is what the workers learn for each other.
type knowledge struct {
	incumbent    point
	globalBounds []propagation.Literal
	observations []branching.Observation
	// cuts are those that a worker has used since its last report, or in a reply the whole pool.
	cuts []*cuts.Cut
}

// report is what a worker tells the tree.
type report struct {
	knowledge
	sender int
	// time is the sender's count of work, by which all reports are put in order.
	time int64
	// work is without what is prepaid. The counts and the work are the worker's totals.
	work       int64
	counts     counts
	statistics *statistics.Sheet

	// released are the nodes that it gives back, and heldBound the least bound of those that it keeps.
	released  []*node
	heldBound float64
	demand    int // for nodes
	// repliesTaken counts them. The nodes of any later ones are still on their way to it.
	repliesTaken int

	unresolved float64
	stop       stopReason
	restart    restartCause
}

// reply is what the tree tells a worker in return.
type reply struct {
	knowledge
	cutoff    float64
	gapsApply bool
	status    treeStatus
	nodes     []*node // to start plunges from, the best first
}

// treeStatus is what a worker knows of the tree.
type treeStatus struct {
	stopped   bool
	bound     float64 // of all open nodes
	openNodes int     // in the queue
	nodes     int     // solved in this stage, by all workers
	// nodeLimit is the worker's own count of nodes at which it must stop.
	nodeLimit int
}

// newReport gives up the worker's finds, and its nodes but for the end of a plunge that goes on.
func (w *worker) newReport() *report {
	keep := 0
	if w.isPlunging() {
		keep = 2 // the last two children
		if w.status.openNodes == 0 && w.team > 1 {
			keep = 1 // another worker may be waiting for a node
		}
	}
	r := &report{
		knowledge: knowledge{
			incumbent:    w.incumbent.point,
			globalBounds: slices.Clone(w.domain.TakeGlobalBounds()),
			observations: slices.Clone(w.pseudocosts.TakeRecent()),
			cuts:         w.solver.cutter.takeUsed(),
		},
		sender:       w.number,
		time:         w.monitor.Spent(),
		work:         w.work(),
		counts:       w.counts(),
		statistics:   w.statistics.Blank(),
		demand:       w.demand(keep > 0),
		released:     w.plunge.release(keep),
		repliesTaken: w.repliesTaken,
		unresolved:   w.solver.unresolved,
		stop:         w.solver.stop,
		restart:      w.restartCause(),
	}
	r.heldBound = w.plunge.leastBound()
	w.statistics.MoveTo(r.statistics)
	w.plunge.started = 0
	return r
}

// demand returns the nodes that the worker can use in one round: in a parallel search, half as many
// again as it has started plunges from in its last.
func (w *worker) demand(isPlunging bool) int {
	nodes := 0
	if w.team > 1 {
		if !isPlunging && w.isNeighbourhoodSearchDue() {
			return 0
		}
		nodes = w.plunge.started + w.plunge.started/2
	}
	if !isPlunging {
		nodes++
	}
	return nodes
}

func (w *worker) take(r *reply) {
	w.repliesTaken++
	if r.status.bound > w.status.bound+w.tree.search.resolution(r.status.bound) {
		w.boundRoseAt = w.work()
	}
	w.status = r.status
	if r.status.stopped {
		return
	}
	w.incumbent.merge(r.incumbent, r.cutoff, r.gapsApply)
	w.path.addGlobalBounds(r.globalBounds)
	w.pseudocosts.Merge(r.observations...)
	w.solver.cutter.setPool(r.cuts)
	w.plunge.assign(r.nodes)
}
