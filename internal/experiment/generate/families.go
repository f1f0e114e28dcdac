package generate

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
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
	a := make([][]float64, n)
	b := make([]float64, n)
	c := make([]float64, n)
	for i := range n {
		a[i] = make([]float64, n)
		for j := range i {
			a[i][j] = math.Ldexp(1, i-j+1)
		}
		a[i][i] = 1
		b[i] = math.Pow(5, float64(i+1))
		c[i] = -math.Ldexp(1, n-1-i)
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

// Named gives m's rows and columns names, and returns it.
func Named(m *model.Model) *model.Model {
	m.RowNames, m.ColNames = make([]string, m.Rows()), make([]string, m.Cols())
	for i := range m.RowNames {
		m.RowNames[i] = "R" + strconv.Itoa(i)
	}
	for j := range m.ColNames {
		m.ColNames[j] = "C" + strconv.Itoa(j)
	}
	return m
}

// Production returns a plan over many periods with about so many nonzeros. It has
// what presolve looks for, and one budget row that meets every period.
func Production(r *rand.Rand, nonzeros int) *model.Model {
	const rowsPerPeriod, entriesPerPeriod = 5, 16
	periods := nonzeros / entriesPerPeriod
	budget := rowsPerPeriod * periods
	m := &model.Model{A: sparse.NewMatrix(budget + 1)}
	column := func(cost, upper float64, rows []int, values ...float64) {
		for k, i := range rows {
			m.A.Push(i, values[k])
		}
		m.A.EndCol()
		m.Cost = append(m.Cost, cost)
		m.ColLower = append(m.ColLower, 0)
		m.ColUpper = append(m.ColUpper, upper)
	}
	for t := range periods {
		balance := 5 * t
		hours := 5*t + 1
		twin := 5*t + 2
		link := 5*t + 3
		limit := 5*t + 4
		demand, rate := float64(1+r.IntN(9)), float64(1+r.IntN(4))
		m.RowLower = append(m.RowLower, demand, -model.Inf, -model.Inf, 0, -model.Inf)
		m.RowUpper = append(m.RowUpper, demand, 30, 70, 0, 50)
		column(1+r.Float64(), model.Inf, []int{balance, hours, twin, link, budget}, 1, rate, 2*rate, 1, 1)
		column(2+r.Float64(), model.Inf, []int{balance, hours, twin, budget}, 1, 1, 2, 3)
		column(0.1, model.Inf, []int{link, budget}, -2, 1)
		column(0.2, model.Inf, []int{balance, limit, min(balance+rowsPerPeriod, budget)}, -1, 1, 1)
		column(9, 4, []int{balance}, 1)
		column(9, 2, []int{balance}, 1)
	}
	m.RowLower, m.RowUpper = append(m.RowLower, -model.Inf), append(m.RowUpper, 10*float64(periods))
	return m
}

// Scattered returns an LP with half as many rows as columns, and ten entries in each column
// at random rows, so that any factors of it are dense. A third of the rows are equations,
// and the columns are nonnegative. It is built around a known optimum.
func Scattered(r *rand.Rand, cols int) Known {
	const perColumn = 10
	band := max(cols/2/perColumn, 1)
	rows := band * perColumn
	m := &model.Model{
		A:        sparse.NewMatrix(rows),
		Cost:     make([]float64, cols),
		ColLower: make([]float64, cols),
		ColUpper: model.Fill(cols, model.Inf),
		RowLower: make([]float64, rows),
		RowUpper: model.Fill(rows, model.Inf),
	}
	k, y := Known{Model: m, Status: model.Optimal}, make([]float64, rows)
	for i := range y {
		switch i % 3 {
		case 0:
			y[i] = float64(r.IntN(9) - 4)
		case 1:
			y[i] = float64(1 + r.IntN(4))
		default:
			m.RowLower[i] = -float64(1 + r.IntN(5))
		}
	}
	for j := range cols {
		x := float64(1 + r.IntN(9))
		if r.IntN(4) > 0 {
			x, m.Cost[j] = 0, x
		}
		for b := range perColumn {
			i, a := b*band+r.IntN(band), float64((1+r.IntN(20))*(1-2*r.IntN(2)))/4
			m.A.Push(i, a)
			m.RowLower[i] += a * x
			m.Cost[j] += a * y[i]
		}
		m.A.EndCol()
		k.Optimum += m.Cost[j] * x
	}
	for i := 0; i < rows; i += 3 {
		m.RowUpper[i] = m.RowLower[i]
	}
	return k
}

// BandedEntries is the most entries in a column of Banded.
const BandedEntries = 5

// Banded returns a packing LP whose entries lie in a band of twenty rows along the
// diagonal. Its factors stay sparse at any size, as those of a plan over many periods do.
func Banded(r *rand.Rand, rows, cols int) *model.Model {
	const band = 20
	m := &model.Model{
		A:        sparse.NewMatrix(rows),
		Cost:     draw(cols, func() float64 { return -1 - r.Float64() }),
		ColLower: make([]float64, cols),
		ColUpper: model.Fill(cols, model.Inf),
		RowLower: model.Fill(rows, -model.Inf),
		RowUpper: draw(rows, func() float64 { return 1 + r.Float64() }),
	}
	width := min(band, rows)
	for j := range cols {
		first := j * (rows - width + 1) / cols
		for _, offset := range slices.Sorted(slices.Values(r.Perm(width)[:min(BandedEntries, width)])) {
			m.A.Push(first+offset, 0.1+r.Float64())
		}
		m.A.EndCol()
	}
	return m
}

// WholeQuadratic returns a packing problem with a convex, separable objective. Its data are whole
// numbers of one length, from 2 to 24 bits, so that the length of the input varies apart from its size.
func WholeQuadratic(r *rand.Rand, rows, cols int) *model.Model {
	most := 1 << (2 + r.IntN(23))
	whole := func() float64 { return float64(1 + r.IntN(most)) }
	a := make([][]float64, rows)
	for i := range a {
		a[i] = draw(cols, whole)
	}
	b := draw(rows, func() float64 { return float64(cols) * (float64(most) + whole()) })
	m := Inequalities(a, b, draw(cols, func() float64 { return -8 * whole() }))
	m.Q = sparse.NewMatrix(cols)
	for j := range cols {
		m.Q.Push(j, whole())
		m.Q.EndCol()
	}
	return m
}
