package lp

import (
	"math"
	"sync"

	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

// Progress is how far a solve has got.
type Progress struct {
	Iterations int
	// Objective is that of the current iterate, which need not be feasible. For an integer
	// model it is that of the best point, and infinite while there is none.
	Objective float64
	// Bound, Gap and Nodes are as in [Result].
	Bound, Gap float64
	Nodes      int
}

// listen passes the progress of a solve on, one call at a time, until stop is called.
func listen(opt *solver.Options, to func(Progress)) (stop func()) {
	if to == nil {
		return func() {}
	}
	var lock sync.Mutex
	tell := func(p Progress) {
		lock.Lock()
		defer lock.Unlock()
		if to != nil {
			to(p)
		}
	}
	opt.Trace = func(s method.Step) {
		if !s.Aside {
			tell(Progress{Iterations: s.Iteration, Objective: s.Objective, Bound: math.NaN(), Gap: math.NaN()})
		}
	}
	opt.Tell(func(s solver.Standing) { tell(Progress{s.Iterations, s.Best, s.Bound, s.Gap(), s.Nodes}) })
	return func() {
		lock.Lock()
		defer lock.Unlock()
		to = nil
	}
}
