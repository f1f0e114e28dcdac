package projection

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// block is the constraint that ends a step.
type block struct {
	k    int // -1 if none does
	side int8
	step float64
	rate float64 // its size
}

// violated returns the side on which k is violated, or 0.
func (w *walker) violated(k int) int8 {
	if side := w.nearSide(k); w.side[k] == 0 && w.slack(k, side) < -2*w.allowance(k) {
		return side
	}
	return 0
}

// allowance is the violation that a step may cause. The second term is the
// rounding error of a large value.
func (w *walker) allowance(k int) float64 { return w.tol + 1e-14*math.Abs(w.value[k]) }

// ahead returns the bound that k moves toward, and the room left to it. While
// the point is infeasible, a violated constraint stops where it becomes
// satisfied, and does not stop a step away.
func (w *walker) ahead(k int, infeasible bool) (side int8, room float64) {
	side = atLower
	if w.rate[k] > 0 {
		side = atUpper
	}
	switch {
	case infeasible && w.charged[k] == side:
		return side, model.Inf
	case infeasible && w.charged[k] == -side:
		return -side, -w.slack(k, -side)
	}
	return side, w.slack(k, side)
}

// ratioTest looks at every constraint outside the working set, active or not.
// As Harris does, it finds the longest step within the allowance, and of the
// constraints met by then takes the one that is met most squarely.
func (w *walker) ratioTest(infeasible bool) block {
	leastRate := pivotTol
	if w.corrects {
		leastRate = correctionPivot
	}
	reach, blocks := math.MaxFloat64, w.blocks[:0]
	rates := w.rate
	values := w.value[:len(w.rate)]
	lower := w.lower[:len(w.rate)]
	upper := w.upper[:len(w.rate)]
	for _, k := range w.moving {
		// Most are still inside after the longest step so far, whichever way they move.
		if end := values[k] + reach*rates[k]; end > lower[k] && end < upper[k] && (!infeasible || w.charged[k] == 0) {
			continue
		}
		side, room := w.ahead(int(k), infeasible)
		if rate := math.Abs(rates[k]); rate > leastRate && room < model.Inf {
			reach = min(reach, max(room+w.allowance(int(k)), 0)/rate)
			blocks = append(blocks, block{int(k), side, room / rate, rate})
		}
	}
	best := block{k: -1, step: model.Inf}
	for _, b := range blocks {
		if b.step <= reach && (b.rate > best.rate || b.rate == best.rate && b.k < best.k) {
			best = b
		}
	}
	w.blocks, best.step = blocks, max(best.step, 0)
	return best
}

// advance takes a step, and adds to the working set the constraint that blocked
// it and all others that became active and are independent.
func (w *walker) advance(b block) {
	w.blocker, w.stepsSinceVertex = b.k, w.stepsSinceVertex+1
	w.move(b.step)
	if b.k >= 0 && !w.hold(b.k, b.side, 0) {
		w.spanned = append(w.spanned, int32(b.k))
	}
	w.finishStep(b.step)
}

// finishStep holds the other constraints that a step has made active, and counts it.
func (w *walker) finishStep(step float64) {
	w.updateActive()
	w.count(step)
}

// move goes along the direction, and notes which constraints may have become active or inactive.
func (w *walker) move(step float64) {
	moved := step > activeTol
	w.zeroSteps++
	if moved {
		w.zeroSteps = 0
	}
	w.recordStep(moved)
	rates := w.rate
	values := w.value[:len(w.rate)]
	clearly := w.clear[:len(w.rate)]
	for _, k := range w.moving {
		v := values[k] + step*rates[k]
		values[k] = v
		if (v <= clearly[k].above || v >= clearly[k].below || w.state[k] != inactive) &&
			w.active(int(k)) != (w.state[k] != inactive) {
			w.pending = append(w.pending, k)
		}
	}
}

func (w *walker) count(step float64) {
	if w.mon.Count() {
		w.mon.TraceChange(w.takeChange(), w.model.Objective(w.x()),
			method.Detail{Name: "step", Value: step},
			method.Detail{Name: "active", Value: float64(w.rank + w.dependent)},
			method.Detail{Name: "rank", Value: float64(w.rank)})
	}
}

// takeChange returns how the working set differs from that of the last step, or of the start.
func (w *walker) takeChange() *method.Change {
	change := new(method.Change)
	for k, was := range w.tracedSide {
		if was != 0 && w.side[k] != was {
			change.Dropped = append(change.Dropped, k)
		}
		if w.side[k] != 0 && w.side[k] != was {
			change.Added = append(change.Added, k)
		}
	}
	w.traceFromHere()
	return change
}

func (w *walker) traceFromHere() {
	if w.mon.Traces() {
		w.tracedSide = slices.Clone(w.side)
	}
}
