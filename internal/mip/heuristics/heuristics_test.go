package heuristics

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/branching"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// atRoot returns the context of a model's first LP. Its sub-MIPs are solved by enumeration.
func atRoot(t *testing.T, m *model.Model, incumbent []float64) *Context {
	c, d := NewContext(m), propagation.New(m)
	d.Propagate()
	c.Monitor = method.NewMonitor(t.Context(), method.NoLimit, nil, nil).Borrow("test", nil)
	c.LP = relaxation.New(t.Context(), m, d, nil, 0, c.Monitor)
	c.LP.Solve(model.Inf)
	c.Random = rand.New(rand.NewPCG(1, 1))
	c.Pseudocosts = branching.NewPseudocosts(m.Cols())
	c.Point, c.Fractional = slices.Clone(c.LP.X), c.LP.Fractional(nil)
	c.Incumbent, c.Cutoff = incumbent, model.Inf
	c.Iterations, c.Work = 1000, 1e9
	c.SolveSubMIP = func(sub *model.Model) ([]float64, bool) {
		points := testset.GridPoints(sub)
		if points == nil {
			return nil, true
		}
		return slices.MinFunc(points, func(x, y []float64) int { return cmp.Compare(m.Objective(x), m.Objective(y)) }), true
	}
	return c
}

func TestEachHeuristicFindsOnlyFeasiblePointsAndKeepsTheDomain(t *testing.T) {
	found := map[string]int{}
	for seed := range 300 {
		m, points := testset.SmallInteger(seed)
		for _, kind := range Table {
			c := atRoot(t, m, points[len(points)/2])
			c.SetIncumbent(points[0])
			if len(c.Fractional) == 0 {
				break // the search then calls no heuristic
			}
			bounds := slices.Clone(c.LP.Domain.Box)
			if x := kind.Run(c); x != nil && !testset.Meets(m, x) {
				t.Fatalf("seed %d: %s gives %v", seed, kind.Name, x)
			} else if x != nil {
				found[kind.Name]++
			}
			if !slices.Equal(bounds, c.LP.Domain.Box) || c.LP.Domain.Level() > 0 {
				t.Fatalf("seed %d: %s has changed the domain", seed, kind.Name)
			}
		}
	}
	for _, kind := range Table {
		if found[kind.Name] < 30 {
			t.Errorf("%s has found only %d points", kind.Name, found[kind.Name])
		}
	}
}

// fork has the LP point a = 0.4 and x = 0, and a is locked twice downward and once upward. A
// heuristic's point shows which way it has rounded.
const fork = "min; 0.1 a + x; st; a + x >= 0.4; a + 2 x >= 0.3; a - x <= 0.4; bounds; x <= 1; binary; a"

// forkAbove has a = 0.7, which is locked once downward and twice upward, and has a gain.
const forkAbove = "min; -0.1 a + x; st; a + x >= 0.7; a - 2 x <= 0.8; a - x <= 0.7; bounds; x <= 1; binary; a"

