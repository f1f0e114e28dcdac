package projection

import (
	"errors"
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection/working"
)

// The search zigzags, and its later steps save no pivots. It ends at a step
// shorter than shortStep, or after searchSteps of them.
const (
	shortStep   = 1e-2
	searchSteps = 200
)

// Search runs Luh and Tsaih's method: the efficient search, projection to a
// vertex, and the primal simplex method from there.
func (s Settings) Search(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	if s.startsNear(m, opt) {
		last, err := s.searchFromNear(m, opt, mon)
		if !errors.Is(err, errNoNearStart) {
			return last, err
		}
		opt.Origin = method.Vertex
	}
	w, last, err := s.begin(m, opt, usualOrigin(m), mon)
	if w == nil {
		return last, err
	}
	feasible, err := w.findFeasible()
	if err == nil && !feasible && mon.Offer(w.solution(model.Infeasible)) {
		return nil, nil
	}
	if err == nil && feasible {
		err = w.approach(s)
	} else if err == nil {
		err = w.projectToVertex(false, false)
	}
	return s.handOver(w, opt, err)
}

// handOver has the simplex method finish from the walker's vertex, unless the walk ended with an error.
func (s Settings) handOver(w *walker, opt method.Options, err error) (*model.Solution, error) {
	switch err {
	case nil:
		opt.Basis = w.basis()
		return s.Simplex.Primal(w.model, opt, w.mon.Borrow("simplex", w.mon.Offer))
	case errUnbounded:
		return nil, nil
	}
	return w.solution(""), err
}

// approach goes from a feasible point to the vertex that the simplex method takes over at.
func (w *walker) approach(s Settings) error {
	inside := w.origin == method.Interior || w.origin == method.Near
	if w.origin == method.Vertex || !inside && !s.SkipSearch && w.set.Nullity() == 0 {
		if err := w.stepInward(); err != nil {
			return err
		}
		inside = true
	}
	if !s.SkipSearch {
		if err := w.search(inside); err != nil {
			return err
		}
	}
	return w.projectToVertex(true, !s.SkipDescent)
}

// The walk from an interior start takes a step for each dimension. These are forecasts of it, in entries
// visited. Up to shortWalk it takes about a millisecond, and from longWalk on many times as long as the
// pivots that it saves.
const shortWalk, longWalk = 5e4, 2e7

// startsNear reports whether the start is a near one. With no other setting, it is on all but the
// smallest models, where the paper's own steps are as fast and show more.
func (s Settings) startsNear(m *model.Model, opt method.Options) bool {
	switch {
	case opt.Start != nil || opt.Origin == method.Vertex || opt.Origin == method.Interior:
		return false
	case opt.Origin == method.Near || s.Factors == Reduced || s.StartGap > 0 || s.Batch != "":
		return true
	}
	return s.Factors == "" && forecastWalk(m) > shortWalk
}

// usualOrigin returns the start of the paper's own walk.
func usualOrigin(m *model.Model) method.Origin {
	if forecastWalk(m) > longWalk {
		return method.Vertex
	}
	return method.Interior
}

func forecastWalk(m *model.Model) float64 {
	return float64(m.Cols()) * float64(m.A.Nonzeros()+5*m.Rows())
}

// searcher measures directions in the plane of the feasible set, where the paper's
// problem of inequalities alone lives.
type searcher struct {
	*walker
	flat     []bool      // by constraint: it is active all over the plane
	plane    working.Set // those constraints
	cost     []float64   // c in the plane, of unit length, by constraint
	distance []float64   // each normal's length in the plane, once needed
	sum      []float64
}

