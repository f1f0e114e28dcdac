package projection

import (
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

const (
	// correctionPivot replaces pivotTol. The edges of an ill-conditioned vertex are very long, and the
	// cosines of the constraints that block them as small.
	correctionPivot = 1e-16
	// correctionTol is the tolerance of a correction, and infeasibleTol that at which it is found
	// infeasible: the costs are magnified, but the slopes of the violations are not.
	correctionTol, infeasibleTol = 1e-9, 1e-14
)

// Correct is gradient projection on the LP of an answer's magnified error, from the working set in
// opt.Basis. The activities of that LP's rows have costs, so they become columns: adding those costs
// to the columns' would cancel the very digits that are to be gained.
func Correct(lp *model.Model, rowCost []float64, opt method.Options, mon *method.Monitor) *model.Solution {
	n, m := lp.Cols(), lp.Rows()
	w := newWalker(&model.Model{
		A:        lp.A.WithUnitColumns(sparse.Span(m), -1),
		Cost:     slices.Concat(lp.Cost, rowCost),
		ColLower: slices.Concat(lp.ColLower, lp.RowLower),
		ColUpper: slices.Concat(lp.ColUpper, lp.RowUpper),
		RowLower: make([]float64, m),
		RowUpper: make([]float64, m),
	}, false, mon)
	w.origin = method.Vertex
	w.tol = correctionTol
	w.corrects = true
	start := &model.Basis{Cols: slices.Concat(opt.Basis.Cols, opt.Basis.Rows), Rows: make([]model.Place, m)}
	w.moveTo(make([]float64, n+m), w.nonbasic(start))

	status, err := w.solve()
	if err == nil && status == model.Infeasible {
		w.tol = infeasibleTol
		status, err = w.solve()
	}
	if err != nil {
		status = ""
	}
	s := w.solution(status)
	vertex := w.nearestVertex()
	if vertex == nil {
		return nil
	}
	basis := &model.Basis{Cols: vertex.Cols[:n:n], Rows: vertex.Cols[n:]}
	if s.Ray != nil {
		s.Ray = s.Ray[:n]
	}
	return &model.Solution{Status: status, Basis: basis, Farkas: s.Farkas, Ray: s.Ray}
}

// nearestVertex walks to a vertex with no regard to the objective, and returns its basis. That has
// too many members if rounding keeps it from a vertex, and is nil if it is stopped.
func (w *walker) nearestVertex() *model.Basis {
	if w.set.Nullity() > 0 && w.projectToVertex(w.violations == 0, false) != nil {
		return nil
	}
	return w.basis()
}
