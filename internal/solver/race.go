package solver

import (
	"context"
	"iter"
	"sync/atomic"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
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
	// trialHasThread says that the first-order method is a runner, and not a pause of the rival's.
	trialHasThread bool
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
	// runBeside is what a rival does on a thread of its own.
	runBeside func(*runner)
	// cancel stops a rival without a limit on its meter, which a trial shares.
	cancel context.CancelFunc
}

// runRace returns the winner's attempt, or failing that the leader's.
func runRace(ctx context.Context, m *model.Model, reduction *presolve.Reduction, opt Options) *attempt {
	r := &race{ctx: ctx, model: m, opt: opt, reduction: reduction}
	r.enterAll()
	if opt.Threads > 1 {
		r.runSideBySide()
	} else {
		r.runInTurn()
	}
	leader, winner := r.runners[0], r.winner()
	if winner == nil {
		if leader.meter.Overspent() && ctx.Err() == nil {
			r.restartLeader(method.Unlimited) // it gave way to a rival that then failed
		}
		return leader.attempt
	}
	for _, step := range winner.heldTrace {
		opt.Trace(step)
	}
	winner.mon.LeaveRace() // since its proof may call for a retry
	return winner.attempt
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

func (r *race) enterAll() {
	r.enterLeader()
	r.enterRival(theOneThat(rivals), r.runPaced)
	r.enterOutsiders()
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

func (r *race) enterRival(chosen Method, runBeside func(*runner)) {
	rival, opt := &runner{runBeside: runBeside}, r.opt
	if opt.Trace != nil {
		opt.Trace = func(s method.Step) { rival.heldTrace = append(rival.heldTrace, s) }
	}
	var ctx context.Context
	ctx, rival.cancel = context.WithCancel(r.ctx)
	r.enter(rival, newAttempt(ctx, r.model, chosen, opt))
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

// runSideBySide runs the leader on this thread, and each rival on another.
func (r *race) runSideBySide() {
	leader, others := r.runners[0], r.runners[1:]
	r.shareThreads()
	defer leader.meter.End() // after a panic too, since a rival may be waiting for it
	var waits []func()
	for _, rival := range others {
		waits = append(waits, threads.Detach(r.ctx, func() { r.runThread(rival) }).Wait)
	}
	leader.run(r.leaderForm)
	// Until a rival has spent as much, it may yet win, or find that the leader should have given way.
	hasLost := func(rival *runner) bool { return rival.meter.Spent() > leader.meter.Spent() && leader.hasFinished() }
	// Only the paced rival can have the leader give way, so it is judged before the others.
	if hasLost(others[0]) {
		others[0].abandon() // before the leader's end wakes it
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

// runThread is a rival's thread. If the rival finishes, the others may spend no more than it has.
func (r *race) runThread(rival *runner) {
	defer rival.meter.End()
	rival.runBeside(rival)
	if !rival.screened() {
		return
	}
	for _, other := range r.runners {
		other.meter.Limit(rival.meter.Spent())
	}
}

// runPaced runs a rival that waits while the leader is likely to win.
func (r *race) runPaced(rival *runner) {
	p := &pacer{leader: r.runners[0], rival: rival.meter}
	p.waitAtStart(r.leaderForm.model)
	if !rival.meter.Overspent() {
		r.runRival(rival, p.onForecast)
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
		isFirst := true
		r.runRival(rival, func(work int64, _ bool) {
			if isFirst {
				isFirst = false
				yield(work)
			}
		})
	}
}
