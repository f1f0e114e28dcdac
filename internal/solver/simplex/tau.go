package simplex

import (
	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/linalg/team"
)

// tauSolver finds τ = B⁻¹ρ for the update of the weights. That needs nothing from the rest
// of an iteration, so a second thread can do it meanwhile.
type tauSolver struct {
	team        team.Team
	view        lu.View
	tau         sparse.Vector
	solve       func(int)
	averageWork float64 // the recent work of a solve
}

// parallelAbove is the work from which a solve repays its passage to another core.
const parallelAbove = 2000

func (e *engine) startTau() {
	if e.edges == nil {
		t := &tauSolver{tau: *sparse.NewVector(e.M)}
		t.solve = func(int) { t.view.Solve(&t.tau, e.Rho) }
		e.edges = t
	}
	helpers := 0
	if e.edges.averageWork > parallelAbove {
		helpers = e.mon.Threads(min(e.opt.Threads, 2)) - 1
	}
	e.LU.Lend(&e.edges.view)
	e.edges.team.Start(helpers, 1, e.edges.solve)
}

func (e *engine) finishTau() {
	e.edges.team.Finish()
	e.edges.averageWork += (float64(e.LU.Collect(&e.edges.view)) - e.edges.averageWork) / 16
}
