package cuts

import (
	"math/bits"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
)

// flowPaths finds dicuts of several sinks. It grows a set from each sink, against the flow. On the
// chain of periods of a lot-sizing model, these are the (l, S) inequalities of Barany, Van Roy and
// Wolsey's "Strong formulations for multi-item capacitated lot sizing".
type flowPaths struct {
	firstSink int // the one at which the last round ran out of work

	network *network
	set     dicut
	// reaches has, by member, a bit for each member that it reaches within the set.
	reaches []uint32
}

const (
	// mostMembers is the bits of a word of reaches.
	mostMembers = 32
	// flowPathWork is the work of a round, for each nonzero.
	flowPathWork = 1000
)

func (s *flowPaths) Separate(g *Generator) {
	for _, n := range g.networks {
		limit := g.workLimit(flowPathWork)
		s.network = n
		for k := range n.sinks {
			next := (k + s.firstSink) % len(n.sinks)
			if g.work > limit {
				s.firstSink = next
				break
			}
			s.growFrom(g, n.sinks[next])
		}
	}
}

// growFrom adds the node that gives the set most, until none gives anything. It offers each set that
// is more violated than those before it.
func (s *flowPaths) growFrom(g *Generator, sink int32) {
	s.set.reset(s.network)
	s.reaches = s.reaches[:0]
	most := 0.0
	for node := sink; node != outside && len(s.set.members) < mostMembers; {
		s.add(node)
		s.sumDemands()
		g.work += 5 * len(s.reaches) * len(s.reaches)
		var inflow float64
		inflow, node = s.inflow(g)
		if shortfall := s.set.demand - inflow; shortfall > most+leastShortfall*s.set.demand {
			most = shortfall
			g.offerDicut(s.network, &s.set)
		}
	}
}

// add makes a node a member, and extends the paths within the set.
func (s *flowPaths) add(node int32) {
	n, set := s.network, &s.set
	own := uint32(1) << len(set.members)
	for _, k := range n.nodes[node].outOf {
		if head := n.arcs[k].head; set.has(head) {
			own |= s.reaches[slices.Index(set.members, head)]
		}
	}
	var tails uint32
	for _, k := range n.nodes[node].into {
		if tail := n.arcs[k].tail; set.has(tail) {
			tails |= 1 << slices.Index(set.members, tail)
		}
	}
	for k, reached := range s.reaches {
		if reached&tails != 0 {
			s.reaches[k] |= own
		}
	}
	set.members = append(set.members, node)
	s.reaches = append(s.reaches, own)
}

// sumDemands sets the demand of the set, and the need of each member.
func (s *flowPaths) sumDemands() {
	set, nodes := &s.set, s.network.nodes
	set.demand = 0
	for k, node := range set.members {
		set.demand = -decimal.AddUp(-set.demand, -nodes[node].demand)
		set.need[node] = 0
		for left := s.reaches[k]; left != 0; left &= left - 1 {
			set.need[node] = decimal.AddUp(set.need[node], nodes[set.members[bits.TrailingZeros32(left)]].demand)
		}
	}
}

// inflow returns the left side of the set's inequality at the point. It also returns the tail of the
// arc with the largest term, leaving out supplies, or else outside.
func (s *flowPaths) inflow(g *Generator) (sum float64, next int32) {
	n, largest := s.network, leastRoom*s.set.demand
	next = outside
	for _, node := range s.set.members {
		g.work += 12 * len(n.nodes[node].into)
		for _, k := range n.nodes[node].into {
			a := &n.arcs[k]
			if s.set.has(a.tail) {
				continue
			}
			value := a.term(s.set.need[node], g.x).at(g.x)
			sum += value
			if value > largest && a.tail != outside && n.nodes[a.tail].demand >= 0 {
				largest, next = value, a.tail
			}
		}
	}
	return sum, next
}
