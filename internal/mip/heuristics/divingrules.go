package heuristics

import "math"

// divingRule says which way to round column j from x. The column with the least score is rounded first.
type divingRule func(c *Context, j int, x float64) (up bool, score float64)

func fraction(x float64) float64 { return x - math.Floor(x) }

// distance returns how far rounding moves x.
func distance(x float64, up bool) float64 {
	if up {
		return 1 - fraction(x)
	}
	return fraction(x)
}

// nearest rounds to the nearer whole number, the least fractional column first.
func nearest(_ *Context, _ int, x float64) (up bool, score float64) {
	return fraction(x) > 0.5, min(fraction(x), 1-fraction(x))
}

// upward raises the column that is nearest to the next whole number.
func upward(_ *Context, _ int, x float64) (up bool, score float64) { return true, 1 - fraction(x) }

// towardIncumbent rounds in the direction of the incumbent, the nearest column first.
func towardIncumbent(c *Context, j int, x float64) (up bool, score float64) {
	return c.Incumbent[j] > x, math.Abs(c.Incumbent[j] - x)
}

// byLocks rounds the way with fewer locks, the column with the fewest first.
func byLocks(c *Context, j int, x float64) (up bool, score float64) {
	const last = 1e6 // for a column that simple rounding can deal with at any time
	upLocks, downLocks := c.locks.up(j), c.locks.down(j)
	if upLocks == 0 || downLocks == 0 {
		up = downLocks > 0
		return up, last + distance(x, up)
	}
	up = upLocks < downLocks || upLocks == downLocks && fraction(x) > 0.5
	return up, float64(min(upLocks, downLocks)) + distance(x, up)
}

// byVectorLength rounds against the objective, where that costs least for each row of the column.
func byVectorLength(c *Context, j int, x float64) (up bool, score float64) {
	const leastCost = 1e-6 // so that columns with no cost are still told apart
	cost := c.Model.Cost[j]
	rows, _ := c.Model.A.Col(j)
	up = cost >= 0
	return up, (math.Abs(cost) + leastCost) * distance(x, up) / float64(len(rows)+1)
}

// byPseudocosts rounds the way that the pseudocosts find cheaper, where the other way is dearest.
func byPseudocosts(c *Context, j int, x float64) (up bool, score float64) {
	const (
		low, high   = 0.3, 0.7 // outside these, a fraction is rounded to the nearer number
		downPenalty = 10       // rounding up implies more, and so ends a dive sooner
		leastGain   = 1e-12
	)
	f := fraction(x)
	gains := c.Pseudocosts.Estimate(j, f)
	upGain, downGain := gains.Up+leastGain, gains.Down+leastGain
	if f > high || f >= low && upGain < downGain {
		return true, upGain / downGain
	}
	return false, downPenalty * downGain / upGain
}
