package mip

// The rules that steer the search change its speed and not its answers, so each is tested by itself.

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// pair has the LP point (10, 5.5) at −25.5, and the optimum (10, 5) at −25.
const pair = "min; -2 x - y; st; x + y <= 15.5; bounds; x <= 10; y <= 10; general; x y"

// workerAtRoot returns the root's worker on a model that is not presolved, with its LP solved.
func workerAtRoot(t *testing.T, text string) *worker {
	j := startedJob(t.Context(), testset.LP(t, text), solver.Options{})
	j.components &^= presolving | probing | domainPropagation
	s := j.newSearch(reformulate(j.user), j.settings, wholeModel)
	s.discarded = model.Inf
	w := newRootWorker(newTree(s, s.presolve(firstStage(s.model))))
	if w.lp.Solve(model.Inf) != relaxation.Solved {
		t.Fatal("the LP is not solved: ", text)
	}
	w.tree.root.x = slices.Clone(w.lp.X)
	return w
}

func TestTheCutLoopWeighsItsGainAgainstTheGap(t *testing.T) {
	for _, c := range []struct {
		before, now, cutoff float64 // the first LP was at 1000
		stalls              float64 // after a round that starts with one
		futile, worthTree   bool
	}{
		{1000, 1010, 1020, 0, false, true},
		{1009.8, 1010, 1100, 2, false, false},
		{1009.8, 1010, 1011, 0, false, true},
		{1000, 1000.1, model.Inf, 0, true, false},
		{1000, 1000.1, 1001, 0, false, false},
		{1000, 1003, model.Inf, 0, false, true},
		{1000, 1000.00001, 1100, 2, true, false},
	} {
		w := workerAtRoot(t, pair)
		w.lp.Objective = 1000
		loop := newCutLoop(newRootSolver(w.tree, w))
		loop.stalls, w.lp.Objective, w.incumbent.cutoff = 1, c.now, c.cutoff
		loop.countStall(c.before, stallWork)
		if loop.stalls != c.stalls || loop.isFutile() != c.futile ||
			loop.isWorthTheTree() != c.worthTree {
			t.Errorf("%+v: %v, %v, %v", c, loop.stalls, loop.isFutile(), loop.isWorthTheTree())
		}
	}
}

func TestACheapRoundCountsForLessThanAStall(t *testing.T) {
	for _, c := range []struct {
		gain  float64
		work  int64
		depth int
		want  float64
	}{{0, 0, 0, flatStall}, {0, stallWork / 2, 0, 0.5}, {0.01, 0, 0, slowStall}, {0, 0, 1, 1}} {
		w := workerAtRoot(t, pair)
		w.lp.Objective = 1000
		loop := newCutLoop(newRootSolver(w.tree, w))
		w.lp.Objective, w.tree.search.subMIPDepth = 1010, c.depth
		loop.countStall(1010-c.gain, c.work)
		if loop.stalls != c.want {
			t.Errorf("%+v counts for %v", c, loop.stalls)
		}
	}
}

func TestTheGapInUseIsNeverMoreThanTheUserAllows(t *testing.T) {
	tiny, large := testset.LP(t, pair), family(0, 1)
	relative := settings{gap: 1e-3, absoluteGap: 1e-6, constant: 900}
	for k, c := range []struct {
		settings  settings
		model     *model.Model
		step      float64
		gapsApply bool
		want      float64
	}{
		{relative, tiny, 0, true, 1},
		{settings{gap: 1e-3, absoluteGap: 5}, tiny, 1, true, 5},
		{settings{}, tiny, 0, true, 1e-10},
		{settings{}, tiny, 1, true, 0},
		{relative, tiny, 0, false, 0},
		{relative, large, 1, false, 0},
		{relative, large, 0, false, 1e-7},
		{settings{}, large, 0, false, 0},
	} {
		got := c.settings.gapInUse(c.model, objectiveStep{size: c.step}, 100, c.gapsApply)
		if got > c.want*(1+1e-12) || got < 0.999*c.want {
			t.Errorf("case %d: the gap is %v, want %v", k, got, c.want)
		}
	}
}

