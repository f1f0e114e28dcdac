package mip

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/model"
)

const (
	// From largeRoot nonzeros up, the root's LP goes to the race of the LP methods.
	largeRoot = 30_000
	// The rounds of cuts end at mostRounds, or after mostStalls that each add less than
	// stallShare to what the bound has gained.
	mostRounds, mostStalls, stallShare = 60, 3, 0.03
	// nestedRounds is the most rounds in a search that serves as a heuristic.
	nestedRounds = 5
	// The cuts are dropped if they have gained less than futileShare of the gap, or of 1% of
	// the objective if that is less: they would only slow the nodes down.
	futileShare = 0.02
	// The root waits for its scout until that has done so many times the work of the cuts.
	scoutPatience = 1.3
	// cutPatience is the rounds that a slack cut stays in the LP.
	cutPatience = 2
	// A restart needs this share of the integers fixed, and a tree that is still small.
	restartShare, restartNodes, mostRestarts = 0.2, 1500, 8
)

// solveRoot solves the root's LP, cuts, looks for points, and branches.
func (w *worker) solveRoot() {
	t, root := w.tree, &node{bound: w.tree.bound}
	w.solved = root
	defer w.showNode(root)
	if t.restarts == 0 {
		w.nodes++
	}
	if t.stage.model.A.Nonzeros() > largeRoot && t.depth == 0 && t.iterationsFree {
		w.jump()
		if !w.lp.SolveByRace(t.threads) {
			return
		}
	}
	if !w.resolveRoot(root) {
		return
	}
	w.roundAtRoot()
	if !w.resolveRoot(root) {
		return
	}
	s := w.sendScout()
	defer s.recall() // after a panic too
	if s == nil && t.depth == 0 && t.restarts == 0 {
		w.searchAtRoot()
	}
	open := w.resolveRoot(root) && (!t.has(cutting) || w.cut(root, s))
	if open && !w.wantsRestart() {
		w.hear(s, scoutPatience)
	}
	s.recall()
	if !open || !w.resolveRoot(root) {
		return
	}
	t.rootX = slices.Clone(w.lp.X)
	if !w.wantsRestart() {
		w.searchAtRoot()
	}
	switch {
	case !w.resolveRoot(root):
	case w.wantsRestart():
		w.stack = append(w.stack, root)
	default:
		t.rootStand = w.lp.Snapshot()
		w.settle(root)
	}
}

// resolveRoot solves the root's LP within the latest bounds, and reports whether it is still open.
func (w *worker) resolveRoot(root *node) bool {
	for {
		w.facts, w.domain.GlobalBounds, w.pricedAt = append(w.facts, w.domain.GlobalBounds...), w.domain.GlobalBounds[:0], model.Inf
		w.toRoot()
		w.show("propagation")
		if w.domain.Failed() || !w.solveLP(root) {
			return false
		}
		w.tree.prices.record(w.lp)
		w.fractional = w.lp.Fractional(w.fractional[:0])
		if len(w.fractional) > 0 {
			return true
		}
		if !w.offer(w.lp.X) {
			return true
		}
	}
}

// cut adds rounds of cuts while the bound rises, and then keeps those that are tight.
func (w *worker) cut(root *node, s *scout) (open bool) {
	t, lp, d := w.tree, w.lp, w.domain
	m := t.stage.model
	uncut := lp.Basis()
	separator := cuts.New(m, d, t.stage.implied)
	off := func(j int32) bool { return lp.X[j] > d.Lower(int(j))+1e-6 && lp.X[j] < d.Upper(int(j))-1e-6 }
	first, rounds := lp.Objective, mostRounds
	if t.depth > 0 {
		rounds = nestedRounds
	}
	if t.restarts == 0 {
		t.uncut = first
	}
	for round, stalls := 0, 0; round < rounds && stalls < mostStalls && len(w.fractional) > 0 && !w.wantsRestart(); round++ {
		before := lp.Objective
		separator.Separate(lp.Model, lp.X, lp)
		chosen := separator.Select(lp.X, off, 50+m.Rows()/4, 1000+m.A.Nonzeros()/2)
		w.mon.Spend(int64(separator.Work))
		separator.Work = 0
		if len(chosen) == 0 {
			break
		}
		for _, slack := range lp.Change(chosen, cutPatience) {
			separator.Add(slack, nil)
		}
		w.show("cuts")
		w.hear(s, 1)
		if !w.resolveRoot(root) {
			return false
		}
		// A gain counts beside what the cuts have gained so far, or beside twice the gap if that is less.
		gained := lp.Objective - t.uncut
		if lp.Objective-before > stallShare*min(gained, 2*(w.cutoff-lp.Objective))+1e-7*math.Abs(first) {
			stalls = max(stalls-1, 0)
		} else {
			stalls++
		}
		w.progress(root)
	}
	if lp.Cuts() > 0 && w.lp.Objective-first <= futileShare*min(w.cutoff-first, math.Abs(first)*0.01) {
		lp.DropCuts(uncut)
	} else if lp.Cuts() > 0 {
		lp.Change(nil, 0)
	}
	return w.resolveRoot(root)
}

// progress reports from the root, where the worker is alone.
func (w *worker) progress(root *node) {
	t := w.tree
	if w.best.objective < t.best.objective {
		t.best = w.best
	}
	t.adoptTarget(t.stage)
	t.bound = max(t.bound, min(t.stage.step.lifted(root.bound), t.discarded))
	t.tell(tally{})
}

// roundAtRoot tries the cheapest heuristics on the first LP's point.
func (w *worker) roundAtRoot() {
	if !w.tree.has(finding) || len(w.fractional) == 0 {
		return
	}
	x, stand := slices.Clone(w.lp.X), w.lp.Snapshot()
	w.offer(w.finder.RoundFreely(w.fractional, w.cutoff))
	for _, cautious := range []bool{false, true} {
		w.offer(w.finder.Round(x, cautious, w.cutoff, 100+w.lp.Model.Rows()))
	}
	w.lp.Restore(stand)
}

// jump tries feasibility jump, once, if there is no point yet.
func (w *worker) jump() {
	if t := w.tree; t.has(finding) && w.best.objective == model.Inf && t.depth == 0 && t.restarts == 0 && !w.jumped {
		work := 500_000 + 50*t.stage.model.A.Nonzeros()
		w.offer(heuristics.Jump(w.domain.Tightened(t.stage.model), w.random, work))
		w.mon.Spend(int64(work))
		w.jumped = true
	}
}

// searchAtRoot dives from the root's last LP.
func (w *worker) searchAtRoot() {
	if !w.tree.has(finding) || len(w.fractional) == 0 {
		return
	}
	stand := w.lp.Snapshot()
	w.dive(500 + w.lp.Model.Rows())
	w.lp.Restore(stand)
	w.jump()
}

// wantsRestart reports whether so much is fixed that presolve should have another look.
func (w *worker) wantsRestart() bool {
	t := w.tree
	return t.has(restarting) && t.has(presolving) && t.restarts < mostRestarts && w.treeNodes < restartNodes &&
		w.fixedAtRoot > 0 && float64(w.fixedAtRoot) >= restartShare*float64(t.integers)
}

func (w *worker) show(step string) {
	if w.tree.inspect != nil && !w.domain.Failed() {
		w.tree.inspect.afterStep(step, w.tree.stage, w.domain.Tightened(w.lp.Model), w.cutoff)
	}
}

func (w *worker) showNode(n *node) {
	if w.tree.inspect != nil {
		w.tree.inspect.afterNode(w, n)
	}
}
