package cuts

// Dicut inequalities, as in Ortega and Wolsey's "A branch-and-cut algorithm for the single-commodity,
// uncapacitated, fixed-charge network flow problem". Take a set of nodes, and some sinks in it. Each unit
// of their demand enters the set for the last time by some arc, or starts at a supply within it. So
//
//	Σ min(flow, need) over those arcs and supplies ≥ the sinks' demand,
//
// where the need is the demand of the sinks that can be reached from there within the set. A term is
// replaced by its flow, or by the need times the integer that opens the arc, whichever is less at the point.

import (
	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/mip/propagation"
)

// leastShortfall is the share of the demand by which a dicut must be violated.
const leastShortfall = 1e-3

// dicut is a set of nodes of a network.
type dicut struct {
	members []int32
	// need is by node, and rounded up. It is positive just for the members.
	need []float64
	// demand is that of the chosen sinks, rounded down.
	demand float64
}

// reset empties the set, and makes room for a network.
func (c *dicut) reset(n *network) {
	for _, node := range c.members {
		c.need[node] = 0
	}
	c.members = c.members[:0]
	if len(c.need) < len(n.nodes) {
		c.need = make([]float64, len(n.nodes))
	}
}

func (c *dicut) has(node int32) bool { return node != outside && c.need[node] > 0 }

// supply returns what a node's own supply can give toward a need.
func (n *flowNode) supply(need float64) float64 { return min(max(-n.demand, 0), need) }

// arcTerm bounds min(flow, need) from above by leak + coefficient·(side − its least value).
type arcTerm struct {
	least             propagation.Literal
	coefficient, leak float64
}

func (t arcTerm) at(x []float64) float64 { return t.coefficient * max(-t.least.Violation(x), 0) }

// term returns the bound on min(flow, need) that is least at x. In a tie it takes a fixed charge.
func (a *arc) term(need float64, x []float64) arcTerm {
	best := arcTerm{least: a.least, coefficient: a.unit}
	for _, charge := range a.charges {
		if t := (arcTerm{charge.least, min(charge.capacity, need), charge.leak}); t.at(x) <= best.at(x)+distanceTie {
			best = t
		}
	}
	return best
}

// offerDicut offers the inequality of a set.
func (g *Generator) offerDicut(n *network, c *dicut) {
	g.clearCut()
	rhs, additions := -c.demand, 1
	for _, node := range c.members {
		rhs = decimal.AddUp(rhs, n.nodes[node].supply(c.need[node]))
		g.work += 10 * len(n.nodes[node].into)
		for _, k := range n.nodes[node].into {
			if c.has(n.arcs[k].tail) {
				continue
			}
			t := n.arcs[k].term(c.need[node], g.x)
			j := int32(t.least.Column())
			if g.cutSize[j] > 0 {
				additions++
			}
			g.cut.Add(j, -t.coefficient*t.least.Side.Sign())
			g.cutSize[j] += t.coefficient
			rhs = decimal.AddUp(decimal.AddUp(rhs, t.leak), -t.coefficient*t.least.Value)
		}
	}
	g.finishCut(rhs, 0, float64(additions)*unit)
}
