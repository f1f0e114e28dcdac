package solver

import (
	"context"
	"sync/atomic"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/solver/proof"
)

// The rules of the race are in counted work, which is about a nanosecond a unit.
const (
	// headStart, plus so much for each nonzero, is the work that the dual simplex
	// does alone. No barrier run could be over by then.
	headStart, headStartPerEntry = 1e6, 100
	// The least work of a barrier run, for each nonzero, column and row.
	leastPerEntry, leastPerColumn, leastPerRow = 400, 3000, 6000
	// A barrier run is costly in memory. It waits, by steps, while the dual simplex expects
	// to be done within hopefulShare of its work, but for no more than longestWait of that.
	waitStep, hopefulShare, longestWait = 0.03, 0.5, 0.3
	// A barrier run is up to twice as fast with the other thread. Once it has done yieldShare
	// of its work, the dual simplex gives way if it expects yieldFactor times what is left.
	yieldShare, yieldFactor = 0.2, 1.5
	// Before leastYield it does not: a small barrier run has no use for the thread.
	leastYield = 4e7
	// The barrier goes by what the dual simplex expected at this share of its own work, and
	// so seldom has to wait to hear it.
	hearsayShare = 0.6
	// sureShare of a forecast is all but sure to be needed.
	sureShare = 0.4
	// aloneYield is where the dual simplex gives way if there is only one thread.
	aloneYield = 0.5
)

// race is auto's contest of the dual simplex with the barrier. The winner is the
// one that reaches a verdict with less counted work, so the clock and the
// scheduler have no say.
type race struct {
	ctx       context.Context
	model     *model.Model
	opt       Options
	reduction *presolve.Reduction
	dualForm  *form

	dual, barrier *attempt
	yieldAt       atomic.Int64
	held          []method.Step // the barrier's trace, until it has won
}

func (r *race) entrant(part ability, opt Options) *attempt {
	return newAttempt(r.ctx, r.model, theOneThat(part), opt)
}

// runBarrier runs the barrier. If that lacks the memory, a method without factors takes its place.
func (r *race) runBarrier() {
	if r.barrier.mon.Reserve(int64(footprint(r.dualForm.model))) {
		r.barrier.run(newForm(r.model, r.reduction, r.barrier.method, r.opt))
	}
	meter := r.barrier.mon.Meter
	if r.barrier.mon.Shortage() == nil || r.barrier.screened() || meter.Overspent() {
		return
	}
	opt := r.barrier.opt
	if opt.NeedBasis || !proof.Plain(r.model, opt.Tolerance) {
		opt.Crossover = method.On
	}
	r.held, r.barrier = nil, r.entrant(unfactored, opt)
	r.barrier.mon.Meter = meter
	r.barrier.run(newForm(r.model, r.reduction, r.barrier.method, opt))
}

// holdBack keeps a barrier run of so much work waiting while the dual simplex is hopeful.
func holdBack(barrier, dual *method.Meter, work int64) {
	for waited := 0.0; waited < longestWait && !barrier.Overspent(); waited += waitStep {
		left, known := dual.ExpectedAt(barrier.Spent())
		if !known || dual.Ended() && dual.Spent() <= barrier.Spent() || float64(left) > (hopefulShare-waited)*float64(work) {
			return
		}
		barrier.Idle(int64(waitStep * float64(work)))
	}
	dual.Await(barrier.Spent())
}

// steer returns what the barrier does with its forecasts: it waits at the first if it is
// heavy, and at the later ones it may have the dual simplex give way.
func (r *race) steer(barrier, dual *method.Meter) func(left int64, heavy bool) {
	begun := false
	return func(left int64, heavy bool) {
		if !begun && heavy {
			barrier.Idle(int64(waitStep * float64(left)))
			holdBack(barrier, dual, left)
		}
		if !begun || r.yieldAt.Load() != method.Unlimited {
			begun = true
			return
		}
		done := float64(barrier.Done())
		switch expected, known := dual.ExpectedAt(int64(hearsayShare * done)); {
		case !known:
		case expected < left:
			// The dual simplex is likely to win, and need not wait to learn that it has.
			barrier.Prepay(int64(sureShare * float64(left)))
		case float64(expected) > yieldFactor*float64(left) && done >= max(yieldShare*(done+float64(left)), leastYield):
			r.yieldAt.Store(barrier.Spent())
			dual.Limit(barrier.Spent())
		}
	}
}

