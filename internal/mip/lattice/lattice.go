// Package lattice gives a small model of integer equations better columns to branch on.
//
// The whole solutions of Ax = b are x₀ + Bλ for whole λ, where B is a basis of the lattice Ax = 0. If B is
// reduced, the LP leaves its last λ few values, even where branching on x would take millions of nodes. The idea
// is that of Aardal, Hurkens and Lenstra's "Solving a system of linear Diophantine equations with lower and upper
// bounds on the variables".
package lattice

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// The equations must have leastShare of the model's integers, and at most mostColumns.
	leastShare, mostColumns = 0.8, 80
	// Most of their coefficients must be at least leastCoefficient. With smaller ones, x is as good as λ.
	leastCoefficient = 10
	// mostCoefficient bounds the numbers of the equations and of the new rows.
	mostCoefficient = 1e9
	// imageWeight makes any vector that misses an equation longer than those that meet them all.
	imageWeight = 1e5
)

// Extension is a model with the columns λ after its own, and the rows x − Bλ = x₀. It has the same points.
type Extension struct {
	Model *model.Model
	// coordinates has each λ as a function of x: the sum of its terms, plus its Upper.
	coordinates []model.Constraint
}

// system is the equations that have only integer columns and whole numbers.
type system struct {
	model   *model.Model
	rows    []int32
	columns []int32
}

// Extend returns nil if the model does not suit or has priorities of its own, or if no reduced basis is found.
// It also returns its work.
func Extend(m *model.Model) (_ *Extension, work int64) {
	if m.Priorities != nil || leastShare*float64(m.Count(model.Integer)) > mostColumns {
		return nil, 0
	}
	s := findSystem(m)
	if !s.suits() {
		return nil, 0
	}
	b := s.embed()
	if !b.reduce() {
		return nil, b.work
	}
	return s.extend(b), b.work
}

func findSystem(m *model.Model) *system {
	s, byRows := &system{model: m}, m.A.Transpose()
	isUnfit := func(v float64) bool { return !decimal.IsWhole(v) || math.Abs(v) > mostCoefficient }
	isContinuous := func(j int32) bool { return !m.Is(int(j), model.Integer) }
	for i, limit := range m.RowLower {
		index, value := byRows.Col(i)
		if limit == m.RowUpper[i] && m.Allowance(i) == 0 && !isUnfit(limit) &&
			!slices.ContainsFunc(value, isUnfit) && !slices.ContainsFunc(index, isContinuous) {
			s.rows, s.columns = append(s.rows, int32(i)), append(s.columns, index...)
		}
	}
	slices.Sort(s.columns)
	s.columns = slices.Compact(s.columns)
	return s
}

func (s *system) suits() bool {
	n := len(s.columns)
	if n > mostColumns || n <= len(s.rows) || float64(n) < leastShare*float64(s.model.Count(model.Integer)) {
		return false
	}
	equations := s.model.A.Select(s.rows, s.columns)
	coefficients := equations.Values()
	large := 0
	for _, a := range coefficients {
		if math.Abs(a) >= leastCoefficient {
			large++
		}
	}
	return 2*large > len(coefficients) && !s.hasSlack(equations)
}

// hasSlack reports whether an equation has a column of its own that can take up the change of any other. Its
// points are then easy to find by rounding x, and all but impossible to find by rounding λ.
func (s *system) hasSlack(equations *sparse.Matrix) bool {
	byRows := equations.Transpose()
	for k, j := range s.columns {
		index, value := equations.Col(k)
		if len(index) != 1 || math.Abs(value[0]) != 1 {
			continue
		}
		_, others := byRows.Col(int(index[0]))
		if s.model.ColUpper[j]-s.model.ColLower[j] >= model.MaxAbs(others) {
			return true
		}
	}
	return false
}

