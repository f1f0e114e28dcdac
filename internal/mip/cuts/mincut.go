package cuts

// minimumCuts finds the most violated dicut of each single sink, by a maximum flow to it. Where one
// source serves all sinks, these are the directed cuts of the Steiner tree problem.
type minimumCuts struct {
	firstSink int // the one at which the last round ran out of work

	network *network
	sink    int32
	set     dicut // the nodes from which the sink can be reached in the residual network
	// arrival is, by node, the step by which the search has reached it from the sink.
	arrival []residualStep
	// used has the state of the arcs and then of the nodes' supplies. touched lists those that are not zero.
	used    []usage
	touched []int32
}

// residualStep is an arc that has room for more flow, or one whose flow can be taken back.
type residualStep struct {
	arc      int32
	reversed bool
}

type usage struct {
	flow float64
	// inCut says that an earlier cut of this sink has the arc. It then counts as wide open, so that the
	// next cut has other arcs.
	inCut bool
}

const (
	// minimumCutWork is the work of a round, for each nonzero.
	minimumCutWork = 3000
	// mostNestedCuts bounds the cuts of one sink in a round.
	mostNestedCuts = 3
	// leastRoom is the share of the demand below which an arc counts as full.
	leastRoom = 1e-6
)

func (s *minimumCuts) Separate(g *Generator) {
	for _, n := range g.networks {
		limit := g.workLimit(minimumCutWork)
		s.network = n
		s.arrival = make([]residualStep, len(n.nodes))
		s.used = make([]usage, len(n.arcs)+len(n.nodes))
		for k := range n.sinks {
			next := (k + s.firstSink) % len(n.sinks)
			if g.work > limit {
				s.firstSink = next
				break
			}
			s.separateSink(g, n.sinks[next], limit)
		}
	}
}

func (s *minimumCuts) separateSink(g *Generator, sink int32, workLimit int) {
	s.sink = sink
	s.set.demand = s.network.nodes[sink].demand
	unmet := s.set.demand
	for cuts := 0; unmet > leastShortfall*s.set.demand && cuts < mostNestedCuts && g.work <= workLimit; {
		if first, entry, found := s.findPath(g); found {
			unmet -= s.augment(g, first, entry, unmet)
			continue
		}
		g.offerDicut(s.network, &s.set)
		s.openCut()
		cuts++
	}
	for _, k := range s.touched {
		s.used[k] = usage{}
	}
	s.touched = s.touched[:0]
}

// supplyOf returns the place of a node's supply in used.
func (s *minimumCuts) supplyOf(node int32) int32 { return int32(len(s.network.arcs)) + node }

// room returns how much more can pass an arc or a supply.
func (s *minimumCuts) room(g *Generator, k int32) float64 {
	n, demand := s.network, s.set.demand
	switch {
	case int(k) >= len(n.arcs):
		return n.nodes[int(k)-len(n.arcs)].supply(demand) - s.used[k].flow
	case s.used[k].inCut:
		return demand - s.used[k].flow
	}
	return n.arcs[k].term(demand, g.x).at(g.x) - s.used[k].flow
}

// findPath is a breadth-first search from the sink, against the flow. It returns the first node of a
// path, and the supply or the arc from outside that feeds it.
func (s *minimumCuts) findPath(g *Generator) (first, entry int32, found bool) {
	n, set, least := s.network, &s.set, leastRoom*s.set.demand
	set.reset(n)
	s.reach(s.sink, residualStep{})
	for next := 0; next < len(set.members); next++ {
		node := set.members[next]
		if s.room(g, s.supplyOf(node)) > least {
			return node, s.supplyOf(node), true
		}
		g.work += 10 + 12*len(n.nodes[node].into) + 3*len(n.nodes[node].outOf)
		for _, k := range n.nodes[node].into {
			switch tail := n.arcs[k].tail; {
			case set.has(tail) || s.room(g, k) <= least:
			case tail == outside:
				return node, k, true
			default:
				s.reach(tail, residualStep{arc: k})
			}
		}
		for _, k := range n.nodes[node].outOf {
			if s.used[k].flow > least && !set.has(n.arcs[k].head) {
				s.reach(n.arcs[k].head, residualStep{arc: k, reversed: true})
			}
		}
	}
	return 0, 0, false
}

func (s *minimumCuts) reach(node int32, by residualStep) {
	s.set.members = append(s.set.members, node)
	s.set.need[node] = s.set.demand
	s.arrival[node] = by
}

// augment sends as much along the path as it takes, up to a limit, and returns that amount.
func (s *minimumCuts) augment(g *Generator, first, entry int32, most float64) (amount float64) {
	amount = min(most, s.room(g, entry))
	for node := first; node != s.sink; node = s.after(node) {
		if step := s.arrival[node]; step.reversed {
			amount = min(amount, s.used[step.arc].flow)
		} else {
			amount = min(amount, s.room(g, step.arc))
		}
	}
	s.use(entry).flow += amount
	for node := first; node != s.sink; node = s.after(node) {
		if step := s.arrival[node]; step.reversed {
			s.use(step.arc).flow -= amount
		} else {
			s.use(step.arc).flow += amount
		}
	}
	return amount
}

// after returns the next node on the path to the sink.
func (s *minimumCuts) after(node int32) int32 {
	step := s.arrival[node]
	if step.reversed {
		return s.network.arcs[step.arc].tail
	}
	return s.network.arcs[step.arc].head
}

func (s *minimumCuts) use(k int32) *usage {
	s.touched = append(s.touched, k)
	return &s.used[k]
}

// openCut marks the arcs that enter the set.
func (s *minimumCuts) openCut() {
	for _, node := range s.set.members {
		for _, k := range s.network.nodes[node].into {
			if !s.set.has(s.network.arcs[k].tail) {
				s.use(k).inCut = true
			}
		}
	}
}
