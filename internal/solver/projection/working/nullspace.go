package working

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
)

// nullSpace keeps an orthonormal basis Z of the null space, over the free columns, so
// that M = ZZᵀ. A sparse LU basis gives Z its new vectors and solves for the multipliers.
// With one vector in Z, a step is a simplex pivot.
type nullSpace struct {
	*sparseSet
	partition
	z, spare [][]float64
	u, w     []float64 // scratch: a vector by place, and coordinates in Z
	// lambda holds the multipliers of cost, which the next ones are found as a change to.
	lambda, cost, target []float64
}

func newNullSpace(s *sparseSet) *nullSpace {
	return &nullSpace{sparseSet: s, u: make([]float64, s.n),
		lambda: make([]float64, s.n+s.m), cost: make([]float64, s.n), target: make([]float64, s.n+s.m)}
}

// build makes the basis and Z afresh.
func (s *nullSpace) build() {
	s.sortFree()
	s.chooseBasis()
	s.span()
}

// span makes Z from the edges of the superbasics.
func (s *nullSpace) span() {
	s.z, s.spare = s.z[:0], append(s.spare, s.z...)
	s.forgetMultipliers()
	for t := range s.super {
		if !s.mon.Cancelled() {
			s.shortenEdge(t)
		}
		s.appendEdge(int(s.super[t]))
	}
}

// appendEdge adds to Z the direction in which nonbasic k moves and the basic variables follow.
func (s *nullSpace) appendEdge(k int) {
	var edge []float64
	if last := len(s.spare) - 1; last >= 0 {
		edge, s.spare = s.spare[last][:0], s.spare[:last]
	} else if !s.mon.Reserve(8 * int64(len(s.free))) {
		edge = s.u[:0] // the run is over, and may end on any vector
	}
	edge = append(edge, make([]float64, len(s.free))...)
	if k < s.n {
		edge[s.place[k]] = 1
	}
	if !s.mon.Cancelled() {
		s.solveColumn(k)
		for _, slot := range s.basis.Column.Index {
			if j := s.basis.Head[slot]; int(j) < s.n {
				edge[s.place[j]] = -s.basis.Column.Value[slot]
			}
		}
		s.orthonormalize(edge)
	}
	s.z = append(s.z, edge)
}

// orthonormalize is Gram-Schmidt, repeated if it loses half of the length.
func (s *nullSpace) orthonormalize(v []float64) {
	length := kernel.Norm(v)
	for range 2 {
		before := length
		for _, z := range s.z {
			kernel.Axpy(v, -kernel.Dot(z, v), z)
		}
		length = kernel.Norm(v)
		if length > before/2 {
			break
		}
	}
	if length > 0 {
		kernel.Scale(v, 1/length)
	}
}

// coordinates returns Zᵀa for k's normal.
func (s *nullSpace) coordinates(k int) []float64 {
	s.w = append(s.w[:0], make([]float64, len(s.z))...)
	add := func(j int32, v float64) {
		if p := s.place[j]; p >= 0 {
			for c, z := range s.z {
				s.w[c] += v * z[p]
			}
		}
	}
	if k < s.n {
		add(int32(k), 1)
	} else if len(s.z) > 0 {
		index, value := s.ByRows.Col(k - s.n)
		for t, j := range index {
			add(j, value[t])
		}
	}
	return s.w
}

func (s *nullSpace) distance(k int) float64 { return kernel.Norm(s.coordinates(k)) }

func (s *nullSpace) add(k int, tol float64) bool {
	v := s.coordinates(k)
	if !(kernel.Norm(v) > tol) || !s.makeNonbasic(k) {
		return false
	}
	s.reflect(v)
	last := len(s.z) - 1
	s.z, s.spare = s.z[:last], append(s.spare, s.z[last])
	if k < s.n {
		for c, z := range s.z {
			z[s.place[k]] = z[len(z)-1]
			s.z[c] = z[:len(z)-1]
		}
	}
	s.enter(k)
	s.refresh()
	return true
}

