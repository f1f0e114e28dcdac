package mip

import "math"

// bandit chooses among heuristics by an upper confidence bound, as in Auer, Cesa-Bianchi and Fischer's
// "Finite-time analysis of the multiarmed bandit problem". The heuristics differ in cost, so it goes by
// the successes for each unit of work. Its budget is that of them all.
type bandit struct{ budget }

// arm is a heuristic's record.
type arm struct {
	// prior is the successes that it is credited with at the start.
	prior           float64
	work, successes float64
}

// armMemory is the share of an arm's successes that each of its calls leaves. What has paid early in a search
// seldom pays late.
const armMemory = 0.9

// index is highest for the arm to try next. Each is charged for one more call of average work, so that
// one with a low prior has its first call late.
func (b *bandit) index(a *arm) float64 {
	const exploration = 0.25
	averageWork := float64(b.work+1) / float64(b.calls+1)
	return (a.successes + exploration*a.prior*math.Sqrt(math.Log(float64(b.calls+2)))) / (a.work + averageWork)
}

func (b *bandit) recordCall(a *arm, work int64, improved bool) {
	b.record(work, improved)
	a.work += float64(work)
	a.successes *= armMemory
	if improved {
		a.successes++
	}
}
