package working

import (
	"example.com/lpsolve/internal/solver/method"
)

// projector is one of the two sparse forms of the factors. Both change the same members.
type projector interface {
	add(k int, tol float64) bool
	drop(k int)
	distance(k int) float64
	project(rate, g []float64)
	nullVector(rate []float64)
	multipliers(g []float64, refine bool) []float64
	shortest(d, r []float64)
}

// sparseSet projects through the null space while that is small, and through the range
// of the rows while it is large.
type sparseSet struct {
	members
	mon  *method.Monitor
	lost func(k int)

	now   projector
	null  *nullSpace
	rowed *rangeSpace
	// illConditionedUpTo is the nullity up to which the range has proved too ill-conditioned to use.
	illConditionedUpTo int
}

// NewSparse returns an empty set on sparse factors. Fresh factors may show that a
// constraint depends on the others after all; it is then dropped, and lost is told.
func NewSparse(a Normals, mon *method.Monitor, lost func(k int)) Set {
	return &sparseSet{members: newMembers(a), mon: mon, lost: lost}
}

const (
	// Up to smallNullity the null space is about as cheap for a step, and needs no second
	// factorization.
	smallNullity = 110
	// The forms change places where the null space's vectors have this many entries for each
	// one that a pass over the range visits. The gap keeps them from changing back at once.
	enterNullSpace, leaveNullSpace = 2, 12
	// mostEntries is the most that the null space's vectors take to save accuracy.
	mostEntries = 2e7
)

func (s *sparseSet) Load(constraints []int32) {
	lost := s.lost
	s.lost = func(int) {}
	for _, k := range constraints {
		if s.freeLength(int(k)) > 0 {
			s.enter(int(k))
		}
	}
	if s.Nullity() <= smallNullity {
		s.useNullSpace()
	} else {
		s.useRange()
	}
	s.lost = lost
}

func (s *sparseSet) useNullSpace() {
	if s.null == nil {
		s.null = newNullSpace(s)
	}
	s.now = s.null
	s.null.build()
}

func (s *sparseSet) useRange() {
	if s.rowed == nil {
		s.rowed = newRangeSpace(s)
	}
	s.now = s.rowed
	s.rowed.build()
}

// choose returns the form that suits the nullity.
func (s *sparseSet) choose() projector {
	nullity := s.Nullity()
	entries, pass := nullity*len(s.free), 2*s.ByColumns.Nonzeros()*(1+len(s.free))/(1+s.n)+4*s.m
	if s.rowed != nil {
		pass += s.rowed.factor.Nonzeros()
	}
	switch {
	case s.now == s.null:
		if nullity > max(2*smallNullity, s.illConditionedUpTo) && entries > leaveNullSpace*pass {
			s.useRange()
		}
	case s.rowed.inaccurate && entries <= mostEntries:
		s.illConditionedUpTo = 2 * nullity
		s.useNullSpace()
	case nullity <= smallNullity || entries <= enterNullSpace*pass:
		s.useNullSpace()
	}
	return s.now
}

// lose drops k, which is not in the factors.
func (s *sparseSet) lose(k int) {
	s.leave(k)
	s.lost(k)
}

func (s *sparseSet) Add(k int, tol float64) bool { return s.Nullity() > 0 && s.now.add(k, tol) }
func (s *sparseSet) Drop(k int)                  { s.now.drop(k) }
func (s *sparseSet) Distance(k int) float64      { return s.now.distance(k) }
func (s *sparseSet) Shortest(d, r []float64)     { s.choose().shortest(d, r) }

// accurately runs a step, and again on the null space if the range has failed it.
func (s *sparseSet) accurately(step func(projector)) {
	first := s.choose()
	step(first)
	if first == s.rowed && s.rowed.inaccurate && s.choose() != first {
		step(s.now)
	}
}

func (s *sparseSet) Project(rate, g []float64) {
	s.accurately(func(p projector) { p.project(rate, g) })
}

func (s *sparseSet) NullVector(rate []float64) {
	s.accurately(func(p projector) { p.nullVector(rate) })
}

func (s *sparseSet) Multipliers(g []float64, refine bool) (lambda []float64) {
	s.accurately(func(p projector) { lambda = p.multipliers(g, refine) })
	return lambda
}

func (s *sparseSet) Resolve(lambda, g []float64) {
	s.choose()
	clear(lambda[copy(lambda, g):])
	s.null.priceOut(lambda)
}
