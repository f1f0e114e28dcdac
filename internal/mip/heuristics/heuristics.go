// Package heuristics holds the primal heuristics, which look for integer points. They prove nothing,
// and whatever they find is checked by the search.
package heuristics

import (
	"math/rand/v2"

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
	// NoIncumbent is once in a search that has no point yet. The LP may not have been solved.
	NoIncumbent
	// Dive is whenever diving has work to spare. The dives take turns.
	Dive
	// Neighbourhood is whenever large neighbourhood search has work to spare. These take turns too.
	Neighbourhood
)

// Kind is a row of the table of heuristics.
type Kind struct {
	Name string
	Heuristic
	Timing Timing
	// Turns is how many turns in a row it gets among the dives or the neighbourhoods.
	Turns          int
	NeedsIncumbent bool
}

// Table lists the heuristics in the order in which they are called.
var Table = []Kind{
	{Name: "simple rounding", Heuristic: simpleRounding{}, Timing: EveryLP | FirstLP},
	{Name: "fix and propagate", Heuristic: fixAndPropagate{}, Timing: FirstLP},
	{Name: "fix and propagate by locks", Heuristic: fixAndPropagate{byLocks: true}, Timing: FirstLP},
	{Name: "feasibility jump", Heuristic: feasibilityJump{}, Timing: NoIncumbent},
	{Name: "pseudocost diving", Heuristic: diving{byPseudocosts}, Timing: Dive, Turns: 1},
	{Name: "upward diving", Heuristic: diving{upward}, Timing: Dive, Turns: 1},
	{Name: "coefficient diving", Heuristic: diving{byLocks}, Timing: Dive, Turns: 1},
	{Name: "vector length diving", Heuristic: diving{byVectorLength}, Timing: Dive, Turns: 1},
	{Name: "guided diving", Heuristic: diving{towardIncumbent}, Timing: Dive, Turns: 1, NeedsIncumbent: true},
	{Name: "RENS", Heuristic: rens{}, Timing: Neighbourhood, Turns: 1},
	{Name: "RINS", Heuristic: rins{}, Timing: Neighbourhood, Turns: 3, NeedsIncumbent: true},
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
	Incumbent  []float64 // or nil
	Cutoff     float64
	// Iterations limits the simplex iterations of the call.
	Iterations int

	locks         locks
	hasContinuous bool
	fixingRate    float64 // the share of the integers that the next neighbourhood fixes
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
		fixingRate:    firstFixingRate,
		found:         make([]float64, m.Cols()),
	}
}