// embed returns the basis of the vectors (x, t), with the images Ax − bt. A vector with no image is in the
// lattice if t = 0, and is a solution if t = 1. The weights have the reduction put those first.
func (s *system) embed() *basis {
	a := s.model.A.Select(s.rows, s.columns)
	images := make([][]float64, len(s.columns)+1)
	for k := range images {
		images[k] = make([]float64, len(s.rows))
	}
	for k := range s.columns {
		a.AddCol(images[k], 1, k)
	}
	for r, i := range s.rows {
		images[len(s.columns)][r] = -s.model.RowLower[i]
	}
	weightOfT := imageWeight * max(model.MaxAbs(a.Values()), 1)
	return newBasis(images, slices.Concat(model.Fill(len(s.columns), 1), []float64{weightOfT},
		model.Fill(len(s.rows), imageWeight*weightOfT)))
}

// extend reads x₀ and B from a reduced basis. If the (t, image) of the vectors outside B are independent, a
// solution has none of them but x₀, so no solution is lost.
func (s *system) extend(b *basis) *Extension {
	n := len(s.columns)
	var kernel []int
	var tails [][]float64
	var solution []float64
	for k, v := range b.vectors {
		switch t, image := v[n], model.MaxAbs(v[n+1:]); {
		case t == 0 && image == 0:
			kernel = append(kernel, k)
			continue
		case math.Abs(t) == 1 && image == 0:
			solution = v
		}
		tails = append(tails, v[n:])
	}
	isLarge := func(k int) bool { return model.MaxAbs(b.vectors[k]) > mostCoefficient }
	if solution == nil || model.MaxAbs(solution) > mostCoefficient || slices.ContainsFunc(kernel, isLarge) ||
		!areIndependent(tails) {
		return nil
	}
	e := &Extension{Model: s.model.WithOwnBounds()}
	e.Model.Priorities = make([]float64, s.model.Cols())
	for _, k := range kernel {
		e.addColumn(model.Constraint{Index: s.columns, Value: b.inverse[k][:n], Upper: b.inverse[k][n]})
	}
	rows := make([]model.Constraint, n)
	for p, j := range s.columns {
		rhs := solution[p]*solution[n] + 0
		rows[p] = model.Constraint{Index: []int32{j}, Value: []float64{1}, Lower: rhs, Upper: rhs}
		for q, k := range kernel {
			if entry := b.vectors[k][p]; entry != 0 {
				rows[p].Index = append(rows[p].Index, int32(s.model.Cols()+q))
				rows[p].Value = append(rows[p].Value, -entry)
			}
		}
	}
	e.Model = e.Model.WithRows(rows)
	return e
}

// addColumn adds a λ, with a priority above that of every column so far.
func (e *Extension) addColumn(coordinate model.Constraint) {
	m := e.Model
	m.Priorities = append(m.Priorities, float64(len(e.coordinates)+1))
	m.ColLower = append(m.ColLower, -mostOf(m, coordinate, -1))
	m.ColUpper = append(m.ColUpper, mostOf(m, coordinate, 1))
	m.Cost, m.Kinds = append(slices.Clip(m.Cost), 0), append(slices.Clip(m.Kinds), model.Integer)
	m.A = m.A.WithEmptyColumns(m.Cols() + 1)
	e.coordinates = append(e.coordinates, coordinate)
}

// mostOf returns the most that sign times a coordinate can be within m's bounds, or +∞ if that is not exact.
func mostOf(m *model.Model, coordinate model.Constraint, sign float64) float64 {
	most, size := sign*coordinate.Upper, math.Abs(coordinate.Upper)
	for t, j := range coordinate.Index {
		if a := sign * coordinate.Value[t]; a != 0 {
			term := max(a*m.ColLower[j], a*m.ColUpper[j])
			most, size = most+term, size+math.Abs(term)
		}
	}
	if size >= decimal.MaxWhole {
		return model.Inf
	}
	return most
}

// Lift returns a point of the first model, followed by its λ.
func (e *Extension) Lift(x []float64) []float64 {
	for _, coordinate := range e.coordinates {
		x = append(x, math.Round(coordinate.Dot(x)+coordinate.Upper))
	}
	return x
}
