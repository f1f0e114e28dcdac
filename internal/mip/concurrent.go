package mip

import (
	"sync"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/solver/statistics"
)

// concurrentHeuristics runs heuristics on a second thread while the root is being solved. Each result is
// stamped with that thread's counted work, and the root takes it only once it has done as much. So
// the outcome does not depend on which thread is faster.
type concurrentHeuristics struct {
	root, helper *worker
	workAtStart  int64 // the root's
	thread       threads.Group

	lock    sync.Mutex
	results []heuristicResult
}

type heuristicResult struct {
	work       int64
	incumbent  point
	iterations int
	statistics *statistics.Sheet
}

const (
	// concurrentCalls is how many heuristics are called, dives and neighbourhoods in turn.
	concurrentCalls = 12
	// Before it branches, the root waits until the heuristics have done finalWait more than its own work,
	// but for no more than longestWait.
	finalWait, longestWait = 0.3, 50e6
)

func startConcurrentHeuristics(root *worker) *concurrentHeuristics {
	c := &concurrentHeuristics{root: root, helper: root.clone(1, root.cloneDomain()), workAtStart: root.work()}
	own := c.helper.incumbent
	own.point, own.presolved = root.incumbent.point, root.incumbent.presolved
	own.cutoff = root.incumbent.cutoff
	c.thread.Go(c.run)
	return c
}

func (c *concurrentHeuristics) run() {
	w := c.helper
	defer w.monitor.End()
	basis := w.lp.Snapshot()
	for call := 0; call < concurrentCalls && !w.monitor.Cancelled(); call++ {
		before := w.monitor.Iterations()
		w.domain.SetCutoff(w.incumbent.cutoff)
		w.lp.Restore(basis)
		if !w.domain.Propagate() || w.lp.Solve(w.incumbent.cutoff) != relaxation.Solved {
			return
		}
		w.solver.fixByReducedCosts(&node{})
		if call%2 == 0 {
			w.heuristics.dive(w.heuristics.rootDiveIterations())
		} else if h := w.heuristics.nextNeighbourhood(); h != nil {
			w.heuristics.searchNeighbourhood(h, 0)
		}
		c.publish(w.monitor.Iterations() - before)
	}
}

func (c *concurrentHeuristics) publish(iterations int) {
	w := c.helper
	result := heuristicResult{
		work:       w.monitor.Spent() + 1,
		incumbent:  w.incumbent.point,
		iterations: iterations,
		statistics: w.statistics.Blank(),
	}
	w.statistics.MoveTo(result.statistics)
	c.lock.Lock()
	defer c.lock.Unlock()
	c.results = append(c.results, result)
}

// collect gives the root what was found within its own work, and so much of that more. It does nothing if c is nil.
func (c *concurrentHeuristics) collect(wait float64) {
	if c == nil {
		return
	}
	work := c.root.work() - c.workAtStart
	work += int64(min(wait*float64(work), longestWait))
	c.helper.monitor.Await(work)
	c.lock.Lock()
	defer c.lock.Unlock()
	for len(c.results) > 0 && c.results[0].work <= work {
		result := c.results[0]
		c.results = c.results[1:]
		c.root.incumbent.accept(result.incumbent)
		c.root.monitor.Add(result.iterations)
		result.statistics.MoveTo(c.root.statistics)
	}
}

// stop cuts the heuristics short, and waits for their thread. It does nothing if c is nil.
func (c *concurrentHeuristics) stop() {
	if c == nil {
		return
	}
	c.helper.monitor.Limit(0)
	c.thread.Wait()
}
