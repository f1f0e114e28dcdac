package propagation

// The rules that only save work or strengthen a deduction change no answer, so each is tested by itself.

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/statistics"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

// propagated returns the domain of a model after the root's propagation.
func propagated(t *testing.T, text string) *Domain {
	d := New(testset.LP(t, text))
	if !d.Propagate() {
		t.Fatal("no point is left of ", text)
	}
	return d
}

func TestTheTermsGetJustTheirRoom(t *testing.T) {
	d := propagated(t, "min; x + y + z; st; x + y + z <= 4; x + y = 1; 1 <= y + z <= 2; x >= 0")
	if len(d.widths) != 15 || cap(d.widths) != 15 {
		t.Errorf("there is room for %d of %d terms", cap(d.widths), len(d.widths))
	}
}

func TestARowIsQueuedOnceAndOnlyIfItMayDeduce(t *testing.T) {
	for _, c := range []struct {
		row  inequality
		want int
	}{
		{inequality{limit: 1, widestTerm: 2}, 1},
		{inequality{limit: 3, widestTerm: 2}, 0},
		{inequality{limit: 3, widestTerm: 2, infinite: 1}, 1},
		{inequality{limit: model.Inf, widestTerm: model.Inf, infinite: 1}, 0},
		{inequality{limit: 1, widestTerm: model.Inf, infinite: 2}, 0},
	} {
		d, row := &Domain{}, c.row
		d.enqueue(0, &row)
		d.enqueue(0, &row)
		if len(d.queue) != c.want {
			t.Errorf("%+v is queued %d times", c.row, len(d.queue))
		}
	}
}

func TestAFreeColumnIsBoundedInItsOwnUnits(t *testing.T) {
	d := propagated(t, "min; x + y; st; 1e6 x + y <= 2e6; bounds; x free")
	if got := d.Upper(0); got < 2 || got > 2+1e-9 {
		t.Errorf("x is at most %v, want 2", got)
	}
}

