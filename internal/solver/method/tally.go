package method

import (
	"slices"
	"sync/atomic"
	"time"
)

// Phase is a named part of a run, and the iterations and time that it took.
type Phase struct {
	Name string
	// By names the method that did the work, if it was borrowed.
	By         string
	Iterations int
	Time       time.Duration
}

// Dependence counts a projection method's steps, and how often it met dependent active rows.
type Dependence struct {
	Walk    int // all steps on the active rows
	Steps   int // steps from a point whose active rows were dependent
	Moves   int // those of the steps that had a length
	Dropped int // rows found dependent on becoming active, and so left out

	Factors  string // their name
	Searched bool
	// The steps of the search along h − c, and along the projected gradient.
	Bisecting, Projected int
}

// Tally counts a run's iterations, phase by phase.
type Tally struct {
	total   atomic.Int64
	name    atomic.Pointer[string] // of the current phase
	phases  []Phase
	current int
	since   time.Time // when the current phase's clock started; zero if it is paused

	dependence *Dependence
}

func (t *Tally) enter(phase string) {
	if t.since.IsZero() || t.phases[t.current].Name != phase {
		t.Pause()
		t.current = slices.IndexFunc(t.phases, func(p Phase) bool { return p.Name == phase })
		if t.current < 0 {
			t.current, t.phases = len(t.phases), append(t.phases, Phase{Name: phase})
		}
		t.since = time.Now()
		t.name.Store(new(phase))
	}
}

// Pause stops the clock until a phase is next entered.
func (t *Tally) Pause() {
	if !t.since.IsZero() {
		t.phases[t.current].Time += time.Since(t.since)
		t.since = time.Time{}
	}
}

// Add records iterations of the current phase.
func (t *Tally) Add(iterations int) {
	t.total.Add(int64(iterations))
	t.phases[t.current].Iterations += iterations
}

// Merge adds the phases of another run to those with the same names.
func (t *Tally) Merge(phases []Phase) {
	for _, p := range phases {
		t.enter(p.Name)
		t.Add(p.Iterations)
		t.phases[t.current].Time += p.Time
		t.phases[t.current].By = p.By
	}
	t.Pause()
}

// Iterations returns the count over all phases. Any goroutine may call it.
func (t *Tally) Iterations() int { return int(t.total.Load()) }

// Phases returns the phases in the order in which they began.
func (t *Tally) Phases() []Phase { return slices.Clone(t.phases) }

// Current returns the name of the phase under way, if any. Any goroutine may call it.
func (t *Tally) Current() string {
	if name := t.name.Load(); name != nil {
		return *name
	}
	return ""
}

// Dependence returns the counts of dependent rows, for the method to add to.
func (t *Tally) Dependence() *Dependence {
	if t.dependence == nil {
		t.dependence = new(Dependence)
	}
	return t.dependence
}

// Dependent returns the counts of dependent rows, or nil if the method keeps none.
func (t *Tally) Dependent() *Dependence { return t.dependence }
