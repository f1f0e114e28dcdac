package relaxation

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func TestTheSimplexMethodStopsJustAboveTheCutoff(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	for _, cutoff := range []float64{-1e9, 0, 1e9} {
		if above := lp.clearlyAbove(cutoff) - cutoff; above <= 0 || above > 1e-5+2e-9*math.Abs(cutoff) {
			t.Errorf("it stops %v above %v", above, cutoff)
		}
	}
}

func TestABoundIsRefinedOnlyAtTheCutoffOrWhenItLags(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	lp.Objective = 10
	for _, c := range []struct {
		bound, cutoff float64
		want          bool
	}{{10 - 1e-9, 11, false}, {10 - 1e-9, 10, true}, {10 - 1e-9, 10 + 1e-13, true}, {9.9, 11, true}} {
		if lp.deservesRefinement(c.bound, c.cutoff) != c.want {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

// The multipliers are thirds and sevenths, so no floats cancel the free columns.
const freeColumns = "min; 0.1 x + 0.1 y + n; st; 3 x - y + n >= 1; 7 y - 0.1 x + n >= 1; 0.3 x + 0.7 y - k <= 0;" +
	"bounds; x free; y free; n <= 0; k <= 9; general; n k"

func TestRefinedMultipliersProveABoundAndInfeasibility(t *testing.T) {
	lp := newLP(t, testset.LP(t, freeColumns))
	want := freshOptimum(t, lp)
	if lp.checkBound(lp.run(model.Inf, 100), model.Inf) || math.Abs(lp.Bound-want) > 1e-12 {
		t.Errorf("the bound is %v, want %v", lp.Bound, want)
	}
	if !lp.ProvesCutoff(want-0.01) || math.Abs(lp.Margin-0.01) > 1e-12 {
		t.Errorf("the margin is %v, want 0.01", lp.Margin)
	}
	lp.Domain.Branch(propagation.AtMost(3, 0))
	if status := lp.run(model.Inf, 100); status != model.Infeasible || !lp.checkBound(status, model.Inf) {
		t.Errorf("the status is %v, with the margin %v", status, lp.Margin)
	}
}

func TestTheWholeSolverGivesEachOutcome(t *testing.T) {
	for text, want := range map[string]Outcome{
		square:                                Solved,
		"min; n; st; n + x <= -1; general; n": CutOff,
		"min; -x; st; n - x <= 1; general; n": Unbounded,
	} {
		lp := newLP(t, testset.LP(t, text))
		if got := lp.SolveWithProof(model.Inf); got != want || lp.SolveByRace(1) != (want != CutOff) {
			t.Errorf("%q has the outcome %d, want %d", text, got, want)
		}
		if want == Solved && (lp.Bound > -25.5 || lp.Bound < -25.5001 || !slices.Equal(lp.X, []float64{10, 5.5})) {
			t.Errorf("the bound is %v at %v", lp.Bound, lp.X)
		}
	}
}

func TestAnUncheckedSolveGivesEachOutcome(t *testing.T) {
	for _, c := range []struct {
		cutoff     float64
		iterations int
		least      float64 // of x and y
		want       Outcome
	}{{0, 9, 0, Solved}, {-26, 9, 0, CutOff}, {0, 9, 9, CutOff}, {0, 0, 7, Unfinished}} {
		lp := newLP(t, testset.LP(t, "min; -2 x - y; st; x + y <= 15.5; x - y <= 2; general; x y"))
		lp.Solve(model.Inf)
		lp.Domain.Branch(propagation.AtLeast(0, c.least))
		lp.Domain.Branch(propagation.AtLeast(1, c.least))
		if got := lp.SolveUnchecked(c.cutoff, c.iterations); got != c.want {
			t.Errorf("%+v has the outcome %d", c, got)
		}
	}
}

// The point is (10, 5.5).
func TestOnlyABoundThatCutsOffThePointCallsForASolve(t *testing.T) {
	for l, want := range map[propagation.Literal]bool{
		propagation.AtLeast(0, 10): true, propagation.AtMost(1, 6): true,
		propagation.AtLeast(1, 6): false, propagation.AtMost(1, 5): false,
	} {
		lp := newLP(t, testset.LP(t, square))
		lp.Solve(model.Inf)
		lp.Domain.Branch(l)
		if lp.UpdateBounds() != want {
			t.Errorf("after %v, the point is judged otherwise", l)
		}
	}
}

func TestASubMIPGetsOnlyTheTightCuts(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	lp.Change([]*cuts.Cut{upTo(1, 9), upTo(0, 8)}, 0)
	lp.Solve(model.Inf)
	if got := lp.ModelWithTightCuts().RowUpper; !slices.Equal(got, []float64{15.5, 8}) {
		t.Errorf("the rows' limits are %v", got)
	}
}

func TestAPlainBoundNeedsNoRefinement(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	lp.Solve(model.Inf)
	if lp.prover != nil || math.Abs(lp.Bound+25.5) > 1e-9 {
		t.Errorf("the bound is %v, and it was refined: %v", lp.Bound, lp.prover != nil)
	}
}

// The workers synchronize by their counted work, so a step must count at least what it visits.
func TestEachStepCountsTheRowsAndColumnsThatItVisits(t *testing.T) {
	const cutCount = 50
	lp := newLP(t, testset.LP(t, square))
	lp.Solve(model.Inf)
	withoutCuts := lp.Snapshot()
	var more []*cuts.Cut
	for k := range cutCount {
		more = append(more, upTo(0, float64(10+k)))
	}
	for k, step := range []func(){
		func() { lp.Change(more, 0) },
		func() { lp.Restore(withoutCuts) },
		func() { lp.floatBound(make([]float64, cutCount+1)) },
		func() { lp.refinedBound(make([]float64, cutCount+1), model.Inf) },
		func() { lp.Clone(lp.Domain, 0, lp.mon) },
	} {
		before := lp.mon.Done()
		step()
		if lp.mon.Done()-before < cutCount {
			t.Errorf("step %d counts the work %d", k, lp.mon.Done()-before)
		}
	}
}

func TestPassingBoundsToTheSimplexMethodCountsWork(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	lp.Domain.Branch(propagation.AtMost(0, 3))
	ofDomain, before := int64(lp.Domain.Work), lp.mon.Done()
	lp.UpdateBounds()
	if lp.mon.Done()-before <= ofDomain {
		t.Errorf("the work is %d, and the domain's alone %d", lp.mon.Done()-before, ofDomain)
	}
}

// wideLP has the optimum cost·columns, with every column at 1.
func wideLP(t *testing.T, columns int, cost float64) *model.Model {
	var objective, row, bounds strings.Builder
	for j := range columns {
		fmt.Fprintf(&objective, " %+g x%d", cost, j)
		fmt.Fprintf(&row, " + x%d", j)
		fmt.Fprintf(&bounds, "x%d <= 1;", j)
	}
	return testset.LP(t, fmt.Sprintf("min;%s; st;%s >= %d; bounds;%s general; x0", &objective, &row, columns, &bounds))
}

func TestTheWholeSolversBoundAllowsForEachErrorOfItsOptimum(t *testing.T) {
	const columns = 1001 // too many for computed numbers to be taken literally
	for _, c := range []struct {
		cost, objectiveError float64
		computed             bool
	}{{1, 0, true}, {-1, 0, true}, {1, 0.5, false}, {-1, 0.5, true}} {
		m := wideLP(t, columns, c.cost)
		m.Computed, m.ObjectiveError = c.computed, c.objectiveError
		optimum := c.cost * columns
		lp := newLP(t, m)
		if outcome := lp.SolveWithProof(optimum); outcome != Solved {
			t.Errorf("%+v: a cutoff at the optimum gives the outcome %d", c, outcome)
		}
		want := c.objectiveError
		if c.computed {
			want += verify.DefaultTolerance * columns
		}
		if below := optimum - lp.Bound; math.Abs(below-want) > want/100 {
			t.Errorf("%+v: the bound is %v below the optimum, want %v", c, below, want)
		}
	}
}

func TestABoundCountsTheColumnsThatItVisits(t *testing.T) {
	const columns = 200
	lp := newLP(t, wideLP(t, columns, 1))
	lp.Solve(model.Inf)
	for k, bound := range []func(){
		func() { lp.floatBound([]float64{1}) },
		func() { lp.refinedBound([]float64{1}, model.Inf) },
	} {
		before := lp.mon.Done()
		bound()
		if work := lp.mon.Done() - before; work < columns {
			t.Errorf("bound %d counts the work %d", k, work)
		}
	}
}
