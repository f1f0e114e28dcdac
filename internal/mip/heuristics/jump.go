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

// feasibilityJump is Luteberget and Sartor's local search on the weighted sum of the rows'
// violations. It needs no LP.
type feasibilityJump struct{}

const (
	// The search gets jumpWork, and jumpWorkPerEntry for each nonzero: about as much as a root's LP.
	jumpWork, jumpWorkPerEntry = 500_000, 50
	// jumpSample is how many columns of violated rows are compared for each move.
	jumpSample = 20
	// jumpTol is the size below which a violation, a gain or a slope is rounding.
	jumpTol = 1e-9
)

func (feasibilityJump) Run(c *Context) []float64 {
	work := jumpWork + jumpWorkPerEntry*c.Model.A.Nonzeros()
	c.Monitor.Spend(int64(work))
	return newJumper(c.LP.Domain.Tightened(c.Model)).search(c.Random, work)
}

// jumper is the state of the local search.
type jumper struct {
	m      *model.Model
	byRows *sparse.Matrix
	x      []float64
	// By row. A weight starts at its increment, which is 1 over the row's largest coefficient.
	activity, weight, increment []float64
	violated                    []int32
	place                       []int32 // by row, 1 more than its place in violated, or 0
	breakpoints                 []breakpoint
	work                        int
}

// breakpoint is a value of a column at which the slope of the violations rises.
type breakpoint struct{ at, rise float64 }

func newJumper(m *model.Model) *jumper {
	s := &jumper{
		m:         m,
		byRows:    m.A.Transpose(),
		x:         m.Clipped(make([]float64, m.Cols())),
		increment: make([]float64, m.Rows()),
		place:     make([]int32, m.Rows()),
	}
	s.activity = m.Activity(s.x)
	for i := range m.Rows() {
		_, value := s.byRows.Col(i)
		s.increment[i] = 1 / max(model.MaxAbs(value), jumpTol)
		s.updateViolated(int32(i))
	}
	s.weight = slices.Clone(s.increment)
	return s
}

// search returns a point that meets the rows, or nil if so much work finds none. At a local
// minimum it raises the weights of the violated rows.
func (s *jumper) search(random *rand.Rand, work int) []float64 {
	for len(s.violated) > 0 {
		if s.work > work {
			return nil
		}
		best, bestValue, bestGain := -1, 0.0, jumpTol
		for range jumpSample {
			columns, _ := s.byRows.Col(int(s.violated[random.IntN(len(s.violated))]))
			if len(columns) == 0 {
				return nil
			}
			j := int(columns[random.IntN(len(columns))])
			if v, gain := s.jumpValue(j); gain > bestGain {
				best = j
				bestValue, bestGain = v, gain
			}
		}
		if best >= 0 {
			s.move(best, bestValue)
			continue
		}
		for _, i := range s.violated {
			s.weight[i] += s.increment[i]
		}
		s.work += len(s.violated)
	}
	return s.x
}

func (s *jumper) violation(i int32, activity float64) float64 {
	return max(s.m.RowLower[i]-activity, activity-s.m.RowUpper[i], 0)
}

// updateViolated keeps row i in or out of the list of violated rows.
func (s *jumper) updateViolated(i int32) {
	isViolated := s.violation(i, s.activity[i]) > jumpTol*(1+math.Abs(s.activity[i]))
	switch at := s.place[i]; {
	case isViolated && at == 0:
		s.violated = append(s.violated, i)
		s.place[i] = int32(len(s.violated))
	case !isViolated && at > 0:
		last := s.violated[len(s.violated)-1]
		s.violated[at-1], s.place[last] = last, at
		s.violated = s.violated[:len(s.violated)-1]
		s.place[i] = 0
	}
}

func (s *jumper) move(j int, to float64) {
	index, value := s.m.A.Col(j)
	for t, i := range index {
		s.activity[i] += value[t] * (to - s.x[j])
		s.updateViolated(i)
	}
	s.x[j] = to
}

// jumpValue returns the value of column j with the least violation, and what it gains.
func (s *jumper) jumpValue(j int) (v, gain float64) {
	lower, upper := s.m.ColLower[j], s.m.ColUpper[j]
	index, value := s.m.A.Col(j)
	s.work += 30 + 6*len(index)
	if s.m.Is(j, model.Integer) && upper-lower == 1 {
		v = lower + upper - s.x[j]
	} else {
		v = min(max(s.minimizer(j), lower), upper)
	}
	for t, i := range index {
		before := s.activity[i]
		after := before + value[t]*(v-s.x[j])
		gain += s.weight[i] * (s.violation(i, before) - s.violation(i, after))
	}
	return v, gain
}

// minimizer walks over the breakpoints of column j until the slope is no longer negative.
func (s *jumper) minimizer(j int) float64 {
	index, value := s.m.A.Col(j)
	slope := 0.0
	s.breakpoints = s.breakpoints[:0]
	for t, i := range index {
		rise := s.weight[i] * math.Abs(value[t])
		// The row holds while the column is between from and to.
		from := s.x[j] + (s.m.RowLower[i]-s.activity[i])/value[t]
		to := s.x[j] + (s.m.RowUpper[i]-s.activity[i])/value[t]
		from, to = min(from, to), max(from, to)
		if s.m.Is(j, model.Integer) {
			from, to = verify.WholeBounds(from, to)
		}
		if from > -model.Inf {
			s.breakpoints = append(s.breakpoints, breakpoint{from, rise})
			slope -= rise
		}
		if to < model.Inf {
			s.breakpoints = append(s.breakpoints, breakpoint{to, rise})
		}
	}
	s.work += 40 * len(s.breakpoints)
	slices.SortFunc(s.breakpoints, func(a, b breakpoint) int { return cmp.Compare(a.at, b.at) })
	for _, b := range s.breakpoints {
		slope += b.rise
		if slope >= -jumpTol*b.rise {
			return b.at
		}
	}
	return s.x[j]
}
