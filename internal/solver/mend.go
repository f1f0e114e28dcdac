package solver

import (
	"time"

	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof"
)

// mend is for a method that has failed, and that can correct its last vertex by steps of its own. It
// returns no result if they do not help.
func (r *retrier) mend(a *attempt) (*Result, *proof.Verdict) {
	last := a.lastPoint()
	if a.method.correct == nil || last == nil || last.Basis == nil {
		return nil, nil
	}
	limit := method.NoLimit
	if r.opt.IterationLimit != nil {
		limit = max(*r.opt.IterationLimit-a.mon.Iterations(), 0)
	}
	start := time.Now()
	r.prover = proof.New(r.ctx, r.model, r.opt.Options, limit)
	v := r.prover.Mend(last.Basis, a.method.correct, a.mon.Spent())
	if v == nil {
		return nil, nil
	}
	result := a.progress()
	result.ProofTime = r.proofTime + time.Since(start) - result.addPhases(r.prover.Pivots.Phases())
	result.conclude(r.model, v.Solution, v)
	return result, v
}
