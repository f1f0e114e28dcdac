package model

import "slices"

// Wide is a vector of about 32 digits. Entry k is Hi[k] + Lo[k], and Hi[k] is
// the float nearest to it.
type Wide struct{ Hi, Lo []float64 }

// Widen returns a copy of v with room for more digits.
func Widen(v []float64) Wide { return Wide{slices.Clone(v), make([]float64, len(v))} }

// Clone returns a copy.
func (w Wide) Clone() Wide { return Wide{slices.Clone(w.Hi), slices.Clone(w.Lo)} }

// Slice returns the entries from one index up to another. They alias w.
func (w Wide) Slice(from, to int) Wide { return Wide{w.Hi[from:to:to], w.Lo[from:to:to]} }

// Set sets entry k to hi + lo.
func (w Wide) Set(k int, hi, lo float64) {
	w.Hi[k] = hi
	w.Lo[k] = lo
}

// Add adds delta to entry k.
func (w Wide) Add(k int, delta float64) {
	hi, lo := twoSum(w.Hi[k], delta)
	w.Hi[k], w.Lo[k] = twoSum(hi, lo+w.Lo[k])
}

// twoSum is Knuth's: a + b = sum + lost exactly.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	added := sum - a
	return sum, (a - (sum - added)) + (b - added)
}

// Evidence is the vectors of a Solution, to about 32 digits.
type Evidence struct {
	Status            Status
	X, Y, Farkas, Ray Wide
}

// Evidence returns a copy of the vectors, with room for more digits.
func (s *Solution) Evidence() *Evidence {
	return &Evidence{s.Status, Widen(s.X), Widen(s.Y), Widen(s.Farkas), Widen(s.Ray)}
}

// Equal reports whether the two are the same to every digit.
func (e *Evidence) Equal(other *Evidence) bool {
	same := func(a, b Wide) bool { return slices.Equal(a.Hi, b.Hi) && slices.Equal(a.Lo, b.Lo) }
	samePoint := same(e.X, other.X) && same(e.Y, other.Y)
	return e.Status == other.Status && samePoint && same(e.Farkas, other.Farkas) && same(e.Ray, other.Ray)
}

// Solution returns the evidence rounded to floats. It aliases e.
func (e *Evidence) Solution() Solution {
	return Solution{Status: e.Status, X: e.X.Hi, Y: e.Y.Hi, Farkas: e.Farkas.Hi, Ray: e.Ray.Hi}
}
