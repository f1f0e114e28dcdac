package solver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/sparse/ldl"
	"example.com/lpsolve/internal/sparse/ordering"
)

// convexTol is how far below zero an eigenvalue of Q, scaled to a unit
// diagonal, may be and still be put down to the rounding of the data.
const convexTol = 1e-7

// CheckConvex says why the objective is not convex, or when maximizing not
// concave. Q + convexTol·diag(Q) has positive pivots just when it is definite.
// A check that ctx cuts short has no objection, since no method then gets to run.
func CheckConvex(ctx context.Context, m *model.Model, threads int) error {
	if m.Q == nil {
		return nil
	}
	refuse := func(j int) error {
		shape, curve := "convex", "down"
		if m.Maximize {
			shape, curve = "concave, as a maximization needs", "up"
		}
		return fmt.Errorf("the objective is not %s: it curves %s in a direction that moves column %s", shape, curve, nameOf(m.ColNames, j))
	}
	q, ones := m.Q, model.Fill(m.Cols(), 1)
	for j := range q.Cols {
		index, value := q.Col(j)
		if model.MaxAbs(value) == 0 {
			continue
		}
		at := slices.Index(index, int32(j))
		if at < 0 || m.Sense()*value[at] <= 0 {
			return refuse(j)
		}
		ones[j] = 1 / math.Sqrt(math.Abs(value[at]))
	}
	stop := func() bool { return ctx.Err() != nil }
	plan := ldl.Analyze(ordering.GraphOf(q), threads, stop)
	if plan == nil {
		return nil
	}
	factor, load := ldl.New(plan, threads), plan.Loader(q.Scaled(m.Sense(), ones, ones))
	factor.Stop = stop
	lost, _ := factor.Factorize(func(k int, column []float64, place []int32) {
		load(k, column, place)
		column[place[k]] += convexTol
	})
	if len(lost) > 0 {
		return refuse(int(plan.Order[slices.Min(lost)]))
	}
	return nil
}

// nameOf returns the quoted name of a row or column, or else its number.
func nameOf(names []string, k int) string {
	if names == nil {
		return fmt.Sprint(k + 1)
	}
	return fmt.Sprintf("%q", names[k])
}
