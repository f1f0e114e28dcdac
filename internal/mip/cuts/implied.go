package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// variableBound says that a side of a column is at least slope·x[by] + base, for an integer x[by].
type variableBound struct {
	column      int32
	slope, base float64
}

// loosened lowers a bound whose numbers were computed in a few operations by their errors. Its base
// is −∞ if the integer has a far bound, or none.
func (s *Generator) loosened(b variableBound) variableBound {
	magnitude := model.Magnitude(s.domain.Lower(int(b.column)), s.domain.Upper(int(b.column)))
	if magnitude > farBound {
		b.base = -model.Inf
	}
	b.base -= 4 * decimal.Epsilon * (math.Abs(b.base) + math.Abs(b.slope)*magnitude)
	return b
}

// findVariableBounds takes them from rows with two entries, and from probing.
func (s *Generator) findVariableBounds(m *model.Model, byRows *sparse.Matrix) {
	d := s.domain
	s.variableBounds = make([][]variableBound, len(d.Box))
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		if len(index) != 2 || d.Integer[index[0]] == d.Integer[index[1]] {
			continue
		}
		t := 0
		if d.Integer[index[0]] {
			t = 1
		}
		for half, limit := range [2]float64{m.RowLower[i], -m.RowUpper[i]} {
			sign := float64(1 - 2*half)
			a, side := sign*value[t], 2*index[t]
			if a < 0 {
				a, side = -a, side+1
			}
			slope, base := -sign*value[1-t]/a, (limit-m.Allowance(i))/a
			if b := s.loosened(variableBound{index[1-t], slope, base}); b.base > -model.Inf {
				s.variableBounds[side] = append(s.variableBounds[side], b)
			}
		}
	}
	s.eachImplied(func(side int32, b variableBound) {
		if !d.Integer[side>>1] {
			s.variableBounds[side] = append(s.variableBounds[side], b)
		}
	})
}

// eachImplied gives each implication of a binary as the line from the side's own bound to the
// implied one. Those between two binaries are left to the cliques.
func (s *Generator) eachImplied(visit func(side int32, b variableBound)) {
	d := s.domain
	for cause, list := range s.implied {
		j := cause / 2
		if !d.Binary(j) {
			continue
		}
		s.Work += 4 * len(list)
		sign := float64(1 - 2*(cause&1))
		for _, l := range list {
			if rise := l.Value - d.Box[l.Side]; rise > 0 && rise < mostRise && !d.Binary(l.Column()) {
				b := variableBound{int32(j), sign * rise, d.Box[l.Side] - rise*d.Box[cause]}
				visit(l.Side, s.loosened(b))
			}
		}
	}
}

// mostRise is the slope from which a variable bound is numerically unsafe.
const mostRise = 1e7

func (s *Generator) chooseVariableBounds(j int, v *variable, x []float64) {
	const tie = 1e-7
	for half := range v.variableBound {
		value := propagation.Literal{Side: int32(2*j + half)}.At(x)
		for k := range s.variableBounds[2*j+half] {
			b := &s.variableBounds[2*j+half][k]
			room := value - b.slope*x[b.column] - b.base
			tied := room <= v.distance[half]+tie && (v.variableBound[half] == nil || fractional(x[b.column]) && !fractional(x[v.variableBound[half].column]))
			if (room < v.distance[half]-tie || tied) && !s.domain.Fixed(int(b.column)) {
				v.variableBound[half], v.distance[half] = b, room
			}
		}
	}
}

// impliedBounds adds the implications that x violates.
func (s *Generator) impliedBounds(x []float64) {
	s.eachImplied(func(side int32, b variableBound) {
		if (propagation.Literal{Side: side}).At(x) < b.slope*x[b.column]+b.base-fractionTol {
			s.clearCut()
			s.cut.Add(side>>1, float64(2*(side&1)-1))
			s.cut.Add(b.column, b.slope)
			s.addToPool(-b.base, 1, 0)
		}
	})
}
