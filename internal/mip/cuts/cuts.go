// Package cuts finds inequalities that every integer point meets and the LP's optimum does not.
//
// Most come from one generator. It aggregates rows, substitutes a bound for each variable, and
// applies mixed-integer rounding or lifts a cover. Gomory, aggregation and zero-half cuts differ
// only in the rows' weights. Since any weights will do, errors in them cannot make a cut invalid.
//
// Every later step bounds its own rounding and loosens the inequality by it, as in Cook, Dash,
// Fukasawa and Goycoolea's "Numerically safe Gomory mixed-integer cuts"; see safe.go.
package cuts

import (
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/statistics"
)

// Separator finds one kind of cut.
type Separator interface {
	// Separate offers the generator cuts against its point. They must hold for every integer point
	// within the bounds of its domain.
	Separate(g *Generator)
}

// Kind is a row of the table of separators.
type Kind struct {
	Name string
	New  func() Separator
}

// Table lists the separators in the order in which they are called, the cheapest first.
var Table = []Kind{
	{"implied bound", func() Separator { return impliedBounds{} }},
	{"clique", func() Separator { return &cliqueSeparator{} }},
	{"aggregation", func() Separator { return &aggregationSeparator{} }},
	{"Gomory", func() Separator { return gomory{} }},
	{"zero-half", func() Separator { return zeroHalf{} }},
}

// Cut is aᵀx ≤ Upper. It never changes, and its address is its identity.
type Cut struct {
	model.Constraint
	// Origin is the name of the separator that found it.
	Origin string

	norm float64
	hash uint64 // the same for the multiples of one cut
}

// Tableau is an optimal basis.
type Tableau interface {
	// BasicWeight reports whether column j is basic, and the squared length of its row of B⁻¹.
	BasicWeight(j int) (weight float64, basic bool)
	// InverseRow returns the weights of the rows whose sum has no basic column but j.
	InverseRow(j int) (rows []int32, weights []float64)
}

// Separation runs the separators on one model, round after round.
type Separation struct {
	generator  *Generator
	candidates *candidates
	separators []*scheduled
}

// scheduled is a separator with its record. One whose cuts are not selected is skipped for
// exponentially more rounds, and gets exponentially less work.
type scheduled struct {
	Separator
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

// NewSeparation returns the separation of m by some kinds of separator. The domain holds m's
// bounds, and implied what probing has found.
func NewSeparation(
	kinds []Kind, m *model.Model, d *propagation.Domain, implied [][]propagation.Literal, sheet *statistics.Sheet,
) *Separation {
	s := &Separation{candidates: newCandidates(m.Cols())}
	s.generator = newGenerator(m, d, implied, s.candidates)
	for _, kind := range kinds {
		counter := sheet.Counter(statistics.Separator, kind.Name)
		s.separators = append(s.separators, &scheduled{Separator: kind.New(), counter: counter})
	}
	return s
}

// Separate looks for cuts against x, an optimum of lp. Select then chooses among them.
func (s *Separation) Separate(lp *model.Model, x []float64, t Tableau) {
	g := s.generator
	g.beginRound(lp, x, t)
	for _, separator := range s.separators {
		if !separator.isDue() {
			continue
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
	return s.candidates.selectBest(g.x, g.isOffBounds, mostCuts, mostNonzeros)
}

// Keep takes back a cut that has left the LP, in case it is violated again.
func (s *Separation) Keep(c *Cut) { s.candidates.add(c, nil) }

// TakeWork returns the work since the last call, in entries visited.
func (s *Separation) TakeWork() int {
	work := s.generator.work
	s.generator.work = 0
	return work
}
