package presolve

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// step is the record of one reduction.
type step interface {
	// undo turns a solution of the model after the step into one of the model
	// before it. If the first is optimal with a basis, so is the second.
	undo(s *solution)
}

// rowKeeper and colKeeper are steps that refer to entries of rows and of columns.
type (
	rowKeeper interface{ rowSpan() *span }
	colKeeper interface{ colSpan() *span }
)

// keptRow and keptCol are embedded in such steps.
type (
	keptRow struct{ row span }
	keptCol struct{ col span }
)

func (k *keptRow) rowSpan() *span { return &k.row }
func (k *keptCol) colSpan() *span { return &k.col }

// keepOnlyWhatStepsNeed lets go of the two working copies of the matrix.
func (red *Reduction) keepOnlyWhatStepsNeed() {
	var rowEntries, colEntries int32
	for _, st := range red.steps {
		if k, ok := st.(rowKeeper); ok {
			rowEntries += k.rowSpan().len()
		}
		if k, ok := st.(colKeeper); ok {
			colEntries += k.colSpan().len()
		}
	}
	byRows, byCols := newStore(rowEntries), newStore(colEntries)
	for _, st := range red.steps {
		if k, ok := st.(rowKeeper); ok {
			*k.rowSpan() = byRows.add(red.byRows.entries(*k.rowSpan()))
		}
		if k, ok := st.(colKeeper); ok {
			*k.colSpan() = byCols.add(red.byCols.entries(*k.colSpan()))
		}
	}
	red.byRows, red.byCols = byRows, byCols
}

// solution is in the original's numbering. What is not yet restored is zero.
//
// A solution without a basis gets places from the signs of its multipliers. A
// Farkas vector is the duals of the model with no objective, so weight is then 0.
type solution struct {
	*Reduction
	x, y, z     []float64
	cols, rows  []model.Place
	weight      float64
	lastMet     int32 // see released
	withMargins bool  // see signMargin
}

// bySign returns the bound that a multiplier belongs to.
func bySign(multiplier float64) model.Place {
	if multiplier < 0 {
		return model.AtUpper
	}
	return model.AtLower
}

// across returns the place of a·v when v is at the bound p.
func across(p model.Place, a float64) model.Place {
	if a < 0 {
		return p.Mirrored()
	}
	return p
}

// Undo returns the original's solution.
func (red *Reduction) Undo(reduced *model.Solution) *model.Solution {
	whole := red.undo(reduced, false)
	if model.HasHugeDuals(whole.Y) {
		whole.Y = red.undo(reduced, true).Y // the places of that solution are no basis
	}
	if reduced.Ray != nil {
		whole.Ray = red.undoRay(reduced.X, reduced.Ray)
	}
	return whole
}

// undoRay takes the difference of two points far along the ray. Undoing is linear
// by pieces, and out there both lie in the last piece.
func (red *Reduction) undoRay(x, ray []float64) []float64 {
	const far, noise = 1e8, 1e-14
	along := func(distance float64) []float64 {
		point := slices.Clone(x)
		for j, r := range ray {
			point[j] += distance * r
		}
		return red.undo(&model.Solution{X: point}, false).X
	}
	distance := far * (1 + model.MaxAbs(x)) / model.MaxAbs(ray)
	near, difference := along(distance), along(2*distance)
	rounding := noise * model.MaxAbs(difference)
	for j := range difference {
		difference[j] -= near[j]
		if math.Abs(difference[j]) < rounding {
			difference[j] = 0
		}
	}
	return difference
}

func (red *Reduction) undo(reduced *model.Solution, withMargins bool) *model.Solution {
	m := red.original
	s := &solution{
		Reduction:   red,
		withMargins: withMargins,
		x:           make([]float64, m.Cols()),
		y:           make([]float64, m.Rows()),
		z:           make([]float64, m.Cols()),
		cols:        make([]model.Place, m.Cols()),
		rows:        make([]model.Place, m.Rows()),
	}
	s.load(reduced)
	for k := len(red.steps) - 1; k >= 0; k-- {
		red.steps[k].undo(s)
	}
	if reduced.Farkas != nil {
		return &model.Solution{Status: reduced.Status, Farkas: s.y}
	}
	for i := range s.y {
		s.y[i] *= m.Sense()
	}
	whole := &model.Solution{Status: reduced.Status, X: s.x, Y: s.y}
	if reduced.Basis != nil {
		whole.Basis = &model.Basis{Cols: s.cols, Rows: s.rows}
	}
	return whole
}

func (s *solution) load(from *model.Solution) {
	m, basis := s.Model, from.Basis
	x := from.X
	y := from.Y
	sense := m.Sense()
	if y == nil {
		y = make([]float64, m.Rows())
	}
	var z []float64
	if from.Farkas != nil {
		x = make([]float64, m.Cols())
		y = from.Farkas
		z = make([]float64, m.Cols())
		sense = 1
		basis = nil
		m.A.AddMulT(z, -1, y)
	} else {
		z, s.weight = m.ReducedCosts(x, y), 1
	}
	place := func(given []model.Place, k int, multiplier float64, fixed bool) model.Place {
		switch {
		case given == nil && multiplier == 0:
			return model.Basic
		case given == nil || fixed && given[k] != model.Basic:
			return bySign(multiplier)
		}
		return given[k]
	}
	if basis == nil {
		basis = &model.Basis{}
	}
	for k, j := range s.Reduction.cols {
		s.x[j], s.z[j] = x[k], sense*z[k]
		s.cols[j] = place(basis.Cols, k, s.z[j], m.ColLower[k] == m.ColUpper[k])
	}
	for i := range s.rows {
		s.rows[i] = model.Basic
	}
	for k, i := range s.Reduction.rows {
		s.y[i] = sense * y[k]
		s.rows[i] = place(basis.Rows, k, s.y[i], m.RowLower[k] == m.RowUpper[k])
	}
}

// rowValue returns the sum of a row's entries times x.
func (s *solution) rowValue(at span) float64 {
	index, value := s.byRows.entries(at)
	return sparse.Dot(index, value, s.x)
}

// columnDotY returns the sum of a column's entries times y.
func (s *solution) columnDotY(at span) float64 {
	index, value := s.byCols.entries(at)
	return sparse.Dot(index, value, s.y)
}
