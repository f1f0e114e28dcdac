package cuts

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
)

const (
	// The fraction of the divided limit must keep this far from 0 and 1.
	leastFraction = 0.01
	// mostDivisors and mostComplements bound the search for a deep cut.
	mostDivisors, mostComplements = 8, 20
	// mostQuotient is the size from which a quotient's fraction has too few digits.
	mostQuotient = 1e6
)

// bestMIR is Marchand and Wolsey's complemented mixed-integer rounding. It tries as divisors
// the coefficients of the integers that are off their bounds, then fractions of the best, and
// then measuring each such integer from its other bound. It leaves the cut in best.
func (s *Generator) bestMIR() (rhs, depth float64) {
	const offBound = 1e-6
	divisors, largest, thorough := append(s.sums[:0], 1), 0.0, !s.isLongTableauRow()
	s.order = s.order[:0]
	for k, t := range s.terms[:s.integers] {
		size := math.Abs(t.a)
		if size > largest {
			largest = size
		}
		if t.z <= offBound {
			continue
		}
		s.order = append(s.order, k)
		if thorough && len(divisors) < mostDivisors && !slices.ContainsFunc(divisors, func(d float64) bool { return math.Abs(d-size) <= 1e-6*d }) {
			divisors = append(divisors, size)
		}
	}
	s.sums = append(divisors, largest+1)
	best := 0.0
	try := func(divisor float64) {
		if divisor*mostQuotient < max(largest, math.Abs(s.limit)) {
			return
		}
		if d := s.mirEfficacy(divisor); d > depth*(1+1e-6) {
			best, depth = divisor, d
		}
	}
	for _, divisor := range s.sums {
		try(divisor)
	}
	if best == 0 {
		return 0, 0
	}
	first := best
	for _, part := range [...]float64{2, 4, 8} {
		try(first / part)
	}
	for _, k := range s.order[:min(len(s.order), mostComplements)] {
		t, limit, before := &s.terms[k], s.limit, depth
		if t.width > mostQuotient || !thorough {
			continue
		}
		s.complement(t)
		try(best)
		if depth == before {
			s.complement(t)
			s.limit = limit
		}
	}
	return s.applyMIR(best), depth
}

// mirFunction is the rounding function for a quotient, where the limit's has the given fraction.
func mirFunction(quotient, fraction, stretch float64) float64 {
	whole := math.Floor(quotient)
	over := quotient - whole - fraction
	return whole + (over+math.Abs(over))*stretch/2
}

// mirEfficacy returns the depth of the cut that a divisor gives, or 0.
func (s *Generator) mirEfficacy(divisor float64) float64 {
	inverse := 1 / divisor
	rhs := math.Floor(s.limit * inverse)
	fraction := s.limit*inverse - rhs
	if fraction < leastFraction || fraction > 1-leastFraction {
		return 0
	}
	stretch, excess, norm := 1/(1-fraction), -rhs, 1e-20
	// Only the terms that are off their bounds can make the cut violated.
	for _, k := range s.order {
		excess += mirFunction(s.terms[k].a*inverse, fraction, stretch) * s.terms[k].z
	}
	for _, t := range s.terms[s.integers:] {
		c := t.a * inverse * stretch
		excess, norm = excess+c*t.z, norm+c*c
	}
	s.Work += 6*len(s.order) + 2*(len(s.terms)-s.integers)
	if excess <= leastEfficacy {
		return 0
	}
	for k := range s.terms[:s.integers] {
		t := &s.terms[k]
		if c := mirFunction(t.a*inverse, fraction, stretch); t.countsInNorm(c) {
			norm += c * c
		}
	}
	s.Work += 6 * s.integers
	return excess / math.Sqrt(norm)
}

// applyMIR sets best to the cut that a divisor gives, and returns its right-hand side. Any factor
// will do for the inverse, so its own rounding does not count.
func (s *Generator) applyMIR(divisor float64) (rhs float64) {
	// A coefficient within wholeTol of a whole number is made that number.
	const wholeTol = 1e-12
	inverse := 1 / divisor
	limit := decimal.AddUp(0, s.limit*inverse)
	rhs = math.Floor(limit)
	fraction := limit - rhs
	stretch, losses := 1/(1-fraction), 0.0
	s.mirCut = s.mirCut[:0]
	for _, t := range s.terms[:s.integers] {
		quotient := t.a * inverse
		c := mirFunction(quotient, fraction, stretch)
		// The rounding function is continuous, and no steeper than stretch.
		err := 4 * decimal.Epsilon * stretch * (math.Abs(quotient) + 1)
		if whole := math.RoundToEven(c); math.Abs(c-whole) < wholeTol {
			c, err = whole, err+math.Abs(c-whole)
		}
		c, loss := s.safeOnTerm(t, c, err)
		s.mirCut, losses = append(s.mirCut, c), losses+loss
	}
	for _, t := range s.terms[s.integers:] {
		s.mirCut = append(s.mirCut, t.a*inverse*stretch*(1+4*decimal.Epsilon*stretch))
	}
	return decimal.AddUp(rhs, losses)
}
