package experiment

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Factoring is the cost and the accuracy of one way to project, over a walk that makes
// n − 1 rows active, one at a time, and projects the cost after each.
type Factoring struct {
	Way        string
	N          int
	Operations int64   // additions, multiplications, divisions and roots
	Paper      float64 // Chuang and Luh's count, or NaN if they give none
	// Orthogonality is the largest entry of QQᵀ − I, for the basis Q of the rows that the
	// factors imply. Drift is the largest cosine between a row and a projection. Both are
	// NaN if the factorization broke down.
	Orthogonality, Drift float64
}

// counter does the arithmetic of a projector, and counts it.
type counter struct{ operations int64 }

func (c *counter) count() int64 { return c.operations }

func (c *counter) dot(x, y []float64) float64 {
	c.operations += int64(max(2*len(x)-1, 0))
	return floats.Dot(x, y[:len(x)])
}

func (c *counter) axpy(y []float64, alpha float64, x []float64) {
	c.operations += int64(2 * len(x))
	floats.AddScaled(y[:len(x)], alpha, x)
}

// projector is a way to keep Mc up to date.
type projector interface {
	// add makes one more row active, and returns Mc.
	add(row []float64) []float64
	// basis returns the orthonormal rows that the factors imply.
	basis() [][]float64
	count() int64
}

// reflections is the paper's incremental factorization: Q is kept as its Householder
// vectors, and each new row passes through those before it.
type reflections struct {
	counter
	vectors [][]float64 // vector i has n − i entries, and Hᵢ = I − vvᵀ/βᵢ
	betas   []float64
	turned  []float64 // Qc
}

func (r *reflections) reflect(i int, x []float64) {
	r.operations++
	r.axpy(x[i:], -r.dot(r.vectors[i], x[i:])/r.betas[i], r.vectors[i])
}

func (r *reflections) factorize(row []float64) {
	row = slices.Clone(row)
	for i := range r.vectors {
		r.reflect(i, row)
	}
	s := len(r.vectors)
	v := row[s:]
	length := math.Copysign(math.Sqrt(r.dot(v, v)), v[0])
	v[0] += length
	r.vectors = append(r.vectors, v)
	r.betas = append(r.betas, length*v[0])
	r.operations += 3
	r.reflect(s, r.turned)
}

// turnBack applies Qᵀ.
func (r *reflections) turnBack(x []float64) []float64 {
	for i := range slices.Backward(r.vectors) {
		r.reflect(i, x)
	}
	return x
}

// projection drops the entries of Qc that lie along the rows.
func (r *reflections) projection() []float64 {
	x := slices.Clone(r.turned)
	clear(x[:len(r.vectors)])
	return r.turnBack(x)
}

func (r *reflections) add(row []float64) []float64 {
	r.factorize(row)
	return r.projection()
}

func (r *reflections) basis() (rows [][]float64) {
	for i := range r.vectors {
		unit := make([]float64, len(r.turned))
		unit[i] = 1
		rows = append(rows, r.turnBack(unit))
	}
	return rows
}

// afresh factorizes all the rows again for each new one.
type afresh struct {
	reflections
	rows [][]float64
	cost []float64
}

func (a *afresh) add(row []float64) []float64 {
	a.rows = append(a.rows, row)
	a.vectors = nil
	a.betas = nil
	a.turned = slices.Clone(a.cost)
	for _, row := range a.rows {
		a.factorize(row)
	}
	return a.projection()
}

// cholesky keeps LLᵀ = VVᵀ, and projects by Mc = c − Vᵀ(LLᵀ)⁻¹Vc.
type cholesky struct {
	counter
	rows, l      [][]float64
	cost, solved []float64 // solved is L⁻¹Vc
}

func (c *cholesky) add(row []float64) []float64 {
	s := len(c.rows)
	last := make([]float64, s+1)
	for i, l := range c.l {
		last[i] = (c.dot(c.rows[i], row) - c.dot(l[:i], last)) / l[i]
	}
	last[s] = math.Sqrt(c.dot(row, row) - c.dot(last[:s], last))
	c.rows, c.l = append(c.rows, row), append(c.l, last)
	c.solved = append(c.solved, (c.dot(row, c.cost)-c.dot(c.solved, last))/last[s])
	c.operations += int64(3*s + 5)

	y, projection := slices.Clone(c.solved), slices.Clone(c.cost)
	for i, l := range slices.Backward(c.l) {
		y[i] /= l[i]
		c.axpy(y, -y[i], l[:i])
		c.axpy(projection, -y[i], c.rows[i])
	}
	return projection
}

// basis returns L⁻¹V.
func (c *cholesky) basis() (rows [][]float64) {
	for i, l := range c.l {
		q := slices.Clone(c.rows[i])
		for k, earlier := range rows {
			floats.AddScaled(q, -l[k], earlier)
		}
		floats.Scale(1/l[i], q)
		rows = append(rows, q)
	}
	return rows
}

// conditionedRows returns n − 1 unit rows of length n. Before they are scaled to unit
// length, their singular values fall evenly from 1 to 1/condition.
func conditionedRows(r *rand.Rand, n int, condition float64) (rows [][]float64) {
	orthogonal := func(n int) *mat.Dense {
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(mat.NewDense(n, n, gaussians(r, n*n)))
		qr.QTo(&q)
		return &q
	}
	right := orthogonal(n)
	for i := range n - 1 {
		floats.Scale(math.Pow(condition, -float64(i)/float64(max(n-2, 1))), right.RawRowView(i))
	}
	var v mat.Dense
	v.Mul(orthogonal(n-1), right.Slice(0, n-1, 0, n))
	for i := range n - 1 {
		row := v.RawRowView(i)
		floats.Scale(1/floats.Norm(row, 2), row)
		rows = append(rows, row)
	}
	return rows
}

func gaussians(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = r.NormFloat64()
	}
	return v
}

// CompareFactors takes each way through the same walk in n dimensions, for n of at least 2.
// It returns nil if ctx ends first.
func CompareFactors(ctx context.Context, n int, condition float64, seed uint64) (results []Factoring) {
	r := rand.New(rand.NewPCG(seed, uint64(n)))
	rows := conditionedRows(r, n, condition)
	cost := gaussians(r, n)
	size := float64(n)
	cubic := 5 * size * size * size / 3
	for _, way := range []struct {
		name string
		projector
		paper float64
	}{
		{"Householder", &reflections{turned: slices.Clone(cost)}, cubic + 3*size*size - 8*size/3 - 2},
		{"QR afresh", &afresh{cost: cost}, math.NaN()},
		{"Cholesky", &cholesky{cost: cost}, cubic + 5*size*size/2 - 43*size/6 + 3},
	} {
		f := Factoring{Way: way.name, N: n, Paper: way.paper}
		for s, row := range rows {
			if ctx.Err() != nil {
				return nil
			}
			projection := way.add(row)
			for _, active := range rows[:s+1] {
				f.Drift = max(f.Drift, math.Abs(floats.Dot(active, projection))/floats.Norm(projection, 2))
			}
		}
		f.Operations = way.count()
		f.Orthogonality = departure(way.basis())
		results = append(results, f)
	}
	return results
}

// departure returns the largest entry of QQᵀ − I.
func departure(q [][]float64) (largest float64) {
	for i, row := range q {
		largest = max(largest, math.Abs(floats.Dot(row, row)-1))
		for _, other := range q[:i] {
			largest = max(largest, math.Abs(floats.Dot(row, other)))
		}
	}
	return largest
}
