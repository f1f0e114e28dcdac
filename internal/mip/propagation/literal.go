package propagation

// Side is a column x[j] or its negation −x[j]. So every bound is a lower bound of a side, and every
// inequality has positive coefficients on sides. Sides are numbered as the entries of a verify.Box.
type Side int32

// Plus returns the side x[j], whose lower bound is the column's.
func Plus(j int) Side { return Side(2 * j) }

// Minus returns the side −x[j], whose lower bound is minus the column's upper.
func Minus(j int) Side { return Side(2*j + 1) }

// Sides returns x[j] and −x[j].
func Sides(j int) [2]Side { return [2]Side{Plus(j), Minus(j)} }

// SideCount returns the length of an array by side.
func SideCount(columns int) int { return 2 * columns }

// Term writes a·x[j] as a coefficient that is not negative, times a side.
func Term(j int, a float64) (Side, float64) {
	if a < 0 {
		return Minus(j), -a
	}
	return Plus(j), a
}

// Column returns j.
func (s Side) Column() int { return int(s >> 1) }

// Opposite returns the column's other side.
func (s Side) Opposite() Side { return s ^ 1 }

// Sign returns 1 for x[j], and −1 for −x[j].
func (s Side) Sign() float64 { return float64(1 - 2*(s&1)) }

// At returns the side's value at a point.
func (s Side) At(x []float64) float64 { return x[s.Column()] * s.Sign() }

// Literal is a bound literal. It says that a side is at least Value.
type Literal struct {
	Side  Side
	Value float64
}

// AtLeast is x[j] ≥ v.
func AtLeast(j int, v float64) Literal { return Literal{Plus(j), v} }

// AtMost is x[j] ≤ v.
func AtMost(j int, v float64) Literal { return Literal{Minus(j), -v} }

// AtMost returns the literal that keeps the side at or below v.
func (s Side) AtMost(v float64) Literal { return Literal{s.Opposite(), 0 - v} }

// Column returns the column that l bounds.
func (l Literal) Column() int { return l.Side.Column() }

// Not returns the negation of a literal on an integer column.
func (l Literal) Not() Literal { return Literal{l.Side.Opposite(), 1 - l.Value} }

// Violation returns how far a point is from meeting l. It is negative if the point has room.
func (l Literal) Violation(x []float64) float64 { return l.Value - l.Side.At(x) }
