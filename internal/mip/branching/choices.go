package branching

// Branching on special ordered sets, as in Beale and Tomlin's "Special facilities in a general mathematical
// programming system for non-convex problems using ordered sets of variables", and on semicontinuous columns.

import (
	"math"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// Choices are the sets and semicontinuous columns that a search must enforce, since its LP does not.
type Choices struct {
	sets           []model.Set
	semicontinuous []semicontinuous
}

// semicontinuous is a column that is 0, or else within bounds that leave 0 out.
type semicontinuous struct {
	column       int
	lower, upper float64
}

// Split is the bounds of two children, which together hold every point of their parent that meets the choices.
type Split struct {
	// Bounds has at least one for each child. The first child is the one that the point is nearer to.
	Bounds [2][]propagation.Literal
	// Distances say how far the point is from each child, as a sum over the columns.
	Distances [2]float64
}

// NewChoices returns the sets and semicontinuous columns of m. integer says which columns are whole.
func NewChoices(m *model.Model, integer func(j int) bool) *Choices {
	c := &Choices{sets: m.Sets}
	for j := range m.Cols() {
		if !m.Is(j, model.Semicontinuous) {
			continue
		}
		lower, upper := m.ColLower[j], m.ColUpper[j]
		if integer(j) {
			lower, upper = verify.WholeBounds(lower, upper)
		}
		c.semicontinuous = append(c.semicontinuous, semicontinuous{j, lower, upper})
	}
	return c
}

// Columns returns those that a split may bound. Some may be listed twice.
func (c *Choices) Columns() (columns []int) {
	for _, set := range c.sets {
		for _, member := range set.Members {
			columns = append(columns, int(member.Column))
		}
	}
	for _, s := range c.semicontinuous {
		columns = append(columns, s.column)
	}
	return columns
}

// Split returns the split whose nearer child is farthest from a point, or nil if the point meets all the
// choices. The point is first moved into the domain, so each child is smaller than its parent.
func (c *Choices) Split(d *propagation.Domain, x []float64) (best *Split) {
	value := func(j int) float64 { return d.Clamp(j, x[j]) }
	consider := func(s *Split) {
		if s != nil && (best == nil || s.Distances[0] > best.Distances[0]) {
			best = s
		}
	}
	for _, set := range c.sets {
		d.Work += 2 * len(set.Members)
		consider(splitSet(set, value))
	}
	for _, s := range c.semicontinuous {
		d.Work += 2
		consider(s.split(value(s.column)))
	}
	return best
}

func (s semicontinuous) split(v float64) *Split {
	distance := max(s.lower-v, v-s.upper)
	if v == 0 || distance <= 0 {
		return nil
	}
	split := &Split{}
	split.fixAtZero(0, s.column, v)
	split.Bounds[1] = []propagation.Literal{propagation.AtLeast(s.column, s.lower), propagation.AtMost(s.column, s.upper)}
	split.Distances[1] = distance
	return split.nearerFirst()
}

// splitSet cuts a set in the middle of its nonzeros.
func splitSet(set model.Set, value func(j int) float64) *Split {
	first, last := len(set.Members), 0
	for place, member := range set.Members {
		if value(int(member.Column)) != 0 {
			first, last = min(first, place), place
		}
	}
	if last-first < set.Order {
		return nil
	}
	split, window := &Split{}, MiddleWindow(set, first, last)
	for place, member := range set.Members {
		j := int(member.Column)
		if place < window {
			split.fixAtZero(0, j, value(j))
		} else if place >= window+set.Order-1 {
			split.fixAtZero(1, j, value(j))
		}
	}
	return split.nearerFirst()
}

// MiddleWindow returns where the window of neighbours starts that is nearest to the middle of two places in a
// set. It is never the first window.
func MiddleWindow(set model.Set, first, last int) int {
	return min(max((first+last+2-set.Order)/2, 1), len(set.Members)-set.Order)
}

func (s *Split) fixAtZero(child, j int, v float64) {
	s.Bounds[child] = append(s.Bounds[child], propagation.AtMost(j, 0), propagation.AtLeast(j, 0))
	s.Distances[child] += math.Abs(v)
}

func (s *Split) nearerFirst() *Split {
	if s.Distances[1] < s.Distances[0] {
		s.Bounds[0], s.Bounds[1] = s.Bounds[1], s.Bounds[0]
		s.Distances[0], s.Distances[1] = s.Distances[1], s.Distances[0]
	}
	return s
}
