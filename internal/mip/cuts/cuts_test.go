package cuts_test

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// root is the LP of a probed model, with some separators.
type root struct {
	*relaxation.LP
	*cuts.Separation
}

func newRoot(t *testing.T, m *model.Model, kinds ...cuts.Kind) root {
	d := propagation.New(m)
	d.Propagate()
	found := d.Probe(math.MaxInt32, func() bool { return false })
	monitor := method.NewMonitor(t.Context(), method.NoLimit, nil, nil).Borrow("test", nil)
	r := root{
		LP:         relaxation.New(t.Context(), m, d, nil, 0, monitor),
		Separation: cuts.NewSeparation(kinds, cuts.NewStructure(m, d, found.Implied), d, nil),
	}
	r.solve(t)
	return r
}

func (r root) solve(t *testing.T) {
	if outcome := r.Solve(model.Inf); outcome != relaxation.Solved {
		t.Fatalf("the LP ends with outcome %d", outcome)
	}
}

// round adds a round of cuts, each of which must be violated, and returns them.
func (r root) round(t *testing.T) []*cuts.Cut {
	r.Separate(r.Model, r.X, r.LP)
	chosen := r.Select(100, 10_000)
	for _, cut := range chosen {
		if cut.Dot(r.X) <= cut.Upper {
			t.Fatalf("%+v is not violated", cut)
		}
	}
	r.Change(chosen, math.MaxInt)
	r.solve(t)
	return chosen
}

func kindNamed(name string) cuts.Kind {
	return cuts.Table[slices.IndexFunc(cuts.Table, func(k cuts.Kind) bool { return k.Name == name })]
}

func TestNoCutRemovesAPoint(t *testing.T) {
	found := map[string]int{}
	for seed := range 600 {
		m, points := testset.SmallInteger(seed)
		for _, kind := range cuts.Table {
			r := newRoot(t, m, kind)
			for _, cut := range slices.Concat(r.round(t), r.round(t), r.round(t)) {
				found[cut.Origin]++
				if k := slices.IndexFunc(points, func(x []float64) bool { return cut.Dot(x) > cut.Upper+1e-12 }); k >= 0 {
					t.Fatalf("seed %d: %+v removes %v", seed, cut, points[k])
				}
			}
		}
	}
	for _, kind := range cuts.Table {
		if found[kind.Name] < 10 && kind.Name != "cut pool" && !slices.Contains(networkSeparators, kind.Name) {
			t.Errorf("only %d cuts of the kind %q were checked", found[kind.Name], kind.Name)
		}
	}
}

// Each case has the bound of its LP, and its optimum, which a few rounds of one separator must reach.
var strengthCases = []struct {
	separator, what, text string
	relaxed, optimum      float64
}{
	{"implied bound", "an aggregated big M",
		"min; 15 y - 2 u + v; st; u + v - 20 y <= 0; bounds; u <= 10; v <= 10; binary; y", -12.5, -5},
	{"clique", "four binaries that exclude each other in pairs",
		"min; -a - b - c - d; st; a + b <= 1; a + c <= 1; a + d <= 1; b + c <= 1; b + d <= 1; c + d <= 1; binary; a b c d",
		-2, -1},
	{"aggregation", "mixed-integer rounding",
		"min; 2 n + 3 x + 4 y; st; n + x + y >= 2.5; bounds; n <= 9; general; n", 5, 5.5},
	{"aggregation", "a lifted cover",
		"min; -5 a - 5 b - 5 c - 5 d; st; 5 a + 5 b + 5 c + 7 d <= 14; binary; a b c d", -14, -10},
	{"aggregation", "a flow cover",
		"min; 10 a + 10 b + 10 c; st; u + v + w >= 12; u - 10 a <= 0; v - 10 b <= 0; w - 10 c <= 0; binary; a b c", 12, 20},
	{"aggregation", "a path of two rows",
		"min; 2 n + 3 x; st; n - s >= 0; s + x >= 2.5; bounds; n <= 9; s <= 20; general; n", 5, 5.5},
	{"minimum cut", "two ways to one sink",
		"min; 4 a + 4 b + 9 c; st; u + w = 1; u - v = 0; w + v = 1; u - 10 a <= 0; v - 10 b <= 0; w - 10 c <= 0; binary; a b c",
		0.8, 8},
	{"flow path", "three periods of lot sizing",
		"min; 10 a + 10 b + 10 c + s + r; st; u - s = 4; s + v - r = 4; r + w = 4; u - 20 a <= 0; v - 20 b <= 0;" +
			"w - 20 c <= 0; binary; a b c", 14, 22},
	{"Gomory", "a triangle", "min; -y + 0 x; st; 3 x + 2 y <= 6; -3 x + 2 y <= 0; general; x y", -1.5, -1},
	{"zero-half", "an odd cycle",
		"min; -a - b - c - d - f; st; a + b <= 1; b + c <= 1; c + d <= 1; d + f <= 1; f + a <= 1; binary; a b c d f",
		-2.5, -2},
	{"zero-half", "a cycle with one odd limit",
		"min; -a - b - c; st; a + b <= 4; b + c <= 5; a + c <= 4; general; a b c", -6.5, -6},
	{"mod-k", "three of any four",
		"min; -a - b - c - d; st; a + b + c <= 2; a + b + d <= 2; a + c + d <= 2; b + c + d <= 2; binary; a b c d", -8. / 3, -2},
	{"mod-k", "two rows whose sum is a multiple of 5",
		"min; -a - b; st; 4 a + b <= 12; a + 4 b <= 12; general; a b", -4.8, -4},
}

