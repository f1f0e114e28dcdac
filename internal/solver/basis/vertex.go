package basis

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// The ways in which a variable may move from where it stands. The first three
// are also the sign of the move.
const (
	Stay   int8 = 0 // basic or fixed
	Rise   int8 = 1
	Fall   int8 = -1
	Either int8 = 2 // nonbasic and free
)

// Basic is what the loops need of the variable in one slot of the basis.
type Basic struct{ X, Lower, Upper float64 }

// Excess returns how far the variable is above its upper bound (positive) or
// below its lower bound (negative), or 0 if that is within tol.
func (b *Basic) Excess(tol float64) float64 {
	if b.X < b.Lower-tol {
		return b.X - b.Lower
	}
	if b.X > b.Upper+tol {
		return b.X - b.Upper
	}
	return 0
}

// Miss returns the size of Excess. Which bound is passed is hard to predict, so it compares
// bits, in whose order the positive floats stand, and takes no branch.
func (b *Basic) Miss(tol float64) float64 {
	miss := max(int64(math.Float64bits(b.Lower-b.X)), int64(math.Float64bits(b.X-b.Upper)))
	if miss <= int64(math.Float64bits(tol)) {
		miss = 0
	}
	return math.Float64frombits(uint64(miss))
}

// Tolerances are in the units of the scaled model.
type Tolerances struct {
	Primal float64 // how far a basic variable may pass its bound
	Dual   float64 // how far a reduced cost may have the wrong sign
	Pivot  float64 // the least entry that a ratio test considers
}

// Vertex is a basis with each nonbasic variable at a bound.
type Vertex struct {
	Basis
	Tol Tolerances
	// Refine asks for iterative refinement of x and y.
	Refine bool

	// By variable. Costs and bounds are the working ones, maybe perturbed.
	Cost, Lower, Upper []float64
	X                  []float64 // valid for nonbasic variables
	D                  []float64 // reduced costs; stale for fixed variables
	Move               []int8

	Basics []Basic // by slot

	// Fresh says that Basics and D were computed, not updated, and that
	// rounding cannot be blamed on updates of the factors either.
	Fresh bool

	Row    PivotRow
	Work   *sparse.Vector // scratch
	Effort int            // work that the owner has not yet counted

	// The scratch of the ratio tests.
	breakpoints []Breakpoint
	groups      []int
	crossings   []Block
}

// NewVertex returns the vertex of m at these places, with no costs yet. Surplus basic
// columns are made nonbasic, and missing ones are left for Refactor to choose.
func NewVertex(m *model.Model, places *model.Basis) *Vertex {
	all := m.Rows() + m.Cols()
	v := &Vertex{Cost: make([]float64, all), Lower: make([]float64, all), Upper: make([]float64, all),
		X: make([]float64, all), D: make([]float64, all), Move: make([]int8, all),
		Basics: make([]Basic, m.Rows()), Work: sparse.NewVector(m.Rows())}
	members, surplus := make([]int32, 0, m.Rows()), places.Members()-m.Rows()
	for j, place := range slices.Concat(places.Cols, places.Rows) {
		if j >= m.Cols() {
			place = place.Mirrored()
		}
		v.Move[j] = Rise
		switch {
		case place == model.AtUpper:
			v.Move[j] = Fall
		case place == model.Basic && surplus > 0:
			surplus--
		case place == model.Basic:
			members = append(members, int32(j))
		}
	}
	v.Basis = *New(m.A, members)
	v.Row.init(m.A)
	v.SetBounds(m)
	return v
}

// SetBounds makes m's bounds the working ones.
func (v *Vertex) SetBounds(m *model.Model) {
	copy(v.Lower, m.ColLower)
	copy(v.Upper, m.ColUpper)
	for i := range v.M {
		v.Lower[v.N+i], v.Upper[v.N+i] = -m.RowUpper[i], -m.RowLower[i]
	}
	for j, move := range v.Move {
		v.MoveToBound(j, move == Fall)
	}
	v.Row.Stale = true
}

