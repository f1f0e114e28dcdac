package karmarkar

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/interior"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
)

// state is a point of the problem that the method needs: bounded, and with an interior.
// A box stands in for the bounds that are absent or far. An artificial column of cost M
// takes up b − Ax; it is dense, so it takes a solve and stays out of the factors.
type state struct {
	form   *standard.Form
	system *kkt.System
	opt    method.Options
	mon    *method.Monitor
	n      int

	x, y         []float64
	dual         []float64 // the y that proves the bound z
	lower, upper []float64 // the box
	centre       []float64 // of the box
	radius       float64
	artificial   float64 // its value, which starts at 1
	penalty      float64 // M times that
	gap          float64 // cᵀx + penalty − z
	loosenings   int
	tuning

	// h = unit·Σ1/s² and g = Σ±1/s, by column. The unit is about μ, which keeps the
	// directions near the size of a step.
	h, g                         []float64
	unit                         float64
	damping                      interior.Damping
	lastT                        float64 // the last dual estimate was that for μ = lastT·unit
	descent, centring, restoring direction
	step                         direction
	rhs                          []float64
	primalScale, infeasibility   float64
	best                         *model.Solution
}

// direction is a change in x followed by one in y, and the relative change in the artificial.
type direction struct {
	xy         []float64
	artificial float64
}

const (
	// firstRadius, in units of the start's margin, is how far the box reaches, and bigM,
	// in units of Σ|c|·margin, is the artificial's first cost.
	firstRadius, bigM = 1e2, 1e2
	// Within nearGap of an optimum, or nearFeasible of the equations, M is at most modestM times what
	// removing the artificial costs. With no interior, a greater M drives the always-tight columns down
	// to rounding.
	nearGap, nearFeasible = 1e-2, 1e-4
)

// tuning is what differs between runs.
type tuning struct {
	modestM float64
	// refinesFully has each solve refined past the harmless drift, with a regularization as small as that
	// takes. Where the duals are barely determined, it turns the rounding in Ax = b into noise in them.
	refinesFully bool
}

// leastRegularization damps that noise otherwise.
const leastRegularization = 1e-13

// tunings are tried in turn, each after a run that stalled near an optimum.
var tunings = []tuning{{10, false}, {10, true}, {2, false}, {300, true}}

func newState(
	f *standard.Form, system *kkt.System, start interior.Start, opt method.Options, mon *method.Monitor,
) *state {
	n, m := f.A.Cols, f.A.Rows
	vector := func() direction { return direction{xy: make([]float64, n+m)} }
	s := &state{form: f, system: system, opt: opt, mon: mon, n: n, x: slices.Clone(start.X), y: make([]float64, m),
		dual: make([]float64, m), lower: make([]float64, n), upper: make([]float64, n),
		centre: slices.Clone(start.X), radius: firstRadius * start.Margin,
		artificial: 1, penalty: bigM, h: make([]float64, n), g: make([]float64, n),
		descent: vector(), centring: vector(), restoring: vector(), step: vector(),
		rhs: make([]float64, n+m), primalScale: start.Scale}
	for j, c := range f.C {
		s.penalty += bigM * math.Abs(c) * min(start.Margin, f.Upper[j]-f.Lower[j])
	}
	s.setBox()
	return s
}

func (s *state) tune(t tuning) {
	s.tuning = t
	s.system.LeastDualRegularization = leastRegularization
	if t.refinesFully {
		s.system.LeastDualRegularization = 0
	}
}

// count is N: the bounds of the columns and of the artificial, and the homogenizing variable.
func (s *state) count() float64 { return float64(2*s.n + 2) }

func (s *state) objective() float64 { return s.form.Offset + kernel.Dot(s.form.C, s.x) }

func (s *state) potential() float64 {
	sum := s.count()*math.Log(s.gap) - math.Log(s.artificial)
	for j, x := range s.x {
		sum -= math.Log(x-s.lower[j]) + math.Log(s.upper[j]-x)
	}
	return sum
}

// solveDirections finds the steepest descents of the cost and of the barrier, in the
// metric of h and on the equations.
func (s *state) solveDirections() error {
	s.unit = s.gap / s.count()
	for j, x := range s.x {
		below, above := 1/(x-s.lower[j]), 1/(s.upper[j]-x)
		s.h[j], s.g[j] = s.unit*(below*below+above*above), below-above
	}
	penalty := s.penalty
	return s.damping.Solve(s.system, s.h, func() float64 {
		s.penalty = penalty
		return s.solveOnFactors()
	})
}

