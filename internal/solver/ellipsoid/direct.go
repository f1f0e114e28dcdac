package ellipsoid

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/method"
)

// The dense preparation takes at most this many columns and rows.
const maxColumns, maxRows = 400, 5000

// Settings are the direct method's own. Both are Wu and Guo's choices, which are slower than the defaults.
type Settings struct {
	// CentralCuts cuts through the centre, and not as deep as the bounds allow.
	CentralCuts bool
	// GapProblem minimizes the duality gap over primal and dual points, and not the objective.
	GapProblem bool
}

// Fits says why m is too large for the direct method, if it is.
func (settings Settings) Fits(m *model.Model) error {
	if !settings.GapProblem || m.Cols() > maxColumns || m.Rows() > maxRows {
		return fitsDirect(m)
	}
	if err := fitsDirect(gapProblem(m)); err != nil {
		return fmt.Errorf("as the gap problem, %w", err)
	}
	return nil
}

func fitsDirect(m *model.Model) error {
	if m.Cols() > maxColumns || m.Rows() > maxRows {
		return fmt.Errorf("it has %d columns and %d rows, and the most are %d and %d", m.Cols(), m.Rows(), maxColumns,
			maxRows)
	}
	d := m.Cols()
	for _, c := range m.Constraints() {
		if c.Lower == c.Upper {
			d--
		}
	}
	if d > maxDimension {
		return fmt.Errorf("its columns outnumber its equalities by %d, and the most is %d", d, maxDimension)
	}
	return nil
}

var errExhausted = errors.New("the ellipsoid shrank to rounding errors without a verified answer")

// bigMs are tried in turn by the big-M start. Too small a one keeps the artificial, and
// too large a one drowns the objective.
var bigMs = []float64{1e2, 1e4, 1e6}

// Direct runs Wu and Guo's method.
func (settings Settings) Direct(
	m *model.Model, opt method.Options, mon *method.Monitor,
) (last *model.Solution, err error) {
	base := problem{Model: m}
	if settings.GapProblem {
		base = problem{Model: gapProblem(m)}
	}
	certified := false
	for _, bigM := range bigMs {
		p := base
		if opt.Origin == method.BigM || opt.Start != nil {
			p, err = base.withArtificial(opt.Start, bigM)
		}
		if errors.Is(err, method.ErrNotInside) {
			return nil, err
		}
		last, err = settings.solve(m, p, opt, mon, &certified)
		if err == nil || errors.Is(err, method.ErrStopped) || mon.Accepted() {
			break
		}
		if !certified {
			certified = true
			if proved, stopped := certificate.Find(m, opt, mon); proved || stopped != nil {
				return last, stopped
			}
		}
		if p.Model == base.Model {
			break
		}
	}
	return last, err
}

// solve runs the ellipsoid on p, for an answer to m. certified says that certificate.Find has run.
func (settings Settings) solve(
	m *model.Model, p problem, opt method.Options, mon *method.Monitor, certified *bool,
) (*model.Solution, error) {
	r, err := reduce(p, opt, mon)
	if err != nil {
		return &model.Solution{X: make([]float64, m.Cols())}, err
	}
	s := newSearch(m, r, opt, mon)
	s.settings = settings
	s.certified = *certified
	mon.TracePoint(s.bestPoint)
	err = s.run()
	*certified = s.certified
	return &model.Solution{X: s.bestPoint()}, err
}

// search is the method in the paper's projective space. A point w of the reduced
// problem, with slacks σ = e + Uw, is the point x̄ = t(σ, 1) of the simplex whose
// entries sum to their number. The ellipsoid lives in y = tw, where x̄ = e + My.
type search struct {
	model *model.Model
	*reduced
	settings Settings
	opt      method.Options
	mon      *method.Monitor

	e    *ellipsoid
	rows [][]float64 // of M; the last is the gradient of t

	best         []float64 // w
	upper, lower float64   // bounds on the optimum of the reduced problem
	objective    float64   // the model's, at best
	guess        float64   // of upper − lower, for as long as there is no lower
	certified    bool      // certificate.Find has run

	w, g, image, tImage []float64
}

func newSearch(m *model.Model, r *reduced, opt method.Options, mon *method.Monitor) *search {
	d, count := len(r.gradient), float64(len(r.slacks)+1)
	vector := func() []float64 { return make([]float64, d) }
	s := &search{
		model:   m,
		reduced: r,
		opt:     opt,
		mon:     mon,
		best:    vector(),
		upper:   r.constant,
		lower:   -model.Inf,
		guess:   model.Inf,
		w:       vector(),
		g:       vector(),
		image:   vector(),
		tImage:  vector(),
	}
	s.improve(s.best, s.upper)
	tRow := vector()
	for _, row := range r.slacks {
		kernel.Axpy(tRow, -1/count, row)
	}
	for _, row := range r.slacks {
		row = slices.Clone(row)
		kernel.Axpy(row, 1, tRow)
		s.rows = append(s.rows, row)
	}
	s.rows = append(s.rows, tRow)

	// The simplex lies in the ball ‖My‖² ≤ N(N−1), and MᵀM = I − N·ttᵀ.
	s.e = newBall(d, math.Sqrt(count*(count-1)))
	if length := kernel.Norm(tRow); length > 0 {
		copy(s.g, tRow)
		kernel.Scale(s.g, 1/length)
		s.e.stretch(s.g, 1/math.Sqrt(1-count*length*length))
	}
	return s
}

