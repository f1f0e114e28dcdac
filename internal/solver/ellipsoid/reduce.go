package ellipsoid

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/interior"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
)

// rankTol is the distance from a span within which a unit normal adds nothing.
const rankTol = 1e-9

var (
	errNoInterior = errors.New("no interior point was found")
	errFlat       = errors.New("the objective falls along a line that nothing blocks")
)

// reduced is the problem in the coordinates w of x = origin + Σ wₖ·axesₖ:
//
//	min constant + gradientᵀw + ½wᵀ·hessian·w  with  e + Uw ≥ 0,  UᵀU = I.
type reduced struct {
	tight    *model.Model // with every always-tight inequality an equality
	origin   []float64
	axes     [][]float64
	slacks   [][]float64 // U by rows
	constant float64
	gradient []float64
	hessian  [][]float64 // nil for an LP
}

// findInterior borrows the simplex method for an interior point, unless p has one.
func (p problem) findInterior(opt method.Options, mon *method.Monitor) (*reduced, error) {
	if p.inside != nil {
		return &reduced{tight: p.Model, origin: p.inside}, nil
	}
	aux := interior.New(p.Model)
	helper := mon.BorrowAside("interior point", func(*model.Solution) bool { return true }).As("simplex")
	found, err := simplex.Primal(aux.Model, method.Options{Seed: opt.Seed}, helper)
	if errors.Is(err, method.ErrStopped) {
		return nil, err
	}
	if err != nil || found.Status != model.Optimal {
		return nil, errNoInterior
	}
	return &reduced{tight: aux.Tightened(found.X), origin: aux.Point(found.X)}, nil
}

// reduce starts from an interior point, solves the equalities, and minimizes exactly
// over the directions that no inequality sees.
func reduce(p problem, opt method.Options, mon *method.Monitor) (*reduced, error) {
	m := p.Model
	r, err := p.findInterior(opt, mon)
	if err != nil {
		return nil, err
	}
	constraints := r.tight.Constraints()
	face := newFace(m.Cols())
	for _, c := range constraints {
		if c.Lower == c.Upper {
			face.add(c, c.Lower)
		}
	}
	face.project(r.origin)
	equalities := face.Rows()
	for _, c := range constraints {
		if c.Lower != c.Upper && c.Bounded() {
			face.add(c, 0)
		}
	}
	r.axes = face.Directions(equalities, face.Rows())
	unseen := newSubspace(m, face.Directions(face.Rows(), m.Cols()))
	if !unseen.minimize(r.origin, m.Cost) {
		return nil, errFlat
	}
	for _, axis := range r.axes {
		unseen.minimize(axis, make([]float64, m.Cols()))
	}
	if !r.orthonormalize(constraints) {
		return nil, errNoInterior
	}
	r.constant = m.Objective(r.origin)
	r.gradient = products(r.axes, gradientAt(m, r.origin, m.Cost))
	if m.Quadratic() {
		for _, axis := range r.axes {
			r.hessian = append(r.hessian, products(r.axes, gradientAt(m, axis, make([]float64, m.Cols()))))
		}
	}
	return r, nil
}

// orthonormalize measures each slack in units of its value at the origin, and turns the
// axes so that their effects on the slacks are orthonormal: with effects UR, they become
// the axes times R⁻¹.
func (r *reduced) orthonormalize(constraints []model.Constraint) bool {
	for _, c := range constraints {
		for _, bound := range []float64{c.Lower, c.Upper} {
			if c.Lower == c.Upper || math.IsInf(bound, 0) {
				continue
			}
			slack := c.Dot(r.origin) - bound
			if slack == 0 || (slack > 0) != (bound == c.Lower) {
				return false
			}
			effects := make([]float64, len(r.axes))
			for k, axis := range r.axes {
				effects[k] = c.Dot(axis) / slack
			}
			r.slacks = append(r.slacks, effects)
		}
	}
	if len(r.axes) > 0 {
		u, triangle := thinQR(dense(r.slacks))
		axes := dense(r.axes)
		blas64.Trsm(blas.Left, blas.Trans, 1, triangle, axes.RawMatrix())
		r.slacks, r.axes = rowsOf(u), rowsOf(axes)
	}
	return true
}

func (r *reduced) point(w []float64) []float64 {
	x := slices.Clone(r.origin)
	for k, axis := range r.axes {
		kernel.Axpy(x, w[k], axis)
	}
	return x
}

// evaluate returns the objective at w, and sets g to its gradient.
func (r *reduced) evaluate(g, w []float64) float64 {
	copy(g, r.gradient)
	for k, row := range r.hessian {
		g[k] += kernel.Dot(row, w)
	}
	return r.constant + (kernel.Dot(r.gradient, w)+kernel.Dot(g, w))/2
}

// gradientAt returns cost + Qx.
func gradientAt(m *model.Model, x, cost []float64) []float64 {
	g := slices.Clone(cost)
	m.Q.AddMul(g, 1, x)
	return g
}

func products(vectors [][]float64, v []float64) []float64 {
	p := make([]float64, len(vectors))
	for k := range p {
		p[k] = kernel.Dot(vectors[k], v)
	}
	return p
}