func TestTheGapIsClosedOnlyWithinTheUsersGap(t *testing.T) {
	for bound, want := range map[float64]bool{100: true, 99.1: true, 98.9: false} {
		j := &job{settings: settings{absoluteGap: 1}, incumbent: point{objective: 100}, bound: bound}
		if j.gapIsClosed() != want {
			t.Errorf("the bound %v is judged otherwise", bound)
		}
	}
	if j := (&job{incumbent: noPoint, bound: 5}); j.gapIsClosed() {
		t.Error("the gap is closed with no point")
	}
}

func TestTheDefaultAbsoluteGapFollowsTheCheapestColumn(t *testing.T) {
	for text, want := range map[string]float64{
		"min; 5 x + 0 y; st; x + y >= 1":                   1,
		"min; 5 x - 0.1 y; st; x + y >= 1":                 0.1,
		"min; 5 x + y; st; x + y >= 1; bounds; x <= 0.002": 0.01,
	} {
		if got := defaultAbsoluteGap(testset.LP(t, text)) / solver.DefaultAbsoluteGap; math.Abs(got-want) > 1e-12 {
			t.Errorf("%q: %v times the default, want %v", text, got, want)
		}
	}
}

func TestTheIncumbentTakesOnlyABetterFeasiblePoint(t *testing.T) {
	w := workerAtRoot(t, pair)
	for _, c := range []struct {
		x        []float64
		improves bool
		cutoff   float64
	}{
		{[]float64{9, 5}, true, -24}, {[]float64{9, 5}, false, -24}, {[]float64{10, 3}, false, -24},
		{[]float64{10, 6}, false, -24}, {[]float64{10, 5}, true, -26},
	} {
		if w.incumbent.offer(c.x) != c.improves || math.Abs(w.incumbent.cutoff-c.cutoff) > 1e-3 {
			t.Errorf("%+v: the cutoff is %v", c, w.incumbent.cutoff)
		}
	}
	if !w.incumbent.hasIntegersOf([]float64{9.9, 5.1}) || w.incumbent.hasIntegersOf([]float64{10, 4}) {
		t.Errorf("the integers are not those of %v", w.incumbent.presolved)
	}
}

func TestAnIntegralPointIsBranchedOnWhereRoundingMattersMost(t *testing.T) {
	w := workerAtRoot(t, "min; a + b + 500 c + x; st; a + 1000 b + c + x >= 0; binary; a b c")
	copy(w.lp.X, []float64{4e-7, 1e-9, 1 - 1e-9, 0.5})
	column, effect := w.solver.largestRoundingEffect()
	if column != 1 || math.Abs(effect-1e-6) > 1e-12 || w.solver.mostFractional(2) != 0 {
		t.Errorf("column %d has the effect %v, and %d is most fractional", column, effect, w.solver.mostFractional(2))
	}
}

func TestANodeTeachesItsPseudocostAndLeavesTwoChildren(t *testing.T) {
	w := workerAtRoot(t, pair)
	w.solver.heuristics.kinds = nil
	root := &node{bound: -25.5}
	w.solver.last = root
	children := w.solver.pruneOrBranch(root)
	up := &children[slices.IndexFunc(children[:], func(n node) bool { return n.branch == propagation.AtLeast(1, 6) })]
	if up.depth != 1 || up.distance != 0.5 || up.basis == nil || up.parentObjective != -25.5 {
		t.Fatalf("the child is %+v", up)
	}
	below := w.solver.solve(up)
	if gain := w.pseudocosts.Estimate(1, 0).Up; gain != 1 || below == nil || math.Abs(up.bound+25) > 1e-9 {
		t.Errorf("the unit gain is %v, and the bound %v", gain, up.bound)
	}
	if w.solver.nodes != 1 || w.solver.iterations != 1 {
		t.Errorf("%d nodes and %d iterations are counted", w.solver.nodes, w.solver.iterations)
	}
}

