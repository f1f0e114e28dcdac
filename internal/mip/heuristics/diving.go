package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
)

// diving rounds some columns and solves the LP again, until its point is whole.
type diving struct{ rule divingRule }

const (
	// divingShare is the share of the fractional columns that a dive rounds at once.
	divingShare = 0.05
	// mostDivingSteps ends a dive whose LPs take no iterations, as on an unbounded integer.
	mostDivingSteps = 2000
	// scoreNoise is the relative noise that breaks the ties between scores.
	scoreNoise = 0.01
)

func (h diving) Run(c *Context) (best []float64) {
	d := c.LP.Domain
	defer d.Backtrack(d.Level())
	v := c.newDive(h.rule, divingShare)
	for range mostDivingSteps {
		c.fractional = c.LP.Fractional(c.fractional[:0])
		if len(c.fractional) == 0 {
			return c.LP.X
		}
		if x := c.roundWithoutLocks(c.fractional, v.cutoff); x != nil {
			best = slices.Clone(x)
			v.cutoff = c.Model.Objective(x)
		}
		if !v.step(c.fractional) {
			break
		}
	}
	return best
}

// dive is the state of one dive.
type dive struct {
	context        *Context
	rule           divingRule
	share          float64 // of the fractional columns, to round in one step
	cutoff         float64
	iterationLimit int // in the count of the monitor
}

func (c *Context) newDive(rule divingRule, share float64) *dive {
	return &dive{
		context:        c,
		rule:           rule,
		share:          share,
		cutoff:         c.Cutoff,
		iterationLimit: c.Monitor.Iterations() + c.Iterations,
	}
}

// rounding is a bound that would round a column.
type rounding struct {
	bound propagation.Literal
	score float64
}

// step rounds the columns with the least scores and solves again. If that fails it rounds only the
// first, and then the first the other way. It reports whether the LP has an optimum below the cutoff.
func (v *dive) step(fractional []int) bool {
	d := v.context.LP.Domain
	level := d.Level()
	roundings := v.rank(fractional)
	if several := roundings[:int(v.share*float64(len(roundings)))]; len(several) > 1 {
		if roundAll(d, several) && v.resolve() {
			return true
		}
		d.Backtrack(level)
	}
	first := roundings[0].bound
	if d.Branch(first) && v.resolve() {
		return true
	}
	d.AnalyzeConflict()
	d.Backtrack(level)
	return d.Branch(first.Not()) && v.resolve()
}

// rank returns the rule's rounding of each column, the least score first.
func (v *dive) rank(fractional []int) []rounding {
	c := v.context
	roundings := make([]rounding, len(fractional))
	for k, j := range fractional {
		up, score := v.rule(c, j, c.LP.X[j])
		bound := propagation.AtMost(j, math.Floor(c.LP.X[j]))
		if up {
			bound = bound.Not()
		}
		roundings[k] = rounding{bound, score * (1 + scoreNoise*c.Random.Float64())}
	}
	slices.SortFunc(roundings, func(a, b rounding) int { return cmp.Compare(a.score, b.score) })
	return roundings
}

// roundAll applies the roundings that propagation has not ruled out, and reports whether a point may be left.
func roundAll(d *propagation.Domain, roundings []rounding) bool {
	for _, r := range roundings {
		if !d.Holds(r.bound.Not()) && !branchOrBacktrack(d, r.bound) {
			return false
		}
	}
	return true
}

func (v *dive) resolve() bool {
	left := v.iterationLimit - v.context.Monitor.Iterations()
	return left > 0 && v.context.LP.SolveUnchecked(v.cutoff, left) == relaxation.Solved
}
