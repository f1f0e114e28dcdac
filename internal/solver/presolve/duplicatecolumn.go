package presolve

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// duplicateColumn records that column j came to stand for x[j] + ratio·x[k].
type duplicateColumn struct {
	j, k                                  int32
	ratio, lowerJ, upperJ, lowerK, upperK float64
}

// mergeDuplicateColumns joins parallel columns whose costs are parallel too. If
// the costs are not, one may dominate the other.
func (r *reducer) mergeDuplicateColumns() {
	r.eachParallel(&r.cols, &r.rows, r.linear, func(j, k int32, ratio float64) {
		if extra := r.extraCost(j, k, ratio); extra != 0 {
			if !r.fixIfDearer(k, j, ratio, 1, extra) {
				r.fixIfDearer(j, k, 1, ratio, -extra/ratio)
			}
			return
		}
		if (r.integer(j) || r.integer(k)) && (r.integer(j) != r.integer(k) || math.Abs(ratio) != 1) {
			return
		}
		st := &duplicateColumn{j, k, ratio, r.cols.lower[j], r.cols.upper[j], r.cols.lower[k], r.cols.upper[k]}
		lower, upper, sound := r.mergedBounds(st)
		if !sound {
			return
		}
		restJ, _ := resting(st.lowerJ, st.upperJ)
		restK, _ := resting(st.lowerK, st.upperK)
		if lower == -model.Inf && upper == model.Inf && restJ+ratio*restK != 0 {
			return // a free sum that rests at zero would leave one of them off its bounds
		}
		r.steps = append(r.steps, st)
		r.removeColumn(k)
		r.setBounds(j, lower, upper)
	})
}

// extraCost returns what column k costs more than ratio times column j, or 0 if the costs are parallel.
func (r *reducer) extraCost(j, k int32, ratio float64) float64 {
	if r.discrete {
		return decimal.Of(r.cost[k]).PlusProduct(-ratio, r.cost[j]).Float()
	}
	if extra := r.cost[k] - ratio*r.cost[j]; math.Abs(extra) > parallelTol*math.Abs(r.cost[k]) {
		return extra
	}
	return 0
}

// mergedBounds returns the bounds of the sum. In an integer model they are sound only if exact.
func (r *reducer) mergedBounds(st *duplicateColumn) (lower, upper float64, sound bool) {
	forLower, forUpper := st.lowerK, st.upperK
	if st.ratio < 0 {
		forLower, forUpper = forUpper, forLower
	}
	if !r.discrete {
		return st.lowerJ + st.ratio*forLower, st.upperJ + st.ratio*forUpper, true
	}
	lower, lowerError := decimal.Of(st.lowerJ).PlusProduct(st.ratio, forLower).Rounded()
	upper, upperError := decimal.Of(st.upperJ).PlusProduct(st.ratio, forUpper).Rounded()
	return lower, upper, lowerError == 0 && upperError == 0
}

// fixIfDearer takes a column k that is ofK/ofJ times column j, and costs extra more than that. If
// j can take over from k without limit, k goes to its bound.
func (r *reducer) fixIfDearer(k, j int32, ofK, ofJ, extra float64) bool {
	open := r.cols.upper[j] == model.Inf
	if ofK/ofJ*extra < 0 {
		open = r.cols.lower[j] == -model.Inf
	}
	staysWhole := !r.integer(j) || r.integer(k) && decimal.Divides(ofJ, ofK)
	return open && staysWhole && r.fixAtBound(k, -math.Copysign(1, extra))
}

// resting returns a value at which a column can be nonbasic.
func resting(lower, upper float64) (float64, model.Place) {
	switch {
	case lower > -model.Inf && (upper == model.Inf || math.Abs(lower) <= math.Abs(upper)):
		return lower, model.AtLower
	case upper < model.Inf:
		return upper, model.AtUpper
	}
	return 0, model.AtZero
}

// Column k rests at a bound, unless that would take j past one of its own.
func (st *duplicateColumn) undo(s *solution) {
	j := st.j
	k := st.k
	sum := s.x[st.j]
	merged := s.cols[st.j]
	s.z[k] = st.ratio * s.z[j]
	s.x[k], s.cols[k] = resting(st.lowerK, st.upperK)
	s.x[j] = sum - st.ratio*s.x[k]
	if inside := min(max(s.x[j], st.lowerJ), st.upperJ); inside != s.x[j] {
		s.cols[j], s.cols[k] = bySign(inside-s.x[j]), merged
		s.x[j], s.x[k] = inside, (sum-inside)/st.ratio
	}
	switch merged {
	case model.AtLower, model.AtUpper:
		s.cols[j], s.cols[k] = merged, across(merged, st.ratio)
	case model.AtZero:
		_, s.cols[j] = resting(st.lowerJ, st.upperJ)
	}
}
