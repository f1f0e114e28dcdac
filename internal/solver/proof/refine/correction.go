package refine

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

const (
	// usualError stands in for the error of a side that has none, so that pivots
	// for the sake of the other side do it little harm.
	usualError = 1e-6
	// mostCost keeps a magnified cost from drowning the others if it turns basic.
	mostCost = 1e10
)

// Correction returns the LP of Gleixner, Steffy and Wolter's iterative refinement:
// scaled, with p as its origin, and magnified so that the largest primal and dual
// errors of p's basis are 1. It has the same optimal bases as the model. Besides its
// columns, the activities of its rows have costs.
func (r *Refiner) Correction(p *Refined) (lp *model.Model, rowCost []float64) {
	places, f := slices.Concat(p.Face.Cols, p.Face.Rows), r.Factors()
	lower := make([]float64, len(places))
	upper := make([]float64, len(places))
	cost := make([]float64, len(places))
	primal, dual := 0.0, 0.0
	hasMargins := model.HasHugeDuals(p.Y.Hi)
	for k, value := range r.values(p.X) {
		place := places[k]
		room := func(side model.Place) float64 {
			if room := r.room(k, side, value); side != place && math.Abs(room) > negligible*value.size {
				return room / r.unit(k)
			}
			return 0
		}
		lower[k], upper[k] = -room(model.AtLower), room(model.AtUpper)
		if r.fixed(k) && place != model.Basic {
			lower[k], upper[k] = 0, 0
		}
		primal = max(primal, lower[k], -upper[k])
		d, size := r.multiplier(k, p.X, p.Y)
		isMargin := hasMargins && place == model.Basic && size > model.HugeDual // see keepMargins
		if !isMargin && math.Abs(d) > negligible*size && (!r.fixed(k) || place == model.Basic) {
			cost[k] = d * math.Abs(f.Objective) * r.unit(k)
			if pointedAt(d) != place {
				dual = max(dual, math.Abs(cost[k]))
			}
		}
	}
	primal, dual = cmp.Or(primal, usualError), cmp.Or(dual, usualError)
	for k := range places {
		lower[k] /= primal
		upper[k] /= primal
		cost[k] = min(max(cost[k]/dual, -mostCost), mostCost)
	}
	n := r.n
	return &model.Model{
		A:        r.m.A.Scaled(1, f.Row, f.Col),
		Cost:     cost[:n],
		ColLower: lower[:n],
		ColUpper: upper[:n],
		RowLower: lower[n:],
		RowUpper: upper[n:],
	}, cost[n:]
}
