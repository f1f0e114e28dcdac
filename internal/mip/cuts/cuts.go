// Package cuts finds inequalities that every integer point meets and the LP's optimum does not.
//
// Most come from one generator. It takes a weighted sum of rows, measures each variable from
// its nearest bound, and rounds or lifts. Tableau rows, paths of rows and sums modulo 2 only
// differ in the weights. Since any weights will do, errors in them cannot make a cut invalid.
//
// Every later step bounds its own rounding and loosens the inequality by it, as in Cook, Dash,
// Fukasawa and Goycoolea's "Numerically safe Gomory mixed-integer cuts"; see safe.go.
package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// Tableau is an optimal basis.
type Tableau interface {
	// BasicWeight reports whether column j is basic, and the squared length of its row of B⁻¹.
	BasicWeight(j int) (weight float64, basic bool)
	// InverseRow returns the weights of the rows whose sum has no basic column but j.
	InverseRow(j int) (rows []int32, weights []float64)
}

// fractionTol is the distance from a whole number from which a value is worth cutting off.
const fractionTol = 1e-3

// Generator holds what is known of a model from one round of cuts to the next.
type Generator struct {
	Pool
	// Work counts entries visited, for the owner to take.
	Work int

	domain         *propagation.Domain
	implied        [][]propagation.Literal
	cliques        *CliqueTable
	variableBounds [][]variableBound // by side of a continuous column
	round          int
	nextPath       int // the row at which the last round ran out of work

	point
	workspace
}

// point is the LP at its optimum. Variable v is column v, or past the columns a row's value
// in units of its grain.
type point struct {
	lp        *model.Model
	byRows    *sparse.Matrix
	n         int
	variables []variable
}

type variable struct {
	x, lower, upper float64
	magnitude       float64 // the most that |x| can be
	allowance       float64 // by which a row's value may pass its bounds
	step            float64 // of a row; 1 unless it is whole
	integer         bool
	// The variable bounds that are nearest, if no simple one is nearer, and the distances.
	variableBound [2]*variableBound
	distance      [2]float64
}

// New returns a separator for m, whose bounds the domain holds.
func New(m *model.Model, d *propagation.Domain, implied [][]propagation.Literal) *Generator {
	s := &Generator{domain: d, implied: implied}
	byRows := m.A.Transpose()
	s.cliques = NewCliqueTable(m, byRows, d, implied)
	s.findVariableBounds(m, byRows)
	s.init(m.Cols())
	s.cut, s.cutSize = sparse.NewVector(m.Cols()), make([]float64, m.Cols())
	return s
}

// Separate adds to the pool the cuts that it finds against x, an optimum of lp.
func (s *Generator) Separate(lp *model.Model, x []float64, t Tableau) {
	s.load(lp, x)
	s.round++
	for f, separate := range [...]func(){
		implication: func() { s.impliedBounds(x) },
		clique:      func() { s.Work += s.cliques.separate(x, func(c model.Constraint) { s.Add(c, x) }) },
		path:        s.paths,
		tableau:     func() { s.gomory(t) },
		parity:      s.zeroHalf,
	} {
		if s.families[f].due() {
			s.family = f
			separate()
		}
	}
	s.family = recycled
}

// The families of cuts.
const (
	implication = iota
	clique
	path
	tableau
	parity
	recycled // back from the LP
)

// record is how a family has done of late. One whose cuts are not selected rests ever longer.
type record struct {
	failures, rest int
	ran, selected  bool
}

func (r *record) due() bool {
	switch {
	case r.selected:
		r.failures, r.rest = 0, 0
	case r.ran:
		r.rest, r.failures = 1<<r.failures-1, min(r.failures+1, 4)
	default:
		r.rest--
	}
	r.ran, r.selected = r.rest <= 0, false
	return r.ran
}

func (s *Generator) load(lp *model.Model, x []float64) {
	s.lp, s.byRows, s.n, s.x = lp, lp.A.Transpose(), lp.Cols(), x
	s.variables = s.variables[:0]
	for j, xj := range x {
		v := variable{x: xj, lower: s.domain.Lower(j), upper: s.domain.Upper(j), integer: s.domain.Integer[j]}
		v.magnitude = model.Magnitude(v.lower, v.upper)
		// A bound that only propagation gave is seldom tight, and makes weak cuts.
		if !v.integer && lp.ColLower[j] > -model.Inf && xj-v.lower > fractionTol {
			v.lower = lp.ColLower[j]
		}
		v.distance = [2]float64{xj - v.lower, v.upper - xj}
		s.chooseVariableBounds(j, &v, x)
		s.variables = append(s.variables, v)
	}
	for i := range lp.Rows() {
		s.variables = append(s.variables, s.rowVariable(i, x))
	}
	all := len(s.variables)
	if s.aggregation == nil || len(s.aggregation.Value) < all {
		s.aggregation, s.integerPart, s.size = sparse.NewVector(2*all), sparse.NewVector(2*all), make([]float64, 2*all)
	}
	s.weights, s.cutWeights = sparse.NewVector(lp.Rows()), sparse.NewVector(lp.Rows())
	s.Work += 10*lp.A.Nonzeros() + 20*all
}

func (s *Generator) rowVariable(i int, x []float64) variable {
	index, value := s.byRows.Col(i)
	v := variable{lower: s.lp.RowLower[i], upper: s.lp.RowUpper[i], allowance: s.lp.Allowance(i), step: 1}
	for t, j := range index {
		v.x += value[t] * x[j]
		v.magnitude += math.Abs(value[t]) * s.variables[j].magnitude
	}
	v.magnitude = min(v.magnitude, model.Magnitude(v.lower, v.upper))
	if s.allIntegers(index) {
		v.measureInSteps(value)
	}
	v.distance = [2]float64{v.x - v.lower, v.upper - v.x}
	return v
}

// finestStep is the share of a row's largest coefficient below which a step is of no use.
const finestStep = 1e-6

// measureInSteps makes an integer of a sum of integers, if its coefficients have a common divisor.
func (v *variable) measureInSteps(coefficients []float64) {
	largest := model.MaxAbs(coefficients)
	step := decimal.Step(coefficients)
	if step == 0 || step < finestStep*largest {
		return
	}
	steps := func(limit float64) float64 { return decimal.Of(limit).Plus(v.allowance).Over(step).Floor() }
	lower, upper := 0-steps(-v.lower), steps(v.upper)
	if (math.IsInf(lower, 0) || decimal.IsWhole(lower)) && (math.IsInf(upper, 0) || decimal.IsWhole(upper)) {
		*v = variable{x: v.x / step, lower: lower, upper: upper, magnitude: v.magnitude/step + 1, step: step, integer: true}
	}
}

func (s *Generator) allIntegers(columns []int32) bool {
	for _, j := range columns {
		if !s.domain.Integer[j] {
			return false
		}
	}
	return true
}

func fractional(x float64) bool { return math.Abs(x-math.Round(x)) > fractionTol }
