package proof

import (
	"errors"
	"reflect"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/crossover"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof/exact"
	"example.com/lpsolve/internal/solver/scale"
	"example.com/lpsolve/internal/solver/simplex"
)

// maxCorrections bounds iterative refinement, each round of which gains some digits.
const maxCorrections = 12

// helper returns a monitor that takes a helper's first offer, whatever it is.
func (p *Prover) helper(phase string) *method.Monitor {
	return p.Pivots.BorrowAside(phase, func(*model.Solution) bool { return true })
}

// Corrector solves the LP of a basis's magnified error, starting at opt.Basis. The activities of its
// rows have costs too. It returns the basis that it ends at, with any certificate, or nil.
type Corrector func(lp *model.Model, rowCost []float64, opt method.Options, mon *method.Monitor) *model.Solution

func correctBySimplex(lp *model.Model, rowCost []float64, opt method.Options, mon *method.Monitor) *model.Solution {
	next, _ := simplex.Settings{RowCost: rowCost, Magnified: true}.Finish(lp, opt, mon)
	return next
}

// Mend returns the verdict that a method's own corrections lead to from a basis, or nil. Exact arithmetic
// may confirm the last basis, but not change it.
func (p *Prover) Mend(basis *model.Basis, correct Corrector, spent int64) *Verdict {
	p.last, p.solved = &model.Solution{Basis: basis}, nil
	if v := p.refine(correct, spent); v != nil {
		return v
	}
	own := p.Pivots.Iterations()
	if v := p.exactly(briefExact); p.Pivots.Iterations() == own {
		return v
	}
	return nil
}

// pivot refines the last claim by the simplex method.
func (p *Prover) pivot(spent int64) *Verdict {
	defer p.Pivots.Pause()
	if p.last.Basis == nil && !p.findBasis() {
		return nil
	}
	return p.refine(correctBySimplex, spent)
}

// refine is iterative refinement: it solves the LP of the last basis's error, magnified,
// and then the basis that this ends at.
func (p *Prover) refine(correct Corrector, spent int64) *Verdict {
	defer p.Pivots.Pause()
	limit, f := p.Pivots.Spent()+leastStageWork+spent, p.refiner.Factors()
	for round := 0; ; round++ {
		refined := p.solved
		if round > 0 || refined == nil {
			refined = p.refiner.Basis(p.last)
		}
		if refined == nil {
			return nil
		}
		var v *Verdict
		switch s := p.last; {
		case s.Farkas != nil:
			v = p.consider(p.refiner.Farkas(s.Farkas), s.Basis)
		case s.Ray != nil:
			v = p.consider(p.refiner.Ray(refined.X, s.Ray), s.Basis)
		case refined != p.solved:
			v = p.consider(refined, s.Basis)
		}
		if v != nil || round == maxCorrections || p.Pivots.Spent() > limit {
			return v
		}
		lp, rowCost := p.refiner.Correction(refined)
		opt := p.opt
		opt.Basis = refined.Face
		next := correct(lp, rowCost, opt, p.helper("refinement"))
		if next == nil || next.Basis == nil || next.Status == p.last.Status && reflect.DeepEqual(next.Basis, p.last.Basis) {
			return nil
		}
		p.last = f.Undo(&model.Solution{Status: next.Status, Basis: next.Basis, Farkas: next.Farkas, Ray: next.Ray})
		if model.HasHugeDuals(refined.Y.Hi) {
			p.last.Y = refined.Y.Hi // for the margins that they have
		}
	}
}

// findBasis gives the last claim a basis: by a crossover from its point, or else by
// the dual simplex method.
func (p *Prover) findBasis() bool {
	f := p.refiner.Factors()
	var found *model.Solution
	if s := p.last; s.X != nil && s.Y != nil && s.Ray == nil {
		found, _ = crossover.Run(f.Apply(p.m), &model.Solution{X: f.Point(s.X), Y: f.Duals(s.Y)}, p.opt,
			p.helper("refinement"))
	}
	if found == nil || found.Basis == nil {
		found, _ = simplex.Dual(f.Apply(p.m), p.opt, p.helper("refinement"))
	}
	if found == nil || found.Basis == nil {
		return false
	}
	p.last = f.Undo(found)
	return true
}

// manyPivots within its work show that exact arithmetic can cope with a model's size.
const manyPivots = 10

// exactly solves the model in rational arithmetic, within so much work.
func (p *Prover) exactly(work int64) *Verdict {
	p.Pivots.Enter("exact")
	defer p.Pivots.Pause()
	var proof *exact.Proof
	var err error
	feasible := func() *model.Solution { return p.feasibleBasis(work) }
	switch {
	case p.Pivots.Cancelled():
		return nil
	case !p.m.Quadratic():
		proof, err = exact.ProveWithin(p.ctx, p.m, startAt(p.m, p.last), work)
	case p.last.Basis == nil:
		proof, err = exact.ProveQuadratic(p.ctx, p.m, nil, feasible, work)
	default:
		proof, err = exact.ProveQuadratic(p.ctx, p.m, p.last, feasible, work)
	}
	if err != nil {
		p.unaffordable = errors.Is(err, exact.ErrBudget)
		p.underWay = p.unaffordable && proof != nil && proof.Pivots >= manyPivots
		if p.underWay {
			p.Pivots.Add(proof.Pivots)
			p.last = &model.Solution{Basis: proof.Basis}
		}
		return nil
	}
	if proof.Crossed != nil {
		return &Verdict{Solution: proof.Solution}
	}
	p.Pivots.Add(proof.Pivots)
	v := newVerdict(proof.Evidence, p.Measure(proof.Evidence), proof.Basis)
	v.Error, v.Objective = 0, proof.Objective
	if p.m.Quadratic() {
		v.Basis = nil
	}
	return v
}

// feasibleBasis returns a basis of a QP's constraints that is feasible, or as nearly as
// so much work gets it. It is part of the exact phase, and counts no iterations.
func (p *Prover) feasibleBasis(work int64) *model.Solution {
	lp := p.m.Feasibility()
	f := scale.Choose(lp)
	mon := p.helper("exact").Silent()
	mon.Limit(work / 4)
	found, _ := simplex.Dual(f.Apply(lp), p.opt, mon)
	if found != nil {
		found = f.Undo(found)
	}
	return startAt(lp, found)
}

// startAt returns s if it has a whole basis, and else the basis of the rows.
func startAt(m *model.Model, s *model.Solution) *model.Solution {
	if s == nil || s.Basis == nil || s.Basis.Members() != m.Rows() {
		return &model.Solution{Basis: model.SlackBasis(m)}
	}
	return s
}
