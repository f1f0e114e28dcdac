package kkt

import (
	"iter"
	"slices"

	"example.com/lpsolve/internal/linalg/ldl"
	"example.com/lpsolve/internal/linalg/ordering"
	"example.com/lpsolve/internal/linalg/sparse"
)

// choice is a set of columns to keep, and the plan for the system that results.
// Its vertices are the rows and then the kept columns.
type choice struct {
	limit    int32 // columns that are longer are kept
	kept     []int32
	vertex   []int32 // by column; -1 if eliminated
	assembly float64 // products in forming the eliminated part
	plan     *ldl.Plan
}

// What an entry of L and a product in the assembly cost, in operations of the
// dense kernels.
const (
	entryCost    = 300
	assemblyCost = 60
)

// kernelSpeed is the operations of the dense kernels in a unit of work.
const kernelSpeed = 50

// bytesPerEdge is for the graph, and the ordering's copies of it.
const bytesPerEdge = 12

// dissectionWork is the work of nested dissection for each edge.
const dissectionWork = 400

// orderingWork is the usual work of minimum degree.
func orderingWork(vertices, edges int) int64 { return int64(1000*vertices + 60*edges) }

// order plans by minimum degree. It spends the usual work beforehand, and any
// more as it goes: long lists can make it ten times the usual.
func order(g *ordering.Graph, run Supervisor) *ldl.Plan {
	credit := orderingWork(g.Size(), len(g.Adjacent))
	run.Spend(credit)
	return ldl.Quick(g, func(read int64) bool {
		const readWork = 2
		covered := min(readWork*read, credit)
		credit -= covered
		run.Spend(readWork*read - covered)
		return run.Cancelled()
	})
}

func (c *choice) cost() float64 {
	return c.plan.Work + entryCost*c.plan.Nonzeros + assemblyCost*c.assembly
}

// stabilityBonus favours keeping fewer columns, which makes the factorization more stable.
const stabilityBonus = 2

// choose predicts the work with each limit on the length of an eliminated
// column, and returns the cheapest choice, or nil if it is cancelled.
func choose(a, q *sparse.Matrix, threads int, run Supervisor) (best *choice) {
	stop := run.Cancelled
	run.Spend(int64(40 * (a.Nonzeros() + a.Cols)))
	byRows := a.Transpose()
	for _, limit := range limits(a) {
		c := newChoice(a, q, limit)
		// A clique of the longest column must be factorized, whatever the order.
		clique := float64(limit)
		if best != nil && (len(c.kept) == len(best.kept) || assemblyCost*c.assembly+clique*clique*clique/3 > best.cost()) {
			continue
		}
		run.Spend(int64(5 * c.assembly))
		edges := c.countEdges(a, byRows, q, stop)
		// L has an entry for every edge, and its work is least if they are spread evenly.
		entries := float64(edges) / 2
		if best != nil &&
			assemblyCost*c.assembly+entries*(entryCost+entries/float64(a.Rows+len(c.kept))) > stabilityBonus*best.cost() {
			continue
		}
		if stop() || !run.Reserve(bytesPerEdge*int64(edges)) {
			return nil
		}
		c.plan = order(c.graph(a, byRows, q, edges), run)
		if c.plan == nil {
			return nil
		}
		if best == nil || c.cost() < stabilityBonus*best.cost() {
			best = c
		}
	}
	run.Spend(dissectionWork * best.plan.Dissectable())
	best.plan = best.plan.Improved(run.Threads(threads), stop)
	if best.plan == nil {
		return nil
	}
	return best
}

// limits returns the longest eliminated column of each choice worth analyzing,
// in ascending order: the augmented system, the normal equations without dense
// columns, and with them.
func limits(a *sparse.Matrix) []int32 {
	longest := int32(0)
	products := 0.0
	long := 0
	for j := range a.Cols {
		length := a.Start[j+1] - a.Start[j]
		longest, products = max(longest, length), products+float64(length)*float64(length)
		if length > 1 {
			long++
		}
	}
	var all []int32
	// Unless columns are long, eliminating them is what minimum degree would do. With
	// far fewer of them than rows, the rows may be the better to eliminate.
	const longColumn, tall = 40, 2
	if products > longColumn*float64(a.Nonzeros()) && longest > longColumn || long > 0 && a.Rows > tall*long {
		all = append(all, 1)
	}
	if dense := int32(max(longColumn, 10*a.Nonzeros()/max(a.Cols, 1))); dense < longest {
		all = append(all, dense)
	}
	return append(all, longest)
}

// newChoice keeps the columns that are longer than limit or that Q couples.
func newChoice(a, q *sparse.Matrix, limit int32) *choice {
	c := &choice{limit: limit, vertex: make([]int32, a.Cols)}
	for j := range a.Cols {
		index, _ := column(q, j)
		length := a.Start[j+1] - a.Start[j]
		if length > limit || slices.ContainsFunc(index, func(other int32) bool { return int(other) != j }) {
			c.vertex[j], c.kept = int32(a.Rows+len(c.kept)), append(c.kept, int32(j))
		} else {
			c.vertex[j], c.assembly = -1, c.assembly+float64(length)*float64(length+1)/2
		}
	}
	return c
}

// neighbours yields those of each vertex in turn, in a slice that it uses again.
func (c *choice) neighbours(a, byRows, q *sparse.Matrix) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		var list []int32
		seen := slices.Repeat([]int32{-1}, a.Rows)
		for i := range int32(a.Rows) {
			list, seen[i] = list[:0], i
			columns, _ := byRows.Col(int(i))
			for _, j := range columns {
				if v := c.vertex[j]; v >= 0 {
					list = append(list, v)
					continue
				}
				for _, other := range a.Index[a.Start[j]:a.Start[j+1]] {
					if seen[other] != i {
						seen[other], list = i, append(list, other)
					}
				}
			}
			if !yield(list) {
				return
			}
		}
		for _, j := range c.kept {
			index, _ := a.Col(int(j))
			list = append(list[:0], index...)
			index, _ = column(q, int(j))
			for _, other := range index {
				if other != j {
					list = append(list, c.vertex[other])
				}
			}
			if !yield(list) {
				return
			}
		}
	}
}

// countEdges returns the entries of the graph's lists.
func (c *choice) countEdges(a, byRows, q *sparse.Matrix, stop func() bool) (edges int) {
	vertices := 0
	for list := range c.neighbours(a, byRows, q) {
		edges, vertices = edges+len(list), vertices+1
		if vertices%256 == 0 && stop() {
			break
		}
	}
	return edges
}

func (c *choice) graph(a, byRows, q *sparse.Matrix, edges int) *ordering.Graph {
	g := &ordering.Graph{Start: make([]int32, 1, a.Rows+len(c.kept)+1), Adjacent: make([]int32, 0, edges)}
	for list := range c.neighbours(a, byRows, q) {
		g.Adjacent = append(g.Adjacent, list...)
		g.EndVertex()
	}
	return g
}
