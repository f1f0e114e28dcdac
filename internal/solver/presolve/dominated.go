package presolve

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// dominanceTol is the share of its terms by which a reduced cost must clear zero.
const dominanceTol = 1e-8

// fixDominatedColumns bounds the duals, and fixes each column whose reduced cost
// has one sign within those bounds. Its undo is that of a fixed column.
func (r *reducer) fixDominatedColumns() {
	lower, upper := r.dualBounds()
	for j := range int32(len(r.cost)) {
		if r.cols.gone[j] || !r.linear(j) {
			continue
		}
		least := 0.0
		most := 0.0
		size := math.Abs(r.cost[j]) // of Aᵀy
		index, value := r.cols.live(j, r.rows.gone)
		for t, i := range index {
			from, to := scaled(lower[i], upper[i], value[t])
			least, most = least+from, most+to
			if least == -model.Inf && most == model.Inf {
				break
			}
			size += math.Abs(value[t])
		}
		if r.discrete && (least > -model.Inf || most < model.Inf) {
			rounding, _ := roundingOf(index, value, lower, upper)
			least, most = least-rounding, most+rounding
		}
		if r.cost[j]-most > dominanceTol*(size+math.Abs(most)) {
			r.fixAtBound(j, -1)
		} else if least-r.cost[j] > dominanceTol*(size+math.Abs(least)) {
			r.fixAtBound(j, 1)
		}
	}
}

// dualBounds starts from the signs of the rows. A column with no upper bound
// adds Aᵀy ≤ c, and one with no lower bound Aᵀy ≥ c.
func (r *reducer) dualBounds() (lower, upper []float64) {
	lower, upper = make([]float64, len(r.rows.gone)), make([]float64, len(r.rows.gone))
	for i := range lower {
		if r.rows.upper[i] < model.Inf {
			lower[i] = -model.Inf
		}
		if r.rows.lower[i] > -model.Inf {
			upper[i] = model.Inf
		}
	}
	for _, singletons := range [2]bool{true, false} {
		for j := range int32(len(r.cost)) {
			if r.cols.gone[j] || (r.cols.count[j] == 1) != singletons || !r.linear(j) || r.integer(j) {
				continue
			}
			least, most := -model.Inf, model.Inf
			if r.cols.lower[j] == -model.Inf {
				least = r.cost[j]
			}
			if r.cols.upper[j] == model.Inf {
				most = r.cost[j]
			}
			if least > -model.Inf || most < model.Inf {
				r.narrowDuals(j, least, most, lower, upper)
			}
		}
	}
	return lower, upper
}

// narrowDuals applies least ≤ aᵀy ≤ most for column j.
func (r *reducer) narrowDuals(j int32, least, most float64, lower, upper []float64) {
	var sum activity
	index, value := r.cols.live(j, r.rows.gone)
	for t, i := range index {
		sum.add(value[t], lower[i], upper[i])
		if (most == model.Inf || sum.least.infinite > 1) && (least == -model.Inf || sum.most.infinite > 1) {
			return
		}
	}
	if r.discrete {
		rounding, _ := roundingOf(index, value, lower, upper)
		rounding += 4 * decimal.Epsilon * math.Abs(r.cost[j])
		least, most = least-rounding, most+rounding
	}
	for t, i := range index {
		from, to := sum.implies(least, most, value[t], lower[i], upper[i])
		// Bounds that cross mean that there is no optimum, which is not ours to say.
		from, to = max(from, lower[i]), min(to, upper[i])
		if from <= to {
			lower[i], upper[i] = from, to
		}
	}
}
