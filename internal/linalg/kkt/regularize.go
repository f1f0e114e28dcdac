package kkt

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
)

// The regularization starts at sizes that suit entries near 1. The primal one
// is the smaller, since it holds back an x that has far to go.
const (
	firstPrimal         = 1e-13
	firstDual           = 1e-10
	leastRegularization = 1e-20
	mostRegularization  = 1e-8
)

// regularization is the shift of one diagonal block. Too much leaves a residual
// of size·‖solution‖ that refinement cannot remove; too little makes the
// factorization unstable, and leaves a larger one.
type regularization struct {
	size               float64
	tooMuch, tooLittle bool
}

func (r *regularization) review(residual, wanted, solution float64) {
	switch {
	case residual <= 3*wanted:
	case residual <= 10*r.size*solution:
		r.tooMuch = true
	default:
		r.tooLittle = true
	}
}

// reviewRefinements is for a residual that refinement did remove.
func (r *regularization) reviewRefinements(residual, wanted, solution float64) {
	r.tooMuch = r.tooMuch || residual > wanted && residual <= 10*r.size*solution && !r.tooLittle
}

// adapt acts on the reviews since the last factorization.
func (r *regularization) adapt() {
	if r.tooMuch {
		r.size = max(r.size/100, leastRegularization)
	} else if r.tooLittle {
		r.size = min(r.size*10, mostRegularization)
	}
	r.tooMuch, r.tooLittle = false, false
}

// freePivot stands in for the diagonal entry that a free column lacks. Its
// inverse multiplies the rounding errors in Ax = g, so it must be far larger than
// the primal regularization: a share of the least other entry, and above a floor.
type freePivot struct {
	size, share, floor float64
	// The worst misses of the accuracy asked for since the last factorization, by
	// its being too large and too small.
	tooMuch, tooLittle float64
}

const (
	firstFreeShare, mostFreeReference = 1e-6, 1e2
	firstFreeFloor, mostFreeFloor     = 1e-8, 1e-5
)

func (p *freePivot) adapt(least, primal float64) {
	switch {
	case max(p.tooMuch, p.tooLittle) <= 1:
	case p.tooMuch > p.tooLittle:
		p.share, p.floor = p.share/100, p.floor/100
	default:
		p.floor = min(30*p.size, mostFreeFloor)
	}
	p.size = max(p.share*min(least, mostFreeReference), p.floor, primal)
	p.tooMuch = 0
	p.tooLittle = 0
}

// review puts the residual of a solve down to one regularization or another.
func (s *System) review(solution []float64, want Accuracy) {
	n := s.a.Cols
	f, g := kernel.Norm(s.residual[:n]), kernel.Norm(s.residual[n:])
	if f <= want.F && g <= want.G {
		return
	}
	y, free := kernel.Norm(solution[n:]), s.freeLength(solution)
	if s.free.size > s.primal.size && f <= 10*s.free.size*free {
		s.free.tooMuch = max(s.free.tooMuch, f/want.F)
	} else {
		s.primal.review(f, want.F, kernel.Norm(solution[:n]))
	}
	s.dual.review(g, want.G, y)
	if free > 0 && g > 10*s.dual.size*y {
		s.free.tooLittle = max(s.free.tooLittle, g/want.G)
	}
}

// freeLength returns the length of the free columns' part of x.
func (s *System) freeLength(x []float64) float64 {
	sum := 0.0
	for j, q := range s.qDiagonal {
		if q+s.h[j] == 0 {
			sum += x[j] * x[j]
		}
	}
	return math.Sqrt(sum)
}

// Adapts reports whether the next factorization will change its regularization.
func (s *System) Adapts() bool {
	return s.primal.tooMuch || s.primal.tooLittle || s.dual.tooMuch || s.dual.tooLittle ||
		max(s.free.tooMuch, s.free.tooLittle) > 1
}
