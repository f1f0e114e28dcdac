package mip

import (
	"math"
	"testing"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/symmetry"
	"example.com/lpsolve/internal/model"
)

func TestARestartNeedsEnoughFixedIntegersAndASmallTree(t *testing.T) {
	for _, c := range []struct {
		fixed, nodes, restarts int
		off                    component
		want                   bool
	}{
		{20, 0, 0, 0, true}, {19, 0, 0, 0, false}, {20, restartNodes, 0, 0, false}, {20, 0, mostRestarts, 0, false},
		{20, 0, 0, restarts, false}, {20, 0, 0, presolving, false},
	} {
		s := &search{settings: settings{components: allComponents &^ c.off}}
		tree := &tree{search: s, stage: &stage{restarts: c.restarts}, integers: 100}
		if tree.hasManyFixed(c.fixed, c.nodes) != c.want {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

// Reduced costs fix many of the items, and only a restart lets presolve take them out.
func TestARestartShrinksTheModel(t *testing.T) {
	for components, wantsFewer := range map[component]bool{allComponents: true, allComponents &^ restarts: false} {
		m, fewest := knapsacks(t), math.MaxInt
		r := solveWith(t, m, func(s *settings) {
			s.components = components
			s.observer = rootSteps(func(_ string, left *model.Model, _ float64) {
				fewest = min(fewest, left.Cols())
			})
		})
		// The report gives the size before any restart.
		if fewest < m.Cols() != wantsFewer || r.Presolved.Columns != m.Cols() {
			t.Errorf("components %b: the fewest columns are %d", components, fewest)
		}
	}
}

func TestATreeIsSlowOnceItIsLargeAndItsBoundLags(t *testing.T) {
	const least = 1000
	for name, c := range map[string]struct {
		change func(w *worker)
		want   restartCause
	}{
		"lagging":           {func(*worker) {}, slowTree},
		"few nodes":         {func(w *worker) { w.status.nodes = 9 }, noRestart},
		"little work":       {func(w *worker) { w.workAtStart++ }, noRestart},
		"much earlier work": {func(w *worker) { w.tree.search.work = least }, noRestart},
		"half closed":       {func(w *worker) { w.status.bound = 50 }, noRestart},
		"stalled":           {func(w *worker) { w.status.bound, w.boundRoseAt = 90, least/3 }, slowTree},
		"another worker":    {func(w *worker) { w.number = 1 }, noRestart},
		"sub-MIP":           {func(w *worker) { w.tree.search.subMIPDepth = 1 }, noRestart},
		"too many":          {func(w *worker) { w.tree.stage.slowTrees = mostSlowTrees }, noRestart},
	} {
		w := workerAtRoot(t, pair)
		w.settings.components = allComponents
		w.settings.leastSlowTree = treeSize{nodes: 10, work: least, growth: 2}
		w.workAtStart, w.boundRoseAt = w.monitor.Done()-least, least
		w.status, w.incumbent.cutoff = treeStatus{nodes: 10, bound: 49}, 100
		c.change(w)
		if got := w.restartCause(); got != c.want {
			t.Errorf("%s: the cause is %d, want %d", name, got, c.want)
		}
	}
}

func TestOnlyASlowTreeWithSymmetriesLosesItsCuts(t *testing.T) {
	for _, c := range []struct {
		cause           restartCause
		group           *symmetry.Group
		cuts, slowTrees int
	}{{manyFixed, &symmetry.Group{}, 1, 0}, {slowTree, nil, 1, 1}, {slowTree, &symmetry.Group{}, 0, 1}} {
		w := workerAtRoot(t, pair)
		w.lp.Change([]*cuts.Cut{upperBound(0, 50)}, 0)
		w.tree.root.symmetries = c.group
		next := w.tree.stageAfterRestart(w, c.cause)
		if cuts := next.model.Rows() - w.tree.stage.model.Rows(); cuts != c.cuts || next.slowTrees != c.slowTrees {
			t.Errorf("%+v: %d cuts and %d slow trees", c, cuts, next.slowTrees)
		}
	}
}

// stageRecord keeps the last stage of a search.
type stageRecord struct {
	rootSteps
	last *stage
}

func (r *stageRecord) afterStep(_ string, s *stage, _ *model.Model, _ float64) { r.last = s }

func TestRestartsOfSlowTreesKeepTheOptimum(t *testing.T) {
	m := knapsacks(t)
	want := solveWith(t, m, func(s *settings) { s.components &^= restarts })
	for _, threads := range []int{1, 2, 8} {
		record := &stageRecord{}
		got := solveWith(t, m, func(s *settings) {
			s.components &^= reducedCostFixing
			s.threads, s.leastSlowTree, s.observer = threads, treeSize{nodes: 5}, record
		})
		if got.Status != model.Optimal || got.Objective != want.Objective || record.last.slowTrees == 0 {
			t.Errorf("%d threads: %s at %v after %d slow trees", threads, got.Status, got.Objective, record.last.slowTrees)
		}
	}
}
