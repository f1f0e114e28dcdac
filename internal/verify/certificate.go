package verify

import (
	"errors"
	"fmt"
	"math"

	"example.com/lpsolve/internal/model"
)

const (
	// cancelTol is the share of its terms within which a sum that must be zero
	// counts as zero. A certificate that passes is exact for a model whose
	// coefficients differ from the user's by at most this relative amount.
	cancelTol = 1e-9
	// marginTol is the share of its terms by which a sum that must not be zero
	// has to clear zero.
	marginTol = 1e-11
)

// FindCrossed returns a column or row with no number between its bounds, or nil.
func FindCrossed(m *model.Model) *model.Crossed {
	for j := range m.ColLower {
		if crossed(m.ColLower[j], m.ColUpper[j]) {
			return &model.Crossed{Index: j}
		}
	}
	for i := range m.RowLower {
		if crossed(m.RowLower[i], m.RowUpper[i]) {
			return &model.Crossed{IsRow: true, Index: i}
		}
	}
	return nil
}

// IsCrossed reports whether no number lies between the bounds that c names.
func IsCrossed(m *model.Model, c *model.Crossed) bool {
	if c.IsRow {
		return crossed(m.RowLower[c.Index], m.RowUpper[c.Index])
	}
	return crossed(m.ColLower[c.Index], m.ColUpper[c.Index])
}

func crossed(lower, upper float64) bool {
	return lower > upper || lower == model.Inf || upper == -model.Inf
}

// Farkas screens y as a proof that m is infeasible. The rows imply (Aᵀy)ᵀx ≥ β,
// where β takes the lower bound of each row with y > 0 and the upper of each with
// y < 0; the proof is that no x within its bounds reaches β.
func Farkas(m *model.Model, y []float64) error {
	if len(y) != m.Rows() {
		return fmt.Errorf("the Farkas vector has %d entries for %d rows", len(y), m.Rows())
	}
	var margin sum
	for i, yi := range y {
		if yi != 0 {
			margin.addProduct(yi, 0, pointedAt(yi, m.RowLower[i], m.RowUpper[i]), 0)
		}
	}
	leftover := 0.0
	for j := range m.Cols() {
		var g sum
		g.addColumn(1, m.A, nil, j, narrow(y))
		bound := pointedAt(-g.rounded(), m.ColLower[j], m.ColUpper[j])
		switch size := math.Abs(g.rounded()); {
		case size <= roundoff*g.size:
		case !math.IsInf(bound, 0):
			margin.addProduct(-g.rounded(), 0, bound, 0)
		case !(size <= cancelTol*g.size):
			return fmt.Errorf("the Farkas vector leaves %.1e on column %d, which has no bound to hold it", g.rounded(), j+1)
		default:
			leftover = max(leftover, size/g.size)
		}
	}
	if !(margin.rounded() > max(marginTol, leftoverFactor*leftover)*margin.size) {
		return fmt.Errorf("the Farkas vector shows no contradiction (margin %.1e)", margin.rounded())
	}
	return nil
}

// pointedAt returns the bound that a multiplier of this sign belongs to.
func pointedAt(multiplier, lower, upper float64) float64 {
	if multiplier < 0 {
		return upper
	}
	return lower
}

// Unbounded screens the claim that x is feasible within tol and that the objective
// improves without end along x + t·ray.
func Unbounded(m *model.Model, x, ray []float64, tol float64) error {
	if len(x) != m.Cols() {
		return errors.New("the ray has no point to start from")
	}
	if residual := Feasibility(m, x); !(residual <= tol) {
		return fmt.Errorf("the ray starts at a point with primal residual %.1e", residual)
	}
	return Ray(m, ray)
}

// Ray checks that no bound stops the ray, that it has no curvature, and that
// it improves the objective. It says nothing of whether m is feasible.
func Ray(m *model.Model, ray []float64) error {
	if len(ray) != m.Cols() {
		return fmt.Errorf("the ray has %d entries for %d columns", len(ray), m.Cols())
	}
	var slope sum
	leftover := 0.0
	cancels := func(s sum) bool {
		if s.rounded() != 0 {
			leftover = max(leftover, math.Abs(s.rounded())/s.size)
		}
		return leftover <= cancelTol
	}
	for j, rj := range ray {
		if rj != 0 && !math.IsInf(pointedAt(-rj, m.ColLower[j], m.ColUpper[j]), 0) {
			return fmt.Errorf("the ray meets a bound of column %d", j+1)
		}
		if m.Quadratic() {
			var curvature sum
			curvature.addColumn(1, m.Q, nil, j, narrow(ray))
			if !cancels(curvature) {
				return errors.New("the objective curves along the ray")
			}
		}
		slope.addProduct(m.Sense()*m.Cost[j], 0, rj, 0)
	}
	for i, row := range product(m.A, nil, narrow(ray)) {
		open := math.IsInf(pointedAt(-row.rounded(), m.RowLower[i], m.RowUpper[i]), 0)
		if !open && !cancels(row) {
			return fmt.Errorf("the ray meets a bound of row %d", i+1)
		}
	}
	if !(slope.rounded() < -max(cancelTol, leftoverFactor*leftover)*slope.size) {
		return errors.New("the objective does not improve along the ray")
	}
	return nil
}
