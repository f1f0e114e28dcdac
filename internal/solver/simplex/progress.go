package simplex

import "math"

// progress notices a loop that goes round without improving its objective,
// which the perturbations should prevent but rounding can still cause.
type progress struct {
	best   float64
	idle   int // rebuilds since best improved
	alarms int
}

const (
	// patience is the number of rebuilds without improvement before an alarm.
	patience = 20
	// maxAlarms is how often a loop may perturb anew before it gives up.
	maxAlarms = 20
)

func newProgress() progress { return progress{best: math.Inf(1)} }

// stuck is told, at each rebuild, the value that the loop minimizes.
func (p *progress) stuck(value float64) bool {
	if value < p.best-1e-13*math.Abs(value) {
		p.best, p.idle = value, 0
		return false
	}
	if p.idle++; p.idle < patience {
		return false
	}
	p.best, p.idle = math.Inf(1), 0
	p.alarms++
	return true
}

func (p *progress) hopeless() bool { return p.alarms > maxAlarms }
