package mip

import (
	"example.com/lpsolve/internal/mip/heuristics"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// errands is a worker's account of its heuristics. Each kind may take a share of the work,
// which grows with its success.
type errands struct {
	dives, searches account
	credit          int64   // the work of the root
	fixShare        float64 // of the integers, in the next neighbourhood
	jumped          bool
}

type account struct {
	work        int64
	tries, wins int
}

func newErrands() errands { return errands{fixShare: 0.6} }

func (a *account) within(share float64, work int64) bool {
	return float64(a.work) <= share*float64(work)*(0.3+3*float64(a.wins+1)/float64(a.tries+2))
}

const (
	diveShare, searchShare = 0.04, 0.12
	// searchNodes is the size of a neighbourhood's tree.
	searchNodes = 200
)

// dive goes down from the LP's point by the next rule.
func (w *worker) dive(iterations int) {
	rules := []heuristics.Rule{w.byCosts, heuristics.Upward, w.finder.ByLocks, w.finder.ByLength}
	if w.guide != nil {
		rules = append(rules, heuristics.Toward(w.guide))
	}
	before := w.work()
	better := w.offer(w.finder.Dive(rules[(w.dives.tries+w.number+w.tree.restarts)%len(rules)], w.cutoff, iterations))
	w.dives.note(w.work()-before, better)
}

func (a *account) note(work int64, won bool) {
	a.work, a.tries = a.work+work, a.tries+1
	if won {
		a.wins++
	}
}

// byCosts rounds the way that the pseudocosts find cheaper, where the other way is dearest.
func (w *worker) byCosts(j int, x float64) (up bool, fear float64) {
	f := x - float64(int64(x))
	if f < 0 {
		f++
	}
	rise, fall := (1-f)*w.costs.gain(2*j)+1e-12, f*w.costs.gain(2*j+1)+1e-12
	if f > 0.7 || f >= 0.3 && rise < fall {
		return true, rise / fall
	}
	return false, 10 * fall / rise
}

// diveBelow dives from a node that has just been split, if the dives have work to spare.
func (w *worker) diveBelow() {
	if w.tree.has(finding) && w.solved.depth > 0 && w.setbacks == 0 && w.dives.within(diveShare, w.work()) && w.stack[len(w.stack)-1].stand != nil {
		w.dive(200 + w.nodeIterations/10)
		w.stale = true
	}
}

// wantsErrand reports whether the worker is due to search a neighbourhood.
func (w *worker) wantsErrand() bool {
	t := w.tree
	if !t.has(finding) || t.depth > 1 || w.number != len(t.workers)-1 || t.rootStand == nil {
		return false
	}
	if len(t.workers) == 1 {
		return w.treeNodes > 10 && w.searches.within(searchShare/float64(1+t.depth), w.work())
	}
	return w.searches.tries < 2 || w.searches.within(searchShare*float64(len(t.workers)), w.work()+w.credit)
}

// runErrand searches a neighbourhood, if one is due: of the root's point at first, and later of
// the node that was solved last.
func (w *worker) runErrand() bool {
	if !w.wantsErrand() {
		return false
	}
	if n := w.solved; n != nil && n.depth > 0 && w.searches.tries > 1 && len(w.path) > 0 {
		w.domain.Backtrack(min(len(w.path), w.domain.Level()) / 2)
		w.path = w.path[:w.domain.Level()]
	} else {
		w.toRoot()
		w.lp.Restore(w.tree.rootStand)
	}
	w.stale = true
	if !w.domain.Failed() && w.lp.SolveUnchecked(w.cutoff, 1000+2*w.lp.Model.Rows()) == relaxation.Solved {
		w.searchAround()
	} else {
		w.searches.note(quantum, false)
	}
	return true
}

// searchAround searches a neighbourhood of the LP's point, and mostly of the best point too.
func (w *worker) searchAround() {
	before, guide, better := w.work(), w.guide, false
	if w.searches.tries%4 == 0 {
		guide = nil
	}
	if sub := w.finder.Neighbourhood(guide, w.fixShare, w.cutoff, 1000+2*w.lp.Model.Rows()); sub != nil {
		better = w.offer(w.searchWithin(sub))
	}
	w.searches.note(w.work()-before+quantum/4, better)
}

// searchWithin runs a small search of a part of the stage. The next part is made larger if this
// one is exhausted, and else smaller.
func (w *worker) searchWithin(sub *model.Model) []float64 {
	t := w.tree
	r := &run{ctx: t.ctx, rules: t.rules, model: sub, mon: w.mon, depth: t.depth + 1, ceiling: w.cutoff, best: noPoint, bound: -model.Inf, relaxed: true}
	r.threads, r.inspect, r.seed, r.nodeLimit, r.gap = 1, nil, w.random.Uint64(), (searchNodes+w.nodes/20)/(1+3*t.depth), max(t.gap, 1e-4)
	r.costs = w.costs
	r.judge = func(x []float64, _ point) point {
		const tol = 1e-6
		x = sub.Snapped(x)
		if !(verify.Feasibility(sub, x) <= tol) {
			return noPoint
		}
		return point{x: x, objective: sub.Objective(x)}
	}
	if r.solve() == exhausted {
		w.fixShare = max(w.fixShare-0.1, 0.2)
	} else if r.best.x == nil {
		w.fixShare += (1 - w.fixShare) / 4
	}
	return r.best.x
}
