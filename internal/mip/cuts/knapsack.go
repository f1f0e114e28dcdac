package cuts

// The steps from aggregated rows to a cut: bound substitution gives a mixed knapsack, mir.go and
// cover.go each derive an inequality on its terms, and finish.go writes the better one in the columns.

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// cancelTol is the share of its terms below which a coefficient is counted as an error.
	cancelTol = 1e-11
	// mostShift is the largest constant, beside the coefficients, that a cut is derived from.
	mostShift = 1e8
)

// workspace is the scratch of a derivation.
type workspace struct {
	aggregation *sparse.Vector // by variable: an equation, with 0 on the right
	size        []float64      // of the terms of each entry
	rows        int            // in the aggregation
	integerPart *sparse.Vector // of the aggregation, once variable bounds are substituted
	// The weights of the rows in the aggregation, and in the cut.
	weights, cutWeights *sparse.Vector
	knapsack
	mirCut, coverCut []float64 // coefficients, by term
	cut              *sparse.Vector
	cutSize          []float64 // of the terms of each entry of cut
}

// resize makes room for an LP, and for the cuts that it will gain.
func (w *workspace) resize(variables, rows int) {
	if w.aggregation == nil || len(w.aggregation.Value) < variables {
		w.aggregation = sparse.NewVector(2 * variables)
		w.integerPart = sparse.NewVector(2 * variables)
		w.size = make([]float64, 2*variables)
	}
	w.weights = sparse.NewVector(rows)
	w.cutWeights = sparse.NewVector(rows)
}

// knapsack is Σ a·z ≤ limit, with 0 ≤ z ≤ width. The integers stand first.
type knapsack struct {
	terms    []term
	integers int
	limit    float64
	errors   knapsackErrors
	// Scratch.
	continuous, saved []term
	order             []int
	sums              []float64
}

// term is a·z, where z is the distance of variable v from one of its bounds.
type term struct {
	a, z, width float64
	v           int32
	from        end
}

// shift moves a constant to the right-hand side.
func (k *knapsack) shift(constant float64) {
	if constant != 0 {
		k.limit -= constant
		k.errors.constants += 2*math.Abs(constant) + math.Abs(k.limit)
	}
}

// complement measures an integer term from its other bound.
func (k *knapsack) complement(t *term) {
	k.limit = decimal.AddUp(k.limit, -t.a*t.width)
	t.a = -t.a
	t.z = t.width - t.z
	t.from = t.from.other()
}

func (g *Generator) clearAggregation() {
	for _, v := range g.aggregation.Index {
		g.size[v] = 0
	}
	g.aggregation.Clear()
	g.weights.Clear()
	g.rows = 0
}

// aggregateRow adds weight·(aᵀx − the row's activity) to the equation.
func (g *Generator) aggregateRow(i int32, weight float64) {
	index, value := g.byRows.Col(int(i))
	for t, j := range index {
		g.aggregation.Add(j, weight*value[t])
		g.size[j] += math.Abs(weight * value[t])
	}
	v := int32(g.n) + i
	g.aggregation.Add(v, -weight*g.variables[v].step)
	g.size[v] += math.Abs(weight * g.variables[v].step)
	g.rows++
	g.weights.Add(i, weight)
	g.work += 4 * len(index)
}

// coefficient returns the equation's entry for a variable, or 0 if it has cancelled.
func (g *Generator) coefficient(v int32) float64 {
	if a := g.aggregation.Value[v]; math.Abs(a) > cancelTol*g.size[v] {
		return a
	}
	return 0
}

// deriveCut offers the better of the rounding cut and the lifted cover of sign·aggregation ≤ 0.
// It reports whether that was a new cut.
func (g *Generator) deriveCut(sign float64) bool {
	if !g.substituteBounds(sign) {
		return false
	}
	// Both derivations complement terms, so each has a copy of the knapsack.
	g.saved = append(g.saved[:0], g.terms...)
	limit := g.limit
	mirRHS, mirEfficacy := g.bestMIR(true)
	g.terms, g.saved = g.saved, g.terms
	g.limit = limit
	if coverRHS, found := g.liftedCover(); found && g.efficacy(g.coverCut, coverRHS) > mirEfficacy {
		return g.untransform(g.coverCut, coverRHS)
	}
	g.terms, g.saved = g.saved, g.terms
	return mirEfficacy > leastEfficacy && g.untransform(g.mirCut, mirRHS)
}

