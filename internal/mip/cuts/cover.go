package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.com/lpsolve/internal/linalg/decimal"
)

// liftedCover finds binaries that together pass the limit, and lifts the others into the inequality
// that not all of them are 1. It leaves the cut in trial. Terms that are not binary count as
// continuous. With variable bounds in the knapsack, this gives the lifted flow cover cuts.
func (s *Generator) liftedCover() (rhs float64, found bool) {
	mixed := false
	s.order = s.order[:0]
	for k := range s.terms {
		t := &s.terms[k]
		if t.width == 1 && t.a < 0 {
			s.complement(t)
		}
		mixed = mixed || t.a < 0
		if t.width == 1 && t.z > 1e-6 {
			s.order = append(s.order, k)
		}
	}
	s.Work += 10*len(s.terms) + 40*len(s.order)
	slices.SortFunc(s.order, func(p, q int) int {
		a, b := &s.terms[p], &s.terms[q]
		if full := a.z > 1-1e-6; full != (b.z > 1-1e-6) || s.round%2 == 0 && math.Abs(a.z-b.z) > 1e-6 {
			return cmp.Compare(b.z, a.z)
		}
		return cmp.Or(cmp.Compare(b.a*b.z, a.a*a.z), p-q)
	})
	least, excess, size := 1e-5*math.Abs(s.limit), -s.limit, 0
	for ; size < len(s.order) && excess <= least; size++ {
		excess = -decimal.AddUp(-excess, -s.terms[s.order[size]].a)
	}
	if excess <= least || s.limit <= 0 {
		return 0, false
	}
	s.order = s.order[:size]
	slices.SortFunc(s.order, func(p, q int) int { return cmp.Or(cmp.Compare(s.terms[q].a, s.terms[p].a), p-q) })
	if excess < 1e-5*s.terms[s.order[0]].a {
		return 0, false
	}
	s.coverCut = slices.Grow(s.coverCut[:0], len(s.terms))[:len(s.terms)]
	if mixed {
		return s.liftMixed(excess)
	}
	return s.liftPure(), true
}

// liftPure is Letchford and Souli's lifting. The cover's weights are cut off at the height at
// which they sum to the limit, and a term counts for as many of them as it outweighs.
func (s *Generator) liftPure() (rhs float64) {
	height, rest := 0.0, s.limit
	for left := len(s.order); left > 0; left-- {
		height = rest / float64(left)
		a := s.terms[s.order[left-1]].a
		if a >= height {
			break
		}
		rest -= a
	}
	s.sums = s.sums[:0]
	sum, tol := 0.0, 1e-9*s.limit
	for _, k := range s.order {
		sum += min(s.terms[k].a, height)
		s.sums = append(s.sums, sum)
	}
	for k, t := range s.terms {
		s.coverCut[k] = 0
		if t.width == 1 {
			s.coverCut[k] = float64(sort.SearchFloat64s(s.sums, t.a-tol))
		}
	}
	for _, k := range s.order {
		s.coverCut[k] = max(s.coverCut[k], 1)
	}
	return float64(len(s.order) - 1)
}

// liftMixed is Marchand and Wolsey's lifting for a knapsack with continuous relief, whose
// cover passes the limit by λ. It rises by λ just before each partial sum of the cover's
// weights above λ.
func (s *Generator) liftMixed(lambda float64) (rhs float64, found bool) {
	s.sums = s.sums[:0]
	sum := 0.0
	for _, k := range s.order {
		if a := s.terms[k].a; a > lambda {
			sum += a
			s.sums = append(s.sums, sum)
		}
	}
	if len(s.sums) == 0 {
		return 0, false
	}
	for k, t := range s.terms {
		s.coverCut[k] = min(t.a, 0) / lambda * (1 + 2*decimal.Epsilon)
		if t.width == 1 {
			passed := min(sort.SearchFloat64s(s.sums, t.a), len(s.sums)-1)
			s.coverCut[k] = float64(passed) + max(t.a-s.sums[passed]+lambda, 0)/lambda
		}
	}
	rhs = -1
	for _, k := range s.order {
		s.coverCut[k] = min(s.terms[k].a/lambda, 1)
		rhs = decimal.AddUp(rhs, s.coverCut[k])
	}
	// The lifting function is continuous, and no steeper than 1/λ. Its argument is off by the
	// rounding of a partial sum, which only a term that is not far below the first one feels.
	felt := 0.0
	for k := range s.terms {
		if t := &s.terms[k]; t.width == 1 && (s.coverCut[k] > 0 || t.a > (s.sums[0]-lambda)/2) {
			felt += t.a + s.sums[0]
		}
	}
	return decimal.AddUp(rhs, float64(len(s.sums)+4)*decimal.Epsilon*felt/lambda), true
}