// newSearcher takes the plane to be that of the equalities, or at a point inside a face,
// that of all active constraints.
func (w *walker) newSearcher(inside bool) *searcher {
	s := &searcher{walker: w, flat: make([]bool, len(w.value)),
		cost: make([]float64, len(w.value)), distance: model.Fill(len(w.value), -1), sum: make([]float64, w.n)}
	var flat []int32
	for k := range s.flat {
		s.flat[k] = w.equality(k) || inside && w.touches(k)
		if s.flat[k] && (w.side[k] != 0 || !inside) {
			flat = append(flat, int32(k))
		}
	}
	if reduced, ok := w.set.(*working.Reduced); ok {
		s.plane = reduced.Copy() // its start is always inside a face
	} else {
		s.plane = w.newSet(func(int) {})
		w.loadAll(s.plane, flat)
	}
	s.plane.Project(s.cost, w.model.Cost)
	return s
}

// loadAll has an empty set hold as many of the constraints as are independent.
func (w *walker) loadAll(set working.Set, constraints []int32) {
	set.Load(constraints)
	for _, k := range constraints {
		if !set.Holds(int(k)) && !w.mon.Cancelled() {
			set.Add(int(k), dependentTol)
		}
	}
}

// touches reports whether k is active, in the working set or not.
func (w *walker) touches(k int) bool { return w.side[k] != 0 || w.state[k] != inactive }

// search steps along g = h − c where that is feasible, and else along Mg,
// which is the direction of −Mc. inside says that the point is inside the face to search.
func (w *walker) search(inside bool) error {
	w.mon.Enter("search")
	w.totals.Searched = true
	if w.set.Nullity() == 0 {
		return nil
	}
	s := w.newSearcher(inside)
	if !s.normalize(s.cost, dependentTol*kernel.Norm(w.model.Cost)) {
		return nil // the objective is level on the plane
	}
	copy(w.gradient, w.model.Cost)
	for range searchSteps {
		bisects := s.aimBetween()
		if bisects {
			s.releaseInequalities()
			s.aim(1)
		} else if !w.project() {
			break
		}
		stop := w.ratioTest(false)
		if stop.k < 0 {
			return w.offerRay()
		}
		if w.mon.Stopped() {
			return method.ErrStopped
		}
		w.advance(stop)
		if bisects {
			w.totals.Bisecting++
		} else {
			w.totals.Projected++
		}
		if stop.step < shortStep {
			break
		}
	}
	return nil
}

// normalize scales the rates v so that their direction has unit length, unless it is no
// longer than least.
func (s *searcher) normalize(v []float64, least float64) bool {
	length := s.plane.Length(v)
	if length > least {
		kernel.Scale(v, 1/length)
	}
	return length > least
}

// inwardSum sets the rates to h, the unit sum of the active inequalities' unit normals, all
// in the plane. It returns those inequalities, or none if they cancel.
func (s *searcher) inwardSum() (active []int32) {
	clear(s.sum)
	for k, flat := range s.flat {
		if flat || !s.touches(k) || s.mon.Cancelled() {
			continue
		}
		if s.distance[k] < 0 {
			s.distance[k] = s.plane.Distance(k)
		}
		if s.distance[k] > dependentTol {
			s.normals.AddTo(s.sum, float64(s.nearSide(k))/s.distance[k], k)
			active = append(active, int32(k))
		}
	}
	s.plane.Project(s.rate, s.sum)
	if !s.normalize(s.rate, dependentTol) {
		return nil
	}
	return active
}

// aimBetween sets the rates to those of g = h − c, and reports whether no active
// constraint opposes that. For unit h and c, cᵀg = −‖g‖²/2.
func (s *searcher) aimBetween() bool {
	active := s.inwardSum()
	kernel.Axpy(s.rate, -1, s.cost)
	if active == nil || !s.normalize(s.rate, math.Sqrt(dependentTol)) {
		return false
	}
	for _, k := range active {
		if float64(s.nearSide(int(k)))*s.rate[k] < -pivotTol {
			return false
		}
	}
	for k, flat := range s.flat {
		if flat {
			s.rate[k] = 0
		}
	}
	return true
}

// releaseInequalities releases those that the direction leaves.
func (s *searcher) releaseInequalities() {
	for k, side := range s.side {
		if side != 0 && math.Abs(s.rate[k]) > pivotTol && !s.mon.Cancelled() {
			s.release(k)
		}
	}
	s.forgetDependence()
}
