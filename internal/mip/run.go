package mip

import (
	"context"
	"math"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

// point is a checked point of a run's model.
type point struct {
	x         []float64
	objective float64
	// doubtful says of a point that was turned down that nothing was proved.
	doubtful bool
}

var noPoint = point{objective: model.Inf}

// run is the search of a minimization whose only discrete part is integer columns.
type run struct {
	ctx context.Context
	rules
	model *model.Model
	mon   *method.Monitor
	depth int // 0 unless it is a heuristic of another run
	// ceiling is an objective above which no point is of use.
	ceiling float64
	// judge checks a point, and with sure set proves the optimum for its integers.
	judge func(x []float64, sure bool) point
	// report, if set, is called when the point, the bound or the counts have changed.
	report    func(more tally)
	presolved func(*solver.Presolved)

	best  point
	bound float64
	nodes int
	work  int64 // of the stages that are over
	// relaxed says that the relative gap applies. It does not while the work is slight, so that a
	// small model gets its very optimum.
	relaxed bool
	uncut   float64      // the objective of the first LP
	costs   *pseudocosts // by column of model, from the stages that are over
}

// solve goes through the stages.
func (r *run) solve() ending {
	s := wholeStage(r.model)
	for restarts := 0; ; restarts++ {
		start, spent := time.Now(), r.mon.Done()
		s = r.prepare(s)
		if r.presolved != nil && restarts == 0 && r.has(presolving) && s != nil {
			r.presolved(&solver.Presolved{Rows: s.model.Rows(), Columns: s.model.Cols(), Nonzeros: s.model.A.Nonzeros(), Time: time.Since(start)})
		}
		if s == nil {
			r.bound = max(r.bound, r.target(wholeStage(r.model), r.best.objective).proved)
			r.tell(tally{})
			return exhausted
		}
		t := newTree(r, s, restarts)
		end := t.solve()
		r.work += r.mon.Done() - spent + t.helperWork
		if end != restarted {
			return end
		}
		s = t.remainder()
	}
}

func (r *run) tell(more tally) {
	r.nodes += more.nodes
	if r.report != nil {
		r.report(more)
	}
}

// target says which nodes are of use, given the best point.
type target struct {
	// cutoff is the objective above which a node is pruned. proved is the bound that holds
	// once all are.
	cutoff, proved float64
}

// roundoffGap is the relative difference of two objectives that may be only rounding.
const roundoffGap = 1e-9

func (r *run) target(s *stage, best float64) target { return r.targetWith(s, best, r.relaxed) }

// targetWith leaves room for the gap, and goes down to a value that the objective can take.
func (r *run) targetWith(s *stage, best float64, relaxed bool) target {
	t := target{min(best, r.ceiling), best}
	if best < model.Inf {
		least := max(r.absolute, roundoffGap*math.Abs(best))
		t.cutoff = min(t.cutoff, best-least)
		if wide := best - r.gap*(1-1e-6)*math.Abs(best); relaxed && wide < t.cutoff {
			t.cutoff, t.proved = wide, wide
		}
	}
	if steps := (t.cutoff - s.model.Offset) / s.grain; math.Abs(steps) < 1/roundoffGap {
		reachable := s.model.Offset + s.grain*math.Floor(steps+min(1e-6, (best-t.cutoff)/s.grain/2))
		t = target{min(t.cutoff, reachable+s.grain*min(1e-4+roundoffGap*math.Abs(steps), 0.5)), max(t.proved, min(reachable+s.grain, best))}
	}
	if best-t.proved <= r.absolute {
		t.proved = best
	}
	return t
}

// lifted returns a bound raised to a value that the objective can take.
func (s *stage) lifted(bound float64) float64 {
	if steps := (bound - s.model.Offset) / s.grain; math.Abs(steps) < 1/roundoffGap {
		return max(bound, s.model.Offset+s.grain*math.Ceil(steps-1e-4-roundoffGap*math.Abs(steps)))
	}
	return bound
}
