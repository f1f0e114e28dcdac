package propagation

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// probingOrder gives each binary once, those in most rows first. A value that is impossible is often
// one of many in the same rows, so their columns then come first.
type probingOrder struct {
	domain *Domain
	stack  []int  // the next column last
	given  []bool // by column
	random *rand.Rand
}

func newProbingOrder(d *Domain) *probingOrder {
	o := &probingOrder{domain: d, given: make([]bool, len(d.Integer)), random: rand.New(rand.NewPCG(0, 1))}
	o.stack = withSamples(d.binariesByLength())
	slices.Reverse(o.stack)
	return o
}

func (o *probingOrder) isDue(j int) bool { return !o.given[j] && o.domain.Binary(j) }

func (o *probingOrder) next() (column int, found bool) {
	for len(o.stack) > 0 {
		j := o.stack[len(o.stack)-1]
		o.stack = o.stack[:len(o.stack)-1]
		if o.isDue(j) {
			o.given[j] = true
			return j, true
		}
	}
	return 0, false
}

// preferNeighbours puts first a few binaries, drawn from the inequalities that have a side. The search among
// neighbours so goes on for as long as one in mostNeighbours is fixed too.
func (o *probingOrder) preferNeighbours(side Side) {
	const mostNeighbours, mostDraws = 3, 20
	rows, _ := o.domain.bySide.Col(int(side))
	full := len(o.stack) + mostNeighbours
	for draws := 0; draws < mostDraws && len(o.stack) < full && len(rows) > 0; draws++ {
		sides, _ := o.domain.terms.Col(int(rows[o.random.IntN(len(rows))]))
		if j := Side(sides[o.random.IntN(len(sides))]).Column(); o.isDue(j) {
			o.stack = append(o.stack, j)
		}
	}
}

func (d *Domain) binariesByLength() (order []int) {
	for j := range d.Integer {
		if d.Binary(j) {
			order = append(order, j)
		}
	}
	length := func(j int) int32 { return d.bySide.Start[Plus(j+1)] - d.bySide.Start[Plus(j)] }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(length(b), length(a)) })
	return order
}

// withSamples puts a column drawn at random after every few of an order. If probing pays only far down
// the order, it then earns the work to get there.
func withSamples(order []int) (mixed []int) {
	const inOrderPerSample = 2
	samples := rand.New(rand.NewPCG(0, 0)).Perm(len(order))
	taken := make([]bool, len(order))
	take := func(k int) {
		if !taken[k] {
			taken[k] = true
			mixed = append(mixed, order[k])
		}
	}
	for k := range order {
		take(k)
		if (k+1)%inOrderPerSample == 0 {
			take(samples[k/inOrderPerSample])
		}
	}
	return mixed
}
