// Package certificate proves a model infeasible or unbounded for a method whose
// own iterates only suggest it. It borrows the simplex method for two LPs that
// ask nothing about an optimum.
package certificate

import (
	"errors"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/verify"
)

// Phase is what the borrowed work is counted as.
const Phase = "certificate"

// feasibleTol is the primal residual at which a helper LP may stop.
const feasibleTol = 1e-10

// Find reports whether it found a certificate that was accepted. If not, the
// model very likely has an optimum. The only error is method.ErrStopped.
func Find(m *model.Model, opt method.Options, mon *method.Monitor) (proved bool, err error) {
	opt = method.Options{Seed: opt.Seed}
	point, err := simplex.Dual(m.Feasibility(), opt, mon.BorrowAside(Phase, func(s *model.Solution) bool {
		if s.Status == model.Infeasible {
			proved = mon.Offer(s)
			return proved
		}
		return verify.Feasibility(m, s.X) <= feasibleTol
	}).As("simplex"))
	if !proved && !errors.Is(err, method.ErrStopped) {
		_, err = simplex.Primal(recession(m), opt, mon.BorrowAside(Phase, func(s *model.Solution) bool {
			if s.Status != model.Unbounded {
				return true
			}
			proved = mon.Offer(&model.Solution{Status: model.Unbounded, X: point.X, Ray: s.Ray})
			return proved
		}))
	}
	if errors.Is(err, method.ErrStopped) {
		return false, err
	}
	return proved, nil
}

// recession returns the LP over the directions that meet no bound of m and
// have Qd = 0. It is unbounded just when a feasible m is.
func recession(m *model.Model) *model.Model {
	r := &model.Model{Cost: m.Cost, A: m.A,
		RowLower: atZero(
			m.RowLower), RowUpper: atZero(m.RowUpper), ColLower: atZero(m.ColLower), ColUpper: atZero(m.ColUpper)}
	if !m.Quadratic() {
		return r
	}
	rowScale := make([]float64, m.Cols())
	for j := range rowScale {
		_, row := m.Q.Col(j)
		rowScale[j] = 1 / model.MaxAbs(row)
	}
	r.A = sparse.Stack(m.A, m.Q.Scaled(1, rowScale, model.Fill(m.Cols(), 1)))
	flat := make([]float64, m.Cols())
	r.RowLower, r.RowUpper = slices.Concat(r.RowLower, flat), slices.Concat(r.RowUpper, flat)
	return r
}

func atZero(bounds []float64) []float64 {
	moved := make([]float64, len(bounds))
	for k, b := range bounds {
		if math.IsInf(b, 0) {
			moved[k] = b
		}
	}
	return moved
}
