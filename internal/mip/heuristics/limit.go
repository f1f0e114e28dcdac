package heuristics

import "example.com/lpsolve/internal/mip/relaxation"

// limit measures what a call has used of its iterations and its work.
type limit struct {
	context *Context
	// The monitor's counts at the start.
	iterations int
	work       int64
}

func (c *Context) newLimit() limit { return limit{c, c.Monitor.Iterations(), c.Monitor.Done()} }

// iterationsLeft is 0 once the work is used up.
func (l limit) iterationsLeft() int {
	c := l.context
	if c.Monitor.Done()-l.work > c.Work {
		return 0
	}
	return c.Iterations - (c.Monitor.Iterations() - l.iterations)
}

// firstPointOverrun is how many times its work a call may add to finish an LP, while there is no incumbent.
const firstPointOverrun = 5

// solveLP solves the LP within what is left, and reports whether it has an optimum below a cutoff.
func (l limit) solveLP(cutoff float64) bool {
	c := l.context
	iterations, work := l.iterationsLeft(), c.Work-(c.Monitor.Done()-l.work)
	if c.Incumbent == nil {
		work += firstPointOverrun * c.Work
	}
	return iterations > 0 && c.LP.SolveUncheckedWithin(cutoff, iterations, work) == relaxation.Solved
}

// usedShare returns the larger of the two shares, and at most 1.
func (l limit) usedShare() float64 {
	c := l.context
	ofIterations := float64(c.Monitor.Iterations()-l.iterations) / float64(c.Iterations+1)
	return min(max(ofIterations, float64(c.Monitor.Done()-l.work)/float64(c.Work+1)), 1)
}
