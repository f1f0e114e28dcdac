package branching

import (
	"math"

	"example.com/lpsolve/internal/mip/propagation"
)

const (
	// reliableObservations is the number from which a side needs no strong branching.
	reliableObservations = 4
	// Strong branching may take strongShare of the nodes' iterations, and strongCredit more, so that
	// the first decisions are well made. Each level of sub-MIP divides the credit further.
	strongShare, strongCredit, subMIPDivisor = 0.5, 5000, 9
	// A child gets twice the iterations of an average node, within these limits.
	leastIterations, mostIterations = 10, 50
	// Before so many nodes their average says nothing.
	firstNodes = 5
)

// threshold returns the observations that make a pseudocost reliable. It falls as strong
// branching uses up its share.
func (r *Reliability) threshold(n Node) float64 {
	allowed := strongShare*float64(n.Iterations) + strongCredit/float64(1+subMIPDivisor*r.SubMIPDepth)
	switch used := float64(r.strongIterations); {
	case r.NoStrongBranching || used > 2*allowed:
		return 0
	case used > allowed || r.SubMIPDepth > 0:
		return 1
	}
	return reliableObservations
}

func iterationLimit(n Node) int {
	if n.Nodes < firstNodes {
		return mostIterations / 2
	}
	return min(max(2*n.Iterations/(n.Nodes+1), leastIterations), mostIterations)
}

// strongBranch measures the gains of a candidate. If a child is cut off, it returns the other's bound.
func (r *Reliability) strongBranch(n Node, c *candidate) (proved *propagation.Literal) {
	up := propagation.AtLeast(c.column, math.Ceil(r.LP.X[c.column]))
	var cutOff bool
	c.gains.Up, cutOff = r.solveChild(n, up)
	if cutOff {
		return new(up.Not())
	}
	c.gains.Down, cutOff = r.solveChild(n, up.Not())
	if cutOff {
		return &up
	}
	c.score = r.score(c.column, c.gains)
	return nil
}

// solveChild takes a few dual simplex steps in a child, and updates the pseudocosts.
func (r *Reliability) solveChild(n Node, bound propagation.Literal) (gain float64, cutOff bool) {
	before := r.Monitor.Iterations()
	objective, cutOff := r.LP.StrongBranch(bound, n.Cutoff, iterationLimit(n))
	r.strongIterations += r.Monitor.Iterations() - before + 1
	gain = max(objective-r.LP.Objective, 0)
	r.Pseudocosts.Observe(Observation{
		Side:       bound.Side,
		UnitGain:   gain / bound.Violation(r.LP.X),
		Measured:   !cutOff || objective > n.Cutoff,
		CutOff:     cutOff,
		Inferences: r.LP.Domain.Inferences(),
	})
	return gain, cutOff
}
