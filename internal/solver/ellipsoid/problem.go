package ellipsoid

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// problem is what the ellipsoid is run on. Its first columns are those of the model.
type problem struct {
	*model.Model
	inside []float64 // a point strictly inside all inequalities, or nil if one must be found
}

// gapProblem is that of the paper's section 4.1. Each finite bound βₖ of a constraint aₖᵀx
// gets a multiplier λₖ of its sign, and the duality gap is minimized:
//
//	min xᵀQx + cᵀx − Σβₖλₖ  with x feasible and  Σλₖaₖ − Qx = c.
func gapProblem(m *model.Model) *model.Model {
	n, rows := m.Cols(), m.Rows()
	g := &model.Model{
		A:        sparse.NewMatrix(rows + n),
		Cost:     slices.Clone(m.Cost),
		ColLower: slices.Clone(m.ColLower),
		ColUpper: slices.Clone(m.ColUpper),
		RowLower: slices.Concat(m.RowLower, m.Cost),
		RowUpper: slices.Concat(m.RowUpper, m.Cost),
	}
	push := func(first int, sign float64, index []int32, value []float64) {
		for t, i := range index {
			g.A.Push(first+int(i), sign*value[t])
		}
	}
	for j := range n {
		index, value := m.A.Col(j)
		push(0, 1, index, value)
		index, value = m.QColumn(j)
		push(rows, -1, index, value)
		g.A.EndCol()
	}
	multiplier := func(c model.Constraint, bound, lower, upper float64) {
		if !math.IsInf(bound, 0) {
			push(rows, 1, c.Index, c.Value)
			g.A.EndCol()
			g.Cost = append(g.Cost, -bound)
			g.ColLower = append(g.ColLower, lower)
			g.ColUpper = append(g.ColUpper, upper)
		}
	}
	for _, c := range m.Constraints() {
		if c.Lower == c.Upper {
			multiplier(c, c.Lower, -model.Inf, model.Inf)
		} else {
			multiplier(c, c.Lower, 0, model.Inf)
			multiplier(c, c.Upper, -model.Inf, 0)
		}
	}
	if m.Quadratic() {
		g.Q = padded(m.Q.Scaled(2, model.Fill(n, 1), model.Fill(n, 1)), g.Cols())
	}
	return g
}

// padded returns q with zero rows and columns up to n.
func padded(q *sparse.Matrix, n int) *sparse.Matrix {
	p := &sparse.Matrix{Rows: n, Cols: q.Cols, Start: slices.Clone(q.Start), Index: q.Index, Value: q.Value}
	for p.Cols < n {
		p.EndCol()
	}
	return p
}

// inside returns the number nearest to v that is at least 1, or half way, inside the bounds.
func inside(v, lower, upper float64) float64 {
	margin := min(1, (upper-lower)/2)
	return min(max(v, lower+margin), upper-margin)
}

// withArtificial is the start of the paper's section 4.2: any x strictly inside the bounds,
// and one more column, at 1, that makes up what the rows lack. Its cost is bigM times the
// size of the gradient. Columns that are not given start near 0.
func (p problem) withArtificial(given []float64, bigM float64) (problem, error) {
	x, m := make([]float64, p.Cols()), *p.Model
	for j := range x {
		lower, upper := m.ColLower[j], m.ColUpper[j]
		switch {
		case j >= len(given) || lower == upper:
			x[j] = inside(0, lower, upper)
		case lower < given[j] && given[j] < upper:
			x[j] = given[j]
		default:
			return p, method.ErrNotInside
		}
	}
	m.A = m.A.Select(sparse.Span(m.Rows()), sparse.Span(m.Cols()))
	for i, activity := range p.Activity(x) {
		lower, upper := m.RowLower[i], m.RowUpper[i]
		if lack := inside(activity, lower, upper) - activity; lack != 0 && !(lower < activity && activity < upper) {
			m.A.Push(i, lack)
		}
	}
	if len(m.A.Index) == p.A.Nonzeros() {
		return problem{p.Model, x}, nil
	}
	m.A.EndCol()
	cost := bigM * (1 + model.MaxAbs(gradientAt(p.Model, x, p.Cost)))
	m.Cost = slices.Concat(m.Cost, []float64{cost})
	m.ColLower = slices.Concat(m.ColLower, []float64{0})
	m.ColUpper = slices.Concat(m.ColUpper, []float64{model.Inf})
	if m.Quadratic() {
		m.Q = padded(m.Q, m.Cols())
	}
	return problem{&m, append(x, 1)}, nil
}
