package heuristics

import "example.com/lpsolve/internal/model"

// rins is Danna, Rothberg and Le Pape's relaxation induced neighbourhood search. It fixes the
// integers on which the LP's point agrees with the incumbent.
type rins struct{}

func (rins) Run(c *Context) []float64 { return c.searchSubMIP(rinsModel(c)) }

func rinsModel(c *Context) *model.Model {
	// Counting the fixed columns takes a pass over them, so it is done seldom, and not on a large model.
	const countEvery, mostCounted = 16, 2000
	d := c.LP.Domain
	defer d.Backtrack(d.Level())
	n := c.newNeighbourhood(c.Incumbent)
	n.diveUntilEnough(towardIncumbent)
	n.fixColumns(func(tried int) bool {
		return tried%countEvery == 0 && len(n.free) < mostCounted && n.count(d.Fixed) >= n.wanted
	})
	return n.subMIP()
}
