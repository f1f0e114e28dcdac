package cuts

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

// aggregationSeparator is the heuristic of Marchand and Wolsey's "Aggregation and mixed integer
// rounding to solve MIPs". It gives rounding, cover and flow cover cuts of single rows and of paths.
type aggregationSeparator struct {
	firstRow int       // the one at which the last round ran out of work
	slacks   []float64 // by row, in units of its largest coefficient
	path     []int32
}

const (
	// A path starts from a row with at most nearlyTight slack, and goes on through tight ones.
	nearlyTight, tight = 0.1, 1e-6
	// longestPath is the most rows that are aggregated. Longer paths seldom give a cut.
	longestPath = 6
	// mostPathWeight bounds the weight of a row and its inverse, which keeps the cut well scaled.
	mostPathWeight = 1e4
	// aggregationWork is the work of a round, for each nonzero.
	aggregationWork = 200
)

func (s *aggregationSeparator) Separate(g *Generator) {
	s.slacks = s.slacks[:0]
	for i := range g.lp.Rows() {
		_, value := g.byRows.Col(i)
		s.slacks = append(s.slacks, g.row(i).slack()*g.row(i).step/model.MaxAbs(value))
	}
	limit := g.workLimit(aggregationWork)
	for k := range s.slacks {
		i := (k + s.firstRow) % len(s.slacks)
		if g.work > limit {
			s.firstRow = i
			break
		}
		if s.slacks[i] <= nearlyTight {
			s.followPath(g, i)
		}
	}
}

// followPath starts from one row. While that gives no cut, it adds another.
func (s *aggregationSeparator) followPath(g *Generator, start int) {
	distance := g.row(start).distance
	nearUpper := distance[upperEnd] <= distance[lowerEnd]+fractionTol
	nearLower := distance[lowerEnd] <= distance[upperEnd]+fractionTol
	g.clearAggregation()
	s.path = s.path[:0]
	for row, weight := int32(start), 1.0; row != noRow; row, weight = s.nextRow(g) {
		g.aggregateRow(row, weight)
		s.path = append(s.path, row)
		foundBelow := (len(s.path) > 1 || nearUpper) && g.deriveCut(1)
		foundAbove := (len(s.path) > 1 || nearLower) && g.deriveCut(-1)
		if foundBelow || foundAbove || len(s.path) == longestPath {
			return
		}
	}
}

// nextRow returns the row and weight that cancel the continuous column which is farthest from its
// bounds, or noRow.
func (s *aggregationSeparator) nextRow(g *Generator) (row int32, weight float64) {
	row = noRow
	farthest := tight
	for _, j := range g.aggregation.Index {
		v, a := &g.variables[j], g.coefficient(j)
		if int(j) >= g.n || v.integer || a == 0 || v.slack() <= farthest {
			continue
		}
		if i, w := s.rowToCancel(g, j, a); i != noRow {
			row, weight = i, w
			farthest = v.slack()
		}
	}
	return row, weight
}

// rowToCancel returns the best row whose multiple cancels a·x[j], or noRow.
func (s *aggregationSeparator) rowToCancel(g *Generator, j int32, a float64) (row int32, weight float64) {
	index, value := g.lp.A.Col(int(j))
	g.work += 4 * len(index)
	row = noRow
	bestRank := math.MaxInt
	for t, i := range index {
		w := -a / value[t]
		badlyScaled := math.Abs(w) > mostPathWeight || math.Abs(w)*mostPathWeight < 1
		if s.slacks[i] > tight || badlyScaled || slices.Contains(s.path, i) {
			continue
		}
		if rank := rowRank(g, i, j); rank < bestRank {
			row, weight = i, w
			bestRank = rank
		}
	}
	return row, weight
}

// rowRank puts equations first, and then short rows. Ties fall another way in each round.
func rowRank(g *Generator, i, j int32) int {
	const ties, inequality = 8, 1 << 30
	length := int(g.byRows.Start[i+1] - g.byRows.Start[i])
	rank := ties*length + (int(i)*g.round*5+int(j))%ties
	if g.lp.RowLower[i] != g.lp.RowUpper[i] {
		rank += inequality
	}
	return rank
}
