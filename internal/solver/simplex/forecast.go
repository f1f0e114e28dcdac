package simplex

// workForecast forecasts the dual method's work from its count of infeasible rows. Where the
// method does well that falls steadily, and where it does badly it stays level.
type workForecast struct {
	seen   []sample
	oldest int // of those in the window
}

type sample struct {
	work                   int64
	iterations, infeasible int
}

const (
	// The trend is taken since the work was this share of what it is now.
	windowStart = 1.0 / 3
	// mostPerRow is the iterations that an infeasible row is expected to take, if there is no trend.
	mostPerRow = 30
)

// left notes the state at a rebuild, and returns the work that remains, if it can tell.
func (o *workForecast) left(now sample) (work int64, known bool) {
	o.seen = append(o.seen, now)
	start := o.seen[0].work
	for o.oldest+2 < len(o.seen) && float64(o.seen[o.oldest+1].work-start) <= windowStart*float64(now.work-start) {
		o.oldest++
	}
	then := o.seen[o.oldest]
	if now.iterations == then.iterations {
		return 0, false
	}
	rowsGained := max(float64(then.infeasible-now.infeasible), float64(now.iterations-then.iterations)/mostPerRow)
	return int64(float64(now.work-then.work) * float64(now.infeasible) / rowsGained), true
}
