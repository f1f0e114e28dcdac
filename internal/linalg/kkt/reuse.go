package kkt

import (
	"slices"

	"example.com/lpsolve/internal/linalg/ldl"
	"example.com/lpsolve/internal/linalg/ordering"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Ordering is the order of a system's pivots, for a system of a like pattern to use again.
type Ordering struct {
	pivots []pivot
	limit  int32   // the longest column that may be eliminated first
	cost   float64 // of a factorization
}

// pivot is a row, or a column that is kept.
type pivot struct {
	index    int32
	isColumn bool
}

// Ordering returns the system's.
func (s *System) Ordering() *Ordering {
	o := &Ordering{pivots: make([]pivot, len(s.plan.Order)), limit: s.limit, cost: s.cost()}
	for k, vertex := range s.plan.Order {
		o.pivots[k] = pivot{index: vertex}
		if int(vertex) >= s.a.Rows {
			o.pivots[k] = pivot{index: s.kept[int(vertex)-s.a.Rows], isColumn: true}
		}
	}
	return o
}

// Renumbered returns the ordering for a larger system, in which row i is rows[i] and column j is
// cols[j]. Columns past the end of cols are left out.
func (o *Ordering) Renumbered(rows, cols []int32) *Ordering {
	renumbered := &Ordering{pivots: make([]pivot, 0, len(o.pivots)), limit: o.limit, cost: o.cost}
	for _, p := range o.pivots {
		if !p.isColumn {
			renumbered.pivots = append(renumbered.pivots, pivot{index: rows[p.index]})
		} else if int(p.index) < len(cols) {
			renumbered.pivots = append(renumbered.pivots, pivot{index: cols[p.index], isColumn: true})
		}
	}
	return renumbered
}

// Restricted undoes Renumbered, for a system that has only the listed rows and columns, in ascending
// order. It returns nil if o is nil.
func (o *Ordering) Restricted(rows, cols []int32) *Ordering {
	if o == nil {
		return nil
	}
	restricted := &Ordering{pivots: make([]pivot, 0, len(o.pivots)), limit: o.limit, cost: o.cost}
	for _, p := range o.pivots {
		listed := rows
		if p.isColumn {
			listed = cols
		}
		if place, found := slices.BinarySearch(listed, p.index); found {
			restricted.pivots = append(restricted.pivots, pivot{int32(place), p.isColumn})
		}
	}
	return restricted
}

// Serve hands the system and its factors over to another run.
func (s *System) Serve(run Supervisor) {
	s.run, s.AdaptiveRegularization = run, false
	if s.factor != nil {
		s.factor.Stop, s.factor.Threads = run.Cancelled, run.Threads
	}
}

// IsFactorizedFor reports whether the factors have the diagonal h, and a regularization that needs no change.
func (s *System) IsFactorizedFor(h []float64) bool {
	return s.factorized && slices.Equal(h, s.h) && !s.Adapts()
}

// NewLike is New for a system that is factorized only a few times. It follows the given ordering,
// unless that is nil or the extra fill would cost more than a new one.
func NewLike(given *Ordering, a, q *sparse.Matrix, threads int, run Supervisor) *System {
	if given != nil {
		if c := given.follow(a, q, run); c != nil {
			return newSystem(c, a, q, threads, run)
		}
	}
	return New(a, q, threads, run)
}

// follow returns the choice that has the ordering, or nil if it does not suit.
func (o *Ordering) follow(a, q *sparse.Matrix, run Supervisor) *choice {
	const factorizations = 3
	c := newChoice(a, q, o.limit)
	saved := float64(orderingWork(a.Rows+len(c.kept), a.Nonzeros()))
	mostCost := o.cost + kernelSpeed*saved/factorizations
	if assemblyCost*c.assembly > mostCost {
		return nil
	}
	run.Spend(int64(40*(a.Nonzeros()+a.Cols)) + int64(5*c.assembly))
	byRows := a.Transpose()
	edges := c.countEdges(a, byRows, q, run.Cancelled)
	if run.Cancelled() || !run.Reserve(bytesPerEdge*int64(edges)) {
		return nil
	}
	g := c.graph(a, byRows, q, edges)
	c.plan = ldl.InOrder(g, o.extended(c, g))
	if c.plan == nil || c.cost() > mostCost {
		return nil
	}
	return c
}

// fewNeighbours is the degree up to which a vertex makes little fill wherever it is eliminated.
const fewNeighbours = 16

// extended returns an order of all the vertices of c's graph. Those that the ordering lacks come
// first if they have few neighbours, and else last.
func (o *Ordering) extended(c *choice, g *ordering.Graph) []int32 {
	listed := make([]int32, 0, len(o.pivots))
	isListed := make([]bool, g.Size())
	for _, p := range o.pivots {
		vertex := p.index
		if p.isColumn {
			vertex = c.vertex[p.index]
		}
		if vertex >= 0 {
			listed = append(listed, vertex)
			isListed[vertex] = true
		}
	}
	var first, last []int32
	for vertex := range int32(g.Size()) {
		switch {
		case isListed[vertex]:
		case len(g.Neighbours(vertex)) <= fewNeighbours:
			first = append(first, vertex)
		default:
			last = append(last, vertex)
		}
	}
	return slices.Concat(first, listed, last)
}
