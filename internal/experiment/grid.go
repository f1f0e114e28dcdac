package experiment

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
)

// Kind is a family of random problems, with the sizes and the methods that suit it.
type Kind struct {
	Name, Summary string
	Rows, Columns []int
	Methods       []string
	perColumn     int // entries; 0 if it is dense
	draw          func(r *rand.Rand, rows, cols int) *model.Model
}

// LinearMethods are those that the survey compares.
var LinearMethods = []string{"simplex", "barrier"}

// Kinds are the families of the growth experiment, the default first.
var Kinds = []Kind{
	{
		Name: "gaussian", Summary: "dense, with normal entries",
		Rows: []int{25, 50, 100, 200}, Columns: []int{50, 100, 200, 400},
		Methods: LinearMethods, draw: generate.Gaussian,
	},
	{
		Name: "packing", Summary: "dense, with positive entries",
		Rows: []int{25, 50, 100, 200}, Columns: []int{50, 100, 200, 400},
		Methods: LinearMethods, draw: generate.Packing,
	},
	{
		Name: "banded", Summary: "packing, with five entries in each column, on nearby rows",
		Rows: []int{100, 300, 1000, 3000}, Columns: []int{300, 1000, 3000, 10_000},
		Methods: LinearMethods, perColumn: generate.BandedEntries, draw: generate.Banded,
	},
	{
		Name: "quadratic", Summary: "convex QPs in whole numbers of 2 to 24 bits",
		Rows: []int{4, 8, 16}, Columns: []int{4, 8, 16, 32},
		Methods: []string{"ellipsoid"}, draw: generate.WholeQuadratic,
	},
}

// Grid is so many problems of a kind for each pair of its rows and columns.
type Grid struct {
	Kind
	Runs int
	Seed uint64
}

// Size returns the rows and nonzeros of the largest problem, added up.
func (g Grid) Size() float64 {
	rows := slices.Max(g.Rows)
	return float64(rows) + float64(cmp.Or(g.perColumn, rows))*float64(slices.Max(g.Columns))
}

// Len returns the number of problems.
func (g Grid) Len() int { return len(g.Rows) * len(g.Columns) * g.Runs }

func (g Grid) place(k int) (rows, cols, run int) {
	pair := k / g.Runs
	return g.Rows[pair/len(g.Columns)], g.Columns[pair%len(g.Columns)], k % g.Runs
}

// ProblemName returns the name of problem k.
func (g Grid) ProblemName(k int) string {
	rows, cols, run := g.place(k)
	return fmt.Sprintf("%s %dx%d #%d", g.Name, rows, cols, run+1)
}

// Problem returns problem k. It depends only on the seed and on what its name says.
func (g Grid) Problem(k int) *model.Model {
	rows, cols, run := g.place(k)
	size := uint64(rows)<<32 | uint64(cols)
	return g.draw(rand.New(rand.NewPCG(g.Seed^uint64(run)<<32, size)), rows, cols)
}
