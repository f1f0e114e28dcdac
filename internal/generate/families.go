package generate

import (
	"math"
	"math/rand/v2"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/sparse"
)

// Inequalities returns min cᵀx subject to Ax ≤ b and x ≥ 0.
func Inequalities(a [][]float64, b, c []float64) *model.Model {
	return &model.Model{
		Cost: c, A: sparse.FromDense(a, len(c)),
		RowLower: model.Fill(len(b), -model.Inf), RowUpper: b,
		ColLower: make([]float64, len(c)), ColUpper: model.Fill(len(c), model.Inf),
	}
}

// KleeMinty returns the cube on which Dantzig's rule visits all 2ⁿ vertices.
// Its optimum is −5ⁿ.
func KleeMinty(n int) *model.Model {
	a, b, c := make([][]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		a[i] = make([]float64, n)
		for j := range i {
			a[i][j] = math.Ldexp(1, i-j+1)
		}
		a[i][i], b[i], c[i] = 1, math.Pow(5, float64(i+1)), -math.Ldexp(1, n-1-i)
	}
	return Inequalities(a, b, c)
}

func draw(n int, next func() float64) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = next()
	}
	return v
}

// Packing returns a dense LP with A and −c uniform on (0, 1) and b uniform on
// (n/8, n/4). It is feasible at 0 and bounded.
func Packing(r *rand.Rand, rows, cols int) *model.Model {
	a := make([][]float64, rows)
	for i := range a {
		a[i] = draw(cols, r.Float64)
	}
	b := draw(rows, func() float64 { return float64(cols) * (1 + r.Float64()) / 8 })
	return Inequalities(a, b, draw(cols, func() float64 { return -r.Float64() }))
}

// Gaussian returns a dense LP with normal A, and b uniform on (1, 2), so that 0
// is feasible. Its c comes from a random dual feasible point, so it is bounded.
func Gaussian(r *rand.Rand, rows, cols int) *model.Model {
	a, c := make([][]float64, rows), draw(cols, r.Float64)
	for i := range a {
		a[i] = draw(cols, r.NormFloat64)
		y := r.Float64()
		for j := range c {
			c[j] -= y * a[i][j]
		}
	}
	return Inequalities(a, draw(rows, func() float64 { return 1 + r.Float64() }), c)
}
