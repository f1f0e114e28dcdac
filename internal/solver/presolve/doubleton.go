package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// doubleton records that in the equation aj·x[j] + ak·x[k] = b, the bounds of j
// moved to k. That leaves j free, and a substitution follows.
type doubleton struct {
	i, j, k int32
	aj, ak  float64
	narrowing
}

// doubletonEquation eliminates the shorter column of row i, if its pivot will do.
func (r *reducer) doubletonEquation(i int32) {
	index, value := r.row(i)
	usable := func(t int) bool {
		// An integer is substituted only by whole multiples, and if it is in no other row they spoil nothing.
		isStable := math.Abs(value[t]) >= pivotShare*math.Abs(value[1-t]) || r.integer(index[t]) && r.cols.count[index[t]] == 1
		return r.linear(index[t]) && isStable && r.mayPivot(i, index[t], value[t])
	}
	t := 0
	if !usable(0) || usable(1) && r.cols.count[index[1]] < r.cols.count[index[0]] {
		t = 1
	}
	if !usable(t) {
		return
	}
	j := index[t]
	k := index[1-t]
	aj := value[t]
	ak := value[1-t]
	b := r.rows.lower[i]
	if r.discrete {
		lower, upper := r.restOfEquation(i, j, aj)
		if r.narrowExactly(k, ak, lower, upper, r.allowance[i]) {
			r.substitute(i, j, aj, model.Basic)
		}
		return
	}
	least, most := scaled(r.cols.lower[j], r.cols.upper[j], aj)
	from, to := divided(plus(b, -most), plus(b, -least), ak)
	lower, upper := r.cols.lower[k], r.cols.upper[k]
	n, ok := r.intersect(&lower, &upper, from, to)
	if !ok {
		return
	}
	if n.lower || n.upper {
		r.setBounds(k, lower, upper)
		r.steps = append(r.steps, &doubleton{i, j, k, aj, ak, n})
	}
	r.substitute(i, j, aj, model.Basic)
}

// If k rests on a bound that came from j, the two change places.
func (st *doubleton) undo(s *solution) {
	if p := s.cols[st.k]; st.took(p) {
		shift := s.z[st.k] / st.ak
		s.y[st.i] += shift
		s.z[st.j], s.z[st.k] = -st.aj*shift, 0
		s.cols[st.j] = across(p, -st.aj*st.ak)
		s.cols[st.k] = model.Basic
		s.rows[st.i] = bySign(s.y[st.i])
	}
}