func TestABoundIsJudgedByHowFarItMoves(t *testing.T) {
	d := propagated(t, "min; n + x + y; st; n + x + y >= -1e7; bounds; -900 <= n <= 10; x <= 1e-7; -inf <= y <= 5;"+
		"general; n")
	for _, c := range []struct {
		column int
		most   float64
		want   bool
	}{{0, 7, true}, {0, 8, false}, {1, -1, false}, {2, 5 - 1e-7, false}} {
		if _, useful := d.usefulLimit(Plus(c.column), c.most); useful != c.want {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

func TestAViolationAllowsForTheSizeOfItsTermsAndItsLimit(t *testing.T) {
	d := propagated(t, "min; n; st; 1000 n <= 8000; bounds; n <= 8; general; n")
	d.Branch(AtLeast(0, 8))
	if got, want := -d.violation(0), 2*roundingError(1, 16000); math.Abs(got-want) > want/10 {
		t.Errorf("the allowance is %v, want %v", got, want)
	}
}

// clauseOfProof lowers each of some integers from 10 to 6, and returns the columns of the clause
// that a proof with these reduced costs gives.
func clauseOfProof(t *testing.T, margin float64, costs ...verify.ReducedCost) (columns []int) {
	names := testset.Repeated(len(costs), " n#")
	d := propagated(t, "min;"+testset.Repeated(len(costs), " + n#")+"; st; n0 >= 0; bounds;"+
		testset.Repeated(len(costs), "n# <= 10;")+"general;"+names)
	d.OnClause = func(clause []Literal) {
		for _, l := range slices.Backward(clause) {
			columns = append(columns, l.Column())
		}
	}
	for j := range costs {
		d.Branch(AtMost(j, 6))
	}
	d.AnalyzeProof(func(j int) verify.ReducedCost { return costs[j] }, margin)
	return columns
}

func TestAProofDropsNoMoreBoundsThanItsMarginPaysFor(t *testing.T) {
	type cost = verify.ReducedCost
	for _, c := range []struct {
		what   string
		margin float64
		costs  []cost
		want   []int
	}{
		{"a cost whose sign is in doubt", 1, []cost{{Sure: -9}, {Error: 1}}, []int{0, 1}},
		{"a cost that may be larger", 5, []cost{{Sure: -9}, {Sure: -1, Error: 0.5}}, []int{0, 1}},
		{"a cost of the other sign", 1, []cost{{Sure: -9}, {Sure: 3}}, []int{0}},
		{"the lightest first", 9, []cost{{Sure: -2}, {Sure: -1}, {Sure: -1}}, []int{0}},
		{"the lightest first, of small ones", 1e-6, []cost{{Sure: -2e-7}, {Sure: -1e-7}, {Sure: -1e-7}}, []int{0}},
		{"the latest in a tie", 5, []cost{{Sure: -1}, {Sure: -1}, {Sure: -1}}, []int{0, 1}},
		{"a negligible one still counts", 4 + 1e-7, []cost{{Sure: -1e-7}, {Sure: -1}}, []int{1}},
	} {
		if got := clauseOfProof(t, c.margin, c.costs...); !slices.Equal(got, c.want) {
			t.Errorf("%s: the clause has the columns %v, want %v", c.what, got, c.want)
		}
	}
}

func TestALongClauseIsNotKept(t *testing.T) {
	const columns, longest = 40, 14
	for length, want := range map[int]int{longest: longest, longest + 1: 0} {
		costs := make([]verify.ReducedCost, columns)
		for j := range length {
			costs[j].Sure = -1
		}
		if got := clauseOfProof(t, 1, costs...); len(got) != want {
			t.Errorf("a conflict of %d bounds leaves a clause of %d", length, len(got))
		}
	}
}

func TestAConflictIsResolvedThroughAClause(t *testing.T) {
	d := propagated(t, "min; a + b + c + p; st; c - b >= 0; b + c + a + p <= 3; binary; a b c p")
	d.addClause([]Literal{AtLeast(0, 1), AtMost(1, 0)}) // a implies b
	var learned []Literal
	d.OnClause = func(clause []Literal) { learned = clause }
	if !d.Branch(AtLeast(3, 1)) || d.Branch(AtLeast(0, 1)) {
		t.Fatal("there is no conflict")
	}
	d.AnalyzeConflict()
	if want := []Literal{AtLeast(0, 1), AtLeast(3, 1)}; !slices.Equal(learned, want) {
		t.Errorf("the clause is %v, want %v", learned, want)
	}
}

func TestAClauseStillWatchesAfterTheRootHasChanged(t *testing.T) {
	d := propagated(t, "min; a + b + c; st; a + b + c >= 0; binary; a b c")
	d.addClause([]Literal{AtLeast(0, 1), AtLeast(1, 1)})
	d.Assume(AtLeast(2, 1))
	d.Propagate()
	if !d.Branch(AtLeast(0, 1)) || d.Upper(1) != 0 {
		t.Errorf("the bounds are %v", d.Box)
	}
}

func TestLongRowsAndClausesCountTheirEntries(t *testing.T) {
	const size = 100
	d := propagated(t, "min; a0; st;"+testset.Repeated(size, " + 2 a#")+" + y <= 3; bounds; y <= 3; binary;"+
		testset.Repeated(size, " a#"))
	sides, weights := d.terms.Col(0)
	var low []Literal
	for j := range size {
		low = append(low, AtMost(j, 0))
		d.addClause([]Literal{AtLeast(0, 1), AtLeast(1, 1)})
	}
	d.addClause(low)
	d.Branch(AtLeast(2, 1))
	for k, step := range []func(){
		func() { d.propagateRow(0) },
		func() { d.visitClauses(Plus(0)) },
		func() { d.moveWatch(size, low[0].Side) },
		func() { d.beginAnalysis(); d.markRowReasons(sides, weights, 0, noSide, 0) },
		func() { d.resolve() },
	} {
		d.Work = 0
		step()
		if d.Work < size {
			t.Errorf("step %d counts the work %d", k, d.Work)
		}
	}
}

func TestAPropagatorIsCreditedWithItsOwnBoundsAndWork(t *testing.T) {
	d := propagated(t, "min; a + b + c; st; a - b <= 0; b - c <= 0; binary; a b c")
	sheet := &statistics.Sheet{}
	d.CountOn(sheet)
	before := d.Work
	d.Branch(AtLeast(0, 1))
	rows := sheet.Counter(statistics.Propagator, "row activities")
	if rows.Successes != 2 || rows.Calls < 2 || rows.Work <= 0 || rows.Work > int64(d.Work-before) {
		t.Errorf("the rows have %+v, of the work %d", rows, d.Work-before)
	}
}

func TestProbingThatSucceedsEarnsMoreWorkUpToALimit(t *testing.T) {
	const blocks, work = 4000, 4000
	probed := func(rows string) int {
		d := propagated(t, "min; a0; st;"+testset.Repeated(blocks, rows)+"binary;"+testset.Repeated(blocks, " a# p#"))
		d.Work = 0
		d.Probe(work, never)
		return d.Work / work
	}
	idle, fixing, tying := probed("a# + p# <= 1;"), probed("a# - p# <= 0; a# + p# <= 1;"), probed("a# + p# = 1;")
	if idle != 1 || fixing <= 1+mostBudgets || fixing > 1+budgetsForAll || tying != 1+mostBudgets {
		t.Errorf("it takes %d budgets in vain, %d to fix and %d to tie", idle, fixing, tying)
	}
}

// Only the a's can be fixed. They are in few rows, so that probing comes upon them only in its samples.
func TestProbingGoesOnAmongTheNeighboursOfAFixing(t *testing.T) {
	const family, others = 300, 3000
	d := propagated(t, "min; a0; st;"+testset.Repeated(family, " + a#")+" <= 200;"+
		testset.Repeated(family, "a# - p# <= 0; a# + p# <= 1;")+
		testset.Repeated(others, strings.Repeat("b# + q# <= 1;", 5))+
		"binary;"+testset.Repeated(family, " a# p#")+testset.Repeated(others, " b# q#"))
	if found := d.Probe(8000, never); found.Fixed < family/2 {
		t.Errorf("only %d of %d are fixed", found.Fixed, family)
	}
}

func TestProbingLeavesOutAnEquationThatWouldBeRounded(t *testing.T) {
	for _, c := range []struct {
		lower, upper, binaryFrom float64
		want                     int
	}{{1, 2.5, 0, 1}, {1e-20, 2.5, 0, 0}, {0, 1.0 / 3, 1e6, 0}} {
		m := testset.LP(t, "min; n + x; st; n + x >= 0; general; n")
		m.SetBounds(0, c.binaryFrom, c.binaryFrom+1)
		m.SetBounds(1, c.lower, c.upper)
		p := &prober{domain: New(m), tied: make([]bool, 2)}
		p.addEquation(0, AtLeast(1, c.upper))
		if len(p.Equations) != c.want {
			t.Errorf("%+v gives %+v", c, p.Equations)
		}
	}
}

func TestTheRootKeepsTheCostsThatFixAtTheHighestCutoff(t *testing.T) {
	const text = "min; n; st; n >= 0; bounds; 100 <= n <= 109; general; n"
	var costs RootCosts
	for _, lp := range [][2]float64{{-10, 2e6}, {1e6, 3e6}, {model.Inf, 1}, {1.5e6, 2e6}, {0, 0}} {
		costs.Record(propagated(t, text), lp[0], []verify.ReducedCost{{Sure: lp[1]}})
	}
	for cutoff, want := range map[float64]float64{3.9e6: 100, 8e6: 102, model.Inf: 109} {
		d := propagated(t, text)
		costs.Apply(d, cutoff)
		if d.Upper(0) != want {
			t.Errorf("with the cutoff %v, n is at most %v, want %v", cutoff, d.Upper(0), want)
		}
	}
}

func TestReducedCostsFixAColumnWithNegativeBounds(t *testing.T) {
	d := propagated(t, "min; n; st; n >= -9; bounds; -9 <= n <= 1; general; n")
	got := d.FixByReducedCosts(nil, 0, []verify.ReducedCost{{Sure: 2}}, 5)
	if !slices.Equal(got, []Literal{AtMost(0, -7)}) {
		t.Errorf("the new bounds are %v, want n ≤ −7", got)
	}
}

func TestProbingSamplesTheEndOfItsOrderEarly(t *testing.T) {
	order := make([]int, 300)
	for k := range order {
		order[k] = k
	}
	mixed := withSamples(order)
	if mixed[0] != 0 || slices.Max(mixed[:30]) < 200 || !slices.Equal(slices.Sorted(slices.Values(mixed)), order) {
		t.Errorf("the order is %v", mixed)
	}
}
