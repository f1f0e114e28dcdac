// Package enumerate solves an LP by visiting every basic solution: every point
// where n independent constraints, the equalities among them, meet.
package enumerate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/householder"
	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/certificate"
	"example.com/lpsolve/internal/solver/method"
)

const (
	maxColumns, maxRows = 100, 2000
	maxIntersections    = 2e6
	// rankTol is the distance from a span within which a unit normal adds nothing.
	rankTol = 1e-10
	// feasibleTol is the violation allowed, relative to the constraint's terms.
	feasibleTol = 1e-9
)

// Fits says why m is too large to enumerate, if it is.
func Fits(m *model.Model) error {
	if m.Cols() > maxColumns || m.Rows() > maxRows {
		return fmt.Errorf("it has %d columns and %d rows, and the most are %d and %d", m.Cols(), m.Rows(), maxColumns,
			maxRows)
	}
	e := newEnumeration(m)
	// ways[k] counts the choices of k of the inequalities so far, each at a bound.
	ways := make([]float64, e.factor.Nullity()+1)
	ways[0] = 1
	for _, k := range e.inequalities {
		for size := len(ways) - 1; size > 0; size-- {
			ways[size] += ways[size-1] * float64(len(e.sides(k)))
		}
	}
	if count := ways[len(ways)-1]; count > maxIntersections {
		return fmt.Errorf("it has up to %.3g intersections, and the most is %.3g", count, maxIntersections)
	}
	return nil
}

// plane is a constraint held at a value. A line of the feasible set is cut off
// by holding a free column at 0.
type plane struct {
	k     int
	place model.Place
	at    float64
}

type enumeration struct {
	model        *model.Model
	constraints  []model.Constraint
	inequalities []int
	factor       *householder.Factor
	held         []plane

	opt method.Options
	mon *method.Monitor

	x, lambda, scratch []float64
	// best is the feasible intersection whose multipliers are least wrong. One
	// with none wrong is optimal.
	best      *model.Solution
	bestFault float64
	proved    bool
}

func newEnumeration(m *model.Model) *enumeration {
	n := m.Cols()
	e := &enumeration{model: m, constraints: m.Constraints(), factor: householder.New(n, nil),
		x: make([]float64, n), lambda: make([]float64, n), scratch: make([]float64, n), bestFault: model.Inf}
	for k, c := range e.constraints {
		if c.Lower == c.Upper {
			e.hold(plane{k, model.AtLower, c.Lower})
		} else if c.Bounded() {
			e.inequalities = append(e.inequalities, k)
		}
	}
	equalities := len(e.held)
	for _, k := range e.inequalities {
		e.hold(plane{k: k})
	}
	spanned := len(e.held)
	for j := range n {
		e.hold(plane{j, model.AtZero, 0})
	}
	lines := slices.Clone(e.held[spanned:])
	for len(e.held) > equalities {
		e.release()
	}
	for _, p := range lines {
		e.hold(p)
	}
	return e
}

func (e *enumeration) hold(p plane) bool {
	c := e.constraints[p.k]
	if !e.factor.Add(householder.Row{Index: c.Index, Value: c.Value}, rankTol*kernel.Norm(c.Value)) {
		return false
	}
	e.held = append(e.held, p)
	return true
}

func (e *enumeration) release() {
	e.held = e.held[:len(e.held)-1]
	e.factor.Drop(len(e.held))
}

func (e *enumeration) sides(k int) []plane {
	c := e.constraints[k]
	return slices.DeleteFunc([]plane{{k, model.AtLower, c.Lower}, {k, model.AtUpper, c.Upper}},
		func(p plane) bool { return math.IsInf(p.at, 0) })
}

var errNoAnswer = errors.New("no intersection could be verified as optimal")

// Solve visits every intersection, and offers the optimal one.
func Solve(m *model.Model, opt method.Options, mon *method.Monitor) (*model.Solution, error) {
	e := newEnumeration(m)
	e.opt, e.mon = opt, mon
	mon.TracePoint(func() []float64 { return slices.Clone(e.x) })
	mon.Enter("intersections")
	if err := e.choose(e.inequalities); err != nil || e.proved {
		return cmp.Or(e.best, &model.Solution{X: e.x}), err
	}
	if e.best != nil && (mon.Offer(e.best) || mon.Accepted()) {
		return e.best, nil
	}
	// That no intersection is feasible is no proof that a checker could follow.
	if proved, err := certificate.Find(m, opt, mon); proved || err != nil {
		return e.best, err
	}
	return e.best, errNoAnswer
}

// choose completes the held planes from the candidates in every way.
func (e *enumeration) choose(candidates []int) error {
	if e.factor.Nullity() == 0 {
		if e.mon.Stopped() {
			return method.ErrStopped
		}
		e.visit()
		return nil
	}
	if e.mon.Cancelled() {
		return method.ErrStopped
	}
	for t := 0; t+e.factor.Nullity() <= len(candidates) && !e.proved; t++ {
		for _, p := range e.sides(candidates[t]) {
			if !e.hold(p) {
				break
			}
			if err := e.choose(candidates[t+1:]); err != nil {
				return err
			}
			e.release()
		}
	}
	return nil
}
