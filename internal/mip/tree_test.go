package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

func TestTheQueueGivesTheFirstNodeOfEitherOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var q nodeQueue
	var all []*node
	for step := range 3000 {
		if len(all) == 0 || r.IntN(5) < 3 {
			n := &node{bound: float64(r.IntN(50)), estimate: float64(r.IntN(50)), depth: r.Int32N(4)}
			q.push(n)
			all = append(all, n)
			continue
		}
		by := order(r.IntN(2))
		key := func(n *node) float64 { return [2]float64{n.bound, n.estimate}[by] - float64(n.depth)/10 }
		got := q.pop(by)
		all = slices.DeleteFunc(all, func(n *node) bool { return n == got })
		if slices.ContainsFunc(all, func(n *node) bool { return key(n) < key(got) }) {
			t.Fatalf("step %d: %+v is not the first", step, got)
		}
		if step%100 == 0 {
			q.prune(40)
			all = slices.DeleteFunc(all, func(n *node) bool { return n.bound > 40 })
		}
		if q.size() != len(all) {
			t.Fatalf("step %d: %d nodes, want %d", step, q.size(), len(all))
		}
	}
}

func TestAPlungeEndsFarFromTheBoundOrAfterManyBacktracks(t *testing.T) {
	last := &node{}
	for _, c := range []struct {
		name       string
		top        node
		backtracks int
		want       bool
	}{
		{"a promising child", node{parent: last, bound: 90, estimate: 95}, 0, true},
		{"a child with a poor estimate", node{parent: last, bound: 90, estimate: 105}, 0, false},
		{"a sibling near the bound", node{bound: 30}, 0, true},
		{"a sibling far from it", node{bound: 50}, 0, false},
		{"too many backtracks", node{bound: 30}, mostBacktracks + 1, false},
	} {
		p := plunge{stack: []*node{&c.top}, backtracks: c.backtracks}
		if p.continues(last, 0, 100) != c.want {
			t.Errorf("%s: want %v", c.name, c.want)
		}
	}
}

func TestAnObjectiveStepMovesTheBoundAndTheCutoff(t *testing.T) {
	step := stepOf(testset.LP(t, "min; 0.25 a + 0.75 n + 10; st; a + n + x >= 1; binary; a; general; n"))
	p := step.below(11)
	if step.roundUp(10.3) != 10.5 || step.roundUp(10.5) != 10.5 || p.discarded != 11 || p.cutoff < 10.75 || p.cutoff > 10.76 {
		t.Errorf("%+v gives the bound %v and %+v", step, step.roundUp(10.3), p)
	}
	step = stepOf(testset.LP(t, "min; a + x; st; a + x >= 1; binary; a"))
	if step.roundUp(0.3) != 0.3 || step.below(1).cutoff != math.Nextafter(1, 0) {
		t.Errorf("a continuous cost has the step %+v", step)
	}
}

func TestImpliedIntegers(t *testing.T) {
	for text, want := range map[string]bool{
		"2 x - 4 n = 6":                       true,
		"x - n <= 3; x + 2 n >= 1":            true,
		"2 x - 3 n = 6":                       false,
		"2 x - 4 n = 5":                       false,
		"x - n - y = 3":                       false,
		"x - n <= 3; 2 x + n >= 1":            false,
		"x - n <= 3; bounds; 0.5 <= x <= 100": false,
	} {
		m := testset.LP(t, "min; x + n; st;"+text+"; general; n")
		markImpliedIntegers(m)
		if m.Is(0, model.Integer) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}

func TestABudgetGrowsWithSuccess(t *testing.T) {
	var winning, losing budget
	for range 10 {
		winning.record(10, true)
		losing.record(10, false)
	}
	if !winning.isWithin(0.1, 1000) || losing.isWithin(0.1, 1000) || !losing.isWithin(0.1, 2000) {
		t.Errorf("%+v and %+v", winning, losing)
	}
}
