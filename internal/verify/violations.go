package verify

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// Violation is one row's or column's part in a residual.
type Violation struct {
	Kind             string
	IsRow            bool
	Index            int // -1 if it is about neither
	Amount, Relative float64
	// Rounding says that rounding the vectors to floats accounts for it.
	Rounding bool
}

// The kinds of violation by a value.
const lowerBound, upperBound = "lower bound", "upper bound"

// The kinds of violation by a multiplier.
const (
	SignOfMultiplier = "sign of multiplier"
	Complementarity  = "complementarity"
)

// Violations lists every bound that x violates, and unless y is nil, every
// multiplier that is not zero where it should be.
//
// The rows are judged with each column moved within its bounds. Otherwise a column
// just past a bound, times a huge coefficient, could hide any violation.
func Violations(m *model.Model, x, y []float64) (all []Violation) {
	add := func(kind string, f fault) {
		if f.relative == 0 {
			return
		}
		v := Violation{
			Kind:     kind,
			Index:    f.k,
			Amount:   math.Abs(f.amount),
			Relative: f.relative,
			Rounding: math.Abs(f.amount) <= epsilon*f.size,
		}
		if f.k >= len(x) {
			v.IsRow, v.Index = true, f.k-len(x)
		}
		all = append(all, v)
	}
	addBounds := func(ofRows bool) func(fault) {
		return func(f fault) {
			switch {
			case f.k >= len(x) != ofRows:
			case f.amount < 0:
				add(lowerBound, f)
			default:
				add(upperBound, f)
			}
		}
	}
	weighBounds(m, x, addBounds(false))
	x = m.Clipped(x)
	rows := weighBounds(m, x, addBounds(true))
	if y != nil {
		weighMultipliers(m, x, y, rows, func(dual fault, gap float64) {
			add(SignOfMultiplier, dual)
			dual.relative = gap
			add(Complementarity, dual)
		})
	}
	return all
}
