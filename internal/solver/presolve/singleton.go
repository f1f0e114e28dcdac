package presolve

import (
	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// singleton records a row a·x[j] that became bounds on column j.
type singleton struct {
	i, j int32
	a    float64
	narrowing
	fixes bool // the column has one value left
}

func (r *reducer) singletonRow(i int32) {
	index, value := r.row(i)
	j, a := index[0], value[0]
	if r.discrete {
		if r.narrowExactly(j, a, decimal.Of(r.rows.lower[i]), decimal.Of(r.rows.upper[i]), r.allowance[i]) {
			r.removeRow(i)
		}
		return
	}
	lower, upper := r.cols.lower[j], r.cols.upper[j]
	from, to := divided(r.rows.lower[i], r.rows.upper[i], a)
	n, ok := r.intersect(&lower, &upper, from, to)
	if !ok {
		return
	}
	r.removeRow(i)
	if n.lower || n.upper {
		r.setBounds(j, lower, upper)
		r.steps = append(r.steps, &singleton{i, j, a, n, lower == upper})
	}
}

// A column that rests on the row's bound hands its multiplier to the row.
func (st *singleton) undo(s *solution) {
	if p := s.cols[st.j]; st.took(p) {
		s.y[st.i], s.z[st.j] = s.z[st.j]/st.a, 0
		s.rows[st.i], s.cols[st.j] = across(p, st.a), model.Basic
		if st.fixes && !st.took(p.Mirrored()) && s.needsMargin(s.y[st.i]) {
			s.z[st.j], s.cols[st.j] = -signMargin*st.a*s.y[st.i], p.Mirrored()
			s.y[st.i] *= 1 + signMargin
		}
	}
}
