package heuristics

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// jumpTol is the size below which a violation, a score or a slope is rounding.
const jumpTol = 1e-9

// jumper is the state of a local search. It minimizes a penalty: the weighted sum of the rows'
// violations and of the objective. Each column has one move, its jump, and a score, which is what that
// would take off the penalty. The scores are kept up to date as other columns move.
type jumper struct {
	m        *model.Model
	byRows   *sparse.Matrix
	x        []float64
	columns  []jump
	rows     []weightedRow
	violated indexSet
	// improving has every column with a positive score, and some that had one.
	improving indexSet
	// outdated has the columns whose best value may have changed with the weights.
	outdated indexSet

	objective, objectiveWeight float64
	withCost                   []int32
	breakpoints                []breakpoint
	work                       int
}

type jump struct{ step, score float64 }

type weightedRow struct {
	activity, lower, upper float64
	// A weight starts at its increment, which is 1 over the row's largest coefficient.
	weight, increment float64
	// reach is the most that one column can change the activity by.
	reach float64
}

func (r *weightedRow) violation(activity float64) float64 {
	if activity > r.upper {
		return activity - r.upper
	}
	if activity < r.lower {
		return r.lower - activity
	}
	return 0
}

// isOutOfReach reports whether no single move from an activity can violate the row.
func (r *weightedRow) isOutOfReach(activity float64) bool {
	return activity+r.reach <= r.upper && activity-r.reach >= r.lower
}

// breakpoint is a value of a column at which the slope of the penalty rises.
type breakpoint struct{ at, rise float64 }

// newJumper starts from the point within m's bounds that is nearest to x.
func newJumper(m *model.Model, byRows *sparse.Matrix, x []float64) *jumper {
	s := &jumper{
		m:         m,
		byRows:    byRows,
		x:         m.Clipped(m.Snapped(x)),
		columns:   make([]jump, m.Cols()),
		rows:      make([]weightedRow, m.Rows()),
		violated:  newIndexSet(m.Rows()),
		improving: newIndexSet(m.Cols()),
		outdated:  newIndexSet(m.Cols()),
		work:      10 * m.A.Nonzeros(),
	}
	s.objective = m.Objective(s.x)
	for i, activity := range m.Activity(s.x) {
		index, value := byRows.Col(i)
		increment := 1 / max(model.MaxAbs(value), jumpTol)
		s.rows[i] = weightedRow{
			activity: activity, lower: m.RowLower[i], upper: m.RowUpper[i], weight: increment, increment: increment,
		}
		for t, j := range index {
			s.rows[i].reach = max(s.rows[i].reach, math.Abs(value[t])*(m.ColUpper[j]-m.ColLower[j]))
		}
		s.updateViolated(int32(i))
	}
	for j := range int32(m.Cols()) {
		if m.Cost[j] != 0 {
			s.withCost = append(s.withCost, j)
		}
		s.chooseJump(j)
	}
	return s
}

func (s *jumper) updateViolated(i int32) {
	row := &s.rows[i]
	if row.violation(row.activity) > jumpTol*(1+math.Abs(row.activity)) {
		s.violated.add(i)
	} else {
		s.violated.remove(i)
	}
}

func (s *jumper) addToScore(j int32, change float64) {
	s.columns[j].score += change
	if change > 0 && s.columns[j].score > jumpTol {
		s.improving.add(j)
	}
}

// move makes column j's jump, and updates the scores of the columns that share a row with it.
func (s *jumper) move(j int32) {
	step := s.columns[j].step
	s.x[j] += step
	s.objective += s.m.Cost[j] * step
	index, value := s.m.A.Col(int(j))
	for t, i := range index {
		row := &s.rows[i]
		before := row.activity
		row.activity += value[t] * step
		if !row.isOutOfReach(before) || !row.isOutOfReach(row.activity) {
			s.updateViolated(i)
			s.rescoreRow(i, before)
		}
	}
	s.chooseJump(j)
}

func (s *jumper) rescoreRow(i int32, before float64) {
	row := &s.rows[i]
	rise := row.violation(row.activity) - row.violation(before)
	index, value := s.byRows.Col(int(i))
	s.work += 10 + 8*len(index)
	for t, j := range index {
		change := value[t] * s.columns[j].step
		s.addToScore(j, row.weight*(rise-row.violation(row.activity+change)+row.violation(before+change)))
	}
}

// raiseViolatedWeights makes the violated rows count for more.
func (s *jumper) raiseViolatedWeights() {
	for _, i := range s.violated.members {
		s.raiseWeight(i)
	}
	for _, j := range s.outdated.members {
		s.chooseJump(j)
	}
	s.outdated.clear()
}

func (s *jumper) raiseWeight(i int32) {
	row := &s.rows[i]
	row.weight += row.increment
	violation := row.violation(row.activity)
	index, value := s.byRows.Col(int(i))
	s.work += 10 + 8*len(index)
	for t, j := range index {
		if s.hasTwoValues(j) {
			s.addToScore(j, row.increment*(violation-row.violation(row.activity+value[t]*s.columns[j].step)))
		} else {
			s.outdated.add(j)
		}
	}
}

// raiseObjectiveWeight makes the objective count for more.
func (s *jumper) raiseObjectiveWeight(increment float64) {
	s.objectiveWeight += increment
	s.work += 6 * len(s.withCost)
	for _, j := range s.withCost {
		if s.hasTwoValues(j) {
			s.addToScore(j, -increment*s.m.Cost[j]*s.columns[j].step)
		} else {
			s.chooseJump(j)
		}
	}
}

func (s *jumper) hasTwoValues(j int32) bool {
	return s.m.ColUpper[j]-s.m.ColLower[j] == 1 && s.m.Is(int(j), model.Integer)
}

// chooseJump gives column j the move to its value with the least penalty, and scores it afresh. A
// column with two values always moves to the other.
func (s *jumper) chooseJump(j int32) {
	lower, upper := s.m.ColLower[j], s.m.ColUpper[j]
	var to float64
	if s.hasTwoValues(j) {
		to = lower + upper - s.x[j]
	} else {
		to = min(max(s.minimizer(int(j)), lower), upper)
	}
	if math.IsInf(to, 0) {
		to = s.x[j]
	}
	step := to - s.x[j]
	score := -s.objectiveWeight * s.m.Cost[j] * step
	index, value := s.m.A.Col(int(j))
	s.work += 30 + 6*len(index)
	for t, i := range index {
		row := &s.rows[i]
		score += row.weight * (row.violation(row.activity) - row.violation(row.activity+value[t]*step))
	}
	s.columns[j] = jump{step: step}
	s.addToScore(j, score)
}

// minimizer walks over the breakpoints of column j until the slope is no longer negative. It may
// return an infinite value.
func (s *jumper) minimizer(j int) float64 {
	index, value := s.m.A.Col(j)
	slope := s.objectiveWeight * s.m.Cost[j]
	s.breakpoints = s.breakpoints[:0]
	for t, i := range index {
		row := &s.rows[i]
		rise := row.weight * math.Abs(value[t])
		// The row holds while the column is between from and to.
		from := s.x[j] + (row.lower-row.activity)/value[t]
		to := s.x[j] + (row.upper-row.activity)/value[t]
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
	if slope > 0 {
		return -model.Inf
	}
	slices.SortFunc(s.breakpoints, func(a, b breakpoint) int { return cmp.Compare(a.at, b.at) })
	for _, b := range s.breakpoints {
		slope += b.rise
		if slope >= -jumpTol*b.rise {
			return b.at
		}
	}
	if slope < 0 {
		return model.Inf
	}
	return s.x[j]
}
