package mip

import (
	"math"
	"sync"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/mip/branching"
	"example.com/lpsolve/internal/model"
)

// synchronizer passes nodes and knowledge between the workers and the tree. Workers synchronize in
// the order of their counted work, so neither the clock nor the scheduler can change a result.
type synchronizer struct {
	lock    sync.Mutex
	tree    *tree
	members []*member
	// restarter is the worker that has asked for a restart.
	restarter *worker
}

// member is the synchronizer's record of a worker.
type member struct {
	*worker
	// Its work and counts at its last synchronization.
	workSeen   int64
	countsSeen counts
	// heldBound is the least bound of the nodes that it was left with.
	heldBound float64
	// boundsSent is how many of the tree's global bounds it has.
	boundsSent int
	// inbox has the other workers' pseudocost observations.
	inbox []branching.Observation
}

// treeStatus is what a worker is told of the tree when it synchronizes.
type treeStatus struct {
	stopped   bool
	bound     float64 // of all open nodes
	openNodes int     // in the queue
	nodes     int     // solved in this stage, by all workers
	// nodeLimit is the worker's own count of nodes at which it must stop.
	nodeLimit int
}

const (
	// syncWork is the work between two synchronizations of a worker.
	syncWork = 500_000
	// slightWork is the work up to which the user's gaps are not used.
	slightWork = 20_000_000
	// mostWorkers is as many as one synchronizer can serve.
	mostWorkers = 8
)

func newSynchronizer(t *tree, first *worker) *synchronizer {
	s := &synchronizer{tree: t}
	s.add(first)
	return s
}

func (s *synchronizer) add(w *worker) {
	s.members = append(s.members, &member{worker: w, countsSeen: w.counts(), heldBound: model.Inf})
}

func (s *synchronizer) isParallel() bool { return len(s.members) > 1 }

// runWorkers searches the tree until the stage is over. With several threads it replaces the root's
// worker by new ones, each of which counts its work from zero.
func (s *synchronizer) runWorkers() {
	root, count := s.members[0].worker, min(s.tree.search.threads, mostWorkers)
	if count == 1 {
		root.run(s.synchronize)
		return
	}
	s.members = nil
	for _, w := range root.successors(count) {
		s.add(w)
	}
	s.members[0].heldBound = s.members[0].plunge.leastBound()
	group := threads.Group{OnPanic: s.interrupt}
	for _, m := range s.members {
		group.Go(func() {
			defer m.monitor.End()
			m.run(s.synchronize)
		})
	}
	group.Wait()
}

// synchronize takes what a worker has found, and gives it the others' finds and its next nodes.
func (s *synchronizer) synchronize(w *worker) {
	s.awaitTurn(w)
	s.exchange(s.members[w.number])
	w.nextSync = w.monitor.Done() + syncWork
	if s.isParallel() {
		// The others need not wait for work that is sure to come.
		w.monitor.Idle(1)
		w.monitor.Prepay(syncWork)
	}
}

// awaitTurn waits until every other worker has done more work. At equal work, the lower number goes first.
func (s *synchronizer) awaitTurn(w *worker) {
	now := w.monitor.Spent()
	for _, other := range s.members {
		if other.number < w.number {
			other.monitor.Await(now)
		} else if other.number > w.number {
			other.monitor.Await(now - 1)
		}
	}
}

func (s *synchronizer) exchange(m *member) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.tree.stop == notStopped {
		s.countWork(m)
		s.shareIncumbent(m)
		s.shareGlobalBounds(m)
		s.sharePseudocosts(m)
		m.solver.cutter.share(s.tree.pool)
		s.assignNodes(m)
		s.updateBound(m)
		s.report(m)
		s.checkLimits(m)
	}
	m.status.stopped = s.tree.stop != notStopped
}

func (s *synchronizer) countWork(m *member) {
	t := s.tree
	if s.isParallel() {
		t.parallelWork += m.monitor.Done() - m.workSeen
	}
	m.workSeen = m.monitor.Done()
	if t.search.work+t.parallelWork+m.work() > slightWork {
		t.search.gapsApply = true
	}
}

