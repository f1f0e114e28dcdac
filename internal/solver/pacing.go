package solver

// The pacing of the race, in which the dual simplex method leads and the barrier is its rival. All
// work is counted, at about a nanosecond a unit.

import (
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// headStart returns the work within which no barrier run could be over.
func headStart(m *model.Model) int64 {
	const least, perEntry = 1e6, 100
	return int64(least + perEntry*m.A.Nonzeros())
}

// leastRivalWork returns the least work of a barrier run.
func leastRivalWork(m *model.Model) int64 {
	const perEntry, perColumn, perRow = 400, 3000, 6000
	return int64(perEntry*m.A.Nonzeros() + perColumn*m.Cols() + perRow*m.Rows())
}

// firstTurn is the leader's first turn on one thread, in head starts.
const firstTurn = 4

// secondTurn returns the work of the leader's second turn on one thread, given the rival's forecast.
// Since the leader starts afresh, it gets none unless that is twice its first.
func secondTurn(forecast, headStart int64) int64 {
	const share = 0.5
	if turn := int64(share * float64(forecast)); turn > 2*firstTurn*headStart {
		return turn
	}
	return 0
}

// shareThreads gives each runner one thread, and the paced rival the rest. The leader gets all while
// the others have ended or are waiting.
func (r *race) shareThreads() {
	leader, others := r.runners[0].meter, r.runners[1:]
	isRunning := func(c *runner) bool { return !c.meter.Ended() }
	for _, outsider := range others[1:] {
		outsider.meter.Spare = func() int { return 1 }
	}
	others[0].meter.Spare = func() int {
		spare := r.opt.Threads
		for _, c := range r.runners {
			if c != others[0] && isRunning(c) {
				spare--
			}
		}
		return spare
	}
	leader.Spare = func() int {
		if leader.Awaited() || !slices.ContainsFunc(others, isRunning) {
			return r.opt.Threads
		}
		return 1
	}
}

const (
	// A barrier run is costly in memory. It waits, by steps of waitStep of its work, while the leader
	// expects to be done within hopefulShare of that work, but for no more than longestWait.
	waitStep, hopefulShare, longestWait = 0.03, 0.5, 0.3
	// A barrier run is up to twice as fast with the leader's thread. Once it has done yieldShare
	// of its work, the leader gives way if it expects yieldFactor times what the rival has left.
	yieldShare, yieldFactor = 0.2, 1.5
	// Before leastYield it does not: a small barrier run has no use for the thread.
	leastYield = 4e7
	// The rival goes by the forecast that the leader made at this share of the rival's work, and so
	// seldom has to wait for it.
	forecastLag = 0.6
	// sureShare of a forecast is all but sure to be needed.
	sureShare = 0.4
)

// pacer compares a rival's forecasts with the leader's. It runs on the rival's thread.
type pacer struct {
	leader      *runner
	rival       *method.Meter
	hasForecast bool
}

func (p *pacer) waitAtStart(m *model.Model) {
	least := leastRivalWork(m)
	p.waitWhileLeaderIsHopeful(least)
	p.rival.Prepay(least / 2)
}

// waitWhileLeaderIsHopeful holds back a rival that has so much work to do.
func (p *pacer) waitWhileLeaderIsHopeful(work int64) {
	leader := p.leader.meter
	for waited := 0.0; waited < longestWait && !p.rival.Overspent(); waited += waitStep {
		left, known := leader.ExpectedAt(p.rival.Spent())
		hasEnded := leader.Ended() && leader.Spent() <= p.rival.Spent()
		if !known || hasEnded || float64(left) > (hopefulShare-waited)*float64(work) {
			return
		}
		p.rival.Idle(int64(waitStep * float64(work)))
	}
	leader.Await(p.rival.Spent())
}

// onForecast waits at the rival's first forecast, if most of that is factorization. At the later
// ones it may have the leader give way.
func (p *pacer) onForecast(left int64, heavy bool) {
	switch {
	case !p.hasForecast && heavy:
		p.rival.Idle(int64(waitStep * float64(left)))
		p.waitWhileLeaderIsHopeful(left)
	case p.hasForecast && p.leader.yieldedAt.Load() == method.Unlimited:
		p.compareForecasts(left)
	}
	p.hasForecast = true
}

func (p *pacer) compareForecasts(left int64) {
	done := float64(p.rival.Done())
	isWellUnderWay := done >= max(yieldShare*(done+float64(left)), leastYield)
	switch leaderLeft, known := p.leader.meter.ExpectedAt(int64(forecastLag * done)); {
	case !known:
	case leaderLeft < left:
		// The leader is likely to win, and need not wait to learn that it has.
		p.rival.Prepay(int64(sureShare * float64(left)))
	case float64(leaderLeft) > yieldFactor*float64(left) && isWellUnderWay:
		p.leader.yieldedAt.Store(p.rival.Spent())
		p.leader.meter.Limit(p.rival.Spent())
	}
}
