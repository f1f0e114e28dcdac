package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

const (
	// fractionTol is the distance from a whole number from which a value is worth cutting off.
	fractionTol = 1e-3
	// offBoundTol is the distance from which a value is not at its bound.
	offBoundTol = 1e-6
)

func fractional(x float64) bool { return math.Abs(x-math.Round(x)) > fractionTol }

// Generator is what a separator works with: the LP's point, what is known of the model, and the
// steps that make a cut of aggregated rows.
type Generator struct {
	*Structure
	domain *propagation.Domain
	pool   []*Cut

	candidates *candidates
	separator  *scheduled // the one that is running
	round      int
	work       int // entries visited

	point
	workspace
}

// point is the LP at its optimum. Variable v is column v, or past the n columns a row's activity
// in units of its step.
type point struct {
	lp        *model.Model
	byRows    *sparse.Matrix
	tableau   Tableau
	n         int
	x         []float64
	variables []variable
}

// end is one of a variable's two bounds.
type end int32

const (
	lowerEnd end = iota
	upperEnd
)

func (e end) other() end { return upperEnd - e }

// sign returns the way that a variable moves as it leaves this bound.
func (e end) sign() float64 { return float64(1 - 2*e) }

type variable struct {
	x, lower, upper float64
	magnitude       float64 // the most that |x| can be
	allowance       float64 // by which a row's activity may pass its limits
	step            float64 // of a row; 1 unless its activity is a multiple of something
	integer         bool
	// By end: the nearest variable bound, unless the simple bound is nearer, and the distance to it.
	variableBound [2]*variableBound
	distance      [2]float64
}

// bound returns the simple bound at one end, times that end's sign.
func (v *variable) bound(e end) float64 {
	if e == lowerEnd {
		return v.lower
	}
	return -v.upper
}

// slack returns the distance to the nearer bound.
func (v *variable) slack() float64 { return min(v.distance[lowerEnd], v.distance[upperEnd]) }

func (v *variable) isNearerToUpper() bool { return v.distance[upperEnd] < v.distance[lowerEnd] }

func newGenerator(of *Structure, d *propagation.Domain, to *candidates) *Generator {
	g := &Generator{Structure: of, domain: d, candidates: to}
	g.cut = sparse.NewVector(len(d.Integer))
	g.cutSize = make([]float64, len(d.Integer))
	return g
}

// offer makes a candidate of aᵀx ≤ b, and reports whether it is new and cuts the point off.
func (g *Generator) offer(c model.Constraint) bool {
	return g.offerCut(NewCut(c, g.separator.counter.Name))
}

func (g *Generator) offerCut(cut *Cut) bool {
	return cut.cutsOff(g.x) && g.candidates.add(cut, g.separator)
}

// workLimit returns the count of work at which the running separator must stop for this round.
func (g *Generator) workLimit(perNonzero int) int {
	// A small model can afford many passes over its nonzeros, and a large one cannot afford one more.
	const leastWork, mostNonzeros = 200_000, 30_000
	return g.work + (leastWork+perNonzero*min(g.lp.A.Nonzeros(), mostNonzeros))>>g.separator.failures
}

func (g *Generator) beginRound(x []float64) {
	g.round++
	g.point = point{n: len(x), x: x, variables: g.variables[:0]}
}

// describe finds the bounds and the distances of all the LP's variables at the point.
func (g *Generator) describe(lp *model.Model, t Tableau) {
	g.lp, g.byRows = lp, lp.A.Transpose()
	g.tableau = t
	for j := range g.x {
		g.variables = append(g.variables, g.columnVariable(j))
	}
	for i := range lp.Rows() {
		g.variables = append(g.variables, g.rowVariable(i))
	}
	g.resize(len(g.variables), lp.Rows())
	g.work += 10*lp.A.Nonzeros() + 20*len(g.variables)
}

// row returns the variable of row i.
func (p *point) row(i int) *variable { return &p.variables[p.n+i] }

func (g *Generator) isOffBounds(j int32) bool {
	return g.x[j] > g.domain.Lower(int(j))+offBoundTol && g.x[j] < g.domain.Upper(int(j))-offBoundTol
}

func (g *Generator) columnVariable(j int) variable {
	v := variable{x: g.x[j], lower: g.domain.Lower(j), upper: g.domain.Upper(j), integer: g.domain.Integer[j]}
	v.magnitude = model.Magnitude(v.lower, v.upper)
	// A bound that only propagation gave is seldom tight, and makes weak cuts.
	if !v.integer && g.lp.ColLower[j] > -model.Inf && v.x-v.lower > fractionTol {
		v.lower = g.lp.ColLower[j]
	}
	v.distance = [2]float64{v.x - v.lower, v.upper - v.x}
	g.chooseVariableBounds(j, &v)
	return v
}

func (g *Generator) rowVariable(i int) variable {
	index, value := g.byRows.Col(i)
	v := variable{lower: g.lp.RowLower[i], upper: g.lp.RowUpper[i], allowance: g.lp.Allowance(i), step: 1}
	for t, j := range index {
		v.x += value[t] * g.x[j]
		v.magnitude += math.Abs(value[t]) * g.variables[j].magnitude
	}
	v.magnitude = min(v.magnitude, model.Magnitude(v.lower, v.upper))
	if g.allIntegers(index) {
		v.measureInSteps(value)
	}
	v.distance = [2]float64{v.x - v.lower, v.upper - v.x}
	return v
}

// finestStep is the share of a row's largest coefficient below which a step is of no use.
const finestStep = 1e-6

// measureInSteps makes an integer of a sum of integers, if its coefficients have a common divisor.
func (v *variable) measureInSteps(coefficients []float64) {
	step := decimal.Step(coefficients)
	if step == 0 || step < finestStep*model.MaxAbs(coefficients) {
		return
	}
	steps := func(limit float64) float64 { return decimal.Of(limit).Plus(v.allowance).Over(step).Floor() }
	isExact := func(count float64) bool { return math.IsInf(count, 0) || decimal.IsWhole(count) }
	lower, upper := 0-steps(-v.lower), steps(v.upper)
	if !isExact(lower) || !isExact(upper) {
		return
	}
	*v = variable{
		x:         v.x / step,
		lower:     lower,
		upper:     upper,
		magnitude: v.magnitude/step + 1,
		step:      step,
		integer:   true,
	}
}

func (g *Generator) allIntegers(columns []int32) bool {
	for _, j := range columns {
		if !g.domain.Integer[j] {
			return false
		}
	}
	return true
}
