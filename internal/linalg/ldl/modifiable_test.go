package ldl_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/internal/linalg/ldl"
	"example.com/lpsolve/internal/linalg/sparse"
)

// The matrix is I + Σbbᵀ over a changing set of sparse b, on a changing set of rows.
func TestModifiedFactorsSolveTheModifiedMatrix(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 5 + r.IntN(70)
		f, m := ldl.NewModifiable(n), mat.NewSymDense(n, nil)
		terms, signs := make([][]float64, n), slices.Repeat([]float64{1}, n)
		for k := range terms {
			m.SetSym(k, k, 1)
			terms[k] = make([]float64, n)
			for range 3 {
				terms[k][r.IntN(n)] = r.NormFloat64()
			}
		}
		present := func(v []float64, also int) *sparse.Vector {
			b := sparse.NewVector(n)
			for i, x := range v {
				if x != 0 && (f.Has(int32(i)) || i == also) {
					b.Add(int32(i), x)
				}
			}
			return b
		}
		for range 400 {
			k, sound := r.IntN(n), true
			switch {
			case r.IntN(2) == 0:
				sound = f.Update(present(terms[k], -1), signs[k])
				m.SymRankOne(m, signs[k], mat.NewVecDense(n, terms[k]))
				signs[k] = -signs[k]
			case !f.Has(int32(k)):
				if inserted, _ := f.Insert(int32(k), present(mat.Col(nil, k, m), k), 1e9); inserted {
					t.Fatal("a pivot below the least was taken")
				}
				_, sound = f.Insert(int32(k), present(mat.Col(nil, k, m), k), 0.5)
			case r.IntN(4) == 0:
				sound = f.Remove(int32(k))
			}
			b := present(terms[r.IntN(n)], -1)
			x := slices.Clone(b.Value)
			f.Solve(x)
			var product mat.VecDense
			product.MulVec(m, mat.NewVecDense(n, x))
			if !sound || !floats.EqualApprox(present(product.RawVector().Data, -1).Value, b.Value, 1e-10) ||
				math.Abs(f.Form(b)-floats.Dot(x, b.Value)) > 1e-10 {
				t.Fatalf("seed %d: the solve is wrong after a change at %d", seed, k)
			}
		}
	}
}

func TestDowndateToASingularMatrixIsUnsound(t *testing.T) {
	f, b := ldl.NewModifiable(1), sparse.NewVector(1)
	b.Add(0, 1)
	f.Insert(0, b, 0.5)
	if f.Update(b, -1) {
		t.Error("1 − 1 passed for a pivot")
	}
}
