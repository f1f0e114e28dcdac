package proof

import (
	"context"
	"fmt"
	"math"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// Verdict is a verified answer, which need not be the one that was claimed.
type Verdict struct {
	model.Solution
	// Error is the backward error of the evidence; see verify.Proof.
	Error float64
	// Partial says that the model was too large to bring Error down to what its
	// own digits can tell.
	Partial bool
	// Unrefined says that it is a QP's optimum that only passed the screen.
	Unrefined bool
	// Miss is the primal residual of an optimum that was proved as it stands.
	Miss float64
	// Narrowness is a certificate's margin over the part that rounding may explain.
	Narrowness float64
	// Despite, if set, is the exact verdict, which rests on rounding alone.
	Despite model.Status
}

// Narrow reports whether rounding in the model's numbers may explain a certificate.
func (v *Verdict) Narrow() bool { return v.Status != model.Optimal && v.Narrowness <= 1 }

func newVerdict(e *model.Evidence, proof verify.Proof, basis *model.Basis) *Verdict {
	v := &Verdict{Solution: e.Solution(), Error: proof.Error(), Narrowness: proof.Margin / proof.Allowed}
	v.Objective, v.Basis = proof.Objective, basis
	return v
}

// Warnings says how the verdict falls short of a proof to every digit.
func (v *Verdict) Warnings() (warnings []string) {
	const tooLarge = "the model is too large to verify to every digit; "
	if v.Unrefined {
		warnings = append(warnings, tooLarge+"the optimum rests on its residuals in floating point")
	} else if v.Partial {
		const format = tooLarge + "the verdict is exact for one whose numbers differ by a relative %.0e"
		warnings = append(warnings, fmt.Sprintf(format, v.Error))
	}
	if v.Miss > 0 {
		const format = "the bound on the objective is proved, but the point was not refined; " +
			"it meets its rows within a relative %.0e"
		warnings = append(warnings, fmt.Sprintf(format, v.Miss))
	}
	if v.Despite != "" {
		const format = "to its last digit the model is %s, but only by the rounding of its numbers (a relative %.0e)"
		warnings = append(warnings, fmt.Sprintf(format, v.Despite, v.Error))
	}
	return warnings
}

// mostRaise is the share of the linear terms' gain that a raised diagonal may take back.
const mostRaise = 0.01

// Restate gives an optimum of a model that was made convex the objective of m, the user's own.
// It reports false if the raised diagonal is what holds the optimum in place, as it would on a ray.
func (v *Verdict) Restate(m *model.Model, tol verify.Tolerance) bool {
	if v.Status != model.Optimal {
		return true
	}
	raised := v.Objective
	v.Objective = verify.NewProver(m, m.Tails(), tol).Objective(v.X)
	gain := -m.Sense() * kernel.Dot(m.Cost, v.X)
	isSlight := math.Abs(raised-v.Objective) <= mostRaise*gain
	return gain <= 0 || isSlight || verify.Shortfall(m, raised, v.Objective) <= tol.Accept()
}

// BearsOut returns a method's own optimum, if it agrees with the one that is proved. This is for a
// method that does not end by refinement.
func (p *Prover) BearsOut(own model.Solution, proved *Verdict, m *model.Model) (model.Solution, error) {
	tol := p.opt.Tolerance.Accept()
	if own.Status != model.Optimal {
		return own, fmt.Errorf("the method took the model for %s, which more digits show that it is not", own.Status)
	}
	own.X = m.Clipped(own.X)
	own.Objective = p.Objective(own.X)
	if off := verify.Shortfall(m, own.Objective, proved.Objective); !(off <= tol) {
		return own, fmt.Errorf("%w: its objective is off by %.1e", method.ErrAccuracy, off)
	}
	if residual := verify.Feasibility(m, own.X); !(residual <= tol) {
		return own, fmt.Errorf("%w: within its bounds, its point has the primal residual %.1e", method.ErrAccuracy, residual)
	}
	return own, nil
}

// Confirm returns the verdict that someone else's claim leads to, or nil if its own digits cannot decide.
func Confirm(ctx context.Context, m *model.Model, claim *model.Solution, opt method.Options) *Verdict {
	evidence := &model.Solution{Status: claim.Status}
	switch claim.Status {
	case model.Optimal:
		evidence.X, evidence.Y = claim.X, claim.Y
	case model.Unbounded:
		evidence.X, evidence.Ray = claim.X, claim.Ray
	default:
		evidence.Farkas = claim.Farkas
	}
	v := New(ctx, m, opt, method.NoLimit).Prove(evidence, 0, false)
	if v == nil || v.Status != claim.Status && v.Narrow() {
		return nil
	}
	return v
}