func TestThePathBringsInGlobalBoundsAndKeepsWhatItShares(t *testing.T) {
	w := workerAtRoot(t, pair)
	root := &node{}
	parent := &node{parent: root, depth: 1, branch: propagation.AtMost(0, 8)}
	left := &node{parent: parent, depth: 2, branch: propagation.AtMost(1, 3)}
	right := &node{parent: parent, depth: 2, branch: propagation.AtLeast(1, 4)}
	w.path.moveTo(left, model.Inf)
	w.domain.Backtrack(1)
	w.domain.Assume(propagation.AtLeast(0, 2)) // it lasts as long as the parent's level
	w.path.moveTo(right, model.Inf)
	if want := []float64{2, -8, 4, -10}; !slices.Equal(w.domain.Box, want) {
		t.Errorf("the bounds are %v, want %v", w.domain.Box, want)
	}
	w.path.addGlobalBounds([]propagation.Literal{propagation.AtMost(0, 0)})
	w.path.moveTo(left, model.Inf)
	if w.domain.Upper(0) != 0 || w.domain.Upper(1) != 3 || w.path.fixedAtRoot != 1 {
		t.Errorf("the bounds are %v, with %d fixed", w.domain.Box, w.path.fixedAtRoot)
	}
}

func TestAPlungeCountsItsBacktracksAndReleasesAllButItsTop(t *testing.T) {
	a, b, c := &node{bound: 1}, &node{bound: 2}, &node{bound: 3}
	child := &node{parent: a, bound: 4}
	var p plunge
	p.assign([]*node{a, b})
	p.push(c, c, child)
	if p.start() != a || p.pop(a) != child || p.backtracks != 0 || p.leastBound() != 2 {
		t.Errorf("the plunge is %+v", p)
	}
	if p.pop(child) != c || p.backtracks != 1 || !slices.Equal(p.release(1), []*node{b}) || p.isEmpty() {
		t.Errorf("after a backtrack it is %+v", p)
	}
	if !p.continues(a, 0, model.Inf) || !p.continues(a, -model.Inf, 1) || !p.continues(a, 2, 5) || p.continues(a, 2, 4) {
		t.Error("it does not go on while its top is near the bound, or there is no gap to go by")
	}
}

// recorder is a heuristic that notes its calls.
type recorder struct {
	name  string
	calls *[]string
}

func (r recorder) Run(c *heuristics.Context) []float64 {
	*r.calls = append(*r.calls, r.name)
	c.Monitor.Spend(1000)
	return nil
}

func TestEachHeuristicIsTriedOnceItHasWhatItNeeds(t *testing.T) {
	w := workerAtRoot(t, pair)
	s, calls := w.heuristics, []string(nil)
	for k, h := range s.kinds {
		s.kinds[k].Heuristic = recorder{h.Name, &calls}
	}
	s.beforeLP()
	for range 4 {
		s.searchNeighbourhood(s.nextNeighbourhood(), 0)
	}
	w.incumbent.offer([]float64{0, 0})
	s.searchNeighbourhood(s.nextNeighbourhood(), 0)
	s.diveFromRoot(nil)
	s.diveFromRoot([]int{1})
	s.dive(0)
	want := []string{"feasibility jump", "RENS", "feasibility pump", "local search", "reduced-cost neighbourhood", "RINS",
		"pseudocost diving", "upward diving"}
	if !slices.Equal(calls, want) || s.dives.work != 2000 || s.neighbourhoods.work != 5*(1000+syncWork/4) {
		t.Errorf("the calls are %q, with %+v and %+v", calls, s.dives, s.neighbourhoods)
	}
	isDue := s.isDiveDue()
	w.monitor.Spend(1_000_000)
	if isDue || !s.isDiveDue() {
		t.Error("the dives do not keep to their share of the work")
	}
}