func (s *search) bestPoint() []float64 { return s.point(s.best)[:s.model.Cols()] }

func (s *search) improve(w []float64, value float64) {
	copy(s.best, w)
	s.upper, s.objective = value, value
	if s.tight.Cols() > s.model.Cols() {
		s.objective = s.model.Objective(s.bestPoint())
	}
}

// excess returns how far beyond the centre a cut goes, when it could go so far.
func (s *search) excess(most float64) float64 {
	if s.settings.CentralCuts {
		return 0
	}
	return most
}

const (
	// firstGap is the relative gap at which the first KKT solve is tried. Each
	// further one waits for a gap that is gapStep times the last.
	firstGap, gapStep = 1e-6, 0.1
	// horizon is the t below which the point is so far out as to suggest a ray.
	horizon = 1e-9
	// cutsPerEntry, times (d+3)², is several times the cuts that 16 digits take.
	cutsPerEntry = 300
)

func (s *search) run() error {
	d, goal := len(s.best), firstGap
	for cuts := 0; d > 0 && cuts < cutsPerEntry*(d+3)*(d+3); cuts++ {
		s.mon.Enter("ellipsoid")
		if s.mon.Stopped() {
			return method.ErrStopped
		}
		row, least, t := s.mostViolated()
		var remains bool
		if least > 0 {
			remains = s.cutObjective(t)
		} else {
			copy(s.g, row)
			kernel.Scale(s.g, -1)
			remains = s.e.cut(s.g, s.excess(-least))
		}
		if s.mon.Count() {
			s.mon.Trace(s.objective, method.Detail{Name: "certified gap", Value: s.upper - s.lower},
				method.Detail{Name: "log volume", Value: s.e.logVolume})
		}
		if !remains {
			break
		}
		if gap := min(s.upper-s.lower, s.guess) / (1 + math.Abs(s.objective)); gap <= goal {
			if final, err := s.finish(); final || err != nil {
				return err
			}
			goal = gapStep * gap
			if gap < 1e-15 {
				return errExhausted
			}
		}
		if least > 0 && t < horizon && !s.certified {
			s.certified = true
			if proved, err := certificate.Find(s.model, s.opt, s.mon); proved || err != nil {
				return err
			}
		}
	}
	if final, err := s.finish(); final || err != nil {
		return err
	}
	return errExhausted
}

// mostViolated returns the row of M with the least entry of x̄, that entry, and t.
func (s *search) mostViolated() (worst []float64, least, t float64) {
	least = model.Inf
	for _, row := range s.rows {
		t = 1 + kernel.Dot(row, s.e.centre)
		if t < least {
			worst, least = row, t
		}
	}
	return worst, least, t
}

// cutObjective cuts on t(q(y/t) − level), which is convex in y and is not positive
// at any optimum. The level is the best value so far, or the gap problem's known optimum.
func (s *search) cutObjective(t float64) bool {
	copy(s.w, s.e.centre)
	kernel.Scale(s.w, 1/t)
	value := s.evaluate(s.g, s.w)
	if value < s.upper {
		s.improve(s.w, value)
	}
	tRow := s.rows[len(s.rows)-1]
	kernel.Axpy(s.g, -kernel.Dot(s.g, s.w), tRow)
	s.e.image(s.image, s.g)
	s.e.image(s.tImage, tRow)

	// The linearized objective falls by at most δ over the ellipsoid, where
	// tδ = ‖image + δ·tImage‖. That needs t > 0 all over it; an unbounded set of
	// optima can prevent it for good, and then the first-order term must do.
	a := t*t - kernel.Dot(s.tImage, s.tImage)
	b := kernel.Dot(s.image, s.tImage)
	c := kernel.Dot(s.image, s.image)
	if a > 0 {
		s.lower = min(max(s.lower, value-(b+math.Sqrt(b*b+a*c))/a), s.upper)
	} else {
		s.guess = math.Sqrt(c) / t
	}
	level := s.upper
	if s.settings.GapProblem {
		level = min(level, 0)
		s.lower = max(s.lower, level)
	}
	kernel.Axpy(s.image, value-level, s.tImage)
	return s.e.cutByImage(s.image, s.excess(t*(value-level)))
}
