// Package kkt solves the systems of interior point methods,
//
//	⎡ −(Q + H)  Aᵀ ⎤ ⎡x⎤   ⎡f⎤
//	⎣     A     0  ⎦ ⎣y⎦ = ⎣g⎦
//
// in which only the diagonal H ≥ 0 changes. Some columns are eliminated first,
// which puts their part of AH⁻¹Aᵀ in place of the zero block. Eliminating all
// gives the normal equations, and none the augmented system.
package kkt

import (
	"math"

	"example.com/lpsolve/internal/linalg/ldl"
	"example.com/lpsolve/internal/linalg/sparse"
)

// System is the structure of the system and its current factors.
type System struct {
	// AdaptiveRegularization lowers the regularization wherever it costs steps of refinement. That suits a
	// method that stays centred; those that hug the boundary need the stability more.
	AdaptiveRegularization bool
	// LeastDualRegularization, if set, is as far as the regularization of the zero block may be lowered.
	LeastDualRegularization float64

	a, q *sparse.Matrix
	*choice
	factor  *ldl.Factor
	run     Supervisor
	threads int
	// factorized says that the last factorization was not cut short.
	factorized bool

	// columns is A with each column's rows as positions, ascending. fixed holds
	// the lower triangle's entries from kept columns, which never change.
	columns, fixed *sparse.Matrix
	// Position k meets the eliminated columns at meetings[meetStart[k]:meetStart[k+1]].
	meetStart []int32
	meetings  []meeting

	h, qDiagonal []float64
	inverse      []float64 // 1/(Q + H + regularization) if eliminated, else 0
	work         []float64
	parts        []part
	refiner
	// primal is added to H, and dual to the zero block, in the factors only.
	primal, dual regularization
	free         freePivot
}

// meeting is an entry of columns, and its column.
type meeting struct{ column, at int32 }

// Supervisor is what a system needs of the run that it serves.
type Supervisor interface {
	Cancelled() bool
	// Spend is told of work, in units of about a nanosecond.
	Spend(work int64)
	// Reserve reports whether there is memory for so many more bytes. If there is not,
	// the run is cancelled.
	Reserve(bytes int64) bool
	// Threads returns how many of the given threads may be used just now.
	Threads(most int) int
}

// New analyzes the system. q may be nil. It returns nil if it is cancelled.
func New(a, q *sparse.Matrix, threads int, run Supervisor) *System {
	return newSystem(choose(a, q, threads, run), a, q, threads, run)
}

func newSystem(c *choice, a, q *sparse.Matrix, threads int, run Supervisor) *System {
	// Besides the factor, there are three copies of A, and some 40 vectors.
	if c == nil || !run.Reserve(c.plan.Bytes()+40*int64(a.Nonzeros())+320*int64(a.Rows+a.Cols)) {
		return nil
	}
	return &System{
		a:       a,
		q:       q,
		choice:  c,
		run:     run,
		threads: threads,
		free:    freePivot{share: firstFreeShare, floor: firstFreeFloor},
		primal:  regularization{size: firstPrimal},
		dual:    regularization{size: firstDual},
	}
}

// allocate waits for the first factorization, which a race may never ask for.
func (s *System) allocate() {
	s.spend(50*float64(s.a.Nonzeros()) + 300*float64(len(s.plan.Order)) + 5*s.plan.Nonzeros)
	s.qDiagonal = make([]float64, s.a.Cols)
	s.inverse = make([]float64, s.a.Cols)
	s.work = make([]float64, len(s.plan.Order))
	s.factor = ldl.New(s.plan, s.threads)
	s.plan.Shrink()
	s.factor.Stop = s.run.Cancelled
	s.factor.Threads = s.run.Threads
	s.permute()
	s.divide()
}

// Work returns the work of a factorization and of a solve, as told to Spend.
func (s *System) Work() (factorize, solve float64) {
	size := float64(len(s.plan.Order))
	return s.cost()/kernelSpeed + 150*size, s.plan.Nonzeros + 25*size + s.productWork()
}

func (s *System) productWork() float64 { return 2*float64(s.a.Nonzeros()) + 8*float64(s.a.Cols) }

