package cuts

// The last steps of a cut: from the knapsack's terms back to the columns, and then the clean-up of
// its coefficients. Each step allows for its rounding as safe.go describes.

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

const (
	// mostRange is the largest ratio of two coefficients in a cut.
	mostRange = 1e6
	// Coefficients within stepTol of the multiples of a step are made those multiples.
	stepTol = 1e-11
)

func (g *Generator) clearCut() {
	for _, j := range g.cut.Index {
		g.cutSize[j] = 0
	}
	g.cut.Clear()
	g.cutWeights.Clear()
}

// untransform writes a cut on the terms in the columns, and offers it.
func (g *Generator) untransform(cut []float64, rhs float64) bool {
	g.clearCut()
	heaviest, additions := 0.0, 1
	add := func(j int32, a float64) {
		g.cut.Add(j, a)
		size := math.Abs(a)
		g.cutSize[j] += size
		if size > heaviest {
			heaviest = size
		}
	}
	for k, t := range g.terms {
		c, at := cut[k], &g.variables[t.v]
		if c == 0 {
			continue
		}
		base := at.bound(t.from)
		if b := at.variableBound[t.from]; b != nil {
			add(b.column, -c*b.slope)
			base = b.base
			additions++
		}
		if base != 0 || at.allowance > 0 {
			rhs = decimal.AddUp(rhs+math.Abs(c)*at.allowance, c*base)
		}
		c *= t.from.sign()
		if int(t.v) < g.n {
			add(t.v, c)
			continue
		}
		index, value := g.byRows.Col(int(t.v) - g.n)
		weight := c / at.step
		g.cutWeights.Add(t.v-int32(g.n), weight)
		for p, j := range index {
			add(j, weight*value[p])
		}
		additions++
		g.work += 4 * len(index)
	}
	g.dropCancelled()
	// A term has the rounding of two decimals, a quotient and a product.
	return g.finishCut(rhs, heaviest, float64(additions+4)*unit)
}

// finishCut offers cutᵀx ≤ rhs, once its errors are allowed for and its small coefficients
// are gone. heaviest is the largest term of a coefficient; if all those have cancelled, the rest is noise.
// A coefficient is off by up to errorShare of its terms.
func (g *Generator) finishCut(rhs, heaviest, errorShare float64) bool {
	largest, violation := 0.0, -rhs
	for _, j := range g.cut.Index {
		a := g.cut.Value[j]
		largest = max(largest, math.Abs(a))
		violation += a * g.x[j]
	}
	if !(violation > leastEfficacy*largest) || largest*mostRange < heaviest {
		return false
	}
	g.work += 30 * len(g.cut.Index)
	small := largest / mostRange
	if g.tooLong(small) {
		return false
	}
	c := model.Constraint{Lower: -model.Inf, Upper: rhs}
	c.Index, c.Value = make([]int32, 0, len(g.cut.Index)), make([]float64, 0, len(g.cut.Index))
	losses := 0.0
	for _, j := range g.cut.Index {
		// The LP will take the coefficient for its decimal, which is one more rounding.
		a := g.cut.Value[j]
		a, loss := g.variables[j].safeCoefficient(a, errorShare*g.cutSize[j]+decimal.Epsilon*math.Abs(a))
		g.appendEntry(&c, j, a, small)
		losses += loss
	}
	c.Upper = decimal.AddUp(c.Upper, losses)
	if !(c.Upper < model.Inf) || len(c.Index) > g.candidates.longest {
		return false
	}
	g.tighten(&c)
	if g.allIntegers(c.Index) {
		g.roundToSteps(&c)
	}
	return g.offer(c)
}

// ends returns the bounds at which a·x[j] is least and greatest.
func (g *Generator) ends(j int32, a float64) (least, most float64) {
	if a < 0 {
		return g.domain.Upper(int(j)), g.domain.Lower(int(j))
	}
	return g.domain.Lower(int(j)), g.domain.Upper(int(j))
}

// appendEntry gives c the cut's entry for column j. A coefficient below small is traded for the
// term's least value. If the term has none, the coefficient grows to small instead.
func (g *Generator) appendEntry(c *model.Constraint, j int32, a, small float64) {
	switch least, most := g.ends(j, a); {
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
func (g *Generator) tooLong(small float64) bool {
	count := 0
	for _, j := range g.cut.Index {
		if math.Abs(g.cut.Value[j]) >= small {
			count++
		}
	}
	return count > g.candidates.longest
}

// tighten is coefficient tightening. It lowers the integers' coefficients to the most by which the cut can be passed.
func (g *Generator) tighten(c *model.Constraint) {
	const leastShrink = 1e-9
	excess, size := -c.Upper, math.Abs(c.Upper)
	for t, j := range c.Index {
		_, most := g.ends(j, c.Value[t])
		excess += c.Value[t] * most
		size += math.Abs(c.Value[t] * most)
	}
	excess += float64(len(c.Index)+3) * unit * size
	if !(excess > fractionTol*model.MaxAbs(c.Value)) {
		return
	}
	for t, j := range c.Index {
		if a := c.Value[t]; g.domain.Integer[j] && math.Abs(a) > excess*(1+leastShrink) {
			_, most := g.ends(j, a)
			c.Value[t] = math.Copysign(excess, a)
			c.Upper = decimal.AddUp(decimal.AddUp(c.Upper, c.Value[t]*most), -a*most)
		}
	}
}

// roundToSteps gives a cut on bounded integers whole coefficients, if they are near the multiples
// of a step, and rounds its right-hand side down.
func (g *Generator) roundToSteps(c *model.Constraint) {
	step := decimal.NearStep(c.Value, stepTol)
	if step == 0 || step < finestStep*model.MaxAbs(c.Value) {
		return
	}
	losses := 0.0
	for t, j := range c.Index {
		multiple := c.Value[t] / step
		err := math.Abs(multiple-math.RoundToEven(multiple)) + decimal.Epsilon*math.Abs(multiple)
		losses += err * g.variables[j].magnitude
	}
	if !(losses < fractionTol) {
		return
	}
	for t, a := range c.Value {
		c.Value[t] = math.RoundToEven(a / step)
	}
	c.Upper = math.Floor(decimal.AddUp(losses, c.Upper/step))
}
