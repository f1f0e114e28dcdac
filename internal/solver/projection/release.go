package projection

import "example.com/lpsolve/internal/model"

// edges holds the squared lengths of the edges at a vertex. Edge k leaves constraint k at the
// rate 1, so that the projection after k's release has the length |λₖ|/‖edge k‖.
//
// The lengths start as guesses. Each is exact once its edge has been taken, and they follow
// the pivots by Forrest and Goldfarb's recurrence.
type edges struct {
	squared []float64
	// The release from the last vertex, if just one step has followed: which, and its multipliers.
	left    int
	before  []float64
	product []float64
}

// longDescent, times the number of constraints, is the number of steps after which Rosen's
// rule is taken to be crawling along short edges.
const longDescent = 0.5

// chooseRelease returns the working inequality to release, or -1 if no multiplier is negative.
// Rosen takes the most negative. Late in a long descent, the steepest edge is taken.
func (w *walker) chooseRelease(steps int) int {
	const shortest = 1000 // descent that counts as long
	worst := -1
	least := -w.flatBelow()
	multiplier := w.multiplier[:len(w.sign)]
	if w.set.Nullity() > 0 || float64(steps) < max(longDescent*float64(len(w.sign)), shortest) {
		for k, sign := range w.sign {
			if pull := sign * multiplier[k]; pull < least {
				worst, least = k, pull
			}
		}
		return worst
	}
	e := w.updateEdges()
	steepest := 0.0
	for k, sign := range w.sign {
		if pull := sign * multiplier[k]; pull < least && pull*pull > steepest*e.squared[k] {
			worst, steepest = k, pull*pull/e.squared[k]
		}
	}
	e.left, w.stepsSinceVertex = worst, 0
	copy(e.before, multiplier)
	return worst
}

// updateEdges follows the step along edge q. With rₖ = Δλₖ/λ_q, edge k became eₖ − rₖe_q, and
// the product of that with the step's direction is a multiplier of the direction.
func (w *walker) updateEdges() *edges {
	if w.edges == nil {
		w.edges = &edges{
			squared: model.Fill(len(w.sign), 1),
			left:    -1,
			before:  make([]float64, len(w.sign)),
			product: make([]float64, len(w.sign)),
		}
	}
	e := w.edges
	if e.left < 0 || w.stepsSinceVertex != 1 || w.rate[e.left] == 0 || w.blocker < 0 {
		return e
	}
	w.set.Resolve(e.product, w.direction())
	perUnit, perMultiplier := 1/w.rate[e.left], 1/e.before[e.left]
	for k, sign := range w.sign {
		if r := (e.before[k] - w.multiplier[k]) * perMultiplier * perUnit; r != 0 && sign != 0 {
			e.squared[k] = max(e.squared[k]-r*(2*e.product[k]+r), 1+r*r/(perUnit*perUnit))
		}
	}
	e.squared[w.blocker] = 1 / (w.rate[w.blocker] * w.rate[w.blocker])
	return e
}
