package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
)

func anyColumn(int) bool { return true }

// rens is Berthold's relaxation enforced neighbourhood search. It fixes integers that are whole at
// the LP's point, and leaves each of the others its nearest values.
type rens struct{}

func (rens) subMIP(n *neighbourhood) *model.Model {
	d, x := n.LP.Domain, n.LP.X
	canFix := func(j int) bool { return isWhole(x[j]) }
	n.diveUntilEnough(nearest, canFix)
	n.keepFreeAround(n.unfixable(canFix))
	n.fixAt(x, canFix)
	sub := n.withinBounds()
	if sub == nil {
		return nil
	}
	for _, j := range n.order {
		sub.SetBounds(j, d.Clamp(j, math.Ceil(x[j]-1-wholeTol)), d.Clamp(j, math.Floor(x[j]+1+wholeTol)))
	}
	return sub
}

// rins is Danna, Rothberg and Le Pape's relaxation induced neighbourhood search. It fixes integers on
// which the LP's point agrees with the incumbent.
type rins struct{}

func (rins) subMIP(n *neighbourhood) *model.Model {
	agrees := func(j int) bool { return math.Abs(n.LP.X[j]-n.Incumbent[j]) < wholeTol }
	n.diveUntilEnough(towardIncumbent, agrees)
	n.keepFreeAround(n.unfixable(agrees))
	n.fixAt(n.Incumbent, agrees)
	return n.withinBounds()
}

// byReducedCosts fixes at the LP's point the integers that would cost most to move from it.
type byReducedCosts struct{}

func (byReducedCosts) subMIP(n *neighbourhood) *model.Model {
	lp := n.LP
	if lp.Solve(n.Cutoff) != relaxation.Solved {
		return nil
	}
	slices.SortStableFunc(n.order, func(j, k int) int {
		return cmp.Compare(math.Abs(lp.Reduced[k].Sure), math.Abs(lp.Reduced[j].Sure))
	})
	n.fixInOrder(n.order, lp.X, func(j int) bool { return isWhole(lp.X[j]) })
	return n.withinBounds()
}

// crossover is from Rothberg's "An evolutionary algorithm for polishing mixed integer programming
// solutions". It fixes integers on which the incumbent agrees with an earlier one.
type crossover struct{}

func (crossover) subMIP(n *neighbourhood) *model.Model {
	if len(n.earlier) == 0 {
		return nil
	}
	other := n.earlier[n.Random.IntN(len(n.earlier))]
	agrees := func(j int) bool { return other[j] == n.Incumbent[j] }
	n.keepFreeAround(n.unfixable(agrees))
	n.fixAt(n.Incumbent, agrees)
	return n.withinBounds()
}

// mutation is from the same paper. It fixes integers of the incumbent at random.
type mutation struct {
	// connected leaves free the region around one column.
	connected bool
}

func (h mutation) subMIP(n *neighbourhood) *model.Model {
	if h.connected && len(n.order) > 0 {
		n.keepFreeAround([]int{n.order[0]})
	}
	n.fixAt(n.Incumbent, anyColumn)
	return n.withinBounds()
}

// localBranching is Fischetti and Lodi's. It fixes nothing, but adds a row that lets only a few of the
// incumbent's binaries change.
type localBranching struct{}

func (localBranching) subMIP(n *neighbourhood) *model.Model {
	// The changes that are allowed: leastChanges, and changesPerShare times the free share.
	const leastChanges, changesPerShare = 2, 30
	d := n.LP.Domain
	row := model.Constraint{Lower: -model.Inf, Upper: leastChanges + math.Floor(changesPerShare*n.freeShare)}
	for j := range d.Integer {
		if !d.Binary(j) {
			continue
		}
		sign, from := 1.0, d.Lower(j)
		if n.Incumbent[j] > from {
			sign, from = -1, d.Upper(j)
		}
		row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, sign)
		row.Upper += sign * from
	}
	if len(row.Index) == 0 {
		return nil
	}
	return d.Tightened(n.LP.ModelWithTightCuts()).WithRows([]model.Constraint{row})
}
