package propagation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// checkFixedPoint fails if a running sum is off, or if a row or a clause could still tighten an integer.
func checkFixedPoint(t *testing.T, d *Domain) {
	t.Helper()
	for r, row := range d.rows {
		sides, value := d.terms.Col(r)
		activity := 0.0
		for k, side := range sides {
			activity += value[k] * d.Box[side]
		}
		if math.Abs(activity-row.minActivity) > 1e-9 || activity > row.limit+1e-9 {
			t.Fatalf("inequality %d is %+v, and its least activity is %v", r, row, activity)
		}
		for k, side := range sides {
			j := Side(side).Column()
			if d.Integer[j] && activity+value[k]*(d.Upper(j)-d.Lower(j)) > row.limit+1e-6 {
				t.Fatalf("inequality %d could tighten column %d", r, j)
			}
		}
	}
	for _, c := range d.all {
		open := slices.DeleteFunc(slices.Clone(c.literals), d.Holds)
		if len(open) == 0 || len(open) == 1 && !d.Holds(open[0].Not()) {
			t.Fatalf("the clause %v has not propagated within %v", c.literals, d.Box)
		}
	}
}

func TestPropagationEndsAtAFixedPoint(t *testing.T) {
	for seed := range 300 {
		m, _ := testset.SmallInteger(seed)
		r, d := rand.New(rand.NewPCG(uint64(seed), 6)), New(m)
		d.Propagate()
		for range 20 {
			for l, found := randomBranch(r, d); found && d.Branch(l); l, found = randomBranch(r, d) {
				checkFixedPoint(t, d)
			}
			work := d.Work
			d.AnalyzeConflict()
			if d.Work < work {
				t.Fatalf("seed %d: the work has fallen", seed)
			}
			d.Backtrack(0)
		}
	}
}

func TestAnInfiniteTermIsBoundedAgainAfterABacktrack(t *testing.T) {
	d := New(testset.LP(t, "min; x + y + n; st; x + y + 2 n <= 10; bounds; x free; y free; 1 <= n <= 3; general; n"))
	d.Propagate()
	for _, y := range []float64{3, 5} {
		d.Branch(AtLeast(1, y))
		if math.Abs(d.Upper(0)-(8-y)) > 1e-9 {
			t.Errorf("with y ≥ %v the bounds are %v", y, d.Box)
		}
		d.Branch(AtLeast(0, 5-y))
		if d.Upper(2) != 2 {
			t.Errorf("with x + y ≥ 5 the bounds are %v", d.Box)
		}
		d.Backtrack(0)
	}
}

