// Package heuristics holds the primal heuristics, which look for integer points. They prove nothing,
// and whatever they find is checked by the search.
package heuristics

import (
	"math/rand/v2"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/branching"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// Heuristic is one way to look for a point.
type Heuristic interface {
	// Run returns a point that it takes for feasible, or nil. The point need last only until the
	// next call. Run must leave the domain as it was, but may change the LP's basis and point.
	Run(c *Context) []float64
}

// Timing is a set of the moments at which the search calls a heuristic.
type Timing uint

const (
	// EveryLP is after each node's LP. The heuristic must not change the LP.
	EveryLP Timing = 1 << iota
	// FirstLP is after the root's first LP.
	FirstLP
	// BeforeLP is once in a search, before any LP.
	BeforeLP
	// NewIncumbent is after another heuristic has found one.
	NewIncumbent
	// Dive is whenever diving has work to spare. A bandit chooses the dive.
	Dive
	// Neighbourhood is whenever neighbourhood search has work to spare. A bandit chooses among these too.
	Neighbourhood
)

// Need is a set of the things that a heuristic cannot do without.
type Need uint

const (
	// AnIncumbent keeps a heuristic from being called until there is one.
	AnIncumbent Need = 1 << iota
	// NoIncumbent keeps it from being called once there is one.
	NoIncumbent
	// AnLPPoint has the LP solved before a neighbourhood is searched. Others start from the root's bounds.
	AnLPPoint
)

// Kind is a row of the table of heuristics.
type Kind struct {
	Name string
	Heuristic
	Timing Timing
	Needs  Need
	// Weight is its share of its bandit's work, until its successes say otherwise.
	Weight float64
}

// Table lists the heuristics in the order in which they are first called.
var Table = []Kind{
	{Name: "feasibility jump", Heuristic: feasibilityJump{}, Timing: BeforeLP},
	{Name: "simple rounding", Heuristic: simpleRounding{}, Timing: EveryLP | FirstLP},
	{Name: "shifting", Heuristic: shifting{}, Timing: FirstLP},
	{Name: "fix and propagate", Heuristic: fixAndPropagate{}, Timing: FirstLP},
	{Name: "fix and propagate by locks", Heuristic: fixAndPropagate{byLocks: true}, Timing: FirstLP},
	{Name: "one-opt", Heuristic: oneOpt{}, Timing: NewIncumbent, Needs: AnIncumbent},
	{"pseudocost diving", diving{byPseudocosts}, Dive, AnLPPoint, 1},
	{"upward diving", diving{upward}, Dive, AnLPPoint, 1},
	{"coefficient diving", diving{byLocks}, Dive, AnLPPoint, 1},
	{"vector length diving", diving{byVectorLength}, Dive, AnLPPoint, 1},
	{"guided diving", diving{towardIncumbent}, Dive, AnLPPoint | AnIncumbent, 1},
	{"RENS", neighbourhoodSearch{rens{}}, Neighbourhood, AnLPPoint, 1},
	{"RINS", neighbourhoodSearch{rins{}}, Neighbourhood, AnLPPoint | AnIncumbent, 4},
	{"feasibility pump", feasibilityPump{}, Neighbourhood, AnLPPoint | NoIncumbent, 0.5},
	{"local search", localSearch{}, Neighbourhood, 0, 0.5},
	{"connected mutation", neighbourhoodSearch{mutation{connected: true}}, Neighbourhood, AnIncumbent, 1},
	{"crossover", neighbourhoodSearch{crossover{}}, Neighbourhood, AnIncumbent, 0.5},
	{"reduced-cost neighbourhood", neighbourhoodSearch{byReducedCosts{}}, Neighbourhood, AnLPPoint, 0.5},
	{"mutation", neighbourhoodSearch{mutation{}}, Neighbourhood, AnIncumbent, 0.5},
	{"local branching", neighbourhoodSearch{localBranching{}}, Neighbourhood, AnIncumbent, 0.25},
}

// Context is what one worker's heuristics work with.
type Context struct {
	// Model is the presolved model, without the LP's cuts.
	Model       *model.Model
	LP          *relaxation.LP
	Monitor     *method.Monitor
	Random      *rand.Rand
	Pseudocosts *branching.Pseudocosts
	// SolveSubMIP searches a restriction of the model briefly. It returns its best point or nil, and
	// whether the search was complete.
	SolveSubMIP func(sub *model.Model) (x []float64, complete bool)

	// The search sets the next fields before each call.

	// Point is the optimum of the LP, and Fractional its fractional columns. They are set for EveryLP
	// and FirstLP. The other heuristics start from the LP's own point.
	Point      []float64
	Fractional []int
	Incumbent  []float64 // or nil; see SetIncumbent
	Cutoff     float64
	// Iterations limits the simplex iterations of a dive or a pump, and Work its work.
	Iterations int
	Work       int64

	locks         locks
	hasContinuous bool
	byRows        *sparse.Matrix // see rows
	earlier       [][]float64    // the last few incumbents before this one
	// freeShares has the share of the integers that each rule's next neighbourhood leaves free.
	freeShares map[neighbourhoodRule]float64
	// Scratch.
	fractional []int
	found      []float64
}

// NewContext returns a context for m. The caller sets its other exported fields.
func NewContext(m *model.Model) *Context {
	return &Context{
		Model:         m,
		locks:         countLocks(m),
		hasContinuous: m.Count(model.Integer) < m.Cols(),
		freeShares:    map[neighbourhoodRule]float64{},
		found:         make([]float64, m.Cols()),
	}
}

// SetIncumbent replaces the incumbent, if x is another slice. Neither may change afterwards.
func (c *Context) SetIncumbent(x []float64) {
	const mostEarlier = 3
	if len(c.Incumbent) > 0 && &c.Incumbent[0] != &x[0] {
		c.earlier = append(c.earlier[max(len(c.earlier)+1-mostEarlier, 0):], c.Incumbent)
	}
	c.Incumbent = x
}

// rows returns the transpose of the model's matrix.
func (c *Context) rows() *sparse.Matrix {
	if c.byRows == nil {
		c.byRows = c.Model.A.Transpose()
	}
	return c.byRows
}
