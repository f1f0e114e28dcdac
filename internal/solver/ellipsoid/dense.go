package ellipsoid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/internal/householder"
	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
)

// dense returns the matrix with these rows, of which there must be some.
func dense(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func rowsOf(a *mat.Dense) (rows [][]float64) {
	for i := range a.RawMatrix().Rows {
		rows = append(rows, a.RawRowView(i))
	}
	return rows
}

// thinQR factorizes a tall matrix, which it uses up. mat.QR would form all of Q, which
// has a column for every row.
func thinQR(a *mat.Dense) (q *mat.Dense, r blas64.Triangular) {
	raw := a.RawMatrix()
	n := raw.Cols
	tau, work := make([]float64, n), make([]float64, 64*n)
	lapack64.Geqrf(raw, tau, work, len(work))
	r = blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: n, Stride: n, Data: slices.Clone(raw.Data[:n*n])}
	lapack64.Orgqr(raw, tau, work, len(work))
	return a, r
}

// face is an independent set of constraints, each held at a value.
type face struct {
	*householder.Factor
	held    []model.Constraint
	targets []float64
}

func newFace(n int) *face { return &face{Factor: householder.New(n, nil)} }

func (f *face) add(c model.Constraint, target float64) {
	if f.Add(householder.Row{Index: c.Index, Value: c.Value}, rankTol*kernel.Norm(c.Value)) {
		f.held, f.targets = append(f.held, c), append(f.targets, target)
	}
}

// project moves x to the nearest point of the face.
func (f *face) project(x []float64) {
	r := make([]float64, len(x))
	for range 2 {
		for k, c := range f.held {
			r[k] = f.targets[k] - c.Dot(x)
		}
		f.Shortest(r, r)
		kernel.Axpy(x, 1, r)
	}
}

// subspace has directions that are conjugate under Q.
type subspace struct {
	model      *model.Model
	directions [][]float64
	curvatures []float64 // 0 where there is only rounding
}

// flatBelow is the share of Q's largest entry below which a curvature is rounding.
const flatBelow = 1e-13

// newSubspace turns an orthonormal basis into the eigenvectors of Q within its span.
func newSubspace(m *model.Model, basis [][]float64) *subspace {
	s := &subspace{m, basis, make([]float64, len(basis))}
	if !m.Quadratic() || len(basis) == 0 {
		return s
	}
	var reduced []float64
	for _, d := range basis {
		reduced = append(reduced, products(basis, gradientAt(m, d, make([]float64, m.Cols())))...)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(len(basis), reduced), true) {
		return s // with no curvature, it leaves x as it is
	}
	var vectors, turned mat.Dense
	eigen.VectorsTo(&vectors)
	turned.Mul(vectors.T(), dense(basis))
	s.directions = rowsOf(&turned)
	for k, curvature := range eigen.Values(nil) {
		if curvature > flatBelow*model.MaxAbs(m.Q.Value) {
			s.curvatures[k] = curvature
		}
	}
	return s
}

// minimize moves x to a minimum of costᵀx + ½xᵀQx within the
// subspace, and reports whether the directions without curvature are level.
func (s *subspace) minimize(x, cost []float64) (level bool) {
	const levelTol = 1e-9
	level = true
	for range 2 {
		g := gradientAt(s.model, x, cost)
		for k, d := range s.directions {
			if s.curvatures[k] > 0 {
				kernel.Axpy(x, -kernel.Dot(d, g)/s.curvatures[k], d)
			} else if math.Abs(kernel.Dot(d, cost)) > levelTol*kernel.Norm(cost) {
				level = false
			}
		}
	}
	return level
}
