package crossover

import (
	"math"

	"example.com/lpsolve/internal/solver/method"
)

const (
	// pivotTol is the least entry that can block a push.
	pivotTol = 1e-6
	// harrisTol is the violation allowed for the sake of a larger pivot.
	harrisTol = 1e-8
)

// blocker is a variable that a push moves toward its limit.
type blocker struct {
	id         int32
	room, rate float64
}

// firstBlocker is Harris's ratio test for a push of length full. It returns -1
// for the blocker if the whole push is possible.
func firstBlocker(blockers []blocker, full float64) (id int32, step float64) {
	reach := full
	for _, b := range blockers {
		if b.room+harrisTol < reach*b.rate {
			reach = (b.room + harrisTol) / b.rate
		}
	}
	id, step = -1, full
	largest := 0.0
	for _, b := range blockers {
		if reach < full && b.rate > largest && b.room <= reach*b.rate {
			id, step, largest = b.id, b.room/b.rate, b.rate
		}
	}
	return id, step
}

// pushDuals takes the reduced cost of each basic variable to zero. If that of a
// nonbasic one would lose its sign first, the two change places.
func (s *state) pushDuals() error {
	var blockers []blocker
	for _, j := range s.byWeight(func(j int32) bool { return s.slot[j] >= 0 && s.z[j] != 0 }) {
		r := int(s.slot[j])
		if r < 0 {
			continue
		}
		if s.mon.Stopped() {
			return method.ErrStopped
		}
		s.computeRow(r)
		s.spend(2 * len(s.row.Index))
		sign := math.Copysign(1, s.z[j])
		blockers = blockers[:0]
		for _, k := range s.row.Index {
			// z[k] falls at this rate; it may not, unless x[k] is at its upper bound.
			rate := sign * s.row.Value[k]
			if rate > pivotTol && s.x[k] != s.upper[k] || rate < -pivotTol && s.x[k] != s.lower[k] {
				blockers = append(blockers, blocker{k, math.Abs(s.z[k]), math.Abs(rate)})
			}
		}
		q, step := firstBlocker(blockers, math.Abs(s.z[j]))
		s.z[j] -= sign * step
		for _, k := range s.row.Index {
			z := s.z[k] - sign*step*s.row.Value[k]
			if z < 0 && s.x[k] != s.upper[k] || z > 0 && s.x[k] != s.lower[k] {
				z = 0
			}
			s.z[k] = z
		}
		if q < 0 {
			continue
		}
		s.z[q] = 0
		s.lu.SolveColumn(s.column, int(q))
		if err := s.exchange(r, q); err != nil {
			return err
		}
	}
	return nil
}

// computeRow sets row to slot r's row of B⁻¹[A I], on the nonbasic variables
// that are not fixed.
func (s *state) computeRow(r int) {
	s.lu.SolveRow(s.rho, r)
	s.row.Clear()
	if 10*len(s.rho.Index) > len(s.head) {
		s.computeDenseRow()
		return
	}
	add := func(j int32, v float64) {
		if s.slot[j] < 0 && s.lower[j] != s.upper[j] {
			s.row.Add(j, v)
		}
	}
	for _, i := range s.rho.Index {
		rho := s.rho.Value[i]
		add(int32(s.n)+i, rho)
		index, value := s.byRows.Col(int(i))
		for k, j := range index {
			add(j, rho*value[k])
		}
	}
}

func (s *state) computeDenseRow() {
	for _, i := range s.rho.Index {
		s.row.Value[s.n+int(i)] = s.rho.Value[i]
		s.byRows.AddCol(s.row.Value, s.rho.Value[i], int(i))
	}
	for j, v := range s.row.Value {
		if v != 0 && s.slot[j] < 0 && s.lower[j] != s.upper[j] {
			s.row.Index = append(s.row.Index, int32(j))
		} else {
			s.row.Value[j] = 0
		}
	}
}

// pushPrimals takes each nonbasic variable to its nearer bound, or a free one to
// zero. If a basic variable meets a bound first, the two change places.
func (s *state) pushPrimals() error {
	var blockers []blocker
	for _, j := range s.byWeight(func(j int32) bool { return s.slot[j] < 0 && s.between(j) }) {
		if s.slot[j] >= 0 {
			continue
		}
		if s.mon.Stopped() {
			return method.ErrStopped
		}
		goal := s.lower[j]
		if s.upper[j]-s.x[j] < s.x[j]-goal {
			goal = s.upper[j]
		} else if math.IsInf(goal, 0) {
			goal = 0
		}
		sign := math.Copysign(1, goal-s.x[j])
		s.lu.SolveColumn(s.column, int(j))
		s.spend(2 * len(s.column.Index))
		blockers = blockers[:0]
		for _, r := range s.column.Index {
			if k, rate := s.head[r], sign*s.column.Value[r]; rate > pivotTol {
				blockers = append(blockers, blocker{r, s.x[k] - s.lower[k], rate})
			} else if rate < -pivotTol {
				blockers = append(blockers, blocker{r, s.upper[k] - s.x[k], -rate})
			}
		}
		r, step := firstBlocker(blockers, math.Abs(goal-s.x[j]))
		for _, slot := range s.column.Index {
			k := s.head[slot]
			s.x[k] = min(max(s.x[k]-sign*step*s.column.Value[slot], s.lower[k]), s.upper[k])
		}
		if r < 0 {
			s.x[j] = goal
			continue
		}
		s.x[j] += sign * step
		if err := s.exchange(int(r), j); err != nil {
			return err
		}
	}
	return nil
}
