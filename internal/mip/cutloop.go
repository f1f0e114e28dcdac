package mip

import (
	"math"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/model"
)

// cutLoop adds rounds of cuts to the root's LP while its bound rises.
type cutLoop struct {
	root       *rootSolver
	structure  *cuts.Structure
	separation *cuts.Separation
	rounds     int // the most that it may take
	stallRule  stallRule
	first      float64 // the LP's objective before the first round
	stalls     float64
}

// stallRule says when the loop ends. A round stalls if it adds less than stallShare to what the cuts have
// gained. One that does not stall makes up for one that did. The loop ends at mostStalls.
type stallRule struct{ stallShare, mostStalls float64 }

// Most trees are small, and do not repay small gains. A slow tree has shown that this one is not.
var usualStalls, stallsAfterSlowTree = stallRule{0.03, 3}, stallRule{0.003, 6}

const (
	// mostRounds bounds the rounds of the main search, and mostSubMIPRounds those of a sub-MIP.
	mostRounds, mostSubMIPRounds = 60, 5
	// In the main search, a round of less than stallWork counts for that share of a stall, but for at least
	// slowStall. If it has gained nothing at all it may count for flatStall: where the LP has many optima,
	// the bound rises only once all are cut off.
	stallWork, slowStall, flatStall = 60e6, 0.75, 0.2
	// A round of more than stallWork also stalls if it closes less than costlyShare of the gap.
	costlyShare = 0.01
	// A gain of less than gainNoise of the objective is none.
	gainNoise = 1e-7
	// A round adds at most leastCuts and one for each of the model's rows, with at most leastNonzeros
	// and half of the model's nonzeros.
	leastCuts, leastNonzeros = 50, 1000
	// mostSlackRounds is how long a slack cut stays in the LP.
	mostSlackRounds = 2
	// All cuts are dropped if they have gained less than futileShare of the gap, since they would
	// only slow the nodes down. The gap is taken to be at most usualGap of the objective.
	futileShare, usualGap = 0.02, 0.01
	// Cuts that have closed less than treeShare of the gap at the root do not repay their cost at nodes.
	treeShare = 0.2
)

func newCutLoop(r *rootSolver) *cutLoop {
	s, current := r.tree.search, r.tree.stage
	structure := cuts.NewStructure(current.model, r.domain, current.implied)
	c := &cutLoop{
		structure:  structure,
		root:       r,
		separation: cuts.NewSeparation(s.separators, structure, r.domain, r.statistics),
		rounds:     mostRounds,
		stallRule:  usualStalls,
		first:      r.lp.Objective,
	}
	if current.slowTrees > 0 {
		c.stallRule = stallsAfterSlowTree
	}
	if s.isSubMIP() {
		c.rounds = mostSubMIPRounds
	}
	if current.restarts == 0 {
		s.firstObjective = c.first
	}
	return c
}

// run reports whether the root is still open. It leaves in the LP only the cuts that are tight,
// and in the pool all that it has used.
func (c *cutLoop) run() (open bool) {
	r := c.root
	basisWithoutCuts := r.lp.Snapshot()
	for range c.rounds {
		if c.stalls >= c.stallRule.mostStalls || len(r.solver.fractional) == 0 || r.isRestartDue() {
			break
		}
		before, workBefore := r.lp.Objective, r.work()
		chosen := c.separate()
		if len(chosen) == 0 {
			break
		}
		c.add(chosen)
		r.concurrent.collect(0)
		if !r.resolve() {
			return false
		}
		c.countStall(before, r.work()-workBefore)
		r.reportProgress()
	}
	switch {
	case len(r.lp.Cuts()) == 0:
	case c.isFutile():
		r.tree.root.cutsAreFutile = true
		r.lp.Restore(basisWithoutCuts) // which makes them all slack
	case !r.tree.search.isSubMIP() && c.isWorthTheTree():
		r.tree.root.structure = c.structure
		r.tree.pool.Use(c.separation.TakeSelected())
	}
	r.lp.AgeCuts()
	r.lp.Change(nil, 0)
	return r.resolve()
}

func (c *cutLoop) separate() []*cuts.Cut {
	lp, m := c.root.lp, c.root.tree.stage.model
	c.separation.Separate(lp.Model, lp.X, lp)
	chosen := c.separation.Select(leastCuts+m.Rows(), leastNonzeros+m.A.Nonzeros()/2)
	c.root.monitor.Spend(int64(c.separation.TakeWork()))
	return chosen
}

func (c *cutLoop) add(chosen []*cuts.Cut) {
	c.root.lp.AgeCuts()
	for _, slack := range c.root.lp.Change(chosen, mostSlackRounds) {
		c.separation.Keep(slack)
	}
	c.root.observeStep("cuts")
}

// countStall weighs a round's gain against what the cuts have gained so far, or against twice the
// gap if that is less.
func (c *cutLoop) countStall(before float64, work int64) {
	r := c.root
	gained := r.lp.Objective - r.tree.search.firstObjective
	gap := r.incumbent.cutoff - r.lp.Objective
	switch gain, noise := r.lp.Objective-before, gainNoise*math.Abs(c.first); {
	case work >= stallWork && gap < model.Inf && gain < costlyShare*min(gap, math.Abs(r.lp.Objective)):
		c.stalls++
	case gain > c.stallRule.stallShare*min(gained, 2*gap)+noise:
		c.stalls = max(c.stalls-1, 0)
	case r.tree.search.isSubMIP() || work >= stallWork:
		c.stalls++
	case gain > noise:
		c.stalls += max(float64(work)/stallWork, slowStall)
	default:
		c.stalls += max(float64(work)/stallWork, flatStall)
	}
}

func (c *cutLoop) isFutile() bool {
	gap := min(c.root.incumbent.cutoff-c.first, math.Abs(c.first)*usualGap)
	return c.root.lp.Objective-c.first <= futileShare*gap
}

func (c *cutLoop) isWorthTheTree() bool {
	first := c.root.tree.search.firstObjective
	gap := c.root.incumbent.cutoff - first
	if gap == model.Inf {
		gap = usualGap * math.Abs(first)
	}
	return c.root.lp.Objective-first >= treeShare*gap
}
