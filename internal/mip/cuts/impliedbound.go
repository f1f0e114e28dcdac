package cuts

import "example.com/lpsolve/internal/mip/propagation"

// impliedBounds turns each implication that probing has found into a cut, if the point violates it.
type impliedBounds struct{}

func (impliedBounds) Separate(g *Generator) {
	work := g.eachImplication(g.domain, func(side propagation.Side, b variableBound) {
		if !(side.At(g.x) < b.slope*g.x[b.column]+b.base-fractionTol) {
			return
		}
		// slope·x[column] − side ≤ −base
		g.clearCut()
		g.cut.Add(int32(side.Column()), -side.Sign())
		g.cut.Add(b.column, b.slope)
		g.finishCut(-b.base, 1, 0)
	})
	g.work += work
}
