package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
)

// fixAndPropagate fixes the integers one by one near the LP's point, propagates after each, and
// then solves for the continuous columns. If that fails, a local search repairs the rounding, as in
// Salvagnin, Roberti and Fischetti's "A fix-propagate-repair heuristic for mixed integer programming".
type fixAndPropagate struct {
	// byLocks rounds a fractional column the way with fewer locks, and not to the nearer value.
	byLocks bool
}

// valuesTried is how many values of one column may fail before the heuristic gives up.
const valuesTried = 3

func (h fixAndPropagate) Run(c *Context) []float64 {
	d := c.LP.Domain
	defer d.Backtrack(d.Level())
	x := slices.Clone(c.Point)
	for j, integer := range d.Integer {
		if integer && h.byLocks {
			x[j] = c.towardFewerLocks(j, x[j])
		}
	}
	return c.roundTheRest(x, d.Level())
}

// roundTheRest fixes the free integers near x, which it changes, and solves for the other columns. A
// repair may move any column that was free at the level repairLevel.
func (c *Context) roundTheRest(x []float64, repairLevel int) []float64 {
	d := c.LP.Domain
	holds := fixNear(d, fixingOrder(d, x), x)
	if holds && !c.hasContinuous && c.Model.Objective(x) <= c.Cutoff {
		return x
	}
	if holds && c.hasContinuous && c.LP.SolveUnchecked(c.Cutoff, c.Iterations) == relaxation.Solved {
		return c.LP.X
	}
	d.Backtrack(repairLevel)
	return c.jumpFrom(x, c.jumpPatience())
}

// fixNear fixes some integers in turn as near to x as propagation allows, until one has no value left.
// It moves all integers of x into the bounds that it has reached, and reports whether it has fixed them all.
func fixNear(d *propagation.Domain, order []int, x []float64) (holds bool) {
	holds = true
	for k := 0; k < len(order) && holds; k++ {
		j, level := order[k], d.Level()
		for tried := 0; holds && !d.Fixed(j); tried++ {
			holds = tried < valuesTried && fix(d, j, d.Clamp(j, math.Round(x[j])))
		}
		if !holds {
			d.Backtrack(level)
		}
	}
	for j, integer := range d.Integer {
		if integer {
			x[j] = d.Clamp(j, math.Round(x[j]))
		}
	}
	return holds
}

// towardFewerLocks rounds x, a value of column j. With as many locks both ways, it takes the nearer value.
func (c *Context) towardFewerLocks(j int, x float64) float64 {
	const bias = 0.499 // moves every fractional value, and no whole one
	return math.Round(x + bias*float64(cmp.Compare(c.locks.down(j), c.locks.up(j))))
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
