package solver

import (
	"iter"

	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof"
)

// forecastFunc is told the work that a rival has left, and whether most of it is factorization.
type forecastFunc func(work int64, heavy bool)

// runRival runs a rival. Once it forecasts enough work, it pauses for the trial of the method without
// factors, which also takes the place of a rival that lacks the memory.
func (r *race) runRival(rival *runner, onForecast forecastFunc) {
	next, stop := iter.Pull2(r.forecastsOf(rival))
	defer stop()
	tried := false
	for work, heavy, running := next(); running; work, heavy, running = next() {
		if !tried && r.isTrialDue(rival, work) {
			tried = true
			phase := rival.mon.Current()
			rival.mon.Pause()
			if trial := r.runTrial(rival.meter, work); trial != nil {
				stop()
				rival.attempt = trial
				return
			}
			rival.mon.Enter(phase)
		}
		onForecast(work, heavy)
	}
	if rival.mon.Shortage() != nil && !rival.screened() && !rival.meter.Overspent() {
		r.runWithoutFactors(rival)
	}
}

func (r *race) isTrialDue(rival *runner, forecast int64) bool {
	return r.opt.mayEndOffTheVertices() && !r.trialHasThread && !rival.meter.Overspent() &&
		isTrialWorthIt(r.leaderForm.model, forecast)
}

// forecastsOf runs a rival as a coroutine, and yields each forecast of its work. The rival is
// cancelled if the caller stops early.
func (r *race) forecastsOf(rival *runner) iter.Seq2[int64, bool] {
	return func(yield func(work int64, heavy bool) bool) {
		rival.meter.OnForecast = func(work int64, heavy bool) {
			if !yield(work, heavy) {
				rival.cancel()
			}
		}
		defer func() { rival.meter.OnForecast = nil }()
		if rival.mon.Reserve(int64(footprint(r.leaderForm.model))) {
			rival.run(r.leaderForm.forRival(r.model, rival.method, r.opt))
		}
	}
}

func (r *race) runWithoutFactors(rival *runner) {
	opt := rival.opt
	if opt.NeedBasis || !proof.Plain(r.model, opt.Tolerance) {
		opt.Crossover = method.On
	}
	rival.heldTrace = nil
	rival.attempt = newAttempt(r.ctx, r.model, theOneThat(unfactored), opt)
	rival.mon.Meter = rival.meter
	rival.run(r.leaderForm.forRival(r.model, rival.method, opt))
}

// From leastForOutsiders nonzeros up, threads that the leader and the rival leave go to further runners.
const leastForOutsiders = 100_000

// enterOutsiders enters the methods that seldom win, but then by far. Each needs a thread to itself, and
// leaves two to the rival.
func (r *race) enterOutsiders() {
	// From so many columns to a row, the primal simplex method's partial pricing may pay.
	const wide = 10
	m := r.leaderForm.model
	hasThread := func() bool { return len(r.runners)+1 < r.opt.Threads && m.A.Nonzeros() >= leastForOutsiders }
	if hasThread() && r.opt.mayEndOffTheVertices() {
		r.trialHasThread = true
		r.enterRival(theOneThat(unfactored), r.runTrialBeside)
	}
	if hasThread() && m.Cols() >= wide*m.Rows() {
		r.enterRival(theOneThat(suitsWide), r.runUnpaced)
	}
}

func (r *race) runTrialBeside(c *runner) {
	// A model that the others solve within the least forecast keeps its basis.
	c.meter.Idle(leastTrialForecast)
	r.runners[0].meter.Await(c.meter.Spent())
	if c.meter.Overspent() {
		return
	}
	if trial := r.runTrial(c.meter, method.Unlimited); trial != nil {
		c.attempt = trial
	}
}

func (r *race) runUnpaced(c *runner) {
	if c.mon.Reserve(int64(footprint(r.leaderForm.model))) {
		c.run(r.leaderForm.forRival(r.model, c.method, r.opt))
	}
}
