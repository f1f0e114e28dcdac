package simplex

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
)

const (
	// The working set has the most of these: a number of columns for each row, a
	// share of all, and a floor.
	workingPerRow, workingShare, leastWorking = 2, 0.1, 500
	// keepRebuilds is how long a column stays in the working set after its reduced
	// cost has changed sign outside it.
	keepRebuilds = 20
	// Sifting begins once the pivot rows between two rebuilds have cost this much for
	// each nonzero of A, which is several times what it adds to a rebuild.
	siftAbove = 25
)

// sifter lets the dual method work, from one rebuild to the next, on the columns whose
// reduced costs are nearest to zero. One of the others that turns out to have lost its
// sign is flipped. If it has no second bound, it gets an artificial one.
type sifter struct {
	sifting    bool    // it is allowed
	keepFor    []int8  // by column, the rebuilds that it must stay; nil until sifting begins
	outside    []int32 // the columns outside the working set, which have Move == Stay
	artificial []int32 // the columns with artificial bounds
	rowWork    int     // since the last rebuild
}

// restricted reports whether sifting has left out any column or added any bound.
func (s *sifter) restricted() bool { return len(s.outside)+len(s.artificial) > 0 }

// restoreColumns brings back the columns outside the working set, and returns them.
func (e *engine) restoreColumns() []int32 {
	restored := e.outside
	for _, j := range restored {
		e.MoveToBound(int(j), e.X[j] == e.Upper[j])
	}
	if len(restored) > 0 {
		e.Row.UseAllColumns()
	}
	e.outside = e.outside[:0]
	return restored
}

// addArtificialBounds gives a second bound to each restored column that needs one to flip to. It
// is as far off as the largest basic column is from zero.
func (e *engine) addArtificialBounds(restored []int32) {
	width := 0.0
	for _, j := range restored {
		if e.Gain(int(j)) <= e.Tol.Dual {
			continue
		}
		e.keepFor[j] = keepRebuilds
		if e.Boxed(int(j)) {
			continue
		}
		if width == 0 {
			width = 1
			for k, b := range e.Basics {
				if int(e.Head[k]) < e.N {
					width = max(width, math.Abs(b.X))
				}
			}
		}
		e.Upper[j], e.artificial = e.Lower[j]+width, append(e.artificial, j)
	}
}

// dropArtificialBounds takes away those that no column rests on, or all.
func (e *engine) dropArtificialBounds(all bool) {
	e.artificial = slices.DeleteFunc(e.artificial, func(j int32) bool {
		if !all && e.Move[j] == basis.Fall {
			return false
		}
		e.Upper[j] = model.Inf
		e.MoveToBound(int(j), false)
		return true
	})
}

// enlargeWorkingSet is for a row of B⁻¹, in Rho, in which no column can enter. If one
// outside might, the next working set has them all. If not, sifting ends, since a proof
// of infeasibility needs the true bounds.
func (e *engine) enlargeWorkingSet() {
	e.sifting = e.sifting && slices.ContainsFunc(e.outside, func(j int32) bool {
		return e.model.A.ColDot(int(j), e.Rho.Value) != 0
	})
	for _, j := range e.outside {
		e.keepFor[j] = 1
	}
}

// chooseWorkingSet leaves out all but the columns with the smallest reduced costs.
func (e *engine) chooseWorkingSet() {
	keep := int(max(workingPerRow*float64(e.M), workingShare*float64(e.N), leastWorking))
	worthIt := e.keepFor != nil || e.rowWork > siftAbove*e.model.A.Nonzeros()
	e.rowWork = 0
	if !e.sifting || 2*keep > e.N || !worthIt {
		return
	}
	if e.keepFor == nil {
		e.keepFor = make([]int8, e.N)
	}
	var histogram [1 << 13]int32
	for j, d := range e.D[:e.N] {
		histogram[bucket(d)] += int32(one(e.Move[j] != basis.Stay))
	}
	last := uint64(0)
	for ; last < uint64(len(histogram)-1); last++ {
		keep -= int(histogram[last])
		if keep <= 0 {
			break
		}
	}
	// A reduced cost that is only a perturbation may change its sign at any step.
	last = max(last, bucket(1e3*e.Tol.Dual))
	e.Row.Columns, e.Row.Stale = e.Row.Columns[:0], true
	for j, d := range e.D[:e.N] {
		if bucket(d) > last && e.Move[j] != basis.Stay && e.keepFor[j] == 0 && e.Lower[j] != -model.Inf {
			e.Move[j], e.outside = basis.Stay, append(e.outside, int32(j))
		} else {
			e.Row.Columns, e.keepFor[j] = append(e.Row.Columns, int32(j)), max(e.keepFor[j]-1, 0)
		}
	}
	e.Effort += 10 * e.N
}

// bucket returns the exponent of d and two bits of its mantissa.
func bucket(d float64) uint64 { return math.Float64bits(d) << 1 >> 51 }
