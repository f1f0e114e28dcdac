package solver

import (
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/solver/scale"
)

// form is the user's model as a method sees it, and the way back.
type form struct {
	model      *model.Model
	factors    *scale.Factors
	reduction  *presolve.Reduction // nil without presolve
	dual       *presolve.Dual      // nil unless dualized
	tightening *presolve.Tightening
}

// newForm scales m, or what presolve has left of it. A method may get the dual of a presolved model,
// or the model with more bounds.
func newForm(m *model.Model, reduction *presolve.Reduction, chosen Method, opt Options) *form {
	f := &form{reduction: reduction}
	if reduction != nil {
		m = reduction.Model
	}
	switch {
	case reduction == nil:
	case chosen.takesDualOf(m):
		f.dual = presolve.Dualize(m)
		m = f.dual.Model
	case chosen.can(flips):
		m, f.tightening = presolve.Tighten(m)
	}
	if opt.NoScaling {
		f.factors = scale.Identity(m)
	} else {
		f.factors = scale.Choose(m)
	}
	f.model = f.factors.Apply(m)
	return f
}

func (m Method) takesDualOf(presolved *model.Model) bool {
	return m.favoursDual != nil && presolved.Class() == model.LP && m.favoursDual(presolved)
}

// forRival returns the form of another method on the same model, which f must be the form of. It shares
// f's scaled matrix, unless either method takes the dual or the rival wants more bounds.
func (f *form) forRival(m *model.Model, chosen Method, opt Options) *form {
	left := m
	if f.reduction != nil {
		left = f.reduction.Model
	}
	if f.dual != nil || chosen.can(flips) || f.reduction != nil && chosen.takesDualOf(left) {
		return newForm(m, f.reduction, chosen, opt)
	}
	shared := *f.model
	shared.ColLower, shared.ColUpper = f.factors.Point(left.ColLower), f.factors.Point(left.ColUpper)
	return &form{model: &shared, factors: f.factors, reduction: f.reduction}
}

// hasMatricesOf reports whether the form is m but for its scaling and its bounds.
func (f *form) hasMatricesOf(m *model.Model) bool {
	if f.reduction == nil {
		return true
	}
	left := f.reduction.Model
	return f.dual == nil && left.Maximize == m.Maximize && left.Rows() == m.Rows() && left.Cols() == m.Cols() &&
		slices.Equal(left.A.Value, m.A.Value) && slices.Equal(left.Q.Values(), m.Q.Values())
}

// Restore returns the user's solution that s is of the form.
func (f *form) Restore(s *model.Solution) *model.Solution {
	s = f.factors.Undo(s)
	if f.dual != nil {
		s = f.dual.Undo(s)
	}
	if f.tightening != nil {
		s = f.tightening.Undo(s)
	}
	if f.reduction != nil {
		s = f.reduction.Undo(s)
	}
	return s
}

// restoreChange renumbers the variables of a step as those of the user's model, which has so many columns.
func (f *form) restoreChange(c *method.Change, columns int) {
	if f.reduction == nil {
		return
	}
	cols, rows := f.reduction.Kept(), f.reduction.KeptRows()
	for _, list := range [][]int{c.Entered, c.Left, c.Added, c.Dropped} {
		for t, k := range list {
			if f.dual != nil {
				k = f.dual.Partner(k)
			}
			if k < len(cols) {
				list[t] = int(cols[k])
			} else {
				list[t] = columns + int(rows[k-len(cols)])
			}
		}
	}
	if f.dual != nil { // a variable is nonbasic while its multiplier is basic
		c.Entered, c.Left = c.Left, c.Entered
		c.Added, c.Dropped = c.Dropped, c.Added
	}
}

// Meaning returns what a verdict on the form suggests of the user's model.
func (f *form) Meaning(status model.Status) model.Status {
	switch {
	case f.dual != nil && status == model.Infeasible:
		return model.Unbounded
	case f.dual != nil && status == model.Unbounded:
		return model.Infeasible
	}
	return status
}

// Presolved returns the form's model, or nil if presolve has had no part in it.
func (f *form) Presolved() *model.Model {
	if f.reduction == nil {
		return nil
	}
	return f.model
}
