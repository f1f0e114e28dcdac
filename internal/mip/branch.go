package mip

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/mip/propagation"
)

// observation is what raising a side did to a child's LP.
type observation struct {
	side             int32
	gain             float64 // for each unit that the column moved
	measured, closed bool
}

// history sums observations.
type history struct{ gains, measured, closed, all float64 }

func (h *history) add(o observation) {
	h.all++
	if o.closed {
		h.closed++
	}
	if o.measured {
		h.gains, h.measured = h.gains+o.gain, h.measured+1
	}
}

// pseudocosts is the history of each side.
type pseudocosts struct {
	bySide []history
	total  history
	log    []observation // since the last meeting
}

func (p *pseudocosts) add(o observation) {
	p.bySide[o.side].add(o)
	p.total.add(o)
}

func (p *pseudocosts) observe(o observation) {
	p.add(o)
	p.log = append(p.log, o)
}

// pick returns the history of some columns. That of nil is empty.
func (p *pseudocosts) pick(columns []int32) *pseudocosts {
	picked := &pseudocosts{bySide: make([]history, 2*len(columns))}
	if p != nil {
		picked.total = p.total
		for k, j := range columns {
			copy(picked.bySide[2*k:2*k+2], p.bySide[2*j:])
		}
	}
	return picked
}

// spread undoes pick.
func (p *pseudocosts) spread(columns []int32, all int) *pseudocosts {
	whole := &pseudocosts{bySide: make([]history, 2*all), total: p.total}
	for k, j := range columns {
		copy(whole.bySide[2*j:2*j+2], p.bySide[2*k:])
	}
	return whole
}

func (p *pseudocosts) usual() float64 { return (p.total.gains + 1e-9) / (p.total.measured + 1) }

func (p *pseudocosts) gain(side int) float64 {
	if h := &p.bySide[side]; h.measured > 0 {
		return h.gains / h.measured
	}
	return p.usual()
}

// score is the product of the two children's gains, with a little for how often they close.
func (p *pseudocosts) score(j int, gains [2]float64) float64 {
	const floor, closing = 1e-4, 0.02
	usual, up, down := p.usual(), &p.bySide[2*j], &p.bySide[2*j+1]
	product := max(gains[0]/usual, floor) * max(gains[1]/usual, floor)
	return product/(1+product) + closing*(up.closed/(up.all+1)+down.closed/(down.all+1))*(product/(1+product)+1e-3)
}

// brancher is the state of reliability branching.
type brancher struct {
	candidates                      []candidate
	nodeIterations, trialIterations int
}

// candidate is a fractional column, with the gains of going up and down.
type candidate struct {
	j     int
	gains [2]float64
	score float64
}

const (
	// reliable is the number of observations from which a side needs no trials.
	reliable = 4
	// lookAhead trials in a row that do not beat the best candidate end the choice.
	lookAhead = 8
	// A trial has twice the iterations of a usual node, within these limits.
	leastTrial, mostTrial = 10, 50
	// The trials may take trialShare of the nodes' iterations, and trialCredit more.
	trialShare, trialCredit = 0.5, 5000
)

// branch chooses a column as Achterberg, Koch and Martin's reliability branching does. It
// reports false if a trial has closed a child instead, and the node must be solved again.
func (w *worker) branch(n *node) bool {
	w.candidates = w.candidates[:0]
	for _, j := range w.fractional {
		f := w.lp.X[j] - math.Floor(w.lp.X[j])
		gains := [2]float64{(1 - f) * w.costs.gain(2*j), f * w.costs.gain(2*j+1)}
		w.candidates = append(w.candidates, candidate{j, gains, w.costs.score(j, gains)})
	}
	w.mon.Spend(int64(100*len(w.candidates) + 3*len(w.lp.X)))
	best, deduced := w.choose(n)
	if deduced {
		return false
	}
	estimate := w.lp.Objective
	for _, c := range w.candidates {
		estimate += min(c.gains[0], c.gains[1])
	}
	estimate -= min(best.gains[0], best.gains[1])
	first := propagation.AtLeast(best.j, math.Ceil(w.lp.X[best.j]))
	estimates := [2]float64{estimate + best.gains[0], estimate + best.gains[1]}
	if !w.upFirst(best) {
		first, estimates = first.Not(), [2]float64{estimates[1], estimates[0]}
	}
	w.split(n, first, estimates)
	return true
}

