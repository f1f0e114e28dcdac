package pdlp

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
)

// state is the iterate z, its image under one step T of PDHG, and the anchor that
// Halpern's iteration draws it back to.
type state struct {
	*problem
	z, image, anchor     point
	reflected            []float64 // 2T(z) − z, in x
	move, product        point     // scratch: a difference of points, and Aᵀy with Ax
	primalStep, dualStep func(run int)

	// The primal step is step/weight, and the dual one step·weight.
	step, weight float64
	firstRatio   float64 // the first weight
	inner, total int     // iterations since the anchor was set, and all
}

// stepShare keeps the step just short of 1/‖A‖, past which PDHG may diverge.
const stepShare = 0.998

func newState(p *problem) *state {
	s := &state{
		problem:   p,
		z:         p.newPoint(),
		image:     p.newPoint(),
		anchor:    p.newPoint(),
		move:      p.newPoint(),
		product:   p.newPoint(),
		reflected: make([]float64, p.cols.size()),
		step:      stepShare / p.norm(),
		weight:    p.firstWeight(),
	}
	for j := range s.z.x {
		s.z.x[j] = clip(0, p.ColLower[j], p.ColUpper[j])
	}
	s.firstRatio = s.weight
	s.bindSteps()
	s.anchor.set(s.z)
	s.image.set(s.z)
	return s
}

// advance sets z to (k+1)/(k+2)·(2T(z) − z) + anchor/(k+2).
func (s *state) advance() {
	s.each(s.cols, s.primalStep)
	s.each(s.rows, s.dualStep)
	s.inner++
	s.total++
}

// bindSteps makes the two halves of advance, once, so that an iteration allocates nothing.
func (s *state) bindSteps() {
	x := kernel.Iterate{Z: s.z.x, Image: s.image.x, Anchor: s.anchor.x, Lower: s.ColLower, Upper: s.ColUpper}
	y := kernel.Iterate{Z: s.z.y, Image: s.image.y, Anchor: s.anchor.y, Lower: s.RowLower, Upper: s.RowUpper}
	s.primalStep = func(run int) {
		from, to := s.cols.multiply(x.Image, run, y.Z)
		x.Part(from, to).PrimalStep(s.Cost[from:], s.reflected[from:], s.step/s.weight, 1/float64(s.inner+2))
	}
	s.dualStep = func(run int) {
		from, to := s.rows.multiply(y.Image, run, s.reflected)
		y.Part(from, to).DualStep(s.step*s.weight, 1/float64(s.inner+2))
	}
}

// measuredAdvance is advance, and returns ‖T(z) − z‖ in the norm in which T never
// expands. It leaves T(z) − z in move, and Aᵀ times its y in product.x.
func (s *state) measuredAdvance() float64 {
	s.move.set(s.z)
	s.advance()
	dx, dy := s.moveTo(s.image)
	s.multiply(s.product.x, s.cols, s.move.y)
	return math.Sqrt(max(s.weight*dx*dx+dy*dy/s.weight+2*s.step*kernel.Dot(s.product.x, s.move.x), 0))
}

// moveTo replaces the point in move with the way from it to z, and returns its lengths.
func (s *state) moveTo(z point) (dx, dy float64) {
	for j, x := range z.x {
		s.move.x[j] = x - s.move.x[j]
	}
	for i, y := range z.y {
		s.move.y[i] = y - s.move.y[i]
	}
	return kernel.Norm(s.move.x), kernel.Norm(s.move.y)
}

// A restart is due when the fixed-point error has fallen to the first share of what it
// was after the last one, or to the second and then risen, or when the third share of all
// iterations has passed without one.
const sufficientFall, necessaryFall, longestShare = 0.2, 0.5, 0.36

func (s *state) restartIsDue(first, last, now float64) bool {
	return now <= sufficientFall*first || now <= necessaryFall*first && now > last ||
		float64(s.inner) >= longestShare*float64(s.total)
}

// At a restart the weight moves to the ratio of the ways that y and x have come, but at
// most by the factor mostChange. It also follows the imbalance of the errors, by imbalanceGain in the
// logarithm, which keeps it from running away when one side has converged.
const mostChange, imbalanceGain, mostImbalance = 10, 0.2, 2e4

// restart anchors the iteration at T(z), with a new weight.
func (s *state) restart(e errorSizes) {
	s.move.set(s.anchor)
	dx, dy := s.moveTo(s.image)
	if dx > 0 && dy > 0 {
		s.weight = clip(dy/dx, s.weight/mostChange, s.weight*mostChange)
	}
	s.weight *= math.Pow(clip(e.imbalance, 1/mostImbalance, mostImbalance), imbalanceGain)
	s.anchor.set(s.image)
	s.z.set(s.image)
	s.inner = 0
}
