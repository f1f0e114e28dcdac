package proof

import (
	"context"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// OffTheVertices proves the optimum that a first-order method claims of an LP, on the face where it
// stands. It seeks no basis, and gives up after so much work. It returns the verdict or nil, and the
// work that it has done.
func OffTheVertices(
	ctx context.Context, m *model.Model, claim *model.Solution, opt method.Options, work int64,
) (_ *Verdict, spent int64) {
	p := New(ctx, m, opt, method.NoLimit)
	v := p.onFaces(claim, work)
	return v, p.Pivots.Spent()
}

// WithoutPivots proves the optimum that the barrier method claims of an LP, on its face or else inside
// the bounds. It gives up after about so much work.
func (p *Prover) WithoutPivots(claim *model.Solution, work int64) *Verdict {
	// The two ways together may spend a little over three times what each is given.
	const shares = 4
	return firstOf(claim, work/shares, p.onFaces, p.inside)
}

// onFaces solves the equations of the claim's face by LU factors, and for an LP then by conjugate gradients.
func (p *Prover) onFaces(claim *model.Solution, work int64) *Verdict {
	if p.m.Quadratic() {
		return p.onFacesByLU(claim, work)
	}
	return firstOf(claim, work, p.onFacesByLU, p.onFacesByIteration)
}

// onFacesByLU gets a small share of the work, since the factors are either sparse or far too dear.
func (p *Prover) onFacesByLU(claim *model.Solution, work int64) *Verdict {
	const factorShare = 4
	defer p.stage.allow(method.Unlimited)
	p.stage.allow(leastFaceWork + work/factorShare)
	return p.considerEach(p.refiner.Faces(claim), maxFaces)
}

func (p *Prover) onFacesByIteration(claim *model.Solution, work int64) *Verdict {
	defer p.stage.allow(method.Unlimited)
	p.stage.allow(leastFaceWork + work)
	return p.considerEach(p.refiner.FacesWithoutFactors(claim), maxFaces)
}

// onFacesBriefly is onFacesByIteration with a small share of the work. Where factors can be afforded,
// the crossover that comes next is the surer way.
func (p *Prover) onFacesBriefly(claim *model.Solution, work int64) *Verdict {
	const share = 16
	return p.onFacesByIteration(claim, work/share)
}
