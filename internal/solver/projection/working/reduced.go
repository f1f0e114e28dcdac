package working

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
)

// Reduced is a working set on the sparse null space Z = [−B⁻¹S; I] of Wolfe's reduced gradient method.
// Of the constraints that are not held, m are basic and the rest superbasic. The rates of the superbasics
// are the coordinates of a direction, and lengths are measured in them. So M = ZZᵀ takes two solves with B
// and nothing else, but it is not the paper's orthogonal projection.
type Reduced struct {
	members
	mon   *method.Monitor
	lost  func(k int)
	basis *basis.Basis
	// room says, by constraint, how clearly it is inactive. The basis prefers those with most.
	room []float64
	// A constraint's entries in these two differ unless it is held, as TableauRow expects of bounds.
	zero, open []float64

	row, work *sparse.Vector
	lambda    []float64
}

// NewReduced returns an empty set. Its first basis is chosen among the constraints whose room is over 1.
// One that turns out to depend on the others is dropped, and lost is told.
func NewReduced(a Normals, room []float64, mon *method.Monitor, lost func(k int)) *Reduced {
	s := &Reduced{members: newMembers(a), mon: mon, lost: lost, room: room}
	all := s.n + s.m
	s.zero = make([]float64, all)
	s.open = model.Fill(all, 1)
	s.lambda = make([]float64, all)
	s.row = sparse.NewVector(all)
	s.work = sparse.NewVector(s.m)
	return s
}

// Load holds those of the constraints that are independent.
func (s *Reduced) Load(constraints []int32) {
	for _, k := range constraints {
		s.hold(int(k))
	}
	s.setBasis(s.roomiest(), firstBasisPivot)
}

// Copy returns a set with the same constraints and basis, and factors of its own.
func (s *Reduced) Copy() *Reduced {
	c := NewReduced(s.Normals, s.room, s.mon, func(int) {})
	for k, held := range s.held {
		if held {
			c.hold(k)
		}
	}
	c.setBasis(s.basis.Head, lu.DefaultLeastPivot)
	return c
}

func (s *Reduced) setBasis(members []int32, leastPivot float64) {
	s.basis = basis.New(s.ByColumns, members)
	s.basis.LU.Stop, s.basis.LU.Reserve = s.mon.Cancelled, s.mon.Reserve
	s.basis.LU.LeastPivot = leastPivot
	s.refactor(func(int) {})
}

func (s *Reduced) hold(k int) {
	s.enter(k)
	s.open[k] = 0
}

// Drop makes k superbasic.
func (s *Reduced) Drop(k int) {
	s.leave(k)
	s.open[k] = 1
}

// roomiest returns up to m constraints for a first basis.
func (s *Reduced) roomiest() (chosen []int32) {
	for k, room := range s.room {
		if !s.held[k] && room > 1 {
			chosen = append(chosen, int32(k))
		}
	}
	if len(chosen) > s.m {
		slices.SortStableFunc(chosen, func(a, b int32) int { return cmp.Compare(s.room[b], s.room[a]) })
		chosen = chosen[:s.m]
		slices.Sort(chosen)
	}
	return chosen
}

// refactor factorizes the basis afresh. That may make held rows basic, which are then pivoted out, or lost.
func (s *Reduced) refactor(lost func(k int)) {
	for round := 0; ; round++ {
		_, err := s.basis.Refactor()
		s.basis.LU.LeastPivot = lu.DefaultLeastPivot
		if err != nil || s.mon.Cancelled() || s.evictHeld(round < patientRounds+s.m, lost) {
			return
		}
	}
}

// evictHeld returns false if the factors must be renewed before it can go on.
func (s *Reduced) evictHeld(mayPivot bool, lost func(k int)) bool {
	for _, basic := range s.basis.Head {
		k := int(basic)
		if !s.held[k] {
			continue
		}
		if !mayPivot || !s.exchange(k, 0) {
			s.Drop(k)
			lost(k)
		}
		if s.isStale() {
			return false
		}
	}
	return true
}

func (s *Reduced) isStale() bool {
	return !s.basis.Factored || s.basis.LU.Stale(2*s.basis.LU.EliminationWork()+10*s.m)
}

const (
	// leastExchange is the least entry of B⁻¹S that is taken as a pivot.
	leastExchange = 1e-7
	// pivotShare of the largest entry in its row is the least that a pivot may have.
	pivotShare = 1e-3
)

// exchange gives basic k's slot to a superbasic, unless k's row of B⁻¹S is no longer than tol. Of the
// stable pivots it takes the one that can make up for the largest change in k.
func (s *Reduced) exchange(k int, tol float64) bool {
	if !(s.Distance(k) > max(tol, leastExchange)) {
		return false
	}
	largest := 0.0
	for _, j := range s.row.Index {
		largest = max(largest, math.Abs(s.row.Value[j]))
	}
	entering, most := 0, -1.0
	for _, j := range s.row.Index {
		if pivot := math.Abs(s.row.Value[j]); pivot >= pivotShare*largest && pivot*s.room[j] > most {
			entering, most = int(j), pivot*s.room[j]
		}
	}
	s.basis.ReplaceByRow(int(s.basis.Slot[k]), entering, s.row.Value[entering])
	return true
}

