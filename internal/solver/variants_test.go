package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/testset"
)

// inOtherUnits returns m with each row and column rescaled by up to a hundredfold.
func inOtherUnits(r *rand.Rand, m *model.Model) *model.Model {
	draw := func(n int) (factors []float64) {
		for range n {
			factors = append(factors, math.Pow(10, 4*r.Float64()-2))
		}
		return factors
	}
	rows, cols := draw(m.Rows()), draw(m.Cols())
	v := &model.Model{Offset: m.Offset, A: m.A.Scaled(1, rows, cols)}
	for i, f := range rows {
		v.RowLower, v.RowUpper = append(v.RowLower, f*m.RowLower[i]), append(v.RowUpper, f*m.RowUpper[i])
	}
	for j, f := range cols {
		v.Cost = append(v.Cost, f*m.Cost[j])
		v.ColLower = append(v.ColLower, m.ColLower[j]/f)
		v.ColUpper = append(v.ColUpper, m.ColUpper[j]/f)
	}
	return v
}

// withCutoff returns m with a row that asks for an objective of at most limit.
func withCutoff(m *model.Model, limit float64) *model.Model {
	byRows := m.A.Transpose()
	for j, c := range m.Cost {
		if c != 0 {
			byRows.Push(j, c)
		}
	}
	byRows.EndCol()
	v := *m
	v.A = byRows.Transpose()
	v.RowLower = slices.Concat(m.RowLower, []float64{-model.Inf})
	v.RowUpper = slices.Concat(m.RowUpper, []float64{limit - m.Offset})
	return &v
}

// Each netlib problem gives several more whose answers are known.
func TestVariantsOfNetlib(t *testing.T) {
	for k, p := range testset.PublicWhere(t, "netlib", testset.UpToColumns(1000)) {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m := testset.Read(t, p.Path)
			beyond := withCutoff(m, p.Objective-0.01*(1+math.Abs(p.Objective)))
			for _, name := range []string{"auto", "dual", "barrier"} {
				opt := solver.Options{Method: name, Options: method.Options{Threads: 2}}
				expect(t, name+" in other units", inOtherUnits(rand.New(rand.NewPCG(uint64(k), 8)), m), opt, p, 1e-7)
				expect(t, name+" on the dual", presolve.Dualize(m).Model, opt, p, 1e-7)
				expect(t, name+" past the optimum", beyond, opt, testset.Problem{Status: model.Infeasible}, 0)
				expect(t, name+" on the dual of that", presolve.Dualize(beyond).Model, opt,
					testset.Problem{Status: model.Unbounded}, 0)
			}
		})
	}
}
