package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.com/lpsolve/internal/linalg/decimal"
)

// leastExcess is the share of the limit, and of its largest weight, by which a cover must pass the
// limit. The lifted coefficients are divided by that excess.
const leastExcess = 1e-5

// liftedCover finds binaries that together pass the limit, and lifts the others into the inequality
// that not all of them are 1. It leaves the cut in coverCut. Terms that are not binary count as
// continuous. With variable bounds in the knapsack, this gives the lifted flow cover cuts.
func (g *Generator) liftedCover() (rhs float64, found bool) {
	mixed := g.listBinaries()
	excess, found := g.findCover()
	if !found {
		return 0, false
	}
	g.coverCut = slices.Grow(g.coverCut[:0], len(g.terms))[:len(g.terms)]
	if mixed {
		return g.liftMixed(excess)
	}
	return g.liftPure(), true
}

// listBinaries complements the binaries with negative weights, and lists in order those that are
// above 0. It reports whether a negative weight is left.
func (g *Generator) listBinaries() (mixed bool) {
	g.order = g.order[:0]
	for k := range g.terms {
		t := &g.terms[k]
		if t.width == 1 && t.a < 0 {
			g.complement(t)
		}
		mixed = mixed || t.a < 0
		if t.width == 1 && t.z > offBoundTol {
			g.order = append(g.order, k)
		}
	}
	g.work += 10*len(g.terms) + 40*len(g.order)
	return mixed
}

// findCover cuts order down to a cover, heaviest first, and returns how far that passes the limit.
// It is greedy: binaries at 1 come first, and then those with the most value times weight. Every
// other round goes by the value alone, so as to find other covers.
func (g *Generator) findCover() (excess float64, found bool) {
	slices.SortFunc(g.order, func(p, q int) int {
		a, b := &g.terms[p], &g.terms[q]
		onlyOneAtTop := (a.z > 1-offBoundTol) != (b.z > 1-offBoundTol)
		if onlyOneAtTop || g.round%2 == 0 && math.Abs(a.z-b.z) > offBoundTol {
			return cmp.Compare(b.z, a.z)
		}
		return cmp.Or(cmp.Compare(b.a*b.z, a.a*a.z), p-q)
	})
	least := leastExcess * math.Abs(g.limit)
	excess = -g.limit
	size := 0
	for ; size < len(g.order) && excess <= least; size++ {
		excess = -decimal.AddUp(-excess, -g.terms[g.order[size]].a)
	}
	if excess <= least || g.limit <= 0 {
		return 0, false
	}
	g.order = g.order[:size]
	slices.SortFunc(g.order, func(p, q int) int { return cmp.Or(cmp.Compare(g.terms[q].a, g.terms[p].a), p-q) })
	return excess, excess >= leastExcess*g.terms[g.order[0]].a
}

// liftPure is Letchford and Souli's lifting. The cover's weights are cut off at the height at
// which they sum to the limit, and a term counts for as many of them as it outweighs.
func (g *Generator) liftPure() (rhs float64) {
	const tieShare = 1e-9 // of the limit: a weight so near to a partial sum counts for the lesser number
	height, rest := 0.0, g.limit
	for left := len(g.order); left > 0; left-- {
		height = rest / float64(left)
		a := g.terms[g.order[left-1]].a
		if a >= height {
			break
		}
		rest -= a
	}
	g.sums = g.sums[:0]
	sum, tol := 0.0, tieShare*g.limit
	for _, k := range g.order {
		sum += min(g.terms[k].a, height)
		g.sums = append(g.sums, sum)
	}
	for k, t := range g.terms {
		g.coverCut[k] = 0
		if t.width == 1 {
			g.coverCut[k] = float64(sort.SearchFloat64s(g.sums, t.a-tol))
		}
	}
	for _, k := range g.order {
		g.coverCut[k] = max(g.coverCut[k], 1)
	}
	return float64(len(g.order) - 1)
}

// liftMixed is Marchand and Wolsey's lifting for a knapsack with a continuous term, whose
// cover passes the limit by λ. It rises by λ just before each partial sum of the cover's
// weights above λ.
func (g *Generator) liftMixed(lambda float64) (rhs float64, found bool) {
	g.sums = g.sums[:0]
	sum := 0.0
	for _, k := range g.order {
		if a := g.terms[k].a; a > lambda {
			sum += a
			g.sums = append(g.sums, sum)
		}
	}
	if len(g.sums) == 0 {
		return 0, false
	}
	for k, t := range g.terms {
		g.coverCut[k] = min(t.a, 0) / lambda * (1 + 2*decimal.Epsilon)
		if t.width == 1 {
			passed := min(sort.SearchFloat64s(g.sums, t.a), len(g.sums)-1)
			g.coverCut[k] = float64(passed) + max(t.a-g.sums[passed]+lambda, 0)/lambda
		}
	}
	rhs = -1
	for _, k := range g.order {
		g.coverCut[k] = min(g.terms[k].a/lambda, 1)
		rhs = decimal.AddUp(rhs, g.coverCut[k])
	}
	// The lifting function is continuous, and no steeper than 1/λ. Its argument is off by the
	// rounding of a partial sum, which matters only for a term that is not far below the first sum.
	sizes := 0.0
	for k := range g.terms {
		if t := &g.terms[k]; t.width == 1 && (g.coverCut[k] > 0 || t.a > (g.sums[0]-lambda)/2) {
			sizes += t.a + g.sums[0]
		}
	}
	return decimal.AddUp(rhs, float64(len(g.sums)+4)*decimal.Epsilon*sizes/lambda), true
}
