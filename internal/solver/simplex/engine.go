package simplex

import (
	"math/rand/v2"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
)

// engine is the state that the primal and dual methods share.
type engine struct {
	basis.Vertex
	model    *model.Model
	settings Settings
	opt      method.Options
	mon      *method.Monitor
	random   *rand.Rand

	rowWeights []float64 // ‖row of B⁻¹‖² by slot

	perturbed       bool // the current pass has perturbed its costs or bounds
	degenerate      int  // zero steps in a row
	strongBranching bool // the steps will be taken back, so the factors are kept while they last
	steps           int  // iterations since the last rebuild

	dualState
	primalState
	farkas, ray []float64
	tracedBasis *model.Basis // that of the last iteration, if bases are traced
}

// newEngine starts from the basis of the options, or else from the one that first gives.
func (s Settings) newEngine(
	m *model.Model, first func(*model.Model) *model.Basis, opt method.Options, mon *method.Monitor,
) *engine {
	start := opt.Basis
	if start == nil {
		start = first(m)
	}
	e := &engine{
		Vertex:     *basis.NewVertex(m, start),
		model:      m,
		settings:   s,
		opt:        opt,
		mon:        mon,
		random:     rand.New(rand.NewPCG(opt.Seed, 0)),
		rowWeights: model.Fill(m.Rows(), 1),
	}
	e.LU.Stop, e.LU.Reserve = mon.Cancelled, mon.Reserve
	mon.TracePoint(e.Point)
	if mon.TracesBases() {
		e.tracedBasis = e.Places()
	}
	e.restoreCosts()
	e.cutoff, e.iterationLimit = model.Inf, method.NoLimit
	return e
}

// refactor factorizes the basis if it has changed, and resets the weights of any
// slots that it repairs.
func (e *engine) refactor() error {
	e.steps = 0
	repairs, err := e.Refactor()
	if err != nil {
		return method.ErrStopped
	}
	for _, r := range repairs {
		e.rowWeights[r.Slot] = 1
	}
	return nil
}

func (e *engine) restoreCosts() {
	copy(e.Cost, e.model.Cost)
	clear(e.Cost[e.N:])
	for i, c := range e.settings.RowCost {
		e.Cost[e.N+i] = -c
	}
}

// needsRefactor reports whether the loops should stop to start afresh.
func (e *engine) needsRefactor() bool {
	if e.strongBranching {
		return !e.Factored || e.LU.Room() == 0
	}
	// Past the size of the cache, a rebuild costs more for each row.
	rowCost := 10 + min(e.M/100, 300)
	// Bound flips leave the factors as they are, but must not go on unwatched.
	return !e.Factored || e.steps > 1000+2*(e.N+e.M) || e.LU.Stale(2*e.model.A.Nonzeros()+10*e.N+rowCost*e.M)
}

// one is 1 if b is true. It compiles to no branch, which matters where b is
// unpredictable.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
