package mip

// These test the steps of a stage one by one: presolve, the root, a node, and synchronization.

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/statistics"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func searchOf(t *testing.T, m *model.Model) *search {
	j := startedJob(t.Context(), m, solver.Options{})
	s := j.newSearch(reformulate(j.user), j.settings, wholeModel)
	s.discarded, s.statistics = model.Inf, &statistics.Sheet{}
	return s
}

// eightTriangles has 24 rows that eight cliques can replace.
func eightTriangles(t *testing.T) *model.Model {
	return copies(t, "- a# - b# - c#", "a# + b# <= 1; b# + c# <= 1; a# + c# <= 1", "a# b# c#")
}

func TestMergedCliquesReplaceTheirRows(t *testing.T) {
	s := searchOf(t, eightTriangles(t))
	current := firstStage(s.model)
	s.propagate(current, s.statistics)
	m, _ := current.withFindings(&propagation.Probing{})
	cliques, freed := current.mergeCliques(m, s.statistics)
	saved := s.statistics.Counter(statistics.Reduction, "clique merging").Successes
	if len(cliques) != 8 || freed != 1 || saved != 16 || slices.Min(m.RowUpper) != model.Inf {
		t.Errorf("%d cliques free %v of the rows, and save %d", len(cliques), freed, saved)
	}
	for depth, mostRows := range []int{8, 24} { // a sub-MIP does not merge
		s := searchOf(t, eightTriangles(t))
		s.subMIPDepth = depth
		if rows := s.presolve(firstStage(s.model)).model.Rows(); rows > mostRows || rows < mostRows-8 {
			t.Errorf("at depth %d presolve leaves %d rows", depth, rows)
		}
	}
}

func TestProbingsGainIsTheShareOfColumnsThatItFixesOrTies(t *testing.T) {
	s := searchOf(t, testset.LP(t, "min; a + p + b + q + c + k + x; st; a - p <= 0; a + p <= 1; b + q = 1; x >= 0;"+
		"bounds; k = 2; binary; a p b q c; general; k"))
	current := firstStage(s.model)
	s.propagate(current, s.statistics)
	before := current.domain.Work
	_, gain := current.withFindings(s.probe(current, s.statistics))
	counter := s.statistics.Counter(statistics.Reduction, "probing")
	if gain != 2.0/8 || counter.Successes != 2 || counter.Work != int64(current.domain.Work-before) {
		t.Errorf("the gain is %v, with %+v", gain, counter)
	}
}

// Limits on heuristics and the order of the workers go by counted work, so these steps need some.
func TestReductionsAndCompletionsAreChargedByTheSizeOfTheModel(t *testing.T) {
	s := searchOf(t, knapsacks(t))
	m := s.model
	s.reduce(firstStage(m), nil)
	if work := s.monitor.Done(); work != int64(150*m.A.Nonzeros()+300*(m.Rows()+m.Cols())) {
		t.Errorf("the reductions count the work %d", work)
	}
	w := workerAtRoot(t, pair)
	before := w.work()
	w.incumbent.complete([]float64{0, 0})
	if work := w.work() - before; work != 2*(completionWorkPerEntry+completionWorkPerColumn) {
		t.Errorf("a completion counts the work %d", work)
	}
	w.monitor.Spend(1000)
	if later := newWorker(w.tree, 0, w.monitor, w.domain); later.work() != 0 {
		t.Errorf("a new worker starts with the work %d", later.work())
	}
}

// countingWorker returns a worker whose heuristics only note their names.
func countingWorker(t *testing.T) (w *worker, calls *[]string) {
	w, calls = workerAtRoot(t, pair), new([]string)
	for k, h := range w.heuristics.kinds {
		w.heuristics.kinds[k].Heuristic = recorder{h.Name, calls}
	}
	return w, calls
}

func TestAHeuristicGetsMoreIterationsOnMoreRowsAndIsChargedItsWork(t *testing.T) {
	w, calls := countingWorker(t)
	h := w.heuristics
	h.afterFirstLP(nil)
	if len(*calls) > 0 {
		t.Errorf("%q are called at a whole point", *calls)
	}
	h.afterFirstLP([]int{1})
	got := []int{len(*calls), h.context.Iterations, int(h.kinds[1].counter.Work)}
	w.lp.Change([]*cuts.Cut{upperBound(0, 50), upperBound(1, 50)}, 0)
	got = append(got, h.rootDiveIterations(), h.neighbourhoodIterations())
	if want := []int{4, 101, 1000, 503, 1006}; !slices.Equal(got, want) {
		t.Errorf("the calls, limits and work are %v, want %v", got, want)
	}
}

