package heuristics

import (
	"math"
	"slices"
)

// feasibilityJump is the local search of Luteberget and Sartor's "Feasibility Jump: an LP-free Lagrangian
// MIP heuristic". It starts from zero, and goes on to improve the points that it finds.
type feasibilityJump struct{}

func (feasibilityJump) Run(c *Context) []float64 {
	return c.jumpFrom(make([]float64, c.Model.Cols()), c.jumpPatience())
}

// localSearch is the same search with more patience. It starts from the incumbent, if there is one.
type localSearch struct{}

func (localSearch) Run(c *Context) []float64 {
	const morePatience = 8
	start := c.Incumbent
	if start == nil {
		start = make([]float64, c.Model.Cols())
	}
	return c.jumpFrom(start, morePatience*c.jumpPatience())
}

const (
	// A search may go on without progress for jumpWork, and jumpWorkPerEntry for each nonzero.
	jumpWork, jumpWorkPerEntry = 200_000, 100
	// In all it gets mostPatiences times that.
	mostPatiences = 20
	// jumpSample is how many improving columns are compared for each move.
	jumpSample = 25
)

func (c *Context) jumpPatience() int { return jumpWork + jumpWorkPerEntry*c.Model.A.Nonzeros() }

// jumpFrom returns the best point below the cutoff that a local search within the domain finds, or nil.
func (c *Context) jumpFrom(start []float64, patience int) []float64 {
	s := &jumpSearch{
		jumper:        newJumper(c.LP.Domain.Tightened(c.Model), c.rows(), start),
		context:       c,
		bestObjective: c.Cutoff,
		moved:         newIndexSet(len(start)),
	}
	s.run(patience)
	return s.best
}

// jumpSearch is one run of the local search.
type jumpSearch struct {
	*jumper
	context *Context

	best          []float64
	bestObjective float64
	moved         indexSet // the columns that may differ from best
}

func (s *jumpSearch) run(patience int) {
	monitor := s.context.Monitor
	fewestViolated, progressAt, counted := math.MaxInt, s.work, 0
	objectiveIncrement := s.objectiveIncrement()
	for s.work-progressAt <= patience && s.work <= mostPatiences*patience && !monitor.Cancelled() {
		violated := len(s.violated.members)
		if violated == 0 && s.keepIfBest() || violated < fewestViolated {
			fewestViolated = min(fewestViolated, violated)
			progressAt = s.work
		}
		switch j := s.chooseMove(); {
		case j >= 0:
			s.move(j)
			s.moved.add(j)
		case violated > 0:
			s.raiseViolatedWeights()
		case len(s.withCost) == 0:
			return
		default:
			s.raiseObjectiveWeight(objectiveIncrement)
		}
		monitor.Spend(int64(s.work - counted))
		counted = s.work
	}
}

// objectiveIncrement returns a weight at which an average cost counts for half of a row's violation.
func (s *jumpSearch) objectiveIncrement() float64 {
	sum := 0.0
	for _, j := range s.withCost {
		sum += math.Abs(s.m.Cost[j])
	}
	return float64(len(s.withCost)) / (2 * sum)
}

// chooseMove returns the best of a sample of the improving columns, or −1 at a local minimum.
func (s *jumpSearch) chooseMove() int32 {
	for len(s.improving.members) > 0 {
		best := s.bestOfSample()
		if best < 0 {
			continue
		}
		s.chooseJump(best) // the best value may have changed, and the score drifted
		if s.columns[best].score > jumpTol {
			return best
		}
	}
	return -1
}

// bestOfSample also drops the columns that it finds no longer improving. It returns −1 if that is all of them.
func (s *jumpSearch) bestOfSample() int32 {
	best, bestScore := int32(-1), 0.0
	for range min(jumpSample, len(s.improving.members)) {
		j := s.improving.members[s.context.Random.IntN(len(s.improving.members))]
		s.work += 12
		if score := s.columns[j].score; !(score > jumpTol) {
			s.improving.remove(j)
		} else if score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

// keepIfBest records a feasible point, and reports whether it is the best so far.
func (s *jumpSearch) keepIfBest() bool {
	isBetter := s.objective+jumpTol*math.Abs(s.objective) < s.bestObjective
	if !isBetter && (s.best != nil || s.objective > s.bestObjective) {
		return false
	}
	if s.best == nil {
		s.best = slices.Clone(s.x)
	}
	for _, j := range s.moved.members {
		s.best[j] = s.x[j]
	}
	s.moved.clear()
	s.bestObjective = s.objective
	return true
}
