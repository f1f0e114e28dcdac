package cuts

// An error in a coefficient of aᵀx ≤ b is made harmless in one of two ways. If the variable is
// bounded, the most that the error can amount to is added to b. If it has only one bound, the
// coefficient is moved by the error, to the side on which the inequality gets weaker.

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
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

// unit is the relative error of one rounding.
const unit = decimal.Epsilon / 2

// knapsackErrors gathers what rounding can have changed on the way from the rows to a knapsack.
type knapsackErrors struct {
	terms         float64 // the sizes of the coefficients' terms, each times its variable's magnitude
	substitutions int     // of variable bounds, each of which adds to a coefficient once more
	constants     float64 // the sizes of the limit's terms and partial sums
	losses        float64 // what is known outright
}

// total returns what the errors add to the limit of a sum of so many rows. Each term has the
// rounding of two decimals and of a product, and that of each addition.
func (e *knapsackErrors) total(rows int) float64 {
	return float64(rows+e.substitutions+3)*unit*e.terms + unit*e.constants + e.losses
}

// safeEntry returns sign times the equation's coefficient of a variable, and notes its error.
func (s *Generator) safeEntry(v int32, at *variable, sign float64) float64 {
	a, size, dropped := sign*s.aggregation.Value[v], s.size[v], 0.0
	if math.Abs(a) <= cancelTol*size {
		a, dropped = 0, math.Abs(a)
	}
	s.errors.losses += size * at.allowance
	if at.magnitude <= farBound {
		s.errors.terms += size * at.magnitude
		s.errors.losses += dropped * at.magnitude
		return a
	}
	if a == 0 && int(v) < s.n && s.cancelsExactly(v, s.weights) {
		return 0
	}
	a, loss := at.safeCoefficient(a, float64(s.rows+3)*unit*size+dropped)
	s.errors.losses += loss
	return a
}

// cancelsExactly reports whether column j drops out of a weighted sum of rows, with the weights taken
// as decimals. A column with no bound then needs no coefficient. Even the least would void the cut
// if such columns can grow together, as the times of a tour can.
func (s *Generator) cancelsExactly(j int32, weights *sparse.Vector) bool {
	var sum decimal.Sum
	index, value := s.lp.A.Col(int(j))
	for t, i := range index {
		if weight := weights.Value[i]; weight != 0 {
			sum = sum.PlusProduct(weight, value[t])
		}
	}
	s.Work += 2 * len(index)
	return sum.Float() == 0
}

// dropCancelled takes out of the cut the continuous columns with no bound that its rows cancel.
func (s *Generator) dropCancelled() {
	for _, j := range s.cut.Index {
		at := &s.variables[j]
		if at.magnitude <= farBound || at.integer || math.Abs(s.cut.Value[j]) > cancelTol*s.cutSize[j] {
			continue
		}
		hasOwnTerm := slices.ContainsFunc(s.terms[s.integers:], func(t term) bool { return t.v == j })
		if !hasOwnTerm && s.cancelsExactly(j, s.cutWeights) {
			s.cut.Value[j], s.cutSize[j] = 0, 0
		}
	}
}

// safeOnTerm is safeCoefficient for a term of the knapsack. A term whose own coefficient is not
// negative may always be left out.
func (s *Generator) safeOnTerm(t term, c, err float64) (safe, loss float64) {
	if c == 0 && t.a >= 0 {
		return 0, 0
	}
	at := &s.variables[t.v]
	distance := variable{upper: t.width, magnitude: min(t.width, at.magnitude+math.Abs(at.bound(t.half)))}
	return distance.safeCoefficient(c, err)
}

func (s *Generator) clearCut() {
	for _, j := range s.cut.Index {
		s.cutSize[j] = 0
	}
	s.cut.Clear()
	s.cutWeights.Clear()
}

