package ellipsoid

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection"
)

// activeBelow are the relative slacks, tried in turn, up to which a constraint
// is taken to be active at the optimum.
var activeBelow = []float64{1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2}

// finish reads the active constraints off the best point, solves the KKT
// equations for them, and offers the result with its duals. It makes no attempt
// to correct a wrong reading: that is left to more cuts.
func (s *search) finish() (final bool, err error) {
	type candidate struct {
		model.Constraint
		bound, slack float64
	}
	best, source := s.bestPoint(), s.tight
	if source.Cols() > len(best) {
		source = s.model
	}
	var near []candidate
	for _, c := range source.Constraints() {
		value, bound := c.Dot(best), c.Lower
		if c.Upper-value < value-bound {
			bound = c.Upper
		}
		if c.Lower == c.Upper {
			near = append(near, candidate{c, bound, 0})
		} else if c.Bounded() && len(c.Value) > 0 {
			near = append(near, candidate{c, bound, math.Abs(value-bound) / (kernel.Norm(c.Value) + math.Abs(bound))})
		}
	}
	slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.slack, b.slack) })

	n, tried := len(best), -1
	f := newFace(n)
	for _, threshold := range activeBelow {
		for ; len(near) > 0 && near[0].slack <= threshold; near = near[1:] {
			f.add(near[0].Constraint, near[0].bound)
		}
		if f.Rows() == tried {
			continue
		}
		tried = f.Rows()
		if s.mon.Stopped() {
			return false, method.ErrStopped
		}
		s.mon.Enter("kkt solve")
		if s.mon.Count() {
			s.mon.Trace(s.objective, method.Detail{Name: "active", Value: float64(tried)})
		}
		x := slices.Clone(best)
		f.project(x)
		newSubspace(s.model, f.Directions(tried, n)).minimize(x, s.model.Cost)
		y, err := projection.Duals(s.model, x, gradientAt(s.model, x, s.model.Cost), s.mon)
		if err != nil {
			return false, err
		}
		if s.mon.Offer(&model.Solution{Status: model.Optimal, X: x, Y: y}) {
			return true, nil
		}
	}
	return false, nil
}
