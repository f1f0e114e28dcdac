package mip

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

// plunge is a worker's node selection. It goes depth first from each node that the tree assigns
// to it, for as long as the nodes below are promising.
type plunge struct {
	stack    []*node // the open nodes of the current plunge, the next one last
	assigned []*node // where the next plunges start, the next one last
	// backtracks counts the nodes of this plunge that were not children of the node before.
	backtracks int
	// started counts the plunges since the worker's last report.
	started int
}

// A plunge goes on while its nodes are within plungeShare of the gap from the global bound, and
// until it has backtracked mostBacktracks times.
const plungeShare, mostBacktracks = 0.4, 20

func (p *plunge) isEmpty() bool { return len(p.stack)+len(p.assigned) == 0 }

func (p *plunge) push(nodes ...*node) { p.stack = append(p.stack, nodes...) }

// continues reports whether the top of the stack should follow the node that was solved last.
func (p *plunge) continues(last *node, globalBound, cutoff float64) bool {
	if len(p.stack) == 0 || p.backtracks > mostBacktracks {
		return false
	}
	if cutoff == model.Inf || globalBound == -model.Inf {
		return true
	}
	n := p.stack[len(p.stack)-1]
	isPromisingChild := n.parent == last && n.estimate < cutoff
	return isPromisingChild || n.bound <= globalBound+plungeShare*(cutoff-globalBound)
}

// pop takes the top of the stack.
func (p *plunge) pop(last *node) *node {
	n := p.stack[len(p.stack)-1]
	p.stack = p.stack[:len(p.stack)-1]
	if n.parent != last {
		p.backtracks++
	}
	return n
}

// start begins a plunge at the next assigned node. It returns nil if there is none.
func (p *plunge) start() *node {
	if len(p.assigned) == 0 {
		return nil
	}
	n := p.assigned[len(p.assigned)-1]
	p.assigned = p.assigned[:len(p.assigned)-1]
	p.started++
	p.backtracks = 0
	return n
}

// release gives up all nodes but so many from the top of the stack.
func (p *plunge) release(keep int) []*node {
	first := max(len(p.stack)-keep, 0)
	released := slices.Concat(p.stack[:first], p.assigned)
	p.stack = slices.Delete(p.stack, 0, first)
	p.assigned = p.assigned[:0]
	return released
}

// assign takes nodes to start plunges from, in their order.
func (p *plunge) assign(nodes []*node) {
	for _, n := range slices.Backward(nodes) {
		p.assigned = append(p.assigned, n)
	}
}

// leastBoundOf returns the least bound of the nodes. It is +∞ only if there are none.
func leastBoundOf(nodes []*node) float64 {
	least := model.Inf
	for _, n := range nodes {
		least = min(least, n.bound, math.MaxFloat64)
	}
	return least
}

func (p *plunge) leastBound() float64 { return min(leastBoundOf(p.stack), leastBoundOf(p.assigned)) }
