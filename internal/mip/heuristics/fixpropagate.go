package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
)

// fixAndPropagate fixes the integers one by one near the LP's point, propagates after each, and
// then solves for the continuous columns.
type fixAndPropagate struct {
	// byLocks rounds a fractional column the way with fewer locks, and not to the nearer value.
	byLocks bool
}

// valuesTried is how many values of one column may fail before the heuristic gives up.
const valuesTried = 3

func (h fixAndPropagate) Run(c *Context) []float64 {
	d := c.LP.Domain
	defer d.Backtrack(d.Level())
	for _, j := range fixingOrder(d, c.Point) {
		target := h.round(c, j)
		for tried := 0; !d.Fixed(j); tried++ {
			if tried == valuesTried || !fix(d, j, d.Clamp(j, target)) {
				return nil
			}
		}
	}
	if !c.hasContinuous {
		for j := range c.found {
			c.found[j] = d.Lower(j)
		}
		return c.found
	}
	if c.LP.SolveUnchecked(c.Cutoff, c.Iterations) != relaxation.Solved {
		return nil
	}
	return c.LP.X
}

func (h fixAndPropagate) round(c *Context, j int) float64 {
	const bias = 0.499 // moves every fractional value, and no whole one
	if !h.byLocks {
		return math.Round(c.Point[j])
	}
	return math.Round(c.Point[j] + bias*float64(cmp.Compare(c.locks.down(j), c.locks.up(j))))
}

// fixingOrder lists the free integers. Those that are highest above their lower bounds come first,
// since they imply the most.
func fixingOrder(d *propagation.Domain, x []float64) (order []int) {
	for j, integer := range d.Integer {
		if integer && !d.Fixed(j) {
			order = append(order, j)
		}
	}
	height := func(j int) float64 { return min(x[j]-d.Lower(j), 1) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(height(b), height(a)) })
	return order
}

// fix gives integer j the value v at a new level. If that fails, it rules v out instead. It
// reports whether a point may be left.
func fix(d *propagation.Domain, j int, v float64) bool {
	for _, l := range [2]propagation.Literal{propagation.AtLeast(j, v), propagation.AtMost(j, v)} {
		if !d.Holds(l) && !branchOrBacktrack(d, l) {
			return false
		}
	}
	return true
}

// branchOrBacktrack makes l true at a new level, or failing that its negation. It reports whether
// a point may be left.
func branchOrBacktrack(d *propagation.Domain, l propagation.Literal) bool {
	if d.Branch(l) {
		return true
	}
	d.AnalyzeConflict()
	d.Backtrack(d.Level() - 1)
	return d.Branch(l.Not())
}
