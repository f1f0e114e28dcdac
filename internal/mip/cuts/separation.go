package cuts

import (
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/statistics"
)

// Separation runs the separators on one model, round after round.
type Separation struct {
	generator  *Generator
	candidates *candidates
	separators []*scheduled
	selected   []*Cut // since the last TakeSelected
}

// scheduled is a separator with its record. One whose cuts are not selected is skipped for
// exponentially more rounds, and gets exponentially less work.
type scheduled struct {
	Separator
	pointOnly      bool
	counter        *statistics.Counter
	failures, skip int
	ran, selected  bool // in the last round
}

// mostFailures keeps the wait of a separator short enough for it to get another chance.
const mostFailures = 4

func (s *scheduled) isDue() bool {
	switch {
	case s.selected:
		s.failures, s.skip = 0, 0
	case s.ran:
		s.skip = 1<<s.failures - 1
		s.failures = min(s.failures+1, mostFailures)
	default:
		s.skip--
	}
	s.ran = s.skip <= 0
	s.selected = false
	return s.ran
}

// NewSeparation returns one thread's separation by some kinds of separator. Its cuts hold within
// the bounds of the domain.
func NewSeparation(kinds []Kind, of *Structure, d *propagation.Domain, sheet *statistics.Sheet) *Separation {
	s := &Separation{candidates: newCandidates(len(d.Integer))}
	s.generator = newGenerator(of, d, s.candidates)
	for _, kind := range kinds {
		counter := sheet.Counter(statistics.Separator, kind.Name)
		s.separators = append(s.separators, &scheduled{Separator: kind.New(), pointOnly: kind.PointOnly, counter: counter})
	}
	return s
}

// RequireEfficacy selects only the cuts that are at least so far from the point.
func (s *Separation) RequireEfficacy(least float64) { s.candidates.leastEfficacy = least }

// SetPool gives the pool's separator its cuts.
func (s *Separation) SetPool(cuts []*Cut) { s.generator.pool = cuts }

// Separate looks for cuts against x, an optimum of lp. Select then chooses among them.
func (s *Separation) Separate(lp *model.Model, x []float64, t Tableau) {
	g := s.generator
	g.beginRound(x)
	for _, separator := range s.separators {
		if !separator.isDue() {
			continue
		}
		if !separator.pointOnly && g.lp == nil {
			g.describe(lp, t)
		}
		g.separator = separator
		work, start := g.work, separator.counter.Start()
		separator.Separate(g)
		separator.counter.Record(start, int64(g.work-work), 0)
	}
}

// Select returns the best cuts against the point of the last round, within limits on their number
// and their nonzeros.
func (s *Separation) Select(mostCuts, mostNonzeros int) []*Cut {
	g := s.generator
	for _, c := range s.candidates.list {
		g.work += 10 + len(c.Index)
	}
	chosen := s.candidates.selectBest(g.x, g.isOffBounds, mostCuts, mostNonzeros)
	s.selected = append(s.selected, chosen...)
	return chosen
}

// TakeSelected returns the cuts that were selected since the last call, for the pool.
func (s *Separation) TakeSelected() []*Cut {
	selected := s.selected
	s.selected = nil
	return selected
}

// Keep takes back a cut that has left the LP, in case it is violated again.
func (s *Separation) Keep(c *Cut) { s.candidates.add(c, nil) }

// TakeWork returns the work since the last call, in entries visited.
func (s *Separation) TakeWork() int {
	work := s.generator.work
	s.generator.work = 0
	return work
}
