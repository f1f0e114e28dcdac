package mip

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// objectiveStep says that every point's objective is within err of offset plus a whole multiple
// of size. A size of 0 says nothing.
type objectiveStep struct{ size, offset, err float64 }

// stepOf finds the step of an objective that only integers have a part in.
func stepOf(m *model.Model) objectiveStep {
	// Costs that were computed, such as 3 × 0.1, are multiples of a step but for stepTol.
	const stepTol, mostError = 1e-14, 1e-3
	for j, c := range m.Cost {
		if c != 0 && !m.Is(j, model.Integer) {
			return objectiveStep{}
		}
	}
	near := objectiveStep{decimal.NearStep(m.Cost, stepTol), m.Offset, m.ObjectiveError}
	for j, c := range m.Cost {
		if near.size == 0 {
			break
		}
		multiple := math.Round(c / near.size)
		if off := decimal.Of(c).PlusProduct(-multiple, near.size).Float(); off != 0 {
			near.err += math.Abs(off) * model.Magnitude(m.ColLower[j], m.ColUpper[j])
		}
	}
	if near.err < mostError*near.size {
		return near
	}
	return objectiveStep{decimal.Step(m.Cost), m.Offset, m.ObjectiveError}
}

// uncertainty returns how far an objective of about this size may be from its multiple of the step, with
// the rounding of floats. It reports false if that is too much for the step to be of use.
func (s objectiveStep) uncertainty(objective float64) (_ float64, usable bool) {
	uncertainty := s.err + 2*decimal.Epsilon*(math.Abs(objective)+math.Abs(s.offset))
	return uncertainty, uncertainty < s.size/4
}

// least returns the least objective of a point at the given multiple of the step.
func (s objectiveStep) least(multiple float64) float64 {
	return decimal.Of(s.offset).PlusProduct(multiple, s.size).Plus(-s.err).Float()
}

// below returns the pruning rule that keeps the points whose objective is below a limit.
func (s objectiveStep) below(limit float64) pruning {
	// The cutoff is this share of a step above the last objective of use, so that the simplex
	// method's figure seldom falls on the wrong side of it.
	const margin = 1e-4
	uncertainty, usable := s.uncertainty(limit)
	if !usable {
		return pruning{cutoff: math.Nextafter(limit, -model.Inf), discarded: limit}
	}
	firstUseless := math.Ceil((limit - uncertainty - s.offset) / s.size)
	return pruning{cutoff: s.offset + (firstUseless-1+margin)*s.size + uncertainty, discarded: s.least(firstUseless)}
}

// roundUp returns a bound raised to a value that the objective can take.
func (s objectiveStep) roundUp(bound float64) float64 {
	if uncertainty, usable := s.uncertainty(bound); usable {
		return max(bound, s.least(math.Ceil((bound-uncertainty-s.offset)/s.size)))
	}
	return bound
}
