// Package refine gives the answer of a method 32 digits. It solves the equations of
// the answer's basis or active set again, on the user's model, with residuals in
// double-double arithmetic. It states no verdict: package verify judges the result.
//
// Variable k is column k, or past the columns, the activity of a row.
package refine

import (
	"math"

	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/scale"
)

// Supervisor limits the work, which is in units of about a nanosecond.
type Supervisor interface {
	kkt.Supervisor
	// Affords reports whether so much more work may be done.
	Affords(work int64) bool
}

// Refiner refines answers to one model.
type Refiner struct {
	m        *model.Model
	tails    *model.Tails
	run      Supervisor
	n        int
	factors  *scale.Factors // nil until needed
	newton   *newton        // likewise
	reusable Reusable
}

// New returns the refiner of a model with these tails.
func New(m *model.Model, tails *model.Tails, run Supervisor) *Refiner {
	return &Refiner{m: m, tails: tails, run: run, n: m.Cols()}
}

// Refined is evidence, and what it was solved from.
type Refined struct {
	*model.Evidence
	// Face is the bounds that an optimum was held at, with the rest Basic.
	Face    *model.Basis
	systems []*system
	unknown bool // the factors were regularized or there were none, which hides the amplification
}

// Amplification estimates by how much the systems that were solved magnify a
// change in their numbers.
func (p *Refined) Amplification() float64 {
	if p.unknown {
		return math.Inf(1)
	}
	most := 1.0
	for _, s := range p.systems {
		most = max(most, s.amplification())
	}
	return most
}

// Factors returns the scaling in whose units the refiner compares numbers.
func (r *Refiner) Factors() *scale.Factors {
	if r.factors == nil {
		r.factors = scale.Choose(r.m)
	}
	return r.factors
}

// unit returns the size of one scaled unit of variable k.
func (r *Refiner) unit(k int) float64 {
	if k < r.n {
		return r.Factors().Col[k]
	}
	return 1 / r.Factors().Row[k-r.n]
}

// sum is a double-double sum, with the total size of its terms.
type sum struct{ hi, lo, size float64 }

// add adds (a + aTail)(b + bTail), by Ogita, Rump and Oishi's error-free steps.
func (s *sum) add(a, aTail, b, bTail float64) {
	p := float64(a * b)
	hi := s.hi + p
	back := hi - p
	s.lo += (s.hi - back) + (p - (hi - back)) + math.FMA(a, b, -p) + (a*bTail + aTail*b)
	s.hi, s.size = hi, s.size+math.Abs(p)
}

func (s sum) rounded() float64 { return s.hi + s.lo }

func (s sum) negated() sum { return sum{-s.hi, -s.lo, s.size} }

// addColumn adds sign times the product of column j and v.
func (s *sum) addColumn(sign float64, a *sparse.Matrix, tail model.Tail, j int, v model.Wide) {
	if a == nil { // the Q of an LP
		return
	}
	for p := a.Start[j]; p < a.Start[j+1]; p++ {
		if i := a.Index[p]; v.Hi[i] != 0 {
			s.add(sign*a.Value[p], sign*tail.At(int(p)), v.Hi[i], v.Lo[i])
		}
	}
}

// activities returns Ax.
func (r *Refiner) activities(x model.Wide) []sum {
	a, rows := r.m.A, make([]sum, r.m.Rows())
	for j, hi := range x.Hi {
		for p := a.Start[j]; hi != 0 && p < a.Start[j+1]; p++ {
			rows[a.Index[p]].add(a.Value[p], r.tails.A.At(int(p)), hi, x.Lo[j])
		}
	}
	r.run.Spend(int64(5 * (a.Nonzeros() + a.Rows)))
	return rows
}

// values returns every variable.
func (r *Refiner) values(x model.Wide) []sum {
	all := make([]sum, r.n, r.n+r.m.Rows())
	for j, hi := range x.Hi {
		all[j] = sum{hi, x.Lo[j], math.Abs(hi)}
	}
	return append(all, r.activities(x)...)
}

