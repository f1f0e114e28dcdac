// Package generate makes seeded random models, for tests and experiments.
package generate

import (
	"math"
	"math/rand/v2"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// Known is a model whose answer follows from how it was built.
type Known struct {
	*model.Model
	Status  model.Status
	Optimum float64
}

// Shape says what kind of model to build.
type Shape struct {
	Rows, Cols int
	Status     model.Status
	// Quadratic adds a singular convex term to the objective.
	Quadratic bool
	// Twins makes some rows and columns multiples of others. It spoils a ray.
	Twins bool
	// Spread rescales each row and column by up to 2^±Spread.
	Spread int
}

// builder holds a dense model and a point x with multipliers y and d that
// satisfy the optimality conditions. Small integers keep all of it exact.
type builder struct {
	*rand.Rand
	a          [][]float64
	m          *model.Model
	x, y, d    []float64
	ray        []float64 // zero unless the model is to be unbounded
	rows, cols int
}

// New returns a model with dependent rows, degenerate vertices, and every kind
// of row and bound. It needs at least one row and one column.
func New(r *rand.Rand, shape Shape) Known {
	b := &builder{Rand: r, m: &model.Model{}, rows: shape.Rows, cols: shape.Cols}
	b.x, b.ray = b.vector(b.cols, 1), make([]float64, b.cols)
	if shape.Status == model.Unbounded {
		b.ray = b.vector(b.cols, 0.4)
		b.ray[0] = 1
	}
	b.matrix()
	if shape.Twins {
		b.twins()
	}
	m := b.m
	m.A = sparse.FromDense(b.a, b.cols)
	m.ColLower, m.ColUpper, b.d = b.bounds(b.x, b.ray)
	m.RowLower, m.RowUpper, b.y = b.bounds(m.Activity(b.x), m.Activity(b.ray))
	m.Cost, m.Offset = b.d, b.integer()
	m.A.AddMulT(m.Cost, 1, b.y)
	if shape.Quadratic {
		m.Q = b.quadratic()
		m.Q.AddMul(m.Cost, -1, b.x)
	}
	switch shape.Status {
	case model.Unbounded:
		m.Cost[0] -= dot(m.Cost, b.ray) + 1
	case model.Infeasible:
		b.contradict()
	}
	optimum := m.Objective(b.x)
	if r.IntN(2) == 0 {
		m.Maximize, optimum = true, -optimum
	}
	b.rescale(shape.Spread)
	return Known{m, shape.Status, optimum}
}

func (b *builder) integer() float64 { return float64(b.IntN(9) - 4) }

func (b *builder) vector(n int, density float64) []float64 {
	v := make([]float64, n)
	for k := range v {
		if b.Float64() < density {
			v[k] = b.integer()
		}
	}
	return v
}

func dot(u, v []float64) (sum float64) {
	for k := range u {
		sum += u[k] * v[k]
	}
	return sum
}

// orthogonal returns a random vector at right angles to the ray.
func (b *builder) orthogonal(density float64) []float64 {
	v := b.vector(b.cols, density)
	v[0] -= dot(v, b.ray)
	return v
}

func (b *builder) matrix() {
	density := min(1, (2+4*b.Float64())/float64(b.cols))
	for i := range b.rows {
		var row []float64
		switch kind := b.IntN(6); {
		case kind == 0 && i >= 2:
			first, second := b.a[b.IntN(i)], b.a[b.IntN(i)]
			for j := range b.cols {
				row = append(row, first[j]-2*second[j])
			}
		case kind < 3:
			row = b.orthogonal(density)
		default:
			row = b.vector(b.cols, density)
		}
		b.a = append(b.a, row)
	}
}

func (b *builder) twins() {
	for range 2 {
		from := b.IntN(b.rows)
		to := b.IntN(b.rows)
		ratio := b.integer()
		for j := range b.cols {
			b.a[to][j] = ratio * b.a[from][j]
		}
		from = b.IntN(b.cols)
		to = b.IntN(b.cols)
		ratio = b.integer()
		for _, row := range b.a {
			row[to] = ratio * row[from]
		}
	}
}

// bounds puts bounds around each value, none in the way of its drift, and
// returns multipliers that are nonzero only on some of the tight ones.
func (b *builder) bounds(value, drift []float64) (lower, upper, multiplier []float64) {
	gap := func(open bool) float64 {
		if open {
			return model.Inf
		}
		return []float64{0, 0, 1, 3, model.Inf, model.Inf}[b.IntN(6)]
	}
	for k, v := range value {
		below := gap(drift[k] < 0)
		above := gap(drift[k] > 0)
		weight := b.integer()
		if weight > 0 && below > 0 || weight < 0 && above > 0 {
			weight = 0
		}
		lower = append(lower, v-below)
		upper = append(upper, v+above)
		multiplier = append(multiplier, weight)
	}
	return lower, upper, multiplier
}

// quadratic returns FᵀF for a few rows F that vanish on the ray.
func (b *builder) quadratic() *sparse.Matrix {
	q := make([][]float64, b.cols)
	for j := range q {
		q[j] = make([]float64, b.cols)
	}
	for range 1 + b.IntN(b.cols) {
		f := b.orthogonal(min(1, 3/float64(b.cols)))
		for i := range q {
			for j := range q {
				q[i][j] += f[i] * f[j]
			}
		}
	}
	return sparse.FromDense(q, b.cols)
}

// contradict adds a row that the sum of some lower bounds rules out.
func (b *builder) contradict() {
	m := b.m
	row := make([]float64, b.cols)
	least := 0.0
	for i, lower := range m.RowLower {
		if lower > -model.Inf && b.IntN(2) == 0 {
			least += lower
			for j := range row {
				row[j] += b.a[i][j]
			}
		}
	}
	for j, lower := range m.ColLower {
		if lower > -model.Inf && b.IntN(2) == 0 {
			least += lower
			row[j]++
		}
	}
	m.A = sparse.FromDense(append(b.a, row), b.cols)
	m.RowLower, m.RowUpper = append(m.RowLower, -model.Inf), append(m.RowUpper, least-1)
}

// rescale changes the units of rows and columns, and negates the objective of
// a maximization.
func (b *builder) rescale(spread int) {
	m := b.m
	factors := func(n int) []float64 {
		f := make([]float64, n)
		for k := range f {
			f[k] = math.Ldexp(1, b.IntN(2*spread+1)-spread)
		}
		return f
	}
	row, col := factors(m.Rows()), factors(m.Cols())
	m.A, m.Offset = m.A.Scaled(1, row, col), m.Sense()*m.Offset
	m.Q = m.Q.Scaled(m.Sense(), col, col)
	for i, f := range row {
		m.RowLower[i], m.RowUpper[i] = f*m.RowLower[i], f*m.RowUpper[i]
	}
	for j, f := range col {
		m.Cost[j] = m.Sense() * f * m.Cost[j]
		m.ColLower[j] /= f
		m.ColUpper[j] /= f
	}
}
