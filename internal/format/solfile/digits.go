package solfile

import (
	"math"
	"strings"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// leastDigits is what printf gives by default. A plain list whose numbers are all
// shorter is taken to mean them exactly.
const leastDigits = 6

// significant counts a number's digits, from the first that is not zero to the last.
func significant(text string) int {
	if at := strings.IndexAny(text, "eEdD"); at >= 0 {
		text = text[:at]
	}
	return min(len(strings.Trim(strings.Replace(text, ".", "", 1), "+-0")), 17)
}

// printError is how far each quantity of a claim may be off for the digits that were printed.
// Columns come first, then rows.
type printError struct {
	value, dual []float64
	objective   float64
}

// halfUnit returns half a unit in the last place of v, if it was printed with so many digits.
func halfUnit(v float64, digits int) float64 {
	if v == 0 || digits == 0 {
		return 0
	}
	return 5 * math.Pow10(int(math.Floor(math.Log10(math.Abs(v))))-digits)
}

// newPrintError carries the half units of x and y through Ax, c + Qx − Aᵀy and the objective.
func newPrintError(m *model.Model, c *Claim) printError {
	n := m.Cols()
	b := printError{make([]float64, n+m.Rows()), make([]float64, n+m.Rows()), halfUnit(c.Objective, c.Digits)}
	for i, y := range c.Y {
		b.dual[n+i] = halfUnit(y, c.Digits)
	}
	for j, slope := range m.ReducedCosts(c.X, make([]float64, m.Rows())) {
		half := halfUnit(c.X[j], c.Digits)
		b.value[j], b.objective = half, b.objective+math.Abs(slope)*half
		index, value := m.A.Col(j)
		for p, i := range index {
			b.value[n+int(i)] += math.Abs(value[p]) * half
			b.dual[j] += math.Abs(value[p]) * b.dual[n+int(i)]
		}
		index, value = m.QColumn(j)
		for p, k := range index {
			b.dual[k] += math.Abs(value[p]) * half
		}
	}
	return b
}

// discount takes from each violation's relative size the share that the printed digits explain.
func discount(m *model.Model, c *Claim, all []verify.Violation) {
	b, n := newPrintError(m, c), m.Cols()
	values, duals := append(m.Clipped(c.X), m.Activity(c.X)...), append(m.ReducedCosts(c.X, c.Y), c.Y...)
	left := func(amount, explained float64) float64 {
		if amount <= explained {
			return 0
		}
		return 1 - explained/amount
	}
	for t := range all {
		v := &all[t]
		k, lower, upper := v.Index, m.ColLower, m.ColUpper
		if v.IsRow {
			k += n
			lower = m.RowLower
			upper = m.RowUpper
		}
		switch v.Kind {
		case statedObjective:
			v.Relative *= left(v.Amount, b.objective)
		case statedActivity:
			v.Relative *= left(v.Amount, b.value[k]+halfUnit(c.Activities[v.Index], c.Digits))
		case statedReducedCost:
			v.Relative *= left(v.Amount, b.dual[k]+halfUnit(c.ReducedCosts[k], c.Digits))
		case verify.SignOfMultiplier:
			v.Relative *= left(v.Amount, b.dual[k])
		case verify.Complementarity:
			bound := upper[v.Index]
			if m.Sense()*duals[k] > 0 {
				bound = lower[v.Index]
			}
			v.Relative *= left(v.Amount, b.dual[k]) * left(math.Abs(values[k]-bound), b.value[k])
		default:
			v.Relative *= left(v.Amount, b.value[k])
		}
	}
}
