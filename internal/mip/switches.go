package mip

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// A semicontinuous column or a set switches columns off. Where those have bounds, binaries
// and rows say so, and presolve and the cuts can use them. The others are open: the search
// ignores them, and splits the model on one that its answer breaks.

// mostSwitched is the largest bound that a binary is multiplied by.
const mostSwitched = 1e7

// switched is a model with its switches written out.
type switched struct {
	kept  *model.Model // as given, without its sets and its open switches
	plain *model.Model // a minimization with integers only; its first columns are the model's
	open  *model.Model // as given, with only the open switches
	rows  []model.Constraint
	links []link
	// lower and upper bound the columns, with what the rows imply.
	lower, upper []float64
}

// link says that a column is zero unless one of some binaries is on.
type link struct {
	column int32
	on     []int32
	// own says that the binary is the semicontinuous column's own.
	own bool
}

func writeOut(m *model.Model) *switched {
	s := &switched{kept: m, plain: m.Relaxed(), open: m.Relaxed()}
	s.plain.Kinds, s.plain.RowNames, s.plain.ColNames = make([]model.Kind, m.Cols()), nil, nil
	for j := range m.Cols() {
		if m.Is(j, model.Integer) {
			s.plain.Kinds[j] = model.Integer
			s.plain.ColLower[j], s.plain.ColUpper[j] = verify.WholeBounds(s.plain.ColLower[j], s.plain.ColUpper[j])
		}
	}
	if m.Maximize {
		s.plain = s.plain.Negated()
	}
	if len(m.Sets) == 0 && m.Count(model.Semicontinuous) == 0 {
		return s
	}
	s.findBounds()
	s.kept, s.open.Kinds, s.plain.Cost = m.WithOwnBounds(), make([]model.Kind, m.Cols()), slices.Clone(s.plain.Cost)
	s.kept.Kinds, s.kept.Sets = slices.Clone(m.Kinds), nil
	for j := range m.Cols() {
		if m.Is(j, model.Semicontinuous) {
			s.addColumn(m, j)
		}
	}
	for _, set := range m.Sets {
		s.addSet(set)
	}
	a := *m.A
	a.Cols, a.Start = len(s.plain.Cost), append(slices.Clip(a.Start), slices.Repeat(a.Start[a.Cols:][:1], len(s.plain.Cost)-a.Cols)...)
	s.plain.A = &a
	s.plain = s.plain.WithRows(s.rows)
	return s
}

func (s *switched) findBounds() {
	d := propagation.New(s.plain)
	s.lower, s.upper = slices.Clone(s.plain.ColLower), slices.Clone(s.plain.ColUpper)
	if !d.Propagate() {
		return
	}
	// A bound that was computed gets a margin, so that no point rests on it.
	const margin = 1e-3
	for j := range s.lower {
		s.lower[j] = max(s.lower[j], d.Lower(j)-margin*(math.Abs(d.Lower(j))+margin))
		s.upper[j] = min(s.upper[j], d.Upper(j)+margin*(math.Abs(d.Upper(j))+margin))
	}
}

func (s *switched) bounded(j int32) bool { return max(-s.lower[j], s.upper[j]) <= mostSwitched }

func (s *switched) binary() int32 {
	p := s.plain
	p.Cost, p.Kinds, p.ColLower, p.ColUpper = append(p.Cost, 0), append(p.Kinds, model.Integer), append(p.ColLower, 0), append(p.ColUpper, 1)
	return int32(len(p.Cost) - 1)
}

// between adds lower·Σ on ≤ x[column] ≤ upper·Σ on.
func (s *switched) between(l link, lower, upper float64) {
	s.links = append(s.links, l)
	for side, bound := range [2]float64{lower, upper} {
		row := model.Constraint{Index: append([]int32{l.column}, l.on...), Value: append([]float64{1}, model.Fill(len(l.on), -bound)...), Upper: model.Inf}
		if side == 1 {
			row.Lower, row.Upper = -model.Inf, 0
		}
		if bound == 0 {
			row.Index, row.Value = row.Index[:1], row.Value[:1]
		}
		s.rows = append(s.rows, row)
	}
}

func (s *switched) addColumn(m *model.Model, j int) {
	lower, upper := m.ColLower[j], m.ColUpper[j]
	switch {
	case lower > upper || lower <= 0 && upper >= 0: // the relaxed bounds say it all
	case s.bounded(int32(j)):
		s.between(link{int32(j), []int32{s.binary()}, true}, max(lower, s.lower[j]), min(upper, s.upper[j]))
		return
	default:
		s.open.Kinds[j], s.open.ColLower[j], s.open.ColUpper[j] = model.Semicontinuous, lower, upper
	}
	s.kept.Kinds[j] &^= model.Semicontinuous
	s.kept.SetBounds(j, s.plain.ColLower[j], s.plain.ColUpper[j])
}