// solveOnFactors returns the worse Miss of the two directions.
func (s *state) solveOnFactors() (miss float64) {
	n, f := s.n, s.form
	clear(s.rhs)
	residual := s.rhs[n:]
	f.AccurateResidual(residual, s.x)
	s.infeasibility = model.MaxAbs(residual) / s.primalScale
	accuracy := kkt.Accuracy{F: 1e-11 * (1 + model.MaxAbs(f.C)), G: 1e-8*kernel.Norm(residual) + 1e-13*s.primalScale}
	if !s.refinesFully {
		accuracy.G += interior.HarmlessDrift(s.relativeGap())
	}
	s.system.Solve(s.restoring.xy, s.rhs, accuracy)
	weight := s.unit + max(kernel.Dot(residual, s.restoring.xy[n:]), 0)
	if s.relativeGap() < nearGap || s.infeasibility < nearFeasible {
		s.penalty = min(s.penalty, s.modestM*(math.Abs(kernel.Dot(f.C, s.restoring.xy))+s.unit))
	}
	// Solving for the change in y keeps the right-hand side small.
	artificialCost := s.penalty - kernel.Dot(residual, s.y)
	clear(residual)

	left := 0.0
	solve := func(d *direction, artificialCost float64) {
		left = max(left, s.system.Solve(d.xy, s.rhs, accuracy))
		d.artificial = (kernel.Dot(s.rhs[:n], s.restoring.xy) - artificialCost) / weight
		kernel.Axpy(d.xy, -d.artificial, s.restoring.xy)
	}
	copy(s.rhs, f.C)
	f.A.AddMulT(s.rhs, -1, s.y)
	solve(&s.descent, artificialCost)
	for j, g := range s.g {
		s.rhs[j] = -s.unit * g
	}
	solve(&s.centring, -s.unit)
	return interior.Miss(left, accuracy, s.relativeGap())
}

// gapAt returns the gap that the dual estimate for μ = t·unit proves, and its slope in t.
// That estimate's reduced costs are t·unit·g − h·(descent + t·centring).
func (s *state) gapAt(t float64) (gap, slope float64) {
	add := func(fixed, perT, below, above float64) {
		if reduced := fixed + t*perT; reduced > 0 {
			gap, slope = gap+reduced*below, slope+perT*below
		} else {
			gap, slope = gap-reduced*above, slope-perT*above
		}
	}
	for j, x := range s.x {
		add(-s.h[j]*s.descent.xy[j], s.unit*s.g[j]-s.h[j]*s.centring.xy[j], x-s.lower[j], s.upper[j]-x)
	}
	add(-s.unit*s.descent.artificial, s.unit*(1-s.centring.artificial), 1, max(2/s.artificial, 1))
	return gap, slope
}

// raiseBound is Todd and Burrell's step: the dual estimates lie on a line, and the best
// of them may prove a higher bound. The gap is convex along that line.
func (s *state) raiseBound() {
	low, high := 0.0, 1.0
	for _, slope := s.gapAt(high); slope < 0 && high < 1e6; _, slope = s.gapAt(high) {
		low, high = high, 4*high
	}
	for range 12 {
		middle := (low + high) / 2
		if _, slope := s.gapAt(middle); slope < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	s.lastT = high
	kernel.Axpy(s.y, 1, s.descent.xy[s.n:])
	kernel.Axpy(s.y, high, s.centring.xy[s.n:])
	if gap, _ := s.gapAt(high); gap <= s.gap {
		s.gap = gap
		copy(s.dual, s.y)
	}
}

// inward returns gᵀd, the rate at which Σ ln s grows along d.
func (s *state) inward(d direction) float64 { return kernel.Dot(s.g, d.xy) + d.artificial }

// combineDirections sets step to Karmarkar's direction, for which Nμ = gap + gᵀstep.
func (s *state) combineDirections() {
	t := (s.gap/s.unit + s.inward(s.descent)) / max(s.count()-s.inward(s.centring), 1)
	copy(s.step.xy, s.descent.xy[:s.n])
	kernel.Axpy(s.step.xy, t, s.centring.xy[:s.n])
	s.step.artificial = s.descent.artificial + t*s.centring.artificial
}

// costRate returns the rate of the gap along the step.
func (s *state) costRate() float64 {
	rate := s.unit * s.descent.artificial * s.step.artificial
	for j, h := range s.h {
		rate += h * s.descent.xy[j] * s.step.xy[j]
	}
	return -rate
}

// mostShare is the most of the way to the boundary that a step goes.
const mostShare = 0.95

// lineSearch returns the step at which the potential is least.
func (s *state) lineSearch() float64 {
	rate, d := s.costRate(), s.step
	fastest := max(-rate/s.gap, -d.artificial, 1e-12)
	for j, x := range s.x {
		fastest = max(fastest, -d.xy[j]/(x-s.lower[j]), d.xy[j]/(s.upper[j]-x))
	}
	low, high := 0.0, mostShare/fastest
	for range 14 {
		t := (low + high) / 2
		slope := s.count()*rate/(s.gap+t*rate) - d.artificial/(1+t*d.artificial)
		for j, x := range s.x {
			x += t * d.xy[j]
			slope += d.xy[j] * (1/(s.upper[j]-x) - 1/(x-s.lower[j]))
		}
		if slope < 0 {
			low = t
		} else {
			high = t
		}
	}
	return low
}

func (s *state) advance(step float64) {
	s.gap += step * s.costRate()
	kernel.Axpy(s.x, step, s.step.xy[:s.n])
	s.artificial *= 1 + step*s.step.artificial
	s.penalty *= 1 + step*s.step.artificial
}
