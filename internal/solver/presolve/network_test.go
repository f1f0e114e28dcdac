package presolve

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// flowEquations returns the rows of a random network. Some rows are negated, some arcs have a gain, and
// some have the same sign at both ends or meet a third node.
func flowEquations(r *rand.Rand, nodes, arcs int) *mat.Dense {
	a := mat.NewDense(nodes, arcs, nil)
	odd := r.IntN(3)
	for j := range arcs {
		ends := r.Perm(nodes)
		entries := []float64{1, -1}
		if j < odd {
			entries = [][]float64{{1, -2}, {1, 1}, {2, -1, -1}, {1, -1, 1}}[r.IntN(4)]
		}
		for k, v := range entries {
			a.Set(ends[k], j, v*float64(1-2*(ends[k]%2)))
		}
	}
	return a
}

func rank(a *mat.Dense) int {
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	return svd.Rank(1e-10)
}

func TestDependentRowsOfNetworksGoOnlyIfTheirSidesAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 500 {
		nodes, arcs := 3+r.IntN(12), 3+r.IntN(20)
		a := flowEquations(r, nodes, arcs)
		rows, x := make([][]float64, nodes), make([]float64, arcs)
		for j := range x {
			x[j] = float64(r.IntN(100)) / 10
		}
		for i := range rows {
			rows[i] = a.RawRowView(i)
		}
		m := &model.Model{A: sparse.FromDense(rows, arcs), Cost: make([]float64, arcs),
			ColLower: make([]float64, arcs), ColUpper: model.Fill(arcs, 10)}
		m.RowLower = m.Activity(x)
		m.RowUpper = m.RowLower
		if got, want := equationsLeft(m), rank(a); got != want {
			t.Fatalf("trial %d: %d equations are left of rank %d", trial, got, want)
		}

		m.RowLower[m.A.Index[0]]++
		var withSides mat.Dense
		withSides.Augment(a, mat.NewVecDense(nodes, m.RowLower))
		if got, least := equationsLeft(m), rank(&withSides); got < least {
			t.Fatalf("trial %d: %d equations are left, and it takes %d to keep the contradiction", trial, got, least)
		}
	}
}

// equationsLeft counts the rows with entries that removeDependentEquations leaves.
func equationsLeft(m *model.Model) (count int) {
	r := newReducer(m, never)
	r.removeDependentEquations()
	for i, gone := range r.rows.gone {
		if !gone && r.rows.count[i] > 0 {
			count++
		}
	}
	return count
}
