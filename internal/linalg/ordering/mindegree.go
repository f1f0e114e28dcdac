package ordering

import (
	"cmp"
	"math"
	"slices"
)

// node is a vertex of the quotient graph. It starts as a variable, and on its
// elimination becomes an element: the clique of its neighbours.
type node struct {
	// A variable lists its elements and then its variables; an element lists
	// its variables. The lists may name nodes that are gone.
	list     []int32
	elements int32
	// degree bounds a variable's neighbours from above, and counts an element's
	// variables, both by weight.
	degree int32
}

// quotient is the state of the elimination.
type quotient struct {
	nodes []node
	// weight is the number of vertices that a variable stands for. It is 0 for
	// any other node, and negated while the variable is in the newest element.
	weight []int32
	// outside[e] − epoch is the weight of element e outside the newest element.
	// It is 0 once e is absorbed.
	outside []int64
	epoch   int64

	stage     []int32
	current   int32
	queue     buckets
	remaining int32
	// follower and last chain the vertices that a variable stands for.
	follower, last []int32
	order          []int32

	clique, arena        []int32
	hash, buckets, chain []int32 // a hash table of the newest element's variables
	seen                 []int64
	stamp                int64
	read                 int64 // list entries since the last poll
}

// readBetweenPolls takes well under a millisecond.
const readBetweenPolls = 1 << 15

// MinimumDegree returns an order by the approximate minimum degree method of
// Amestoy, Davis and Duff, with pivots scored by the fill that they add. Dense
// vertices go last. If stage is not nil, lower stages go first. Now and then it
// tells stop how many more list entries it has read, and returns nil on true.
func MinimumDegree(g *Graph, stage []int32, stop func(read int64) bool) []int32 {
	n := g.Size()
	if stage == nil {
		stage = make([]int32, n)
	}
	q, dense := newQuotient(g, stage)
	waiting := make([]int32, 0, n)
	for v := range int32(n) {
		if q.weight[v] > 0 {
			waiting = append(waiting, v)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(stage[a], stage[b]) })
	for len(waiting) > 0 {
		for q.current = stage[waiting[0]]; len(waiting) > 0 && stage[waiting[0]] == q.current; waiting = waiting[1:] {
			if v := waiting[0]; q.weight[v] > 0 {
				q.enqueue(v, 0)
			}
		}
		for p := q.queue.pop(); p >= 0; p = q.queue.pop() {
			q.eliminate(p)
			if q.read > readBetweenPolls {
				if stop(q.read) {
					return nil
				}
				q.read = 0
			}
		}
	}
	return append(q.order, dense...)
}

// isDense says whether a vertex would cost more to keep up to date than the
// order could gain by it.
func isDense(g *Graph, v int32) bool {
	n := float64(g.Size())
	return float64(len(g.Neighbours(v))) > max(40, 10*math.Sqrt(n), min(5*float64(len(g.Adjacent))/n, n/2))
}

func newQuotient(g *Graph, stage []int32) (q *quotient, dense []int32) {
	n := g.Size()
	q = &quotient{
		nodes: make([]node, n), weight: filled(n, 1), outside: make([]int64, n), epoch: 1,
		stage: stage, queue: newBuckets(n, n+1), follower: filled(n, -1), last: make([]int32, n),
		order: make([]int32, 0,
			n), hash: make([]int32, n), buckets: filled(n, -1), chain: make([]int32, n), seen: make([]int64, n),
	}
	for v := range int32(n) {
		q.last[v] = v
		if isDense(g, v) {
			q.weight[v], dense = 0, append(dense, v)
		}
	}
	slices.SortStableFunc(dense, func(a, b int32) int { return len(g.Neighbours(a)) - len(g.Neighbours(b)) })
	q.remaining = int32(n - len(dense))
	lists := slices.Clone(g.Adjacent)
	for v := range q.nodes {
		q.nodes[v].list = lists[g.Start[v]:g.Start[v+1]:g.Start[v+1]]
		for _, u := range q.nodes[v].list {
			q.nodes[v].degree += q.weight[u]
		}
	}
	return q, dense
}

// enqueue lists v if its stage has come. Of its d neighbours, c already form a
// clique, so eliminating it adds at most (d² − c²)/2 entries. The key is the
// root of that, per vertex eliminated, as Rothberg and Eisenstat propose.
func (q *quotient) enqueue(v, clique int32) {
	if q.stage[v] == q.current {
		d, c := float64(q.nodes[v].degree), float64(min(clique, q.nodes[v].degree))
		q.queue.insert(v, int32(math.Sqrt((d*d-c*c)/float64(q.weight[v]))))
	}
}

// emit puts the vertices that v stands for into the order.
func (q *quotient) emit(v int32) {
	for u := v; u >= 0; u = q.follower[u] {
		q.order = append(q.order, u)
		q.remaining--
	}
	q.weight[v] = 0
}

