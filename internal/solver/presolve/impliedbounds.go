package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// dropImpliedBounds takes from each column with two bounds one that a row implies. The points stay
// the same, so there is nothing to undo. The column then bounds the duals, and can take over from a
// dearer one that is parallel to it. The barrier method has one product fewer to centre.
func (r *reducer) dropImpliedBounds() {
	for j := range int32(len(r.cost)) {
		lower, upper := r.cols.lower[j], r.cols.upper[j]
		if r.cols.gone[j] || upper-lower == model.Inf || lower == upper || r.work >= r.budget {
			continue
		}
		switch least, most := r.impliedBounds(j); {
		case most.value <= upper+sameTol*math.Abs(upper):
			r.widen(j, lower, model.Inf)
		case least.value >= lower-sameTol*math.Abs(lower):
			r.widen(j, -model.Inf, upper)
		}
	}
}

// impliedBound is a bound on a column, and the row that implies it.
type impliedBound struct {
	value float64
	row   int32
}

// impliedBounds returns the tightest bounds that single rows put on column j.
func (r *reducer) impliedBounds(j int32) (least, most impliedBound) {
	least.value, most.value = -model.Inf, model.Inf
	index, value := r.col(j)
	for t, i := range index {
		a := r.activity(i)
		if a.least.infinite > 1 && a.most.infinite > 1 || math.Abs(value[t]) < leastImplyingShare*a.largest {
			continue
		}
		from, to := a.implies(r.rows.lower[i], r.rows.upper[i], value[t], r.cols.lower[j], r.cols.upper[j])
		if from > least.value {
			least = impliedBound{from, i}
		}
		if to < most.value {
			most = impliedBound{to, i}
		}
	}
	return least, most
}

// A coefficient below leastImplyingShare of its row's largest would turn the row's tolerance into a
// large violation of the bound that it implies.
const leastImplyingShare = 1e-3

// widen is setBounds for a bound that becomes infinite. It keeps the activities current, since to
// sum a long row again for each of its columns would take quadratic time.
func (r *reducer) widen(j int32, lower, upper float64) {
	index, value := r.col(j)
	for t, i := range index {
		a := r.activity(i)
		oldLeast, oldMost := scaled(r.cols.lower[j], r.cols.upper[j], value[t])
		least, most := scaled(lower, upper, value[t])
		if least != oldLeast {
			a.least.makeInfinite(oldLeast)
		}
		if most != oldMost {
			a.most.makeInfinite(oldMost)
		}
	}
	r.cols.lower[j], r.cols.upper[j] = lower, upper
	r.boundChanges++
}

// removeImpliedRows removes each inequality that holds within the bounds that other rows imply.
// Those rows must then stay. There is nothing to undo: a row that goes has no multiplier.
func (r *reducer) removeImpliedRows() {
	least, most := make([]impliedBound, len(r.cost)), make([]impliedBound, len(r.cost))
	known, needed := make([]bool, len(r.cost)), make([]bool, len(r.rows.gone))
	var sources []int32
	// tightest returns the bound of column j on one side, and notes the row that it comes from.
	tightest := func(i, j int32, sign float64) float64 {
		if !known[j] {
			least[j], most[j] = r.impliedBounds(j)
			known[j] = true
		}
		own, implied := r.cols.lower[j], least[j]
		if sign > 0 {
			own, implied = r.cols.upper[j], most[j]
		}
		if sign*implied.value >= sign*own || implied.row == i || r.rows.gone[implied.row] {
			return own
		}
		sources = append(sources, implied.row)
		return implied.value
	}
	for i := range int32(len(needed)) {
		sign, limit, oneSided := r.onlyLimit(i)
		if r.rows.gone[i] || needed[i] || !oneSided || r.work >= r.budget {
			continue
		}
		sources = sources[:0]
		var farthest extreme
		index, value := r.row(i)
		for t := 0; t < len(index) && farthest.infinite == 0; t++ {
			farthest.add(sign * value[t] * tightest(i, index[t], math.Copysign(1, sign*value[t])))
		}
		if farthest.total(model.Inf) > sign*limit+cancelTol*math.Abs(limit) {
			continue
		}
		r.removeRow(i)
		for _, source := range sources {
			needed[source] = true
		}
	}
}

// onlyLimit returns the limit of a row that has just one, with the sign 1 if it is the upper.
func (r *reducer) onlyLimit(i int32) (sign, limit float64, oneSided bool) {
	if r.rows.lower[i] == -model.Inf {
		return 1, r.rows.upper[i], true
	}
	return -1, r.rows.lower[i], r.rows.upper[i] == model.Inf
}
