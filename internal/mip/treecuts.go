package mip

import "example.com/lpsolve/internal/mip/cuts"

// treeCutter separates at the nodes of one worker. Violated cuts enter its LP, and old ones leave.
// They are derived within the bounds of the root, so each holds in the whole tree.
type treeCutter struct {
	*workspace
	separation *cuts.Separation // nil if the tree has no cuts
	// budget counts the separation and the solves that it causes.
	budget budget
	// mostNonzeros bounds the cuts of one round.
	mostNonzeros int
}

const (
	// treeCutShare is the share of a worker's work that cuts start from. More makes the trees smaller,
	// but no faster.
	treeCutShare = 0.02
	// A cut at a node must be leastTreeEfficacy from the point, or it slows the LP more than it helps.
	leastTreeEfficacy = 0.02
	// A round adds at most mostTreeCuts, with leastTreeNonzeros and a tenth of the model's.
	mostTreeCuts, leastTreeNonzeros = 20, 200
	// A cut is old once it has been slack at mostSlackNodes in a row. Old cuts leave when others enter,
	// or when they are oldShare of the LP's nonzeros, which repays a change of rows.
	mostSlackNodes, oldShare = 20, 0.1
	// A round succeeds if it closes successShare of the node's gap.
	successShare = 0.05
)

// start begins separation in the tree, if cuts have helped at the root.
func (c *treeCutter) start(t *tree) {
	if t.root.structure == nil {
		return
	}
	kinds := cuts.InTree(c.settings.separators)
	c.separation = cuts.NewSeparation(kinds, t.root.structure, c.domain.Root(), c.statistics)
	c.separation.RequireEfficacy(leastTreeEfficacy)
	c.mostNonzeros = leastTreeNonzeros + t.stage.model.A.Nonzeros()/10
}

// takeUsed returns the cuts that have entered the LP since the last call.
func (c *treeCutter) takeUsed() []*cuts.Cut {
	if c.separation == nil {
		return nil
	}
	return c.separation.TakeSelected()
}

func (c *treeCutter) setPool(pool []*cuts.Cut) {
	if c.separation != nil {
		c.separation.SetPool(pool)
	}
}

// cut goes on from the optimum of a node's LP. If it changes the rows it calls resolve, which
// reports whether the node is still open.
func (c *treeCutter) cut(resolve func() bool) (open bool) {
	if c.separation == nil {
		return true
	}
	c.lp.AgeCuts()
	if c.budget.isWithin(treeCutShare, c.work()) {
		return c.separate(resolve)
	}
	return c.changeRows(nil, resolve)
}

func (c *treeCutter) separate(resolve func() bool) (open bool) {
	workBefore, objective := c.work(), c.lp.Objective
	c.separation.Separate(c.lp.Model, c.lp.X, c.lp)
	chosen := c.separation.Select(mostTreeCuts, c.mostNonzeros)
	c.monitor.Spend(int64(c.separation.TakeWork()))
	open = c.changeRows(chosen, resolve)
	succeeded := !open || c.lp.Objective-objective > successShare*(c.incumbent.cutoff-objective)
	c.budget.record(c.work()-workBefore, succeeded)
	return open
}

func (c *treeCutter) changeRows(more []*cuts.Cut, resolve func() bool) (open bool) {
	if len(more) == 0 && float64(c.lp.OldNonzeros(mostSlackNodes)) <= oldShare*float64(c.lp.Model.A.Nonzeros()) {
		return true
	}
	c.lp.Change(more, mostSlackNodes)
	return resolve()
}
