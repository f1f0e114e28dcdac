package kkt

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// gridFlows returns the incidence matrix of a square grid, with a unit column for each node.
func gridFlows(side int) *sparse.Matrix {
	a := sparse.NewMatrix(side * side)
	for node := range side * side {
		for _, step := range []int{1, side} {
			if node+step < side*side {
				a.Push(node, 1)
				a.Push(node+step, -1)
				a.EndCol()
			}
		}
		a.Push(node, 1)
		a.EndCol()
	}
	return a
}

func TestALargerSystemFollowsTheOrderingOfItsPart(t *testing.T) {
	const removed = 10
	a := gridFlows(30)
	rows, cols := sparse.Span(a.Rows)[removed:], sparse.Span(a.Cols)[removed:]
	given := New(a.Select(rows, cols), nil, 1, unsupervised{}).Ordering().Renumbered(rows, cols)
	fresh, reused := &metered{limit: 1 << 60}, &metered{limit: 1 << 60}
	New(a, nil, 1, fresh)
	s := NewLike(given, a, nil, 1, reused)
	if 2*reused.spent > fresh.spent {
		t.Errorf("the analysis took %d, and %d with no ordering given", reused.spent, fresh.spent)
	}
	if !slices.Equal(slices.Sorted(slices.Values(s.plan.Order)), sparse.Span(a.Rows)) {
		t.Fatal("the order does not have each row once")
	}
	if err := s.Factorize(model.Fill(a.Cols, 1)); err != nil {
		t.Fatal(err)
	}
	rhs, solution := model.Fill(a.Cols+a.Rows, 1), make([]float64, a.Cols+a.Rows)
	s.Solve(solution, rhs, Accuracy{1e-10, 1e-10})
	a.AddMul(rhs[a.Cols:], -1, solution)
	if residual := kernel.Norm(rhs[a.Cols:]); residual > 1e-9 {
		t.Errorf("the rows have the residual %g", residual)
	}
}

func TestAnOrderingThatMakesMuchFillIsNotFollowed(t *testing.T) {
	a := gridFlows(60)
	fresh := New(a, nil, 1, unsupervised{})
	shuffled := sparse.Span(a.Rows)
	rand.New(rand.NewPCG(1, 1)).Shuffle(a.Rows, func(i, k int) { shuffled[i], shuffled[k] = shuffled[k], shuffled[i] })
	s := NewLike(fresh.Ordering().Renumbered(shuffled, sparse.Span(a.Cols)), a, nil, 1, unsupervised{})
	if s.plan.Nonzeros != fresh.plan.Nonzeros {
		t.Errorf("the factor has %g entries, and %g in an ordering of its own", s.plan.Nonzeros, fresh.plan.Nonzeros)
	}
}

func TestASystemWithNoRowsTakesAnOrdering(t *testing.T) {
	a := sparse.NewMatrix(0)
	a.EndCol()
	s := NewLike(New(a, nil, 1, unsupervised{}).Ordering(), a, nil, 1, unsupervised{})
	if err := s.Factorize([]float64{2}); err != nil {
		t.Fatal(err)
	}
	x := []float64{0}
	s.Solve(x, []float64{6}, Accuracy{1e-10, 1e-10})
	if math.Abs(x[0]+3) > 1e-9 {
		t.Errorf("x is %g, want -3", x[0])
	}
}
