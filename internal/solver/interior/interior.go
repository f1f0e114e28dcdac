// Package interior holds what the primal methods that stay inside share: their starts, the damping of
// their systems, and their offers.
package interior

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// side is one finite bound of constraint k: a column, or from n on, a row.
type side struct {
	k     int
	bound float64
	sign  float64 // 1 for a lower bound, −1 for an upper, 0 for an equality
}

// Problem is Freund, Roundy and Todd's LP for a point in the relative interior of a model's
// feasible set: maximize Σtₖ subject to aₖᵀx − tₖ ≥ θbₖ, 0 ≤ t ≤ 1, θ ≥ 1. At an optimum, tₖ
// is 1 unless inequality k is tight all over the set.
type Problem struct {
	*model.Model
	original *model.Model
	sides    []side // one for each row
}

// New returns the auxiliary LP of m, which is feasible exactly when m is.
func New(m *model.Model) *Problem {
	p := &Problem{original: m}
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	for k := range lower {
		if lower[k] == upper[k] {
			p.sides = append(p.sides, side{k, lower[k], 0})
			continue
		}
		for _, s := range []side{{k, lower[k], 1}, {k, upper[k], -1}} {
			if !math.IsInf(s.bound, 0) {
				p.sides = append(p.sides, s)
			}
		}
	}

	// The columns are x, then θ, then t.
	n, count := m.Cols(), len(p.sides)
	byRows, rows := m.A.Transpose(), sparse.NewMatrix(n+1+count)
	p.Model = &model.Model{
		Cost:     slices.Concat(make([]float64, n+1), model.Fill(count, -1)),
		ColLower: slices.Concat(model.Fill(n, -model.Inf), []float64{1}, make([]float64, count)),
		ColUpper: slices.Concat(model.Fill(n+1, model.Inf), model.Fill(count, 1)),
		RowLower: make([]float64, count), RowUpper: make([]float64, count),
	}
	for r, s := range p.sides {
		if s.k < n {
			rows.Push(s.k, 1)
		} else {
			index, value := byRows.Col(s.k - n)
			rows.Index, rows.Value = append(rows.Index, index...), append(rows.Value, value...)
		}
		if s.bound != 0 {
			rows.Push(n, -s.bound)
		}
		if s.sign != 0 {
			rows.Push(n+1+r, -s.sign)
		}
		rows.EndCol()
		if s.sign > 0 {
			p.RowUpper[r] = model.Inf
		} else if s.sign < 0 {
			p.RowLower[r] = -model.Inf
		}
	}
	p.A = rows.Transpose()
	return p
}

// Point returns the interior point that an optimum of the auxiliary LP gives.
func (p *Problem) Point(optimum []float64) []float64 {
	n := p.original.Cols()
	x := make([]float64, n)
	for j := range x {
		x[j] = optimum[j] / optimum[n]
	}
	return x
}

// Tightened returns the original model with each always-tight inequality made
// an equality.
func (p *Problem) Tightened(optimum []float64) *model.Model {
	m, n := *p.original, p.original.Cols()
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	for r, s := range p.sides {
		if optimum[n+1+r] < 0.5 {
			lower[s.k], upper[s.k] = s.bound, s.bound
		}
	}
	m.ColLower = lower[:n:n]
	m.ColUpper = upper[:n:n]
	m.RowLower = lower[n:]
	m.RowUpper = upper[n:]
	return &m
}
