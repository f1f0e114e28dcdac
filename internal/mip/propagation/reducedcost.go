package propagation

// Reduced-cost fixing: if an LP's bound is z and a column's reduced cost is d, then a point that
// moves the column t units off its bound has an objective of at least z + t·|d|.

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// sideCost says that each unit by which an integer's side passes a value adds cost to an LP's bound.
type sideCost struct {
	from Literal
	cost float64
}

func (d *Domain) sideCost(j int, reduced float64) sideCost {
	side, cost := Term(j, reduced)
	return sideCost{Literal{side, d.Least(side)}, cost}
}

// limit returns how far the side can go, if the LP's bound is so far below the cutoff.
func (c sideCost) limit(gap float64) Literal {
	steps := math.Floor(decimal.AddUp(0, gap/c.cost))
	return c.from.Side.AtMost(c.from.Value + steps)
}

// FixByReducedCosts tightens the integers by the checked bound and reduced costs of the current
// node's LP. It appends the new bounds to a list.
func (d *Domain) FixByReducedCosts(
	list []Literal, bound float64, reduced []verify.ReducedCost, cutoff float64,
) []Literal {
	gap := cutoff - bound
	if gap == model.Inf || math.IsNaN(gap) {
		return list
	}
	for j, cost := range reduced {
		if !(math.Abs(cost.Sure)*(d.Upper(j)-d.Lower(j)) > gap && d.Integer[j]) {
			continue
		}
		if l := d.sideCost(j, cost.Sure).limit(gap); !d.Holds(l) {
			d.Assume(l)
			list = append(list, l)
		}
	}
	return list
}

// RootCosts keeps the reduced costs of the root's LPs, which fix more with each better incumbent.
// For each side it keeps those of the LP that forbids a step at the highest cutoff.
type RootCosts struct {
	bySide []sideCost
	bounds []float64 // by side, that of its LP
}

// Record takes the checked bound and reduced costs of an LP at the root of a domain.
func (r *RootCosts) Record(d *Domain, bound float64, reduced []verify.ReducedCost) {
	if r.bySide == nil {
		r.bySide = make([]sideCost, len(d.Box))
		r.bounds = make([]float64, len(d.Box))
	}
	for j, cost := range reduced {
		if math.IsInf(bound, 0) || cost.Sure == 0 || !d.Integer[j] || d.Fixed(j) {
			continue
		}
		now := d.sideCost(j, cost.Sure)
		side := now.from.Side
		if known := r.bySide[side]; known.cost == 0 || bound+now.cost > r.bounds[side]+known.cost {
			r.bySide[side], r.bounds[side] = now, bound
		}
	}
}

// Apply tightens a domain for a cutoff.
func (r *RootCosts) Apply(d *Domain, cutoff float64) {
	const mostSteps = 1e6 // a bound that is farther off helps nothing
	for side, known := range r.bySide {
		if gap := cutoff - r.bounds[side]; known.cost > 0 && gap < mostSteps*known.cost {
			d.Assume(known.limit(gap))
		}
	}
}
