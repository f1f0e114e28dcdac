// Package cuts finds inequalities that every integer point meets and the LP's optimum does not.
//
// Most come from one generator. It takes a weighted sum of rows, measures each variable from
// its nearest bound, and rounds or lifts. Tableau rows, paths of rows and sums modulo 2 only
// differ in the weights. Since any weights will do, errors in them cannot make a cut invalid.
package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// Tableau is an optimal basis.
type Tableau interface {
	// Pivotal reports whether column j is basic, and the squared length of its row of B⁻¹.
	Pivotal(j int) (weight float64, basic bool)
	// InverseRow returns the weights of the rows whose sum has no basic column but j.
	InverseRow(j int) (rows []int32, weights []float64)
}

// fractionTol is the distance from a whole number from which a value is worth cutting off.
const fractionTol = 1e-3

// Separator holds what is known of a model from one round of cuts to the next.
type Separator struct {
	Pool
	// Work counts entries visited, for the owner to take.
	Work int

	domain   *propagation.Domain
	implied  [][]propagation.Literal
	cliques  *Cliques
	switched [][]variableBound // by side of a continuous column
	round    int
	nextPath int // the row at which the last round ran out of work

	point
	generator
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
	grain           float64 // of a row; 1 unless it is whole
	integer         bool
	// The variable bounds that are nearest, if no simple one is nearer, and the distances.
	via  [2]*variableBound
	room [2]float64
}

// New returns a separator for m, whose bounds the domain holds.
func New(m *model.Model, d *propagation.Domain, implied [][]propagation.Literal) *Separator {
	s := &Separator{domain: d, implied: implied}
	byRows := m.A.Transpose()
	s.cliques = NewCliques(m, byRows, d, implied)
	s.findVariableBounds(m, byRows)
	s.init(m.Cols())
	s.cut = sparse.NewVector(m.Cols())
	return s
}

// Separate adds to the pool the cuts that it finds against x, an optimum of lp.
func (s *Separator) Separate(lp *model.Model, x []float64, t Tableau) {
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

func (s *Separator) load(lp *model.Model, x []float64) {
	s.lp, s.byRows, s.n, s.x = lp, lp.A.Transpose(), lp.Cols(), x
	s.variables = s.variables[:0]
	for j, xj := range x {
		v := variable{x: xj, lower: s.domain.Lower(j), upper: s.domain.Upper(j), integer: s.domain.Integer[j]}
		// A bound that only propagation gave is seldom tight, and makes weak cuts.
		if !v.integer && lp.ColLower[j] > -model.Inf && xj-v.lower > fractionTol {
			v.lower = lp.ColLower[j]
		}
		v.room = [2]float64{xj - v.lower, v.upper - xj}
		s.chooseVariableBounds(j, &v, x)
		s.variables = append(s.variables, v)
	}
	for i := range lp.Rows() {
		s.variables = append(s.variables, s.rowVariable(i, x))
	}
	all := len(s.variables)
	if s.sum == nil || len(s.sum.Value) < all {
		s.sum, s.whole, s.size = sparse.NewVector(2*all), sparse.NewVector(2*all), make([]float64, 2*all)
	}
	s.Work += 10*lp.A.Nonzeros() + 20*all
}

func (s *Separator) rowVariable(i int, x []float64) variable {
	index, value := s.byRows.Col(i)
	v := variable{x: sparse.Dot(index, value, x), lower: s.lp.RowLower[i], upper: s.lp.RowUpper[i], grain: 1}
	if grain := s.grainOf(index, value); grain > 0 {
		const slop = 1e-6
		v = variable{x: v.x / grain, lower: math.Ceil(v.lower/grain - slop), upper: math.Floor(v.upper/grain + slop), grain: grain, integer: true}
	}
	v.room = [2]float64{v.x - v.lower, v.upper - v.x}
	return v
}

// grainOf returns the step between the values of a sum of integers, if that is of any use, or 0.
func (s *Separator) grainOf(index []int32, value []float64) float64 {
	for _, j := range index {
		if !s.domain.Integer[j] {
			return 0
		}
	}
	const finest = 1e-6
	if grain := model.Grain(value); grain >= finest*model.MaxAbs(value) {
		return grain
	}
	return 0
}

func fractional(x float64) bool { return math.Abs(x-math.Round(x)) > fractionTol }
