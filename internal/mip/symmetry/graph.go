package symmetry

import (
	"cmp"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// graph has a vertex for each column of a model, and after those one for each row. The nonzeros are
// its edges. A symmetry of the model maps it onto itself, and keeps the colours and the coefficients.
type graph struct {
	model   *model.Model
	columns int32
	byRows  *sparse.Matrix
	// work counts the entries visited.
	work int64
}

func newGraph(m *model.Model) *graph {
	return &graph{model: m, columns: int32(m.Cols()), byRows: m.A.Transpose()}
}

func (g *graph) vertices() int { return g.model.Cols() + g.model.Rows() }

// edges returns the neighbours of v, to each of which first must be added, and the coefficients.
func (g *graph) edges(v int32) (first int32, neighbours []int32, coefficients []float64) {
	if v < g.columns {
		neighbours, coefficients = g.model.A.Col(int(v))
		return g.columns, neighbours, coefficients
	}
	neighbours, coefficients = g.byRows.Col(int(v - g.columns))
	return 0, neighbours, coefficients
}

// colour is all that the model says of a vertex besides its edges.
type colour struct {
	kind         int
	lower, upper float64
	// detail is a column's cost, or a row's allowance.
	detail float64
}

// The kinds of vertex, in the order of their cells.
const (
	integerColumn = iota
	continuousColumn
	row
)

func (g *graph) colourOf(v int32) colour {
	m := g.model
	if i := int(v - g.columns); i >= 0 {
		c := colour{kind: row, lower: m.RowLower[i], upper: m.RowUpper[i]}
		if i < len(m.RowAllowance) {
			c.detail = m.RowAllowance[i]
		}
		return c
	}
	c := colour{continuousColumn, m.ColLower[v], m.ColUpper[v], m.Cost[v]}
	if m.Is(int(v), model.Integer) {
		c.kind = integerColumn
	}
	return c
}

// sortedByColour returns the vertices in the order of their colours, and the colour of each vertex.
func (g *graph) sortedByColour() (order []int32, colours []colour) {
	order, colours = sparse.Span(g.vertices()), make([]colour, g.vertices())
	for _, v := range order {
		colours[v] = g.colourOf(v)
	}
	slices.SortFunc(order, func(u, v int32) int {
		a, b := &colours[u], &colours[v]
		if *a == *b {
			return int(u - v)
		}
		return cmp.Or(a.kind-b.kind, cmp.Compare(a.lower, b.lower), cmp.Compare(a.upper, b.upper),
			cmp.Compare(a.detail, b.detail))
	})
	g.work += 40 * int64(len(order))
	return order, colours
}

// keepsEdges reports whether a permutation maps the edges of the moved vertices onto edges with the very
// same coefficients. scratch is by vertex, and is 0 before and after.
func (g *graph) keepsEdges(moved, image []int32, scratch []float64) bool {
	for _, v := range moved {
		first, from, coefficients := g.edges(v)
		_, to, imageCoefficients := g.edges(image[v])
		g.work += int64(3 * len(from))
		for t, u := range to {
			scratch[first+u] = imageCoefficients[t]
		}
		same := len(from) == len(to)
		for t, u := range from {
			same = same && scratch[image[first+u]] == coefficients[t]
		}
		for _, u := range to {
			scratch[first+u] = 0
		}
		if !same {
			return false
		}
	}
	return true
}

// scramble is a hash under which different sets of numbers seldom have the same sum. Where they do, a
// symmetry may be missed, but no false one is found.
func scramble(bits uint64) uint64 {
	const oddMultiplier = 0x9e3779b97f4a7c15
	bits = (bits ^ bits>>32) * oddMultiplier
	bits = (bits ^ bits>>29) * oddMultiplier
	return bits ^ bits>>32
}
