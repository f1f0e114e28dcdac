package presolve

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// The reductions of this file keep every integer point, so they have nothing to undo.

func (r *reducer) integer(j int32) bool { return r.original.Is(int(j), model.Integer) }

func (r *reducer) roundBounds() {
	for j, kind := range r.original.Kinds {
		if kind&model.Integer != 0 {
			r.cols.lower[j], r.cols.upper[j] = verify.WholeBounds(r.cols.lower[j], r.cols.upper[j])
		}
		r.conflict = r.conflict || r.cols.lower[j] > r.cols.upper[j]
	}
}

func (r *reducer) hasOnlyIntegers(i int32) bool {
	index, _ := r.row(i)
	return !slices.ContainsFunc(index, func(j int32) bool { return !r.integer(j) })
}

// isInVariableBound reports whether column j is in an inequality of one integer and one continuous column.
func (r *reducer) isInVariableBound(j int32) bool {
	rows, _ := r.col(j)
	return slices.ContainsFunc(rows, func(i int32) bool {
		if r.rows.count[i] != 2 || r.rows.fixed(i) {
			return false
		}
		pair, _ := r.row(i)
		return r.integer(pair[0]) != r.integer(pair[1])
	})
}

// keepsWhole reports whether equation i makes the column with coefficient a whole by itself.
func (r *reducer) keepsWhole(i int32, a float64) bool {
	index, value := r.row(i)
	for t, j := range index {
		if !r.integer(j) || !decimal.Divides(a, value[t]) {
			return false
		}
	}
	return decimal.Divides(a, r.rows.lower[i])
}

// strengthen draws from row i what holds only for integers.
func (r *reducer) strengthen(i int32) {
	r.roundLimits(i)
	if !r.conflict && !r.tightenIntegers(i) {
		r.tightenCoefficients(i)
	}
}

// roundLimits moves the limits of a row of integers to the nearest values that it can take. The
// row then needs no allowance.
func (r *reducer) roundLimits(i int32) {
	if !r.hasOnlyIntegers(i) {
		return
	}
	_, value := r.rows.live(i, r.cols.gone)
	step := decimal.Step(value)
	isRound := func(limit float64) bool { return limit == math.Trunc(limit) }
	if step == 0 || step == 1 && r.allowance[i] == 0 && isRound(r.rows.lower[i]) && isRound(r.rows.upper[i]) {
		return
	}
	roundDown := func(limit float64) (rounded float64, exact bool) {
		steps := decimal.Of(limit).Plus(r.allowance[i]).Over(step).Floor()
		rounded, err := decimal.Sum{}.PlusProduct(steps, step).Rounded()
		return rounded, math.IsInf(limit, 0) || err == 0 && decimal.IsWhole(steps)
	}
	lower, lowerExact := roundDown(-r.rows.lower[i])
	upper, upperExact := roundDown(r.rows.upper[i])
	lower = 0 - lower
	switch {
	case !lowerExact || !upperExact:
	case lower > upper:
		r.conflict = true
	case lower != r.rows.lower[i] || upper != r.rows.upper[i] || r.allowance[i] > 0:
		r.rows.lower[i] = lower
		r.rows.upper[i] = upper
		r.allowance[i] = 0
		r.rows.touch(i)
		r.boundChanges++
	}
}

// leastGain is the share of a wide range that a new bound must take off, or bounds could creep for ever.
const leastGain = 0.01

// tightenIntegers gives the integer columns of row i the bounds that it implies.
func (r *reducer) tightenIntegers(i int32) (changed bool) {
	a := *r.activity(i)
	if a.least.infinite > 1 && a.most.infinite > 1 {
		return false
	}
	// The margin covers the sum of the other terms, its difference from the limit, and the division.
	margin := func(limit float64, e extreme) float64 {
		return r.allowance[i] + 2*a.rounding + 4*decimal.Epsilon*(math.Abs(limit)+math.Abs(e.finite))
	}
	rowLower, rowUpper := r.rows.lower[i], r.rows.upper[i]
	rowLower -= margin(rowLower, a.most)
	rowUpper += margin(rowUpper, a.least)
	index, value := r.row(i)
	for t, j := range index {
		if !r.integer(j) {
			continue
		}
		lower, upper := r.cols.lower[j], r.cols.upper[j]
		from, to := a.implies(rowLower, rowUpper, value[t], lower, upper)
		from, to = math.Ceil(-decimal.AddUp(0, -from))+0, math.Floor(decimal.AddUp(0, to))
		if !(from > lower && math.Abs(from) <= mostBound) {
			from = lower
		}
		if !(to < upper && math.Abs(to) <= mostBound) {
			to = upper
		}
		gainsBound := math.IsInf(lower, 0) && from > lower || math.IsInf(upper, 0) && to < upper
		if to-from < (1-leastGain)*(upper-lower) || gainsBound {
			r.setBounds(j, from, to)
			r.boundChanges++
			r.conflict, changed = r.conflict || from > to, true
		}
	}
	return changed
}

// A coefficient must lose leastShrink of itself, and the row's allowance must stay below
// mostAllowance of what it keeps.
const leastShrink, mostAllowance = 1e-6, 1e-3

// tightenCoefficients works on a row aᵀx ≤ b that can be passed by at most e. An integer with
// |aⱼ| > e makes the row idle by one step from its bound, and does so with e for |aⱼ| as well.
func (r *reducer) tightenCoefficients(i int32) {
	at, limit := atMost, &r.rows.upper[i]
	if r.rows.lower[i] > -model.Inf {
		at, limit = atLeast, &r.rows.lower[i]
	}
	largest := r.activity(i).largest
	if r.rows.upper[i]-r.rows.lower[i] < model.Inf || !(float64(at)*r.beyond(i, at, *limit) < (1-leastShrink)*largest) {
		return
	}
	excess, excessError := r.exactEnd(i, at, -1).Plus(-*limit).Rounded()
	excess *= float64(at)
	if excess <= 0 || mostAllowance*excess < r.allowance[i]+excessError {
		return
	}
	r.allowance[i] += excessError
	index, value := r.row(i)
	for t, j := range index {
		if !r.integer(j) || (1-leastShrink)*math.Abs(value[t]) <= excess {
			continue
		}
		bound, smaller := r.boundAt(j, value[t], at), math.Copysign(excess, value[t])
		shifted, err := decimal.Of(*limit).PlusProduct(smaller, bound).PlusProduct(-value[t], bound).Rounded()
		*limit, r.allowance[i] = shifted, r.allowance[i]+err
		value[t], r.cols.value[r.cols.find(j, i, &r.work)] = smaller, smaller
		r.rowChanged(i)
		r.boundChanges++
	}
}
