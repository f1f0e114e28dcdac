package mip

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
)

// price says that each unit by which a side passes a value adds cost to a checked bound.
type price struct {
	from propagation.Literal
	cost float64
}

func priceOf(d *propagation.Domain, j int, reduced float64) price {
	side := int32(2 * j)
	if reduced < 0 {
		side++
	}
	return price{propagation.Literal{Side: side, Value: d.Box[side]}, math.Abs(reduced)}
}

// limit returns how far the side can go with so much room below the cutoff.
func (p price) limit(room float64) propagation.Literal {
	steps := math.Floor(decimal.AddUp(0, room/p.cost))
	return propagation.Literal{Side: p.from.Side ^ 1, Value: 0 - (p.from.Value + steps)}
}

// prices keeps the root's reduced costs, which fix more with each better point. Of several
// LPs it keeps, for each side, the one that forbids a step at the highest cutoff.
type prices struct {
	bySide []price
	bounds []float64
}

func (p *prices) record(lp *relaxation.LP) {
	if p.bySide == nil {
		p.bySide, p.bounds = make([]price, 2*len(lp.X)), make([]float64, 2*len(lp.X))
	}
	for j, reduced := range lp.Reduced {
		if math.IsInf(lp.Bound, 0) || reduced.Sure == 0 || !lp.Domain.Integer[j] || lp.Domain.Fixed(j) {
			continue
		}
		now := priceOf(lp.Domain, j, reduced.Sure)
		if side := now.from.Side; p.bySide[side].cost == 0 || lp.Bound+now.cost > p.bounds[side]+p.bySide[side].cost {
			p.bySide[side], p.bounds[side] = now, lp.Bound
		}
	}
}

func (p *prices) deduce(cutoff float64, assume func(propagation.Literal)) {
	const farthest = 1e6
	for side, known := range p.bySide {
		if room := cutoff - p.bounds[side]; known.cost > 0 && room < farthest*known.cost {
			assume(known.limit(room))
		}
	}
}
