package solver

import (
	"context"
	"iter"
	"sync/atomic"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/solver/proof"
)

// race is auto's contest of several methods on an LP. It has one rule: the winner is the runner
// that reaches a verdict with the least counted work. So the clock and the scheduler have no say.
// pacing.go only decides when a runner waits or gives up.
type race struct {
	ctx       context.Context
	model     *model.Model
	opt       Options
	reduction *presolve.Reduction

	// runners has the leader first, and then its rivals.
	runners    []*runner
	leaderForm *form
	// headStart is the work that the leader does alone.
	headStart int64
}

// runner is one method in a race.
type runner struct {
	*attempt
	meter *method.Meter
	// yieldedAt is the work at which it was told to give way, after which its verdict does not count.
	yieldedAt atomic.Int64
	// abandoned says that it has lost, and may still be running.
	abandoned bool
	// heldTrace is a rival's trace, which is shown only if it wins.
	heldTrace []method.Step
}

// runRace returns the winner's attempt, or failing that the leader's.
func runRace(ctx context.Context, m *model.Model, reduction *presolve.Reduction, opt Options) *attempt {
	r := &race{ctx: ctx, model: m, opt: opt, reduction: reduction}
	r.enterLeader()
	r.enterRival(theOneThat(rivals))
	if opt.Threads > 1 {
		r.runSideBySide()
	} else {
		r.runInTurn()
	}
	leader := r.runners[0]
	if winner := r.winner(); winner != nil && winner != leader {
		for _, step := range winner.heldTrace {
			opt.Trace(step)
		}
		return winner.attempt
	}
	if leader.meter.Overspent() && ctx.Err() == nil {
		r.restartLeader(method.Unlimited) // it gave way to a rival that then failed
	}
	return leader.attempt
}

// winner applies the rule. A tie goes to the earlier runner.
func (r *race) winner() (best *runner) {
	for _, c := range r.runners {
		if c.hasFinished() && (best == nil || c.meter.Spent() < best.meter.Spent()) {
			best = c
		}
	}
	return best
}

func (c *runner) hasFinished() bool {
	return !c.abandoned && c.screened() && c.meter.Spent() <= c.yieldedAt.Load()
}

// abandon tells a runner to stop, and does not wait for it.
func (c *runner) abandon() {
	c.abandoned = true
	c.meter.Limit(0)
}

func (r *race) enter(c *runner, a *attempt) {
	c.attempt, c.meter = a, a.mon.Meter
	c.yieldedAt.Store(method.Unlimited)
	r.runners = append(r.runners, c)
}

func (r *race) enterLeader() {
	leader := &runner{}
	r.enter(leader, newAttempt(r.ctx, r.model, theOneThat(leads), r.opt))
	r.leaderForm = newForm(r.model, r.reduction, leader.method, r.opt)
	r.headStart = headStart(r.leaderForm.model)
}

func (r *race) enterRival(chosen Method) {
	rival, opt := &runner{}, r.opt
	if opt.Trace != nil {
		opt.Trace = func(s method.Step) { rival.heldTrace = append(rival.heldTrace, s) }
	}
	r.enter(rival, newAttempt(r.ctx, r.model, chosen, opt))
	rival.meter.Spend(r.headStart)
}

// restartLeader runs the leader afresh, within so much work.
func (r *race) restartLeader(work int64) {
	leader := r.runners[0]
	leader.attempt = newAttempt(r.ctx, r.model, leader.method, r.opt)
	leader.meter = leader.mon.Meter
	leader.meter.Limit(work)
	leader.run(r.leaderForm)
}

// runRival runs a rival. If that lacks the memory, a method without factors takes its place.
func (r *race) runRival(rival *runner) {
	if rival.mon.Reserve(int64(footprint(r.leaderForm.model))) {
		rival.run(newForm(r.model, r.reduction, rival.method, r.opt))
	}
	if rival.mon.Shortage() == nil || rival.screened() || rival.meter.Overspent() {
		return
	}
	opt := rival.opt
	if opt.NeedBasis || !proof.Plain(r.model, opt.Tolerance) {
		opt.Crossover = method.On
	}
	rival.heldTrace = nil
	rival.attempt = newAttempt(r.ctx, r.model, theOneThat(unfactored), opt)
	rival.mon.Meter = rival.meter
	rival.run(newForm(r.model, r.reduction, rival.method, opt))
}

// runSideBySide runs the leader on this thread, and each rival on another.
func (r *race) runSideBySide() {
	leader, others := r.runners[0], r.runners[1:]
	r.shareThreads()
	defer leader.meter.End() // after a panic too, since a rival may be waiting for it
	var waits []func()
	for _, rival := range others {
		waits = append(waits, threads.Detach(r.ctx, func() { r.runBeside(leader, rival) }).Wait)
	}
	leader.run(r.leaderForm)
	// Until a rival has spent as much, it may yet win, or find that the leader should have given way.
	hasLost := func(rival *runner) bool { return rival.meter.Spent() > leader.meter.Spent() && leader.hasFinished() }
	for _, rival := range others {
		if hasLost(rival) {
			rival.abandon() // before the leader's end wakes it
		}
	}
	leader.meter.End()
	for k, rival := range others {
		rival.meter.Await(leader.meter.Spent())
		if hasLost(rival) {
			rival.abandon()
		} else {
			waits[k]()
		}
	}
}

// runBeside is a rival's thread. If the rival finishes, the leader may spend no more than it has.
func (r *race) runBeside(leader, rival *runner) {
	defer rival.meter.End()
	p := &pacer{leader: leader, rival: rival.meter}
	rival.meter.OnForecast = p.onForecast
	p.waitAtStart(r.leaderForm.model)
	if rival.meter.Overspent() {
		return
	}
	r.runRival(rival)
	if rival.screened() {
		leader.meter.Limit(rival.meter.Spent())
	}
}

// runInTurn is the race on one thread. The leader has a first turn, and a second, longer one once
// a rival has forecast its own work. The rival is a coroutine, which rests during that turn.
func (r *race) runInTurn() {
	leader := r.runners[0]
	leader.meter.Limit(firstTurn * r.headStart)
	leader.run(r.leaderForm)
	for _, rival := range r.runners[1:] {
		if r.winner() != nil || !leader.meter.Overspent() && r.ctx.Err() != nil {
			return
		}
		r.takeTurns(leader, rival)
	}
}

func (r *race) takeTurns(leader, rival *runner) {
	runToForecast, runToEnd := iter.Pull(r.firstForecast(rival))
	mayWin := false
	defer func() { // after a panic too, so that the coroutine ends
		if !mayWin {
			rival.abandon()
		}
		runToEnd()
	}()
	forecast, _ := runToForecast()
	if turn := secondTurn(forecast, r.headStart); turn > 0 && leader.meter.Overspent() {
		r.restartLeader(turn)
	}
	mayWin = !leader.hasFinished()
}

// firstForecast runs a rival, and yields the first forecast of its work.
func (r *race) firstForecast(rival *runner) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		rival.meter.OnForecast = func(work int64, _ bool) {
			rival.meter.OnForecast = nil
			yield(work)
		}
		r.runRival(rival)
	}
}
