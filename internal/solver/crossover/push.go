package crossover

import (
	"math"

	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
)

const (
	// pivotTol is the least entry that can block a push.
	pivotTol = 1e-5
	// harrisTol is the violation allowed for the sake of a larger pivot.
	harrisTol = 1e-8
)

// pushDuals takes the reduced cost of each basic variable to zero. If that of a
// nonbasic one would lose its sign first, the two change places.
func (s *state) pushDuals() error {
	var blockers []basis.Blocker
	pushes := s.byWeight(func(j int32) bool { return s.Slot[j] >= 0 && s.z[j] != 0 })
	for done, j := range pushes {
		r := int(s.Slot[j])
		if r < 0 {
			continue
		}
		if s.mon.Stopped() {
			return method.ErrStopped
		}
		s.TableauRow(s.row, r, s.lower, s.upper)
		s.spend(2 * len(s.row.Index))
		sign := math.Copysign(1, s.z[j])
		blockers = s.dualBlockers(blockers[:0], s.z[j])
		q, step := basis.FirstBlocker(blockers, math.Abs(s.z[j]), harrisTol)
		s.z[j] -= sign * step
		s.stepDuals(sign * step)
		if q < 0 {
			continue
		}
		s.z[q] = 0
		s.ReplaceByRow(r, int(q), s.row.Value[q])
		if err := s.pivoted(len(pushes) - done); err != nil {
			return err
		}
	}
	return nil
}

// dualBlockers appends the nonbasic variables whose reduced costs would lose their signs in a step
// along the tableau row. Most are far from that, so they are ruled out by size before their signs,
// which the processor cannot predict, are looked at.
func (s *state) dualBlockers(blockers []basis.Blocker, step float64) []basis.Blocker {
	sign := math.Copysign(1, step)
	for _, k := range s.row.Index {
		room := math.Abs(s.z[k])
		if room > math.Abs(step*s.row.Value[k]) {
			continue
		}
		// z[k] falls at this rate; it may not, unless x[k] is at its upper bound.
		rate := sign * s.row.Value[k]
		if rate > pivotTol && s.x[k] != s.upper[k] || rate < -pivotTol && s.x[k] != s.lower[k] {
			blockers = append(blockers, basis.Blocker{ID: k, Room: room, Rate: math.Abs(rate)})
		}
	}
	return blockers
}

// stepDuals takes a step along the tableau row. A reduced cost that would get the wrong sign stops at zero.
func (s *state) stepDuals(step float64) {
	if step == 0 {
		return
	}
	for _, k := range s.row.Index {
		z := s.z[k] - step*s.row.Value[k]
		keepsSign := z*s.z[k] > 0
		if !keepsSign && (z < 0 && s.x[k] != s.upper[k] || z > 0 && s.x[k] != s.lower[k]) {
			z = 0
		}
		s.z[k] = z
	}
}

// pushPrimals takes each nonbasic variable to its nearer bound, or a free one to
// zero. If a basic variable meets a bound first, the two change places.
func (s *state) pushPrimals() error {
	var blockers []basis.Blocker
	pushes, start := s.byWeight(func(j int32) bool { return s.Slot[j] < 0 && s.between(j) }), s.mon.Spent()
	for done, j := range pushes {
		if len(pushes)-done > s.M/fewPushes && s.shortcut.pays(s.mon.Spent()-start, done, len(pushes)) {
			return errFar
		}
		if s.Slot[j] >= 0 {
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
		s.SolveColumn(int(j))
		s.spend(2 * len(s.Column.Index))
		blockers = blockers[:0]
		for _, r := range s.Column.Index {
			if k, rate := s.Head[r], sign*s.Column.Value[r]; rate > pivotTol {
				blockers = append(blockers, basis.Blocker{ID: r, Room: s.x[k] - s.lower[k], Rate: rate})
			} else if rate < -pivotTol {
				blockers = append(blockers, basis.Blocker{ID: r, Room: s.upper[k] - s.x[k], Rate: -rate})
			}
		}
		r, step := basis.FirstBlocker(blockers, math.Abs(goal-s.x[j]), harrisTol)
		for _, slot := range s.Column.Index {
			k := s.Head[slot]
			s.x[k] = min(max(s.x[k]-sign*step*s.Column.Value[slot], s.lower[k]), s.upper[k])
		}
		if r < 0 {
			s.x[j] = goal
			continue
		}
		s.x[j] += sign * step
		s.Replace(int(r), int(j))
		if err := s.pivoted(len(pushes) - done); err != nil {
			return err
		}
	}
	return nil
}
