package solver

import (
	"context"
	"strings"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

func TestFalseOffersEndAsFailed(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 1}}, []float64{4}, []float64{-1, -2})
	for want, offer := range map[string]*model.Solution{
		"residuals":     {Status: model.Optimal, X: []float64{4, 0}, Y: []float64{-1}},
		"contradiction": {Status: model.Infeasible, Farkas: []float64{-1}},
		"bound of row":  {Status: model.Unbounded, X: []float64{0, 0}, Ray: []float64{0, 1}},
	} {
		liar := Method{
			run: withoutSettings(func(_ *model.Model, _ method.Options, mon *method.Monitor) (*model.Solution, error) {
				mon.Offer(offer)
				return offer, method.ErrAccuracy
			}),
		}
		r, _ := solveOnce(t.Context(), m, m, liar, Options{Method: "liar", NoScaling: true})
		if r.Status != model.Failed || !strings.Contains(r.Message, want) {
			t.Errorf("a false %s ended as %s: %s", offer.Status, r.Status, r.Message)
		}
	}
}

// A step that never looks at the clock is stood in for by a trace that blocks.
func TestALimitHoldsInAStepThatIgnoresIt(t *testing.T) {
	m := generate.Inequalities([][]float64{{1, 1}, {1, 2}}, []float64{4, 5}, []float64{-2, -3})
	for _, threads := range []int{1, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		release := make(chan struct{})
		r := Solve(ctx, m, Options{Presolve: method.Off, Options: method.Options{Threads: threads}, Trace: func(method.Step) {
			cancel()
			<-release
		}})
		close(release)
		cancel()
		if r.Status != model.Interrupted {
			t.Errorf("on %d threads: %s", threads, r.Status)
		}
	}
}
