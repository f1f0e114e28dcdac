// Package team shares short loops among threads. The parts of a loop are fixed by the
// caller, so a result does not depend on which thread took which.
package team

import (
	"runtime"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"example.com/lpsolve/internal/limit/threads"
)

// Team is the helpers of one goroutine. The zero value is ready, and needs no closing:
// a helper ends soon after the last loop.
type Team struct {
	_       cpu.CacheLinePad
	current atomic.Pointer[loop]
	helpers atomic.Int32
	_       cpu.CacheLinePad // the helpers poll what is above, and the rest is the owner's

	started             *loop
	alone               loop
	offered             bool
	loops, misses, rest int
}

type loop struct {
	do          func(part int)
	parts       int32
	taken, done atomic.Int32
	failure     atomic.Pointer[threads.Panic] // of a helper
}

// Waking a thread takes longer than many a loop, so a helper polls for the next one so
// many times, which is some 100 µs. The caller polls for the end before it yields.
const helperPolls, callerPolls = 200_000, 20_000

// Do calls do for each part on up to so many threads, and returns when all are done.
func (t *Team) Do(most, parts int, do func(part int)) {
	if most <= 1 || parts <= 1 {
		for part := range parts {
			do(part)
		}
		return
	}
	t.Start(min(most, parts)-1, parts, do)
	t.Finish()
}

// Start lets up to so many helpers begin on the parts, while the caller does other work.
// Finish must follow.
func (t *Team) Start(helpers, parts int, do func(part int)) {
	t.offered, t.rest = helpers > 0 && t.rest == 0, max(t.rest-1, 0)
	if !t.offered {
		t.alone = loop{do: do, parts: int32(parts)}
		t.started = &t.alone
		return
	}
	// A slow helper may still be looking at the last loop, so this one is new.
	t.started = &loop{do: do, parts: int32(parts)}
	t.current.Store(t.started)
	for int(t.helpers.Load()) < helpers {
		t.helpers.Add(1)
		s := currentShift()
		s.helpers.Add(1)
		go t.help(s)
	}
}

// Finish takes the parts that are left, so it never waits for a helper that has no core.
// It returns when all are done.
func (t *Team) Finish() {
	l := t.started
	own := l.work()
	for polls := 0; l.done.Load() < l.parts; polls++ {
		if failure := l.failure.Load(); failure != nil {
			t.current.Store(nil)
			panic(failure)
		}
		if polls > callerPolls {
			runtime.Gosched()
		}
	}
	if t.offered {
		t.current.Store(nil)
		t.review(own < l.parts)
	}
	t.started = nil
}

// If helpers miss over mostMisses of a round of loops, other programs want the cores, and
// polling only takes time from them. The helpers then sit out some rounds.
const round, mostMisses, restRounds = 256, 96, 8

func (t *Team) review(helped bool) {
	t.loops++
	if !helped {
		t.misses++
	}
	if t.loops == round {
		if t.misses > mostMisses {
			t.rest = restRounds * round
		}
		t.loops, t.misses = 0, 0
	}
}

func (t *Team) help(s *shift) {
	defer s.helpers.Add(-1)
	defer t.helpers.Add(-1)
	var l *loop
	failure := threads.Catch(func() {
		for polls := 0; polls < helperPolls && !s.over.Load(); polls++ {
			l = t.current.Load()
			if l != nil && l.work() > 0 {
				polls = 0
			}
		}
	})
	if failure != nil {
		l.failure.Store(failure)
	}
}

// shift is the helpers, of all teams, that were started since the last Dismiss.
type shift struct {
	over    atomic.Bool
	helpers atomic.Int32
}

var latestShift atomic.Pointer[shift]

func currentShift() *shift {
	if latestShift.Load() == nil {
		latestShift.CompareAndSwap(nil, &shift{})
	}
	return latestShift.Load()
}

// Dismiss ends the helpers that are polling, and waits for them. A team that is still at work
// starts new ones.
func Dismiss() {
	s := latestShift.Swap(&shift{})
	if s == nil {
		return
	}
	s.over.Store(true)
	for s.helpers.Load() > 0 {
		runtime.Gosched()
	}
}

// work takes parts until none is left, and returns how many it got.
func (l *loop) work() (got int32) {
	for l.taken.Load() < l.parts {
		if part := l.taken.Add(1) - 1; part < l.parts {
			l.do(int(part))
			l.done.Add(1)
			got++
		}
	}
	return got
}

// Share returns the range of a part, if n items are cut into so many equal parts.
func Share(n, parts, part int) (from, to int) { return n * part / parts, n * (part + 1) / parts }

// Parts returns into how many parts to cut some work, if each has a cost of its own and
// must be at least so large. The number of threads has no say, so that it has none in the result.
func Parts(work, least int) int {
	const muchMore = 32
	switch {
	case work >= muchMore*least:
		return 4
	case work >= 2*least:
		return 2
	}
	return 1
}
