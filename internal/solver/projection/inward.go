package projection

import (
	"cmp"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// mostLeft is the most constraints that the step inward leaves. Each costs a step of the
// walk back to a vertex.
const mostLeft = 100

// stepInward leaves a vertex, where g is seldom feasible and M is 0. It goes half way to
// the far boundary along the shortest d with Vd = 1, or along the nearest feasible direction
// if the vertex is degenerate. Of many constraints it leaves those with the worst multipliers.
func (w *walker) stepInward() error {
	w.mon.Enter("step inward")
	kept := w.leastPromising()
	for _, k := range kept {
		w.sign[k] = 0
	}
	w.setOutwardGradient()
	found, err := w.projectOnCone()
	for _, k := range kept {
		w.sign[k] = float64(w.side[k])
	}
	if !found {
		return ignoreStall(err)
	}
	if w.mon.Stopped() {
		return method.ErrStopped
	}
	// With no boundary ahead, the size of x is the only length to go by.
	step := w.ratioTest(false).step / 2
	if step == model.Inf {
		step = 1 + kernel.Norm(w.x())
	}
	w.advance(block{k: -1, step: step})
	return nil
}

// leastPromising returns the working inequalities but for the mostLeft with the worst multipliers.
func (w *walker) leastPromising() (held []int) {
	copy(w.gradient, w.model.Cost)
	w.findMultipliers(false)
	for k, sign := range w.sign {
		if sign != 0 {
			held = append(held, k)
		}
	}
	slices.SortStableFunc(held, func(a, b int) int { return cmp.Compare(w.pull(a), w.pull(b)) })
	return held[min(len(held), mostLeft):]
}

// setOutwardGradient sets the gradient to −d, where d leaves each signed constraint at the rate 1.
func (w *walker) setOutwardGradient() {
	d := w.gradient
	rest := make([]float64, w.n)
	rates := make([]float64, w.model.Rows())
	copy(d, w.sign)
	for i := range rates {
		rates[i] = w.sign[w.n+i] - w.normals.Dot(w.n+i, d)
	}
	w.set.Shortest(rest, rates)
	kernel.Axpy(d, 1, rest)
	if length := kernel.Norm(d); length > 0 {
		kernel.Scale(d, -1/length)
	}
}
