package verify

import (
	"math"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// sum is a sum to about 32 digits, with the total size of its terms. lost gathers
// the rounding errors of value.
type sum struct{ value, lost, size float64 }

// addProduct adds (a + aTail)(b + bTail).
func (s *sum) addProduct(a, aTail, b, bTail float64) {
	term := float64(a * b)
	total := s.value + term
	added := total - s.value
	s.lost += math.FMA(a, b, -term) + (s.value - (total - added)) + (term - added) + (a*bTail + aTail*b)
	s.value = total
	s.size += math.Abs(term)
}

// rounded returns the nearest float.
func (s sum) rounded() float64 { return s.value + s.lost }

// less returns s − (b + tail), for a b that may be infinite.
func (s sum) less(b, tail float64) float64 { return (s.value - b) + (s.lost - tail) }

// addColumn adds sign times the product of column j and v.
func (s *sum) addColumn(sign float64, a *sparse.Matrix, tail model.Tail, j int, v model.Wide) {
	if a == nil { // the Q of an LP
		return
	}
	for p := a.Start[j]; p < a.Start[j+1]; p++ {
		if i := int(a.Index[p]); v.Hi[i] != 0 {
			s.addProduct(a.Value[p], tail.At(int(p)), sign*v.Hi[i], sign*model.Tail(v.Lo).At(i))
		}
	}
}

// product returns Av.
func product(a *sparse.Matrix, tail model.Tail, v model.Wide) []sum {
	rows := make([]sum, a.Rows)
	for j, hi := range v.Hi {
		if hi == 0 {
			continue
		}
		lo := model.Tail(v.Lo).At(j)
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			rows[a.Index[p]].addProduct(a.Value[p], tail.At(int(p)), hi, lo)
		}
	}
	return rows
}

// entry returns entry k of v as a sum of one term.
func entry(v model.Wide, k int) sum {
	return sum{v.Hi[k], model.Tail(v.Lo).At(k), math.Abs(v.Hi[k])}
}

// narrow returns v as a vector with no further digits.
func narrow(v []float64) model.Wide { return model.Wide{Hi: v} }
