package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// The reductions of this file keep every integer point, so they have nothing to undo.

// wholeTol is how far a computed bound may pass a whole number and still allow it.
const wholeTol = 1e-6

func (r *reducer) integer(j int32) bool { return r.original.Is(int(j), model.Integer) }

// nearlyAllows reports whether j is an integer that bounds from a row allow a value only within
// wholeTol. The row must stay then: if that value is turned down, the next one is needed.
func (r *reducer) nearlyAllows(j int32, from, to float64) bool {
	short := func(bound float64) bool { return math.Ceil(bound)-bound <= wholeTol && !model.IsWhole(bound) }
	return r.integer(j) && (short(to) || short(-from))
}

// slop is how far a row's value may be from a limit and count as on it. In an integer model a
// miss that is small beside the limit may still tell two points apart.
func (r *reducer) slop(a *activity, limit float64) float64 {
	const mostMiss = 1e-7
	if r.original.Kinds == nil {
		return sameTol * a.unit(limit)
	}
	return min(sameTol*a.unit(limit), mostMiss+cancelTol*math.Abs(limit))
}

func (r *reducer) roundBounds() {
	for j, kind := range r.original.Kinds {
		if kind&model.Integer != 0 {
			r.cols.lower[j], r.cols.upper[j] = model.Inward(r.cols.lower[j], r.cols.upper[j])
		}
		r.conflict = r.conflict || r.cols.lower[j] > r.cols.upper[j]
	}
}

// keepsWhole reports whether equation i makes the column with coefficient a whole by itself.
func (r *reducer) keepsWhole(i int32, a float64) bool {
	index, value := r.row(i)
	for t, j := range index {
		if !r.integer(j) || !model.IsWhole(value[t]/a) {
			return false
		}
	}
	return model.IsWhole(r.rows.lower[i] / a)
}

// strengthen draws from row i what holds only for integers.
func (r *reducer) strengthen(i int32) {
	r.roundLimits(i)
	if !r.conflict && !r.tightenIntegers(i) {
		r.tightenCoefficients(i)
	}
}

// roundLimits moves the limits of a row of integers to the nearest values that it can take.
func (r *reducer) roundLimits(i int32) {
	index, value := r.row(i)
	for _, j := range index {
		if !r.integer(j) {
			return
		}
	}
	grain := model.Grain(value)
	if grain == 0 {
		return
	}
	round := func(limit float64) float64 {
		steps := limit / grain
		if whole := math.Floor(steps + wholeTol + sameTol*math.Abs(steps)); steps-whole > wholeTol && math.Abs(steps) < 1/sameTol {
			return whole * grain
		}
		return limit
	}
	lower, upper := 0-round(-r.rows.lower[i]), round(r.rows.upper[i])
	if lower == r.rows.lower[i] && upper == r.rows.upper[i] {
		return
	}
	if lower-upper > grain/2 {
		r.conflict = true
		return
	}
	if upper-lower < grain/2 {
		lower = upper
	}
	r.rows.lower[i], r.rows.upper[i] = lower, upper
	r.rows.touch(i)
}

// leastGain is the share of a wide range that a new bound must take off, or bounds could creep for ever.
const leastGain = 0.01

// tightenIntegers gives the integer columns of row i the bounds that it implies.
func (r *reducer) tightenIntegers(i int32) (changed bool) {
	a := *r.activity(i)
	if a.least.infinite > 1 && a.most.infinite > 1 {
		return false
	}
	rowLower, rowUpper := r.rows.lower[i], r.rows.upper[i]
	rowLower -= sameTol * (a.unit(rowLower) + math.Abs(a.most.finite))
	rowUpper += sameTol * (a.unit(rowUpper) + math.Abs(a.least.finite))
	index, value := r.row(i)
	for t, j := range index {
		if !r.integer(j) {
			continue
		}
		lower, upper := r.cols.lower[j], r.cols.upper[j]
		from, to := a.implies(rowLower, rowUpper, value[t], lower, upper)
		from, to = max(math.Ceil(from-wholeTol), lower), min(math.Floor(to+wholeTol), upper)
		if math.Abs(from) > mostBound {
			from = lower
		}
		if math.Abs(to) > mostBound {
			to = upper
		}
		if to-from < (1-leastGain)*(upper-lower) || math.IsInf(lower, 0) && from > lower || math.IsInf(upper, 0) && to < upper {
			r.setBounds(j, from, to)
			changed = true
		}
	}
	return changed
}

// tightenCoefficients works on a row aᵀx ≤ b that can be passed by at most e. An integer with
// |aⱼ| > e makes the row idle by one step from its bound, and does so with e for |aⱼ| as well.
func (r *reducer) tightenCoefficients(i int32) {
	a := r.activity(i)
	sign, limit, reach := 1.0, &r.rows.upper[i], a.most
	if r.rows.lower[i] > -model.Inf {
		sign, limit, reach = -1, &r.rows.lower[i], a.least
	}
	excess := sign * (reach.finite - *limit)
	if r.rows.upper[i]-r.rows.lower[i] < model.Inf || reach.infinite > 0 || excess >= a.largest ||
		excess <= wholeTol*(math.Abs(reach.finite)+math.Abs(*limit)) || excess <= sameTol*a.unit(*limit) {
		return
	}
	index, value := r.row(i)
	for t, j := range index {
		if !r.integer(j) || math.Abs(value[t]) <= excess*(1+wholeTol) {
			continue
		}
		bound, smaller := r.cols.upper[j], math.Copysign(excess, value[t])
		if sign*value[t] < 0 {
			bound = r.cols.lower[j]
		}
		*limit = plus(*limit, (smaller-value[t])*bound)
		value[t], r.cols.value[r.cols.find(j, i, &r.work)] = smaller, smaller
		r.rowChanged(i)
	}
}
