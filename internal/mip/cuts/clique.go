package cuts

import (
	"cmp"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// cliqueSeparator looks for cliques of the conflict graph whose values sum to more than 1.
type cliqueSeparator struct{ search *cliqueSearch }

func (c *cliqueSeparator) Separate(g *Generator) {
	if c.search == nil {
		c.search = g.cliques.newSearch(g.domain)
	}
	g.work += c.search.separate(g.x, func(cut model.Constraint) { g.offer(cut) })
}

const (
	// mostVertices bounds the graph in which violated cliques are sought, whose matrix is dense.
	mostVertices = 1500
	// leastCliqueViolation is how far above 1 a clique's sum must be to be worth extending.
	leastCliqueViolation = 10 * fractionTol
)

// separate grows a clique from each fractional side, heaviest neighbour first, and passes on
// those that are violated. It returns its work.
func (s *cliqueSearch) separate(x []float64, found func(model.Constraint)) (work int) {
	s.work = 0
	sides := s.fractionalSides(x)
	neighbours := s.table.conflictGraph(sides)
	common := newBitset(len(sides)) // the neighbours of every member so far
	used := make([]bool, len(sides))
	for start := len(sides) - 1; start >= 0; start-- {
		if used[start] {
			continue
		}
		copy(common, neighbours[start])
		members, sum := []int{start}, s.weight(sides[start], x)
		for k := range sides {
			if common.has(k) {
				members = append(members, k)
				sum += s.weight(sides[k], x)
				common.intersect(neighbours[k])
			}
		}
		if sum <= 1+leastCliqueViolation {
			continue
		}
		clique := make([]propagation.Side, len(members))
		for k, member := range members {
			clique[k] = sides[member]
			used[member] = true
		}
		found(s.inequality(s.extend(clique)))
	}
	return s.work + len(sides)*len(sides)
}

func (s *cliqueSearch) weight(side propagation.Side, x []float64) float64 {
	return side.At(x) - s.domain.Least(side)
}

// fractionalSides returns the fractional sides that are in some clique, the heaviest first.
func (s *cliqueSearch) fractionalSides(x []float64) (sides []propagation.Side) {
	for k, cliques := range s.table.bySide {
		side := propagation.Side(k)
		if len(cliques) > 0 && s.domain.Binary(side.Column()) && fractional(x[side.Column()]) {
			sides = append(sides, side)
		}
	}
	slices.SortStableFunc(sides, func(a, b propagation.Side) int {
		return cmp.Compare(s.weight(b, x), s.weight(a, x))
	})
	return sides[:min(len(sides), mostVertices)]
}

// conflictGraph returns, for each of the sides, the places of those that it excludes.
func (t *CliqueTable) conflictGraph(sides []propagation.Side) []bitset {
	neighbours := make([]bitset, len(sides))
	placesIn := make(map[int32][]int) // by clique
	for k, side := range sides {
		neighbours[k] = newBitset(len(sides))
		for _, clique := range t.bySide[side] {
			for _, other := range placesIn[clique] {
				neighbours[k].add(other)
				neighbours[other].add(k)
			}
			placesIn[clique] = append(placesIn[clique], k)
		}
	}
	return neighbours
}
