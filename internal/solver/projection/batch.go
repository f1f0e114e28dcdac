package projection

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection/working"
)

// wholeStep is the share of a batched step from which nothing counts as having blocked it.
const wholeStep = 1 - 1e-6

// takeBatch makes active all the constraints that a near start shows to be so at the optimum. The paper
// takes a step and a factor update for each. Here one direction reaches the bounds of all the superbasic
// ones together, and only a basic constraint that blocks it on the way costs a step.
func (w *walker) takeBatch(set *working.Reduced) error {
	w.mon.Enter("batched steps")
	for batch := w.aimAtBatch(set, nil); len(batch) > 0; batch = w.aimAtBatch(set, batch[:0]) {
		if w.mon.Stopped() {
			return method.ErrStopped
		}
		set.Follow(w.rate)
		length := max(kernel.Norm(w.direction()), activeTol)
		w.aim(1 / length)
		if stop := w.ratioTest(false); stop.step < wholeStep*length && !set.Superbasic(stop.k) {
			w.advance(stop)
			continue
		}
		w.move(length)
		for _, k := range batch {
			w.hold(k, w.nearSide(k), 0)
		}
		w.finishStep(length)
	}
	return nil
}

// aimAtBatch gives each superbasic that has little room the rate that takes it to its bound in a
// unit step, and appends it to batch.
func (w *walker) aimAtBatch(set *working.Reduced, batch []int) []int {
	clear(w.rate)
	for k, room := range w.room {
		if room > 1 || !set.Superbasic(k) {
			continue
		}
		if bound := w.bound(k, w.nearSide(k)); !math.IsInf(bound, 0) {
			w.rate[k] = bound - w.value[k]
			batch = append(batch, k)
		}
	}
	return batch
}