func upperBound(j int32, upper float64) *cuts.Cut {
	row := model.Constraint{Index: []int32{j}, Value: []float64{1}, Lower: -model.Inf, Upper: upper}
	return cuts.NewCut(row, "test")
}

func TestADiveStartsOnlyFromAFreshPlungeWhoseChildrenHaveABasis(t *testing.T) {
	for _, c := range []struct {
		hasBasis         bool
		backtracks, work int
		want             int // iterations
	}{{true, 0, 0, 250}, {false, 0, 0, 0}, {true, 1, 0, 0}, {true, 0, 1e9, 0}} {
		w, _ := countingWorker(t)
		var children [2]node
		if c.hasBasis {
			children[0].basis = w.lp.Snapshot()
		}
		w.plunge.backtracks, w.heuristics.dives.work, w.solver.iterations = c.backtracks, int64(c.work), 500
		w.diveIfDue(&children)
		if got := w.heuristics.context.Iterations; got != c.want || w.solver.basisLost != (got > 0) {
			t.Errorf("%+v: the dive gets %d iterations", c, got)
		}
	}
}

func TestSubMIPsSeekNoCutsWhereTheRootsWereFutile(t *testing.T) {
	for _, futile := range []bool{false, true} {
		w := workerAtRoot(t, pair)
		w.tree.root.cutsAreFutile = futile
		w.run(func(w *worker) { w.status.stopped = true })
		if w.newSubMIP(w.lp.Model).uses(cuttingPlanes) == futile {
			t.Errorf("futile is %v, and so is the use of cuts", futile)
		}
	}
}

func TestOnlyTheFirstRootOfTheMainSearchDivesBeforeItsCuts(t *testing.T) {
	for _, c := range []struct{ depth, restarts, dives, nodes int }{{0, 0, 1, 1}, {1, 0, 0, 1}, {0, 1, 0, 0}} {
		w, _ := countingWorker(t)
		w.tree.search.subMIPDepth, w.tree.stage.restarts = c.depth, c.restarts
		r := newRootSolver(w.tree, w)
		r.resolve()
		r.cutBesideHeuristics()
		if w.heuristics.dives.calls != c.dives || w.solver.nodes != c.nodes {
			t.Errorf("%+v: %d dives and %d nodes", c, w.heuristics.dives.calls, w.solver.nodes)
		}
	}
}

func TestTheSecondThreadTakesDivesAndNeighbourhoodsInTurn(t *testing.T) {
	w, calls := workerAtRoot(t, pair), []string(nil)
	w.settings.heuristics = []heuristics.Kind{
		{Heuristic: recorder{"dive", &calls}, Timing: heuristics.Dive},
		{Heuristic: recorder{"neighbourhood", &calls}, Timing: heuristics.Neighbourhood},
	}
	w.monitor.Spend(1e9)
	c := startConcurrentHeuristics(w)
	c.thread.Wait()
	c.collect(0)
	if want := slices.Repeat([]string{"dive", "neighbourhood"}, concurrentCalls/2); !slices.Equal(calls, want) {
		t.Errorf("the calls are %q", calls)
	}
	if len(c.results) != concurrentCalls {
		t.Errorf("%d results are left, though the root has done nothing since", len(c.results))
	}
}

