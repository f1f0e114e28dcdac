package mip

import (
	"sync"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/solver/method"
)

// scout runs the heuristics on another thread while the root is being cut. Each find is stamped
// with the scout's counted work, and is seen once the root has done as much.
type scout struct {
	*worker
	since  int64 // the root's work when the scout set out
	thread threads.Group
	lock   sync.Mutex
	finds  []find
}

type find struct {
	at         int64
	best       point
	iterations int
}

// scoutTasks is how many heuristics a scout tries, and a dive is every other one.
const scoutTasks = 12

func (w *worker) sendScout() *scout {
	t := w.tree
	if t.threads == 1 || !t.has(finding) || len(w.fractional) == 0 {
		return nil
	}
	s := &scout{worker: t.newWorker(newMonitor(t.ctx, method.NoLimit), t.newDomain(w.domain.Tightened(t.stage.model)), w), since: w.work()}
	s.best, s.guide, s.cutoff = w.best, w.guide, w.cutoff
	s.thread.Go(s.roam)
	return s
}

func (s *scout) roam() {
	defer s.mon.End()
	stand, told := s.lp.Snapshot(), 0
	for task := 0; task < scoutTasks && !s.mon.Cancelled(); task++ {
		s.domain.SetCutoff(s.cutoff)
		s.lp.Restore(stand)
		if !s.domain.Propagate() || s.lp.Solve(s.cutoff) != relaxation.Solved {
			return
		}
		s.fixByPrices(&node{})
		if task%2 == 0 {
			s.dive(500 + s.lp.Model.Rows())
			s.jump()
		} else {
			s.searchAround()
		}
		s.lock.Lock()
		s.finds, told = append(s.finds, find{s.mon.Spent() + 1, s.best, s.mon.Iterations() - told}), s.mon.Iterations()
		s.lock.Unlock()
	}
}

// hear takes what the scout has found within a multiple of the root's work.
func (w *worker) hear(s *scout, patience float64) {
	if s == nil {
		return
	}
	now := int64(patience * float64(w.work()-s.since))
	s.mon.Await(now)
	s.lock.Lock()
	defer s.lock.Unlock()
	for ; len(s.finds) > 0 && s.finds[0].at <= now; s.finds = s.finds[1:] {
		w.take(s.finds[0].best)
		w.mon.Add(s.finds[0].iterations)
	}
}

// recall cuts the scout short, and waits for it.
func (s *scout) recall() {
	if s != nil {
		s.mon.Limit(0)
		s.thread.Wait()
	}
}