// reducedCost returns column j's entry of c + Qx − Aᵀy.
func (r *Refiner) reducedCost(j int, x, y model.Wide) sum {
	c := r.m.Cost[j]
	d := sum{c, r.tails.Cost.At(j), math.Abs(c)}
	d.addColumn(1, r.m.Q, r.tails.Q, j, x)
	d.addColumn(-1, r.m.A, r.tails.A, j, y)
	return d
}

// multiplier returns variable k's, with the sign that it has in a minimization.
func (r *Refiner) multiplier(k int, x, y model.Wide) (value, size float64) {
	if k >= r.n {
		return r.m.Sense() * y.Hi[k-r.n], math.Abs(y.Hi[k-r.n])
	}
	d := r.reducedCost(k, x, y)
	return r.m.Sense() * d.rounded(), d.size
}

// bound returns the bound of variable k at a place, or 0 at any other place.
func (r *Refiner) bound(k int, place model.Place) (value, tail float64) {
	m, t := r.m, r.tails
	switch i := k - r.n; {
	case place == model.AtLower && i < 0:
		return m.ColLower[k], t.ColLower.At(k)
	case place == model.AtLower:
		return m.RowLower[i], t.RowLower.At(i)
	case place == model.AtUpper && i < 0:
		return m.ColUpper[k], t.ColUpper.At(k)
	case place == model.AtUpper:
		return m.RowUpper[i], t.RowUpper.At(i)
	}
	return 0, 0
}

func (r *Refiner) has(k int, place model.Place) bool {
	bound, _ := r.bound(k, place)
	return !math.IsInf(bound, 0)
}

func (r *Refiner) fixed(k int) bool {
	lower, _ := r.bound(k, model.AtLower)
	upper, _ := r.bound(k, model.AtUpper)
	return lower == upper
}

// room returns how far inside the bound at a place variable k is at this value.
func (r *Refiner) room(k int, place model.Place, value sum) float64 {
	bound, tail := r.bound(k, place)
	room := (value.hi - bound) + (value.lo - tail)
	if place == model.AtUpper {
		return -room
	}
	return room
}

// past returns a value of variable k less its bound at a place.
func (r *Refiner) past(k int, place model.Place, value sum) sum {
	bound, tail := r.bound(k, place)
	value.add(bound, tail, -1, 0)
	return value
}

// pointedAt returns the bound that a multiplier of this sign belongs to.
func pointedAt(multiplier float64) model.Place {
	if multiplier < 0 {
		return model.AtUpper
	}
	return model.AtLower
}

// Cleaned returns a copy of e in which every value is within its bounds and every
// row's multiplier points at one. Entries below level times the largest of their
// vector are zero.
func (r *Refiner) Cleaned(e *model.Evidence, level float64) *model.Evidence {
	ofColumn, ofRow := r.unit, func(i int) float64 { return 1 / r.unit(r.n+i) }
	clean := &model.Evidence{Status: e.Status,
		X:      denoised(e.X, level, ofColumn, func(int, float64) bool { return true }),
		Ray:    denoised(e.Ray, level, ofColumn, func(j int, v float64) bool { return !r.has(j, pointedAt(-v)) }),
		Y:      denoised(e.Y, level, ofRow, func(i int, v float64) bool { return r.has(r.n+i, pointedAt(r.m.Sense()*v)) }),
		Farkas: denoised(e.Farkas, level, ofRow, func(i int, v float64) bool { return r.has(r.n+i, pointedAt(v)) })}
	for j := range clean.X.Hi {
		for _, place := range sides {
			if r.room(j, place, sum{hi: clean.X.Hi[j], lo: clean.X.Lo[j]}) < 0 {
				bound, tail := r.bound(j, place)
				clean.X.Set(j, bound, tail)
			}
		}
	}
	return clean
}

var sides = [...]model.Place{model.AtLower, model.AtUpper}

func denoised(v model.Wide, level float64, unit func(k int) float64, allowed func(k int, v float64) bool) model.Wide {
	noise, clean := 0.0, v.Clone()
	for k, hi := range v.Hi {
		noise = max(noise, level*math.Abs(hi)/unit(k))
	}
	for k, hi := range v.Hi {
		if math.Abs(hi) <= noise*unit(k) || !allowed(k, hi) {
			clean.Set(k, 0, 0)
		}
	}
	return clean
}
