package presolve

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// duplicateRow records that row i, ratio times row kept, narrowed its limits.
type duplicateRow struct {
	kept, i int32
	ratio   float64
	narrowing
}

func (r *reducer) mergeDuplicateRows() {
	r.eachParallel(&r.rows, &r.cols, func(int32) bool { return true }, func(kept, i int32, ratio float64) {
		if r.discrete {
			r.mergeLimits(kept, i, ratio)
			return
		}
		from, to := divided(r.rows.lower[i], r.rows.upper[i], ratio)
		if n, ok := r.intersect(&r.rows.lower[kept], &r.rows.upper[kept], from, to); ok {
			r.removeRow(i)
			r.dependent++
			r.rows.touch(kept)
			r.steps = append(r.steps, &duplicateRow{kept, i, ratio, n})
		}
	})
}

// mergeLimits is the merger of two rows of an integer model.
func (r *reducer) mergeLimits(kept, i int32, ratio float64) {
	from, fromError := decimal.Of(r.rows.lower[i]).Over(ratio).Rounded()
	to, toError := decimal.Of(r.rows.upper[i]).Over(ratio).Rounded()
	if ratio < 0 {
		from, to = to, from
	}
	lower, upper := max(from, r.rows.lower[kept]), min(to, r.rows.upper[kept])
	if lower != r.rows.lower[kept] || upper != r.rows.upper[kept] {
		r.allowance[kept] = max(r.allowance[kept], r.allowance[i]/math.Abs(ratio)+max(fromError, toError))
	}
	if decimal.Of(lower).Plus(-upper).Float() > 2*r.allowance[kept] {
		r.conflict = true
		return
	}
	r.rows.lower[kept], r.rows.upper[kept] = min(lower, upper), upper
	r.removeRow(i)
	r.dependent++
	r.rows.touch(kept)
}

// The multiplier goes to the row whose limit is met.
func (st *duplicateRow) undo(s *solution) {
	if p := s.rows[st.kept]; st.took(p) {
		s.y[st.i], s.y[st.kept] = s.y[st.kept]/st.ratio, 0
		s.rows[st.i], s.rows[st.kept] = across(p, st.ratio), model.Basic
	}
}