func TestOnlyALargeStepIsWorthTaking(t *testing.T) {
	d := New(testset.LP(t, "min; n + k + x + y + z; st; n + k + x + y + z >= 0;"+
		"bounds; 10 <= n <= 99; 10 <= k <= 1000; 100 <= x <= 200; 5 <= z <= 5.000001; general; n k"))
	for _, c := range []struct {
		column int
		most   float64
		want   bool
	}{
		{0, 98.5, true}, {0, 99.5, false}, {1, 900, false}, {1, 700, true}, {2, 180, false}, {2, 170, true},
		{3, 1e6, true}, {3, 2 * hugeBound, false}, {4, 5, false},
	} {
		if _, useful := d.usefulLimit(Plus(c.column), c.most); useful != c.want {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

func TestSlackAndViolationErrOnTheSafeSide(t *testing.T) {
	d := New(testset.LP(t, "min; a + b; st; 3 a + 4 b <= 5; binary; a b"))
	d.NoPropagation = true
	d.Branch(AtLeast(0, 1))
	if slack := d.safeSlack(0); slack <= 2 || slack > 2+1e-12 {
		t.Errorf("the slack is %v, want just above 2", slack)
	}
	d.Branch(AtLeast(1, 1))
	if violation := d.violation(0); violation >= 2 || violation < 2-1e-12 {
		t.Errorf("the violation is %v, want just below 2", violation)
	}
}

func TestTheClausesThatWereUsedLastStay(t *testing.T) {
	d := New(testset.LP(t, "min; a + b; st; a + b <= 2; binary; a b"))
	for ; !d.HasTooManyClauses(); d.conflicts++ {
		d.addClause([]Literal{AtLeast(0, 1), AtLeast(1, 1)})
	}
	count := len(d.all)
	d.ReduceClauses()
	isOld := func(c clause) bool { return c.lastUsed < count/2 }
	if count != 200+2*8+1 || len(d.all) != count/2 || slices.ContainsFunc(d.all, isOld) {
		t.Errorf("of %d clauses, these stay: %v", count, d.all)
	}
}

// a implies u, which implies p and q, and those two conflict with b. So u is the last point that
// every path from a passes.
func TestAConflictIsResolvedToTheFirstUniqueImplicationPoint(t *testing.T) {
	d := New(testset.LP(t, "min; a + u + p + q + b + x; st; a - u <= 0; u - p <= 0; u - q <= 0;"+
		"b - x <= 0; p + q + x + u <= 3.5; bounds; x <= 1; binary; a u p q b"))
	var learned []Literal
	d.OnClause = func(clause []Literal) { learned = clause }
	d.Propagate()
	d.Branch(AtLeast(4, 1))
	d.Branch(AtLeast(0, 1))
	d.AnalyzeConflict()
	if want := []Literal{AtLeast(1, 1), AtLeast(4, 1)}; !slices.Equal(learned, want) {
		t.Errorf("the clause is %v, want %v", learned, want)
	}
}

func TestProbingTakesTheLongestColumnsFirstAndKeepsToItsWork(t *testing.T) {
	m := testset.LP(t, "min; a + b + c + n; st; a + b <= 1; b + c <= 1; b + c + n <= 9; binary; a b c; general; n")
	d := New(m)
	d.Propagate()
	if got, want := d.binariesByLength(), []int{1, 2, 0}; !slices.Equal(got, want) {
		t.Errorf("the order is %v, want %v", got, want)
	}
	found := d.Probe(1, never)
	if len(found.Implied[Plus(1)]) < 2 || found.Implied[Plus(2)] != nil {
		t.Errorf("with the least work, the implications are %v", found.Implied)
	}
}

func TestAColumnIsFixedAtTheRootOnlyByTheRootsBounds(t *testing.T) {
	d := New(testset.LP(t, "min; a + b; st; a + b <= 2; binary; a b"))
	d.Assume(AtLeast(0, 1))
	atOnce := d.FixedAtRoot(0) && !d.FixedAtRoot(1)
	d.Branch(AtLeast(1, 1))
	if !atOnce || !d.FixedAtRoot(0) || d.FixedAtRoot(1) || d.Clamp(1, 0) != 1 || d.Clamp(1, model.Inf) != 1 {
		t.Errorf("the bounds are %v, and %v at the root", d.Box, d.root)
	}
}

func TestEachStepCountsTheEntriesThatItVisits(t *testing.T) {
	d := New(testset.LP(t, exclusive))
	d.addClause([]Literal{AtLeast(0, 1), AtLeast(1, 1), AtLeast(2, 1)})
	sides, weights := d.terms.Col(0)
	for k, step := range []func(){
		func() { d.OpenLevel(); d.Assume(AtLeast(0, 1)) },
		func() { d.visitClauses(Plus(0)) },
		func() { d.safeSlack(0) },
		func() { rowPropagator{}.Propagate(d) },
		func() { d.beginAnalysis(); d.markRowReasons(sides, weights, len(d.trail), noSide, 1) },
	} {
		d.Work = 0
		step()
		if d.Work < len(sides) {
			t.Errorf("step %d counts the work %d", k, d.Work)
		}
	}
}

func TestTheAllowedDriftDoesNotHideADeduction(t *testing.T) {
	for _, row := range []string{"1e-10 a + 2e-10 b <= 2.5e-10", "1e12 a + b <= 1000000000000.5"} {
		d := New(testset.LP(t, "min; a + b; st; "+row+"; binary; a b"))
		d.Branch(AtLeast(0, 1))
		if d.Upper(1) != 0 {
			t.Errorf("%s leaves the bounds %v", row, d.Box)
		}
	}
}
