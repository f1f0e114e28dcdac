package cuts

// An error in a coefficient of aᵀx ≤ b is made harmless in one of two ways. If the variable is
// bounded, the most that the error can amount to is added to b. If it has only one bound, the
// coefficient is moved by the error, to the side on which the inequality gets weaker.

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
)

const (
	// farBound is the size of a bound from which moving the coefficient loses less.
	farBound = 1e9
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
func (g *Generator) safeEntry(v int32, at *variable, sign float64) float64 {
	a := sign * g.aggregation.Value[v]
	size := g.size[v]
	dropped := 0.0
	if math.Abs(a) <= cancelTol*size {
		a, dropped = 0, math.Abs(a)
	}
	g.errors.losses += size * at.allowance
	if at.magnitude <= farBound {
		g.errors.terms += size * at.magnitude
		g.errors.losses += dropped * at.magnitude
		return a
	}
	if a == 0 && int(v) < g.n && g.cancelsExactly(v, g.weights) {
		return 0
	}
	a, loss := at.safeCoefficient(a, float64(g.rows+3)*unit*size+dropped)
	g.errors.losses += loss
	return a
}

// cancelsExactly reports whether column j drops out of a weighted sum of rows, with the weights taken
// as decimals. A column with no bound then needs no coefficient. Even the least would void the cut
// if such columns can grow together, as the times of a tour can.
func (g *Generator) cancelsExactly(j int32, weights *sparse.Vector) bool {
	var sum decimal.Sum
	index, value := g.lp.A.Col(int(j))
	for t, i := range index {
		if weight := weights.Value[i]; weight != 0 {
			sum = sum.PlusProduct(weight, value[t])
		}
	}
	g.work += 2 * len(index)
	return sum.Float() == 0
}

// dropCancelled takes out of the cut the continuous columns with no bound that its rows cancel.
func (g *Generator) dropCancelled() {
	for _, j := range g.cut.Index {
		at := &g.variables[j]
		if at.magnitude <= farBound || at.integer || math.Abs(g.cut.Value[j]) > cancelTol*g.cutSize[j] {
			continue
		}
		hasOwnTerm := slices.ContainsFunc(g.terms[g.integers:], func(t term) bool { return t.v == j })
		if !hasOwnTerm && g.cancelsExactly(j, g.cutWeights) {
			g.cut.Value[j], g.cutSize[j] = 0, 0
		}
	}
}

// safeOnTerm is safeCoefficient for a term of the knapsack. A term whose own coefficient is not
// negative may always be left out.
func (g *Generator) safeOnTerm(t term, c, err float64) (safe, loss float64) {
	if c == 0 && t.a >= 0 {
		return 0, 0
	}
	at := &g.variables[t.v]
	distance := variable{upper: t.width, magnitude: min(t.width, at.magnitude+math.Abs(at.bound(t.from)))}
	return distance.safeCoefficient(c, err)
}