// MoveToBound puts a nonbasic j on a finite bound, on the upper if it has two and
// high is set.
func (v *Vertex) MoveToBound(j int, high bool) {
	lower, upper := v.Lower[j], v.Upper[j]
	hasLower, hasUpper := lower > -model.Inf, upper < model.Inf
	switch {
	case v.Slot[j] >= 0:
		v.Move[j] = Stay
	case lower == upper:
		v.X[j], v.Move[j] = lower, Stay
	case hasUpper && (high || !hasLower):
		v.X[j], v.Move[j] = upper, Fall
	case hasLower:
		v.X[j], v.Move[j] = lower, Rise
	default:
		v.X[j], v.Move[j] = 0, Either
	}
}

// Boxed reports whether j has two bounds.
func (v *Vertex) Boxed(j int) bool { return v.Upper[j]-v.Lower[j] < model.Inf }

// Refactor factorizes the basis if it has changed. A variable that a repair removes
// goes to the nearer of its bounds.
func (v *Vertex) Refactor() ([]lu.Repair, error) {
	if v.Factored && v.LU.Updates() == 0 {
		return nil, nil
	}
	repairs, err := v.Basis.Refactor()
	for _, r := range repairs {
		v.Move[v.Head[r.Slot]] = Stay
	}
	for _, r := range repairs {
		if j, was := int(r.Removed), v.Basics[r.Slot].X; r.Removed != v.LU.Empty() {
			v.MoveToBound(j, v.Upper[j]-was < was-v.Lower[j])
		}
	}
	if len(repairs) > 0 {
		v.Row.Stale = true
		v.LU.Tighten()
	}
	return repairs, err
}

// Exchange makes q basic in slot r with value xq; the variable there leaves
// for its upper bound if high is set, else for its lower. Column is B⁻¹a_q.
func (v *Vertex) Exchange(r, q int, xq float64, high bool) {
	p := int(v.Head[r])
	v.Replace(r, q)
	v.Basics[r] = Basic{xq, v.Lower[q], v.Upper[q]}
	v.Move[q] = Stay
	v.MoveToBound(p, high)
	v.Row.exclude(q)
	if v.Move[p] != Stay {
		v.Row.include(p)
	}
	v.Fresh = false
}

// pivotTol is the largest relative disagreement between a pivot computed from
// its row and from its column that updated factors are trusted with.
const pivotTol = 1e-7

// PivotIsSound compares the two values of a pivot. Fresh factors are the best
// to be had, so they need only agree roughly.
func (v *Vertex) PivotIsSound(fromRow, fromColumn float64) bool {
	disagreement := math.Abs(fromRow-fromColumn) / math.Abs(fromColumn)
	if disagreement <= pivotTol {
		return true
	}
	if v.LU.Updates() < 5 {
		v.LU.Tighten()
	}
	return v.Fresh && disagreement < 1e-2
}

// Value returns the current value of variable j.
func (v *Vertex) Value(j int) float64 {
	if k := v.Slot[j]; k >= 0 {
		return v.Basics[k].X
	}
	return v.X[j]
}

// Point returns the current values of the columns.
func (v *Vertex) Point() []float64 {
	x := make([]float64, v.N)
	for j := range x {
		x[j] = v.Value(j)
	}
	return x
}

// Places returns the place of every column and row.
func (v *Vertex) Places() *model.Basis {
	places := make([]model.Place, v.N+v.M)
	for j := range places {
		switch {
		case v.Slot[j] >= 0:
			places[j] = model.Basic
		case v.Move[j] == Fall:
			places[j] = model.AtUpper
		case v.Move[j] == Either:
			places[j] = model.AtZero
		}
		if j >= v.N {
			places[j] = places[j].Mirrored()
		}
	}
	return &model.Basis{Cols: places[:v.N:v.N], Rows: places[v.N:]}
}

// ChangeBound is MoveToBound for a variable that may begin or cease to be able to move.
func (v *Vertex) ChangeBound(j int, high bool) {
	was := v.Move[j]
	v.MoveToBound(j, high)
	v.Row.change(j, was, v.Move[j])
}

// SetMoves replaces Move.
func (v *Vertex) SetMoves(moves []int8) {
	for j, was := range v.Move {
		if was != moves[j] {
			v.Row.change(j, was, moves[j])
			v.Move[j] = moves[j]
		}
	}
}
