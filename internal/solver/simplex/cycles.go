package simplex

import "math"

// cycleDetector notices a loop that goes round without improving its objective, which the
// perturbations should prevent but rounding can still cause. Rounding can also feign
// an improvement on each lap, so it counts the visits to each basis as well. There are
// only so many bases, and so every loop ends.
type cycleDetector struct {
	best   float64
	idle   int // rebuilds since best improved
	visits map[uint64]int
	alarms int
}

const (
	// mostIdleRebuilds is the number of rebuilds without improvement before an alarm.
	mostIdleRebuilds = 20
	// mostVisits is the number of rebuilds at one basis, after which each is an alarm.
	mostVisits = 50
	// maxAlarms is how often a loop may perturb anew before it gives up.
	maxAlarms = 20
)

func newCycleDetector() cycleDetector {
	return cycleDetector{best: math.Inf(1), visits: map[uint64]int{}}
}

func (p *cycleDetector) reset() {
	if p.visits == nil {
		p.visits = map[uint64]int{}
	}
	clear(p.visits)
	*p = cycleDetector{best: math.Inf(1), visits: p.visits}
}

// detects is told, at each rebuild, the value that the loop minimizes and the basis.
func (p *cycleDetector) detects(value float64, basis []int32) bool {
	key := uint64(0) // a sum of hashes, so that the order of the slots has no say
	for _, j := range basis {
		h := uint64(j+1) * 0x9e3779b97f4a7c15
		key += (h ^ h>>29) * h
	}
	p.visits[key]++
	return p.countIdle(value, p.visits[key] > mostVisits)
}

// countIdle counts a step after which the loop has this value, and says if that makes an alarm.
func (p *cycleDetector) countIdle(value float64, revisited bool) bool {
	p.idle++
	if value < p.best-1e-13*math.Abs(value) {
		p.best, p.idle = value, 0
	}
	if p.idle < mostIdleRebuilds && !revisited {
		return false
	}
	p.best, p.idle = math.Inf(1), 0
	p.alarms++
	return true
}

func (p *cycleDetector) givesUp() bool { return p.alarms > maxAlarms }
