package method

import "example.com/lpsolve/internal/model"

// Step describes one iteration, for tracing.
type Step struct {
	Phase     string
	Iteration int
	Objective float64
	Details   []Detail
	Method    string
	// Aside marks a step on a problem of a helper's own, such as a certificate's.
	Aside bool
	// X is the point reached, if points are traced, and From the one before the
	// run's first step.
	X, From []float64
	// Change is set by the simplex and projection methods, unless the step is aside.
	Change *Change
}

// Change is what a step did to the basis or to the working set. Variable k, or the constraint
// on it, is column k, or past the columns a row.
type Change struct {
	// Entered and Left are the same variable if it went from one bound to the other. They are
	// empty for a projection method, and Added and Dropped for a simplex method.
	Entered, Left  []int
	Added, Dropped []int
	// Before and After are the bases of a simplex method, if those are traced.
	Before, After *model.Basis
}

// Detail is a quantity that a method traces beside the objective.
type Detail struct {
	Name  string
	Value float64
}

// Tracer passes each step on. A nil Tracer traces nothing.
type Tracer struct {
	To func(Step)
	// Points has each step carry its point.
	Points bool
	// Bases has each step of a simplex method carry its bases.
	Bases bool

	origin []float64
	begun  bool
}

// begin notes the point from which the first step is about to be taken.
func (t *Tracer) begin(point func() []float64) {
	if t != nil && t.Points && !t.begun {
		t.origin, t.begun = point(), true
	}
}

func (t *Tracer) trace(s Step, point func() []float64) {
	if t.Points && !s.Aside {
		s.X = point()
		s.From = t.origin
		t.origin = nil
	}
	t.To(s)
}
