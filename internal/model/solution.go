package model

import "slices"

// Status says how a solve ended.
type Status string

// The first three are verdicts, which a user sees only once they are verified.
const (
	Optimal     Status = "optimal"
	Infeasible  Status = "infeasible"
	Unbounded   Status = "unbounded"
	Limit       Status = "limit"
	Interrupted Status = "interrupted"
	Failed      Status = "failed"
	Refused     Status = "refused"
)

// IsVerdict reports whether s is a statement about the model.
func (s Status) IsVerdict() bool {
	return s == Optimal || s == Infeasible || s == Unbounded
}

// Solution is a claim with its evidence: X and Y for Optimal, Farkas or
// Crossed for Infeasible, X and Ray for Unbounded. With no status it is just
// the point that a method had reached.
type Solution struct {
	Status Status
	X      []float64
	// Objective is set by the pipeline, not by the methods. It may have digits
	// that rounding X to floats has lost.
	Objective float64
	// Y[i] is the change in the objective per unit of row i's bound.
	Y []float64
	// Farkas weighs the rows, positive on a lower bound and negative on an
	// upper, into one inequality that no x within its bounds satisfies.
	Farkas  []float64
	Crossed *Crossed
	Ray     []float64
	Basis   *Basis // nil if the method does not end at one
}

// Crossed names a column or row that no number fits between the bounds of.
type Crossed struct {
	IsRow bool
	Index int
}

// Place says where a column, or a row's activity, stands in a basis.
type Place uint8

// A nonbasic variable with no finite bound is AtZero.
const (
	AtLower Place = iota
	AtUpper
	AtZero
	Basic
)

// Mirrored returns the place of the variable's negative.
func (p Place) Mirrored() Place {
	switch p {
	case AtLower:
		return AtUpper
	case AtUpper:
		return AtLower
	}
	return p
}

// Basis gives the place of every column and row. A valid one has as many Basic
// entries as rows; the simplex methods repair any other.
type Basis struct {
	Cols, Rows []Place
}

// SlackBasis returns the basis of the rows, with each column at its lower bound.
func SlackBasis(m *Model) *Basis {
	return &Basis{Cols: make([]Place, m.Cols()), Rows: slices.Repeat([]Place{Basic}, m.Rows())}
}

// Members returns the number of basic columns and rows.
func (b *Basis) Members() (count int) {
	for _, places := range [][]Place{b.Cols, b.Rows} {
		for _, p := range places {
			if p == Basic {
				count++
			}
		}
	}
	return count
}

// HugeDual is the size from which a float's rounding of a multiplier can pass the default tolerance.
const HugeDual = 1e8

// HasHugeDuals reports whether even 32 digits may be too few to give each reduced cost its sign.
func HasHugeDuals(y []float64) bool { return MaxAbs(y) > HugeDual*HugeDual }
