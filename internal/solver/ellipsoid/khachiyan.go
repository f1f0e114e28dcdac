package ellipsoid

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/method"
)

// maxUnknowns is the most columns and rows together for Khachiyan's method,
// which needs several times the cuts of the direct one.
const maxUnknowns = 120

// FitsKhachiyan says why m is too large for Khachiyan's method, if it is.
func FitsKhachiyan(m *model.Model) error {
	if d := m.Cols() + m.Rows(); d > maxUnknowns {
		return fmt.Errorf("it has %d columns and rows together, and the most is %d", d, maxUnknowns)
	}
	return nil
}

// boxes are the half-widths of the box that is searched, tried in turn, in
// units of the largest number in the model. The textbook's 2^(2L) overflows.
var boxes = []float64{1e1, 1e4, 1e7}

// The system has no interior, so each inequality, at unit length, is relaxed.
// Whenever the centre satisfies them all, the relaxation shrinks tenfold; the
// cuts made so far remain valid.
const firstRelaxation, lastRelaxation = 1e-6, 1e-14

var errEmpty = errors.New("the ellipsoid was exhausted, which proves nothing about the model")

// Khachiyan runs the ellipsoid method on the inequalities that say that x and y
// are feasible and have no duality gap.
func Khachiyan(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	s := newSystem(m)
	mon.TracePoint(func() []float64 { return s.solution("").X })
	for attempt, box := range boxes {
		mon.Enter("ellipsoid")
		err := s.search(box*s.size, mon)
		if !errors.Is(err, errEmpty) || mon.Accepted() {
			return s.solution(""), err
		}
		if attempt == 0 {
			if proved, err := certificate.Find(m, opt, mon); proved || err != nil {
				return s.solution(""), err
			}
		}
	}
	return s.solution(""), errEmpty
}

// system is the primal and dual inequalities in the unknowns x followed by y.
type system struct {
	model        *model.Model
	inequalities []model.Constraint // at unit length
	size         float64
	e            *ellipsoid
	g            []float64
}

func newSystem(m *model.Model) *system {
	n := m.Cols()
	s := &system{model: m, g: make([]float64, n+m.Rows()), size: 1 + model.MaxAbs(m.Cost)}
	add := func(c model.Constraint) {
		if length := kernel.Norm(c.Value); length > 0 {
			c.Value = slices.Clone(c.Value)
			kernel.Scale(c.Value, 1/length)
			c.Lower, c.Upper = c.Lower/length, c.Upper/length
		}
		if c.Bounded() {
			s.inequalities = append(s.inequalities, c)
		}
	}
	for k, c := range m.Constraints() {
		add(c)
		for _, bound := range []float64{c.Lower, c.Upper} {
			if !math.IsInf(bound, 0) {
				s.size = max(s.size, math.Abs(bound))
			}
		}
		// The multiplier, offset + dual·(x, y), may not point at an absent bound.
		dual, offset := s.multiplier(k)
		dual.Lower, dual.Upper = -model.Inf, model.Inf
		if c.Upper == model.Inf {
			dual.Lower = -offset
		}
		if c.Lower == -model.Inf {
			dual.Upper = -offset
		}
		add(dual)
	}
	return s
}

// multiplier returns constraint k's: c − Aᵀy for a column, y for a row.
func (s *system) multiplier(k int) (linear model.Constraint, offset float64) {
	n := s.model.Cols()
	if k >= n {
		return model.Constraint{Index: []int32{int32(k)}, Value: []float64{1}}, 0
	}
	index, value := s.model.A.Col(k)
	for t, i := range index {
		linear.Index, linear.Value = append(linear.Index, int32(n)+i), append(linear.Value, -value[t])
	}
	return linear, s.model.Cost[k]
}

func (s *system) solution(status model.Status) *model.Solution {
	v, n := slices.Clone(s.e.centre), s.model.Cols()
	return &model.Solution{Status: status, X: v[:n:n], Y: v[n:]}
}

// search looks for a solution with no entry larger than box.
func (s *system) search(box float64, mon *method.Monitor) error {
	d := float64(len(s.g))
	s.e = newBall(len(s.g), box*math.Sqrt(d+1))
	for relaxation := firstRelaxation; relaxation >= lastRelaxation; {
		violation := s.separate(box)
		if violation <= relaxation {
			if mon.Offer(s.solution(model.Optimal)) {
				return nil
			}
			relaxation /= 10
			continue
		}
		if mon.Stopped() {
			return method.ErrStopped
		}
		remains := s.e.cut(s.g, violation-relaxation)
		if mon.Count() {
			mon.Trace(s.model.Objective(s.e.centre), method.Detail{Name: "violation", Value: violation},
				method.Detail{Name: "log volume", Value: s.e.logVolume})
		}
		// Around any solution, the relaxed system holds a ball of that radius.
		if !remains || s.e.logVolume < d*math.Log(relaxation) {
			break
		}
	}
	return errEmpty
}

// separate sets g to the normal of the inequality that the centre violates
// most, and returns by how much.
func (s *system) separate(box float64) float64 {
	v := s.e.centre
	var worst model.Constraint
	most, sign := s.gap(), 0.0
	for _, c := range s.inequalities {
		if value := c.Dot(v); value-c.Upper > most {
			worst = c
			most = value - c.Upper
			sign = 1
		} else if c.Lower-value > most {
			worst = c
			most = c.Lower - value
			sign = -1
		}
	}
	for k, value := range v {
		if math.Abs(value)-box > most {
			worst = model.Constraint{Index: []int32{int32(k)}, Value: []float64{1}}
			most = math.Abs(value) - box
			sign = math.Copysign(1, value)
		}
	}
	if sign != 0 {
		clear(s.g)
		sparse.Axpy(s.g, sign, worst.Index, worst.Value)
	}
	return most
}

// gap returns the primal objective less the dual, and sets g to its gradient,
// both divided by the length of that. Where there are two bounds, the sign of
// the multiplier chooses one, and so one of many linear inequalities.
func (s *system) gap() float64 {
	m, n := s.model, s.model.Cols()
	x, y, slope := s.e.centre[:n], s.e.centre[n:], s.g[n:]
	copy(s.g, m.Cost)
	gap := kernel.Dot(m.Cost, x)
	for i, yi := range y {
		slope[i] = -pricedBound(yi, m.RowLower[i], m.RowUpper[i])
		gap += slope[i] * yi
	}
	for j, c := range m.Cost {
		d := c - m.A.ColDot(j, y)
		if bound := pricedBound(d, m.ColLower[j], m.ColUpper[j]); bound != 0 {
			gap -= d * bound
			m.A.AddCol(slope, bound, j)
		}
	}
	if length := kernel.Norm(s.g); length > 0 {
		kernel.Scale(s.g, 1/length)
		return gap / length
	}
	return gap
}

// pricedBound returns the bound that a multiplier pays for in the dual objective.
func pricedBound(multiplier, lower, upper float64) float64 {
	switch {
	case upper < model.Inf && (multiplier < 0 || lower == -model.Inf):
		return upper
	case lower > -model.Inf:
		return lower
	}
	return 0
}
