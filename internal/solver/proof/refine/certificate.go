package refine

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// doubtful is the share of its terms below which a sum may be meant to be zero.
const doubtful = 1e-9

// maxWidenings is how often more sums are made to cancel, since correcting some can
// give others the wrong sign.
const maxWidenings = 4

// cancel corrects the nonzeros of v, all but the largest, so that the sums which
// matter are zero. sums returns Mv, and open says whether a sum may have a sign.
func (r *Refiner) cancel(
	m *sparse.Matrix, v model.Wide, sums func() []sum, open func(i int, sign float64) bool,
) (last *system) {
	unknowns := slices.DeleteFunc(sparse.Span(len(v.Hi)), func(k int32) bool { return v.Hi[k] == 0 })
	if len(unknowns) > 0 {
		largest := model.MaxAbs(v.Hi)
		at := slices.IndexFunc(unknowns, func(k int32) bool { return !(math.Abs(v.Hi[k]) < largest) })
		unknowns = slices.Delete(unknowns, at, at+1)
	}
	zero := make([]bool, m.Rows)
	for range maxWidenings {
		grown := false
		for i, s := range sums() {
			value := s.rounded()
			near := math.Abs(value) < doubtful*s.size && !(open(i, 1) && open(i, -1))
			if !zero[i] && (near || value != 0 && !open(i, value)) {
				zero[i], grown = true, true
			}
		}
		equations := slices.DeleteFunc(sparse.Span(m.Rows), func(i int32) bool { return !zero[i] })
		if !grown {
			break
		}
		last, _ = r.factorizeBalanced(m.Select(equations, unknowns), leastRankPivot)
		if last == nil {
			break
		}
		last.converge(v, unknowns, func() []sum {
			all := sums()
			for t, i := range equations {
				all[t] = all[i]
			}
			return all[:len(equations)]
		})
	}
	return last
}

func (p *Refined) note(s *system) {
	if s != nil {
		p.systems = append(p.systems, s)
	}
}

// Farkas refines y so that Aᵀy is zero wherever no bound of the column holds it.
func (r *Refiner) Farkas(y []float64) *Refined {
	p := &Refined{Evidence: &model.Evidence{Status: model.Infeasible, Farkas: model.Widen(y)}}
	weights := func() []sum {
		all := make([]sum, r.n)
		for j := range all {
			all[j].addColumn(1, r.m.A, r.tails.A, j, p.Farkas)
		}
		return all
	}
	p.note(
		r.cancel(r.m.A.Transpose(), p.Farkas, weights, func(j int, sign float64) bool { return r.has(j, pointedAt(-sign)) }))
	return p
}

// Ray refines a direction so that it runs along the rows that it should not cross,
// and has no curvature. x is the point that it starts from.
func (r *Refiner) Ray(x model.Wide, ray []float64) *Refined {
	p := &Refined{Evidence: &model.Evidence{Status: model.Unbounded, X: x, Ray: model.Widen(ray)}}
	m, rows := r.m.A, r.m.Rows()
	if r.m.Quadratic() {
		m = sparse.Stack(r.m.A, r.m.Q)
	}
	rates := func() []sum {
		all := append(r.activities(p.Ray), make([]sum, m.Rows-rows)...)
		for j := range all[rows:] {
			all[rows+j].addColumn(1, r.m.Q, r.tails.Q, j, p.Ray)
		}
		return all
	}
	p.note(
		r.cancel(m, p.Ray, rates, func(i int, sign float64) bool { return i < rows && !r.has(r.n+i, pointedAt(-sign)) }))
	return p
}

// Point refines a nearly feasible point, so that it meets the bounds that it is near
// or past.
func (r *Refiner) Point(near []float64) model.Wide {
	x, places := model.Widen(near), slices.Repeat([]model.Place{model.Basic}, r.n+r.m.Rows())
	for range maxWidenings {
		grown := false
		for k, value := range r.values(x) {
			for _, side := range sides {
				if places[k] == model.Basic && r.room(k, side, value) <= doubtful*value.size {
					places[k], grown = side, true
				}
			}
		}
		if !grown {
			break
		}
		f := r.newFace(places)
		r.hold(f, x)
		if system, _ := r.factorizeBalanced(r.m.A.Select(f.rows, f.cols), leastRankPivot); system != nil {
			system.converge(x, f.cols, func() []sum { return r.primalResiduals(f, x) })
		}
	}
	return x
}