func TestEachWorkerSearchesNeighbourhoodsWithinItsShare(t *testing.T) {
	for _, c := range []struct {
		number, team, depth, nodes, calls int
		work                              int64 // of the neighbourhoods, beside 10⁶ in all
		want                              bool
	}{
		{0, 1, 0, 11, 0, 200_000, true}, {0, 1, 0, 10, 0, 0, false}, {0, 1, 0, 11, 0, 250_000, false},
		{0, 1, 1, 11, 0, 200_000, false}, {0, 1, 1, 11, 0, 0, true}, {0, 1, 2, 11, 0, 0, false},
		{0, 2, 0, 11, 0, 0, true}, {0, 2, 0, 0, 0, 0, false}, {1, 2, 0, 0, 1, 900_000, true}, {1, 2, 0, 0, 2, 900_000, false},
		{1, 2, 0, 11, 2, 100_000, true},
	} {
		w := workerAtRoot(t, pair)
		w.monitor.Spend(1_000_000)
		w.tree.root.basis = w.lp.Snapshot()
		w.number, w.team, w.tree.search.subMIPDepth, w.status.nodes = c.number, c.team, c.depth, c.nodes
		w.heuristics.neighbourhoods.budget = budget{work: c.work, calls: c.calls}
		if w.isNeighbourhoodSearchDue() != c.want {
			t.Errorf("%+v is judged otherwise", c)
		}
	}
}

func TestOneNodeInFourIsSelectedForItsBound(t *testing.T) {
	var tree tree
	for k := range 9 {
		tree.open.push(&node{bound: float64(k), parentObjective: float64(k), estimate: float64(-2 * k)})
	}
	for _, want := range []float64{0, 8, 7, 6, 1, 5} {
		if got := tree.selectNode().bound; got != want {
			t.Errorf("the node at %v is selected, want %v", got, want)
		}
	}
}

// exchange answers a worker's report at once, whatever the others have counted.
func (s *synchronizer) exchange(m *member) { m.take(s.answer(m, m.newReport())) }

func TestNodesOnTheirWayToAWorkerHoldTheBoundDown(t *testing.T) {
	root := workerAtRoot(t, pair)
	s := newSynchronizer(root.tree, root)
	m := s.members[0]
	s.tree.open.push(&node{bound: -30})
	late := s.answer(m, m.newReport())
	if next := s.answer(m, m.newReport()); next.status.stopped || next.status.bound != -30 {
		t.Errorf("before the node has arrived, the status is %+v", next.status)
	}
	m.take(late)
	m.plunge.start()
	if last := s.answer(m, m.newReport()); !last.status.stopped {
		t.Errorf("after it is solved, the status is %+v", last.status)
	}
}

func TestALargeTeamRepeatsItself(t *testing.T) {
	want := solveWith(t, knapsacks(t), func(*settings) {})
	for _, team := range []int{4, 13, 32} {
		solve := func() *solver.Result { return solveWith(t, knapsacks(t), func(s *settings) { s.threads = team }) }
		first, second := solve(), solve()
		if *first.Standing != *second.Standing || !slices.Equal(first.X, second.X) || first.Objective != want.Objective {
			t.Errorf("%d workers give %+v and then %+v, want %v", team, first.Standing, second.Standing, want.Objective)
		}
	}
}