func TestANeighbourhoodStartsAtTheRootAndLaterHalfWayDown(t *testing.T) {
	for earlierCalls, wantLevel := range map[int]int{0: 0, rootNeighbourhoods: 2} {
		w, calls := countingWorker(t)
		w.tree.root.basis, w.status.nodes = w.lp.Snapshot(), 100
		w.heuristics.neighbourhoods.calls = earlierCalls
		n := &node{}
		for depth := range int32(4) {
			n = &node{parent: n, depth: depth + 1, branch: propagation.AtMost(0, float64(9-depth))}
		}
		w.path.moveTo(n, model.Inf)
		w.solver.last = n
		if !w.searchNeighbourhoodIfDue() || w.domain.Level() != wantLevel || len(*calls) != 1 {
			t.Errorf("after %d calls it is at level %d, and has called %q", earlierCalls, w.domain.Level(), *calls)
		}
	}
	w, calls := countingWorker(t)
	w.tree.root.basis, w.status.nodes, w.incumbent.cutoff = w.lp.Snapshot(), 100, -30
	w.searchNeighbourhoodIfDue()
	if len(*calls) > 0 {
		t.Errorf("%q are called at a point that is cut off", *calls)
	}
}

func TestASubMIPHasFewerNodesTheDeeperItIs(t *testing.T) {
	for _, c := range []struct{ depth, ownNodes, want int }{{0, 0, 200}, {0, 4000, 400}, {1, 4000, 100}} {
		w := workerAtRoot(t, pair)
		w.tree.search.subMIPDepth, w.solver.nodes, w.tree.search.gap = c.depth, c.ownNodes, 0
		if s := w.newSubMIP(w.lp.Model); s.nodeLimit != c.want || s.subMIPDepth != c.depth+1 || s.gap != subMIPGap {
			t.Errorf("%+v: %d nodes at depth %d, with the gap %v", c, s.nodeLimit, s.subMIPDepth, s.gap)
		}
	}
	w := workerAtRoot(t, pair)
	if x, complete := w.solveSubMIP(w.lp.Model); !complete || !slices.Equal(x, []float64{10, 5}) {
		t.Errorf("it gives %v, and complete is %v", x, complete)
	}
}

func TestAnIncumbentMustBeClearlyBetterAndFollowsTheTree(t *testing.T) {
	w := workerAtRoot(t, pair)
	w.incumbent.offer([]float64{9, 5})
	for _, limit := range []float64{model.Inf, -24.5} { // a tie, and a point above the search's limit
		w.tree.search.objectiveLimit = limit
		x, before := []float64{10, 3}, w.work()
		if limit < model.Inf {
			x[1] = 4
		}
		if w.incumbent.offer(x) || w.work() != before {
			t.Errorf("%v is taken, or has been proved", x)
		}
	}
	w.tree.offer(point{x: []float64{10, 5}, objective: -25})
	w.incumbent.merge(w.tree.search.incumbent, -25, false)
	w.incumbent.merge(point{x: []float64{0, 0}}, 0, false)
	if !slices.Equal(w.incumbent.presolved, []float64{10, 5}) || w.incumbent.cutoff != -25 {
		t.Errorf("the worker has the point %v", w.incumbent.presolved)
	}
}

