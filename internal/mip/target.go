package mip

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// target says which nodes are of use, given the best point.
type target struct {
	// cutoff is the objective above which a point is thrown away. No such point is below discarded.
	cutoff, discarded float64
}

// userGap returns the difference from the best objective at which the user lets the search end.
// The relative gap is a share of the objective as it is printed, with its constant.
func (r rules) userGap(best float64) float64 {
	const inside = 1 - 1e-6 // so that rounding cannot take the printed gap past the user's
	return inside * max(r.absoluteGap, r.gap*math.Abs(best+r.constant))
}

// resolution returns a difference from the best objective that checked bounds can be relied on to
// show. Without it, a long search would have to visit every point that ties with the best. It
// counts in the printed bound and gap like any other.
func (r rules) resolution(best float64) float64 {
	const share, most = 1e-12, 1e-7
	return min(share*math.Abs(best), most)
}

// target returns what is of use beside a best objective. The gaps apply only if relaxed is set.
func (r *run) target(s *stage, best float64, relaxed bool) target {
	// Points at the limit or above are of no use.
	limit, step := best, s.step
	if 2*step.err > r.resolution(best) {
		step = objectiveStep{}
	}
	if best < model.Inf {
		limit -= r.gapInUse(s.model, step, best, relaxed)
	}
	limit = min(limit, r.ceiling)
	if limit == model.Inf {
		return target{limit, limit}
	}
	t := step.below(limit)
	t.discarded = min(t.discarded, best)
	return t
}

// gapInUse returns how much better than the best a point must be, to be worth the search.
func (r rules) gapInUse(m *model.Model, step objectiveStep, best float64, relaxed bool) float64 {
	// Up to tinyModel nonzeros, ties are cheap to settle. Past it, and until the user's gaps apply,
	// the search uses as much of those as slightGap.
	const tinyModel, slightGap = 200, 1e-9
	switch {
	case step.size > 0 && relaxed:
		return r.userGap(best)
	case relaxed:
		return max(r.userGap(best), r.resolution(best))
	case step.size > 0 || m.IsExact() && (m.A.Nonzeros() <= tinyModel || r.userGap(best) == 0):
		return 0
	}
	return max(min(r.userGap(best), slightGap*math.Abs(best)), r.resolution(best))
}

// adoptTarget returns the run's target, by which points are about to be thrown away.
func (r *run) adoptTarget(s *stage) target {
	t := r.target(s, r.best.objective, r.relaxed)
	r.discarded = min(r.discarded, t.discarded)
	return t
}

// objectiveStep says that every point's objective is within err of offset plus a whole multiple
// of size. A size of 0 says nothing.
type objectiveStep struct{ size, offset, err float64 }

// stepOf finds the step of an objective that only integers have a part in.
func stepOf(m *model.Model) objectiveStep {
	// Costs that were computed, such as 3 × 0.1, are multiples of a step but for stepTol.
	const stepTol, mostError = 1e-14, 1e-3
	for j, c := range m.Cost {
		if c != 0 && !m.Is(j, model.Integer) {
			return objectiveStep{}
		}
	}
	near := objectiveStep{decimal.NearStep(m.Cost, stepTol), m.Offset, m.ObjectiveError}
	for j, c := range m.Cost {
		if near.size == 0 {
			break
		}
		if off := decimal.Of(c).PlusProduct(-math.Round(c/near.size), near.size).Float(); off != 0 {
			near.err += math.Abs(off) * model.Magnitude(m.ColLower[j], m.ColUpper[j])
		}
	}
	if near.err < mostError*near.size {
		return near
	}
	return objectiveStep{decimal.Step(m.Cost), m.Offset, m.ObjectiveError}
}

// doubt returns how far an objective of about this size may be from its multiple of the step, with
// the rounding of floats. It reports false if that is too much for the step to be of use.
func (s objectiveStep) doubt(objective float64) (_ float64, usable bool) {
	doubt := s.err + 2*decimal.Epsilon*(math.Abs(objective)+math.Abs(s.offset))
	return doubt, doubt < s.size/4
}

// least returns the least objective of a point at the given multiple of the step.
func (s objectiveStep) least(multiple float64) float64 {
	return decimal.Of(s.offset).PlusProduct(multiple, s.size).Plus(-s.err).Float()
}

// below returns the target that keeps the points whose objective is below a limit.
func (s objectiveStep) below(limit float64) target {
	// The cutoff is this share of a step above the last objective of use, so that the simplex
	// method's figure seldom falls on the wrong side of it.
	const margin = 1e-4
	doubt, usable := s.doubt(limit)
	if !usable {
		return target{math.Nextafter(limit, -model.Inf), limit}
	}
	first := math.Ceil((limit - doubt - s.offset) / s.size) // that is of no use
	return target{s.offset + (first-1+margin)*s.size + doubt, s.least(first)}
}

// lifted returns a bound raised to a value that the objective can take.
func (s objectiveStep) lifted(bound float64) float64 {
	if doubt, usable := s.doubt(bound); usable {
		return max(bound, s.least(math.Ceil((bound-doubt-s.offset)/s.size)))
	}
	return bound
}
