package mip

import (
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// path moves a domain from node to node. It backtracks only as far as their common ancestor.
type path struct {
	domain *propagation.Domain
	nodes  []*node // nodes[k] made level k+1 of the domain

	// globalBounds hold at the root, and are not yet in the domain.
	globalBounds []propagation.Literal
	// rootCosts, unless it is nil, was last applied for the cutoff fixedFor.
	rootCosts *propagation.RootCosts
	fixedFor  float64
	// fixedAtRoot counts the fixed integers, as of the last return to the root.
	fixedAtRoot int
}

func newPath(t *tree, d *propagation.Domain) *path {
	p := &path{domain: d, fixedFor: model.Inf}
	if t.search.uses(reducedCostFixing) {
		p.rootCosts = &t.root.costs
	}
	return p
}

func (p *path) addGlobalBounds(bounds []propagation.Literal) {
	p.globalBounds = append(p.globalBounds, bounds...)
}

// moveTo makes the domain that of n, and reports whether a point may be left in it.
func (p *path) moveTo(n *node, cutoff float64) bool {
	d := p.domain
	if len(p.globalBounds) > 0 || cutoff < p.fixedFor || d.HasTooManyClauses() {
		p.returnToRoot(cutoff)
	}
	ancestor := p.deepestAncestorOf(n)
	shared := int(ancestor.depth)
	p.backtrack(shared)
	p.nodes = slices.Grow(p.nodes, int(n.depth)-shared)[:n.depth]
	for step := n; step != ancestor; step = step.parent {
		p.nodes[step.depth-1] = step
	}
	for _, step := range p.nodes[shared:] {
		if !p.descend(step, cutoff) {
			d.AnalyzeConflict()
			p.nodes = p.nodes[:step.depth-1]
			return false
		}
	}
	return true
}

// deepestAncestorOf returns the last node before n that is on the path, or the root.
func (p *path) deepestAncestorOf(n *node) *node {
	a := n.parent
	for a.depth > 0 && (int(a.depth) > len(p.nodes) || p.nodes[a.depth-1] != a) {
		a = a.parent
	}
	return a
}

// descend opens a level with the bounds of a child of the current node, and propagates.
func (p *path) descend(child *node, cutoff float64) bool {
	d := p.domain
	d.OpenLevel()
	d.Assume(child.branch)
	for _, l := range child.tightenings {
		d.Assume(l)
	}
	d.SetCutoff(cutoff)
	return d.Propagate()
}

func (p *path) backtrack(depth int) {
	p.domain.Backtrack(depth)
	p.nodes = p.nodes[:depth]
}

// returnToRoot backtracks all the way, and brings in what has been learned to hold everywhere.
func (p *path) returnToRoot(cutoff float64) {
	d := p.domain
	p.backtrack(0)
	for _, l := range p.globalBounds {
		d.Assume(l)
	}
	p.globalBounds = p.globalBounds[:0]
	if cutoff < p.fixedFor && p.rootCosts != nil {
		p.rootCosts.Apply(d, cutoff)
	}
	p.fixedFor = cutoff
	d.SetCutoff(cutoff)
	d.Propagate()
	if d.HasTooManyClauses() {
		d.ReduceClauses()
	}
	p.fixedAtRoot = 0
	for j, integer := range d.Integer {
		if integer && d.Fixed(j) {
			p.fixedAtRoot++
		}
	}
}

// refreshRoot is returnToRoot for the root's own worker. It takes the domain's global bounds at
// once, and applies reduced costs that may be new.
func (p *path) refreshRoot(cutoff float64) {
	p.addGlobalBounds(p.domain.TakeGlobalBounds())
	p.fixedFor = model.Inf
	p.returnToRoot(cutoff)
}
