package kkt

import (
	"example.com/lpsolve/internal/linalg/kernel"
)

// Accuracy is the Euclidean length of residual that each block may be left with.
type Accuracy struct{ F, G float64 }

// maxRefinements bounds the extra solves that one system gets. From manyRefinements
// on, it is worth asking whether the regularization is why they were needed.
const maxRefinements, manyRefinements = 12, 2

// refiner holds the corrections tried so far, and their images under the
// weighted matrix, which are orthonormal.
type refiner struct {
	corrections, images [][]float64
	residual            []float64
	unrefined           float64 // the last Solve's first residual, in units of its accuracy
}

// Solve sets solution, x followed by y, from rhs, f followed by g. It returns
// the length of the residual in units of the accuracy asked for.
//
// The refinement is by conjugate residuals: each solve with the regularized
// factors gives a correction, and the best combination of all is taken. That
// converges where plain refinement crawls, and never makes things worse.
func (s *System) Solve(solution, rhs []float64, want Accuracy) float64 {
	n := s.a.Cols
	weigh := func(v []float64, f, g float64) {
		kernel.Scale(v[:n], f)
		kernel.Scale(v[n:], g)
	}
	if s.residual == nil {
		s.residual = make([]float64, len(rhs))
	}
	r := s.residual // the matrix times the solution, less rhs
	s.approximate(solution, rhs)
	s.multiply(r, solution)
	kernel.Axpy(r, -1, rhs)
	length := func(f, g float64) float64 { return kernel.Norm([]float64{f / want.F, g / want.G}) }
	firstF, firstG := kernel.Norm(r[:n]), kernel.Norm(r[n:])
	left := length(firstF, firstG)
	s.unrefined = left
	s.spend(s.productWork())
	k := 0
	for slow := 0; k < maxRefinements && left > 1 && slow < 2; k++ {
		if k == len(s.images) {
			s.corrections = append(s.corrections, make([]float64, len(r)))
			s.images = append(s.images, make([]float64, len(r)))
		}
		correction, image := s.corrections[k], s.images[k]
		s.approximate(correction, r)
		s.multiply(image, correction)
		s.spend(s.productWork() + float64((k+3)*len(r)))
		weigh(image, 1/want.F, 1/want.G)
		for earlier := range k {
			overlap := kernel.Dot(image, s.images[earlier])
			kernel.Axpy(image, -overlap, s.images[earlier])
			kernel.Axpy(correction, -overlap, s.corrections[earlier])
		}
		scale := 1 / kernel.Norm(image)
		kernel.Scale(image, scale)
		kernel.Scale(correction, scale)
		step := kernel.Dot(image[:n], r)/want.F + kernel.Dot(image[n:], r[n:])/want.G
		// A correction that gains so little may be a long stride in the null space.
		if !finite(step) || step*step < 1e-3*left*left {
			break
		}
		kernel.Axpy(solution, -step, correction)
		kernel.Axpy(r[:n], -step*want.F, image[:n])
		kernel.Axpy(r[n:], -step*want.G, image[n:])
		before := left
		left = length(kernel.Norm(r[:n]), kernel.Norm(r[n:]))
		if left > 0.7*before {
			slow++
		}
	}
	s.review(solution, want)
	if s.AdaptiveRegularization && k >= manyRefinements && left <= 1 {
		s.primal.reviewRefinements(firstF, want.F, kernel.Norm(solution[:n]))
		s.dual.reviewRefinements(firstG, want.G, kernel.Norm(solution[n:]))
	}
	return left
}

// easyBelow is the residual, in units of the accuracy, that a solve must have
// had without refinement for the next to go unchecked.
const easyBelow = 0.1

// SolveUnlessEasy is Solve for a system much like the last one solved. If that
// needed no refinement, this one is not even checked.
func (s *System) SolveUnlessEasy(solution, rhs []float64, want Accuracy) {
	if s.unrefined < easyBelow {
		s.approximate(solution, rhs)
	} else {
		s.Solve(solution, rhs, want)
	}
}
