package heuristics

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// rens is Berthold's relaxation enforced neighbourhood search. It fixes the integers that are whole
// at the LP's point, and leaves each of the others its two nearest values.
type rens struct{}

func (rens) Run(c *Context) []float64 { return c.searchSubMIP(rensModel(c)) }

func rensModel(c *Context) *model.Model {
	d := c.LP.Domain
	defer d.Backtrack(d.Level())
	n := c.newNeighbourhood(nil)
	n.diveUntilEnough(nearest)
	n.fixColumns(func(int) bool { return false })
	sub := n.subMIP()
	if sub == nil {
		return nil
	}
	for _, j := range n.free {
		sub.ColLower[j] = d.Clamp(j, math.Floor(c.LP.X[j]))
		sub.ColUpper[j] = d.Clamp(j, math.Ceil(c.LP.X[j]))
	}
	return sub
}
