package crossover

import (
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
)

// Any plan that ships everything is optimal, and the even one is far from every vertex.
func evenShipping(side int) (*model.Model, *model.Solution) {
	n := side * side
	m := &model.Model{
		A:        sparse.NewMatrix(2 * side),
		Cost:     model.Fill(n, 1),
		ColLower: make([]float64, n),
		ColUpper: model.Fill(n, model.Inf),
		RowLower: model.Fill(2*side, float64(side)),
		RowUpper: model.Fill(2*side, float64(side)),
	}
	for j := range n {
		m.A.Push(j/side, 1)
		m.A.Push(side+j%side, 1)
		m.A.EndCol()
	}
	return m, &model.Solution{X: model.Fill(n, 1), Y: model.Fill(2*side, 0.5)}
}

func TestAShortcutSparesThePushesAndMayFail(t *testing.T) {
	m, point := evenShipping(300)
	cross := func(solve func(face *model.Model) *model.Solution) (pivots int) {
		asked := false
		shortcut := Shortcut{Solve: func(face *model.Model) *model.Solution { asked = true; return solve(face) }}
		mon := method.NewMonitor(t.Context(), method.NoLimit, nil,
			method.JudgeFunc(func(*model.Solution) bool { return true }))
		s, err := RunWith(m, point, shortcut, method.Options{}, mon)
		if err != nil || !asked || s.Basis.Members() != m.Rows() || testset.Screen(m, s) != nil ||
			m.Objective(s.X) != float64(m.Cols()) {
			t.Fatalf("asked: %t, error: %v", asked, err)
		}
		return mon.Iterations()
	}
	failed := cross(func(*model.Model) *model.Solution { return nil })
	taken := cross(func(face *model.Model) *model.Solution {
		corner, _ := testset.Alone(t, face, simplex.Dual, method.Options{})
		return corner
	})
	if 2*taken > failed {
		t.Errorf("%d pivots with the shortcut, and %d without", taken, failed)
	}
}

// The heaviest two columns are the same, so the lightest must be in the first basis.
func TestTheFirstBasisLooksPastDependentColumns(t *testing.T) {
	const pairs = 10
	a := sparse.NewMatrix(pairs + 1)
	for j := range pairs + 2 {
		a.Push(max(j-1, 0), 1)
		a.EndCol()
	}
	x := model.Fill(a.Cols, 1)
	x[0], x[1] = 5, 5
	m := &model.Model{
		A:        a,
		Cost:     make([]float64, a.Cols),
		ColLower: make([]float64, a.Cols),
		ColUpper: model.Fill(a.Cols, model.Inf),
	}
	m.RowLower, m.RowUpper = m.Activity(x), m.Activity(x)
	s := newState(m, &model.Solution{X: x, Y: make([]float64, a.Rows)},
		method.NewMonitor(t.Context(), method.NoLimit, nil, nil))
	if err := s.guessBasis(); err != nil {
		t.Fatal(err)
	}
	for _, j := range s.Head {
		if int(j) >= a.Cols {
			t.Errorf("the logical of row %d is basic", int(j)-a.Cols)
		}
	}
}
