package kkt

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

type unsupervised struct{}

func (unsupervised) Cancelled() bool      { return false }
func (unsupervised) Reserve(int64) bool   { return true }
func (unsupervised) Spend(int64)          {}
func (unsupervised) Threads(most int) int { return most }

func TestSolvesWithADenseColumnAndDependentRows(t *testing.T) {
	const rows, cols = 400, 800
	r := rand.New(rand.NewPCG(1, 1))
	dense := make([][]float64, rows)
	for i := range dense {
		dense[i] = make([]float64, cols)
		dense[i][0] = r.NormFloat64()
		dense[i][2*i] = 1
		dense[i][2*i+1] = r.NormFloat64()
		dense[i][(2*i+2)%cols] = r.NormFloat64()
	}
	dense[1] = dense[0]
	a := sparse.FromDense(dense, cols)
	h, want := make([]float64, cols), make([]float64, cols+rows)
	for k := range want {
		want[k] = r.NormFloat64()
	}
	for j := range h {
		h[j] = []float64{1e-6, 1, 1e6}[r.IntN(3)]
	}
	apply := func(v []float64) []float64 {
		product := make([]float64, len(v))
		a.AddMulT(product, 1, v[cols:])
		a.AddMul(product[cols:], 1, v)
		for j := range h {
			product[j] -= h[j] * v[j]
		}
		return product
	}
	s := New(a, nil, 1, unsupervised{})
	rhs := apply(want)
	got := make([]float64, len(want))
	if err := s.Factorize(h); err != nil || !slices.Equal(s.kept, []int32{0}) {
		t.Fatalf("kept columns %v: %v", s.kept, err)
	}
	s.Solve(got, rhs, Accuracy{1e-8, 1e-10})
	kernel.Axpy(rhs, -1, apply(got))
	if kernel.Norm(rhs[:cols]) > 1e-7 || kernel.Norm(rhs[cols:]) > 1e-9 {
		t.Errorf("residuals %g and %g", kernel.Norm(rhs[:cols]), kernel.Norm(rhs[cols:]))
	}
}

// metered is cancelled once it has spent more than its limit.
type metered struct {
	unsupervised
	spent, limit int64
}

func (m *metered) Spend(work int64) { m.spent += work }
func (m *metered) Cancelled() bool  { return m.spent > m.limit }

func TestCostlyOrderingIsCountedAsItGoes(t *testing.T) {
	// Each of the leaves makes its hubs read their long lists again.
	const hubs, leaves, links = 200, 5000, 20
	r, a := rand.New(rand.NewPCG(1, 1)), sparse.NewMatrix(hubs)
	for range leaves {
		for _, hub := range r.Perm(hubs)[:links] {
			a.Push(hub, 1)
		}
		a.EndCol()
	}
	g := newChoice(a, nil, 1).graph(a, a.Transpose(), nil, 0)
	whole := &metered{limit: math.MaxInt64}
	if order(g, whole) == nil {
		t.Fatal("no plan")
	}
	cut := &metered{limit: whole.spent * 9 / 10}
	if order(g, cut) != nil || cut.spent >= whole.spent {
		t.Errorf("a limit of %d stopped it at %d of %d", cut.limit, cut.spent, whole.spent)
	}
}

func TestATallMatrixKeepsItsColumns(t *testing.T) {
	const rows, cols = 3000, 200
	r, byRows := rand.New(rand.NewPCG(1, 1)), sparse.NewMatrix(cols)
	for range rows {
		for _, j := range r.Perm(cols)[:2] {
			byRows.Push(j, 1)
		}
		byRows.EndCol()
	}
	if s := New(byRows.Transpose(), nil, 1, unsupervised{}); s.plan.Nonzeros > 3*rows+cols*cols {
		t.Errorf("the factor has %g entries", s.plan.Nonzeros)
	}
}
