package mip

import (
	"context"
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
	// warnings say where the point leans on the allowance for rounding.
	warnings []string
	// proved is the result of the LP with its integers fixed, unless no column was left.
	proved *solver.Result
	// warm, if set, is where the LP of a later point should start.
	warm *model.Basis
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
	// judge returns the best point with the integers of x. It may start from an earlier one.
	judge func(x []float64, earlier point) point
	// report, if set, is called when the point, the bound or the counts have changed.
	report    func(more tally)
	presolved func(*solver.Presolved)

	best  point
	bound float64
	// discarded is a bound on the objective of all points that the search has thrown away.
	discarded float64
	nodes     int
	work      int64 // of the stages that are over
	// relaxed says that the gaps apply. They do not while the work is slight, so that a
	// small model gets its very optimum.
	relaxed bool
	uncut   float64      // the objective of the first LP
	costs   *pseudocosts // by column of model, from the stages that are over
}

// solve goes through the stages.
func (r *run) solve() ending {
	s := wholeStage(r.model)
	r.discarded = model.Inf
	for restarts := 0; ; restarts++ {
		start, spent := time.Now(), r.mon.Done()
		s = r.prepare(s)
		if r.presolved != nil && restarts == 0 && r.has(presolving) && s != nil {
			r.presolved(&solver.Presolved{Rows: s.model.Rows(), Columns: s.model.Cols(), Nonzeros: s.model.A.Nonzeros(), Time: time.Since(start)})
		}
		if s == nil {
			r.bound = max(r.bound, min(r.discarded, r.best.objective))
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
