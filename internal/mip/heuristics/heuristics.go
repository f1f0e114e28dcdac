// Package heuristics looks for integer points. It proves nothing, and whatever it finds is
// checked by its caller.
package heuristics

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
)

// Finder works from the optimum of a node's LP. It leaves the domain as it was, but not the
// LP's basis or point.
type Finder struct {
	LP     *relaxation.LP
	Random *rand.Rand

	model      *model.Model
	locks      []int32 // by side, the rows that its rise can violate
	continuous bool    // some column is
	fractional []int
	point      []float64
}

// New returns a finder for m, of which lp is the relaxation.
func New(m *model.Model, lp *relaxation.LP, random *rand.Rand) *Finder {
	f := &Finder{LP: lp, Random: random, model: m, locks: make([]int32, 2*m.Cols()), continuous: m.Count(model.Integer) < m.Cols(), point: make([]float64, m.Cols())}
	for j := range m.Cols() {
		index, value := m.A.Col(j)
		for t, i := range index {
			side := 2 * j
			if value[t] < 0 {
				side++
			}
			if m.RowUpper[i] < model.Inf {
				f.locks[side]++
			}
			if m.RowLower[i] > -model.Inf {
				f.locks[side^1]++
			}
		}
	}
	return f
}

// RoundFreely returns the LP's point with each fractional column rounded in a direction that
// no row opposes, if there is one and the point is below the cutoff. It solves nothing.
func (f *Finder) RoundFreely(fractional []int, cutoff float64) []float64 {
	if slices.ContainsFunc(fractional, func(j int) bool { return f.locks[2*j] > 0 && f.locks[2*j+1] > 0 }) {
		return nil
	}
	copy(f.point, f.LP.X)
	objective := f.LP.Objective
	for _, j := range fractional {
		f.point[j] = math.Floor(f.point[j])
		if f.locks[2*j+1] > 0 {
			f.point[j]++
		}
		objective += f.model.Cost[j] * (f.point[j] - f.LP.X[j])
	}
	if objective > cutoff {
		return nil
	}
	return f.point
}

// fix gives integer j the value v at a new level. If that fails, it rules v out instead. It
// reports whether a point may be left.
func (f *Finder) fix(j int, v float64) bool {
	d := f.LP.Domain
	for _, l := range [2]propagation.Literal{propagation.AtLeast(j, v), propagation.AtMost(j, v)} {
		if !d.Holds(l) && !f.branch(l) {
			return false
		}
	}
	return true
}

// branch makes l true at a new level, or failing that its opposite.
func (f *Finder) branch(l propagation.Literal) bool {
	d := f.LP.Domain
	if d.Branch(l) {
		return true
	}
	d.AnalyzeConflict()
	d.Backtrack(d.Level() - 1)
	return d.Branch(l.Not())
}

// Round fixes the integers one by one near a target, with propagation, and solves for the
// other columns. With cautious set, a fractional one goes the way that fewer rows oppose.
func (f *Finder) Round(target []float64, cautious bool, cutoff float64, iterations int) []float64 {
	d := f.LP.Domain
	defer d.Backtrack(d.Level())
	var order []int
	for j, integer := range d.Integer {
		if integer && !d.Fixed(j) {
			order = append(order, j)
		}
	}
	// The columns that are highest above their bounds decide the most.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(min(target[b]-d.Lower(b), 1), min(target[a]-d.Lower(a), 1)) })
	for _, j := range order {
		v := math.Round(target[j])
		if bias := cmp.Compare(f.locks[2*j+1], f.locks[2*j]); cautious {
			v = math.Round(target[j] + 0.499*float64(bias))
		}
		for try := 0; !d.Fixed(j); try++ {
			if try == 3 || !f.fix(j, d.Clamp(j, v)) {
				return nil
			}
		}
	}
	if !f.continuous {
		for j := range f.point {
			f.point[j] = d.Lower(j)
		}
		return f.point
	}
	if f.LP.SolveUnchecked(cutoff, iterations) != relaxation.Solved {
		return nil
	}
	return f.LP.X
}
