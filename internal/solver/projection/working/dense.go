package working

import (
	"slices"

	"example.com/lpsolve/internal/householder"
)

// dense is Chuang and Luh's own form: incremental Householder factors of the set.
type dense struct {
	members
	factor          *householder.Factor
	order           []int // the row that each row of the factor is
	lambda, scratch []float64
}

// NewDense returns an empty set on dense factors, which take up to 24n² bytes.
func NewDense(a Normals) Set {
	s := &dense{members: newMembers(a)}
	s.factor = householder.New(s.n, nil)
	s.lambda = make([]float64, s.n+s.m)
	s.scratch = make([]float64, s.n)
	return s
}

// Load takes only bounds, which cannot depend on each other.
func (s *dense) Load(constraints []int32) {
	for _, k := range constraints {
		if int(k) < s.n {
			s.enter(int(k))
		}
	}
	s.factor = householder.New(s.n, s.Holds)
}

func (s *dense) normal(k int) householder.Row {
	if k < s.n {
		return householder.Row{Index: []int32{int32(k)}, Value: []float64{1}}
	}
	index, value := s.ByRows.Col(k - s.n)
	return householder.Row{Index: index, Value: value}
}

func (s *dense) Add(k int, tol float64) bool {
	if k < s.n && !s.factor.Fix(k, tol) || k >= s.n && !s.factor.Add(s.normal(k), tol) {
		return false
	}
	if k >= s.n {
		s.order = append(s.order, k-s.n)
	}
	s.enter(k)
	return true
}

func (s *dense) Drop(k int) {
	s.leave(k)
	if k < s.n {
		s.factor.Release(k)
		return
	}
	at := slices.Index(s.order, k-s.n)
	s.factor.Drop(at)
	s.order = slices.Delete(s.order, at, at+1)
}

func (s *dense) Distance(k int) float64 { return s.factor.Distance(s.normal(k)) }

func (s *dense) Project(rate, g []float64) {
	s.factor.Project(rate[:s.n], g)
	s.Extend(rate)
}

func (s *dense) NullVector(rate []float64) {
	s.factor.NullVector(rate[:s.n])
	s.Extend(rate)
}

func (s *dense) Multipliers(g []float64, refine bool) []float64 {
	s.solve(s.lambda, g, refine)
	return s.lambda
}

func (s *dense) Resolve(lambda, g []float64) { s.solve(lambda, g, false) }

func (s *dense) solve(lambda, g []float64, refine bool) {
	s.factor.Multipliers(s.scratch, lambda[:s.n], g)
	if refine {
		s.factor.Refine(s.scratch, lambda[:s.n])
	}
	for at, i := range s.order {
		lambda[s.n+i] = s.scratch[at]
	}
}

func (s *dense) Shortest(d, r []float64) {
	for at, i := range s.order {
		s.scratch[at] = r[i]
	}
	s.factor.Shortest(d, s.scratch)
}
