package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func withThreads(n int) (opt solver.Options) {
	opt.Threads = n
	return opt
}

func TestPitfalls(t *testing.T) {
	for _, p := range testset.Own(t, "mip-cases") {
		r := Solve(t.Context(), testset.Read(t, p.Path), withThreads(2))
		if r.Status != p.Status || r.Status == model.Optimal && p.Error(r.Objective) > 1e-12 {
			t.Errorf("%s: %s at %g", p.Name, r.Status, r.Objective)
		}
	}
}

// A few hundred nodes either solve a problem, or leave a point and a bound around its optimum.
func TestMIPLIB(t *testing.T) {
	for _, p := range testset.Public(t, "mip") {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m, opt := testset.Read(t, p.Path), withThreads(1)
			opt.NodeLimit, opt.IterationLimit = new(200), new(8000)
			r := Solve(t.Context(), m, opt)
			s, tol := r.Standing, 1e-6*(1+math.Abs(p.Objective))
			if r.Status != model.Optimal && r.Status != model.Limit || s.Bound > p.Objective+tol || s.Best < p.Objective-tol ||
				s.Nodes > 200 ||
				r.Status == model.Optimal && s.Gap() > solver.DefaultGap {
				t.Errorf("%s with %+v, want %g", r.Status, s, p.Objective)
			}
		})
	}
}

func family(k, size int) *model.Model {
	return generate.IntegerFamilies[k].New(rand.New(rand.NewPCG(3, 1)), size)
}

func TestThreadsRepeatThemselvesAndAgree(t *testing.T) {
	for k, f := range generate.IntegerFamilies {
		m := family(k, 1)
		alone := Solve(t.Context(), m, withThreads(1))
		first := Solve(t.Context(), m, withThreads(3))
		second := Solve(t.Context(), m, withThreads(3))
		if *first.Standing != *second.Standing || !slices.Equal(first.X, second.X) {
			t.Errorf("%s: %+v, and then %+v", f.Name, first.Standing, second.Standing)
		}
		if first.Status != model.Optimal || alone.Status != model.Optimal ||
			math.Abs(first.Objective-alone.Objective) > solver.DefaultGap*math.Abs(alone.Objective) {
			t.Errorf("%s: %+v, and alone %+v", f.Name, first.Standing, alone.Standing)
		}
	}
}

func TestAnInterruptKeepsTheBestPoint(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := family(0, 4)
	opt := withThreads(2)
	last := solver.Standing{Best: model.Inf, Bound: -model.Inf}
	opt.Progress = func(s solver.Standing) {
		if s.Best > last.Best || s.Bound < last.Bound || s.Nodes < last.Nodes {
			t.Errorf("from %+v back to %+v", last, s)
		}
		last = s
		if s.Best < model.Inf && s.Nodes > 1 {
			cancel()
		}
	}
	r := Solve(ctx, m, opt)
	cancel()
	if r.Status != model.Interrupted || verify.Discreteness(m, r.X) != nil || verify.Feasibility(m.Relaxed(), r.X) > 1e-9 ||
		!near(m.Objective(r.X), r.Standing.Best) ||
		r.Standing.Bound >= r.Standing.Best {
		t.Errorf("%s with %+v", r.Status, r.Standing)
	}
}

// max x + 2y with x ≤ 2e7, y ≤ 3e7. Two sets have the same members, and only the second binds.
func TestASplitTakesTheSetThatBinds(t *testing.T) {
	both := []model.Member{{Column: 0, Weight: 1}, {Column: 1, Weight: 2}}
	m := &model.Model{Maximize: true, Cost: []float64{1, 2}, ColLower: []float64{0, 0}, ColUpper: []float64{2e7, 3e7},
		A: sparse.FromDense(nil, 2), Sets: []model.Set{{Order: 2, Members: both}, {Order: 1, Members: both}}}
	opt := withThreads(1)
	opt.NodeLimit = new(100)
	if r := Solve(t.Context(), m, opt); r.Status != model.Optimal || r.Objective != 6e7 {
		t.Errorf("%s at %g", r.Status, r.Objective)
	}
}
