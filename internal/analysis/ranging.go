package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/scale"
)

// Interval is a closed range, whose ends may be infinite.
type Interval [2]float64

// Ranges holds the values over which a basis stays optimal, if one number changes
// at a time: each column's cost, and each row's bound. That bound is the one that
// the row rests on, both for an equation, and otherwise the nearer.
type Ranges struct{ Cost, RHS []Interval }

// rateTol is the least entry of the scaled tableau that is not rounding.
const rateTol = 1e-10

// ranger holds a basis of the scaled model, with each variable's place, bounds, value
// and reduced cost.
type ranger struct {
	*basis.Basis
	places                 []model.Place
	lower, upper, value, d []float64
	row                    *sparse.Vector
}

// FindRanges returns the ranges of an optimum with a basis.
func FindRanges(ctx context.Context, m *model.Model, s *model.Solution) (*Ranges, error) {
	if s.Basis == nil {
		return nil, errors.New("the method did not end at a basis")
	}
	factors := scale.Choose(m)
	r := newRanger(m, factors, s)
	r.LU.Stop = func() bool { return ctx.Err() != nil }
	if repairs, err := r.Refactor(); err != nil || len(repairs) > 0 {
		return nil, errors.New("the basis is too nearly singular")
	}
	ranges := &Ranges{make([]Interval, m.Cols()), make([]Interval, m.Rows())}
	for j, c := range m.Cost {
		ranges.Cost[j] = r.costChange(j).around(c, 1/(factors.Objective*factors.Col[j]))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	for i, activity := range m.Activity(s.X) {
		lower, upper := m.RowLower[i], m.RowUpper[i]
		switch place := s.Basis.Rows[i]; {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case place == model.Basic || place == model.AtZero:
			ranges.RHS[i] = slackRange(activity, lower, upper)
		case lower == upper:
			ranges.RHS[i] = r.boundChange(i).around(lower, 1/factors.Row[i])
		case place == model.AtLower:
			ranges.RHS[i] = r.boundChange(i).around(lower, 1/factors.Row[i])
			ranges.RHS[i][1] = min(ranges.RHS[i][1], upper)
		default:
			ranges.RHS[i] = r.boundChange(i).around(upper, 1/factors.Row[i])
			ranges.RHS[i][0] = max(ranges.RHS[i][0], lower)
		}
	}
	return ranges, nil
}

func newRanger(m *model.Model, f *scale.Factors, s *model.Solution) *ranger {
	scaled, n := f.Apply(m), m.Cols()
	r := &ranger{places: slices.Concat(s.Basis.Cols, s.Basis.Rows),
		lower: slices.Clone(
			scaled.ColLower), upper: slices.Clone(scaled.ColUpper), value: f.Point(s.X), d: m.ReducedCosts(s.X, s.Y),
		row: sparse.NewVector(n + m.Rows())}
	for j := range r.d {
		r.d[j] *= f.Objective * f.Col[j]
	}
	for i, activity := range scaled.Activity(r.value) {
		r.lower, r.upper = append(r.lower, -scaled.RowUpper[i]), append(r.upper, -scaled.RowLower[i])
		r.value, r.d = append(r.value, -activity), append(r.d, -s.Y[i]*f.Objective/f.Row[i])
		r.places[n+i] = r.places[n+i].Mirrored()
	}
	var members []int32
	for k, place := range r.places {
		if place == model.Basic {
			members = append(members, int32(k))
		}
	}
	r.Basis = basis.New(scaled.A, members)
	r.LU.Tighten()
	return r
}

var everything = Interval{-model.Inf, model.Inf}

// keep narrows the interval of t so that room − t·rate stays at least 0.
func (v *Interval) keep(room, rate float64) {
	room = max(room, 0)
	if rate > rateTol {
		v[1] = min(v[1], room/rate)
	} else if rate < -rateTol {
		v[0] = max(v[0], room/rate)
	}
}

// around turns an interval of changes, in the given unit, into one of values.
func (v Interval) around(centre, unit float64) Interval {
	for end := range v {
		// What is left of a sum that cancels is zero.
		v[end] = centre + v[end]*unit
		if math.Abs(v[end]) < 1e-12*math.Abs(centre) {
			v[end] = 0
		}
	}
	return Interval{min(v[0], v[1]), max(v[0], v[1])}
}

// costChange returns the changes in column j's cost that leave every reduced
// cost with its sign.
func (r *ranger) costChange(j int) Interval {
	r.row.Clear()
	if r.places[j] != model.Basic {
		r.row.Add(int32(j), -1)
	} else {
		r.TableauRow(r.row, int(r.Slot[j]), r.lower, r.upper)
	}
	change := everything
	for _, k := range r.row.Index {
		if r.lower[k] == r.upper[k] {
			continue
		}
		if r.places[k] != model.AtUpper {
			change.keep(r.d[k], r.row.Value[k])
		}
		if r.places[k] != model.AtLower {
			change.keep(-r.d[k], -r.row.Value[k])
		}
	}
	return change
}

// boundChange returns the changes in a nonbasic row's activity that keep the
// basic variables within their bounds.
func (r *ranger) boundChange(i int) Interval {
	r.SolveColumn(r.N + i)
	change := everything
	for _, slot := range r.Column.Index {
		k, rate := r.Head[slot], r.Column.Value[slot]
		change.keep(r.upper[k]-r.value[k], rate)
		change.keep(r.value[k]-r.lower[k], -rate)
	}
	return change
}

// slackRange is for a basic row, whose bound may go anywhere short of its activity.
func slackRange(activity, lower, upper float64) Interval {
	switch {
	case lower == upper:
		return Interval{lower, upper}
	case upper-activity < activity-lower:
		return Interval{min(activity, upper), model.Inf}
	case lower > -model.Inf:
		return Interval{-model.Inf, max(activity, lower)}
	}
	return everything
}
