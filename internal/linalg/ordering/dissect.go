package ordering

import (
	"math/rand/v2"

	"example.com/lpsolve/internal/limit/threads"
)

const (
	// leafSize is the size of a part that minimum degree orders well by itself.
	leafSize = 200
	// maxDepth bounds the dissection: deeper separators hardly change the work.
	maxDepth = 7
)

// NestedDissection returns an order that eliminates the two sides of a small
// separator before it, recursively. Within that rule, minimum degree decides.
// It returns nil if it is told to stop.
func NestedDissection(g *Graph, cores int, stop func() bool) []int32 {
	whole := &weighted{Graph: *g}
	sides := make([]side, g.Size())
	for v := range sides {
		if isDense(g, int32(v)) {
			sides[v] = separator
		}
	}
	names := make([]int32, g.Size())
	for v := range names {
		names[v] = int32(v)
	}
	d := dissection{stage: make([]int32, g.Size()), stop: stop}
	part, names := whole.part(sides, left, names)
	d.dissect(part, names, 0, cores)
	return MinimumDegree(g, d.stage, func(int64) bool { return stop() })
}

type dissection struct {
	stage []int32
	stop  func() bool
}

// dissect gives each separator a later stage than all below it. names are the
// vertices of the whole graph that g's stand for.
func (d *dissection) dissect(g *weighted, names []int32, depth, cores int) {
	if g.Size() <= leafSize || depth == maxDepth || d.stop() {
		return
	}
	sides := separate(g, rand.New(rand.NewPCG(uint64(names[0]), uint64(depth))))
	for v, s := range sides {
		if s == separator {
			d.stage[names[v]] = int32(maxDepth - depth)
		}
	}
	var both threads.Group
	for _, s := range []side{left, right} {
		descend := func() {
			if part, names := g.part(sides, s, names); part.Size() < g.Size() {
				d.dissect(part, names, depth+1, cores/2)
			}
		}
		if cores > 1 {
			both.Go(descend)
		} else {
			descend()
		}
	}
	both.Wait()
}

// weighted is a graph whose vertices and edges stand for several of a finer one.
type weighted struct {
	Graph
	weight []int32
	bond   []int32 // by edge; nil if all are 1
}

// part returns the subgraph on one side, with the names of its vertices.
func (g *weighted) part(sides []side, s side, names []int32) (*weighted, []int32) {
	local := make([]int32, g.Size())
	kept := []int32(nil)
	edges := 0
	for v := range local {
		local[v] = int32(len(kept))
		if sides[v] == s {
			kept, edges = append(kept, int32(v)), edges+len(g.Neighbours(int32(v)))
		}
	}
	p := &weighted{Graph: Graph{make([]int32, 1, len(kept)+1), make([]int32, 0, edges)}, weight: filled(len(kept), 1)}
	for k, v := range kept {
		for _, u := range g.Neighbours(v) {
			if sides[u] == s {
				p.Adjacent = append(p.Adjacent, local[u])
			}
		}
		p.EndVertex()
		kept[k] = names[v]
	}
	return p, kept
}

func (g *weighted) bondAt(p int32) int32 {
	if g.bond == nil {
		return 1
	}
	return g.bond[p]
}

// match pairs each vertex with the free neighbour that it is most strongly tied
// to, or else with itself. No pair outweighs limit.
func (g *weighted) match(r *rand.Rand, limit int32) []int32 {
	mate := filled(g.Size(), -1)
	for _, k := range r.Perm(g.Size()) {
		v := int32(k)
		if mate[v] >= 0 {
			continue
		}
		best, strongest := v, float32(0)
		for p := g.Start[v]; p < g.Start[v+1]; p++ {
			if u := g.Adjacent[p]; mate[u] < 0 && g.weight[u]+g.weight[v] <= limit {
				if tie := float32(g.bondAt(p)) / float32(g.weight[u]); tie > strongest {
					best, strongest = u, tie
				}
			}
		}
		mate[v], mate[best] = best, v
	}
	return mate
}

// contract returns the graph of the pairs, and each vertex's place in it.
func (g *weighted) contract(mate []int32) (*weighted, []int32) {
	into, size := make([]int32, g.Size()), int32(0)
	for v, u := range mate {
		if int32(v) <= u {
			into[v] = size
			into[u] = size
			size++
		}
	}
	c := &weighted{Graph: Graph{make([]int32, 1, size+1), make([]int32, 0, len(g.Adjacent))},
		weight: make([]int32, size), bond: make([]int32, 0, len(g.Adjacent))}
	edgeTo := filled(int(size), -1)
	for v, u := range mate {
		if int32(v) > u {
			continue
		}
		self, first := into[v], int32(len(c.Adjacent))
		for member := int32(v); ; member = u {
			c.weight[self] += g.weight[member]
			for p := g.Start[member]; p < g.Start[member+1]; p++ {
				if to := into[g.Adjacent[p]]; edgeTo[to] >= first {
					c.bond[edgeTo[to]] += g.bondAt(p)
				} else if to != self {
					edgeTo[to] = int32(len(c.Adjacent))
					c.Adjacent, c.bond = append(c.Adjacent, to), append(c.bond, g.bondAt(p))
				}
			}
			if member == u {
				break
			}
		}
		c.EndVertex()
	}
	return c, into
}
