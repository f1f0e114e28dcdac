package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
)

// diving rounds some columns and solves the LP again, until its point is whole. If it runs out of work, or
// into a dead end while there is no incumbent, it rounds the rest without the LP.
type diving struct{ rule divingRule }

const (
	// divingShare is the share of the fractional columns that a dive rounds at once.
	divingShare = 0.05
	// mostDivingSteps ends a dive whose LPs take no iterations, as on an unbounded integer.
	mostDivingSteps = 2000
	// mostBacktracks bounds the dead ends that a dive turns back from, while there is no incumbent.
	mostBacktracks = 8
	// scoreNoise is the relative noise that breaks the ties between scores.
	scoreNoise = 0.01
)

func (h diving) Run(c *Context) (best []float64) {
	d := c.LP.Domain
	start := d.Level()
	defer d.Backtrack(start)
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
		if !v.step(c.fractional) && (c.Incumbent != nil || !v.backtrack()) {
			break
		}
	}
	if best == nil && (c.Incumbent == nil || v.limit.iterationsLeft() <= 0) {
		return c.roundTheRest(slices.Clone(c.LP.X), start)
	}
	return best
}

// dive is the state of one dive.
type dive struct {
	context *Context
	rule    divingRule
	share   float64 // of the fractional columns, to round in one step
	cutoff  float64
	limit   limit
	// open has the steps whose other way has not been tried.
	open       []decision
	backtracks int
}

func (c *Context) newDive(rule divingRule, share float64) *dive {
	return &dive{
		context: c,
		rule:    rule,
		share:   share,
		cutoff:  c.Cutoff,
		limit:   c.newLimit(),
	}
}

// rounding is a bound that would round a column.
type rounding struct {
	bound propagation.Literal
	score float64
}

// decision is the first rounding of a step, and the level of the domain before it.
type decision struct {
	bound propagation.Literal
	level int
}

// backtrack leaves a dead end by the other way of an earlier step. Each time it goes back twice as far.
// It reports whether the LP has an optimum again.
func (v *dive) backtrack() bool {
	d := v.context.LP.Domain
	for len(v.open) > 0 && v.backtracks < mostBacktracks && v.limit.iterationsLeft() > 0 {
		kept := max(len(v.open)-1<<v.backtracks, 0)
		earlier := v.open[kept]
		v.open = v.open[:kept]
		v.backtracks++
		d.Backtrack(earlier.level)
		if d.Branch(earlier.bound.Not()) && v.resolve() {
			return true
		}
		d.AnalyzeConflict()
		d.Backtrack(earlier.level)
	}
	return false
}

// step rounds the columns with the least scores and solves again. If that fails it rounds only the
// first, and then the first the other way. It reports whether the LP has an optimum below the cutoff.
// If not, it leaves the domain as it was.
func (v *dive) step(fractional []int) bool {
	d := v.context.LP.Domain
	level := d.Level()
	roundings := v.rank(fractional)
	first := roundings[0].bound
	v.open = append(v.open, decision{first, level})
	if several := roundings[:int(v.currentShare()*float64(len(roundings)))]; len(several) > 1 {
		if roundAll(d, several) && v.resolve() {
			return true
		}
		d.Backtrack(level)
	}
	if d.Branch(first) && v.resolve() {
		return true
	}
	d.AnalyzeConflict()
	d.Backtrack(level)
	v.open = v.open[:len(v.open)-1]
	if d.Branch(first.Not()) && v.resolve() {
		return true
	}
	d.AnalyzeConflict()
	d.Backtrack(level)
	return false
}

// currentShare grows as the dive uses up its limit, so that it gets to the end.
func (v *dive) currentShare() float64 {
	const mostShare = 0.5
	used := v.limit.usedShare()
	return v.share + (mostShare-v.share)*used*used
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

func (v *dive) resolve() bool { return v.limit.solveLP(v.cutoff) }
