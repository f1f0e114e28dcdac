package refine

import (
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/solver/scale"
)

// iterativeAccuracy is the share of its right-hand side that one solve by conjugate gradients may leave.
const iterativeAccuracy = 1e-11

// withoutFactors returns the systems of A and of Aᵀ, which are solved by conjugate gradients. That
// suits the face on which a first-order method has converged fast, since it is well conditioned.
func (r *Refiner) withoutFactors(a *sparse.Matrix) (_, transposed *system) {
	row, col := scale.Balance(a)
	scaled, size := a.Scaled(1, row, col), max(a.Rows, a.Cols)
	byRows := scaled.Transpose()
	s := &system{vector: sparse.NewVector(size), rows: axis{row, make([]bool, size)}, cols: axis{col, make([]bool, size)}}
	s.solve = func() { r.leastSquares(scaled, byRows, s.vector.Value) }
	return s, s.transposed(func(v *sparse.Vector) { r.leastSquares(byRows, scaled, v.Value) })
}

// leastSquares replaces b by the shortest x that minimizes ‖Ax − b‖, or by as much of it as the
// run can afford. It is Hestenes and Stiefel's method on the normal equations.
func (r *Refiner) leastSquares(a, byRows *sparse.Matrix, b []float64) {
	residual, image := slices.Clone(b[:a.Rows]), make([]float64, a.Rows)
	gradient, direction := make([]float64, a.Cols), make([]float64, a.Cols)
	clear(b)
	x := b[:a.Cols]
	stepWork := int64(2 * (a.Nonzeros() + a.Rows + a.Cols))
	var first, last float64 // squared lengths of the gradient
	for r.run.Affords(stepWork) && !r.run.Cancelled() {
		r.run.Spend(stepWork)
		a.ColDots(gradient, 0, residual)
		now := kernel.Dot(gradient, gradient)
		first = max(first, now)
		if !(now > iterativeAccuracy*iterativeAccuracy*first) {
			return
		}
		if last > 0 {
			kernel.Scale(direction, now/last)
		}
		kernel.Axpy(direction, 1, gradient)
		byRows.ColDots(image, 0, direction)
		step := now / kernel.Dot(image, image)
		kernel.Axpy(x, step, direction)
		kernel.Axpy(residual, -step, image)
		last = now
	}
}
