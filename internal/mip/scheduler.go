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
	kinds   []countedHeuristic

	dives, neighbourhoods budget
	// firstDive differs between workers and stages, so that they do not all dive by the same rule.
	firstDive int
	rootWork  int64 // of the root's worker, unless this is that one
	// noIncumbentDue says that the heuristics for a search with no point have yet to be tried.
	noIncumbentDue bool
}

type countedHeuristic struct {
	heuristics.Kind
	counter *statistics.Counter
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
		workspace:      w,
		context:        heuristics.NewContext(t.stage.model),
		firstDive:      number + t.stage.restarts,
		noIncumbentDue: !t.search.isSubMIP() && t.stage.restarts == 0,
	}
	s.context.LP = w.lp
	s.context.Monitor = w.monitor
	s.context.Random = w.random
	s.context.Pseudocosts = w.pseudocosts
	s.context.SolveSubMIP = solveSubMIP
	if w.settings.uses(primalHeuristics) {
		for _, kind := range w.settings.heuristics {
			s.kinds = append(s.kinds, countedHeuristic{kind, w.statistics.Counter(statistics.Heuristic, kind.Name)})
		}
	}
	return s
}

// call runs one heuristic, and reports whether it has improved the incumbent.
func (s *scheduler) call(h countedHeuristic, iterations int) (improved bool) {
	s.context.Incumbent = s.incumbent.presolved
	s.context.Cutoff = s.incumbent.cutoff
	s.context.Iterations = iterations
	start, workBefore := h.counter.Start(), s.work()
	improved = s.incumbent.offer(h.Run(s.context))
	h.counter.Record(start, s.work()-workBefore, 0)
	if improved {
		h.counter.Successes++
	}
	return improved
}

func (s *scheduler) isAvailable(h countedHeuristic, timing heuristics.Timing) bool {
	return h.Timing&timing != 0 && (!h.NeedsIncumbent || s.incumbent.presolved != nil)
}

func (s *scheduler) has(timing heuristics.Timing) bool {
	return slices.ContainsFunc(s.kinds, func(h countedHeuristic) bool { return s.isAvailable(h, timing) })
}

func (s *scheduler) callAll(timing heuristics.Timing, iterations int) {
	for _, h := range s.kinds {
		if s.isAvailable(h, timing) {
			s.call(h, iterations)
		}
	}
}

// callInTurn runs the heuristic of a timing whose turn it is.
func (s *scheduler) callInTurn(timing heuristics.Timing, turn, iterations int) (improved bool) {
	var turns []countedHeuristic
	for _, h := range s.kinds {
		if s.isAvailable(h, timing) {
			turns = append(turns, slices.Repeat([]countedHeuristic{h}, max(h.Turns, 1))...)
		}
	}
	return len(turns) > 0 && s.call(turns[turn%len(turns)], iterations)
}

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

// ifNoIncumbent runs the heuristics of last resort, once.
func (s *scheduler) ifNoIncumbent() {
	if s.noIncumbentDue && s.incumbent.objective == model.Inf {
		s.noIncumbentDue = false
		s.callAll(heuristics.NoIncumbent, 0)
	}
}

func (s *scheduler) isDiveDue() bool {
	return s.dives.isWithin(diveShare, s.work()) && s.has(heuristics.Dive)
}

// dive goes down from the LP's point by the next rule.
func (s *scheduler) dive(iterations int) {
	before := s.work()
	improved := s.callInTurn(heuristics.Dive, s.firstDive+s.dives.calls, iterations)
	s.dives.record(s.work()-before, improved)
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
	s.ifNoIncumbent()
}

func (s *scheduler) hasNeighbourhoods() bool { return s.has(heuristics.Neighbourhood) }

// neighbourhoodIterations limits the LP that a neighbourhood starts from, and the dive that finds it.
func (s *scheduler) neighbourhoodIterations() int { return 1000 + 2*s.lp.Model.Rows() }

// searchNeighbourhood searches the next kind of neighbourhood of the LP's point.
func (s *scheduler) searchNeighbourhood() {
	const leastWork = syncWork / 4 // so that neighbourhoods that are empty are not tried at every node
	before := s.work()
	improved := s.callInTurn(heuristics.Neighbourhood, s.neighbourhoods.calls, s.neighbourhoodIterations())
	s.neighbourhoods.record(s.work()-before+leastWork, improved)
}