// derivePlainMIR offers the rounding cut of aggregation ≤ 0, with next to no search for a divisor.
func (g *Generator) derivePlainMIR() {
	if !g.substituteBounds(1) {
		return
	}
	if rhs, efficacy := g.bestMIR(false); efficacy > leastEfficacy {
		g.untransform(g.mirCut, rhs)
	}
}

// substituteBounds builds the knapsack, by measuring each variable from its nearest bound. It fails
// if a variable has no bound, or no integer is fractional.
func (g *Generator) substituteBounds(sign float64) bool {
	g.integerPart.Clear()
	g.terms, g.continuous = g.terms[:0], g.continuous[:0]
	g.limit, g.errors = 0, knapsackErrors{}
	g.work += 12 * len(g.aggregation.Index)
	for _, v := range g.aggregation.Index {
		at := &g.variables[v]
		switch a := g.safeEntry(v, at, sign); {
		case a == 0:
		case at.lower == at.upper:
			g.shift(a * at.lower)
		case at.integer:
			g.integerPart.Add(v, a)
		default:
			g.substituteContinuous(v, a)
		}
	}
	hasFractional, largest := g.substituteIntegers()
	g.limit = decimal.AddUp(g.limit, g.errors.total(g.rows))
	g.integers = len(g.terms)
	g.terms = append(g.terms, g.continuous...)
	return hasFractional && math.Abs(g.limit) < mostShift*largest
}

// substituteIntegers adds the integers' terms, and returns their largest coefficient.
func (g *Generator) substituteIntegers() (hasFractional bool, largest float64) {
	for _, v := range g.integerPart.Index {
		a, at := g.integerPart.Value[v], &g.variables[v]
		t := term{a, at.distance[lowerEnd], at.upper - at.lower, v, lowerEnd}
		if at.isNearerToUpper() {
			t = term{-a, at.distance[upperEnd], t.width, v, upperEnd}
		}
		g.shift(t.a * at.bound(t.from))
		g.terms = append(g.terms, t)
		hasFractional = hasFractional || t.z > fractionTol && fractional(at.x)
		if math.Abs(a) > largest {
			largest = math.Abs(a)
		}
	}
	return hasFractional, largest
}

// endToSubstitute returns the nearer end. In a tie it returns the one with a variable bound, or
// else the one from which a term with this coefficient drops out of the knapsack.
func (v *variable) endToSubstitute(a float64) end {
	upper := a < 0
	if math.Abs(v.distance[lowerEnd]-v.distance[upperEnd]) > distanceTie {
		upper = v.isNearerToUpper()
	} else if (v.variableBound[lowerEnd] == nil) != (v.variableBound[upperEnd] == nil) {
		upper = v.variableBound[upperEnd] != nil
	}
	if upper {
		return upperEnd
	}
	return lowerEnd
}

func (g *Generator) substituteContinuous(v int32, a float64) {
	at := &g.variables[v]
	from := at.endToSubstitute(a)
	a *= from.sign()
	if b := at.variableBound[from]; b != nil {
		g.integerPart.Add(b.column, a*b.slope)
		g.errors.substitutions++
		g.errors.terms += math.Abs(a*b.slope) * g.variables[b.column].magnitude
		g.shift(a * b.base)
	} else {
		g.shift(a * at.bound(from))
	}
	// A term that can only add to the sum may be left out.
	if a < 0 {
		g.continuous = append(g.continuous, term{a, max(at.distance[from], 0), model.Inf, v, from})
	}
}

// tinyNorm is added to a squared norm, so that an empty cut has an efficacy too.
const tinyNorm = 1e-20

// efficacy returns how far the point lies beyond a cut on the terms.
func (g *Generator) efficacy(cut []float64, rhs float64) float64 {
	violation, squares := -rhs, 0.0
	for k, t := range g.terms {
		violation += cut[k] * t.z
		if t.countsInNorm(cut[k]) {
			squares += cut[k] * cut[k]
		}
	}
	return violation / math.Sqrt(squares+tinyNorm)
}

// countsInNorm reports whether a coefficient is part of a cut's norm. It is not if the term is at
// the bound from which any move adds to the violation.
func (t *term) countsInNorm(coefficient float64) bool {
	return !(coefficient > 0 && t.z <= offBoundTol || coefficient < 0 && t.z >= t.width-offBoundTol)
}
