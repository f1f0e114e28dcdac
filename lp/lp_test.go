package lp_test

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/lp"
)

func small(t *testing.T) *lp.Model {
	t.Helper()
	m, err := lp.Read(t.Context(), strings.NewReader("max\n x + 2 y\nst\n a: x + y <= 4\n b: y <= 3\nend"),
		lp.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func solve(t *testing.T, m *lp.Model, opt lp.Options, want lp.Status) *lp.Result {
	t.Helper()
	r, err := m.Solve(t.Context(), opt)
	if err != nil || r.Status != want {
		t.Fatalf("got %+v and %v, want %s", r, err, want)
	}
	return r
}

func TestMisuseIsAnErrorAndChangesNothing(t *testing.T) {
	m, nan := small(t), math.NaN()
	second := func(_ int, err error) error { return err }
	solving := func(opt lp.Options) error { _, err := m.Solve(t.Context(), opt); return err }
	matrix := func(a lp.Matrix) error { _, err := lp.FromMatrix([]float64{1}, a, nil, nil); return err }
	for k, err := range []error{
		second(m.AddColumn("x", 1, 0, 1)), second(m.AddColumn("z", nan, 0, 1)), second(m.AddColumn("z", 1, nan, 1)),
		second(m.AddRow("c", 0, 0, lp.Term{Column: 2, Value: 1})), second(m.AddRow("a", 0, 0)),
		m.SetCost(-1, 1), m.SetCost(0, lp.Inf), m.SetBounds(2, 0, 0), m.SetRowBounds(0, 0, nan), m.SetCoefficient(2, 0, 1),
		m.SetQuadratic(0, 5, 1), m.SetConstant(nan),
		solving(lp.Options{Method: "magic"}), solving(lp.Options{Threads: -1}), solving(lp.Options{Method: "ellipsoid", Ranging: true}),
		solving(lp.Options{Method: "barrier", Basis: &lp.Basis{}}), solving(lp.Options{Basis: &lp.Basis{Rows: make([]lp.Place, 3)}}),
		solving(lp.Options{Basis: &lp.Basis{Rows: []lp.Place{9}}}),
		matrix(nil), matrix((*mat.Dense)(nil)), matrix(mat.NewDense(1, 2, nil)),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), "lp: ") {
			t.Errorf("misuse %d: %v", k, err)
		}
	}
	if r := solve(t, m, lp.Options{}, lp.Optimal); r.Objective != 7 || len(m.Columns()) != 2 || len(m.Rows()) != 2 {
		t.Errorf("the model changed: %+v", r)
	}
}

func TestEditsAndVerdicts(t *testing.T) {
	solve(t, &lp.Model{}, lp.Options{}, lp.Optimal)
	m := small(t)
	basis := solve(t, m, lp.Options{}, lp.Optimal).Basis
	z, _ := m.AddColumn("", 1, 0, lp.Inf)
	if r := solve(t, m, lp.Options{Basis: basis}, lp.Unbounded); r.Ray[z] <= 0 {
		t.Errorf("ray %v", r.Ray)
	}
	row, _ := m.AddRow("", 9, lp.Inf, lp.Term{Column: 0, Value: 1}, lp.Term{Column: 0, Value: 1})
	if r := solve(t, m, lp.Options{Basis: basis, IIS: true}, lp.Infeasible); !slices.Equal(r.IIS.Rows, []int{0, row}) ||
		!slices.Equal(r.IIS.Columns, []int{1}) {
		t.Errorf("subset %+v", r.IIS)
	}
	if m.SetCoefficient(row, 1, 3) != nil || m.SetQuadratic(z, z, -2) != nil {
		t.Fatal("an edit failed")
	}
	path := filepath.Join(t.TempDir(), "m.lp.gz")
	if _, err := m.WriteFile(path); err != nil {
		t.Fatal(err)
	}
	again, err := lp.ReadFile(t.Context(), path, lp.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if r := solve(t, again, lp.Options{}, lp.Optimal); math.Abs(r.Objective-7.25) > 1e-7 {
		t.Errorf("objective %g, want 7.25", r.Objective)
	}
}

func TestCancelledContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := small(t).Solve(ctx, lp.Options{NoPresolve: true}); err != nil || r.Status != lp.Interrupted {
		t.Errorf("got %+v and %v", r, err)
	}
}

func TestSolvesAndEditsAtOnce(t *testing.T) {
	m := small(t)
	var all sync.WaitGroup
	for k := range 40 {
		all.Go(func() {
			if err := m.SetRowBounds(0, -lp.Inf, float64(4+k%2)); err != nil {
				t.Error(err)
			}
			r, err := m.Solve(t.Context(), lp.Options{Method: []string{"auto", "barrier", "gpm"}[k%3]})
			if err != nil || math.Abs(math.Abs(r.Objective-7.5)-0.5) > 1e-9 {
				t.Errorf("got %+v and %v, want 7 or 8", r, err)
			}
		})
	}
	all.Wait()
}
