package proof

import (
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// plainAbove is the number of nonzeros from which solving a claim again may take more
// time or memory than a method without factors took to find it.
const plainAbove = 500_000

// Plain reports whether an optimum of m may be proved as it stands, with no factorization.
// The user must have asked for less than the default accuracy.
func Plain(m *model.Model, tol verify.Tolerance) bool {
	return !m.Quadratic() && tol.Loose() && m.A.Nonzeros() >= plainAbove
}

// asItStands returns the verdict of an optimum whose own duals bound the objective, and
// whose point is feasible within the tolerance, or else nil.
func asItStands(m *model.Model, claim *model.Solution, tol verify.Tolerance) *Verdict {
	e := (&model.Solution{Status: model.Optimal, X: m.Clipped(claim.X), Y: claim.Y}).Evidence()
	proof, miss := verify.NewProver(m, m.Tails(), tol).Measure(e), verify.Feasibility(m, e.X.Hi)
	if !(proof.Dual <= nearlyDualError && miss <= tol.Accept() && proof.Decides(model.Optimal, tol.Accept())) {
		return nil
	}
	v := newVerdict(e, proof, nil)
	v.Miss = miss
	v.Error = proof.Dual
	v.Partial = proof.Dual > verify.Sharp
	return v
}
