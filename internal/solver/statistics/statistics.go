// Package statistics counts what the reductions, propagators, separators and heuristics of a solve do.
package statistics

import (
	"cmp"
	"slices"
	"sync"
	"time"
)

// Kind says what sort of component a counter is of, and so what its successes are.
type Kind int

// The kinds, in the order of a report.
const (
	Reduction  Kind = iota // a success is a row or column removed, or a number tightened
	Propagator             // a success is a bound tightened, or a contradiction found
	Separator              // a success is a cut that entered the LP
	Heuristic              // a success is a new incumbent
)

func (k Kind) String() string {
	return [...]string{"reduction", "propagator", "separator", "heuristic"}[k]
}

// Counter is the record of one component. Only one goroutine may use it.
type Counter struct {
	Kind      Kind
	Name      string
	Calls     int
	Successes int
	// Work is counted, and so the same in every run. A unit is about one entry visited.
	Work int64
	Time time.Duration

	timed bool
}

// Start returns the time at which a call begins. It reads the clock only if the counter is on a sheet.
func (c *Counter) Start() time.Time {
	if !c.timed {
		return time.Time{}
	}
	return time.Now()
}

// Record counts a call that began at start.
func (c *Counter) Record(start time.Time, work int64, successes int) {
	c.Calls++
	c.Successes += successes
	c.Work += work
	if c.timed {
		c.Time += time.Since(start)
	}
}

// Sheet is a set of counters. Each thread counts on a sheet of its own, and moves its counts to a
// shared one. A nil sheet keeps nothing, and so costs next to nothing.
type Sheet struct {
	lock     sync.Mutex
	counters []*Counter
}

// Blank returns a new sheet, or nil if s is nil.
func (s *Sheet) Blank() *Sheet {
	if s == nil {
		return nil
	}
	return &Sheet{}
}

// Counter returns the counter of a component, which it adds if it is new.
func (s *Sheet) Counter(kind Kind, name string) *Counter {
	if s == nil {
		return &Counter{Kind: kind, Name: name}
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.find(kind, name)
}

func (s *Sheet) find(kind Kind, name string) *Counter {
	for _, c := range s.counters {
		if c.Kind == kind && c.Name == name {
			return c
		}
	}
	c := &Counter{Kind: kind, Name: name, timed: true}
	s.counters = append(s.counters, c)
	return c
}

// MoveTo adds the counts to a shared sheet, and zeroes them here. Only the owner of s may call it.
func (s *Sheet) MoveTo(total *Sheet) {
	if s == nil || total == nil {
		return
	}
	total.lock.Lock()
	defer total.lock.Unlock()
	for _, c := range s.counters {
		sum := total.find(c.Kind, c.Name)
		sum.Calls += c.Calls
		sum.Successes += c.Successes
		sum.Work += c.Work
		sum.Time += c.Time
		*c = Counter{Kind: c.Kind, Name: c.Name, timed: true}
	}
}

// Counters returns the counters of the components that were called, by kind.
func (s *Sheet) Counters() (called []Counter) {
	if s == nil {
		return nil
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, c := range s.counters {
		if c.Calls > 0 {
			called = append(called, *c)
		}
	}
	slices.SortStableFunc(called, func(a, b Counter) int { return cmp.Compare(a.Kind, b.Kind) })
	return called
}
