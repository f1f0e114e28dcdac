package refine

import (
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/solver/scale"
	"example.com/lpsolve/internal/solver/standard"
)

// Reusable is what the barrier method leaves of its Newton systems. Any part may be missing.
type Reusable struct {
	// Ordering is by the model's own rows and columns.
	Ordering *kkt.Ordering
	// System is that of Form, which is the model scaled by Factors. Its bounds may be tighter.
	System  *kkt.System
	Form    *standard.Form
	Factors *scale.Factors
}

// Reuse gives the refiner what the method has left. It must come before any refinement, since the
// refiner then works in the method's units.
func (r *Refiner) Reuse(given Reusable) { r.reusable, r.factors = given, given.Factors }

// newtonAccuracy is the share of its right-hand side that one solve may leave.
const newtonAccuracy = 1e-9

// newton is the Newton system of the scaled model in standard form. Its callers' vectors have every
// variable, and then every row's multiplier.
type newton struct {
	*kkt.System
	// variables and unknowns give the callers' numbers of the form's columns, and of those and its rows.
	variables, unknowns []int32
	solution            []float64
}

// newNewton takes over the given system if that suits, and else builds one. It returns nil if it is cancelled.
func (r *Refiner) newNewton(threads int) *newton {
	given := r.reusable
	if given.System != nil {
		if s := r.newtonOf(given.System, given.Form); r.lacksOnlyFixedVariables(s) {
			s.Serve(r.run)
			return s
		}
	}
	form := standard.New(r.Factors().Apply(r.m))
	system := kkt.NewLike(given.Ordering.Restricted(form.Kept()), form.A, form.Q, threads, r.run)
	if system == nil {
		return nil
	}
	return r.newtonOf(system, form)
}

func (r *Refiner) newtonOf(system *kkt.System, form *standard.Form) *newton {
	rows, cols := form.Kept()
	unknowns := slices.Grow(slices.Clone(cols), 2*len(rows))
	for _, i := range form.Inequalities() {
		unknowns = append(unknowns, int32(r.n)+i)
	}
	variables := unknowns
	for _, i := range rows {
		unknowns = append(unknowns, int32(r.n+r.m.Rows())+i)
	}
	return &newton{system, variables, unknowns, make([]float64, len(unknowns))}
}

// lacksOnlyFixedVariables reports whether the system can move each variable that the model lets move.
func (r *Refiner) lacksOnlyFixedVariables(s *newton) bool {
	isPresent := make([]bool, r.n+r.m.Rows())
	for _, k := range s.variables {
		isPresent[k] = true
	}
	for k, present := range isPresent {
		if !present && !r.fixed(k) {
			return false
		}
	}
	return true
}

// factorize gives each variable a weight. It keeps the factors if they have those already.
func (s *newton) factorize(weights []float64) error {
	diagonal := sparse.Pick(weights, s.variables)
	if s.IsFactorizedFor(diagonal) {
		return nil
	}
	return s.Factorize(diagonal)
}

// solve replaces a right-hand side by the solution.
func (s *newton) solve(v []float64) {
	rhs := sparse.Pick(v, s.unknowns)
	accuracy := newtonAccuracy * kernel.Norm(rhs)
	s.Solve(s.solution, rhs, kkt.Accuracy{F: accuracy, G: accuracy})
	clear(v)
	for t, k := range s.unknowns {
		v[k] = s.solution[t]
	}
}
