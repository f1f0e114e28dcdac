package mip

import (
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
)

// node is its parent with one more bound.
type node struct {
	parent *node
	branch propagation.Literal
	// tightenings are the other bounds of a split on a choice, and those that symmetry, reduced costs and
	// strong branching have proved at the node.
	tightenings []propagation.Literal
	// basis is the parent's, until the node is solved. It is nil if memory is short.
	basis *relaxation.Snapshot

	bound           float64 // checked
	parentObjective float64
	distance        float64 // by which the branch moves its column from the parent's point
	estimate        float64 // a guess at the best objective below the node
	depth           int32
	place           [2]int32 // in the queue's heaps, by order
}

// order is a rule of node selection.
type order int

const (
	bestBound order = iota
	// bestEstimate is a hybrid: it goes by the sum of the estimate and the parent's objective.
	bestEstimate
)

func (n *node) key(by order) float64 {
	if by == bestBound {
		return n.bound
	}
	return n.parentObjective + n.estimate
}

// precedes breaks ties in favour of the deeper node.
func (n *node) precedes(other *node, by order) bool {
	return n.key(by) < other.key(by) || n.key(by) == other.key(by) && n.depth > other.depth
}

// nodeQueue holds the open nodes in two binary heaps, one for each order.
type nodeQueue struct{ heaps [2][]*node }

func (q *nodeQueue) size() int { return len(q.heaps[bestBound]) }

func (q *nodeQueue) first(by order) *node { return q.heaps[by][0] }

func (q *nodeQueue) push(n *node) {
	for by := range q.heaps {
		q.heaps[by] = append(q.heaps[by], n)
		q.sift(order(by), len(q.heaps[by])-1, n)
	}
}

// pop takes out the first node of one order.
func (q *nodeQueue) pop(first order) *node {
	n := q.first(first)
	for by, heap := range q.heaps {
		last := len(heap) - 1
		moved := heap[last]
		heap[last] = nil
		q.heaps[by] = heap[:last]
		if moved != n {
			q.sift(order(by), int(n.place[by]), moved)
		}
	}
	return n
}

// sift puts n into the hole at a place, which it first moves up or down as needed.
func (q *nodeQueue) sift(by order, hole int, n *node) {
	heap := q.heaps[by]
	fillFrom := func(from int) {
		heap[hole] = heap[from]
		heap[hole].place[by] = int32(hole)
		hole = from
	}
	for hole > 0 && n.precedes(heap[(hole-1)/2], by) {
		fillFrom((hole - 1) / 2)
	}
	for child := 2*hole + 1; child < len(heap); child = 2*hole + 1 {
		if child+1 < len(heap) && heap[child+1].precedes(heap[child], by) {
			child++
		}
		if !heap[child].precedes(n, by) {
			break
		}
		fillFrom(child)
	}
	heap[hole] = n
	n.place[by] = int32(hole)
}

// prune drops the nodes above a cutoff.
func (q *nodeQueue) prune(cutoff float64) {
	all := q.heaps[bestBound]
	q.heaps = [2][]*node{}
	for _, n := range all {
		if n.bound <= cutoff {
			q.push(n)
		}
	}
}
