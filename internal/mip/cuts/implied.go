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
	by          int32
	slope, base float64
}

// loosened lowers a bound whose numbers were computed in a few operations by their errors. Its base
// is −∞ if the integer has a far bound, or none.
func (s *Separator) loosened(b variableBound) variableBound {
	magnitude := model.Magnitude(s.domain.Lower(int(b.by)), s.domain.Upper(int(b.by)))
	if magnitude > farBound {
		b.base = -model.Inf
	}
	b.base -= 4 * decimal.Epsilon * (math.Abs(b.base) + math.Abs(b.slope)*magnitude)
	return b
}

// findVariableBounds takes them from rows with two entries, and from probing.
func (s *Separator) findVariableBounds(m *model.Model, byRows *sparse.Matrix) {
	d := s.domain
	s.switched = make([][]variableBound, len(d.Box))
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
				s.switched[side] = append(s.switched[side], b)
			}
		}
	}
	s.eachImplied(func(side int32, b variableBound) {
		if !d.Integer[side>>1] {
			s.switched[side] = append(s.switched[side], b)
		}
	})
}

// eachImplied gives each implication of a binary as the line from the side's own bound to the
// implied one. Those between two binaries are left to the cliques.
func (s *Separator) eachImplied(visit func(side int32, b variableBound)) {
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

func (s *Separator) chooseVariableBounds(j int, v *variable, x []float64) {
	const tie = 1e-7
	for half := range v.via {
		value := propagation.Literal{Side: int32(2*j + half)}.At(x)
		for k := range s.switched[2*j+half] {
			b := &s.switched[2*j+half][k]
			room := value - b.slope*x[b.by] - b.base
			tied := room <= v.room[half]+tie && (v.via[half] == nil || fractional(x[b.by]) && !fractional(x[v.via[half].by]))
			if (room < v.room[half]-tie || tied) && !s.domain.Fixed(int(b.by)) {
				v.via[half], v.room[half] = b, room
			}
		}
	}
}

// impliedBounds adds the implications that x violates.
func (s *Separator) impliedBounds(x []float64) {
	s.eachImplied(func(side int32, b variableBound) {
		if (propagation.Literal{Side: side}).At(x) < b.slope*x[b.by]+b.base-fractionTol {
			s.clearCut()
			s.cut.Add(side>>1, float64(2*(side&1)-1))
			s.cut.Add(b.by, b.slope)
			s.finish(-b.base, 1, 0)
		}
	})
}
