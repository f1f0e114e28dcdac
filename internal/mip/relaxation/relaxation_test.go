package relaxation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// newLP returns an LP whose domain deduces nothing, so that the LP has all the work.
func newLP(t *testing.T, m *model.Model) *LP {
	d := propagation.New(m)
	d.NoPropagation = true
	return New(t.Context(), m, d, nil, 0, method.NewMonitor(t.Context(), method.NoLimit, nil, nil).Borrow("test", nil))
}

// freshOptimum solves the LP's rows and bounds by the primal simplex method. It is +∞ if there is no point.
func freshOptimum(t *testing.T, lp *LP) float64 {
	r := solver.Solve(t.Context(), lp.Domain.Tightened(lp.Model).Relaxed(), solver.Options{Method: "simplex"})
	if r.Status == model.Infeasible {
		return model.Inf
	}
	return r.Objective
}

// cutThrough returns a random row that the point meets exactly.
func cutThrough(r *rand.Rand, x []float64) *cuts.Cut {
	c := model.Constraint{Lower: -model.Inf}
	for _, j := range r.Perm(len(x))[:3] {
		c.Index, c.Value = append(c.Index, int32(j)), append(c.Value, float64(1+r.IntN(300)))
	}
	c.Upper = c.Dot(x)
	return cuts.NewCut(c, "test")
}

