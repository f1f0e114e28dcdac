package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// CliqueTable lists sets of binaries' sides of which at most one can be at its top.
type CliqueTable struct {
	domain  *propagation.Domain
	members [][]int32
	bySide  [][]int32
	// packing gives, for a clique that is all that a row says, the row; else -1.
	packing []int32
	stamps  []int32 // by side
	stamp   int32
	work    int
}

// NewCliqueTable takes from each row its heaviest binaries, and from probing the pairs.
func NewCliqueTable(m *model.Model, byRows *sparse.Matrix, d *propagation.Domain, implied [][]propagation.Literal) *CliqueTable {
	c := &CliqueTable{domain: d, bySide: make([][]int32, len(d.Box)), stamps: make([]int32, len(d.Box))}
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		row := int32(i)
		if m.RowUpper[i]-m.RowLower[i] < model.Inf {
			row = -1
		}
		c.addRow(index, value, 1, m.RowUpper[i]+m.Allowance(i), row)
		c.addRow(index, value, -1, m.Allowance(i)-m.RowLower[i], row)
	}
	for side, list := range implied {
		if len(list) == 0 || !d.Binary(side/2) || c.work > pairWork {
			continue
		}
		c.markNeighbours(int32(side))
		for _, l := range list {
			if d.Binary(l.Column()) && !d.Holds(l) && c.stamps[l.Side^1] != c.stamp {
				c.add([]int32{int32(side), l.Side ^ 1}, -1)
			}
		}
	}
	c.work = 0
	return c
}

// pairWork bounds the search for pairs that the rows' cliques lack, and roundWork any other task.
const pairWork, roundWork = 10_000_000, 3_000_000

func (c *CliqueTable) add(sides []int32, row int32) {
	for _, side := range sides {
		c.bySide[side] = append(c.bySide[side], int32(len(c.members)))
	}
	c.members, c.packing = append(c.members, sides), append(c.packing, row)
}

func (c *CliqueTable) addRow(index []int32, value []float64, sign, slack float64, row int32) {
	type weighted struct {
		side int32
		a    float64
	}
	if slack == model.Inf {
		return
	}
	binaries, size := make([]weighted, 0, len(index)), math.Abs(slack)
	for t, j := range index {
		a, side := sign*value[t], 2*j
		if a < 0 {
			a, side = -a, side+1
		}
		slack, size = slack-a*c.domain.Box[side], size+a*math.Abs(c.domain.Box[side])
		if c.domain.Binary(int(j)) {
			binaries = append(binaries, weighted{side, a})
		}
	}
	slices.SortStableFunc(binaries, func(p, q weighted) int { return cmp.Compare(q.a, p.a) })
	count, rounding := 1, float64(len(index)+4)*decimal.Epsilon
	for count < len(binaries) && binaries[count-1].a+binaries[count].a > slack+rounding*(size+binaries[0].a) {
		count++
	}
	if count < 2 {
		return
	}
	sides := make([]int32, count)
	for k := range sides {
		sides[k] = binaries[k].side
	}
	if count < len(index) || binaries[0].a > slack {
		row = -1
	}
	c.add(sides, row)
}

// markNeighbours gives a new stamp to the sides that exclude this one.
func (c *CliqueTable) markNeighbours(side int32) {
	c.stamp++
	for _, k := range c.bySide[side] {
		for _, other := range c.members[k] {
			c.stamps[other] = c.stamp
		}
		c.work += 2 + len(c.members[k])
	}
	c.stamps[side], c.stamps[side^1] = 0, 0
}

