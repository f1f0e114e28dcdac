package heuristics

// Large neighbourhood search fixes a share of the integers, and searches what is left as a sub-MIP.

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// neighbourhoodRule makes a sub-MIP. It returns nil if it cannot fix enough.
type neighbourhoodRule interface {
	subMIP(n *neighbourhood) *model.Model
}

// neighbourhoodSearch is the heuristic of a rule. As in Hendel's "Adaptive large neighborhood search for
// mixed integer programming", each rule has its own size, which follows how its sub-MIPs end.
type neighbourhoodSearch struct{ rule neighbourhoodRule }

const (
	// A rule first leaves firstFreeCount integers free, or a share of them within the next two limits.
	firstFreeCount, leastFirstShare, mostFirstShare = 800, 0.05, 0.4
	// The share grows by freeGrowth after a sub-MIP that was solved to the end, up to mostFreeShare. It
	// falls to freeShrink of itself after one that ran out of nodes with no point, and twice so after one
	// that ran out of work.
	freeGrowth, freeShrink, mostFreeShare = 1.3, 0.75, 0.8
	// The dive that makes more columns whole need not be careful, and takes longer steps.
	neighbourhoodDivingShare = 4 * divingShare
	// wholeTol is the distance within which the LP's value of an integer counts as whole.
	wholeTol = 1e-6
)

func (h neighbourhoodSearch) Run(c *Context) []float64 {
	n := c.newNeighbourhood(h.rule)
	sub := n.build(h.rule)
	if sub == nil {
		c.freeShares[h.rule] = min(n.freeShare*freeGrowth, mostFreeShare)
		return nil
	}
	before := c.Monitor.Done()
	x, complete := c.SolveSubMIP(sub)
	switch {
	case complete:
		c.freeShares[h.rule] = min(n.freeShare*freeGrowth, mostFreeShare)
	case c.Monitor.Done()-before >= c.Work:
		c.freeShares[h.rule] = n.freeShare * freeShrink * freeShrink
	case x == nil:
		c.freeShares[h.rule] = n.freeShare * freeShrink
	}
	return x
}

// neighbourhood is the choice of the integers to fix.
type neighbourhood struct {
	*Context
	// order has the integers that are not fixed at the root, the first to fix in front. It starts out random.
	order     []int
	freeShare float64
	mostFree  int // the count that goes with the share
}

func (c *Context) newNeighbourhood(rule neighbourhoodRule) *neighbourhood {
	n := &neighbourhood{Context: c, freeShare: c.freeShares[rule]}
	for j, integer := range c.LP.Domain.Integer {
		if integer && !c.LP.Domain.FixedAtRoot(j) {
			n.order = append(n.order, j)
		}
	}
	c.Random.Shuffle(len(n.order), func(a, b int) { n.order[a], n.order[b] = n.order[b], n.order[a] })
	if n.freeShare == 0 {
		n.freeShare = min(max(firstFreeCount/float64(len(n.order)), leastFirstShare), mostFirstShare)
	}
	n.mostFree = int(math.Ceil(n.freeShare * float64(len(n.order))))
	c.Monitor.Spend(int64(30 * len(c.LP.X)))
	return n
}

// build applies a rule, and leaves the domain as it was.
func (n *neighbourhood) build(rule neighbourhoodRule) *model.Model {
	d := n.LP.Domain
	defer d.Backtrack(d.Level())
	return rule.subMIP(n)
}

func (n *neighbourhood) isSmallEnough() bool { return n.LP.Domain.FreeIntegers() <= n.mostFree }

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) < wholeTol }

// diveUntilEnough dives while too few columns can be fixed.
func (n *neighbourhood) diveUntilEnough(rule divingRule, canFix func(j int) bool) {
	v := n.newDive(rule, neighbourhoodDivingShare)
	for len(n.unfixable(canFix)) > n.mostFree {
		n.fractional = n.LP.Fractional(n.fractional[:0])
		if len(n.fractional) == 0 || !v.step(n.fractional) {
			return
		}
	}
}

