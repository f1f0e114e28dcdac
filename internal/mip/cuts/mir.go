package cuts

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
)

const (
	// The fraction of the divided limit must keep this far from 0 and 1.
	leastFraction = 0.01
	// mostDivisors and mostComplements bound the search for an efficacious cut.
	mostDivisors, mostComplements = 8, 20
	// mostQuotient is the size from which a quotient's fraction has too few digits.
	mostQuotient = 1e6
	// sameTol is the relative difference within which two divisors, or two efficacies, are the same.
	sameTol = 1e-6
)

// bestMIR is Marchand and Wolsey's complemented mixed-integer rounding. It tries some divisors,
// then fractions of the best, and then complementing each integer that is off its bound. Unless it
// is thorough, it leaves out most of that. It leaves the cut in mirCut.
func (g *Generator) bestMIR(thorough bool) (rhs, efficacy float64) {
	divisors, largest := g.listDivisors(thorough)
	best := 0.0
	try := func(divisor float64) (better bool) {
		if divisor*mostQuotient < max(largest, math.Abs(g.limit)) {
			return false
		}
		found := g.mirEfficacy(divisor)
		better = found > efficacy*(1+sameTol)
		if better {
			best, efficacy = divisor, found
		}
		return better
	}
	for _, divisor := range divisors {
		try(divisor)
	}
	if best == 0 {
		return 0, 0
	}
	first := best
	for _, part := range [...]float64{2, 4, 8} {
		try(first / part)
	}
	for _, k := range g.order[:min(len(g.order), mostComplements)] {
		t, limit := &g.terms[k], g.limit
		if t.width > mostQuotient || !thorough {
			continue
		}
		g.complement(t)
		if !try(best) {
			g.complement(t)
			g.limit = limit
		}
	}
	return g.applyMIR(best), efficacy
}

// listDivisors lists in order the integers that are off their bounds. It returns as divisors 1,
// those integers' coefficients if thorough is set, and 1 more than the largest coefficient.
func (g *Generator) listDivisors(thorough bool) (divisors []float64, largest float64) {
	divisors = append(g.sums[:0], 1)
	g.order = g.order[:0]
	for k, t := range g.terms[:g.integers] {
		size := math.Abs(t.a)
		if size > largest {
			largest = size
		}
		if t.z <= offBoundTol {
			continue
		}
		g.order = append(g.order, k)
		isSame := func(d float64) bool { return math.Abs(d-size) <= sameTol*d }
		if thorough && len(divisors) < mostDivisors && !slices.ContainsFunc(divisors, isSame) {
			divisors = append(divisors, size)
		}
	}
	g.sums = append(divisors, largest+1)
	return g.sums, largest
}

// mirFunction is the rounding function for a quotient, where the limit's has the given fraction.
// stretch is 1/(1 − fraction).
func mirFunction(quotient, fraction, stretch float64) float64 {
	whole := math.Floor(quotient)
	over := quotient - whole - fraction
	return whole + (over+math.Abs(over))*stretch/2
}

// mirEfficacy returns the efficacy of the cut that a divisor gives, or 0.
func (g *Generator) mirEfficacy(divisor float64) float64 {
	inverse := 1 / divisor
	rhs := math.Floor(g.limit * inverse)
	fraction := g.limit*inverse - rhs
	if fraction < leastFraction || fraction > 1-leastFraction {
		return 0
	}
	stretch := 1 / (1 - fraction)
	violation, squares := -rhs, tinyNorm
	// Only the terms that are off their bounds can make the cut violated.
	for _, k := range g.order {
		violation += mirFunction(g.terms[k].a*inverse, fraction, stretch) * g.terms[k].z
	}
	for _, t := range g.terms[g.integers:] {
		c := t.a * inverse * stretch
		violation += c * t.z
		squares += c * c
	}
	g.work += 6*len(g.order) + 2*(len(g.terms)-g.integers)
	if violation <= leastEfficacy {
		return 0
	}
	for k := range g.terms[:g.integers] {
		t := &g.terms[k]
		if c := mirFunction(t.a*inverse, fraction, stretch); t.countsInNorm(c) {
			squares += c * c
		}
	}
	g.work += 6 * g.integers
	return violation / math.Sqrt(squares)
}

// applyMIR sets mirCut to the cut that a divisor gives, and returns its right-hand side. Any factor
// will do for the inverse, so its own rounding does not count.
func (g *Generator) applyMIR(divisor float64) (rhs float64) {
	// A coefficient within wholeTol of a whole number is made that number.
	const wholeTol = 1e-12
	inverse := 1 / divisor
	limit := decimal.AddUp(0, g.limit*inverse)
	rhs = math.Floor(limit)
	fraction := limit - rhs
	stretch, losses := 1/(1-fraction), 0.0
	g.mirCut = g.mirCut[:0]
	for _, t := range g.terms[:g.integers] {
		quotient := t.a * inverse
		c := mirFunction(quotient, fraction, stretch)
		// The rounding function is continuous, and no steeper than stretch.
		err := 4 * decimal.Epsilon * stretch * (math.Abs(quotient) + 1)
		if whole := math.RoundToEven(c); math.Abs(c-whole) < wholeTol {
			c, err = whole, err+math.Abs(c-whole)
		}
		c, loss := g.safeOnTerm(t, c, err)
		g.mirCut = append(g.mirCut, c)
		losses += loss
	}
	for _, t := range g.terms[g.integers:] {
		g.mirCut = append(g.mirCut, t.a*inverse*stretch*(1+4*decimal.Epsilon*stretch))
	}
	return decimal.AddUp(rhs, losses)
}
