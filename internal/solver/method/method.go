// Package method is the contract between the solver's pipeline and its
// methods. A method gets a minimization, its options and a Monitor. It states
// a verdict only by offering it to the Monitor, which has it verified.
package method

import (
	"errors"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// Func runs a method. It returns the last point that it reached, if any, and
// an error unless one of its offers was final.
type Func func(m *model.Model, opt Options, mon *Monitor) (*model.Solution, error)

var (
	// ErrStopped says that a limit or an interrupt ended the run.
	ErrStopped = errors.New("stopped")
	// ErrAccuracy says that the method has nothing better to offer.
	ErrAccuracy = errors.New("the method cannot reach the accuracy that verification needs")
	// ErrNotInside refuses the start that the user gave a method that stays inside.
	ErrNotInside = errors.New("the start point must lie strictly inside the bounds of every column that is not fixed")
)

// Switch is an option that is on, off, or left to the method's default.
type Switch string

// The settings of a Switch besides the zero value.
const (
	On  Switch = "on"
	Off Switch = "off"
)

// Origin is the kind of point that a method starts from.
type Origin string

// The origins besides the zero value, which leaves it to the method.
const (
	Vertex   Origin = "vertex"
	Interior Origin = "interior"
	Near     Origin = "near"      // an interior point near the optimum
	BigM     Origin = "big-m"     // any point, with an artificial column of great cost
	TwoPhase Origin = "two-phase" // the same, but the artificial is removed first
)

// Options are the settings that several methods read. One that only a single method reads is in
// the Settings of that method's package.
type Options struct {
	Seed    uint64
	Threads int
	// Crossover says whether an interior point method ends at a basis.
	Crossover Switch
	// Origin is the kind of point that a paper's method starts from, unless Start gives the point.
	Origin Origin
	Start  []float64
	// Basis, if set, is where a simplex method starts.
	Basis *model.Basis

	// Tolerance is the accuracy that verification asks for.
	Tolerance verify.Tolerance
	// Literal asks for the verdict on the numbers as they stand, with no allowance for their
	// rounding, and for an optimum to its last digit.
	Literal bool
	// StrictDuals asks for duals that bound the objective as they stand, since the proof
	// cannot afford to solve for them again.
	StrictDuals bool
	// ProveInterior, if set, reports whether an interior point is proved optimal, and so is the answer.
	// It is for a caller that has no use for a basis.
	ProveInterior func(point *model.Solution) bool
	// RowScale and ColScale are the factors that the user's rows and columns
	// were multiplied by, or nil. Dantzig's rule is defined in the user's units.
	RowScale, ColScale []float64
}