func (s *synchronizer) shareIncumbent(m *member) {
	t := s.tree
	t.offer(m.incumbent.point)
	t.search.discarded = min(t.search.discarded, m.solver.unresolved)
	t.updatePruning()
	m.incumbent.copyFrom(t)
}

func (s *synchronizer) shareGlobalBounds(m *member) {
	t := s.tree
	t.globalBounds = append(t.globalBounds, m.domain.TakeGlobalBounds()...)
	m.path.addGlobalBounds(t.globalBounds[m.boundsSent:])
	m.boundsSent = len(t.globalBounds)
}

func (s *synchronizer) sharePseudocosts(m *member) {
	recent := m.pseudocosts.TakeRecent()
	for _, other := range s.members {
		if other != m {
			other.inbox = append(other.inbox, recent...)
		}
	}
	m.pseudocosts.Merge(m.inbox...)
	m.inbox = m.inbox[:0]
}

// assignNodes takes back the worker's nodes, but for the end of a plunge that goes on. It assigns
// as many as the worker is likely to need, and no more than its share.
func (s *synchronizer) assignNodes(m *member) {
	t, workers := s.tree, len(s.members)
	keep := 0
	if m.isPlunging() {
		keep = 2 // the last two children
		if t.open.size() == 0 && s.isParallel() {
			keep = 1 // another worker may be waiting for a node
		}
	}
	for _, n := range m.plunge.release(keep) {
		if n.bound <= t.pruning.cutoff {
			t.open.push(n)
		}
	}
	share := (t.open.size() + workers - 1) / workers
	m.plunge.assign(min(s.demand(m, keep > 0), share), t.selectNode)
	m.heldBound = m.plunge.leastBound()
}

// demand returns the nodes that a worker can use before its next synchronization: in a parallel
// search, half as many again as it has started plunges from since its last.
func (s *synchronizer) demand(m *member, isPlunging bool) int {
	nodes := 0
	if s.isParallel() {
		if !isPlunging && m.isNeighbourhoodSearchDue() {
			return 0
		}
		nodes = m.plunge.started + m.plunge.started/2
	}
	if !isPlunging {
		nodes++
	}
	return nodes
}

// updateBound finds the least bound of all open nodes, and ends the stage if none is of use.
func (s *synchronizer) updateBound(m *member) {
	t, least := s.tree, model.Inf
	if t.open.size() > 0 {
		least = t.open.first(bestBound).bound
	}
	for _, other := range s.members {
		least = min(least, other.heldBound)
	}
	m.status.bound = least
	if m.solver.stop == notStopped && (least > t.pruning.cutoff || least == model.Inf) {
		s.finish(exhausted)
		t.search.bound = max(t.search.bound, t.search.discarded)
	} else if least < model.Inf {
		t.raiseBound(least)
	}
}

// report passes the worker's counts to the search, and the search's to the worker.
func (s *synchronizer) report(m *member) {
	t, now := s.tree, m.counts()
	m.statistics.MoveTo(t.search.statistics)
	t.search.report(now.minus(m.countsSeen))
	m.countsSeen = now
	m.status.openNodes = t.open.size()
	m.status.nodes = t.search.nodes - t.nodesBefore
	m.status.nodeLimit = now.nodes + min(t.search.nodeLimit-t.search.nodes, math.MaxInt32)
}

func (s *synchronizer) checkLimits(m *member) {
	switch t := s.tree; {
	case t.stop != notStopped:
	case m.solver.stop != notStopped:
		s.finish(m.solver.stop)
	case t.search.nodes >= t.search.nodeLimit:
		s.finish(outOfNodes)
	case t.outgrowsMemory():
		s.finish(outOfMemory)
	case t.isRestartDue(m.path.fixedAtRoot):
		s.finish(restarted)
		s.restarter = m.worker
	}
}

// finish ends the stage, and cuts short whatever the other workers are doing.
func (s *synchronizer) finish(reason stopReason) {
	s.tree.stop = reason
	if s.isParallel() {
		for _, m := range s.members {
			m.monitor.Limit(0)
		}
	}
}

func (s *synchronizer) interrupt() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.finish(interrupted)
}
