package refine

import (
	"iter"
	"math"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// A role says what must hold of a variable while an interior point is corrected. A
// floating variable only has to keep its signs: that of its distance from each bound,
// and that of its multiplier. One that loses a sign takes another role.
type role uint8

const (
	floating role = iota
	heldLow       // at its lower bound
	heldHigh
	released // with no multiplier
)

// A floating variable's weight is its multiplier over its distance, as in the barrier
// method, so that both change by a like share. It stays within weightRange of 1.
const weightRange, heldWeight = 1e10, 1e16

// interior corrects a point by Newton steps that remove only its residuals.
type interior struct {
	*Refiner
	roles []role
	x, y  model.Wide
	both  model.Wide // x, room for the activities, and y
}

// Interiors yields the interior point s made exactly feasible, with its gap left much
// as it is. That takes no guess at the active bounds, which a degenerate model defeats.
// Each further point is corrected for the signs that the last one lost.
func (r *Refiner) Interiors(s *model.Solution, threads int) iter.Seq[*Refined] {
	return func(yield func(*Refined) bool) {
		c := r.newInterior(s, threads)
		if c == nil {
			return
		}
		for first := true; ; first = false {
			weights, changed := c.assignRoles(!first)
			if !first && !changed && !c.newton.Adapts() || c.newton.factorize(weights) != nil {
				return
			}
			if !yield(c.corrected()) {
				return
			}
		}
	}
}

// corrected returns the point with the residuals of its roles removed, by the current factors.
func (c *interior) corrected() *Refined {
	c.system().converge(c.both, sparse.Span(len(c.both.Hi)), c.residuals)
	return &Refined{Evidence: &model.Evidence{Status: model.Optimal, X: c.x.Clone(), Y: c.y.Clone()}, unknown: true}
}

// SymmetricFaces is Faces by the symmetric system of Interiors. On a large model that costs less than
// LU factors.
func (r *Refiner) SymmetricFaces(s *model.Solution, threads int) iter.Seq[*Refined] {
	return r.faces(s, func(f *face) *Refined {
		c := r.newInterior(s, threads)
		if c == nil {
			return nil
		}
		return c.solveFace(f)
	})
}

// solveFace lets no variable float. If the face is the right one, that leaves no gap. It returns nil
// if it is cancelled.
func (c *interior) solveFace(f *face) *Refined {
	weights := make([]float64, len(c.roles))
	for k, place := range f.places {
		c.roles[k] = released
		if place == model.AtLower || place == model.AtUpper {
			c.roles[k] = heldAt[place]
		}
		weights[k] = c.enforce(k)
	}
	if c.newton.factorize(weights) != nil {
		return nil
	}
	return c.corrected()
}

var heldAt = [...]role{model.AtLower: heldLow, model.AtUpper: heldHigh}

// enforce puts a held column at its bound, or takes a released row's multiplier. It returns the weight.
func (c *interior) enforce(k int) (weight float64) {
	if c.roles[k] == released {
		if k >= c.n {
			c.y.Set(k-c.n, 0, 0)
		}
		return 0
	}
	if k < c.n {
		bound, tail := c.bound(k, c.side(k))
		c.x.Set(k, bound, tail)
	}
	return heldWeight
}

// newInterior returns nil if it is cancelled.
func (r *Refiner) newInterior(s *model.Solution, threads int) *interior {
	if r.newton == nil {
		r.newton = r.newNewton(threads)
	}
	if r.newton == nil {
		return nil
	}
	rows := r.m.Rows()
	all := r.n + rows
	c := &interior{Refiner: r, roles: make([]role, all), both: model.Widen(make([]float64, all+rows))}
	c.x, c.y = c.both.Slice(0, r.n), c.both.Slice(all, all+rows)
	copy(c.x.Hi, s.X)
	copy(c.y.Hi, s.Y)
	return c
}

// assignRoles returns each variable's weight, and whether any role has changed. On a retry it also
// holds those that are all but at a bound. The rows may force them to it, which no step that keeps
// their signs can do.
func (c *interior) assignRoles(isRetry bool) (weights []float64, changed bool) {
	weights = make([]float64, len(c.roles))
	for k, value := range c.values(c.x) {
		d, size := c.multiplier(k, c.x, c.y)
		if math.Abs(d) <= negligible*size {
			d = 0
		}
		noise, was := negligible*value.size, c.roles[k]
		below := c.room(k, model.AtLower, value)
		above := c.room(k, model.AtUpper, value)
		distance := c.room(k, pointedAt(d), value)
		weight := math.Abs(d*c.Factors().Objective) * c.unit(k) * c.unit(k) / distance
		// A multiplier that points at the farther bound has as good as the wrong sign.
		wrongSign := d != 0 && distance > min(below, above) || math.IsInf(distance, 1)
		switch {
		case c.fixed(k), below < -noise:
			c.roles[k] = heldLow
		case above < -noise:
			c.roles[k] = heldHigh
		case wrongSign, was == floating && d == 0:
			c.roles[k] = released
		case was == floating && (distance <= noise || isRetry && weight > weightRange):
			c.roles[k] = heldAt[pointedAt(d)]
		}
		changed = changed || c.roles[k] != was
		if c.roles[k] != floating {
			weights[k] = c.enforce(k)
			continue
		}
		weights[k] = min(max(weight, 1/weightRange), weightRange)
	}
	return weights, changed
}

// side returns the bound that k is held at, or Basic.
func (c *interior) side(k int) model.Place {
	return [...]model.Place{
		floating: model.Basic,
		heldLow:  model.AtLower,
		heldHigh: model.AtUpper,
		released: model.Basic,
	}[c.roles[k]]
}

// system returns the factors as a system in x, the activities and y. Its equations are
// those of the columns, of the activities' columns and of the rows.
func (c *interior) system() *system {
	f := c.Factors()
	all := len(c.roles)
	size := len(c.both.Hi)
	s := &system{vector: sparse.NewVector(size),
		rows: axis{make([]float64, size), make([]bool, size)}, cols: axis{make([]float64, size), make([]bool, size)}}
	for k, role := range c.roles {
		s.rows.scale[k], s.cols.scale[k] = f.Objective*c.unit(k), c.unit(k)
		s.cols.unpivoted[k] = k >= c.n || c.side(k) != model.Basic
		if at := all + k - c.n; k >= c.n {
			s.rows.scale[at] = 1 / c.unit(k)
			s.cols.scale[at] = 1 / (c.unit(k) * f.Objective)
			s.cols.unpivoted[at] = role == released
		}
	}
	s.solve = func() { c.newton.solve(s.vector.Value) }
	return s
}

// residuals returns those of the released columns and of the held rows.
func (c *interior) residuals() []sum {
	all := make([]sum, len(c.both.Hi))
	for j, role := range c.roles[:c.n] {
		if role == released {
			all[j] = c.reducedCost(j, c.x, c.y).negated()
		}
	}
	for i, activity := range c.activities(c.x) {
		if side := c.side(c.n + i); side != model.Basic {
			all[len(c.roles)+i] = c.past(c.n+i, side, activity)
		}
	}
	return all
}
