package propagation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/statistics"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func isWithin(d *Domain, x []float64) bool {
	for j, v := range x {
		if v < d.Lower(j) || v > d.Upper(j) {
			return false
		}
	}
	return !d.Failed()
}

func meetsAll(x []float64, literals ...Literal) bool {
	return !slices.ContainsFunc(literals, func(l Literal) bool { return l.Violation(x) > 0 })
}

// randomBranch returns a literal that splits a free integer's values, if there is one.
func randomBranch(r *rand.Rand, d *Domain) (_ Literal, found bool) {
	for _, j := range r.Perm(len(d.Integer)) {
		if d.Integer[j] && !d.Fixed(j) {
			l := AtMost(j, d.Lower(j)+float64(r.IntN(int(d.Upper(j)-d.Lower(j)))))
			return [2]Literal{l, l.Not()}[r.IntN(2)], true
		}
	}
	return Literal{}, false
}

// Each dive goes on with the clauses of those before it, so both propagators are checked.
func TestDivesKeepEveryPointAndLearnOnlyTrueClauses(t *testing.T) {
	sheet, clauses := &statistics.Sheet{}, 0
	for seed := range 300 {
		m, points := testset.SmallInteger(seed)
		r, d := rand.New(rand.NewPCG(uint64(seed), 1)), New(m)
		cutoff := m.Objective(points[r.IntN(len(points))])
		points = slices.DeleteFunc(points, func(x []float64) bool { return m.Objective(x) > cutoff })
		d.CountOn(sheet)
		d.OnClause = func(clause []Literal) {
			clauses++
			if slices.ContainsFunc(points, func(x []float64) bool { return meetsAll(x, clause...) }) {
				t.Fatalf("seed %d: the clause %v cuts off a point", seed, clause)
			}
		}
		d.SetCutoff(cutoff)
		d.Propagate()
		root := slices.Clone(d.Box)
		for range 40 {
			left := slices.Clone(points)
			for l, found := randomBranch(r, d); found && !d.Failed(); l, found = randomBranch(r, d) {
				d.Branch(l)
				left = slices.DeleteFunc(left, func(x []float64) bool { return !meetsAll(x, l) })
				if slices.ContainsFunc(left, func(x []float64) bool { return !isWithin(d, x) }) {
					t.Fatalf("seed %d: level %d has lost a point", seed, d.Level())
				}
			}
			d.AnalyzeConflict()
			d.Backtrack(0)
			if !slices.Equal(d.Box, root) || d.Failed() {
				t.Fatalf("seed %d: the root's bounds are not restored", seed)
			}
		}
	}
	for _, c := range sheet.Counters() {
		if c.Successes < 100 || clauses < 100 {
			t.Errorf("%d clauses, and %+v", clauses, c)
		}
	}
}

func TestRowsTightenAlongAChain(t *testing.T) {
	d := New(testset.LP(t, "min; a + b + n + x + z; st; a - b <= 0; 7 b + 2 n <= 12; x - 4 n <= 0; z - x <= 1;"+
		"bounds; n <= 9; x <= 100; z free; binary; a b; general; n"))
	d.Propagate()
	d.Branch(AtLeast(0, 1))
	if d.Lower(1) != 1 || d.Upper(2) != 2 || math.Abs(d.Upper(3)-8) > 1e-9 || math.Abs(d.Upper(4)-25) > 1e-9 {
		t.Errorf("the bounds are %v", d.Box)
	}
	if got := d.TakeChanged(); len(got) != 3 || len(d.TakeChanged()) != 0 {
		t.Errorf("the changed integers are %v", got)
	}
	if root := d.Root(); root.Lower(1) != 0 || root.Upper(2) != 6 {
		t.Errorf("the root's bounds are %v", root.Box)
	}
}

// In floats, 0.1 + 0.2 is more than 0.3.
func TestRoundingFixesNothing(t *testing.T) {
	d := New(testset.LP(t, "min; a + b; st; 0.1 a + 0.2 b <= 0.3; binary; a b"))
	if !d.Branch(AtLeast(0, 1)) || d.Fixed(1) || !d.Branch(AtLeast(1, 1)) {
		t.Errorf("the bounds are %v", d.Box)
	}
}

func TestTheCutoffPropagates(t *testing.T) {
	d := New(testset.LP(t, "min; 5 a + 2 b + 10; st; a + b <= 2; binary; a b"))
	d.SetCutoff(14)
	if !d.Propagate() || d.Upper(0) != 0 || d.Fixed(1) {
		t.Errorf("the bounds are %v", d.Box)
	}
}

// No row alone says that a and b exclude each other, and c has no part in that.
const exclusive = "min; a + b + c + p; st; a + b - p <= 1; a + b + p <= 2; c + p <= 2; binary; a b c p"