func TestEachSeparatorAloneClosesAGap(t *testing.T) {
	tested := map[string]bool{"cut pool": true}
	for _, c := range strengthCases {
		tested[c.separator] = true
		m := testset.LP(t, c.text)
		r := newRoot(t, m, kindNamed(c.separator))
		before := r.Objective
		for range 5 {
			r.round(t)
		}
		if math.Abs(before-c.relaxed) > 1e-6 || math.Abs(r.Objective-c.optimum) > 1e-6 {
			t.Errorf("%s: from %v to %v, want from %v to %v", c.what, before, r.Objective, c.relaxed, c.optimum)
		}
	}
	if len(tested) != len(cuts.Table) {
		t.Errorf("only %v have a case", tested)
	}
}

func atMost(upper float64, coefficients ...float64) *cuts.Cut {
	c := model.Constraint{Lower: -model.Inf, Upper: upper}
	for j, a := range coefficients {
		if a != 0 {
			c.Index, c.Value = append(c.Index, int32(j)), append(c.Value, a)
		}
	}
	return cuts.NewCut(c, "test")
}

// The LP's point is (5, 5, 5).
func TestThePoolGivesItsBestViolatedCuts(t *testing.T) {
	m := testset.LP(t, "min; -a - b - c; st; a <= 5; b <= 5; c <= 5")
	r := newRoot(t, m, kindNamed("cut pool"))
	best, parallel := atMost(1, 1, 0, 0), atMost(3, 1, 0.1, 0)
	other, satisfied := atMost(4, 0, 1, 0), atMost(6, 0, 0, 1)
	r.SetPool([]*cuts.Cut{satisfied, parallel, other, best})
	want := []*cuts.Cut{best, other}
	if got := r.round(t); !slices.Equal(got, want) || !slices.Equal(r.TakeSelected(), want) || r.TakeSelected() != nil {
		t.Errorf("the cuts are %v, want %v", got, want)
	}
}

func TestThePoolDropsDuplicatesAndTheLongestUnused(t *testing.T) {
	pool := cuts.NewPool(4)
	var all []*cuts.Cut
	for k := range 5 {
		all = append(all, atMost(float64(k+1), 1))
	}
	pool.Use(all[:4])
	pool.Use([]*cuts.Cut{atMost(2, 2)}) // a multiple of the first
	earlier := pool.Cuts()
	pool.Use(all[4:])
	if want := []*cuts.Cut{all[4], all[0], all[3]}; !slices.Equal(pool.Cuts(), want) || !slices.Equal(earlier, all[:4]) {
		t.Errorf("the pool has %v, want %v", pool.Cuts(), want)
	}
}

func TestCliquesMergeIntoOne(t *testing.T) {
	m := testset.LP(t, strengthCases[1].text)
	d := propagation.New(m)
	larger, redundant := cuts.NewCliqueTable(m, m.A.Transpose(), d, nil).Merge(d)
	if len(larger) != 1 || len(larger[0].Index) != 4 || larger[0].Upper != 1 || len(redundant) != 6 {
		t.Errorf("%+v makes the rows %v redundant", larger, redundant)
	}
}

// At a node, a cut must still hold for the points outside it.
func TestCutsInTheTreeHoldAtTheRoot(t *testing.T) {
	checked := 0
	for seed := range 600 {
		m, points := testset.SmallInteger(seed)
		r := newRoot(t, m)
		d, inside := r.Domain, points[seed%len(points)]
		structure := cuts.NewStructure(m, d, nil)
		d.Branch([2]propagation.Literal{propagation.AtMost(0, 0), propagation.AtLeast(0, 1)}[int(inside[0])])
		r.Separation = cuts.NewSeparation(cuts.Table, structure, d.Root(), nil)
		r.solve(t)
		for _, cut := range r.round(t) {
			checked++
			if slices.ContainsFunc(points, func(x []float64) bool { return cut.Dot(x) > cut.Upper+1e-12 }) {
				t.Fatalf("seed %d: %+v removes a point", seed, cut)
			}
		}
	}
	if checked < 200 {
		t.Errorf("only %d cuts were checked", checked)
	}
}
