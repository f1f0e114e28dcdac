package method

import (
	"context"
	"runtime"
	"testing"
	"weak"

	"example.com/lpsolve/internal/limit/memory"
)

func TestBorrowedWorkCountsAsOnePhaseUnderOneLimit(t *testing.T) {
	var steps []Step
	m := NewMonitor(t.Context(), 3, &Tracer{To: func(s Step) { steps = append(steps, s) }}, nil)
	m.Enter("own")
	m.Count()
	helper := m.BorrowAside("help", nil)
	for _, phase := range []string{"first", "second"} {
		helper.Enter(phase)
		if helper.Stopped() || !helper.Count() {
			t.Fatal("stopped early, or not traced")
		}
		helper.Trace(0)
	}
	m.Silent().Count()
	phases := m.Phases()
	if !m.Stopped() || m.Cancelled() || len(phases) != 2 || phases[1].Name != "help" || phases[1].Iterations != 2 ||
		!steps[1].Aside ||
		steps[1].Iteration != 3 {
		t.Errorf("phases %+v, steps %+v", phases, steps)
	}
}

func TestEachLimitCancels(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	overspent := NewMonitor(t.Context(), NoLimit, nil, nil)
	short := NewMonitor(memory.WithLimit(t.Context(), 1<<30), NoLimit, nil, nil)
	overspent.Limit(10)
	overspent.Limit(20)
	overspent.Spend(10)
	if overspent.Cancelled() || !short.Reserve(1<<20) {
		t.Error("cancelled within the limits")
	}
	overspent.Spend(1)
	if short.Reserve(1<<31) || !short.Cancelled() || !overspent.Cancelled() ||
		!NewMonitor(ended, NoLimit, nil, nil).Cancelled() {
		t.Error("not cancelled past a limit")
	}
}

func TestAwaitWakesAtTheWork(t *testing.T) {
	m := newMeter()
	go func() {
		for range 101 {
			m.Spend(1)
		}
	}()
	m.Await(100)
	if m.Spent() != 101 {
		t.Errorf("woke at %d", m.Spent())
	}
}

func TestPrepaidWorkCountsOnce(t *testing.T) {
	m := newMeter()
	m.Prepay(10)
	m.Spend(4)
	m.Prepay(5)
	if m.Spent() != 10 || m.Done() != 4 {
		t.Errorf("%d spent and %d done", m.Spent(), m.Done())
	}
	m.Spend(8)
	if m.Spent() != 12 || m.Done() != 12 {
		t.Errorf("%d spent and %d done", m.Spent(), m.Done())
	}
}

func TestAnExpectationIsLookedUpByWork(t *testing.T) {
	m := newMeter()
	for left := int64(3); left > 0; left-- {
		m.Spend(10)
		m.Expect(left)
	}
	_, early := m.ExpectedAt(9)
	if left, known := m.ExpectedAt(25); early || !known || left != 2 {
		t.Errorf("at 25 it expected %d", left)
	}
}

func TestAMonitorKeepsAMethodsArraysOnlyForATrace(t *testing.T) {
	for _, tracer := range []*Tracer{nil, {Points: true}} {
		mon, x := NewMonitor(t.Context(), NoLimit, tracer, nil), new([100]float64)
		mon.TracePoint(func() []float64 { return x[:] })
		watched := weak.Make(x)
		runtime.GC()
		if isKept := watched.Value() != nil; isKept != (tracer != nil) {
			t.Errorf("with the tracer %v, the point is kept: %v", tracer, isKept)
		}
		runtime.KeepAlive(mon)
	}
}
