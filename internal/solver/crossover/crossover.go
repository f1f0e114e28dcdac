// Package crossover turns a nearly optimal interior point of an LP into an
// optimal basis, by Megiddo's pushes and a few simplex pivots.
//
// Its variables are those of package basis.
package crossover

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/basis"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
)

const phase = "crossover"

// state is a complementary pair x and z, and a basis on its way to match them.
type state struct {
	*basis.Basis
	model *model.Model
	mon   *method.Monitor
	n     int

	lower, upper, x, z []float64
	weight             []float64      // how clearly the variable is between its bounds
	row                *sparse.Vector // of the tableau
	shortcut           Shortcut
}

// Run crosses over from the point with its duals, and offers the result.
func Run(m *model.Model, point *model.Solution, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	return RunWith(m, point, Shortcut{}, opt, mon)
}

// A crossover is overdue once it has taken overdueFactor times the work that found its point, and at
// least leastOverdue, which is about a second.
const overdueFactor, leastOverdue = 2, 1e9

// RunWith is Run, which takes the shortcut if the pushes turn out dearer. It never does worse than
// its point. If it is stopped, it returns the point. If it is overdue, it has the point proved instead,
// where the options allow that.
func RunWith(
	m *model.Model, point *model.Solution, shortcut Shortcut, opt method.Options, mon *method.Monitor,
) (*model.Solution, error) {
	return runWithin(max(overdueFactor*shortcut.Work, leastOverdue), m, point, shortcut, opt, mon)
}

func runWithin(
	work int64, m *model.Model, point *model.Solution, shortcut Shortcut, opt method.Options, mon *method.Monitor,
) (*model.Solution, error) {
	mon.Enter(phase)
	due, mayProve, isProved := mon.Spent()+work, opt.ProveInterior != nil, false
	watched := mon.Until(func() bool {
		if mayProve && mon.Spent() > due {
			mayProve = false
			isProved = opt.ProveInterior(point)
		}
		return isProved
	})
	last, err := findOptimalBasis(m, point, shortcut, opt, watched)
	switch {
	case isProved:
		return point, nil
	case errors.Is(err, method.ErrStopped) && !mon.Accepted():
		return point, err
	}
	return last, err
}

func findOptimalBasis(
	m *model.Model, point *model.Solution, shortcut Shortcut, opt method.Options, mon *method.Monitor,
) (*model.Solution, error) {
	mon.Spend(int64(40*m.A.Nonzeros() + 300*(m.Rows()+m.Cols())))
	s := newState(m, point, mon)
	s.shortcut = shortcut
	err := s.reachBasis()
	if errors.Is(err, errFar) {
		s.jumpToCorner(opt.Seed)
		err = s.reachBasis()
	}
	if err != nil {
		return point, method.ErrStopped
	}
	opt.Basis = s.places()
	return simplex.Finish(m, opt, mon.Borrow(phase, mon.Offer))
}

func (s *state) reachBasis() error {
	for _, stage := range []func() error{s.guessBasis, s.pushDuals, s.pushPrimals} {
		if err := stage(); err != nil {
			return err
		}
	}
	return nil
}

func newState(m *model.Model, point *model.Solution, mon *method.Monitor) *state {
	rows, n := m.Rows(), m.Cols()
	s := &state{model: m, mon: mon, n: n,
		lower: slices.Concat(m.ColLower, negated(m.RowUpper)), upper: slices.Concat(m.ColUpper, negated(m.RowLower)),
		x: slices.Concat(point.X,
			negated(m.Activity(point.X))), z: slices.Concat(m.ReducedCosts(point.X, point.Y), negated(point.Y)),
		weight: make([]float64, n+rows), row: sparse.NewVector(n + rows)}
	mon.TracePoint(func() []float64 { return slices.Clone(s.x[:n]) })
	for j := range s.x {
		s.separate(j)
	}
	return s
}

func negated(v []float64) []float64 {
	minus := make([]float64, len(v))
	for k := range v {
		minus[k] = -v[k]
	}
	return minus
}

// separate makes j complementary: whichever is smaller, its distance from the
// nearer bound or its reduced cost, becomes zero.
func (s *state) separate(j int) {
	bound, sign := s.lower[j], 1.0
	if s.upper[j]-s.x[j] < s.x[j]-bound {
		bound, sign = s.upper[j], -1
	}
	distance, cost := sign*(s.x[j]-bound), sign*s.z[j]
	switch {
	case s.lower[j] == s.upper[j]:
		s.x[j] = bound
	case distance <= max(cost, 0):
		s.x[j], s.z[j] = bound, sign*max(cost, 0)
	default:
		s.weight[j], s.z[j] = distance/(math.Abs(cost)+1e-14), 0
	}
}

// between reports whether j is off its bounds, and so must be basic or be pushed.
func (s *state) between(j int32) bool { return s.x[j] != s.lower[j] && s.x[j] != s.upper[j] }

// byWeight returns the variables that keep accepts, lightest first.
func (s *state) byWeight(keep func(j int32) bool) (list []int32) {
	for j := range int32(len(s.x)) {
		if keep(j) {
			list = append(list, j)
		}
	}
	slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(s.weight[a], s.weight[b]), cmp.Compare(a, b)) })
	return list
}

func (s *state) refactor() error {
	_, err := s.Refactor()
	s.spend(0)
	return err
}

// spend tells the monitor of the solves' work, and of entries visited besides.
func (s *state) spend(entries int) { s.mon.Spend(int64(s.LU.TakeWork() + 8*entries)) }

// pivoted counts an exchange, and renews the factors if they need it and the pushes that
// are left can repay it.
func (s *state) pivoted(left int) error {
	if s.mon.Count() {
		s.mon.Trace(s.model.Objective(s.x[:s.n]))
	}
	// Its solves are sparser than the simplex method's, so a factorization weighs more.
	if !s.Factored || 2*left > s.LU.Updates() && s.LU.Stale(2*s.LU.EliminationWork()+min(s.M/100, 300)*s.M) {
		return s.refactor()
	}
	return nil
}

func (s *state) places() *model.Basis {
	places := make([]model.Place, len(s.x))
	for j, x := range s.x {
		high := s.upper[j]-x < x-s.lower[j]
		switch {
		case s.Slot[j] >= 0:
			places[j] = model.Basic
		case high == (j < s.n):
			places[j] = model.AtUpper
		}
	}
	return &model.Basis{Cols: places[:s.n:s.n], Rows: places[s.n:]}
}
