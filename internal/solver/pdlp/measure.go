package pdlp

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
)

// errorSizes are the relative residuals and gap of T(z), without the preconditioner. The
// gap counts what each residual may be worth in the objective too.
type errorSizes struct {
	primal, dual, gap, objective float64
	// imbalance is the rows' part in all that over the columns'. Longer dual steps mend the first,
	// and longer primal steps the second.
	imbalance float64
}

func (e errorSizes) worst() float64 { return max(e.primal, e.dual, e.gap) }

// side returns the bound that a multiplier points at.
func side(multiplier, lower, upper float64) float64 {
	if multiplier < 0 {
		return upper
	}
	return lower
}

func (s *state) measure() (e errorSizes) {
	x, y := s.image.x, s.image.y
	s.multiply(s.product.x, s.cols, y)
	s.multiply(s.product.y, s.rows, x)
	var misses, bounds, wrong, costs, gap float64
	for i, activity := range s.product.y {
		nearest, unit := clip(activity, s.RowLower[i], s.RowUpper[i]), 1/s.rowScale[i]
		miss, bound := (activity-nearest)*unit, nearest*unit
		misses, bounds = misses+miss*miss, bounds+bound*bound
		if y[i] != 0 {
			gap += math.Abs(y[i] * (activity - side(y[i], s.RowLower[i], s.RowUpper[i])))
		}
	}
	rowGap := gap
	for j, c := range s.Cost {
		d, unit := c-s.product.x[j], 1/s.colScale[j]
		bound := side(d, s.ColLower[j], s.ColUpper[j])
		if math.IsInf(bound, 0) {
			wrong, bound = wrong+d*d*unit*unit, 0
		}
		gap, costs = gap+math.Abs(d*(x[j]-bound)), costs+c*c*unit*unit
	}
	e.objective = s.Offset + kernel.Dot(s.Cost, x)
	e.primal, e.dual = math.Sqrt(misses)/(1+math.Sqrt(bounds)), math.Sqrt(wrong)/(1+math.Sqrt(costs))
	e.gap = gap / (1 + math.Abs(e.objective))
	size := 1 + math.Abs(e.objective)
	e.imbalance = (e.primal + rowGap/size + tiny) / (e.dual + (gap-rowGap)/size + tiny)
	return e
}

// If the model has no optimum, T(z) − z tends to a certificate. These return what such a
// direction gains, over what it gets wrong.

// farkasQuality is for move.y, whose product with Aᵀ is in product.x.
func (s *state) farkasQuality() float64 {
	var margin, wrong float64
	add := func(multiplier, lower, upper float64) {
		if bound := side(multiplier, lower, upper); math.IsInf(bound, 0) {
			wrong += math.Abs(multiplier)
		} else {
			margin += multiplier * bound
		}
	}
	for i, y := range s.move.y {
		add(y, s.RowLower[i], s.RowUpper[i])
	}
	for j, d := range s.product.x {
		add(-d, s.ColLower[j], s.ColUpper[j])
	}
	return margin / (wrong*(1+1/s.firstRatio) + tiny)
}

// rayQuality is for move.x.
func (s *state) rayQuality() float64 {
	fall := -kernel.Dot(s.Cost, s.move.x)
	if !(fall > 0) {
		return 0
	}
	s.multiply(s.product.y, s.rows, s.move.x)
	wrong := 0.0
	add := func(rates, lower, upper []float64) {
		for k, rate := range rates {
			if !math.IsInf(side(-rate, lower[k], upper[k]), 0) {
				wrong += math.Abs(rate)
			}
		}
	}
	add(s.move.x, s.ColLower, s.ColUpper)
	add(s.product.y, s.RowLower, s.RowUpper)
	return fall / (wrong*(1+s.firstRatio) + tiny)
}

// tiny keeps a quality finite.
const tiny = 1e-300

// marginShare is the part of the tolerance that perturbCosts may spend.
const marginShare = 0.25

// perturbCosts makes each column with one bound a little cheaper to move off it. At the
// new optimum its true reduced cost has the right sign with room to spare, so that duals
// which are only near it still give a bound that holds.
func (s *state) perturbCosts(tolerance, objective float64) {
	away := func(j int) (sign, bound float64) {
		switch lower, upper := s.ColLower[j], s.ColUpper[j]; {
		case lower > -model.Inf && upper == model.Inf:
			return 1, lower
		case lower == -model.Inf && upper < model.Inf:
			return -1, upper
		}
		return 0, 0
	}
	distance := 0.0
	for j, x := range s.image.x {
		sign, bound := away(j)
		distance += sign * (x - bound)
	}
	margin := tolerance * min(marginShare*(1+math.Abs(objective))/(distance+tiny), 1+model.MaxAbs(s.Cost))
	for j := range s.Cost {
		sign, _ := away(j)
		s.Cost[j] -= sign * margin
	}
}
