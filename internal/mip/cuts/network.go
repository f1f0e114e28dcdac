package cuts

// The network in a model. Each row with a continuous column is read as a node, whose inflow less its
// outflow is at least its demand. A column that leaves one node and enters another in the same units
// is an arc between them. Any other term is an arc from or to the outside. So every model has a
// network, and a wrong guess at its shape can only make the cuts weak.

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// outside is the tail of an arc that leaves no node.
const outside = -1

// network holds the nodes, and the arcs that enter them.
type network struct {
	nodes []flowNode
	arcs  []arc
	sinks []int32 // the nodes with a positive demand
}

type flowNode struct {
	// demand is rounded down. It is negative at a supply, and −∞ if the row says nothing.
	demand      float64
	into, outOf []int32 // arcs
}

// arc carries the flow unit·(side − its least value).
type arc struct {
	tail, head int32
	least      propagation.Literal
	unit       float64
	charges    []fixedCharge
}

// fixedCharge says that an arc's flow is at most leak + capacity·(side − its least value), for the side
// of an integer. The leak is only rounding.
type fixedCharge struct {
	least          propagation.Literal
	capacity, leak float64
}

// findNetworks returns the model's network in both directions, but not one without a sink or a fixed charge.
func (s *Structure) findNetworks(m *model.Model, byRows *sparse.Matrix, d *propagation.Domain) (found []*network) {
	b := &networkBuilder{structure: s, model: m, byRows: byRows, domain: d}
	b.chooseRows()
	b.pairRows()
	b.orientRows()
	for _, direction := range [2]float64{1, -1} {
		n := b.build(direction)
		isCharged := func(a arc) bool { return len(a.charges) > 0 && !d.Integer[a.least.Column()] }
		if len(n.sinks) > 0 && slices.ContainsFunc(n.arcs, isCharged) {
			found = append(found, n)
		}
	}
	return found
}

type networkBuilder struct {
	structure *Structure
	model     *model.Model
	byRows    *sparse.Matrix
	domain    *propagation.Domain

	rows  []int     // by node
	signs []float64 // by node, the factor of its row
	// ends has, by column, its first two entries of one size. A missing one has the value 0.
	ends [][2]nodeEntry
}

type nodeEntry struct {
	node  int32
	value float64
}

// chooseRows takes the rows with a continuous column that are not variable bounds. Equations come
// first, since they are the likeliest to conserve flow.
func (b *networkBuilder) chooseRows() {
	isContinuous := func(j int32) bool { return !b.domain.Integer[j] }
	var inequalities []int
	for i, lower := range b.model.RowLower {
		index, _ := b.byRows.Col(i)
		switch {
		case !slices.ContainsFunc(index, isContinuous):
		case lower == b.model.RowUpper[i]:
			b.rows = append(b.rows, i)
		case len(index) != 2 || isContinuous(index[0]) == isContinuous(index[1]):
			inequalities = append(inequalities, i)
		}
	}
	b.rows = append(b.rows, inequalities...)
}

func (b *networkBuilder) pairRows() {
	b.ends = make([][2]nodeEntry, b.model.Cols())
	for node, i := range b.rows {
		index, value := b.byRows.Col(i)
		for t, j := range index {
			switch ends := &b.ends[j]; {
			case ends[0].value == 0:
				ends[0] = nodeEntry{int32(node), value[t]}
			case ends[1].value == 0 && math.Abs(ends[0].value) == math.Abs(value[t]):
				ends[1] = nodeEntry{int32(node), value[t]}
			}
		}
	}
}

// otherEnd returns the entry that column j pairs with its entry at a node.
func (b *networkBuilder) otherEnd(j, node int32) (_ nodeEntry, paired bool) {
	ends := b.ends[j]
	if ends[0].node == node {
		return ends[1], ends[1].value != 0
	}
	return ends[0], ends[1].node == node && ends[1].value != 0
}

