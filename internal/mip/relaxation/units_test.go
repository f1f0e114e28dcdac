package relaxation

// The simplex method works in scaled units. On a well scaled model the factors are 1, and a factor
// that is applied the wrong way round would not show.

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// skewed is square in other units. It has the point (10, 5.5) at −25.5 million, and the multiplier −1000.
const skewed = "min; -2e6 x - 1e6 y; st; 1000 x + 1000 y <= 15500; bounds; x <= 10; y <= 10; general; x y"

// rescaled returns the solved LP of a model, with factors that are all far from 1.
func rescaled(t *testing.T, text string) *LP {
	lp := newLP(t, testset.LP(t, text))
	lp.factors.Objective = 0x1p-20
	lp.factors.Row, lp.factors.Col = model.Fill(lp.Model.Rows(), 0x1p-8), model.Fill(lp.Model.Cols(), 0.25)
	lp.startSession(nil)
	if outcome := lp.Solve(model.Inf); outcome != Solved {
		t.Fatalf("the outcome is %d", outcome)
	}
	return lp
}

func TestResultsComeBackInTheModelsUnits(t *testing.T) {
	lp := rescaled(t, skewed)
	if lp.Objective != -25.5e6 || math.Abs(lp.Bound+25.5e6) > 1e-6 || lp.y[0] != -1000 || lp.prover != nil {
		t.Errorf("the objective is %v, and the bound %v by %v", lp.Objective, lp.Bound, lp.y)
	}
	// The weight is that of the scaled row, in the column's own units.
	weight, _ := lp.BasicWeight(1)
	if want := lp.session.Weight(1) / 16; weight != want {
		t.Errorf("the weight is %v, want %v", weight, want)
	}
	if above := lp.clearlyAbove(0); above != 1e-7*0x1p20 {
		t.Errorf("the simplex method stops %v above a cutoff of 0", above)
	}
	lp.Objective = 0
	if !lp.deservesRefinement(0, 1e-7) || lp.deservesRefinement(-0.5, 1) {
		t.Error("an objective of 0 is not judged by the size of the costs")
	}
	lp.Model.Offset = 1e9
	if !lp.deservesRefinement(0, 1e-4) {
		t.Error("an objective of 0 is not judged by the size of its constant")
	}
}

func TestTheCutoffStopsTheSimplexMethodEarly(t *testing.T) {
	const stairs = "min; 1e6 x + 1e6 y + 1e6 z; st; x - n >= 0; y - n >= 0; z - n >= 0; bounds; n <= 9; general; n"
	for cutoff, want := range map[float64]model.Status{0.5e6: model.Limit, 4e6: model.Optimal} {
		lp := rescaled(t, stairs)
		lp.Domain.Branch(propagation.AtLeast(3, 1))
		if status := lp.run(cutoff, method.NoLimit); status != want {
			t.Errorf("with the cutoff %v it ends as %v at %v", cutoff, status, lp.Objective)
		}
		if outcome := lp.SolveUnchecked(cutoff, 9); (outcome == CutOff) != (want == model.Limit) {
			t.Errorf("with the cutoff %v the outcome is %d", cutoff, outcome)
		}
	}
}

func TestRefinementMendsMultipliersThatAreOff(t *testing.T) {
	lp := rescaled(t, skewed)
	lp.Change([]*cuts.Cut{upTo(1, 900)}, 0)
	lp.Solve(model.Inf)
	off := slices.Clone(lp.session.Duals())
	off[0] *= 1.01
	off[1] = -0.01 // of a slack row
	if bound := lp.refinedBound(off, model.Inf); math.Abs(bound+25.5e6) > 1e-6 || lp.y[1] != 0 {
		t.Errorf("the bound is %v, by %v", bound, lp.y)
	}
}

func TestOnlyAMultiplierThatIsNoiseBesideTheLargestIsDropped(t *testing.T) {
	lp := rescaled(t, "min; x; st; x >= 0; x >= 0; x >= 0; general; x")
	lp.floatBound([]float64{1e6, 1e-6, 1e-8})
	if lp.y[1] == 0 || lp.y[2] != 0 {
		t.Errorf("the multipliers are %v", lp.y)
	}
}

