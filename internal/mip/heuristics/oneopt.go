package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

// oneOpt moves each integer of the incumbent as far toward a lower cost as the rows allow, the dearest first.
type oneOpt struct{}

func (oneOpt) Run(c *Context) []float64 {
	m, x := c.Model, slices.Clone(c.Incumbent)
	activity := m.Activity(x)
	c.Monitor.Spend(int64(5*m.A.Nonzeros() + 5*m.Cols()))
	var movable []int
	for j, cost := range m.Cost {
		if cost != 0 && m.Is(j, model.Integer) && freeStep(m, x, activity, j) != 0 {
			movable = append(movable, j)
		}
	}
	if movable == nil {
		return nil
	}
	slices.SortStableFunc(movable, func(j, k int) int { return cmp.Compare(math.Abs(m.Cost[k]), math.Abs(m.Cost[j])) })
	for _, j := range movable {
		step := freeStep(m, x, activity, j)
		x[j] += step
		m.A.AddCol(activity, step, j)
	}
	return x
}

// freeStep returns the longest whole step of column j toward a lower cost that keeps its bounds and rows.
// It is 0 if nothing limits the step.
func freeStep(m *model.Model, x, activity []float64, j int) float64 {
	direction, room := 1.0, m.ColUpper[j]-x[j]
	if m.Cost[j] > 0 {
		direction, room = -1, x[j]-m.ColLower[j]
	}
	index, value := m.A.Col(j)
	for t := 0; t < len(index) && room+jumpTol >= 1; t++ {
		i, rate := index[t], direction*value[t]
		room = min(room, max((m.RowUpper[i]-activity[i])/rate, (m.RowLower[i]-activity[i])/rate))
	}
	if room == model.Inf {
		return 0
	}
	return direction * max(math.Floor(room+jumpTol), 0)
}
