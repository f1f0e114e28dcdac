package proof

import (
	"math"
	"slices"
	"strconv"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// MovedBounds is a copy of a model whose bounds may be moved. Variable k is column k, or
// past the columns, a row.
type MovedBounds struct {
	*model.Model
	lower, upper []float64
	// Moved is the largest move, relative to the bound.
	Moved float64
}

// NewMovedBounds returns a copy of m whose bounds have not yet moved.
func NewMovedBounds(m *model.Model) *MovedBounds {
	copied, n := *m, m.Cols()
	b := &MovedBounds{
		Model: &copied,
		lower: slices.Concat(m.ColLower, m.RowLower),
		upper: slices.Concat(m.ColUpper, m.RowUpper),
	}
	b.ColLower, b.RowLower = b.lower[:n:n], b.lower[n:]
	b.ColUpper, b.RowUpper = b.upper[:n:n], b.upper[n:]
	b.Decimals = nil
	return b
}

func (b *MovedBounds) move(bound *float64, to float64) {
	b.Moved = max(b.Moved, math.Abs(to-*bound)/max(math.Abs(to), math.Abs(*bound)))
	*bound = to
}

// crossingRounding is that of twelve digits. Nobody means two bounds to cross by so little.
const crossingRounding = 5e-12

// Uncross makes equal the bounds that cross only by rounding, at the one with fewer digits.
func (b *MovedBounds) Uncross(tol verify.Tolerance) {
	digits := func(v float64) int { return len(strconv.FormatFloat(v, 'e', -1, 64)) }
	for k, lower := range b.lower {
		switch upper := b.upper[k]; {
		case !(lower > upper && lower-upper <= tol.Allowance(math.Abs(lower), crossingRounding)):
		case digits(lower) < digits(upper):
			b.move(&b.upper[k], lower)
		default:
			b.move(&b.lower[k], upper)
		}
	}
}

// Widen moves outward, by their allowance, the bounds that a Farkas vector
// leans on, or all if it is nil.
func (b *MovedBounds) Widen(farkas []float64, allowance func(size float64) float64) {
	weights := slices.Concat(make([]float64, b.Cols()), farkas)
	if farkas != nil {
		b.A.AddMulT(weights, -1, farkas)
	}
	outward := func(bound *float64, sign float64) {
		if *bound != 0 && !math.IsInf(*bound, 0) {
			b.move(bound, math.Nextafter(*bound+sign*allowance(math.Abs(*bound)), sign*model.Inf))
		}
	}
	for k := range b.lower {
		if farkas == nil || weights[k] > 0 {
			outward(&b.lower[k], -1)
		}
		if farkas == nil || weights[k] < 0 {
			outward(&b.upper[k], 1)
		}
	}
}

// DropFar removes the bounds from a size up that have no multiplier at an optimum, which leaves the
// optimal value as it is. It reports whether the optimum is near any of them.
func (b *MovedBounds) DropFar(far float64, optimum *model.Solution) (wasNear bool) {
	values := slices.Concat(optimum.X, b.Activity(optimum.X))
	multipliers := slices.Concat(verify.ReducedCosts(b.Model, optimum.X, optimum.Y), optimum.Y)
	for k, d := range multipliers {
		if d == 0 && b.lower[k] <= -far {
			wasNear = wasNear || values[k] <= b.lower[k]/2
			b.lower[k] = -model.Inf
		}
		if d == 0 && b.upper[k] >= far {
			wasNear = wasNear || values[k] >= b.upper[k]/2
			b.upper[k] = model.Inf
		}
	}
	return wasNear
}