// untransform writes a cut on the terms in the columns, and offers it to the pool.
func (s *Generator) untransform(cut []float64, rhs float64) bool {
	s.clearCut()
	heaviest, additions := 0.0, 1
	add := func(j int32, a float64) {
		s.cut.Add(j, a)
		size := math.Abs(a)
		s.cutSize[j] += size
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
		if b := at.variableBound[t.half]; b != nil {
			add(b.column, -c*b.slope)
			base, additions = b.base, additions+1
		}
		if base != 0 || at.allowance > 0 {
			rhs = decimal.AddUp(rhs+math.Abs(c)*at.allowance, c*base)
		}
		c *= float64(1 - 2*t.half)
		if int(t.v) < s.n {
			add(t.v, c)
			continue
		}
		index, value := s.byRows.Col(int(t.v) - s.n)
		weight := c / at.step
		s.cutWeights.Add(t.v-int32(s.n), weight)
		for p, j := range index {
			add(j, weight*value[p])
		}
		additions++
		s.Work += 4 * len(index)
	}
	s.dropCancelled()
	// A term has the rounding of two decimals, a quotient and a product.
	return s.addToPool(rhs, heaviest, float64(additions+4)*unit)
}

// addToPool offers cutᵀx ≤ rhs to the pool, once its errors are allowed for and its small coefficients
// are gone. heaviest is the largest term of a coefficient; if all those have cancelled, the rest is noise.
// A coefficient is off by up to errorShare of its terms.
func (s *Generator) addToPool(rhs, heaviest, errorShare float64) bool {
	largest, excess := 0.0, -rhs
	for _, j := range s.cut.Index {
		a := s.cut.Value[j]
		largest, excess = max(largest, math.Abs(a)), excess+a*s.x[j]
	}
	if !(excess > leastEfficacy*largest) || largest*mostRange < heaviest {
		return false
	}
	s.Work += 30 * len(s.cut.Index)
	small := largest / mostRange
	if s.tooLong(small) {
		return false
	}
	c := model.Constraint{Lower: -model.Inf, Upper: rhs}
	c.Index, c.Value = make([]int32, 0, len(s.cut.Index)), make([]float64, 0, len(s.cut.Index))
	losses := 0.0
	for _, j := range s.cut.Index {
		// The LP will take the coefficient for its decimal, which is one more rounding.
		a := s.cut.Value[j]
		a, loss := s.variables[j].safeCoefficient(a, errorShare*s.cutSize[j]+decimal.Epsilon*math.Abs(a))
		s.appendEntry(&c, j, a, small)
		losses += loss
	}
	c.Upper = decimal.AddUp(c.Upper, losses)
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
func (s *Generator) ends(j int32, a float64) (least, most float64) {
	if a < 0 {
		return s.domain.Upper(int(j)), s.domain.Lower(int(j))
	}
	return s.domain.Lower(int(j)), s.domain.Upper(int(j))
}

// appendEntry gives c the cut's entry for column j. A coefficient below small is traded for the
// term's least value. If the term has none, the coefficient grows to small instead.
func (s *Generator) appendEntry(c *model.Constraint, j int32, a, small float64) {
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
func (s *Generator) tooLong(small float64) bool {
	count := 0
	for _, j := range s.cut.Index {
		if math.Abs(s.cut.Value[j]) >= small {
			count++
		}
	}
	return count > s.longest
}

// tighten lowers the integers' coefficients to the most by which the cut can be passed.
func (s *Generator) tighten(c *model.Constraint) {
	const leastShrink = 1e-9
	excess, size := -c.Upper, math.Abs(c.Upper)
	for t, j := range c.Index {
		_, most := s.ends(j, c.Value[t])
		excess, size = excess+c.Value[t]*most, size+math.Abs(c.Value[t]*most)
	}
	excess += float64(len(c.Index)+3) * unit * size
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
func (s *Generator) roundToSteps(c *model.Constraint) {
	step := decimal.NearStep(c.Value, stepTol)
	if step == 0 || step < finestStep*model.MaxAbs(c.Value) {
		return
	}
	losses := 0.0
	for t, j := range c.Index {
		multiple := c.Value[t] / step
		err := math.Abs(multiple-math.RoundToEven(multiple)) + decimal.Epsilon*math.Abs(multiple)
		losses += err * s.variables[j].magnitude
	}
	if !(losses < fractionTol) {
		return
	}
	for t, a := range c.Value {
		c.Value[t] = math.RoundToEven(a / step)
	}
	c.Upper = math.Floor(decimal.AddUp(losses, c.Upper/step))
}