func TestAClauseDeducesWhatNoRowDoes(t *testing.T) {
	d := New(testset.LP(t, exclusive))
	a, b, c := AtLeast(0, 1), AtLeast(1, 1), AtLeast(2, 1)
	if !d.Branch(a) || d.Fixed(1) || !d.Branch(c) || d.Branch(b) {
		t.Fatal("want a conflict, and only at b")
	}
	d.AnalyzeConflict()
	for _, pair := range [][2]Literal{{a, b}, {b, a}} {
		d.Backtrack(0)
		d.ReduceClauses()
		if !d.Branch(pair[0]) || !d.Holds(pair[1].Not()) {
			t.Errorf("after %v the bounds are %v", pair[0], d.Box)
		}
	}
}

func TestAConflictOfOneLiteralIsAGlobalBound(t *testing.T) {
	d := New(testset.LP(t, "min; c + a + p; st; a - p <= 0; a + p <= 1; c + p <= 2; binary; c a p"))
	d.Branch(AtLeast(0, 1))
	d.Branch(AtLeast(1, 1))
	d.AnalyzeConflict()
	if got := d.TakeGlobalBounds(); !slices.Equal(got, []Literal{AtMost(1, 0)}) || len(d.TakeGlobalBounds()) > 0 {
		t.Errorf("the global bounds are %v", got)
	}
}

func TestAProofKeepsOnlyTheBoundsThatItNeeds(t *testing.T) {
	d := New(testset.LP(t, "min; a + b + c; st; a + b + c <= 3; binary; a b c"))
	var learned []Literal
	d.OnClause = func(clause []Literal) { learned = clause }
	for j := range 3 {
		d.Branch(AtLeast(j, 1))
	}
	d.AnalyzeProof(func(j int) verify.ReducedCost { return verify.ReducedCost{Sure: []float64{5, 1, 2}[j]} }, 2.5)
	if want := []Literal{AtLeast(2, 1), AtLeast(0, 1)}; !slices.Equal(learned, want) {
		t.Errorf("the clause is %v, want %v", learned, want)
	}
}

func never() bool { return false }

func TestProbingKeepsEveryPoint(t *testing.T) {
	for seed := range 300 {
		m, points := testset.SmallInteger(seed)
		d := New(m)
		d.Propagate()
		found := d.Probe(math.MaxInt32, never)
		for _, x := range points {
			holds := isWithin(d, x)
			for _, equation := range found.Equations {
				holds = holds && equation.Dot(x) == equation.Upper
			}
			for side, implied := range found.Implied {
				isAtTop := Side(side).At(x) == d.Most(Side(side)) && d.Binary(Side(side).Column())
				holds = holds && (!isAtTop || meetsAll(x, implied...))
			}
			if !holds {
				t.Fatalf("seed %d: probing cuts off %v", seed, x)
			}
		}
	}
}

func TestProbingFindsWhatPropagationCannot(t *testing.T) {
	probe := func(text string) (*Domain, *Probing) {
		d := New(testset.LP(t, text))
		if !d.Propagate() || d.Fixed(0) || d.Fixed(1) {
			t.Fatal("propagation alone has fixed a column of ", text)
		}
		return d, d.Probe(math.MaxInt32, never)
	}
	if d, found := probe("min; a + p; st; a - p <= 0; a + p <= 1; binary; a p"); d.Upper(0) != 0 || found.Fixed != 1 {
		t.Errorf("a is not fixed: %v", d.Box)
	}
	if d, _ := probe("min; a + n; st; n - 3 a >= 0; n + 4 a >= 4; bounds; n <= 9; binary; a; general; n"); d.Lower(1) != 3 {
		t.Errorf("both values of a need n ≥ 3: %v", d.Box)
	}
	_, found := probe("min; a + b; st; a + b <= 1; 2 a + 3 b >= 2; binary; a b")
	if len(found.Equations) != 1 || len(found.Implied[Plus(0)])+len(found.Implied[Plus(1)]) == 0 {
		t.Errorf("a and b are not tied: %+v", found)
	}
}

func TestReducedCostsFixUpToTheCutoff(t *testing.T) {
	m := testset.LP(t, "min; n + k + x + a; st; n + k + x + a >= 0; bounds; 1 <= n <= 9; k <= 9; x <= 9;"+
		"general; n k; binary; a")
	reduced := []verify.ReducedCost{{Sure: 3}, {Sure: -2}, {Sure: 5}, {Sure: 6}}
	want := []Literal{AtMost(0, 3), AtLeast(1, 6)}
	d := New(m)
	if got := d.FixByReducedCosts(nil, 10, reduced, 16); !slices.Equal(got, want) || !d.Holds(want[1]) {
		t.Errorf("the bounds are %v, want %v", got, want)
	}
	d = New(m)
	var root RootCosts
	root.Record(d, 10, reduced)
	root.Record(d, 0, reduced) // a weaker LP must not replace it
	root.Apply(d, model.Inf)
	untouched := d.Upper(0) == 9
	root.Apply(d, 16)
	if !untouched || d.Upper(0) != 3 || d.Lower(1) != 6 || d.Upper(2) != 9 || d.Fixed(3) {
		t.Errorf("the root's bounds are %v", d.Box)
	}
}
