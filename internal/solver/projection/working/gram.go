package working

import (
	"math"

	"example.com/lpsolve/internal/linalg/ldl"
	"example.com/lpsolve/internal/linalg/ordering"
	"example.com/lpsolve/internal/linalg/sparse"
)

// gram is the LDLᵀ of VVᵀ, for the held rows V on the free columns. Long columns C would
// fill it, so they stand in a border beside the others, S:
//
//	⎡ SSᵀ + δI   C ⎤
//	⎣    Cᵀ     −I ⎦
type gram struct {
	factor   *ldl.Modifiable
	position []int32 // by row
	border   []int32 // by column, its position; -1 if it is short
	shift    float64 // δ
	entries  *sparse.Vector
	// sound is false once rounding has spoilt an update.
	sound bool
	// The nullity and the size of the factor when it was ordered.
	firstNullity, firstSize int
}

const (
	// δ keeps pivots positive. With a border SSᵀ may well be singular, and it must be larger.
	plainShift, borderShift = 1e-15, 1e-9
	// clearPivot is the least pivot, a squared distance, at which a row is taken on trust.
	clearPivot = 1e-10
)

// findBorder gives a position after the rows to each long column, unless most columns are long.
func (s *rangeSpace) findBorder() (size int) {
	long, size := 20+int32(3*math.Sqrt(float64(s.m))), s.m
	s.border, s.shift = make([]int32, s.n), plainShift
	count := 0
	for j := range s.border {
		if s.ByColumns.Start[j+1]-s.ByColumns.Start[j] > long {
			count++
		}
	}
	for j := range s.border {
		s.border[j] = -1
		if s.ByColumns.Start[j+1]-s.ByColumns.Start[j] > long && 4*count < s.m {
			s.border[j] = int32(size)
			size++
			s.shift = borderShift
		}
	}
	return size
}

// order returns the rows in an order that keeps the factor sparse, held or not.
func (s *rangeSpace) order() []int32 {
	g, seen := &ordering.Graph{Start: []int32{0}}, make([]int32, s.m)
	for i := range int32(s.m) {
		seen[i] = i + 1
		columns, _ := s.ByRows.Col(int(i))
		for _, j := range columns {
			if s.held[j] || s.border[j] >= 0 {
				continue
			}
			rows, _ := s.ByColumns.Col(int(j))
			for _, other := range rows {
				if seen[other] <= i {
					seen[other], g.Adjacent = i+1, append(g.Adjacent, other)
				}
			}
		}
		g.EndVertex()
		if s.mon.Cancelled() || i%1024 == 0 && !s.mon.Reserve(8*int64(len(g.Adjacent))) {
			return sparse.Span(s.m)
		}
	}
	if order := ordering.MinimumDegree(g, nil, func(int64) bool { return s.mon.Cancelled() }); order != nil {
		return order
	}
	return sparse.Span(s.m)
}

// factorize orders and factorizes afresh. A row whose pivot is below least is lost.
func (s *rangeSpace) factorize(least float64) {
	s.sortFree()
	order := s.order()
	for p, i := range order {
		s.position[i] = int32(p)
	}
	s.factor.Reset()
	for p, i := range order {
		if s.held[s.n+int(i)] && (s.mon.Cancelled() || !s.insertRow(int(i), least)) {
			s.lose(s.n + int(i))
		}
		if p%64 == 0 {
			s.mon.Reserve(int64(s.factor.Nonzeros()))
		}
	}
	for _, j := range s.free {
		if s.border[j] >= 0 {
			s.freeColumn(int(j))
		}
	}
	s.sound = true
	s.firstNullity, s.firstSize = s.Nullity(), s.factor.Nonzeros()
}

// needsRefactor reports whether a new order would pay, or the factor is spoilt.
func (s *rangeSpace) needsRefactor() bool {
	size := s.factor.Nonzeros()
	shrunk := 2*s.Nullity() < s.firstNullity && s.Nullity() > 100 && size > 2*len(s.free)
	return !s.sound || shrunk || size > 2*s.firstSize+20*s.m
}

// addColumn adds alpha times column j to entries, on the rows that the factor has.
func (s *rangeSpace) addColumn(alpha float64, j int32) {
	rows, values := s.ByColumns.Col(int(j))
	for t, i := range rows {
		if p := s.position[i]; s.factor.Has(p) {
			s.entries.Add(p, alpha*values[t])
		}
	}
}

// products sets entries to the products of k's normal with the rows in the factor, over
// the free columns, and returns its product with itself. The border is left out of both,
// and has the normal's own entries.
func (s *rangeSpace) products(k int) (own float64) {
	s.entries.Clear()
	add := func(j int32, v float64) {
		if p := s.border[j]; p < 0 {
			s.addColumn(v, j)
			own += v * v
		} else if s.factor.Has(p) {
			s.entries.Add(p, v)
		}
	}
	if k < s.n {
		add(int32(k), 1)
		return own
	}
	columns, values := s.ByRows.Col(k - s.n)
	for t, j := range columns {
		if !s.held[j] {
			add(j, values[t])
		}
	}
	return own
}

func (s *rangeSpace) insertRow(i int, least float64) bool {
	own := s.products(s.n + i)
	s.entries.Add(s.position[i], own+s.shift)
	inserted, sound := s.factor.Insert(s.position[i], s.entries, least)
	s.sound = s.sound && sound
	return inserted
}

func (s *rangeSpace) freeColumn(j int) {
	s.entries.Clear()
	s.addColumn(1, int32(j))
	if p := s.border[j]; p >= 0 {
		s.entries.Add(p, -1)
		inserted, sound := s.factor.Insert(p, s.entries, -0.5)
		s.sound = s.sound && inserted && sound
	} else {
		s.sound = s.factor.Update(s.entries, 1) && s.sound
	}
}

func (s *rangeSpace) fixColumn(j int) {
	s.entries.Clear()
	s.addColumn(1, int32(j))
	if p := s.border[j]; p < 0 {
		s.sound = s.factor.Update(s.entries, -1) && s.sound
	} else if s.factor.Has(p) {
		s.sound = s.factor.Remove(p) && s.sound
	}
}
