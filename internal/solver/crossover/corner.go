package crossover

import (
	"errors"
	"math/rand/v2"
	"slices"

	"example.com/lpsolve/internal/model"
)

// Shortcut is an interior point method that can take the place of most primal pushes. With
// random costs, an LP on the optimal face has one optimum, which is a vertex.
type Shortcut struct {
	// Solve returns a nearly optimal point with its duals, or nil.
	Solve func(face *model.Model) *model.Solution
	// Work is what that is expected to take.
	Work int64
}

var errFar = errors.New("the pushes would take longer than the shortcut")

// The pushes are judged once they have had the first share of the shortcut's work, and at
// least leastTrial. They give way if the rest would take the second.
const trialShare, dearShare, leastTrial = 0.05, 0.7, 1e7

// Pushes that are fewer than the rows over fewPushes are always made: the shortcut would
// need a new first basis.
const fewPushes = 4

// pays reports whether to take the shortcut, when done pushes of all have cost so much.
func (c Shortcut) pays(spent int64, done, all int) bool {
	work := float64(c.Work)
	return c.Solve != nil && float64(spent) > max(trialShare*work, leastTrial) &&
		float64(spent)*float64(all-done) > dearShare*work*float64(done)
}

// jumpToCorner moves x to a vertex of its face, if the shortcut finds one. z stays
// complementary, since every variable that was at a bound is held there.
func (s *state) jumpToCorner(seed uint64) {
	solve, face := s.shortcut.Solve, s.face(rand.New(rand.NewPCG(seed, 1)))
	s.shortcut, s.Basis = Shortcut{}, nil
	if point := solve(face); point != nil {
		corner := newState(face, point, s.mon)
		copy(s.x, corner.x)
		s.weight = corner.weight
	}
	s.mon.TracePoint(func() []float64 { return slices.Clone(s.x[:s.n]) })
}

// face returns the LP on the variables that are between their bounds. Its costs draw each
// column to its nearer bound, so it has an optimum.
func (s *state) face(random *rand.Rand) *model.Model {
	lower := slices.Clone(s.lower)
	upper := slices.Clone(s.upper)
	cost := make([]float64, s.n)
	for j, x := range s.x {
		switch below, above := x-lower[j], upper[j]-x; {
		case !s.between(int32(j)):
			lower[j], upper[j] = x, x
		case j >= s.n || min(below, above) == model.Inf:
		case below <= above:
			cost[j] = 1 + random.Float64()
		default:
			cost[j] = -1 - random.Float64()
		}
	}
	return &model.Model{
		Cost:     cost,
		A:        s.model.A,
		ColLower: lower[:s.n],
		ColUpper: upper[:s.n],
		RowLower: negated(upper[s.n:]),
		RowUpper: negated(lower[s.n:]),
	}
}
