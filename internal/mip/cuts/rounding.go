package cuts

import (
	"math"
	"slices"
)

const (
	// The fraction of the divided limit must keep this far from 0 and 1.
	leastFraction = 0.01
	// mostDivisors and mostFlips bound the search for a deep cut.
	mostDivisors, mostFlips = 8, 20
	// mostQuotient is the size from which a quotient's fraction has too few digits.
	mostQuotient = 1e6
)

// roundBest is Marchand and Wolsey's complemented mixed-integer rounding. It tries as divisors
// the coefficients of the integers that are off their bounds, then fractions of the best, and
// then measuring each such integer from its other bound. It leaves the cut in best.
func (s *Separator) roundBest() (rhs, depth float64) {
	const offBound = 1e-6
	divisors, largest, thorough := append(s.sums[:0], 1), 0.0, !s.hasty()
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
		if d := s.roundedDepth(divisor); d > depth*(1+1e-6) {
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
	for _, k := range s.order[:min(len(s.order), mostFlips)] {
		t, limit, before := &s.terms[k], s.limit, depth
		if t.width > mostQuotient || !thorough {
			continue
		}
		s.flip(t)
		try(best)
		if depth == before {
			s.flip(t)
			s.limit = limit
		}
	}
	return s.roundBy(best), depth
}

// rounded is the rounding function for a quotient, where the limit's has the given fraction.
func rounded(quotient, fraction, stretch float64) float64 {
	whole := math.Floor(quotient)
	over := quotient - whole - fraction
	return whole + (over+math.Abs(over))*stretch/2
}

// roundedDepth returns the depth of the cut that a divisor gives, or 0.
func (s *Separator) roundedDepth(divisor float64) float64 {
	inverse := 1 / divisor
	rhs := math.Floor(s.limit * inverse)
	fraction := s.limit*inverse - rhs
	if fraction < leastFraction || fraction > 1-leastFraction {
		return 0
	}
	stretch, excess, norm := 1/(1-fraction), -rhs, 1e-20
	// Only the terms that are off their bounds can make the cut violated.
	for _, k := range s.order {
		excess += rounded(s.terms[k].a*inverse, fraction, stretch) * s.terms[k].z
	}
	for _, t := range s.terms[s.integers:] {
		c := t.a * inverse * stretch
		excess, norm = excess+c*t.z, norm+c*c
	}
	s.Work += 6*len(s.order) + 2*(len(s.terms)-s.integers)
	if excess <= leastDepth {
		return 0
	}
	for k := range s.terms[:s.integers] {
		t := &s.terms[k]
		if c := rounded(t.a*inverse, fraction, stretch); t.counts(c) {
			norm += c * c
		}
	}
	s.Work += 6 * s.integers
	return excess / math.Sqrt(norm)
}

// roundBy sets best to the cut that a divisor gives, and returns its right-hand side.
func (s *Separator) roundBy(divisor float64) float64 {
	inverse := 1 / divisor
	rhs := math.Floor(s.limit * inverse)
	fraction := s.limit*inverse - rhs
	stretch := 1 / (1 - fraction)
	s.best = s.best[:0]
	for k, t := range s.terms {
		c := t.a * inverse * stretch
		if k < s.integers {
			c = rounded(t.a*inverse, fraction, stretch)
		}
		if math.Abs(c-math.Round(c)) < 1e-12 && k < s.integers {
			c = math.Round(c)
		}
		s.best = append(s.best, c)
	}
	return rhs
}