// unfixable returns the free integers that a rule does not fix.
func (n *neighbourhood) unfixable(canFix func(j int) bool) (columns []int) {
	for _, j := range n.order {
		if !n.LP.Domain.Fixed(j) && !canFix(j) {
			columns = append(columns, j)
		}
	}
	return columns
}

// fixAt fixes columns at their values in x, with propagation, until few enough are free. First come
// those above their lower bounds, but for the free share of them. They hold the decisions, and fixing
// them fixes the alternatives too.
func (n *neighbourhood) fixAt(x []float64, canFix func(j int) bool) {
	d := n.LP.Domain
	var raised []int
	for _, j := range n.order {
		if !d.Fixed(j) && x[j] > d.Lower(j)+wholeTol {
			raised = append(raised, j)
		}
	}
	first := raised[:int((1-n.freeShare)*float64(len(raised)))]
	if n.fixInOrder(first, x, canFix) {
		n.fixInOrder(n.order, x, canFix)
	}
}

// fixInOrder reports false if it has stopped at a column that can neither be fixed nor be kept from it.
func (n *neighbourhood) fixInOrder(columns []int, x []float64, canFix func(j int) bool) bool {
	d := n.LP.Domain
	for _, j := range columns {
		if n.isSmallEnough() {
			break
		}
		if level := d.Level(); !d.Fixed(j) && canFix(j) && !fix(d, j, d.Clamp(j, math.Round(x[j]))) {
			d.Backtrack(level)
			return false
		}
	}
	return true
}

// withinBounds returns the LP's model within the current bounds, or nil if less than half of the
// wanted columns are fixed.
func (n *neighbourhood) withinBounds() *model.Model {
	if 2*n.LP.Domain.FreeIntegers() > len(n.order)+n.mostFree {
		return nil
	}
	return n.LP.Domain.Tightened(n.LP.ModelWithTightCuts())
}

// keepFreeAround puts last in the order the columns that are nearest to some seeds. Two columns are
// neighbours if they share a row.
func (n *neighbourhood) keepFreeAround(seeds []int) {
	// A row with more than this share of the columns says nothing of which belong together.
	const mostRowShare, shortRow = 0.1, 50
	m := n.Model
	reached, visited := make([]bool, m.Cols()), make([]bool, m.Rows())
	var queue []int
	reach := func(j int) {
		if !reached[j] {
			reached[j] = true
			queue = append(queue, j)
		}
	}
	for _, j := range seeds {
		reach(j)
	}
	for next := 0; next < len(queue); next++ {
		// The next column is drawn from the queue's first half, so that no two searches are alike.
		drawn := next + n.Random.IntN((len(queue)-next+1)/2)
		queue[next], queue[drawn] = queue[drawn], queue[next]
		rows, _ := m.A.Col(queue[next])
		for _, i := range rows {
			columns, _ := n.rows().Col(int(i))
			if !visited[i] && float64(len(columns)) <= max(mostRowShare*float64(m.Cols()), shortRow) {
				visited[i] = true
				for _, j := range columns {
					reach(int(j))
				}
			}
		}
	}
	n.Monitor.Spend(int64(8*m.A.Nonzeros() + 20*len(queue)))
	n.moveLast(queue, reached)
}

// moveLast moves some columns to the end of the order, the first of them to the very end.
func (n *neighbourhood) moveLast(columns []int, isAmongThem []bool) {
	d := n.LP.Domain
	order := n.order[:0]
	for _, j := range n.order {
		if !isAmongThem[j] {
			order = append(order, j)
		}
	}
	for k := len(columns) - 1; k >= 0; k-- {
		if j := columns[k]; d.Integer[j] && !d.FixedAtRoot(j) {
			order = append(order, j)
		}
	}
	n.order = order
}