// upFirst follows Martin's rule, which goes on the way that the column has come from the root.
func (w *worker) upFirst(c candidate) bool {
	const far = 0.4
	moved := w.lp.X[c.j] - w.tree.rootX[c.j]
	switch {
	case math.Abs(moved) > far:
		return moved > 0
	case w.guide != nil:
		return w.guide[c.j] > w.lp.X[c.j]
	}
	return w.domain.Binary(c.j) || c.gains[0] < c.gains[1]
}

func (w *worker) choose(n *node) (best candidate, deduced bool) {
	byScore := func(a, b candidate) int { return cmp.Compare(b.score, a.score) }
	unsure := func(c candidate) bool {
		return min(w.costs.bySide[2*c.j].all, w.costs.bySide[2*c.j+1].all) < w.reliability()
	}
	if !slices.ContainsFunc(w.candidates, unsure) || len(w.candidates) == 1 {
		return slices.MinFunc(w.candidates, byScore), false
	}
	slices.SortStableFunc(w.candidates, byScore)
	if k := slices.IndexFunc(w.candidates, func(c candidate) bool { return !unsure(c) }); k >= 0 {
		best = w.candidates[k]
	}
	w.lp.BeginStrongBranching()
	defer w.lp.EndStrongBranching()
	for k, idle := 0, 0; k < len(w.candidates) && idle < lookAhead && (k == 0 || !w.mon.Stopped()); k++ {
		c := &w.candidates[k]
		if !unsure(*c) {
			idle++
			continue
		}
		if !w.try(n, c) {
			return best, true
		}
		idle++
		if c.score > best.score {
			best, idle = *c, 0
		}
	}
	if best.score == 0 {
		best = w.candidates[0]
	}
	return best, false
}

// reliability falls as the trials use up their share.
func (w *worker) reliability() float64 {
	allowed := trialShare*float64(w.nodeIterations) + trialCredit/float64(1+9*w.tree.depth)
	switch used := float64(w.trialIterations); {
	case !w.tree.has(trying) || used > 2*allowed:
		return 0
	case used > allowed || w.tree.depth > 0:
		return 1
	}
	return reliable
}

// try measures both children of a candidate. If one is closed, the node becomes the other.
func (w *worker) try(n *node, c *candidate) bool {
	x, iterations := w.lp.X[c.j], min(max(2*w.nodeIterations/(w.nodes+1), leastTrial), mostTrial)
	if w.nodes < 5 {
		iterations = mostTrial / 2
	}
	up := propagation.AtLeast(c.j, math.Ceil(x))
	for half, l := range [2]propagation.Literal{up, up.Not()} {
		before := w.mon.Iterations()
		objective, closed := w.lp.StrongBranch(l, w.cutoff, iterations)
		w.trialIterations += w.mon.Iterations() - before + 1
		c.gains[half] = max(objective-w.lp.Objective, 0)
		w.costs.observe(observation{l.Side, c.gains[half] / (l.Value - l.At(w.lp.X)), !closed || objective > w.cutoff, closed})
		if closed {
			w.deduce(n, l.Not())
			return false
		}
	}
	c.score = w.costs.score(c.j, c.gains)
	return true
}

// standRoom returns the bytes that the open nodes' bases may take.
func standRoom(ctx context.Context) int {
	const most, shareOfLimit = 128 << 20, 8
	if given := memory.Given(ctx); given > 0 {
		return int(min(given/shareOfLimit, most))
	}
	return most
}

// split puts two children on the stack. The one with the given bound is solved first.
func (w *worker) split(n *node, first propagation.Literal, estimates [2]float64) {
	children := new([2]node)
	child := node{parent: n, bound: n.bound, objective: w.lp.Objective, depth: n.depth + 1}
	if 8*w.lp.Model.Rows()*w.openNodes < w.tree.standRoom {
		child.stand = w.lp.Snapshot()
	}
	for half, l := range [2]propagation.Literal{first, first.Not()} {
		child.branch, child.distance, child.estimate = l, max(l.Value-l.At(w.lp.X), 1e-3), estimates[half]
		children[half] = child
	}
	w.stack = append(w.stack, &children[1], &children[0])
	w.diveBelow()
}
