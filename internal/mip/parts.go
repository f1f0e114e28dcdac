package mip

import (
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/verify"
)

// search solves a part of the user's model. If that is the whole, its bounds are the job's.
func (j *job) search(m *model.Model, rules rules, whole bool) ending {
	end, bound := j.searchPart(m, rules, whole)
	if whole && end == exhausted {
		j.note(noPoint, bound, tally{})
	}
	return end
}

// searchPart returns, for a part that is exhausted, a bound on its objective.
func (j *job) searchPart(m *model.Model, rules rules, whole bool) (ending, float64) {
	s := writeOut(m)
	if verify.FindCrossed(s.plain) != nil {
		return exhausted, model.Inf
	}
	r := j.newRun(s, rules, whole)
	end := r.solve()
	var broken []verify.Violation
	x := r.best.x
	switch {
	case end == endless:
		relaxed := j.solveLP(j.ctx, m.Relaxed().Widened())
		if relaxed.Status != model.Unbounded {
			return j.unsettled(), 0
		}
		column := s.touched(relaxed.Ray)
		if column < 0 {
			return j.seekStart(m, relaxed.Ray, rules), model.Inf
		}
		broken, x = []verify.Violation{{Index: column}}, relaxed.Ray
	case end == exhausted && x != nil:
		broken = verify.Discreteness(s.open, x[:m.Cols()])
	}
	if broken == nil {
		return end, r.bound
	}
	bound := model.Inf
	for _, half := range s.split(m, broken[0].Index, x) {
		end, below := j.searchPart(half, rules, false)
		if end != exhausted {
			return end, 0
		}
		bound = min(bound, below)
	}
	return exhausted, bound
}

func (j *job) unsettled() ending {
	if j.ctx.Err() != nil {
		return stopped
	}
	return stuck
}

// seekStart looks for any point of m, from which the ray makes it unbounded.
func (j *job) seekStart(m *model.Model, ray []float64, rules rules) ending {
	rules.nodeLimit -= j.tally.nodes
	rules.inspect = nil
	seeker := &job{ctx: j.ctx, user: m.Feasibility(), rules: rules, mon: j.mon, best: noPoint}
	seeker.opt.Tolerance = j.opt.Tolerance
	end := seeker.search(seeker.user, rules, false)
	j.note(noPoint, -model.Inf, seeker.tally)
	if seeker.best.x == nil {
		return end
	}
	j.start, j.ray = point{x: seeker.best.x[:m.Cols()], warnings: seeker.best.warnings}, ray
	return endless
}

// newRun returns the run of a part. Only its points that break no open switch reach the job.
func (j *job) newRun(s *switched, rules rules, whole bool) *run {
	rules.nodeLimit -= j.tally.nodes
	r := &run{ctx: j.ctx, rules: rules, model: s.plain, mon: j.mon, best: point{objective: j.best.objective}, bound: -model.Inf, ceiling: model.Inf}
	if whole && len(j.best.x) == s.plain.Cols() {
		r.best = j.best
	}
	r.judge = func(x []float64, earlier point) point { return j.judge(s.chosen(x), x, earlier.warm) }
	told := r.best.objective
	r.report = func(more tally) {
		p, bound := noPoint, -model.Inf
		if r.best.objective < told && verify.Discreteness(s.open, r.best.x[:s.open.Cols()]) == nil {
			p = r.best
		}
		if whole {
			bound = r.bound
		}
		told = r.best.objective
		j.note(p, bound, more)
	}
	if whole {
		r.presolved = func(p *solver.Presolved) {
			j.lock.Lock()
			defer j.lock.Unlock()
			j.presolved = p
		}
	}
	return r
}
