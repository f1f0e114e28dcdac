package simplex

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/scale"
	"example.com/lpsolve/internal/testset"
)

func newTestSession(tb testing.TB, m *model.Model) (*Session, *method.Monitor) {
	mon := method.NewMonitor(tb.Context(), method.NoLimit, nil, nil).Borrow("session", nil)
	own := m.WithOwnBounds()
	own.Cost = slices.Clone(m.Cost)
	own.RowLower, own.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	return NewSession(own, nil, 0, mon), mon
}

// editor makes each edit both in a session and in a dense model of its own.
type editor struct {
	*rand.Rand
	session *Session
	dense   [][]float64
	model   model.Model
}

func (e *editor) entries(length int) (dense []float64, index []int32, value []float64) {
	dense = make([]float64, length)
	for k := range dense {
		if v := float64(e.IntN(9) - 4); v != 0 && e.IntN(3) == 0 {
			dense[k] = v
			index, value = append(index, int32(k)), append(value, v)
		}
	}
	return dense, index, value
}

// interval mostly has 0 inside, so that most models are feasible.
func (e *editor) interval() (lower, upper float64) {
	lower = float64(e.IntN(30)/29*3 - e.IntN(6))
	upper = max(lower, float64(e.IntN(7)))
	switch e.IntN(10) {
	case 0:
		lower = -model.Inf
	case 1, 2:
		upper = model.Inf
	}
	return lower, upper
}

func (e *editor) addColumn() {
	c := Column{Cost: float64(e.IntN(11) - 5)}
	c.Lower, c.Upper = e.interval()
	var dense []float64
	dense, c.Index, c.Value = e.entries(len(e.dense))
	for i, v := range dense {
		e.dense[i] = append(e.dense[i], v)
	}
	m := &e.model
	m.Cost = append(m.Cost, c.Cost)
	m.ColLower, m.ColUpper = append(m.ColLower, c.Lower), append(m.ColUpper, c.Upper)
	e.session.AddColumns([]Column{c})
}

func (e *editor) changeRows(t *testing.T, deletions, additions int) {
	m, kept := &e.model, sparse.Span(len(e.dense))
	for range min(deletions, len(kept)) {
		k := e.IntN(len(kept))
		kept, e.dense = slices.Delete(kept, k, k+1), slices.Delete(e.dense, k, k+1)
	}
	m.RowLower, m.RowUpper = sparse.Pick(m.RowLower, kept), sparse.Pick(m.RowUpper, kept)
	more := make([]model.Constraint, additions)
	for k := range more {
		c := &more[k]
		var dense []float64
		dense, c.Index, c.Value = e.entries(len(m.Cost))
		c.Lower, c.Upper = e.interval()
		e.dense = append(e.dense, dense)
		m.RowLower, m.RowUpper = append(m.RowLower, c.Lower), append(m.RowUpper, c.Upper)
	}
	if err := e.session.ChangeRows(kept, more); err != nil {
		t.Fatal(err)
	}
}

func (e *editor) edit(t *testing.T) {
	m := &e.model
	switch j := e.IntN(len(m.Cost)); e.IntN(6) {
	case 0:
		e.addColumn()
	case 1:
		m.Cost[j] = float64(e.IntN(11) - 5)
		e.session.SetCost(j, m.Cost[j])
	case 2:
		m.ColLower[j], m.ColUpper[j] = e.interval()
		e.session.SetBounds(j, m.ColLower[j], m.ColUpper[j])
	case 3:
		if len(e.dense) > 0 {
			i := e.IntN(len(e.dense))
			m.RowLower[i], m.RowUpper[i] = e.interval()
			e.session.SetLimits(i, m.RowLower[i], m.RowUpper[i])
		}
	default:
		e.changeRows(t, e.IntN(3), e.IntN(4))
	}
}

