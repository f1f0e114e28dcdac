package affine

import (
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/interior"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

type state struct {
	form     *standard.Form
	system   *kkt.System
	settings Settings
	opt      method.Options
	mon      *method.Monitor

	x, y, z, dx []float64
	// h is unit/D². The unit follows Dz, which keeps dx near the size of a step.
	h       []float64
	unit    float64
	damping interior.Damping
	// The two solves, each x followed by y: the best descent with
	// A·dx = fall·(b − Ax), and the shortest dx with A·dx = b − Ax.
	descending, restoring, rhs []float64

	artificial    bool // it is not yet 0, and without an interior never will be
	phase1        bool
	penalty       float64 // M times the artificial's value
	fall          float64 // the share of the artificial that a unit step removes
	stuck         bool    // the bounds let the artificial fall by next to nothing
	infeasibility float64
	gap           float64 // the last that was measured

	primalScale, dualScale float64
	restarts               int
	best                   *model.Solution
	bestY                  []float64 // of best, in the form's terms
	bestGap                float64
	proved                 bool
}

func newState(f *standard.Form, system *kkt.System, opt method.Options, mon *method.Monitor) *state {
	n, m := f.A.Cols, f.A.Rows
	return &state{form: f, system: system, opt: opt, mon: mon,
		x: make([]float64, n), y: make([]float64, m), z: make([]float64, n), dx: make([]float64, n), h: model.Fill(n, 1),
		descending: make([]float64, n+m), restoring: make([]float64, n+m), rhs: make([]float64, n+m),
		artificial: true, phase1: opt.Origin == method.TwoPhase, dualScale: 1 + model.MaxAbs(f.C),
		gap: model.Inf, bestGap: model.Inf}
}

// bigM is the artificial's first cost, in units of Σ|c|·D at the start.
const bigM = 1e3

func (s *state) start() error {
	f := s.form
	start, err := interior.NewStart(f, s.opt.Start, s.system)
	copy(s.x, start.X)
	s.primalScale = start.Scale
	s.unit = start.Margin * s.dualScale
	s.penalty = bigM
	for j, c := range f.C {
		s.penalty += bigM * math.Abs(c) * min(start.Margin, (f.Upper[j]-f.Lower[j])/2)
	}
	// A given point that is feasible needs no artificial.
	s.artificial = s.opt.Start == nil || model.MaxAbs(s.residual()) > 1e-14*s.primalScale
	return err
}

// Within nearGap of an optimum or nearFeasible of the equations, and after a restart, M is at most
// modestM times what it must be. With no interior, a greater M drives the always-tight columns down
// to rounding while the gap is still wide, and the dual estimates are lost.
const nearGap, nearFeasible, modestM = 1e-2, 1e-4, 10

// restartMargin is how far the first restart puts x from its bounds. Each goes further, and so takes
// another path.
const restartMargin = 1e-4

// restart backs away from the bounds that a stalled run has come too close to.
func (s *state) restart() {
	f, margin := s.form, restartMargin*float64(1+s.restarts)
	for j, x := range s.x {
		room := min(margin, (f.Upper[j]-f.Lower[j])/2)
		s.x[j] = min(max(x, f.Lower[j]+room), f.Upper[j]-room)
	}
	clear(s.y)
	s.damping = interior.Damping{}
	s.restarts++
	if s.opt.Crossover != method.On {
		s.bestY, s.bestGap = nil, model.Inf // they were refused
	}
	s.artificial = true
	s.unit = margin * s.dualScale
	s.penalty = model.Inf
}

// residual sets rhs to zero followed by b − Ax, and returns the latter.
func (s *state) residual() []float64 {
	r := s.rhs[len(s.x):]
	clear(s.rhs)
	s.form.AccurateResidual(r, s.x)
	return r
}

// freeReach, times 1+|x|, stands in for the distance to a bound that is absent
// or further off.
const freeReach = 1e3

func (s *state) distance(j int) float64 {
	x := s.x[j]
	return max(min(x-s.form.Lower[j], s.form.Upper[j]-x, freeReach*(1+math.Abs(x))), 1e-60)
}

// findDirection sets dx and the dual estimates y and z.
func (s *state) findDirection() error {
	for j := range s.h {
		d := s.distance(j)
		s.h[j] = s.unit / (d * d)
	}
	phase1, penalty := s.phase1, s.penalty
	err := s.damping.Solve(s.system, s.h, func() float64 {
		s.phase1, s.penalty = phase1, penalty
		return s.solve()
	})
	if err != nil {
		return err
	}
	if s.phase1 {
		copy(s.dx, s.restoring)
		return nil
	}
	copy(s.dx, s.descending)
	kernel.Axpy(s.y, 1, s.descending[len(s.x):])
	copy(s.z, s.form.C)
	s.form.A.AddMulT(s.z, -1, s.y)
	return nil
}

// solve finds the restoring step, the artificial's fall, and past phase 1 the descending step. It
// returns the Miss of that last solve.
func (s *state) solve() (miss float64) {
	n, c := len(s.x), s.form.C
	r := s.residual()
	s.infeasibility = model.MaxAbs(r) / s.primalScale
	accuracy := kkt.Accuracy{F: 1e-11 * s.dualScale, G: 1e-6*kernel.Norm(r) + 1e-13*s.primalScale}
	s.system.Solve(s.restoring, s.rhs, accuracy)
	// y·r is the squared scaled length of the restoring step.
	length := max(kernel.Dot(r, s.restoring[n:]), 0)
	s.stuck = length > 1e6*s.unit

	if s.phase1 && (!s.artificial || s.infeasibility <= phase1Tol) {
		s.phase1, s.penalty = false, s.unit+length
	}
	s.fall = 0
	switch {
	case s.phase1:
		s.fall = 1
		return 0
	case s.artificial:
		// M must outweigh what removing the artificial costs, or it would stay.
		price := kernel.Dot(c, s.restoring[:n])
		if s.restarts > 0 || s.gap < nearGap || s.infeasibility < nearFeasible {
			s.penalty = min(s.penalty, modestM*(math.Abs(price)+s.unit))
		}
		s.penalty = max(s.penalty, 2*math.Abs(price))
		s.fall = (s.penalty - price) / (s.unit + length)
	}

	// Solving for the change in y keeps the right-hand side small.
	kernel.Scale(r, s.fall)
	copy(s.rhs, c)
	s.form.A.AddMulT(s.rhs, -1, s.y)
	return interior.Miss(s.system.Solve(s.descending, s.rhs, accuracy), accuracy, s.gap)
}

// measure returns the objective with its penalty, and a relative error of the
// dual estimates: their gap, or their worst wrong sign.
func (s *state) measure() (objective, gap float64) {
	f := s.form
	objective = f.Offset + kernel.Dot(f.C, s.x)
	if s.phase1 {
		return objective, model.Inf
	}
	wrong := 0.0
	for j, z := range s.z {
		room := s.x[j] - f.Lower[j]
		if z < 0 {
			room = f.Upper[j] - s.x[j]
		}
		if room > freeReach*(1+math.Abs(s.x[j])) {
			room, wrong = math.Abs(s.x[j]), max(wrong, math.Abs(z))
		}
		gap += math.Abs(z) * room
	}
	gap = max(gap/(1+math.Abs(objective)), wrong/s.dualScale)
	if s.artificial {
		objective += s.penalty
	}
	return objective, gap
}

// advance takes the step. Once the artificial is gone, it also undoes the drift
// from Ax = b, as far as the bounds allow.
func (s *state) advance(step float64) {
	n := len(s.x)
	kernel.Axpy(s.x, step, s.dx)
	if s.artificial {
		s.penalty *= 1 - step*s.fall
		s.artificial = step < 1/s.fall
	} else {
		kernel.Axpy(s.x, min(1, longestStep(s.x, s.restoring[:n], s.form.Lower, s.form.Upper)/10), s.restoring[:n])
	}
	if !s.phase1 {
		s.unit = max(s.unit/max(min(step, 100), 0.01), 1e-30)
	}
}
