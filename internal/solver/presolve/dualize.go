package presolve

import "example.com/lpsolve/internal/model"

// Dual is the dual of an LP, and the way back from it.
//
// Its rows are the original's columns. Its columns are the multipliers of the
// original's rows, then of the upper limit of each ranged row, then of the
// second bound of each boxed column.
type Dual struct {
	Model *model.Model

	original      *model.Model
	rest          []float64 // the bound that each column is measured from
	places        []model.Place
	ranged, boxed []int
}

// tallAbove is the ratio of rows to columns past which a basis of the dual is
// enough smaller to repay the change.
const tallAbove = 8

// FavoursDual reports whether a simplex method should solve m's dual instead.
func FavoursDual(m *model.Model) bool { return m.Rows() > tallAbove*(m.Cols()+10) }

// Dualize returns the dual of the LP m, which has the same optimal objective.
func Dualize(m *model.Model) *Dual {
	n, sense := m.Cols(), m.Sense()
	d := &Dual{original: m, rest: make([]float64, n), places: make([]model.Place, n)}
	dual := &model.Model{
		Maximize: !m.Maximize,
		A:        m.A.Transpose(),
		RowLower: model.Fill(n, -model.Inf),
		RowUpper: model.Fill(n, model.Inf),
	}
	for j, c := range m.Cost {
		d.rest[j], d.places[j] = resting(m.ColLower[j], m.ColUpper[j])
		if d.places[j] != model.AtUpper {
			dual.RowUpper[j] = sense * c
		}
		if d.places[j] != model.AtLower {
			dual.RowLower[j] = sense * c
		}
	}
	add := func(limit, lower, upper float64) {
		dual.Cost = append(dual.Cost, sense*limit)
		dual.ColLower = append(dual.ColLower, lower)
		dual.ColUpper = append(dual.ColUpper, upper)
	}
	used := m.Activity(d.rest)
	for i, lower := range m.RowLower {
		switch upper := m.RowUpper[i]; {
		case lower == upper:
			add(lower-used[i], -model.Inf, model.Inf)
		case lower > -model.Inf:
			add(lower-used[i], 0, model.Inf)
			if upper < model.Inf {
				d.ranged = append(d.ranged, i)
			}
		case upper < model.Inf:
			add(upper-used[i], -model.Inf, 0)
		default:
			add(0, 0, 0)
		}
	}
	for _, i := range d.ranged {
		add(m.RowUpper[i]-used[i], -model.Inf, 0)
		index, value := dual.A.Col(i)
		dual.A.Index, dual.A.Value = append(dual.A.Index, index...), append(dual.A.Value, value...)
		dual.A.EndCol()
	}
	for j, place := range d.places {
		if width := m.ColUpper[j] - m.ColLower[j]; width < model.Inf {
			d.boxed = append(d.boxed, j)
			add(-width, 0, model.Inf)
			if place == model.AtLower {
				dual.A.Push(j, -1)
			} else {
				dual.A.Push(j, 1)
			}
			dual.A.EndCol()
		}
	}
	dual.Offset, d.Model = m.Objective(d.rest), dual
	return d
}

// Partner returns the original's variable that the dual's variable k is the multiplier of. Both are
// numbered with the columns first, and then the rows.
func (d *Dual) Partner(k int) int {
	n, m := d.original.Cols(), d.original.Rows()
	switch {
	case k < m:
		return n + k
	case k < m+len(d.ranged):
		return n + d.ranged[k-m]
	case k < d.Model.Cols():
		return d.boxed[k-m-len(d.ranged)]
	}
	return k - d.Model.Cols()
}

// Undo returns the original's solution. The dual's ray is a Farkas vector; its
// Farkas vector says only that the original has no optimum.
func (d *Dual) Undo(s *model.Solution) *model.Solution {
	m := d.original
	multipliers := func(v []float64, sense float64) []float64 {
		y := make([]float64, m.Rows())
		for i := range y {
			y[i] = sense * v[i]
		}
		for k, i := range d.ranged {
			y[i] += sense * v[m.Rows()+k]
		}
		return y
	}
	x := append([]float64{}, d.rest...)
	switch s.Status {
	case model.Unbounded:
		return &model.Solution{Status: model.Infeasible, Farkas: multipliers(s.Ray, 1)}
	case model.Infeasible:
		return &model.Solution{Status: model.Unbounded, X: x}
	}
	for j, move := range s.Y {
		x[j] += m.Sense() * move
	}
	return &model.Solution{Status: s.Status, X: x, Y: multipliers(s.X, m.Sense()), Basis: d.complement(s.Basis)}
}

// complement makes nonbasic whatever has a basic multiplier.
func (d *Dual) complement(b *model.Basis) *model.Basis {
	if b == nil {
		return nil
	}
	m := d.original
	whole := &model.Basis{Cols: make([]model.Place, m.Cols()), Rows: make([]model.Place, m.Rows())}
	for j := range whole.Cols {
		whole.Cols[j] = model.Basic
		if b.Rows[j] == model.Basic {
			whole.Cols[j] = d.places[j]
		}
	}
	for i := range whole.Rows {
		switch {
		case b.Cols[i] != model.Basic:
			whole.Rows[i] = model.Basic
		case m.RowLower[i] == -model.Inf:
			whole.Rows[i] = model.AtUpper
		}
	}
	for k, i := range d.ranged {
		if b.Cols[m.Rows()+k] == model.Basic {
			whole.Rows[i] = model.AtUpper
		}
	}
	for k, j := range d.boxed {
		if b.Cols[m.Rows()+len(d.ranged)+k] == model.Basic {
			whole.Cols[j] = across(d.places[j], -1)
		}
	}
	return whole
}
