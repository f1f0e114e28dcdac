package ordering

import (
	"math/rand/v2"
	"slices"
)

type side uint8

const (
	left side = iota
	right
	separator
)

const (
	// coarsest is the size at which a separator is grown directly.
	coarsest = 100
	// trials is the number of separators grown there; the best is kept.
	trials = 6
	// maxShare is the most of the weight that one side may have.
	maxShare = 0.65
)

// separate finds a vertex separator by the multilevel method: contract the
// graph, separate that, and refine the result.
func separate(g *weighted, r *rand.Rand) []side {
	total := int32(0)
	for _, w := range g.weight {
		total += w
	}
	if g.Size() > coarsest {
		if coarse, into := g.contract(g.match(r, 1+3*total/coarsest)); 10*coarse.Size() < 9*g.Size() {
			coarseSides, sides := separate(coarse, r), make([]side, g.Size())
			for v, c := range into {
				sides[v] = coarseSides[c]
			}
			return newCut(g, sides).refine().sides
		}
	}
	var best *cut
	for range trials {
		if c := newCut(g, grow(g, int32(r.IntN(g.Size())), total/2)).refine(); best == nil || c.cost() < best.cost() {
			best = c
		}
	}
	return best.sides
}

// grow takes vertices breadth first into the left side until it has the weight
// wanted. The frontier is the separator.
func grow(g *weighted, seed, wanted int32) []side {
	sides := slices.Repeat([]side{right}, g.Size())
	var frontier []int32
	for wanted > 0 {
		if len(frontier) == 0 {
			for sides[seed] != right {
				seed = (seed + 1) % int32(g.Size())
			}
			frontier = append(frontier, seed)
		}
		v := frontier[0]
		frontier = frontier[1:]
		sides[v] = left
		wanted -= g.weight[v]
		for _, u := range g.Neighbours(v) {
			if sides[u] == right {
				sides[u], frontier = separator, append(frontier, u)
			}
		}
	}
	return sides
}

// cut is a separator being improved.
type cut struct {
	g       *weighted
	sides   []side
	weights [3]int32
	// pulled is, for a vertex of the separator, the weight that would replace it.
	pulled  []int32
	queue   buckets
	offset  int32 // added to a change in the separator's weight to make a key
	history []change
}

type change struct {
	v   int32
	was side
}

func newCut(g *weighted, sides []side) *cut {
	c := &cut{g: g, sides: sides, pulled: make([]int32, g.Size()), offset: slices.Max(g.weight)}
	for v, s := range sides {
		c.weights[s] += g.weight[v]
	}
	c.queue = newBuckets(g.Size(), int(16*c.offset+64))
	return c
}

// cost is the separator's weight, raised for imbalance.
func (c *cut) cost() float64 {
	l, r := float64(c.weights[left]), float64(c.weights[right])
	skew := (l - r) / (l + r + 1)
	return (float64(c.weights[separator]) + 1) * (1 + skew*skew)
}

// refine makes passes toward each side in turn until two gain nothing.
func (c *cut) refine() *cut {
	to := left
	if c.weights[right] < c.weights[left] {
		to = right
	}
	for passes, idle := 0, 0; idle < 2 && passes < 12; passes, to = passes+1, 1-to {
		before := c.cost()
		c.pass(to)
		if c.cost() < before {
			idle = 0
		} else {
			idle++
		}
	}
	return c
}

// pass moves vertices from the separator to one side, best first, even uphill,
// and keeps the best state met, as Fiduccia and Mattheyses do.
func (c *cut) pass(to side) {
	members := 0
	for v, s := range c.sides {
		if s == separator {
			c.admit(int32(v), 1-to)
			members++
		}
	}
	limit := int32(maxShare * float64(c.weights[left]+c.weights[right]+c.weights[separator]))
	best, patience := c.cost(), min(3*members, 300)
	c.history = c.history[:0]
	for v, uphill := c.queue.pop(), 0; v >= 0; v = c.queue.pop() {
		if uphill > patience || c.weights[to]+c.g.weight[v] > limit {
			continue
		}
		c.move(v, to)
		uphill++
		if c.cost() < best {
			best = c.cost()
			uphill = 0
			c.history = c.history[:0]
		}
	}
	for _, h := range slices.Backward(c.history) {
		c.place(h.v, h.was)
	}
}

func (c *cut) place(v int32, s side) {
	c.weights[c.sides[v]] -= c.g.weight[v]
	c.weights[s] += c.g.weight[v]
	c.sides[v] = s
}

// admit queues a vertex of the separator by its neighbours on the far side.
func (c *cut) admit(v int32, far side) {
	c.pulled[v] = 0
	for _, u := range c.g.Neighbours(v) {
		if c.sides[u] == far {
			c.pulled[v] += c.g.weight[u]
		}
	}
	c.requeue(v)
}

func (c *cut) requeue(v int32) {
	c.queue.remove(v)
	c.queue.insert(v, min(c.offset+c.pulled[v]-c.g.weight[v], int32(len(c.queue.first)-1)))
}

// move puts v on one side, and its neighbours on the other into the separator.
func (c *cut) move(v int32, to side) {
	c.history = append(c.history, change{v, separator})
	c.place(v, to)
	for _, u := range c.g.Neighbours(v) {
		if c.sides[u] != 1-to {
			continue
		}
		c.history = append(c.history, change{u, 1 - to})
		c.place(u, separator)
		c.admit(u, 1-to)
		for _, x := range c.g.Neighbours(u) {
			if c.queue.key[x] >= 0 {
				c.pulled[x] -= c.g.weight[u]
				c.requeue(x)
			}
		}
	}
}
