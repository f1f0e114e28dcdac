package simplex

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// block is a bound that a basic variable meets after a primal step.
type block struct {
	slot int // -1 if the entering variable meets its own other bound
	step float64
	rate float64 // the size of the pivot
	high bool    // the bound is the upper
}

// primalRatioTest is Harris's test: find the longest step that violates no
// bound beyond tolerance, then take the largest pivot that blocks before it.
// In phase 1 it may stop sooner, where the infeasibility stops falling.
func (e *engine) primalRatioTest(q int, direction float64) block {
	own := e.upper[q] - e.lower[q]
	reach := own
	e.crossings = e.crossings[:0]
	for _, k := range e.column.Index {
		room, rate, high := e.roomToMove(k, direction)
		if rate > e.tol.pivot && room+e.tol.primal < reach*rate {
			reach = (room + e.tol.primal) / rate
		}
		if e.phase1 && rate > e.tol.pivot {
			// An infeasible variable on its way back first crosses its near bound.
			if excess := e.basics[k].excess(e.tol.primal); excess != 0 && (excess < 0) == high {
				e.crossings = append(e.crossings, block{int(k), math.Abs(excess) / rate, rate, !high})
			}
		}
	}
	if stop, ok := e.endOfDescent(math.Abs(e.d[q]), reach); ok {
		return stop
	}
	best := block{slot: -1, step: own}
	if reach == own {
		return best
	}
	for _, k := range e.column.Index {
		room, rate, high := e.roomToMove(k, direction)
		if rate > best.rate && rate > e.tol.pivot && room <= reach*rate {
			best = block{int(k), room / rate, rate, high}
		}
	}
	if e.opt.Pricing == method.Bland && best.slot >= 0 {
		return e.firstTie(best, direction, reach)
	}
	return best
}

// roomToMove returns how far slot k is from the bound that it moves toward, how
// fast it moves, and whether that bound is the upper. Phase 1 lets a variable
// that is already past that bound go on.
func (e *engine) roomToMove(k int32, direction float64) (room, rate float64, high bool) {
	b := &e.basics[k]
	rate = direction * e.column.Value[k]
	room = b.x - b.lower
	if rate < 0 {
		room, rate, high = b.upper-b.x, -rate, true
	}
	if room < -e.tol.primal && e.phase1 {
		room = model.Inf
	}
	return room, rate, high
}

// endOfDescent walks over the crossings before reach, each of which takes its
// rate off the slope at which the infeasibility falls, and returns the one
// that ends the fall, or an earlier one with a much better pivot.
func (e *engine) endOfDescent(slope, reach float64) (block, bool) {
	points := slices.DeleteFunc(e.crossings, func(b block) bool { return b.step > reach })
	slices.SortFunc(points, func(a, b block) int { return cmp.Compare(a.step, b.step) })
	largest := 0.0
	for last, b := range points {
		largest = max(largest, b.rate)
		slope -= b.rate
		if slope > e.tol.dual && (last < len(points)-1 || reach < model.Inf) {
			continue
		}
		for points[last].rate < 0.1*largest {
			last--
		}
		return points[last], true
	}
	return block{}, false
}

// blandPivotShare is the least size, relative to the best, of a pivot that
// Bland's rule may prefer for its index.
const blandPivotShare = 1e-2

// firstTie returns the blocking variable with the smallest index.
func (e *engine) firstTie(best block, direction, reach float64) block {
	least := blandPivotShare * best.rate
	for _, k := range e.column.Index {
		room, rate, high := e.roomToMove(k, direction)
		if rate >= least && room <= reach*rate && e.head[k] < e.head[best.slot] {
			best = block{int(k), room / rate, rate, high}
		}
	}
	return best
}