// The counted work shows how many refinements there were.
func TestRefinementStopsOnceMoreDigitsCannotHelp(t *testing.T) {
	lp := rescaled(t, skewed)
	work := func(cutoff float64) int64 {
		duals, before := slices.Clone(lp.session.Duals()), lp.mon.Done()
		lp.refinedBound(duals, cutoff)
		return lp.mon.Done() - before
	}
	open, cutOff, tied := work(0), work(-30e6), work(lp.Objective)
	if 3*max(open, cutOff) > 2*tied {
		t.Errorf("the work is %d below the cutoff, %d above it, and %d in a tie", open, cutOff, tied)
	}
}

// The objective's error keeps every checked bound below the cutoff, though the objective is above it.
func TestANodeThatNoCheckCutsOffStaysOpenAfterTheFinestTolerances(t *testing.T) {
	lp := rescaled(t, skewed)
	work := func(cutoff float64) int64 {
		before := lp.mon.Done()
		if outcome := lp.Solve(cutoff); outcome != Solved || lp.Objective != -25.5e6 || lp.Reduced[0].Sure == 0 {
			t.Errorf("with the cutoff %v the outcome is %d, at %v", cutoff, outcome, lp.Objective)
		}
		return lp.mon.Done() - before
	}
	lp.Model.ObjectiveError = 1e6
	if plain, doubtful := work(0), work(-26e6); doubtful < 3*plain {
		t.Errorf("the work is %d for a plain node and %d for a doubtful one", plain, doubtful)
	}
}

func TestAnUnboundedLPGoesToTheWholeSolver(t *testing.T) {
	lp := newLP(t, testset.LP(t, "min; -x; st; n - x <= 1; general; n"))
	if outcome := lp.Solve(model.Inf); outcome != Unbounded {
		t.Errorf("the outcome is %d", outcome)
	}
}

func TestTheRaceLeavesItsPointAndCountsItsWork(t *testing.T) {
	lp := newLP(t, testset.LP(t, freeColumns))
	want, before := freshOptimum(t, lp), lp.mon.Done()
	if !lp.SolveByRace(1) || math.Abs(lp.Model.Objective(lp.X)-want) > 1e-9 || lp.mon.Done() < before+1000 {
		t.Errorf("the point is %v, after the work %d", lp.X, lp.mon.Done()-before)
	}
}

func TestAnIntegerIsNeverScaledUpFar(t *testing.T) {
	lp := newLP(t, testset.LP(t, "min; n + x; st; 1e-6 n + 1e6 x >= 1; 1e-6 n - 1e6 x <= 5; general; n"))
	if lp.factors.Col[0] != mostIntegerScale {
		t.Errorf("the factors are %v", lp.factors.Col)
	}
	copy(lp.X, []float64{3 + 1e-9, 0.5})
	if got := lp.Fractional(nil); got != nil {
		t.Errorf("the columns %v count as fractional", got)
	}
}

func TestASnapshotsRowsAreFoundWhereverTheyNowStand(t *testing.T) {
	lp := newLP(t, testset.LP(t, "min; -x - y - z; st; x + y + z <= 99; general; x y z"))
	first, second, third := upTo(0, 1), upTo(1, 1), upTo(2, 1)
	lp.Change([]*cuts.Cut{first, second, third}, 0)
	lp.Solve(model.Inf)
	other := newLP(t, lp.base)
	other.Change([]*cuts.Cut{upTo(0, 50), second}, 0)
	if got := other.bringBackRows(lp.Snapshot()); !slices.Equal(got, []int32{0, 3, 2, 4}) {
		t.Errorf("the rows are now %v", got)
	}
}

func TestOneCutCanTakeTheRoomOfAnother(t *testing.T) {
	lp := rescaled(t, skewed)
	lp.Change([]*cuts.Cut{upTo(0, 50)}, 0)
	lp.AgeCuts()
	next := []*cuts.Cut{upTo(0, 5)}
	if dropped := lp.Change(next, 0); len(dropped) != 1 || !slices.Equal(lp.Cuts(), next) {
		t.Errorf("%v have left, and %v stay", dropped, lp.Cuts())
	}
}

func TestStrongBranchingCutsAChildOffOnlyByACheckedBound(t *testing.T) {
	lp := rescaled(t, skewed)
	lp.Model.ObjectiveError = 1e6
	lp.BeginStrongBranching()
	if objective, cutOff := lp.StrongBranch(propagation.AtMost(1, 5), -25.2e6, 9); objective != -25e6 || cutOff {
		t.Errorf("the child is at %v, and cut off: %v", objective, cutOff)
	}
}
