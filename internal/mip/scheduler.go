package mip

import (
	"slices"

	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/statistics"
)

// scheduler calls one worker's heuristics, and offers their points to its incumbent. The dives and
// the neighbourhoods each may take a share of the work, which grows with their success.
type scheduler struct {
	*workspace
	context *heuristics.Context
	kinds   []*scheduledHeuristic

	dives, neighbourhoods bandit
	// firstDive differs between workers and stages, so that they do not all start with the same rule.
	firstDive int
	rootWork  int64 // of the root's worker, unless this is that one
}

type scheduledHeuristic struct {
	heuristics.Kind
	counter *statistics.Counter
	arm     arm
}

// budget is the record of a family of heuristics, or of the cuts in the tree.
type budget struct {
	work             int64
	calls, successes int
}

// The shares of a worker's work that the dives and the neighbourhoods start from.
const diveShare, neighbourhoodShare = 0.04, 0.12

// isWithin reports whether the family has used no more than its share of some work. The share is
// weighted by Laplace's estimate of its rate of success.
func (b *budget) isWithin(share float64, work int64) bool {
	const leastWeight, successWeight = 0.3, 3
	weight := leastWeight + successWeight*float64(b.successes+1)/float64(b.calls+2)
	return float64(b.work) <= share*float64(work)*weight
}

func (b *budget) record(work int64, improved bool) {
	b.work += work
	b.calls++
	if improved {
		b.successes++
	}
}

func newScheduler(w *workspace, t *tree, number int, solveSubMIP func(*model.Model) ([]float64, bool)) *scheduler {
	s := &scheduler{
		workspace: w,
		context:   heuristics.NewContext(t.stage.model),
		firstDive: number + t.stage.restarts,
	}
	s.context.LP = w.lp
	s.context.Monitor = w.monitor
	s.context.Random = w.random
	s.context.Pseudocosts = w.pseudocosts
	s.context.SolveSubMIP = solveSubMIP
	if w.settings.uses(primalHeuristics) {
		for _, kind := range w.settings.heuristics {
			counter := w.statistics.Counter(statistics.Heuristic, kind.Name)
			s.kinds = append(s.kinds, &scheduledHeuristic{kind, counter, arm{prior: kind.Weight}})
		}
	}
	return s
}

// A dive or a sub-MIP may take leastCallWork, and callShare of the work so far.
const leastCallWork, callShare = 100e6, 0.25

func (s *scheduler) callWork() int64 {
	return int64(leastCallWork + callShare*float64(s.work()+s.rootWork))
}

// call runs one heuristic, and reports whether it has improved the incumbent.
func (s *scheduler) call(h *scheduledHeuristic, iterations int) (improved bool) {
	s.context.SetIncumbent(s.incumbent.presolved)
	s.context.Cutoff = s.incumbent.cutoff
	s.context.Iterations, s.context.Work = iterations, s.callWork()
	start, workBefore := h.counter.Start(), s.work()
	improved = s.incumbent.offer(h.Run(s.context))
	h.counter.Record(start, s.work()-workBefore, 0)
	if improved {
		h.counter.Successes++
	}
	if improved && h.Timing != heuristics.NewIncumbent {
		s.callAll(heuristics.NewIncumbent, 0)
	}
	return improved
}

func (s *scheduler) isAvailable(h *scheduledHeuristic, timing heuristics.Timing) bool {
	lacking := heuristics.AnIncumbent
	if s.incumbent.presolved != nil {
		lacking = heuristics.NoIncumbent
	}
	return h.Timing&timing != 0 && h.Needs&lacking == 0
}

func (s *scheduler) has(timing heuristics.Timing) bool {
	return slices.ContainsFunc(s.kinds, func(h *scheduledHeuristic) bool { return s.isAvailable(h, timing) })
}

func (s *scheduler) callAll(timing heuristics.Timing, iterations int) {
	for _, h := range s.kinds {
		if s.isAvailable(h, timing) {
			s.call(h, iterations)
		}
	}
}

// choose returns the bandit's choice among the heuristics of a timing, or nil if there are none. A tie
// goes to the first, once so many are skipped.
func (s *scheduler) choose(family *bandit, timing heuristics.Timing, skip int) (best *scheduledHeuristic) {
	available := slices.DeleteFunc(slices.Clone(s.kinds), func(h *scheduledHeuristic) bool {
		return !s.isAvailable(h, timing)
	})
	for k := range available {
		h := available[(k+skip)%len(available)]
		if best == nil || family.index(&h.arm) > family.index(&best.arm) {
			best = h
		}
	}
	return best
}

// callChosen runs a heuristic that the bandit has chosen, and charges its work and an overhead to its family.
func (s *scheduler) callChosen(h *scheduledHeuristic, family *bandit, iterations int, overhead int64) {
	before := s.work()
	improved := s.call(h, iterations)
	family.recordCall(&h.arm, s.work()-before+overhead, improved)
}

// beforeLP runs the heuristics that need no LP.
func (s *scheduler) beforeLP() { s.callAll(heuristics.BeforeLP, 0) }

// afterLP runs the heuristics that are cheap enough for every LP.
func (s *scheduler) afterLP(fractional []int) {
	s.context.Point, s.context.Fractional = s.lp.X, fractional
	s.callAll(heuristics.EveryLP, 0)
}

// afterFirstLP runs the heuristics for the root's first LP, and then restores its basis.
func (s *scheduler) afterFirstLP(fractional []int) {
	const leastIterations = 100 // and one for each row
	if len(s.kinds) == 0 || len(fractional) == 0 {
		return
	}
	basis := s.lp.Snapshot()
	s.context.Point, s.context.Fractional = slices.Clone(s.lp.X), fractional
	s.callAll(heuristics.FirstLP, leastIterations+s.lp.Model.Rows())
	s.lp.Restore(basis)
}

func (s *scheduler) isDiveDue() bool {
	return s.dives.isWithin(diveShare, s.work()) && s.has(heuristics.Dive)
}

// dive goes down from the LP's point by the bandit's rule.
func (s *scheduler) dive(iterations int) {
	if h := s.choose(&s.dives, heuristics.Dive, s.firstDive); h != nil {
		s.callChosen(h, &s.dives, iterations, 0)
	}
}

func (s *scheduler) rootDiveIterations() int { return 500 + s.lp.Model.Rows() }

// diveFromRoot dives, and then restores the root's basis.
func (s *scheduler) diveFromRoot(fractional []int) {
	if len(s.kinds) == 0 || len(fractional) == 0 {
		return
	}
	basis := s.lp.Snapshot()
	s.dive(s.rootDiveIterations())
	s.lp.Restore(basis)
}

func (s *scheduler) hasNeighbourhoods() bool { return s.has(heuristics.Neighbourhood) }

// neighbourhoodIterations limits the LP that a neighbourhood starts from, and the dive that finds it.
func (s *scheduler) neighbourhoodIterations() int { return 1000 + 2*s.lp.Model.Rows() }

// nextNeighbourhood returns the neighbourhood to search next, or nil if there is none.
func (s *scheduler) nextNeighbourhood() *scheduledHeuristic {
	return s.choose(&s.neighbourhoods, heuristics.Neighbourhood, 0)
}

// searchNeighbourhood searches a neighbourhood. It took so much work to solve the LP that it needs.
func (s *scheduler) searchNeighbourhood(h *scheduledHeuristic, lpWork int64) {
	const leastWork = syncWork / 4 // so that neighbourhoods that are empty are not tried at every node
	s.callChosen(h, &s.neighbourhoods, s.neighbourhoodIterations(), lpWork+leastWork)
}
