// Package mip solves integer models by branch and cut.
//
// A job is the user's model. A run solves a minimization with integer columns and nothing
// else that is discrete, in stages: each is presolved from the last, and has a root and a tree.
// Workers search that tree, and some of their heuristics are small runs of their own.
package mip

import (
	"cmp"
	"context"
	"math"
	"sync"
	"time"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/limit/patience"
	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// part is a set of the search's components. Any of them may be left out.
type part uint

const (
	presolving part = 1 << iota
	probing
	propagating
	learning
	cutting
	finding // the heuristics
	fixing  // by reduced costs
	trying  // strong branching
	restarting
	allParts = restarting<<1 - 1
)

// rules are the settings of a run.
type rules struct {
	parts part
	seed  uint64
	// The search may end at either gap. constant is that of the user's objective, which the search
	// leaves out of its own, so that it cannot take their digits.
	gap, absoluteGap, constant float64
	threads                    int
	nodeLimit                  int
	// iterationsFree says that there is no limit on them.
	iterationsFree bool
	inspect        inspector // nil except in tests
}

// inspector is shown each step that throws points away, so that a test can carry a known optimum
// through them. Several workers may call it at once.
type inspector interface {
	// afterStep gets the model that a step at the root leaves of a stage.
	afterStep(step string, s *stage, left *model.Model, cutoff float64)
	// afterNode gets a worker that has closed a node, or has put its children on its stack.
	afterNode(w *worker, n *node)
	// afterConflict gets literals that cannot all hold below the worker's cutoff.
	afterConflict(w *worker, clause []propagation.Literal)
}

func (r rules) has(p part) bool { return r.parts&p != 0 }

// defaultAbsoluteGap returns a millionth of the least that a column is worth: its cost, over a
// unit or over all its values if those are smaller. It is at most solver.DefaultAbsoluteGap.
func defaultAbsoluteGap(m *model.Model) float64 {
	least := 1.0
	for j, c := range m.Cost {
		if worth := math.Abs(c) * min(math.Abs(model.Magnitude(m.ColLower[j], m.ColUpper[j])), 1); worth > 0 {
			least = min(least, worth)
		}
	}
	return solver.DefaultAbsoluteGap * least
}

// job is the solve of a user's model. Its objectives are those of a minimization with no constant.
type job struct {
	ctx context.Context
	// given is the model with its allowances, and user is that without the objective's constant.
	given, user *model.Model
	opt         solver.Options
	rules
	mon *method.Monitor
	// start and ray are set once the model is found to be unbounded.
	start point
	ray   []float64

	// lock guards what a solve that is abandoned still has to show.
	lock      sync.Mutex
	best      point
	bound     float64
	tally     tally
	presolved *solver.Presolved
}

// tally counts the work of the runs so far.
type tally struct{ nodes, iterations int }

// Solve solves m, integer model or not, which it does not change. At a limit, the result of an
// integer model has the best point that was checked, if there is one.
func Solve(ctx context.Context, m *model.Model, opt solver.Options) *solver.Result {
	if !m.Discrete() {
		return solver.Solve(ctx, m, opt)
	}
	return newJob(m, opt).solve(ctx)
}

func newJob(m *model.Model, opt solver.Options) *job {
	j := &job{given: verify.WithAllowances(m), opt: opt, best: noPoint, bound: -model.Inf}
	j.user = new(*j.given)
	j.user.Offset = 0
	j.rules = rules{parts: allParts, seed: opt.Seed, gap: solver.DefaultGap, constant: m.Sense() * m.Offset,
		threads: max(opt.Threads, 1), nodeLimit: math.MaxInt, iterationsFree: opt.IterationLimit == nil}
	if opt.Gap != nil {
		j.gap = *opt.Gap
	}
	if opt.AbsoluteGap != nil {
		j.absoluteGap = *opt.AbsoluteGap
	} else if j.gap > 0 {
		j.absoluteGap = defaultAbsoluteGap(m)
	}
	if opt.NodeLimit != nil {
		j.nodeLimit = *opt.NodeLimit
	}
	// Only one worker can stop at a count exactly.
	if opt.NodeLimit != nil || opt.IterationLimit != nil {
		j.threads = 1
	}
	if opt.Presolve == method.Off {
		j.parts &^= presolving | probing | restarting
	}
	return j
}

func (j *job) solve(ctx context.Context) *solver.Result {
	start := time.Now()
	chosen, _ := solver.Lookup(j.opt.Method)
	if err := solver.Objection(j.user, j.opt); err != nil {
		return solver.Refusal(cmp.Or(chosen.Name, j.opt.Method), err)
	}
	ctx, stop := memory.Watch(ctx)
	defer stop()
	limit := method.NoLimit
	if j.opt.IterationLimit != nil {
		limit = *j.opt.IterationLimit
	}
	j.ctx, j.mon = ctx, newMonitor(ctx, limit)
	decided, r := new(*solver.Result), &solver.Result{}
	if err := memory.Reserve(ctx, footprint(j.user)); err != nil {
		r.Status, r.Message = model.Limit, err.Error()
	} else if patience.Do(ctx, patience.Grace, func() { *decided = j.decide() }) {
		r = *decided
	} else {
		r = j.stopped(false)
	}
	j.lock.Lock()
	defer j.lock.Unlock()
	j.opt.Progress = nil
	r.Method, r.Presolved, r.Standing, r.Time = chosen.Name, j.presolved, new(j.finalStanding(r)), time.Since(start)
	r.Iterations, r.Phases = j.tally.iterations, []method.Phase{{Name: phase, Iterations: j.tally.iterations, Time: r.Time - r.ProofTime}}
	if r.Presolved != nil {
		r.Phases[0].Time -= r.Presolved.Time
	}
	return r
}

// footprint forecasts the memory of the copies of a model that a search starts with.
func footprint(m *model.Model) memory.Size {
	const perEntry, perLine = 150, 500
	return memory.Size(perEntry*m.A.Nonzeros() + perLine*(m.Rows()+m.Cols()))
}

const phase = "branch and cut"

func newMonitor(ctx context.Context, iterationLimit int) *method.Monitor {
	return method.NewMonitor(ctx, iterationLimit, nil, nil).Borrow(phase, nil)
}

// standing needs the lock.
func (j *job) standing() solver.Standing {
	best := decimal.Of(j.best.objective).Plus(j.constant).Float()
	bound := best
	if j.bound < j.best.objective {
		var err float64
		bound, err = decimal.Of(j.bound).Plus(j.constant).Rounded()
		if err > 0 {
			bound = math.Nextafter(bound, -model.Inf)
		}
	}
	sense := j.user.Sense()
	return solver.Standing{Best: sense*best + 0, Bound: sense*bound + 0, Nodes: j.tally.nodes, Iterations: j.tally.iterations}
}

// finalStanding has the objective of the result, which may have more digits. It needs the lock.
func (j *job) finalStanding(r *solver.Result) solver.Standing {
	s := j.standing()
	if j.best.x == nil || r.X == nil {
		return s
	}
	if j.bound >= j.best.objective || j.user.Sense()*(s.Bound-r.Objective) > 0 {
		s.Bound = r.Objective
	}
	s.Best = r.Objective
	return s
}

// note takes a better point, a higher bound and further counts, and tells the user.
func (j *job) note(p point, bound float64, more tally) {
	j.lock.Lock()
	defer j.lock.Unlock()
	if p.objective < j.best.objective {
		j.best = p
	}
	j.bound, j.tally = max(j.bound, bound), tally{j.tally.nodes + more.nodes, j.tally.iterations + more.iterations}
	if j.opt.Progress != nil {
		j.opt.Progress(j.standing())
	}
}