func (q *quotient) eliminate(p int32) {
	q.emit(p)
	q.gatherClique(p)
	q.measureOverlaps()
	for _, v := range q.clique {
		q.prune(v, p)
	}
	q.mergeIndistinguishable()

	members, size := q.clique[:0], int32(0)
	for _, v := range q.clique {
		if q.weight[v] < 0 {
			q.weight[v] = -q.weight[v]
			members, size = append(members, v), size+q.weight[v]
		}
	}
	for _, v := range members {
		others := size - q.weight[v]
		q.nodes[v].degree = min(q.nodes[v].degree+others, q.remaining-q.weight[v])
		q.enqueue(v, others)
	}
	q.nodes[p] = node{list: q.store(members, q.nodes[p].list), degree: size}
	q.outside[p] = 1
}

// store copies an element's list over its old one, or into the arena.
func (q *quotient) store(members, old []int32) []int32 {
	if len(members) > cap(old) {
		if len(members) > len(q.arena) {
			q.arena = make([]int32, max(len(members), 1<<14))
		}
		old, q.arena = q.arena[:0:len(members)], q.arena[len(members):]
	}
	return append(old[:0], members...)
}

// gatherClique collects p's neighbours, and absorbs its elements.
func (q *quotient) gatherClique(p int32) {
	q.clique = q.clique[:0]
	take := func(variables []int32) {
		for _, v := range variables {
			if q.weight[v] > 0 {
				q.weight[v] = -q.weight[v]
				q.queue.remove(v)
				q.clique = append(q.clique, v)
			}
		}
	}
	pivot := q.nodes[p]
	for _, e := range pivot.list[:pivot.elements] {
		if q.outside[e] != 0 {
			take(q.nodes[e].list)
			q.nodes[e].list, q.outside[e] = nil, 0
		}
	}
	take(pivot.list[pivot.elements:])
}

// measureOverlaps sets outside for each element that meets the clique.
func (q *quotient) measureOverlaps() {
	q.epoch += int64(len(q.nodes)) + 1
	outside, epoch := q.outside, q.epoch
	for _, v := range q.clique {
		inside := int64(-q.weight[v])
		for _, e := range q.nodes[v].list[:q.nodes[v].elements] {
			if was := outside[e]; was >= epoch {
				outside[e] = was - inside
			} else if was != 0 {
				outside[e] = epoch + int64(q.nodes[e].degree) - inside
			}
		}
	}
}

// prune drops from v's list all that the new element p covers, adds p, and
// bounds v's degree outside the clique. If that is zero, v goes out with p.
func (q *quotient) prune(v, p int32) {
	nd := &q.nodes[v]
	list, kept := nd.list, 0
	q.read += int64(len(list))
	var degree int64
	var hash uint32
	for _, e := range list[:nd.elements] {
		if beyond := q.outside[e] - q.epoch; beyond > 0 {
			list[kept] = e
			kept++
			degree += beyond
			hash += uint32(e)
		} else {
			q.outside[e] = 0
		}
	}
	elements := kept
	for _, u := range list[nd.elements:] {
		if w := q.weight[u]; w > 0 {
			list[kept] = u
			kept++
			degree += int64(w)
			hash += uint32(u)
		}
	}
	if kept == 0 && q.stage[v] == q.current {
		q.emit(v)
		return
	}
	// There is room, since the list named p or an element that p absorbed.
	list = append(list[:kept], p)
	list[elements], list[kept] = p, list[elements]
	nd.list = list
	nd.elements = int32(elements + 1)
	nd.degree = int32(min(int64(nd.degree), degree))

	slot := int32(hash % uint32(len(q.buckets)))
	q.hash[v] = slot
	q.chain[v] = q.buckets[slot]
	q.buckets[slot] = v
}

// mergeIndistinguishable joins variables of the clique that have the same list.
func (q *quotient) mergeIndistinguishable() {
	for _, member := range q.clique {
		if q.weight[member] == 0 {
			continue
		}
		v := q.buckets[q.hash[member]]
		q.buckets[q.hash[member]] = -1
		for ; v >= 0 && q.chain[v] >= 0; v = q.chain[v] {
			if q.weight[v] != 0 {
				q.absorbTwinsOf(v)
			}
		}
	}
}

func (q *quotient) absorbTwinsOf(v int32) {
	q.stamp++
	for _, x := range q.nodes[v].list {
		q.seen[x] = q.stamp
	}
	unseen := func(x int32) bool { return q.seen[x] != q.stamp }
	for u := q.chain[v]; u >= 0; u = q.chain[u] {
		list := q.nodes[u].list
		if q.weight[u] != 0 && len(list) == len(q.nodes[v].list) && q.stage[u] == q.stage[v] &&
			!slices.ContainsFunc(list, unseen) {
			q.weight[v], q.weight[u] = q.weight[v]+q.weight[u], 0
			q.follower[q.last[v]], q.last[v] = u, q.last[u]
		}
	}
}