func TestEditsGiveWhatAFreshSolveGives(t *testing.T) {
	verdicts := map[model.Status]int{}
	for seed := range 400 {
		e := &editor{Rand: rand.New(rand.NewPCG(uint64(seed), 22))}
		e.session, _ = newTestSession(t, &model.Model{A: sparse.NewMatrix(0)})
		for range 1 + e.IntN(20) {
			e.addColumn()
		}
		e.changeRows(t, 0, e.IntN(15))
		for step := range 40 {
			for range 1 + e.IntN(3) {
				e.edit(t)
			}
			m := e.model
			m.A = sparse.FromDense(e.dense, len(m.Cost))
			want, _ := testset.Alone(t, &m, Primal, method.Options{})
			got := &model.Solution{Status: e.session.Solve(model.Inf, method.NoLimit), X: make([]float64, m.Cols())}
			if got.Status != want.Status {
				t.Fatalf("seed %d, step %d: %s, want %s", seed, step, got.Status, want.Status)
			}
			verdicts[got.Status]++
			if got.Status == model.Optimal {
				e.session.Point(got.X)
				got.Y = e.session.Duals()
				off := testset.Problem{Objective: m.Objective(want.X)}.Error(e.session.Objective())
				if err := testset.Screen(&m, got); err != nil || off > 1e-9 {
					t.Fatalf("seed %d, step %d: the objective is off by %g: %v", seed, step, off, err)
				}
			}
		}
	}
	for _, status := range testset.Verdicts {
		if verdicts[status] < 100 {
			t.Errorf("too few models are %s: %v", status, verdicts)
		}
	}
}

// capping returns a row that caps the k-th largest column of the session's optimum at a share of its value.
func capping(s *Session, k int, share float64) []model.Constraint {
	x := make([]float64, s.e.N)
	s.Point(x)
	sorted := slices.Sorted(slices.Values(x))
	j := slices.Index(x, sorted[len(x)-1-k])
	return []model.Constraint{{Index: []int32{int32(j)}, Value: []float64{1}, Lower: -model.Inf, Upper: share * x[j]}}
}

func TestABasicRowComesAndGoesWithoutAFactorization(t *testing.T) {
	for seed := range 100 {
		s, _ := newTestSession(t, testset.Known(seed, 30, model.Optimal, false).Model)
		s.Solve(model.Inf, method.NoLimit)
		rows, weights := sparse.Span(s.e.M), slices.Clone(s.e.rowWeights)
		for _, more := range [][]model.Constraint{capping(s, 0, 0.5), nil} {
			if err := s.ChangeRows(rows, more); err != nil || !s.e.Factored {
				t.Fatalf("seed %d: the factors are lost: %v", seed, err)
			}
		}
		if !slices.Equal(s.e.rowWeights, weights) {
			t.Fatalf("seed %d: the weights are lost", seed)
		}
	}
}

// The rows cap each of the 20 largest columns of the optimum in turn.
func BenchmarkAddingARow(b *testing.B) {
	m := testset.Named(b, "netlib", "25fv47")
	m = scale.Choose(m).Apply(m)
	b.Run("cold", func(b *testing.B) {
		for b.Loop() {
			s, _ := newTestSession(b, m)
			s.Solve(model.Inf, method.NoLimit)
		}
	})
	for _, share := range []float64{0.9, 0.5} {
		b.Run(fmt.Sprint("capped at ", share), func(b *testing.B) { solveAgain(b, m, share) })
	}
}

func solveAgain(b *testing.B, m *model.Model, share float64) {
	iterations := 0
	for k := range b.N {
		b.StopTimer()
		s, mon := newTestSession(b, m)
		s.Solve(model.Inf, method.NoLimit)
		before, row := mon.Iterations(), capping(s, k%20, share)
		b.StartTimer()
		err := s.ChangeRows(sparse.Span(m.Rows()), row)
		if status := s.Solve(model.Inf, method.NoLimit); err != nil || !status.IsVerdict() {
			b.Fatal(status, err)
		}
		iterations += mon.Iterations() - before
	}
	b.ReportMetric(float64(iterations)/float64(b.N), "iterations/op")
}