var strengthCases = []struct {
	heuristic, text string
	incumbent, want []float64 // the first columns
}{
	{"simple rounding", "min; n - k; st; 2 n >= 5; 4 k <= 11; bounds; n <= 9; k <= 9; general; n k", nil, []float64{3, 2}},
	{"simple rounding", "min; n + k; st; 2 n + k >= 5; bounds; n <= 9; k <= 9; general; n k", nil, []float64{3, 0}},
	{"shifting", fork, nil, []float64{1, 0.6}},
	{"shifting", "min; n + 2 k; st; 2 n + k = 5; bounds; n <= 9; k <= 9; general; n k", nil, []float64{2, 1}},
	{"fix and propagate", fork, nil, []float64{0, 0.4}},
	{"fix and propagate", "min; -a - b - c; st; a + b <= 1; b + c <= 1; a + c <= 1; a + b + c >= 1; binary; a b c",
		nil, []float64{1, 0, 0}},
	{"fix and propagate", "min; -a + 0 p; st; a - p <= 0.2; a + p <= 1.2; binary; a p", nil, []float64{0}},
	{"fix and propagate by locks", fork, nil, []float64{1, 0.6}},
	{"feasibility jump", "min; n + k; st; 7 n + 0 k = 35; n + k = 12; bounds; n <= 99; k <= 99; general; n k",
		nil, []float64{5, 7}},
	{"local search", apart, []float64{4, 3, 0, 0, 0, 0}, []float64{3, 0, 1, 1, 1, 1}},
	{"one-opt", apart, []float64{4, 3, 0, 0, 0, 0}, []float64{3, 0, 1, 1, 1, 1}},
	{"feasibility pump", "min; n + k; st; 2 n + 2 k >= 5; n - k = 0; bounds; n <= 9; k <= 9; general; n k", nil, []float64{2, 2}},
	{"pseudocost diving", fork, nil, []float64{0}},
	{"pseudocost diving", forkAbove, nil, []float64{1}},
	{"upward diving", fork, nil, []float64{1}},
	{"coefficient diving", fork, nil, []float64{1}},
	{"coefficient diving", forkAbove, nil, []float64{0}},
	{"vector length diving", fork, nil, []float64{1}},
	{"vector length diving", forkAbove, nil, []float64{0}},
	{"guided diving", fork, []float64{1, 1}, []float64{1}},
	{"guided diving", forkAbove, []float64{0, 1}, []float64{0}},
	{"RENS", "min; 4 n + 9 x - a - b; st; n + x >= 2.5; a + b <= 2; bounds; n <= 4; x <= 3; general; n; binary; a b",
		nil, []float64{3, 0}},
	// The LP has n = 2.5. The optimum is (1, 1), which RENS cannot reach, and RINS can.
	{"RENS", apart, nil, []float64{3, 0, 1, 1, 1, 1}},
	{"RINS", apart, []float64{4, 3, 1, 1, 1, 1}, []float64{1, 1, 1, 1, 1, 1}},
	{"reduced-cost neighbourhood", apart, nil, []float64{1, 1, 1, 1, 1, 1}},
	{"local branching", apart, []float64{4, 3, 0, 0, 0, 0}, []float64{1, 1, 1, 1, 1, 1}},
}

const apart = "min; 4 n + 7 k - a - b - c - d; st; 2 n + 3 k >= 5; a + b + c + d <= 4; bounds; n <= 4; k <= 4;" +
	"general; n k; binary; a b c d"

func TestEachHeuristicFindsThePointOfItsRule(t *testing.T) {
	// These choose at random, and are tested in steps_test.go.
	tested := map[string]bool{"crossover": true, "mutation": true, "connected mutation": true}
	for _, c := range strengthCases {
		tested[c.heuristic] = true
		kind := Table[slices.IndexFunc(Table, func(k Kind) bool { return k.Name == c.heuristic })]
		x := kind.Run(atRoot(t, testset.LP(t, c.text), c.incumbent))
		isNear := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
		if x == nil || !slices.EqualFunc(x[:len(c.want)], c.want, isNear) {
			t.Errorf("%s on %q: %v, want %v", c.heuristic, c.text, x, c.want)
		}
	}
	if len(tested) != len(Table) {
		t.Errorf("only %v have a case", tested)
	}
}

func TestADiveTurnsBackFromADeadEnd(t *testing.T) {
	m := testset.LP(t, "min; -a + x + y; st; a - x <= 0.5; a - y <= 0.5; x + y <= 0.9; a + x >= 0.1; binary; a")
	c := atRoot(t, m, nil)
	c.LP.Domain.NoPropagation = true
	if x := (diving{upward}).Run(c); x == nil || x[0] != 0 {
		t.Errorf("the point is %v", x)
	}
}

func TestNoPointAboveTheCutoffIsReturned(t *testing.T) {
	for _, h := range []Heuristic{simpleRounding{}, diving{upward}} {
		c := atRoot(t, testset.LP(t, strengthCases[1].text), nil)
		c.Cutoff = 2.9
		if x := h.Run(c); x != nil {
			t.Errorf("%T gives %v", h, x)
		}
	}
}