func (s *switched) isOpen(set model.Set) bool {
	return len(set.Members) > set.Order && slices.ContainsFunc(set.Members, func(member model.Member) bool { return !s.bounded(member.Column) })
}

// addSet gives each window of neighbours a binary, of which one is 1.
func (s *switched) addSet(set model.Set) {
	switch {
	case len(set.Members) <= set.Order:
		return
	case s.isOpen(set):
		s.open.Sets = append(s.open.Sets, set)
		return
	}
	windows := make([]int32, len(set.Members)-set.Order+1)
	for k := range windows {
		windows[k] = s.binary()
	}
	s.rows = append(s.rows, model.Constraint{Index: windows, Value: model.Fill(len(windows), 1), Lower: 1, Upper: 1})
	for k, member := range set.Members {
		j := member.Column
		s.between(link{column: j, on: windows[max(k-set.Order+1, 0):min(k+1, len(windows))]}, s.lower[j], s.upper[j])
	}
}

// chosen returns the kept model with its switches set by the binaries of x. The columns cannot
// say how they are set: the noise in one may be larger than the value of another.
func (s *switched) chosen(x []float64) *model.Model {
	if len(s.links) == 0 {
		return s.kept
	}
	m := s.kept.WithOwnBounds()
	m.Kinds = slices.Clone(m.Kinds)
	for _, l := range s.links {
		if !slices.ContainsFunc(l.on, func(b int32) bool { return x[b] > 0.5 }) {
			switchOff(m, int(l.column))
		} else if l.own {
			m.Kinds[l.column] &^= model.Semicontinuous
		}
	}
	return m
}

// split returns two parts of m that together hold its points, by an open switch of column j.
// Each has one semicontinuous column or set member fewer, so the splitting ends.
func (s *switched) split(m *model.Model, j int, x []float64) (parts [2]*model.Model) {
	for half := range parts {
		parts[half] = m.WithOwnBounds()
		parts[half].Kinds, parts[half].Sets = slices.Clone(m.Kinds), slices.Clone(m.Sets)
	}
	if s.open.Is(j, model.Semicontinuous) {
		parts[0].Kinds[j] &^= model.Semicontinuous
		switchOff(parts[1], j)
		return parts
	}
	isColumn := func(member model.Member) bool { return int(member.Column) == j }
	k := slices.IndexFunc(m.Sets, func(set model.Set) bool { return slices.ContainsFunc(set.Members, isColumn) && s.isOpen(set) })
	set := m.Sets[k]
	// The cut goes between the windows, as near to the middle of the nonzeros as it can.
	first, last := len(set.Members), 0
	for at, member := range set.Members {
		if x[member.Column] != 0 {
			first, last = min(first, at), at
		}
	}
	at := min(max((first+last+2-set.Order)/2, 1), len(set.Members)-set.Order)
	for half, keep := range [2][2]int{{0, at + set.Order - 1}, {at, len(set.Members)}} {
		parts[half].Sets[k].Members = set.Members[keep[0]:keep[1]]
		for _, member := range slices.Concat(set.Members[:keep[0]], set.Members[keep[1]:]) {
			switchOff(parts[half], int(member.Column))
		}
	}
	return parts
}

// switchOff holds a column at zero. If that is outside its bounds, they cross.
func switchOff(m *model.Model, j int) {
	if m.Is(j, model.Semicontinuous) {
		m.Kinds[j] &^= model.Semicontinuous
		m.SetBounds(j, 0, 0)
	}
	m.SetBounds(j, max(m.ColLower[j], 0), min(m.ColUpper[j], 0))
}

// touched returns a column of an open switch that a ray moves, or -1.
func (s *switched) touched(ray []float64) int {
	columns := slices.DeleteFunc(sparse.Span(len(ray)), func(j int32) bool { return !s.open.Is(int(j), model.Semicontinuous) })
	for _, set := range s.open.Sets {
		for _, member := range set.Members {
			columns = append(columns, member.Column)
		}
	}
	if k := slices.IndexFunc(columns, func(j int32) bool { return ray[j] != 0 }); k >= 0 {
		return int(columns[k])
	}
	return -1
}