// reflect turns Z by Householder's method, so that only its last vector has a component
// along the normal with the coordinates v. That vector is not computed.
func (s *nullSpace) reflect(v []float64) {
	last, largest := len(v)-1, 0
	if last == 0 {
		return
	}
	for c := range v {
		if math.Abs(v[c]) > math.Abs(v[largest]) {
			largest = c
		}
	}
	v[last], v[largest] = v[largest], v[last]
	s.z[last], s.z[largest] = s.z[largest], s.z[last]
	length := math.Copysign(kernel.Norm(v), v[last])
	v[last] += length
	u := s.u[:len(s.free)]
	clear(u)
	for c, z := range s.z {
		if v[c] != 0 {
			kernel.Axpy(u, v[c], z)
		}
	}
	for c, z := range s.z[:last] {
		if v[c] != 0 {
			kernel.Axpy(z, -v[c]/(length*v[last]), u)
		}
	}
}

// driftTol is the rate of a held row along Z at which Z is made afresh.
const driftTol = 1e-11

// refresh factorizes the basis once its updates have piled up.
func (s *nullSpace) refresh() {
	if s.basis.Factored && !s.basis.LU.Stale(2*s.ByColumns.Nonzeros()+10*(s.n+s.m)) {
		return
	}
	s.forgetMultipliers()
	if repaired := s.refactor(); repaired || s.drift() > driftTol {
		s.span()
	}
}

// drift returns the largest rate of a held row along the sum of Z.
func (s *nullSpace) drift() (largest float64) {
	u := s.u[:len(s.free)]
	clear(u)
	for _, z := range s.z {
		kernel.Axpy(u, 1, z)
	}
	s.scatter(s.target, u)
	for k := s.n; k < len(s.held); k++ {
		if s.held[k] {
			largest = max(largest, math.Abs(s.target[k]))
		}
	}
	return largest
}

func (s *nullSpace) drop(k int) {
	s.leave(k)
	if k < s.n {
		for c := range s.z {
			s.z[c] = append(s.z[c], 0)
		}
	}
	s.super = append(s.super, int32(k))
	s.appendEdge(k)
}

// scatter sets rate to the direction that v gives by place.
func (s *nullSpace) scatter(rate, v []float64) {
	clear(rate)
	for p, x := range v {
		if x != 0 {
			j := s.free[p]
			rate[j] = x
			s.ByColumns.AddCol(rate[s.n:], x, int(j))
		}
	}
}

// within returns ZZᵀg, by place.
func (s *nullSpace) within(g []float64) []float64 {
	u := s.u[:len(s.free)]
	for p, j := range s.free {
		u[p] = g[j]
	}
	s.w = s.w[:0]
	for _, z := range s.z {
		s.w = append(s.w, kernel.Dot(z, u))
	}
	clear(u)
	for c, z := range s.z {
		kernel.Axpy(u, s.w[c], z)
	}
	return u
}

func (s *nullSpace) project(rate, g []float64) { s.scatter(rate, s.within(g)) }
func (s *nullSpace) nullVector(rate []float64) { s.scatter(rate, s.z[0]) }

func (s *nullSpace) forgetMultipliers() {
	clear(s.lambda)
	clear(s.cost)
}

// multipliers are the reduced costs and the duals for the cost g − Mg.
func (s *nullSpace) multipliers(g []float64, refine bool) []float64 {
	if len(s.z) > 0 {
		within := s.within(g)
		g = append(s.target[:0], g...)
		for p, j := range s.free {
			g[j] -= within[p]
		}
	}
	if refine {
		s.forgetMultipliers()
	}
	if !slices.Equal(g, s.cost) {
		for j, c := range g {
			s.lambda[j] += c - s.cost[j]
		}
		copy(s.cost, g)
	}
	s.priceOut(s.lambda)
	if refine {
		copy(s.lambda, g)
		s.ByColumns.AddMulT(s.lambda, -1, s.lambda[s.n:])
		s.priceOut(s.lambda)
	}
	return s.lambda
}

// shortest moves only basic variables, and then takes away what the null space can undo.
func (s *nullSpace) shortest(d, r []float64) {
	s.solveBasics(d, r)
	for p, v := range s.within(d) {
		d[s.free[p]] -= v
	}
}
