package heuristics

// Large neighbourhood search fixes a share of the integers, and searches what is left as a sub-MIP.

import (
	"math"

	"example.com/lpsolve/internal/model"
)

const (
	// The share of the integers to fix starts at firstFixingRate. After a sub-MIP that was solved to
	// the end it falls by fixingRateStep, down to leastFixingRate.
	firstFixingRate, fixingRateStep, leastFixingRate = 0.6, 0.1, 0.2
	// After a sub-MIP that ran out of nodes with no point, this share of the rest is fixed too.
	fixingRateRise = 0.25
	// The dive that makes more columns whole need not be careful, and takes longer steps.
	neighbourhoodDivingShare = 4 * divingShare
	// wholeTol is the distance within which the LP's value of an integer counts as whole.
	wholeTol = 1e-6
)

// neighbourhood is the choice of the integers to fix.
type neighbourhood struct {
	context *Context
	// reference, if set, is a point that a column must agree with to be fixed.
	reference []float64
	free      []int // the integers that are not fixed at the root, in a random order
	wanted    int   // how many of them to fix
}

func (c *Context) newNeighbourhood(reference []float64) *neighbourhood {
	n := &neighbourhood{context: c, reference: reference}
	for j, integer := range c.LP.Domain.Integer {
		if integer && !c.LP.Domain.FixedAtRoot(j) {
			n.free = append(n.free, j)
		}
	}
	c.Random.Shuffle(len(n.free), func(a, b int) { n.free[a], n.free[b] = n.free[b], n.free[a] })
	n.wanted = int(c.fixingRate * float64(len(n.free)))
	return n
}

// canFix reports whether the LP's value of column j is whole, and that of the reference.
func (n *neighbourhood) canFix(j int) bool {
	lp := n.context.LP
	v := math.Round(lp.X[j])
	return lp.Domain.Fixed(j) || math.Abs(lp.X[j]-v) < wholeTol && (n.reference == nil || n.reference[j] == v)
}

func (n *neighbourhood) count(is func(j int) bool) (count int) {
	for _, j := range n.free {
		if is(j) {
			count++
		}
	}
	return count
}

// diveUntilEnough dives while too few columns can be fixed.
func (n *neighbourhood) diveUntilEnough(rule divingRule) {
	c, d := n.context, n.context.LP.Domain
	v := c.newDive(rule, neighbourhoodDivingShare)
	for n.count(n.canFix) < n.wanted {
		c.fractional = c.LP.Fractional(c.fractional[:0])
		level := d.Level()
		if len(c.fractional) == 0 || !v.step(c.fractional) {
			d.Backtrack(level)
			return
		}
	}
}

// fixColumns fixes the columns that can be, with propagation, until one fails or enough says to stop.
func (n *neighbourhood) fixColumns(enough func(tried int) bool) {
	lp, d := n.context.LP, n.context.LP.Domain
	for tried, j := range n.free {
		if enough(tried) {
			return
		}
		if level := d.Level(); n.canFix(j) && !fix(d, j, d.Clamp(j, math.Round(lp.X[j]))) {
			d.Backtrack(level)
			return
		}
	}
}

// subMIP returns the LP's model within the current bounds, or nil if less than half of the wanted
// columns are fixed.
func (n *neighbourhood) subMIP() *model.Model {
	lp := n.context.LP
	if 2*n.count(lp.Domain.Fixed) < n.wanted {
		return nil
	}
	return lp.Domain.Tightened(lp.ModelWithTightCuts())
}

// searchSubMIP searches a sub-MIP, if there is one, and adapts the size of the next.
func (c *Context) searchSubMIP(sub *model.Model) []float64 {
	if sub == nil {
		return nil
	}
	x, complete := c.SolveSubMIP(sub)
	if complete {
		c.fixingRate = max(c.fixingRate-fixingRateStep, leastFixingRate)
	} else if x == nil {
		c.fixingRate += (1 - c.fixingRate) * fixingRateRise
	}
	return x
}
