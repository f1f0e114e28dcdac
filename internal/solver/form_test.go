package solver

import (
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/testset"
)

func presolved(m *model.Model) *presolve.Reduction {
	return presolve.Reduce(m, func() bool { return false }, nil)
}

func TestARivalSharesTheLeadersMatrixButNotItsBounds(t *testing.T) {
	m := testset.LP(t, "max; 5 x + 4 y + 3 z; st; 200 x + 300 y + 100 z <= 500; 4 x + y + 2 z <= 11;"+
		"0.3 x + 0.4 y + 0.2 z <= 0.8")
	reduction := presolved(m)
	leader := newForm(m, reduction, theOneThat(leads), Options{})
	shared, own := leader.forRival(m, theOneThat(rivals), Options{}), newForm(m, reduction, theOneThat(rivals), Options{})
	if shared.model.A != leader.model.A || !slices.Equal(shared.model.A.Value, own.model.A.Value) {
		t.Error("the rival has a matrix of its own, or a different one")
	}
	upper := shared.model.ColUpper
	if !slices.Equal(upper, own.model.ColUpper) || slices.Equal(upper, leader.model.ColUpper) {
		t.Errorf("the rival has the bounds %v, and the leader %v", upper, leader.model.ColUpper)
	}
}

func TestAProofGetsTheBarriersSystemOnlyForTheSameMatrices(t *testing.T) {
	const rows = "; st; x + 2 y >= 1; 3 x + y >= 1"
	for text, want := range map[string]bool{
		"min; [ 2 x^2 + 6 y^2 ] / 2" + rows:              true,
		"min; [ 2 x^2 + 6 y^2 ] / 2" + rows + "; x <= 5": false,
		"min; x + y" + rows:                              false,
	} {
		m, barrier := testset.LP(t, text), theOneThat(rivals)
		a := newAttempt(t.Context(), m, barrier, Options{})
		a.run(newForm(m, presolved(m), barrier, Options{}))
		if given := a.reusable(m); given.System != nil != want || !a.screened() {
			t.Errorf("%q: the proof gets %+v", text, given)
		}
	}
}

// Their rows force many columns to a bound, so that no point lies inside.
func TestQPsWithNoInteriorAreProvedByNewtonSteps(t *testing.T) {
	for _, name := range []string{"qetamacr", "qsierra", "qship08s"} {
		r := Solve(t.Context(), testset.Named(t, "qp", name), Options{})
		if r.Status != model.Optimal || r.Warnings != nil || len(r.Phases) != 1 {
			t.Errorf("%s: %s after %+v, with the warnings %q", name, r.Status, r.Phases, r.Warnings)
		}
	}
}
