package method

import (
	"context"

	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/standard"
)

// Judge takes the verdicts that a method offers.
type Judge interface {
	// Offer submits a verdict and reports whether it is final. If not, the method
	// should tighten its tolerances and go on; the best offer so far is kept.
	Offer(s *model.Solution) bool
	// Accepted reports whether an offer has passed, final or not.
	Accepted() bool
}

// JudgeFunc is the judge of a helper, which keeps no offer that is not final.
type JudgeFunc func(s *model.Solution) bool

// Offer calls f.
func (f JudgeFunc) Offer(s *model.Solution) bool { return f(s) }

// Accepted is false.
func (JudgeFunc) Accepted() bool { return false }

// Monitor hands a method the five things around its run, each of which has one role.
type Monitor struct {
	*Limits
	*Meter
	*Tally
	Judge
	tracer *Tracer
	point  func() []float64 // see TracePoint

	// Ordering is that of the method's Newton systems, if it leaves one for the proof to use.
	Ordering *kkt.Ordering
	// System is the last of them, if it leaves that too, and Form what it is the system of.
	System *kkt.System
	Form   *standard.Form

	pinned string // the phase that a borrowed method's work is counted under
	aside  bool
	done   func() bool // see Until
}

// NewMonitor returns the monitor of a run that stops when ctx is done or after limit
// iterations. tracer may be nil.
func NewMonitor(ctx context.Context, limit int, tracer *Tracer, judge Judge) *Monitor {
	return &Monitor{
		Limits: &Limits{ctx: ctx, iterations: limit},
		Meter:  newMeter(),
		Tally:  &Tally{},
		Judge:  judge,
		tracer: tracer,
		point:  func() []float64 { return nil },
	}
}

// Borrow returns a monitor for another method called in to help. All of its
// work counts as the one named phase, and its offers go to judge.
func (m *Monitor) Borrow(phase string, judge JudgeFunc) *Monitor {
	helper := *m
	helper.Judge = judge
	if m.pinned == "" {
		helper.pinned = phase
	}
	helper.Enter(phase)
	return &helper
}

// BorrowAside is Borrow for a helper that works on a model of its own.
func (m *Monitor) BorrowAside(phase string, judge JudgeFunc) *Monitor {
	helper := m.Borrow(phase, judge)
	helper.aside = true
	return helper
}

// Until returns a monitor whose run is also stopped once done says so. It asks before each iteration.
func (m *Monitor) Until(done func() bool) *Monitor {
	helper := *m
	helper.done = done
	if earlier := m.done; earlier != nil {
		helper.done = func() bool { return done() || earlier() }
	}
	return &helper
}

// As notes which method does the work of the current phase, and returns m.
func (m *Monitor) As(method string) *Monitor {
	if phase := &m.phases[m.current]; phase.By == "" {
		phase.By = method
	}
	return m
}

// Silent returns a monitor that ends with m's context, and whose counts are lost.
func (m *Monitor) Silent() *Monitor {
	silent := NewMonitor(m.ctx, NoLimit, nil, m.Judge)
	silent.Enter("")
	return silent
}

// LeaveRace gives the monitor a meter with the same count, which no other run can watch or limit.
func (m *Monitor) LeaveRace() {
	own := newMeter()
	own.Spend(m.Spent())
	m.Meter = own
}

// Enter starts a phase, or resumes the one with that name.
func (m *Monitor) Enter(phase string) {
	if m.pinned != "" {
		phase = m.pinned
	}
	m.enter(phase)
}

// Cancelled reports whether time is up, the user interrupted, a race is lost, or the
// memory is short.
func (m *Monitor) Cancelled() bool { return m.Overspent() || m.over() }

// Stopped reports whether the method may not take another iteration.
func (m *Monitor) Stopped() bool {
	if !m.aside {
		m.tracer.begin(m.point)
	}
	return !m.allows(m.Iterations()) || m.Cancelled() || m.done != nil && m.done()
}

// Count records one iteration of the current phase, and reports whether it
// should be passed to Trace.
func (m *Monitor) Count() (traced bool) {
	m.Add(1)
	return m.tracer != nil
}

// TracePoint says how to get the method's current point. The function is kept only if there is a
// trace, since it holds all the method's arrays in memory for as long as the monitor lives.
func (m *Monitor) TracePoint(point func() []float64) {
	if m.tracer != nil {
		m.point = point
	}
}

// Trace reports the iteration just counted.
func (m *Monitor) Trace(objective float64, details ...Detail) {
	m.TraceChange(nil, objective, details...)
}

// TraceChange is Trace for an iteration that changed a basis or a working set.
func (m *Monitor) TraceChange(change *Change, objective float64, details ...Detail) {
	step := Step{Phase: m.Current(), Iteration: m.Iterations(), Objective: objective, Details: details, Aside: m.aside}
	if !m.aside {
		step.Change = change
	}
	m.tracer.trace(step, m.point)
}

// Traces reports whether there is a trace.
func (m *Monitor) Traces() bool { return m.tracer != nil }

// TracesBases reports whether a Change is to have its bases.
func (m *Monitor) TracesBases() bool { return m.tracer != nil && m.tracer.Bases }
