package heuristics

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// shifting rounds the LP's point one column at a time, and repairs each row that this violates by rounding or
// shifting another column. It follows Berthold's "Primal heuristics for mixed integer programs".
type shifting struct{}

// mostIdleShifts is how many steps in a row may fail to lower the count of fractional columns and violated rows.
const mostIdleShifts = 50

// shifter is the state of one call.
type shifter struct {
	*Context
	x, activity []float64
	// unrounded has the fractional columns, and violated the rows.
	unrounded, violated indexSet
	// shifts counts, by side, the steps that have raised it. Undoing those is avoided.
	shifts []int32
}

func (shifting) Run(c *Context) []float64 {
	m := c.Model
	s := &shifter{
		Context:   c,
		x:         slices.Clone(c.Point),
		activity:  m.Activity(c.Point),
		unrounded: newIndexSet(m.Cols()),
		violated:  newIndexSet(m.Rows()),
		shifts:    make([]int32, len(c.locks)),
	}
	c.Monitor.Spend(int64(m.A.Nonzeros() + m.Cols()))
	for _, j := range c.Fractional {
		s.unrounded.add(int32(j))
	}
	for fewest, idle := s.defects(), 0; s.defects() > 0; idle++ {
		if idle == mostIdleShifts || !s.step() {
			return nil
		}
		if s.defects() < fewest {
			fewest, idle = s.defects(), -1
		}
	}
	if m.Objective(s.x) > c.Cutoff {
		return nil
	}
	return s.x
}

func (s *shifter) defects() int { return len(s.unrounded.members) + len(s.violated.members) }

// step repairs a violated row, or else rounds a column. It reports whether it could.
func (s *shifter) step() bool {
	if rows := s.violated.members; len(rows) > 0 {
		return s.repair(int(rows[s.Random.IntN(len(rows))]))
	}
	j := int(s.unrounded.members[0])
	if s.locks.up(j) < s.locks.down(j) {
		s.move(j, math.Ceil(s.x[j]))
	} else {
		s.move(j, math.Floor(s.x[j]))
	}
	return true
}

// repair moves the column of row i that risks least. Rounding a fractional column comes before any shift.
func (s *shifter) repair(i int) bool {
	const undoPenalty = 10 // in locks
	m := s.Model
	need := min(max(s.activity[i], m.RowLower[i]), m.RowUpper[i]) - s.activity[i]
	best, bestValue, leastRisk := -1, 0.0, model.Inf
	index, value := s.rows().Col(i)
	s.Monitor.Spend(int64(10 * len(index)))
	for t, column := range index {
		j := int(column)
		side, _ := propagation.Term(j, need*value[t])
		to := s.shiftedValue(j, need/value[t])
		risk := float64(s.locks[side] + undoPenalty*s.shifts[side.Opposite()])
		if s.unrounded.has(column) {
			risk = -1 / (1 + risk)
		}
		if math.Abs(to-s.x[j]) > jumpTol && risk < leastRisk {
			best, bestValue, leastRisk = j, to, risk
		}
	}
	if best >= 0 {
		s.move(best, bestValue)
	}
	return best >= 0
}

// shiftedValue returns column j moved by so much, or on to the next whole number, within its bounds.
func (s *shifter) shiftedValue(j int, by float64) float64 {
	to := s.x[j] + by
	if sign := math.Copysign(1, by); s.Model.Is(j, model.Integer) {
		to = sign * math.Ceil(sign*to-jumpTol)
	}
	return min(max(to, s.Model.ColLower[j]), s.Model.ColUpper[j])
}

func (s *shifter) move(j int, to float64) {
	m := s.Model
	side, _ := propagation.Term(j, to-s.x[j])
	s.shifts[side]++
	m.A.AddCol(s.activity, to-s.x[j], j)
	s.x[j] = to
	s.unrounded.remove(int32(j))
	index, _ := m.A.Col(j)
	s.Monitor.Spend(int64(5 * len(index)))
	for _, i := range index {
		if s.activity[i] < m.RowLower[i]-jumpTol || s.activity[i] > m.RowUpper[i]+jumpTol {
			s.violated.add(i)
		} else {
			s.violated.remove(i)
		}
	}
}
