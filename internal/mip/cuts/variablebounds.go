package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// variableBound says that a side is at least slope·x[column] + base, for an integer column.
type variableBound struct {
	column      int32
	slope, base float64
}

const (
	// mostSlope is the slope from which a variable bound is numerically unsafe.
	mostSlope = 1e7
	// distanceTie is the difference within which two bounds are equally near.
	distanceTie = 1e-7
)

// loosened lowers a bound whose numbers were computed in a few operations by their errors. Its base
// is −∞ if the integer has a far bound, or none.
func (b variableBound) loosened(d *propagation.Domain) variableBound {
	magnitude := model.Magnitude(d.Lower(int(b.column)), d.Upper(int(b.column)))
	if magnitude > farBound {
		b.base = -model.Inf
	}
	b.base -= 4 * decimal.Epsilon * (math.Abs(b.base) + math.Abs(b.slope)*magnitude)
	return b
}

// findVariableBounds takes them from rows with one integer and one continuous column, and from probing.
func (s *Structure) findVariableBounds(m *model.Model, byRows *sparse.Matrix, d *propagation.Domain) {
	s.variableBounds = make([][]variableBound, len(d.Box))
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		if len(index) != 2 || d.Integer[index[0]] == d.Integer[index[1]] {
			continue
		}
		continuous, integer := 0, 1
		if d.Integer[index[0]] {
			continuous, integer = 1, 0
		}
		for e, limit := range [2]float64{lowerEnd: m.RowLower[i], upperEnd: -m.RowUpper[i]} {
			sign := end(e).sign()
			side, a := propagation.Term(int(index[continuous]), sign*value[continuous])
			b := variableBound{index[integer], -sign * value[integer] / a, (limit - m.Allowance(i)) / a}.loosened(d)
			if b.base > -model.Inf {
				s.variableBounds[side] = append(s.variableBounds[side], b)
			}
		}
	}
	s.eachImplication(d, func(side propagation.Side, b variableBound) {
		if !d.Integer[side.Column()] {
			s.variableBounds[side] = append(s.variableBounds[side], b)
		}
	})
}

// eachImplication gives each implication of a binary as the line from the side's own bound to the
// implied one. Those between two binaries are left to the cliques. It returns its work.
func (s *Structure) eachImplication(d *propagation.Domain, visit func(propagation.Side, variableBound)) (work int) {
	for k, list := range s.implied {
		cause := propagation.Side(k)
		if !d.Binary(cause.Column()) {
			continue
		}
		work += 4 * len(list)
		for _, l := range list {
			rise := l.Value - d.Least(l.Side)
			if rise > 0 && rise < mostSlope && !d.Binary(l.Column()) {
				base := d.Least(l.Side) - rise*d.Least(cause)
				visit(l.Side, variableBound{int32(cause.Column()), cause.Sign() * rise, base}.loosened(d))
			}
		}
	}
	return work
}

// chooseVariableBounds gives column j, at each end, the variable bound that is nearest to the point.
// In a tie it prefers a variable bound to the simple one, and then one whose integer is fractional.
func (g *Generator) chooseVariableBounds(j int, v *variable) {
	for e, side := range propagation.Sides(j) {
		for k := range g.variableBounds[side] {
			b, chosen := &g.variableBounds[side][k], v.variableBound[e]
			distance := side.At(g.x) - b.slope*g.x[b.column] - b.base
			isNearer := distance < v.distance[e]-distanceTie
			winsTie := distance <= v.distance[e]+distanceTie &&
				(chosen == nil || fractional(g.x[b.column]) && !fractional(g.x[chosen.column]))
			if (isNearer || winsTie) && !g.domain.Fixed(int(b.column)) {
				v.variableBound[e], v.distance[e] = b, distance
			}
		}
	}
}
