package presolve

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// Tightening is the way back from a model with the bounds that its rows imply.
//
// The dual simplex method gains by it: a column with two bounds needs no phase
// 1, and can be flipped. Each new bound is a little loose, so no feasible point
// rests on it, and an optimum and its basis need no undo.
type Tightening struct {
	a     *sparse.Matrix
	steps []implied
}

// implied records that row i bounded column j at side.
type implied struct {
	i, j int32
	side model.Place
}

const (
	// mostBound is the size past which a bound costs more digits than it is worth.
	mostBound = 1e7
	// looseness is the relative margin of a new bound.
	looseness = 1e-3
	// maxSweeps bounds the rounds in which one new bound leads to another.
	maxSweeps = 3
)

// Tighten gives the columns of m the bounds that they lack, where it can.
func Tighten(m *model.Model) (*model.Model, *Tightening) {
	boxed := *m
	boxed.ColLower, boxed.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	t, rows := &Tightening{a: m.A}, make([]activity, m.Rows())
	for range maxSweeps {
		open := 0
		clear(rows)
		for j, lower := range boxed.ColLower {
			index, value := m.A.Col(j)
			for p, i := range index {
				rows[i].add(value[p], lower, boxed.ColUpper[j])
			}
		}
		before := len(t.steps)
		for j, lower := range boxed.ColLower {
			if boxed.ColUpper[j]-lower == model.Inf {
				t.bound(&boxed, j, rows)
				open++
			}
		}
		if found := len(t.steps) - before; 100*found <= open || found >= open {
			break
		}
	}
	t.steps = slices.Clone(t.steps) // without its spare capacity
	return &boxed, t
}

func (t *Tightening) bound(m *model.Model, j int, rows []activity) {
	lower, upper := m.ColLower[j], m.ColUpper[j]
	least, most := -mostBound, mostBound
	var below, above implied
	index, value := m.A.Col(j)
	for p, i := range index {
		from, to := rows[i].implies(m.RowLower[i], m.RowUpper[i], value[p], lower, upper)
		if from > least {
			least, below = from, implied{i, int32(j), model.AtLower}
		}
		if to < most {
			most, above = to, implied{i, int32(j), model.AtUpper}
		}
	}
	if max(least, lower) > min(most, upper)+sameTol {
		return
	}
	t.steps = sparse.Room(t.steps, 2)
	hasBelow, hasAbove := least > -mostBound, most < mostBound
	least -= looseness * (1 + math.Abs(least))
	if hasBelow && least > lower {
		m.ColLower[j], t.steps = least, append(t.steps, below)
	}
	most += looseness * (1 + math.Abs(most))
	if hasAbove && most < upper {
		m.ColUpper[j], t.steps = most, append(t.steps, above)
	}
}

// Undo returns the solution for the model as it was. A Farkas vector that leans
// on a new bound takes in the row that implied it.
func (t *Tightening) Undo(s *model.Solution) *model.Solution {
	if s.Farkas == nil {
		return s
	}
	y := slices.Clone(s.Farkas)
	for _, st := range slices.Backward(t.steps) {
		if z := -t.a.ColDot(int(st.j), y); z != 0 && bySign(z) == st.side {
			index, value := t.a.Col(int(st.j))
			y[st.i] = plus(y[st.i], z/value[slices.Index(index, st.i)])
		}
	}
	return &model.Solution{Status: s.Status, Farkas: y}
}