// extend adds to a clique the sides that exclude all of it, one after the other.
func (c *CliqueTable) extend(clique []int32) []int32 {
	var candidates []int32
	c.markNeighbours(clique[0])
	for _, k := range c.bySide[clique[0]] {
		for _, other := range c.members[k] {
			if c.stamps[other] == c.stamp && c.domain.Binary(int(other>>1)) {
				candidates, c.stamps[other] = append(candidates, other), 0
			}
		}
	}
	for next := 1; len(candidates) > 0 && c.work < roundWork; next++ {
		if next == len(clique) {
			clique = append(clique, candidates[0])
		}
		c.markNeighbours(clique[next])
		candidates = slices.DeleteFunc(candidates, func(side int32) bool { return c.stamps[side] != c.stamp })
	}
	return clique
}

// inequality returns Σ (side − its bound) ≤ 1.
func (c *CliqueTable) inequality(sides []int32) model.Constraint {
	row := model.Constraint{Index: make([]int32, len(sides)), Value: make([]float64, len(sides)), Lower: -model.Inf, Upper: 1}
	for k, side := range sides {
		row.Index[k], row.Value[k] = side>>1, float64(1-2*(side&1))
		row.Upper += c.domain.Box[side]
	}
	return row
}

// Merge returns larger cliques, and the rows that they make needless.
func (c *CliqueTable) Merge() (larger []model.Constraint, needless []int32) {
	covered, hits := make([]bool, len(c.members)), make([]int32, len(c.members))
	var met []int32
	for k, sides := range c.members {
		if covered[k] || c.packing[k] < 0 || c.work > roundWork {
			continue
		}
		clique := c.extend(slices.Clone(sides))
		if len(clique) == len(sides) {
			continue
		}
		larger, met = append(larger, c.inequality(clique)), met[:0]
		for _, side := range clique {
			met = append(met, c.bySide[side]...)
		}
		for _, other := range met {
			hits[other]++
			if int(hits[other]) == len(c.members[other]) && c.packing[other] >= 0 && !covered[other] {
				covered[other], needless = true, append(needless, c.packing[other])
			}
		}
		for _, other := range met {
			hits[other] = 0
		}
	}
	return larger, needless
}

// mostVertices bounds the graph in which violated cliques are sought.
const mostVertices = 1500

// separate grows a clique from each fractional side, heaviest neighbour first, and passes on
// those that weigh more than 1. It returns its work.
func (c *CliqueTable) separate(x []float64, found func(model.Constraint)) int {
	weight := func(side int32) float64 { return propagation.Literal{Side: side}.At(x) - c.domain.Box[side] }
	var sides []int32
	for side, cliques := range c.bySide {
		if len(cliques) > 0 && c.domain.Binary(side/2) && fractional(x[side/2]) {
			sides = append(sides, int32(side))
		}
	}
	slices.SortStableFunc(sides, func(a, b int32) int { return cmp.Compare(weight(b), weight(a)) })
	sides = sides[:min(len(sides), mostVertices)]
	c.work = 0
	graph := c.graph(sides)
	open, used := newBitset(len(sides)), make([]bool, len(sides))
	for start := len(sides) - 1; start >= 0; start-- {
		if used[start] {
			continue
		}
		copy(open, graph[start])
		places, sum := []int{start}, weight(sides[start])
		for k := range sides {
			if open.has(k) {
				places, sum = append(places, k), sum+weight(sides[k])
				for w := range open {
					open[w] &= graph[k][w]
				}
			}
		}
		if sum > 1+10*fractionTol {
			clique := make([]int32, len(places))
			for k, place := range places {
				clique[k], used[place] = sides[place], true
			}
			found(c.inequality(c.extend(clique)))
		}
	}
	return c.work + len(sides)*len(sides)
}

// graph returns, for each of the sides, the places of those that it excludes.
func (c *CliqueTable) graph(sides []int32) []bitset {
	graph, within := make([]bitset, len(sides)), make(map[int32][]int)
	for k, side := range sides {
		graph[k] = newBitset(len(sides))
		for _, clique := range c.bySide[side] {
			for _, other := range within[clique] {
				graph[k].add(other)
				graph[other].add(k)
			}
			within[clique] = append(within[clique], k)
		}
	}
	return graph
}
