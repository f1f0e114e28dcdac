package verify_test

import (
	"math"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

func proves(m *model.Model, e *model.Evidence) bool {
	p := verify.NewProver(m, m.Tails(), 0).Measure(e)
	return p.Error() <= verify.Sharp && p.Decides(e.Status, 1e-9)
}

func optimumAt(x, y []float64) *model.Evidence {
	return (&model.Solution{Status: model.Optimal, X: x, Y: y}).Evidence()
}

func TestATinyCostCountsByHowFarItsColumnCanMove(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 0}}, []float64{1}, []float64{-1, -1e-18})
	for upper, want := range map[float64]bool{1: true, 1e15: false, model.Inf: false} {
		m.ColUpper[1] = upper
		if proves(m, optimumAt([]float64{1, 0}, []float64{-1})) != want {
			t.Errorf("with the upper bound %g, the proof stands: %t", upper, !want)
		}
	}
}

// The optimum of min −x with 3x ≤ 1 is no float, and 0.1 is none either.
func TestAProofNeedsMoreDigitsThanFloatsHave(t *testing.T) {
	m := generate.Inequalities([][]float64{{3}}, []float64{1}, []float64{-1})
	e := optimumAt([]float64{1.0 / 3}, []float64{-1.0 / 3})
	if proves(m, e) {
		t.Error("a reduced cost of the wrong sign in its 17th digit passed")
	}
	rest := math.FMA(-3, 1.0/3, 1) / 3
	e.X.Lo[0], e.Y.Lo[0] = rest, -rest
	if !proves(m, e) {
		t.Error("32 digits of the optimum did not pass")
	}
	m = generate.Inequalities([][]float64{{1}}, []float64{0.1}, []float64{-1})
	if proves(m, optimumAt([]float64{0.1}, []float64{-1})) {
		t.Error("the float above 0.1 passed for the decimal")
	}
}

func TestCertificatesHaveNoTolerance(t *testing.T) {
	for nudge, want := range map[float64]bool{0: true, 1e-13: false} {
		// x − y ≥ 1 and x − (1 + nudge)y ≤ 0
		m := generate.Inequalities([][]float64{{-1, 1}, {1, -1 - nudge}}, []float64{-1, 0}, []float64{0, 0})
		if proves(m, (&model.Solution{Status: model.Infeasible, Farkas: []float64{-1, -1}}).Evidence()) != want {
			t.Errorf("the Farkas vector stands with the nudge %g: %t", nudge, !want)
		}
		m = generate.Inequalities([][]float64{{1 + nudge, -1}}, []float64{0}, []float64{-1, 0})
		ray := &model.Solution{Status: model.Unbounded, X: []float64{0, 0}, Ray: []float64{1, 1}}
		if proves(m, ray.Evidence()) != want {
			t.Errorf("the ray stands with the nudge %g: %t", nudge, !want)
		}
		ray.X[0] = -1e-30
		if proves(m, ray.Evidence()) {
			t.Error("a ray stands on a point outside its bounds")
		}
	}
}

// Far out, any slope or miss is a tiny share of its terms.
func TestAHugePointProvesNothing(t *testing.T) {
	for _, far := range []float64{1e24, 1e30, 1e38, 1e60} {
		sloped := generate.Inequalities(nil, nil, []float64{1, -2})
		sloped.Q = sparse.FromDense([][]float64{{1, -1}, {-1, 1}}, 2)
		apart := generate.Inequalities([][]float64{{1, -1}, {-1, 1}}, []float64{-1, 0}, []float64{0, 0})
		if proves(sloped, optimumAt([]float64{far, far}, nil)) ||
			proves(apart, optimumAt([]float64{far, far}, []float64{0, 0})) {
			t.Errorf("an unbounded or an infeasible model is optimal at %g", far)
		}
	}
}