func TestANodeGetsItsParentsBasisOnlyIfTheLPHasLostIt(t *testing.T) {
	for _, c := range []struct{ isChild, lost, restores bool }{
		{true, false, false}, {true, true, true}, {false, false, true},
	} {
		w := workerAtRoot(t, pair)
		n, basis := &node{parent: &node{}}, w.lp.Snapshot()
		if c.isChild {
			w.solver.last = n.parent
		}
		w.lp.UpdateBounds()
		w.solver.basisLost = c.lost
		before := w.work()
		w.solver.warmStart(n, basis)
		if w.work() > before != c.restores {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

func TestANodeKeepsItsTighteningsAndTheRootLeavesThemToTheDomain(t *testing.T) {
	for depth, want := range []int{0, 3} {
		w := workerAtRoot(t, pair)
		n := &node{depth: int32(depth)}
		w.solver.tighten(n, propagation.AtLeast(1, 1))
		w.solver.tighten(n, propagation.AtLeast(1, 2))
		w.incumbent.cutoff = -24
		w.solver.fixByReducedCosts(n)
		if len(n.tightenings) != want || w.domain.Lower(0) != 9 || w.solver.fixings.Successes != 1 {
			t.Errorf("at depth %d it keeps %v, within %v", depth, n.tightenings, w.domain.Box)
		}
	}
}

func TestABetterIncumbentFixesColumnsByTheRootsCosts(t *testing.T) {
	w := workerAtRoot(t, pair)
	w.tree.root.costs.Record(w.domain, -25.5, []verify.ReducedCost{{Sure: -1}, {}})
	w.path.moveTo(&node{parent: &node{}, depth: 1, branch: propagation.AtMost(1, 5)}, -23)
	if w.domain.Lower(0) != 8 {
		t.Errorf("the bounds are %v, want x ≥ 8", w.domain.Box)
	}
}

func TestOnlyAChildWithAnObjectiveMeasuresAGain(t *testing.T) {
	for cutoff, want := range map[float64]float64{-26: 4.5, 0: 0} {
		w := workerAtRoot(t, pair)
		w.incumbent.cutoff = cutoff
		w.solver.updatePseudocosts(&node{branch: propagation.AtLeast(0, 1), parentObjective: -30, distance: 1}, false, 0)
		if gain := w.pseudocosts.Estimate(0, 0).Up; math.Abs(gain-want) > 1e-6 {
			t.Errorf("with the cutoff %v the gain is %v, want %v", cutoff, gain, want)
		}
	}
}

func TestAWholePointThatDoesNotPruneIsProvedBeforeItIsBranchedOn(t *testing.T) {
	for noise, wantBound := range map[float64]float64{1e-13: -25.5, 1e-7: -40} {
		w := workerAtRoot(t, pair)
		copy(w.lp.X, []float64{10, 5 + noise})
		n := &node{bound: -40}
		if children := w.solver.resolveIntegral(n); children == nil || n.bound != wantBound {
			t.Errorf("with the noise %v the bound is %v, want %v", noise, n.bound, wantBound)
		}
	}
}

func TestALeafThatIsNotProvedHoldsTheBoundDownOrStopsTheSearch(t *testing.T) {
	leaf := func(p point) *worker {
		w := workerAtRoot(t, pair)
		w.tree.search.complete = func([]float64, bool) point { return p }
		w.solver.leavesNeedProof = true
		w.domain.Assume(propagation.AtLeast(0, 10))
		w.solver.solveLeaf(&node{bound: -40})
		return w
	}
	w := leaf(noPoint)
	newSynchronizer(w.tree, w).synchronize(w)
	if w.solver.unresolved != -25.5 || w.tree.search.discarded != -25.5 || w.solver.stop != notStopped {
		t.Errorf("the leaf is left at %v, and the search at %v", w.solver.unresolved, w.tree.search.discarded)
	}
	if w := leaf(point{objective: model.Inf, unproved: true}); w.solver.stop != unsolvedLP {
		t.Errorf("an unproved leaf stops the search for reason %d", w.solver.stop)
	}
}

func TestOnlyTheLeavesOfAPresolvedMainSearchNeedAProof(t *testing.T) {
	w := workerAtRoot(t, pair)
	plain := w.solver.leavesNeedProof
	w.tree.stage.reductions = w.tree.search.reduce(w.tree.stage, nil).reductions
	if plain || !newNodeSolver(w.workspace, w.tree, nil).leavesNeedProof {
		t.Errorf("with no presolve they need one: %v", plain)
	}
}

func TestChildrenGetNoBasisOnceTheSnapshotsAreOutOfRoom(t *testing.T) {
	for openNodes, want := range map[int]bool{40: true, 50: false} {
		w := workerAtRoot(t, "min; -y; st; y <= 5.5; y <= 8; y <= 9; general; y")
		w.solver.snapshotBytes, w.status.openNodes = 1000, openNodes
		w.solver.findFractional()
		if children := w.solver.branch(&node{}, w.solver.chooseBranching()); children[0].basis != nil != want {
			t.Errorf("%d open nodes are judged otherwise", openNodes)
		}
	}
}

func TestARoundOfCutsAtANodeSucceedsIfItClosesEnoughOfTheGap(t *testing.T) {
	for _, c := range []struct {
		cutoff    float64
		open      bool
		successes int
	}{{-20, true, 1}, {-5, true, 0}, {-5, false, 1}} {
		w := workerAtRoot(t, pair)
		w.incumbent.cutoff = c.cutoff
		w.tree.root.structure = cuts.NewStructure(w.lp.Model, w.domain, nil)
		cutter, before := &w.solver.cutter, w.work()
		cutter.start(w.tree)
		cutter.separation.SetPool([]*cuts.Cut{upperBound(1, 5)})
		cutter.cut(func() bool { w.lp.Solve(model.Inf); return c.open }) // which gains 0.5
		if cutter.budget != (budget{w.work() - before, 1, c.successes}) || cutter.mostNonzeros != leastTreeNonzeros {
			t.Errorf("%+v: the record is %+v", c, cutter.budget)
		}
	}
}

func TestOldCutsLeaveOnlyWhenTheyAreAShareOfTheLP(t *testing.T) {
	for fresh, leaves := range map[int]bool{0: true, 10: false} {
		w := workerAtRoot(t, pair)
		w.lp.Change([]*cuts.Cut{upperBound(0, 50)}, math.MaxInt)
		for range mostSlackNodes + 1 {
			w.lp.AgeCuts()
		}
		for k := range fresh {
			w.lp.Change([]*cuts.Cut{upperBound(1, float64(50+k))}, math.MaxInt)
		}
		w.solver.cutter.changeRows(nil, func() bool { return true })
		if left := len(w.lp.Cuts()) == fresh; left != leaves {
			t.Errorf("beside %d fresh cuts, the old one has left: %v", fresh, left)
		}
	}
}

func TestTheMemoryIsLookedAtOnlyAsTheTreeGrows(t *testing.T) {
	ctx := memory.WithLimit(t.Context(), 1<<40)
	for _, c := range []struct {
		measuredAt, nodes, depth int
		looks                    bool
	}{
		{1000, 1499, 0, false}, {1000, 1500, 0, true}, {1000, 1500, 1, false},
		{1e5, 101_999, 0, false}, {1e5, 102_000, 0, true},
	} {
		tree := &tree{search: &search{ctx: ctx, nodes: c.nodes, subMIPDepth: c.depth}, measuredAt: c.measuredAt}
		if tree.outgrowsMemory() || tree.measuredAt == c.nodes != c.looks {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

func TestASynchronizationCountsWorkOnceAndRaisesTheBound(t *testing.T) {
	root := workerAtRoot(t, pair)
	tree := root.tree
	tree.nodesBefore, tree.search.nodes = 100, 100
	s := &synchronizer{tree: tree}
	for _, w := range root.successors(2) {
		s.add(w)
	}
	first := s.members[0]
	for k := range 20 {
		tree.open.push(&node{bound: -40 + float64(k)/100})
	}
	s.exchange(first)
	first.plunge.started, first.solver.nodes = 4, 7
	first.plunge.release(0)
	first.monitor.Spend(1000)
	s.exchange(first)
	if tree.parallelWork != first.monitor.Done() || first.status.nodes != 7 || len(first.plunge.assigned) != 7 {
		t.Errorf("the work is %d, and the worker has %+v and %+v", tree.parallelWork, first.status, first.plunge)
	}
	first.plunge.release(0)
	s.members[1].heldBound, first.heldBound = model.Inf, model.Inf
	s.updateBound(&report{})
	tree.raiseBound(-50)
	if tree.stop != notStopped || tree.search.bound != -39 {
		t.Errorf("the bound is %v, want the first whole number above the open nodes", tree.search.bound)
	}
}

func TestAWorkerGoesOnUntilItStopsOrIsDueOrAtItsNodeLimit(t *testing.T) {
	for k, change := range []func(w *worker){
		func(*worker) {},
		func(w *worker) { w.solver.stop = interrupted },
		func(w *worker) { w.nextSync = 0 },
		func(w *worker) { w.status.nodeLimit = 0 },
	} {
		w := workerAtRoot(t, pair)
		w.nextSync = math.MaxInt64
		change(w)
		if w.mayGoOn() != (k == 0) {
			t.Errorf("case %d is judged otherwise", k)
		}
	}
	if p := (plunge{stack: []*node{{}}, assigned: []*node{{}}}); p.isEmpty() {
		t.Error("a plunge with two nodes is empty")
	}
}

func TestTheTreeGetsOneWorkerForEachThread(t *testing.T) {
	for _, threads := range []int{1, 3, 50} {
		w := workerAtRoot(t, pair)
		w.tree.search.threads = threads
		s := newSynchronizer(w.tree, w)
		s.runWorkers()
		if len(s.members) != threads {
			t.Errorf("%d threads get %d workers", threads, len(s.members))
		}
	}
}
