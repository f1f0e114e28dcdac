package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
)

// Rule says which way to round column j from x, and how much that is to be feared.
type Rule func(j int, x float64) (up bool, fear float64)

func fraction(x float64) float64 { return x - math.Floor(x) }

func distance(x float64, up bool) float64 {
	if up {
		return 1 - fraction(x)
	}
	return fraction(x)
}

// Toward rounds in the direction of a point, nearest first.
func Toward(guide []float64) Rule {
	return func(j int, x float64) (bool, float64) { return guide[j] > x, math.Abs(guide[j] - x) }
}

// Upward raises the column that is nearest to the next whole number.
func Upward(_ int, x float64) (bool, float64) { return true, 1 - fraction(x) }

// ByLocks rounds the way that fewest rows oppose.
func (f *Finder) ByLocks(j int, x float64) (bool, float64) {
	above, below := f.locks[2*j], f.locks[2*j+1]
	up := above < below || above == below && fraction(x) > 0.5
	if above == 0 || below == 0 {
		return below > 0, 1e6 + distance(x, below > 0) // it can be rounded at any time
	}
	return up, float64(min(above, below)) + distance(x, up)
}

// ByLength rounds against the objective, where that costs least for each row that it settles.
func (f *Finder) ByLength(j int, x float64) (bool, float64) {
	c, a := f.model.Cost[j], f.model.A
	return c >= 0, (math.Abs(c) + 1e-6) * distance(x, c >= 0) / float64(a.Start[j+1]-a.Start[j]+1)
}

type rounding struct {
	propagation.Literal
	fear float64
}

// step rounds the fractional columns that the rule fears least, and solves again. If that
// closes the LP it tries the first one's other way.
func (f *Finder) step(rule Rule, share, cutoff float64, lastIteration int) bool {
	lp, d := f.LP, f.LP.Domain
	choices := make([]rounding, len(f.fractional))
	for k, j := range f.fractional {
		up, fear := rule(j, lp.X[j])
		choices[k] = rounding{propagation.AtMost(j, math.Floor(lp.X[j])), fear * (1 + 0.01*f.Random.Float64())}
		if up {
			choices[k].Literal = choices[k].Not()
		}
	}
	slices.SortFunc(choices, func(a, b rounding) int { return cmp.Compare(a.fear, b.fear) })
	level, first := d.Level(), choices[0].Literal
	solved := func() bool {
		return lp.Iterations() < lastIteration && lp.SolveUnchecked(cutoff, lastIteration-lp.Iterations()) == relaxation.Solved
	}
	if many := choices[:int(share*float64(len(choices)))]; len(many) > 1 {
		failed := slices.ContainsFunc(many, func(c rounding) bool { return !d.Holds(c.Not()) && !f.branch(c.Literal) })
		if !failed && solved() {
			return true
		}
		d.Backtrack(level)
	}
	if d.Branch(first) && solved() {
		return true
	}
	d.AnalyzeConflict()
	d.Backtrack(level)
	return d.Branch(first.Not()) && solved()
}

// diveShare is the share of the fractional columns that a dive rounds at once.
const diveShare = 0.05

// Dive rounds and solves until the LP's point is whole, for at most so many iterations.
func (f *Finder) Dive(rule Rule, cutoff float64, iterations int) (found []float64) {
	const longest = 2000
	d := f.LP.Domain
	defer d.Backtrack(d.Level())
	last := f.LP.Iterations() + iterations
	for range longest {
		f.fractional = f.LP.Fractional(f.fractional[:0])
		if len(f.fractional) == 0 {
			return f.LP.X
		}
		if x := f.RoundFreely(f.fractional, cutoff); x != nil {
			found, cutoff = slices.Clone(x), f.model.Objective(x)
		}
		if !f.step(rule, diveShare, cutoff, last) {
			break
		}
	}
	return found
}

// Neighbourhood returns the model in which a share of the integers that are free at the root
// is fixed, or nil. With a guide they are fixed where the LP's point agrees with it, as in
// Danna, Rothberg and Le Pape's RINS. Without one they are fixed where that point is whole, as
// in Berthold's RENS. If those are too few, a dive makes more.
func (f *Finder) Neighbourhood(guide []float64, share, cutoff float64, iterations int) *model.Model {
	lp, d := f.LP, f.LP.Domain
	defer d.Backtrack(d.Level())
	var free []int
	for j, integer := range d.Integer {
		if integer && !d.FixedAtRoot(j) {
			free = append(free, j)
		}
	}
	f.Random.Shuffle(len(free), func(a, b int) { free[a], free[b] = free[b], free[a] })
	rule := Rule(func(_ int, x float64) (bool, float64) { return fraction(x) > 0.5, min(fraction(x), 1-fraction(x)) })
	if guide != nil {
		rule = Toward(guide)
	}
	agrees := func(j int) bool {
		v := math.Round(lp.X[j])
		return d.Fixed(j) || math.Abs(lp.X[j]-v) < 1e-6 && (guide == nil || guide[j] == v)
	}
	wanted, last := int(share*float64(len(free))), lp.Iterations()+iterations
	for count(free, agrees) < wanted {
		f.fractional = lp.Fractional(f.fractional[:0])
		level := d.Level()
		if len(f.fractional) == 0 || !f.step(rule, 4*diveShare, cutoff, last) {
			d.Backtrack(level)
			break
		}
	}
	for k, j := range free {
		if k%16 == 0 && guide != nil && len(free) < 2000 && count(free, d.Fixed) >= wanted {
			break
		}
		if level := d.Level(); agrees(j) && !f.fix(j, d.Clamp(j, math.Round(lp.X[j]))) {
			d.Backtrack(level)
			break
		}
	}
	if 2*count(free, d.Fixed) < wanted {
		return nil
	}
	sub := d.Tightened(lp.Model)
	for _, j := range free {
		if guide == nil {
			sub.ColLower[j], sub.ColUpper[j] = d.Clamp(j, math.Floor(lp.X[j])), d.Clamp(j, math.Ceil(lp.X[j]))
		}
	}
	return sub
}

func count(columns []int, is func(j int) bool) (n int) {
	for _, j := range columns {
		if is(j) {
			n++
		}
	}
	return n
}