func (s *System) spend(work float64) { s.run.Spend(int64(work)) }

func (s *System) permute() {
	position, size := s.plan.Position, len(s.plan.Order)
	renamed := &sparse.Matrix{
		Rows:  size,
		Cols:  s.a.Cols,
		Start: s.a.Start,
		Index: make([]int32, s.a.Nonzeros()),
		Value: s.a.Value,
	}
	for p := range renamed.Index {
		renamed.Index[p] = position[s.a.Index[p]]
	}
	byRows := renamed.Transpose()
	s.columns = byRows.Transpose()

	next := append([]int32(nil), s.a.Start...)
	s.meetStart, s.meetings = make([]int32, 1, size+1), make([]meeting, 0, s.a.Nonzeros())
	s.fixed = sparse.NewMatrix(size)
	addFixed := func(k int, vertex int32, v float64) {
		if i := int(position[vertex]); i > k {
			s.fixed.Push(i, v)
		}
	}
	for k, vertex := range s.plan.Order {
		index, value := byRows.Col(k)
		for t, j := range index {
			if s.vertex[j] < 0 {
				s.meetings = append(s.meetings, meeting{j, next[j]})
				next[j]++
			} else {
				addFixed(k, s.vertex[j], value[t])
			}
		}
		if int(vertex) >= s.a.Rows {
			j := int(s.kept[int(vertex)-s.a.Rows])
			index, value = s.a.Col(j)
			for t, i := range index {
				addFixed(k, i, value[t])
			}
			index, value = column(s.q, j)
			for t, other := range index {
				addFixed(k, s.vertex[other], -value[t])
			}
		}
		s.fixed.EndCol()
		s.meetStart = append(s.meetStart, int32(len(s.meetings)))
	}
	for j := range s.qDiagonal {
		index, value := column(s.q, j)
		for t, other := range index {
			if int(other) == j {
				s.qDiagonal[j] = value[t]
			}
		}
	}
}

// column is Col for a matrix that may be nil.
func column(q *sparse.Matrix, j int) ([]int32, []float64) {
	if q == nil {
		return nil, nil
	}
	return q.Col(j)
}

// Factorize factorizes the system for the diagonal h, which it keeps.
func (s *System) Factorize(h []float64) error {
	if s.factor == nil {
		s.allocate()
	}
	work, _ := s.Work()
	s.spend(work)
	s.h = h
	s.primal.adapt()
	s.dual.adapt()
	s.dual.size = max(s.dual.size, s.LeastDualRegularization)
	least := math.Inf(1)
	for j, q := range s.qDiagonal {
		if d := q + h[j]; d > 0 && d < least {
			least = d
		}
	}
	s.free.adapt(least, s.primal.size)
	for j := range s.inverse {
		if s.vertex[j] < 0 {
			s.inverse[j] = 1 / s.pivot(j)
		}
	}
	_, err := s.factor.Factorize(s.load)
	s.factorized = err == nil
	return err
}

func (s *System) pivot(j int) float64 {
	if d := s.qDiagonal[j] + s.h[j]; d > 0 {
		return d + s.primal.size
	}
	return s.free.size
}

// diagonalShare of a row's diagonal entry is added to it, to stay clear of the
// rounding errors in a dependent row.
const diagonalShare = 1e-15

func (s *System) load(k int, to []float64, place []int32) {
	rows, values := s.columns.Index, s.columns.Value
	for _, m := range s.meetings[s.meetStart[k]:s.meetStart[k+1]] {
		end := s.columns.Start[m.column+1]
		value := values[m.at:end]
		alpha := s.inverse[m.column] * value[0]
		for t, i := range rows[m.at:end] {
			to[place[i]] += alpha * value[t]
		}
	}
	index, value := s.fixed.Col(k)
	for t, i := range index {
		to[place[i]] += value[t]
	}
	diagonal := &to[place[k]]
	if vertex := int(s.plan.Order[k]); vertex >= s.a.Rows {
		*diagonal = -s.pivot(int(s.kept[vertex-s.a.Rows]))
	} else {
		*diagonal += s.dual.size + diagonalShare**diagonal
	}
}

func finite(v float64) bool { return !math.IsNaN(v - v) }