// Distance returns the length of Zᵀa for k's normal a.
func (s *Reduced) Distance(k int) float64 {
	switch {
	case s.held[k] && s.basis.Slot[k] < 0, !s.basis.Factored:
		return 0
	case s.Superbasic(k):
		return 1
	}
	s.basis.TableauRow(s.row, int(s.basis.Slot[k]), s.zero, s.open)
	sum := 0.0
	for _, j := range s.row.Index {
		sum += s.row.Value[j] * s.row.Value[j]
	}
	return math.Sqrt(sum)
}

// Superbasic reports whether k's rate can be chosen freely. Holding such a constraint changes no factor.
func (s *Reduced) Superbasic(k int) bool { return !s.held[k] && s.basis.Slot[k] < 0 }

// Add holds k, unless its Distance is within tol.
func (s *Reduced) Add(k int, tol float64) bool {
	if s.Superbasic(k) {
		s.hold(k)
		return true
	}
	if s.Nullity() == 0 || !s.exchange(k, tol) {
		return false
	}
	s.hold(k)
	if s.isStale() {
		s.refactor(s.lost)
	}
	return true
}

// Length returns the length of the superbasics' rates.
func (s *Reduced) Length(rate []float64) float64 {
	sum := 0.0
	for k, r := range rate {
		if s.Superbasic(k) {
			sum += r * r
		}
	}
	return math.Sqrt(sum)
}

// Follow completes a direction that has rates for the nonbasic constraints alone.
func (s *Reduced) Follow(rate []float64) {
	// With the logicals −Ax, the basic variables move by −B⁻¹ times the others' columns.
	sum := s.work.Value
	s.work.Clear()
	copy(sum, rate[s.n:])
	for _, j := range s.free {
		if rate[j] != 0 {
			s.ByColumns.AddCol(sum, -rate[j], int(j))
		}
	}
	s.solve(s.basis.LU.Solve)
	for _, slot := range s.work.Index {
		if k := int(s.basis.Head[slot]); k < s.n {
			rate[k] = s.work.Value[slot]
		} else {
			rate[k] = -s.work.Value[slot]
		}
	}
}

// solve runs a solve on the values of work.
func (s *Reduced) solve(run func(*sparse.Vector)) {
	for i, v := range s.work.Value {
		if v != 0 {
			s.work.Index = append(s.work.Index, int32(i))
		}
	}
	if len(s.work.Index) == 0 || !s.basis.Factored {
		s.work.Clear()
		return
	}
	unit := toUnitSize(s.work)
	run(s.work)
	kernel.Scale(s.work.Value, unit)
}

// Gradient sets rate to Zᵀg on the superbasics, and to 0 elsewhere.
func (s *Reduced) Gradient(rate, g []float64) {
	y := s.duals(g)
	clear(rate)
	for _, j := range s.free {
		if s.basis.Slot[j] < 0 {
			rate[j] = g[j] - s.ByColumns.ColDot(int(j), y)
		}
	}
	for i, dual := range y {
		if s.Superbasic(s.n + i) {
			rate[s.n+i] = dual
		}
	}
}

// duals returns B⁻ᵀ times g's basic entries, in the storage of work.
func (s *Reduced) duals(g []float64) []float64 {
	s.work.Clear()
	for slot, k := range s.basis.Head {
		if int(k) < s.n {
			s.work.Value[slot] = g[k]
		}
	}
	s.solve(s.basis.LU.SolveT)
	return s.work.Value
}

// Project sets rate to ZZᵀg.
func (s *Reduced) Project(rate, g []float64) {
	s.Gradient(rate, g)
	s.Follow(rate)
}

// NullVector moves one superbasic.
func (s *Reduced) NullVector(rate []float64) {
	clear(rate)
	for k := range rate {
		if s.Superbasic(k) {
			rate[k] = 1
			break
		}
	}
	s.Follow(rate)
}

// Multipliers returns the reduced costs and the duals of the basis.
func (s *Reduced) Multipliers(g []float64, _ bool) []float64 {
	s.Resolve(s.lambda, g)
	return s.lambda
}

// Resolve sets lambda to the Multipliers of g.
func (s *Reduced) Resolve(lambda, g []float64) {
	y := s.duals(g)
	copy(lambda, g)
	copy(lambda[s.n:], y)
	s.ByColumns.AddMulT(lambda, -1, y)
}

// Shortest moves no superbasic, which is shortest in their coordinates.
func (s *Reduced) Shortest(d, r []float64) {
	rate := make([]float64, s.n+s.m)
	for i, v := range r {
		if s.held[s.n+i] {
			rate[s.n+i] = v
		}
	}
	s.Follow(rate)
	copy(d, rate)
}
