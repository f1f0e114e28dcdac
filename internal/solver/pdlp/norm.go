package pdlp

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"

	"example.com/lpsolve/internal/linalg/kernel"
)

// From a random start, lanczosSteps are all but sure to come within normMargin of ‖A‖, even with
// millions of columns. See Kuczyński and Woźniakowski, "Estimating the largest eigenvalue by the
// power and Lanczos algorithms with a random start".
const lanczosSteps, normMargin = 32, 1.025

// norm estimates ‖A‖ from above, by Lanczos's method on AᵀA. The preconditioner keeps it at most 1.
func (p *problem) norm() float64 {
	random := rand.New(rand.NewPCG(1, 1))
	n := p.cols.size()
	previous, current, next := make([]float64, n), make([]float64, n), make([]float64, n)
	image := make([]float64, p.rows.size())
	for j := range current {
		current[j] = random.NormFloat64()
	}
	length := kernel.Norm(current)
	var diagonal, offDiagonal []float64
	estimate := 0.0
	for range lanczosSteps {
		if p.mon.Cancelled() || estimate >= 1 {
			return 1
		}
		kernel.Scale(current, 1/length)
		p.multiply(image, p.rows, current)
		p.multiply(next, p.cols, image)
		quotient := kernel.Dot(next, current)
		kernel.Axpy(next, -quotient, current)
		kernel.Axpy(next, -length, previous)
		diagonal = append(diagonal, quotient)
		estimate = normMargin * math.Sqrt(largestEigenvalue(diagonal, offDiagonal))
		length = kernel.Norm(next)
		if !(length > exhausted*quotient) {
			break
		}
		offDiagonal = append(offDiagonal, length)
		previous, current, next = current, next, previous
	}
	if !(estimate > 0) {
		return 1
	}
	return min(estimate, 1)
}

// A Lanczos vector that is shorter than exhausted times the Rayleigh quotient is rounding: the
// earlier ones span all that the start leads to.
const exhausted = 1e-10

// largestEigenvalue is that of a symmetric tridiagonal matrix, or NaN if it cannot be found.
func largestEigenvalue(diagonal, offDiagonal []float64) float64 {
	values := slices.Clone(diagonal)
	if !(gonum.Implementation{}).Dsterf(len(values), values, slices.Clone(offDiagonal)) {
		return math.NaN()
	}
	return slices.Max(values)
}
