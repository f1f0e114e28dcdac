package mip

import (
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/solver/simplex"
)

// node is its parent with one more bound.
type node struct {
	parent *node
	branch propagation.Literal
	// deduced holds what was found at the node besides by propagation.
	deduced []propagation.Literal
	stand   *simplex.Snapshot // the parent's basis, until the node is solved
	// bound is checked. objective is that of the parent's LP, and distance how far the branch
	// moves its column from there. estimate is a guess at the best point below.
	bound, objective, distance, estimate float64
	depth                                int32
	place                                [2]int32 // in the queue's heaps
}

// The orders of a queue.
const (
	byBound = iota
	byPromise
)

func (n *node) key(order int) float64 {
	if order == byBound {
		return n.bound
	}
	return n.objective + n.estimate
}

// queue holds the open nodes in two heaps, one for each order.
type queue struct{ heaps [2][]*node }

func (q *queue) size() int { return len(q.heaps[byBound]) }

func (q *queue) first(order int) *node { return q.heaps[order][0] }

func (q *queue) push(n *node) {
	for order := range q.heaps {
		q.heaps[order] = append(q.heaps[order], n)
		q.sift(order, len(q.heaps[order])-1, n)
	}
}

func (q *queue) remove(n *node) {
	for order, heap := range q.heaps {
		last := len(heap) - 1
		moved := heap[last]
		heap[last], q.heaps[order] = nil, heap[:last]
		if moved != n {
			q.sift(order, int(n.place[order]), moved)
		}
	}
}

// sift puts n into the hole at a place, which it first moves up or down as needed.
func (q *queue) sift(order, at int, n *node) {
	heap := q.heaps[order]
	before := func(a, b *node) bool {
		return a.key(order) < b.key(order) || a.key(order) == b.key(order) && a.depth > b.depth
	}
	fill := func(from int) { heap[at], heap[from].place[order], at = heap[from], int32(at), from }
	for at > 0 && before(n, heap[(at-1)/2]) {
		fill((at - 1) / 2)
	}
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && before(heap[child+1], heap[child]) {
			child++
		}
		if !before(heap[child], n) {
			break
		}
		fill(child)
	}
	heap[at], n.place[order] = n, int32(at)
}

// prune drops the nodes above a cutoff.
func (q *queue) prune(cutoff float64) {
	all := q.heaps[byBound]
	q.heaps = [2][]*node{}
	for _, n := range all {
		if n.bound <= cutoff {
			q.push(n)
		}
	}
}
