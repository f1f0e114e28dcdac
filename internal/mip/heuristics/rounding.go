package heuristics

import "math"

// simpleRounding rounds each fractional column in a direction in which it has no locks. It solves nothing.
type simpleRounding struct{}

func (simpleRounding) Run(c *Context) []float64 { return c.roundWithoutLocks(c.Fractional, c.Cutoff) }

// roundWithoutLocks returns the LP's point rounded, or nil if a column is locked both ways or the
// point is above the cutoff.
func (c *Context) roundWithoutLocks(fractional []int, cutoff float64) []float64 {
	for _, j := range fractional {
		if c.locks.up(j) > 0 && c.locks.down(j) > 0 {
			return nil
		}
	}
	copy(c.found, c.LP.X)
	objective := c.LP.Objective
	for _, j := range fractional {
		c.found[j] = math.Floor(c.found[j])
		if c.locks.down(j) > 0 {
			c.found[j]++
		}
		objective += c.Model.Cost[j] * (c.found[j] - c.LP.X[j])
	}
	if objective > cutoff {
		return nil
	}
	return c.found
}