func TestWorkersShareNodesBoundsAndPseudocosts(t *testing.T) {
	root := workerAtRoot(t, pair)
	s := &synchronizer{tree: root.tree}
	for _, w := range root.successors(2) {
		s.add(w)
	}
	first, second := s.members[0], s.members[1]
	for k := range 5 {
		first.plunge.push(&node{bound: -30 + float64(k)})
	}
	first.plunge.started, second.plunge.started = 0, 10
	first.solver.nodes = 3
	first.solver.updatePseudocosts(&node{branch: propagation.AtLeast(0, 1), parentObjective: -4, distance: 0.5}, true, 0)
	s.exchange(first)
	second.incumbent.offer([]float64{0, 0})
	s.exchange(second)
	if len(first.plunge.stack) != 1 || len(second.plunge.assigned) != 2 || s.tree.open.size() != 2 {
		t.Errorf("the workers hold %+v and %+v", first.plunge, second.plunge)
	}
	if second.status.bound != -30 || second.status.nodes != 3 || second.pseudocosts.Estimate(0, 0).Up != 8 {
		t.Errorf("the second worker is told %+v, and the gains %+v", second.status, second.pseudocosts.Estimate(0, 0))
	}
	first.monitor.Spend(slightWork / 4)
	s.exchange(first)
	isEarly := s.tree.search.gapsApply
	first.monitor.Spend(slightWork)
	s.exchange(first)
	if isEarly || !first.incumbent.gapsApply || first.incumbent.objective != 0 {
		t.Errorf("the first worker has the incumbent %+v", first.incumbent)
	}
}

func TestASetIsSplitInTheMiddleOfItsNonzeros(t *testing.T) {
	set := model.Set{Order: 1}
	for j := range int32(8) {
		set.Members = append(set.Members, model.Member{Column: j})
	}
	for want, x := range map[int][]float64{
		1: {1, 0, 0, 0, 0, 0, 0, 0}, 4: {0, 0, 1, 0, 0, 1, 0, 0}, 7: {0, 0, 0, 0, 0, 0, 1, 1},
	} {
		if got := middleWindow(set, x); got != want {
			t.Errorf("%v is split at %d, want %d", x, got, want)
		}
	}
}

func TestAStartIsCompletedOrWarnedOf(t *testing.T) {
	open := math.NaN()
	for _, c := range []struct {
		first []float64
		want  float64
	}{{[]float64{2, 3}, 5}, {[]float64{open, 3}, 5}, {[]float64{open, 6}, 6}, {[]float64{1, 1}, model.Inf}} {
		var opt solver.Options
		opt.First = c.first
		m := testset.LP(t, "min; n + k; st; n + k >= 4.5; bounds; n <= 9; k <= 9; general; n k")
		j := startedJob(t.Context(), m, opt)
		if warnings := j.useStart(); j.incumbent.objective != c.want || warnings != nil != (c.want == model.Inf) {
			t.Errorf("%v gives %v, with the warnings %q", c.first, j.incumbent.objective, warnings)
		}
	}
}

func TestASearchCountsTheWorkOfAllItsWorkers(t *testing.T) {
	j := startedJob(t.Context(), knapsacks(t), withThreads(2))
	s := j.newSearch(reformulate(j.user), j.settings, wholeModel)
	s.run()
	if s.work <= j.monitor.Done() {
		t.Errorf("the work is %d, and that of the root's thread alone %d", s.work, j.monitor.Done())
	}
}

func TestAGapOfZeroTurnsOffTheDefaultAbsoluteGap(t *testing.T) {
	for gap, want := range map[float64]float64{0: 0, 0.01: solver.DefaultAbsoluteGap} {
		var opt solver.Options
		opt.Gap = &gap
		if got := newSettings(testset.LP(t, pair), opt).absoluteGap; got != want {
			t.Errorf("with the gap %v the absolute gap is %v, want %v", gap, got, want)
		}
	}
}

func TestSnapshotsGetAShareOfTheMemoryLimitUpToACap(t *testing.T) {
	for limit, want := range map[memory.Size]int{0: 128 << 20, 80 << 20: 10 << 20, 8 << 30: 128 << 20} {
		if room := roomForSnapshots(memory.WithLimit(t.Context(), limit)); room != want {
			t.Errorf("with the limit %v they get %d bytes, want %d", limit, room, want)
		}
	}
}
