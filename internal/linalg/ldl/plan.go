// Package ldl factorizes a sparse symmetric quasi-definite matrix as LDLᵀ, by a
// supernodal left-looking method with a fixed order of pivots.
//
// Analyze chooses the order, and New lays out the factor once for any number
// of factorizations. Beyond Analyze, every index is a position in that order.
package ldl

import (
	"slices"

	"example.com/lpsolve/internal/linalg/ordering"
)

// Plan is an order of elimination and what it would cost.
type Plan struct {
	// Order lists the vertices by position, and Position is its inverse.
	Order, Position []int32
	Nonzeros        float64 // of L
	Work            float64 // multiplications and additions of a factorization

	graph  *ordering.Graph
	parent []int32 // the elimination tree, in postorder
	count  []int32 // the entries in each column of L, with the diagonal
}

// Bytes forecasts the memory of the factor, whose panels store some zeros.
func (p *Plan) Bytes() int64 { return int64(10*p.Nonzeros) + 150*int64(len(p.Order)) }

// Shrink frees what only New and Improved need. The order and the costs remain.
func (p *Plan) Shrink() { p.graph, p.parent, p.count = nil, nil, nil }

// dissectAbove is the work per edge of the graph past which nested dissection
// may repay its own cost.
const dissectAbove = 3000

// Analyze returns the cheapest of the orders that it tries, or nil if stopped.
func Analyze(g *ordering.Graph, threads int, stop func() bool) *Plan {
	return Quick(g, func(int64) bool { return stop() }).Improved(threads, stop)
}

// Quick returns the plan by minimum degree, or nil if stopped.
func Quick(g *ordering.Graph, stop func(read int64) bool) *Plan {
	return InOrder(g, ordering.MinimumDegree(g, nil, stop))
}

// Dissectable returns the edges of the graph if Improved would dissect it, or 0.
func (p *Plan) Dissectable() int64 {
	if edges := len(p.graph.Adjacent); p.Work >= dissectAbove*float64(edges+10000) {
		return int64(edges)
	}
	return 0
}

// Improved returns the plan by nested dissection, if that is worth trying and
// turns out cheaper, or else p.
func (p *Plan) Improved(threads int, stop func() bool) *Plan {
	if p == nil || p.Dissectable() == 0 {
		return p
	}
	if other := InOrder(p.graph, ordering.NestedDissection(p.graph, threads, stop)); other == nil || other.Work < p.Work {
		return other
	}
	return p
}

// InOrder returns the plan that eliminates the vertices in the given order, or nil if that is nil.
func InOrder(g *ordering.Graph, order []int32) *Plan {
	if order == nil {
		return nil
	}
	p := &Plan{graph: g, Order: order, Position: inverse(order)}
	p.findTree()
	p.postorder(p.subtreeSizes())
	p.countColumns()
	p.postorder(p.count) // so that a column follows the child most like it
	for _, c := range p.count {
		p.Nonzeros += float64(c)
		p.Work += float64(c) * float64(c)
	}
	return p
}

func inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for k, v := range order {
		position[v] = int32(k)
	}
	return position
}

func none(n int) []int32 { return slices.Repeat([]int32{-1}, n) }

// findTree is Liu's method: each earlier neighbour's root becomes a child.
func (p *Plan) findTree() {
	p.parent = none(len(p.Order))
	shortcut := none(len(p.Order))
	for k, v := range p.Order {
		for _, u := range p.graph.Neighbours(v) {
			for i := p.Position[u]; i >= 0 && i < int32(k); {
				next := shortcut[i]
				shortcut[i] = int32(k)
				if next < 0 {
					p.parent[i] = int32(k)
				}
				i = next
			}
		}
	}
}

func (p *Plan) subtreeSizes() []int32 {
	size := make([]int32, len(p.parent))
	for k, up := range p.parent {
		size[k]++
		if up >= 0 {
			size[up] += size[k]
		}
	}
	return size
}

// postorder renumbers the columns so that each subtree is contiguous, with the
// child of largest key last.
func (p *Plan) postorder(key []int32) {
	n := len(p.parent)
	size, lastChild := p.subtreeSizes(), none(n)
	for k, up := range p.parent {
		if up >= 0 && (lastChild[up] < 0 || key[k] >= key[lastChild[up]]) {
			lastChild[up] = int32(k)
		}
	}
	// From the roots down, each subtree takes the top of the room that is left.
	renamed := make([]int32, n)
	room := make([]int32, n)
	top := int32(n)
	for k, up := range slices.Backward(p.parent) {
		switch {
		case up < 0:
			renamed[k], top = top-1, top-size[k]
		case lastChild[up] == int32(k):
			renamed[k] = renamed[up] - 1
		default:
			renamed[k], room[up] = room[up]-1, room[up]-size[k]
		}
		room[k] = renamed[k]
		if lastChild[k] >= 0 {
			room[k] -= size[lastChild[k]]
		}
	}
	order := make([]int32, n)
	parent := none(n)
	count := make([]int32, n)
	for k, to := range renamed {
		order[to] = p.Order[k]
		if p.parent[k] >= 0 {
			parent[to] = renamed[p.parent[k]]
		}
		if p.count != nil {
			count[to] = p.count[k]
		}
	}
	p.Order = order
	p.Position = inverse(order)
	p.parent = parent
	p.count = count
}

// countColumns follows Gilbert, Ng and Peyton. Row i of L is a subtree, and
// adding 1 at each of its leaves, and −1 where two leaves in a row meet and
// above its root, makes the sum over any column's descendants 1 if the column
// is in it and 0 if not.
func (p *Plan) countColumns() {
	n := len(p.parent)
	size := p.subtreeSizes()
	lastLeaf := none(n)
	lastSeen := none(n)
	set := none(n)
	for k := range int32(n) {
		if size[k] == 1 {
			p.count[k]++
		}
		for _, u := range p.graph.Neighbours(p.Order[k]) {
			i := p.Position[u]
			if i < k {
				continue
			}
			if lastSeen[i] <= k-size[k] {
				p.count[k]++
				if lastLeaf[i] >= 0 {
					p.count[root(set, lastLeaf[i])]--
				}
				lastLeaf[i] = k
			}
			lastSeen[i] = k
		}
		set[k] = p.parent[k]
		if set[k] >= 0 {
			p.count[set[k]]--
		}
	}
	for k, up := range p.parent {
		if up >= 0 {
			p.count[up] += p.count[k]
		}
	}
}

// root follows set upward to its end, and halves the path.
func root(set []int32, k int32) int32 {
	for set[k] >= 0 {
		if above := set[set[k]]; above >= 0 {
			set[k] = above
		}
		k = set[k]
	}
	return k
}
