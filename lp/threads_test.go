package lp_test

import (
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"example.com/lpsolve/lp"
)

// packing returns a seeded model with ten entries in each row.
func packing(t *testing.T, size int, integer bool) *lp.Model {
	r, m := rand.New(rand.NewPCG(1, 2)), &lp.Model{}
	for range size {
		j, err := m.AddColumn("", -1-r.Float64(), 0, 1)
		if err == nil && integer {
			err = m.SetKind(j, lp.Integer)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	for range size {
		var terms []lp.Term
		for _, j := range r.Perm(size)[:10] {
			terms = append(terms, lp.Term{Column: j, Value: float64(1 + r.IntN(30))})
		}
		if _, err := m.AddRow("", 0, 50, terms...); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

// solverGoroutines returns the stacks of the goroutines that are at work in the solver.
func solverGoroutines() (stacks []string) {
	all := make([]byte, 1<<20)
	for stack := range strings.SplitSeq(string(all[:runtime.Stack(all, true)]), "\n\n") {
		frames, _, _ := strings.Cut(stack, "created by")
		if strings.Contains(frames, "internal/solver") || strings.Contains(frames, "internal/mip") ||
			strings.Contains(frames, "(*loop)") {
			stacks = append(stacks, stack)
		}
	}
	return stacks
}

func TestSolveLeavesNoGoroutine(t *testing.T) {
	for _, m := range []*lp.Model{packing(t, 150, false), packing(t, 400, false), packing(t, 900, false), packing(t, 40, true)} {
		r, err := m.Solve(t.Context(), lp.Options{Threads: 3})
		if left := solverGoroutines(); err != nil || r.Status != lp.Optimal || left != nil {
			t.Errorf("%v, and these are left: %q", err, left)
		}
	}
}

func TestAPanicComesBackAsAnError(t *testing.T) {
	for _, m := range []*lp.Model{packing(t, 900, false), packing(t, 100, true)} {
		r, err := m.Solve(t.Context(), lp.Options{Threads: 3, Progress: func(p lp.Progress) {
			if p.Nodes > 20 || p.Nodes == 0 && p.Iterations > 200 {
				panic("in the callback")
			}
		}})
		if left := solverGoroutines(); r != nil || err == nil || !strings.Contains(err.Error(), "in the callback") ||
			left != nil {
			t.Errorf("%v, and these are left: %q", err, left)
		}
	}
}
