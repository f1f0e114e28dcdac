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
}

// Violations lists every bound that x violates, and unless y is nil, every
// multiplier that is not zero where it should be.
func Violations(m *model.Model, x, y []float64) (all []Violation) {
	add := func(kind string, k int, amount, relative float64) {
		if relative == 0 {
			return
		}
		v := Violation{Kind: kind, Index: k, Amount: amount, Relative: relative}
		if k >= len(x) {
			v.IsRow, v.Index = true, k-len(x)
		}
		all = append(all, v)
	}
	bound := func(k int, v sum, lower, upper, unit, most float64) {
		if relative := violation(v, lower, upper, unit, most); v.value < lower {
			add("lower bound", k, lower-v.value, relative)
		} else {
			add("upper bound", k, v.value-upper, relative)
		}
	}
	for j, xj := range x {
		bound(j, sum{value: xj}, m.ColLower[j], m.ColUpper[j], 1, 0)
	}
	rows, unit := rowSums(m, x)
	most := mostPrimalAllowance * largestBound(m)
	for i, row := range rows {
		bound(len(x)+i, row, m.RowLower[i], m.RowUpper[i], unit[i], most)
	}
	if y != nil {
		weighMultipliers(m, x, y, rows, func(k int, multiplier, dual, gap float64) {
			add("sign of multiplier", k, math.Abs(multiplier), dual)
			add("complementarity", k, math.Abs(multiplier), gap)
		})
	}
	return all
}