// orientRows gives the rows signs, in a breadth-first search, so that paired entries cancel.
func (b *networkBuilder) orientRows() {
	b.signs = make([]float64, len(b.rows))
	var queue []int32
	for first := range b.rows {
		if b.signs[first] != 0 {
			continue
		}
		b.signs[first] = 1
		queue = append(queue[:0], int32(first))
		for next := 0; next < len(queue); next++ {
			node := queue[next]
			index, value := b.byRows.Col(b.rows[node])
			for t, j := range index {
				if other, paired := b.otherEnd(j, node); paired && b.signs[other.node] == 0 {
					b.signs[other.node] = -b.signs[node] * value[t] / other.value
					queue = append(queue, other.node)
				}
			}
		}
	}
}

// build returns the network whose rows have their signs times direction.
func (b *networkBuilder) build(direction float64) *network {
	n := &network{nodes: make([]flowNode, len(b.rows))}
	for node := range int32(len(b.rows)) {
		demand := b.demand(b.rows[node], direction*b.signs[node])
		n.nodes[node].demand = demand
		if demand > 0 {
			n.sinks = append(n.sinks, node)
		}
		if demand > -model.Inf {
			b.addArcsInto(n, node, direction)
		}
	}
	return n
}

// leastOf returns the bound from which column j's flow is measured. Its value is −∞ if there is none.
func (b *networkBuilder) leastOf(j int32) propagation.Literal {
	if lower := b.model.ColLower[j]; lower > -farBound {
		return propagation.AtLeast(int(j), lower)
	}
	if upper := b.model.ColUpper[j]; upper < farBound {
		return propagation.AtMost(int(j), upper)
	}
	return propagation.AtLeast(int(j), -model.Inf)
}

// demand returns the least that the flows of sign times row i add up to.
func (b *networkBuilder) demand(i int, sign float64) float64 {
	limit := min(sign*b.model.RowLower[i], sign*b.model.RowUpper[i])
	sum := decimal.Of(limit).Plus(-b.model.Allowance(i))
	index, value := b.byRows.Col(i)
	for t, j := range index {
		least := b.leastOf(j)
		if limit == -model.Inf || least.Value == -model.Inf {
			return -model.Inf
		}
		sum = sum.PlusProduct(-sign*value[t]*least.Side.Sign(), least.Value)
	}
	demand, err := sum.Rounded()
	if err > 0 {
		return -decimal.AddUp(-demand, err)
	}
	return demand
}

func (b *networkBuilder) addArcsInto(n *network, node int32, direction float64) {
	index, value := b.byRows.Col(b.rows[node])
	for t, j := range index {
		least := b.leastOf(j)
		a := arc{tail: outside, head: node, least: least, unit: direction * b.signs[node] * value[t] * least.Side.Sign()}
		if a.unit <= 0 {
			continue
		}
		if other, paired := b.otherEnd(j, node); paired && b.signs[other.node]*other.value == -b.signs[node]*value[t] {
			a.tail = other.node
			n.nodes[a.tail].outOf = append(n.nodes[a.tail].outOf, int32(len(n.arcs)))
		}
		a.charges = b.chargesOf(a)
		n.nodes[node].into = append(n.nodes[node].into, int32(len(n.arcs)))
		n.arcs = append(n.arcs, a)
	}
}

// chargesOf returns the variable bounds that close an arc. An integer's arc closes itself.
func (b *networkBuilder) chargesOf(a arc) (charges []fixedCharge) {
	// A leak of more than mostLeak of the capacity is no rounding. mostCharges bounds the work for an arc.
	const mostLeak, mostCharges = 1e-9, 8
	if b.domain.Integer[a.least.Column()] {
		return []fixedCharge{{least: a.least, capacity: a.unit}}
	}
	for _, bound := range b.structure.variableBounds[a.least.Side.Opposite()] {
		// The arc's side is at most slope·side − base.
		side, slope := propagation.Term(int(bound.column), -bound.slope)
		least := b.domain.Least(side)
		leak := decimal.AddUp(decimal.AddUp(-bound.base, slope*least), -a.least.Value)
		if leak <= mostLeak*slope && least > -farBound && len(charges) < mostCharges {
			charges = append(charges, fixedCharge{
				least:    propagation.Literal{Side: side, Value: least},
				capacity: decimal.AddUp(0, a.unit*slope),
				leak:     decimal.AddUp(0, a.unit*max(leak, 0)),
			})
		}
	}
	return charges
}