// runRace returns the winner's attempt, or failing that the dual simplex's.
func runRace(ctx context.Context, m *model.Model, reduction *presolve.Reduction, opt Options) *attempt {
	r := &race{ctx: ctx, model: m, opt: opt, reduction: reduction}
	r.dual = r.entrant(leads, r.opt)
	r.dualForm = newForm(m, reduction, r.dual.method, opt)
	lead := int64(headStart + headStartPerEntry*r.dualForm.model.A.Nonzeros())
	r.yieldAt.Store(method.Unlimited)
	if opt.Trace != nil {
		opt.Trace = func(s method.Step) { r.held = append(r.held, s) }
	}
	r.barrier = r.entrant(rivals, opt)
	r.barrier.mon.Spend(lead)
	var barrierWon bool
	if r.opt.Threads > 1 {
		barrierWon = r.sideBySide()
	} else {
		barrierWon = r.inTurn(lead)
	}
	if barrierWon {
		for _, s := range r.held {
			r.opt.Trace(s)
		}
		return r.barrier
	}
	if r.dual.mon.Overspent() && r.ctx.Err() == nil {
		// It gave way to a barrier run that then failed.
		r.dual = r.entrant(leads, r.opt)
		r.dual.run(r.dualForm)
	}
	return r.dual
}

// sideBySide runs both at once, and reports whether the barrier won.
func (r *race) sideBySide() bool {
	dual, barrier := r.dual.mon.Meter, r.barrier.mon.Meter
	barrier.Spare = func() int {
		if dual.Ended() {
			return r.opt.Threads
		}
		return r.opt.Threads - 1
	}
	dual.Spare = func() int {
		if dual.Awaited() || barrier.Ended() {
			return r.opt.Threads
		}
		return 1
	}
	barrier.OnForecast = r.steer(barrier, dual)
	m := r.dualForm.model
	least := int64(leastPerEntry*m.A.Nonzeros() + leastPerColumn*m.Cols() + leastPerRow*m.Rows())
	rival := threads.Detach(r.ctx, func() {
		defer barrier.End()
		holdBack(barrier, dual, least)
		barrier.Prepay(least / 2)
		if !barrier.Overspent() {
			r.runBarrier()
			if r.barrier.screened() {
				dual.Limit(barrier.Spent())
			}
		}
	})
	defer dual.End() // after a panic too, since the barrier may be waiting for it
	r.dual.run(r.dualForm)
	inTime := func() bool { return r.dual.screened() && dual.Spent() <= r.yieldAt.Load() }
	// Until the barrier has spent as much, it may yet win, or find that the dual simplex
	// should have given way.
	won := func() bool { return barrier.Spent() > dual.Spent() && inTime() }
	if won() {
		barrier.Limit(0) // before it wakes
	}
	dual.End()
	barrier.Await(dual.Spent())
	if won() {
		barrier.Limit(0) // and it is left to stop by itself
		return false
	}
	rival.Wait()
	return r.barrier.screened() && (!inTime() || barrier.Spent() < dual.Spent())
}

// inTurn gives the dual simplex its head start, and a second try once the
// barrier has a forecast of its own work.
func (r *race) inTurn(lead int64) bool {
	r.dual.mon.Limit(4 * lead)
	r.dual.run(r.dualForm)
	if r.dual.screened() || !r.dual.mon.Overspent() && r.ctx.Err() != nil {
		return false
	}
	r.barrier.mon.OnForecast = func(work int64, _ bool) {
		r.barrier.mon.OnForecast = nil
		if limit := int64(aloneYield * float64(work)); limit > 8*lead && r.dual.mon.Overspent() {
			r.dual = r.entrant(leads, r.opt)
			r.dual.mon.Limit(limit)
			r.dual.run(r.dualForm)
			if r.dual.screened() {
				r.barrier.mon.Limit(0)
			}
		}
	}
	r.runBarrier()
	return !r.dual.screened() && r.barrier.screened()
}
