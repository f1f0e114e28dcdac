package cuts

// An error in a coefficient of aᵀx ≤ b is made harmless in one of two ways. If the variable is
// bounded, the most that the error can amount to is added to b. If it has only one bound, the
// coefficient is moved by the error, to the side on which the inequality gets weaker.

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

const (
	// farBound is the size of a bound from which moving the coefficient loses less.
	farBound = 1e9
	// mostRange is the largest ratio of two coefficients in a cut.
	mostRange = 1e6
	// Coefficients within stepTol of the multiples of a step are made those multiples.
	stepTol = 1e-11
)

// safeCoefficient takes a coefficient that is off by up to err. It returns one to use in its place,
// and what that adds to the right-hand side: +∞ for a free variable.
func (v *variable) safeCoefficient(a, err float64) (safe, loss float64) {
	switch {
	case err == 0:
		return a, 0
	case v.magnitude <= farBound:
		return a, err * v.magnitude
	case math.Abs(v.lower) <= math.Abs(v.upper):
		return a - 2*err, 4 * err * math.Abs(v.lower)
	}
	return a + 2*err, 4 * err * math.Abs(v.upper)
}

// safeOnTerm is safeCoefficient for a term of the knapsack. A term whose own coefficient is not
// negative may always be left out.
func (s *Separator) safeOnTerm(t term, c, err float64) (safe, loss float64) {
	if c == 0 && t.a >= 0 {
		return 0, 0
	}
	at := &s.variables[t.v]
	distance := variable{upper: t.width, magnitude: min(t.width, at.magnitude+math.Abs(at.bound(t.half)))}
	return distance.safeCoefficient(c, err)
}

func (s *Separator) clearCut() {
	for _, j := range s.cut.Index {
		s.cutError[j] = 0
	}
	s.cut.Clear()
}

// restore writes a cut on the terms in the columns, and offers it to the pool.
func (s *Separator) restore(cut []float64, rhs float64) bool {
	s.clearCut()
	heaviest := 0.0
	add := func(j int32, a float64) {
		s.cut.Add(j, a)
		size := math.Abs(a)
		s.cutError[j] += decimal.Epsilon * (2*size + math.Abs(s.cut.Value[j]))
		if size > heaviest {
			heaviest = size
		}
	}
	for k, t := range s.terms {
		c, at := cut[k], &s.variables[t.v]
		if c == 0 {
			continue
		}
		base := at.bound(t.half)
		if b := at.via[t.half]; b != nil {
			add(b.by, -c*b.slope)
			base = b.base
		}
		rhs = decimal.AddUp(rhs+math.Abs(c)*at.allowance, c*base)
		c *= float64(1 - 2*t.half)
		if int(t.v) < s.n {
			add(t.v, c)
			continue
		}
		index, value := s.byRows.Col(int(t.v) - s.n)
		for p, j := range index {
			add(j, c*value[p]/at.grain)
		}
		s.Work += 4 * len(index)
	}
	return s.finish(rhs, heaviest)
}

// finish offers cutᵀx ≤ rhs to the pool, once its errors are allowed for and its small coefficients
// are gone. heaviest is the largest term of a coefficient; if all those have cancelled, the rest is noise.
func (s *Separator) finish(rhs, heaviest float64) bool {
	largest, excess := 0.0, -rhs
	for _, j := range s.cut.Index {
		a := s.cut.Value[j]
		largest, excess = max(largest, math.Abs(a)), excess+a*s.x[j]
	}
	if !(excess > leastDepth*largest) || largest*mostRange < heaviest {
		return false
	}
	s.Work += 30 * len(s.cut.Index)
	small := largest / mostRange
	if s.tooLong(small) {
		return false
	}
	c := model.Constraint{Lower: -model.Inf, Upper: rhs}
	c.Index, c.Value = make([]int32, 0, len(s.cut.Index)), make([]float64, 0, len(s.cut.Index))
	for _, j := range s.cut.Index {
		s.appendEntry(&c, j, small)
	}
	if !(c.Upper < model.Inf) || len(c.Index) > s.longest {
		return false
	}
	s.tighten(&c)
	if s.allIntegers(c.Index) {
		s.roundToSteps(&c)
	}
	return s.Add(c, s.x)
}

// ends returns the bounds at which a·x[j] is least and greatest.
func (s *Separator) ends(j int32, a float64) (least, most float64) {
	if a < 0 {
		return s.domain.Upper(int(j)), s.domain.Lower(int(j))
	}
	return s.domain.Lower(int(j)), s.domain.Upper(int(j))
}

// appendEntry gives c the cut's entry for column j. A coefficient below small is traded for the
// term's least value. If the term has none, the coefficient grows to small instead.
func (s *Separator) appendEntry(c *model.Constraint, j int32, small float64) {
	// The LP will take the coefficient for its decimal, which is one more rounding.
	a := s.cut.Value[j]
	a, loss := s.variables[j].safeCoefficient(a, s.cutError[j]+decimal.Epsilon*math.Abs(a))
	c.Upper = decimal.AddUp(c.Upper, loss)
	switch least, most := s.ends(j, a); {
	case a == 0:
	case math.Abs(a) >= small && least != most:
		c.Index, c.Value = append(c.Index, j), append(c.Value, a)
	case !math.IsInf(least, 0):
		c.Upper = decimal.AddUp(c.Upper, -a*least)
	default:
		grown := math.Copysign(small, a)
		c.Index, c.Value = append(c.Index, j), append(c.Value, grown)
		c.Upper = decimal.AddUp(decimal.AddUp(c.Upper, grown*most), -a*most)
	}
}

// tooLong reports whether the cut has so many entries that it would slow the LP more than it helps.
func (s *Separator) tooLong(small float64) bool {
	count := 0
	for _, j := range s.cut.Index {
		if math.Abs(s.cut.Value[j]) >= small {
			count++
		}
	}
	return count > s.longest
}

// tighten lowers the integers' coefficients to the most by which the cut can be passed.
func (s *Separator) tighten(c *model.Constraint) {
	const leastShrink = 1e-9
	excess := -c.Upper
	for t, j := range c.Index {
		_, most := s.ends(j, c.Value[t])
		excess = decimal.AddUp(excess, c.Value[t]*most)
	}
	if !(excess > fractionTol*model.MaxAbs(c.Value)) {
		return
	}
	for t, j := range c.Index {
		if a := c.Value[t]; s.domain.Integer[j] && math.Abs(a) > excess*(1+leastShrink) {
			_, most := s.ends(j, a)
			c.Value[t] = math.Copysign(excess, a)
			c.Upper = decimal.AddUp(decimal.AddUp(c.Upper, c.Value[t]*most), -a*most)
		}
	}
}

// roundToSteps gives a cut on bounded integers whole coefficients, if they are near the multiples
// of a step, and rounds its right-hand side down.
func (s *Separator) roundToSteps(c *model.Constraint) {
	step := decimal.NearStep(c.Value, stepTol)
	if step == 0 || step < finestStep*model.MaxAbs(c.Value) {
		return
	}
	steps := decimal.AddUp(0, c.Upper/step)
	for t, j := range c.Index {
		multiple := c.Value[t] / step
		err := math.Abs(multiple-math.Round(multiple)) + decimal.Epsilon*math.Abs(multiple)
		steps = decimal.AddUp(steps, err*s.variables[j].magnitude)
	}
	if !(steps-c.Upper/step < fractionTol) {
		return
	}
	for t, a := range c.Value {
		c.Value[t] = math.Round(a / step)
	}
	c.Upper = math.Floor(steps)
}
