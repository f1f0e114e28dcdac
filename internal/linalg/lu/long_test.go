package lu

import (
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
)

// ringWithDenseColumns returns a matrix with no singletons, whose last columns have most rows. Its
// entries are ±1, so that some cancel.
func ringWithDenseColumns(r *rand.Rand, m, dense int) *sparse.Matrix {
	a := sparse.NewMatrix(m)
	sign := func() float64 { return float64(1 - 2*r.IntN(2)) }
	for j := range m - dense {
		a.Push(j, sign())
		a.Push(j+1, sign())
		a.EndCol()
	}
	for range dense {
		for i := range m {
			if r.IntN(4) > 0 {
				a.Push(i, sign())
			}
		}
		a.EndCol()
	}
	return a
}

func TestDenseColumnsTakeLinearWork(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, m := range []int{200, 1000, 4000} {
		a := ringWithDenseColumns(r, m, 6)
		f := New(a)
		for range 2 { // the second time, the tables are stale
			head := sparse.Span(m)
			r.Shuffle(m, func(p, q int) { head[p], head[q] = head[q], head[p] })
			if _, err := f.Factorize(head); err != nil {
				t.Fatal(err)
			}
			checkSolves(t, r, f, head)
			if work := f.EliminationWork(); work > 100*a.Nonzeros() {
				t.Errorf("m = %d: the work is %d for %d nonzeros", m, work, a.Nonzeros())
			}
		}
	}
}
