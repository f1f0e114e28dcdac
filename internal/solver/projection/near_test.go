package projection

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection/working"
	"example.com/lpsolve/internal/testset"
)

func TestEachWalkFromANearStartSolves(t *testing.T) {
	for _, s := range []Settings{{}, {Batch: method.Off}, {Factors: Sparse}, {Factors: Dense}, {StartGap: 0.5}} {
		testset.SolvesAlone(t, s.Search, method.Options{Origin: method.Near}, 30, false, 0)
	}
}

// nearWalker returns a walker at a near start of a degenerate model.
func nearWalker(t *testing.T, seed int) (*walker, *working.Reduced) {
	m := testset.Known(seed, 40, model.Optimal, false).Model
	refuse := method.JudgeFunc(func(*model.Solution) bool { return false })
	mon := method.NewMonitor(t.Context(), method.NoLimit, nil, refuse)
	s := Settings{StartGap: 1e-2, Factors: Reduced}
	found, _, err := s.findNearStart(m, method.Options{}, mon)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	w := s.newWalker(m, mon)
	return w, w.moveNear(found)
}

// misses returns how far the walker's activities are from those of its x.
func misses(w *walker) []float64 {
	exact := slices.Clone(w.value)
	w.normals.Extend(exact)
	floats.Sub(exact, w.value)
	return exact
}

// The simplex method that follows would make up for any fault in the walk.
func TestTheWalkFromANearStartKeepsItsConstraints(t *testing.T) {
	steps, held := 0, 0
	for seed := range 100 {
		w, set := nearWalker(t, seed)
		residual, nullity, before := misses(w), set.Nullity(), w.mon.Iterations()
		if err := w.takeBatch(set); err != nil {
			t.Fatal(err)
		}
		steps += w.mon.Iterations() - before
		held += nullity - set.Nullity()

		objective := w.model.Objective(w.x())
		if err := w.approach(Settings{}); err != nil || set.Nullity() > 0 {
			t.Fatalf("seed %d: %d dimensions are left: %v", seed, set.Nullity(), err)
		}
		if after := w.model.Objective(w.x()); after > objective+1e-6 {
			t.Errorf("seed %d: the walk rose from %g to %g", seed, objective, after)
		}
		if !floats.EqualApprox(misses(w), residual, 1e-6) {
			t.Errorf("seed %d: the rows' activities have not followed x", seed)
		}
		for k, side := range w.side {
			slack := w.slack(k, w.nearSide(k))
			if slack < -1e-6 || side != 0 && slack > 1e-6 && !math.IsInf(slack, 0) {
				t.Errorf("seed %d: constraint %d, held on side %d, has a slack of %g", seed, k, side, slack)
			}
		}
	}
	if held < 3*steps {
		t.Errorf("%d batched steps held only %d constraints", steps, held)
	}
}

func TestReducedMultipliersAndShortestMoves(t *testing.T) {
	for seed := range 20 {
		w, set := nearWalker(t, seed)
		// The gradient is the sum of the nonbasic constraints' normals, times their multipliers.
		left := slices.Clone(w.model.Cost)
		for k, lambda := range set.Multipliers(w.model.Cost, false) {
			if set.Holds(k) || set.Superbasic(k) {
				w.normals.AddTo(left, -lambda, k)
			}
		}
		if model.MaxAbs(left) > 1e-8 {
			t.Errorf("seed %d: the multipliers leave %g of the gradient", seed, model.MaxAbs(left))
		}

		d := make([]float64, w.n)
		set.Shortest(d, model.Fill(w.model.Rows(), 2))
		for k := w.n; k < len(w.value); k++ {
			if rate := w.normals.Dot(k, d); set.Holds(k) && math.Abs(rate-2) > 1e-8 {
				t.Errorf("seed %d: held row %d moves at %g, want 2", seed, k-w.n, rate)
			}
		}
	}
}
