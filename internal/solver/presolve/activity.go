package presolve

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// hugeTerm is the size of a term that counts as infinite, since adding it would
// wipe out the digits of the others.
const hugeTerm = 1e10

// extreme is the least or greatest value of a sum, less its infinite terms.
type extreme struct {
	finite   float64
	infinite int32
}

func (e *extreme) add(term float64) {
	if math.Abs(term) < hugeTerm {
		e.finite += term
	} else {
		e.infinite++
	}
}

// makeInfinite replaces a term by an infinite one.
func (e *extreme) makeInfinite(term float64) {
	if math.Abs(term) < hugeTerm {
		e.finite -= term
		e.infinite++
	}
}

// total returns the sum, or unlimited if it has an infinite term.
func (e extreme) total(unlimited float64) float64 {
	if e.infinite > 0 {
		return unlimited
	}
	return e.finite
}

// without returns the sum of the other terms.
func (e extreme) without(term, unlimited float64) float64 {
	if math.Abs(term) < hugeTerm {
		e.finite -= term
	} else {
		e.infinite--
	}
	return e.total(unlimited)
}

// activity is the range of a row's value over the bounds of its columns.
type activity struct {
	least, most extreme
	largest     float64 // coefficient
	round       int32   // in which it was computed
	current     bool
	// Of an integer model: a bound on the error of both sums, and whether they left out a
	// finite term for being huge.
	rounding float64
	huge     bool
}

func (a *activity) add(coefficient, lower, upper float64) {
	least, most := scaled(lower, upper, coefficient)
	a.least.add(least)
	a.most.add(most)
	if size := math.Abs(coefficient); size > a.largest {
		a.largest = size
	}
}

// implies returns the bounds that a row's limits put on one of its columns.
func (a *activity) implies(rowLower, rowUpper, coefficient, lower, upper float64) (float64, float64) {
	least, most := scaled(lower, upper, coefficient)
	return divided(rowLower-a.most.without(most, model.Inf), rowUpper-a.least.without(least, -model.Inf), coefficient)
}

// unit is what a violation of the given limit is measured against.
func (a *activity) unit(limit float64) float64 {
	if a.largest > 0 && a.largest < 1 {
		return a.largest + math.Abs(limit)
	}
	return 1 + math.Abs(limit)
}

func (r *reducer) activity(i int32) *activity {
	a := &r.activities[i]
	if !a.current {
		sum := activity{round: r.round, current: true}
		lower := r.cols.lower
		upper := r.cols.upper
		index, value := r.row(i)
		for t, j := range index {
			sum.add(value[t], lower[j], upper[j])
		}
		if r.discrete {
			sum.rounding, sum.huge = roundingOf(index, value, lower, upper)
		}
		*a = sum
	}
	return a
}

// longRow is the length past which an activity is computed at most once a round.
const longRow = 50

// cheapActivity is activity, or nil where that would take quadratic time.
func (r *reducer) cheapActivity(i int32) *activity {
	if a := &r.activities[i]; !a.current && a.round == r.round && r.rows.count[i] > longRow {
		return nil
	}
	return r.activity(i)
}
