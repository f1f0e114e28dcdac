package basis

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

// Block is a bound that a basic variable meets after a primal step.
type Block struct {
	Slot int // -1 if the entering variable meets its own other bound
	Step float64
	Rate float64 // the size of the pivot
	High bool    // the bound is the upper
}

// Rule varies the primal ratio test.
type Rule struct {
	Phase1 bool // the objective is the sum of infeasibilities
	Bland  bool // ties go to the smallest index
}

// PrimalRatioTest is Harris's test: find the longest step that violates no
// bound beyond tolerance, then take the largest pivot that blocks before it.
// In phase 1 it may stop sooner, where the infeasibility stops falling.
func (v *Vertex) PrimalRatioTest(q int, direction float64, rule Rule) Block {
	own := v.Upper[q] - v.Lower[q]
	reach := own
	v.crossings = v.crossings[:0]
	for _, k := range v.Column.Index {
		room, rate, high := v.roomToMove(k, direction, rule.Phase1)
		if rate > v.Tol.Pivot && room+v.Tol.Primal < reach*rate {
			reach = (room + v.Tol.Primal) / rate
		}
		if rule.Phase1 && rate > v.Tol.Pivot {
			// An infeasible variable on its way back first crosses its near bound.
			if excess := v.Basics[k].Excess(v.Tol.Primal); excess != 0 && (excess < 0) == high {
				v.crossings = append(v.crossings, Block{int(k), math.Abs(excess) / rate, rate, !high})
			}
		}
	}
	if stop, ok := v.endOfDescent(math.Abs(v.D[q]), reach); ok {
		return stop
	}
	best := Block{Slot: -1, Step: own}
	if reach == own {
		return best
	}
	for _, k := range v.Column.Index {
		room, rate, high := v.roomToMove(k, direction, rule.Phase1)
		if rate > best.Rate && rate > v.Tol.Pivot && room <= reach*rate {
			best = Block{int(k), room / rate, rate, high}
		}
	}
	if rule.Bland && best.Slot >= 0 {
		return v.firstTie(best, direction, reach, rule)
	}
	return best
}

// roomToMove returns how far slot k is from the bound that it moves toward, how
// fast it moves, and whether that bound is the upper. Phase 1 lets a variable
// that is already past that bound go on.
func (v *Vertex) roomToMove(k int32, direction float64, phase1 bool) (room, rate float64, high bool) {
	b := &v.Basics[k]
	rate = direction * v.Column.Value[k]
	room = b.X - b.Lower
	if rate < 0 {
		room = b.Upper - b.X
		rate = -rate
		high = true
	}
	if room < -v.Tol.Primal && phase1 {
		room = model.Inf
	}
	return room, rate, high
}

// endOfDescent walks over the crossings before reach, each of which takes its
// rate off the slope at which the infeasibility falls, and returns the one
// that ends the fall, or an earlier one with a much better pivot.
func (v *Vertex) endOfDescent(slope, reach float64) (Block, bool) {
	points := slices.DeleteFunc(v.crossings, func(b Block) bool { return b.Step > reach })
	slices.SortFunc(points, func(a, b Block) int { return cmp.Compare(a.Step, b.Step) })
	largest := 0.0
	for last, b := range points {
		largest = max(largest, b.Rate)
		slope -= b.Rate
		if slope > v.Tol.Dual && (last < len(points)-1 || reach < model.Inf) {
			continue
		}
		for points[last].Rate < 0.1*largest {
			last--
		}
		return points[last], true
	}
	return Block{}, false
}

// blandPivotShare is the least size, relative to the best, of a pivot that
// Bland's rule may prefer for its index.
const blandPivotShare = 1e-2

// firstTie returns the blocking variable with the smallest index.
func (v *Vertex) firstTie(best Block, direction, reach float64, rule Rule) Block {
	least := blandPivotShare * best.Rate
	for _, k := range v.Column.Index {
		room, rate, high := v.roomToMove(k, direction, rule.Phase1)
		if rate >= least && room <= reach*rate && v.Head[k] < v.Head[best.Slot] {
			best = Block{int(k), room / rate, rate, high}
		}
	}
	return best
}
