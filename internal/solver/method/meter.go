package method

import (
	"math"
	"sort"
	"sync"
	"sync/atomic"
)

// Unlimited is more work than any run does.
const Unlimited = math.MaxInt64

// Meter counts a run's work, in units that take about a nanosecond. The count
// depends only on the model and the options. Another run may watch and limit it.
type Meter struct {
	// OnForecast, if set, is told from time to time the work that the method has left, and
	// whether most of it is factorization.
	OnForecast func(work int64, heavy bool)
	// Spare, if set, says how many threads the run may use just now.
	Spare func() int

	spent, limit, alarm atomic.Int64
	credit              int64 // see Prepay
	ended               atomic.Bool
	lock                sync.Mutex
	changed             sync.Cond
	forecasts           []forecast
}

// forecast is the work that a run thought it had left, when it had spent so much.
type forecast struct{ spent, left int64 }

func newMeter() *Meter {
	m := &Meter{}
	m.changed.L = &m.lock
	m.limit.Store(Unlimited)
	m.alarm.Store(Unlimited)
	return m
}

// Spend adds to the count.
func (m *Meter) Spend(work int64) {
	covered := min(work, m.credit)
	m.credit -= covered
	m.Idle(work - covered)
}

// Prepay counts work that is sure to come, which Spend then does not count again. A run
// that watches this one learns of it sooner.
func (m *Meter) Prepay(work int64) {
	more := max(work-m.credit, 0)
	m.Idle(more)
	m.credit += more
}

// Idle adds to the count for time in which the run does nothing.
func (m *Meter) Idle(work int64) {
	if m.spent.Add(work) > m.alarm.Load() {
		m.wake()
	}
}

// Done returns the count without what is prepaid. Only the run itself may call it.
func (m *Meter) Done() int64 { return m.Spent() - m.credit }

// Spent returns the count.
func (m *Meter) Spent() int64 { return m.spent.Load() }

// Limit cancels the run once it has spent more than work. The least limit stands.
func (m *Meter) Limit(work int64) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.limit.Store(min(work, m.limit.Load()))
}

// Overspent reports whether the count has passed the limit.
func (m *Meter) Overspent() bool { return m.spent.Load() > m.limit.Load() }

// Forecast passes a method's forecast on.
func (m *Meter) Forecast(work int64, heavy bool) {
	if m.OnForecast != nil {
		m.OnForecast(work, heavy)
	}
}

// Expect notes the work that the run thinks it has left, for another run to look up.
func (m *Meter) Expect(left int64) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.forecasts = append(m.forecasts, forecast{m.Spent(), left})
}

// ExpectedAt waits for the run to pass some work, and returns what it last expected before
// that. So the answer does not depend on how far it has got since.
func (m *Meter) ExpectedAt(work int64) (left int64, known bool) {
	m.Await(work)
	m.lock.Lock()
	defer m.lock.Unlock()
	k := sort.Search(len(m.forecasts), func(k int) bool { return m.forecasts[k].spent > work })
	if k == 0 {
		return 0, false
	}
	return m.forecasts[k-1].left, true
}

// Threads returns how many of the given threads the run may use just now.
func (m *Meter) Threads(most int) int {
	if m.Spare != nil {
		return min(most, m.Spare())
	}
	return most
}

// End says that the run is over.
func (m *Meter) End() {
	m.ended.Store(true)
	m.wake()
}

// Awaited reports whether another run is waiting for this one to get further.
func (m *Meter) Awaited() bool { return m.alarm.Load() != Unlimited }

// Ended reports whether End was called.
func (m *Meter) Ended() bool { return m.ended.Load() }

// Await blocks until the run is over or has spent more than work. Several runs may wait at once.
func (m *Meter) Await(work int64) {
	m.lock.Lock()
	defer m.lock.Unlock()
	for !m.Ended() && m.Spent() <= work {
		// The alarm is set before the last look, so that no Spend slips between the two.
		m.alarm.Store(min(work, m.alarm.Load()))
		if m.Spent() <= work {
			m.changed.Wait()
		}
	}
}

func (m *Meter) wake() {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.alarm.Store(Unlimited)
	m.changed.Broadcast()
}
