package heuristics

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// jumper is the state of Luteberget and Sartor's feasibility jump: a local search on the
// weighted sum of the rows' violations, which needs no LP.
type jumper struct {
	m               *model.Model
	byRows          *sparse.Matrix
	x               []float64
	activity        []float64
	weight          []float64
	violated, place []int32 // place is by row, from 1
	kinks           []kink
	work            int
}

// kink is a value of a column at which the slope of the violations rises.
type kink struct{ at, rise float64 }

// Jump returns a point that meets m's rows, or nil if so much work finds none.
func Jump(m *model.Model, random *rand.Rand, work int) []float64 {
	const sample = 20
	s := &jumper{m: m, byRows: m.A.Transpose(), x: m.Clipped(make([]float64, m.Cols())), weight: make([]float64, m.Rows()), place: make([]int32, m.Rows())}
	s.activity = m.Activity(s.x)
	unit := make([]float64, m.Rows())
	for i := range m.Rows() {
		_, value := s.byRows.Col(i)
		unit[i] = 1 / max(model.MaxAbs(value), 1e-9)
		s.weight[i] = unit[i]
		s.file(int32(i))
	}
	for len(s.violated) > 0 {
		if s.work > work {
			return nil
		}
		best, to, most := -1, 0.0, 1e-9
		for range sample {
			index, _ := s.byRows.Col(int(s.violated[random.IntN(len(s.violated))]))
			if len(index) == 0 {
				return nil
			}
			j := int(index[random.IntN(len(index))])
			if v, gain := s.bestValue(j); gain > most {
				best, to, most = j, v, gain
			}
		}
		if best >= 0 {
			s.move(best, to)
			continue
		}
		for _, i := range s.violated {
			s.weight[i] += unit[i]
		}
		s.work += len(s.violated)
	}
	return s.x
}

func (s *jumper) miss(i int32, activity float64) float64 {
	return max(s.m.RowLower[i]-activity, activity-s.m.RowUpper[i], 0)
}

// file keeps row i in or out of the list of violated rows.
func (s *jumper) file(i int32) {
	switch bad, at := s.miss(i, s.activity[i]) > 1e-9*(1+math.Abs(s.activity[i])), s.place[i]; {
	case bad && at == 0:
		s.violated = append(s.violated, i)
		s.place[i] = int32(len(s.violated))
	case !bad && at > 0:
		last := s.violated[len(s.violated)-1]
		s.violated[at-1], s.place[last] = last, at
		s.violated, s.place[i] = s.violated[:len(s.violated)-1], 0
	}
}

func (s *jumper) move(j int, to float64) {
	index, value := s.m.A.Col(j)
	for t, i := range index {
		s.activity[i] += value[t] * (to - s.x[j])
		s.file(i)
	}
	s.x[j] = to
}

// bestValue returns the value of column j with the least violation, and what it gains.
func (s *jumper) bestValue(j int) (v, gain float64) {
	lower, upper := s.m.ColLower[j], s.m.ColUpper[j]
	index, value := s.m.A.Col(j)
	s.work += 30 + 6*len(index)
	if s.m.Is(j, model.Integer) && upper-lower == 1 {
		v = lower + upper - s.x[j]
	} else {
		v = min(max(s.lowestPoint(j), lower), upper)
	}
	for t, i := range index {
		gain += s.weight[i] * (s.miss(i, s.activity[i]) - s.miss(i, s.activity[i]+value[t]*(v-s.x[j])))
	}
	return v, gain
}

// lowestPoint walks over the kinks of column j until the slope is no longer negative.
func (s *jumper) lowestPoint(j int) float64 {
	index, value := s.m.A.Col(j)
	slope := 0.0
	s.kinks = s.kinks[:0]
	for t, i := range index {
		a, rise := value[t], s.weight[i]*math.Abs(value[t])
		from, to := s.x[j]+(s.m.RowLower[i]-s.activity[i])/a, s.x[j]+(s.m.RowUpper[i]-s.activity[i])/a
		from, to = min(from, to), max(from, to)
		if s.m.Is(j, model.Integer) {
			from, to = verify.WholeBounds(from, to)
		}
		if from > -model.Inf {
			s.kinks, slope = append(s.kinks, kink{from, rise}), slope-rise
		}
		if to < model.Inf {
			s.kinks = append(s.kinks, kink{to, rise})
		}
	}
	s.work += 40 * len(s.kinks)
	slices.SortFunc(s.kinks, func(a, b kink) int { return cmp.Compare(a.at, b.at) })
	for _, k := range s.kinks {
		slope += k.rise
		if slope >= -1e-9*k.rise {
			return k.at
		}
	}
	return s.x[j]
}