func TestBranchesCutsAndSnapshotsGiveWhatAFreshSolveGives(t *testing.T) {
	outcomes := map[Outcome]int{}
	for seed := range 150 {
		m, points := testset.SmallInteger(seed)
		r, lp := rand.New(rand.NewPCG(uint64(seed), 2)), newLP(t, m)
		var snapshots []*Snapshot
		for step := range 20 {
			lp.Domain.Backtrack(r.IntN(lp.Domain.Level() + 1))
			if j := r.IntN(5); !lp.Domain.Fixed(j) {
				lp.Domain.Branch([2]propagation.Literal{propagation.AtMost(j, 0), propagation.AtLeast(j, 1)}[r.IntN(2)])
			}
			if r.IntN(2) == 0 {
				lp.Change([]*cuts.Cut{cutThrough(r, points[0])}, r.IntN(3))
			} else if snapshots != nil {
				lp.Restore(snapshots[r.IntN(len(snapshots))])
			}
			want, cutoff := freshOptimum(t, lp), m.Objective(points[r.IntN(len(points))])+0.01
			outcome := lp.Solve(cutoff)
			outcomes[outcome]++
			isTight := lp.Bound <= want && lp.Bound > want-1e-6 && math.Abs(m.Objective(lp.X)-want) < 1e-6
			if !(outcome == CutOff && want > cutoff || outcome == Solved && want <= cutoff && isTight) {
				t.Fatalf("seed %d, step %d: outcome %d with the bound %v, want %v", seed, step, outcome, lp.Bound, want)
			}
			lp.AgeCuts()
			snapshots = append(snapshots, lp.Snapshot())
		}
	}
	if outcomes[Solved] < 300 || outcomes[CutOff] < 300 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

const square = "min; -2 x - y; st; x + y <= 15.5; bounds; x <= 10; y <= 10; general; x y"

func upTo(j int32, upper float64) *cuts.Cut {
	return cuts.NewCut(model.Constraint{Index: []int32{j}, Value: []float64{1}, Lower: -model.Inf, Upper: upper}, "test")
}

func TestOnlyCutsThatStaySlackLeave(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	tight, slack := upTo(0, 8), upTo(1, 9)
	lp.Change([]*cuts.Cut{slack, tight}, 0)
	lp.Solve(model.Inf)
	lp.AgeCuts()
	if dropped := lp.Change(nil, 1); dropped != nil || lp.OldNonzeros(0) != 1 {
		t.Errorf("%v have left too soon", dropped)
	}
	lp.AgeCuts()
	if dropped := lp.Change(nil, 1); !slices.Equal(dropped, []*cuts.Cut{slack}) || lp.Model.Rows() != 2 {
		t.Errorf("%v have left, and %v stay", dropped, lp.Cuts())
	}
	lp.Domain.Branch(propagation.AtMost(0, 3))
	lp.Solve(model.Inf)
	lp.AgeCuts()
	if dropped := lp.Change(nil, 1); dropped != nil {
		t.Errorf("%v has aged while it was tight", dropped)
	}
}

func TestASnapshotSurvivesAChangeOfRows(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	first := upTo(0, 8)
	lp.Change([]*cuts.Cut{upTo(1, 9.5), first}, 0)
	lp.Solve(model.Inf)
	snapshot, want := lp.Snapshot(), lp.Objective
	// At this node both cuts are slack, and they make way for a third.
	lp.Domain.Branch(propagation.AtMost(0, 3))
	lp.Domain.Branch(propagation.AtMost(1, 3))
	lp.Solve(model.Inf)
	lp.AgeCuts()
	third := upTo(1, 9)
	lp.Change([]*cuts.Cut{third}, 0)
	lp.Domain.Backtrack(0)
	for _, to := range []*LP{lp.Clone(propagation.New(lp.base), 0, lp.mon), lp} {
		before := lp.mon.Iterations()
		to.Restore(snapshot)
		to.Solve(model.Inf)
		if to.Objective != want || lp.mon.Iterations() > before || !slices.Equal(to.Cuts(), []*cuts.Cut{third, first}) {
			t.Errorf("%v after %d iterations, with the cuts %v", to.Objective, lp.mon.Iterations()-before, to.Cuts())
		}
	}
}

func TestStrongBranchingMeasuresAChildAndLeavesNoTrace(t *testing.T) {
	lp := newLP(t, testset.LP(t, square))
	lp.Solve(model.Inf)
	if got := lp.Fractional(nil); !slices.Equal(got, []int{1}) {
		t.Fatalf("the fractional columns are %v", got)
	}
	lp.BeginStrongBranching()
	up, upCutOff := lp.StrongBranch(propagation.AtLeast(1, 7), -24.5, 10)
	down, downCutOff := lp.StrongBranch(propagation.AtMost(1, 5), -24.5, 10)
	lp.EndStrongBranching()
	if up != -24 || !upCutOff || down != -25 || downCutOff || lp.Objective != -25.5 {
		t.Errorf("up %v, %v; down %v, %v; the node %v", up, upCutOff, down, downCutOff, lp.Objective)
	}
	before := lp.mon.Iterations()
	if lp.Solve(model.Inf) != Solved || lp.Objective != -25.5 || lp.mon.Iterations() > before || lp.Domain.Level() > 0 {
		t.Errorf("the node is now at %v", lp.Objective)
	}
}

func TestAnInfeasibleLPTeachesTheBoundsOfItsProof(t *testing.T) {
	lp := newLP(t, testset.LP(t, "min; a + b + c + x; st; a + x <= 1.5; b - x <= 0.2; c - x <= 2; binary; a b c"))
	var learned []propagation.Literal
	lp.Domain.OnClause = func(clause []propagation.Literal) { learned = clause }
	for _, j := range []int{0, 2, 1} {
		lp.Domain.Branch(propagation.AtLeast(j, 1))
	}
	outcome := lp.Solve(model.Inf)
	lp.AnalyzeProof()
	want := []propagation.Literal{propagation.AtLeast(1, 1), propagation.AtLeast(0, 1)}
	if outcome != CutOff || !slices.Equal(learned, want) {
		t.Errorf("outcome %d with the clause %v", outcome, learned)
	}
}

// The reduced cost of a free column is never exactly 0 in floats, so the bound needs more digits.
func TestAFreeColumnLeavesAFiniteBound(t *testing.T) {
	lp := newLP(t, testset.LP(t, "min; 0.7 x + n; st; 3 x + n >= 1; bounds; x free; n <= 4; general; n"))
	if want := 0.7 / 3; lp.Solve(model.Inf) != Solved || lp.Bound > want || lp.Bound < want-1e-12 {
		t.Errorf("the bound is %v, want %v", lp.Bound, want)
	}
	if lp.ProvesCutoff(0.24) || !lp.ProvesCutoff(0.23) {
		t.Error("want the cutoff 0.23 proved, and not 0.24")
	}
	if lp.SolveWithProof(0.24) != Solved || lp.SolveWithProof(0.23) != CutOff {
		t.Error("the whole solver disagrees")
	}
}

func TestARowOfTheInverseIsolatesItsColumn(t *testing.T) {
	m := testset.LP(t, "min; -x - y; st; 300 x + 20 y <= 600; -0.03 x + 0.2 y <= 0; general; x y")
	lp := newLP(t, m)
	lp.Solve(model.Inf)
	for j := range 2 {
		sum, y := make([]float64, 2), make([]float64, 2)
		rows, weights := lp.InverseRow(j)
		for k, i := range rows {
			y[i] = weights[k]
		}
		m.A.AddMulT(sum, 1, y)
		if _, basic := lp.BasicWeight(j); !basic || math.Abs(sum[j]-1)+math.Abs(sum[1-j]) > 1e-12 {
			t.Errorf("the rows sum to %v for column %d", sum, j)
		}
	}
}
