package simplex

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// crashPivot is the least size of a crash pivot beside its column's largest entry.
const crashPivot = 0.5

// crash returns the basis of the rows, with columns that cost nothing in place of some
// equations, which would have to leave it anyway. The duals stay zero, so it is as near
// to dual feasible as before. It is triangular: no column that is taken has an entry in
// the pivot row of a later one.
func crash(m *model.Model) *model.Basis {
	b := model.SlackBasis(m)
	touched := make([]bool, m.Rows())
	// The fewer bounds a column has, the likelier it is to stay.
	for bounds := range 3 {
		for j, c := range m.Cost {
			if c != 0 || m.ColLower[j] == m.ColUpper[j] ||
				one(m.ColLower[j] > -model.Inf)+one(m.ColUpper[j] < model.Inf) != bounds {
				continue
			}
			index, value := m.A.Col(j)
			pivot, least := int32(-1), crashPivot*model.MaxAbs(value)
			for k, i := range index {
				if size := math.Abs(value[k]); !touched[i] && m.RowLower[i] == m.RowUpper[i] && size >= least {
					pivot, least = i, size
				}
			}
			if pivot < 0 {
				continue
			}
			b.Cols[j], b.Rows[pivot] = model.Basic, model.AtLower
			for _, i := range index {
				touched[i] = true
			}
		}
	}
	return b
}
