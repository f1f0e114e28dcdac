package presolve

import (
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func TestASlackIsRestoredFromItsRowAsItWas(t *testing.T) {
	m := testset.LP(t, "min\n x + y + z\nst\n x + 2 y + 4 z + s = 20\nbounds\n x = 1")
	r := newReducer(m, never)
	r.absorbSlacks()
	r.examineColumn(0)
	r.row(0) // which closes the gap that x has left
	restored := r.reduction().Undo(&model.Solution{X: []float64{2, 3}})
	if slack := restored.X[3]; slack != 3 {
		t.Errorf("the slack is %g, want 3", slack)
	}
}

// A simplex method can mend a wrong point from its basis, and so would hide it from the other tests.
func TestEveryPointOfAPresolvedModelIsOneOfTheOriginal(t *testing.T) {
	for _, p := range testset.PublicWhere(t, "netlib", testset.UpToColumns(3000)) {
		m := testset.Read(t, p.Path)
		red := Reduce(m, never, nil)
		random := rand.New(rand.NewPCG(1, 1))
		// Costs that draw each column to a bound have an optimum, far from the model's own.
		other := *red.Model
		other.Maximize, other.Cost = false, make([]float64, other.Cols())
		for j := range other.Cost {
			if other.ColLower[j] > -model.Inf {
				other.Cost[j] = random.Float64()
			}
		}
		vertex, _ := solve(t, &other, simplex.Dual, method.Options{})
		x := red.Undo(&model.Solution{X: vertex.X}).X
		if residual := verify.Feasibility(m, x); !(residual <= 1e-6) {
			t.Errorf("%s: the restored point has the residual %g", p.Path, residual)
		}
	}
}
