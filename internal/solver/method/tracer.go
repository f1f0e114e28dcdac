package method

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
