package heuristics

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

// feasibilityPump is Fischetti, Glover and Lodi's alternation of rounding the LP's point and finding the
// LP's nearest point to that. As in Achterberg and Berthold's variant the objective fades out slowly,
// and as in Fischetti and Salvagnin's the rounding propagates.
type feasibilityPump struct{}

const (
	mostPumpRounds = 50
	// The objective's weight falls to pumpDecay of itself in each round.
	pumpDecay = 0.7
	// pumpNoise is the width of the range around ½ from which the threshold of rounding is drawn. Once
	// a rounding repeats, it is all of [0, 1].
	pumpNoise = 0.4
)

func (feasibilityPump) Run(c *Context) []float64 {
	basis := c.LP.Snapshot()
	defer c.LP.Restore(basis)
	defer c.LP.SetCosts(c.Model.Cost)
	limit := c.newLimit()
	var last []float64
	noise, weight := pumpNoise, 1.0
	for range mostPumpRounds {
		fractional := c.LP.Fractional(nil)
		if len(fractional) == 0 {
			return c.LP.X
		}
		rounded, holds := c.roundAtRandom(noise)
		if holds && !c.hasContinuous {
			return rounded
		}
		noise = pumpNoise
		if slices.Equal(rounded, last) {
			noise = 1
		}
		last = rounded
		weight *= pumpDecay
		c.LP.SetCosts(c.distanceCosts(rounded, weight))
		if !limit.solveLP(model.Inf) {
			return nil
		}
	}
	return nil
}

// roundAtRandom rounds the integers of the LP's point with propagation, and sets the other columns to
// 0. It reports whether the rows may hold.
func (c *Context) roundAtRandom(noise float64) (rounded []float64, holds bool) {
	d := c.LP.Domain
	defer d.Backtrack(d.Level())
	rounded = make([]float64, len(c.LP.X))
	for j, x := range c.LP.X {
		if d.Integer[j] {
			rounded[j] = math.Round(x + noise*(1-2*wholeTol)*(c.Random.Float64()-0.5))
		}
	}
	return rounded, fixNear(d, fixingOrder(d, c.LP.X), rounded)
}

// distanceCosts returns a mix of the objective and of the distance to a rounding, each in units of its
// norm. An integer within its bounds is drawn toward the rounding from the side of the LP's point.
func (c *Context) distanceCosts(rounded []float64, objectiveWeight float64) []float64 {
	d, costs := c.LP.Domain, make([]float64, len(rounded))
	distanceSquares, objectiveSquares := 0.0, 0.0
	for j, v := range rounded {
		switch {
		case !d.Integer[j] || d.Fixed(j):
		case v <= d.Lower(j) || v < d.Upper(j) && c.LP.X[j] > v+wholeTol:
			costs[j] = 1
		case v >= d.Upper(j) || c.LP.X[j] < v-wholeTol:
			costs[j] = -1
		}
		distanceSquares += costs[j] * costs[j]
		objectiveSquares += c.Model.Cost[j] * c.Model.Cost[j]
	}
	// The LP is scaled for the size of its own objective.
	unit := 1.0
	if objectiveSquares > 0 && distanceSquares > 0 {
		unit = math.Sqrt(objectiveSquares / distanceSquares)
	}
	for j, cost := range c.Model.Cost {
		costs[j] = (1-objectiveWeight)*unit*costs[j] + objectiveWeight*cost
	}
	return costs
}
