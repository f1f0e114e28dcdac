package verify

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// Box holds the columns' bounds in one array: column j's lower at 2j, and minus its upper at 2j+1.
type Box []float64

// boundRoundoff is the share of its terms that is taken off a bound for the rounding of its sums.
const boundRoundoff = 1e-13

// Bound returns a number that weight·objective cannot fall below, for a minimization whose
// columns lie in the box. It is Neumaier and Shcherbina's: for any y, with d = c − Aᵀy,
//
//	cᵀx = yᵀAx + dᵀx ≥ Σ yᵢ·(a bound of row i) + Σ dⱼ·(a bound of column j).
//
// With a weight of 0, a positive bound shows that there is no point. A multiplier that points
// at no bound is zeroed in y. Such a dⱼ must cancel within cancelTol, or the bound is −∞. d is
// overwritten with the reduced costs that the bound used, and with NaN for a column held at 0.
func Bound(m *model.Model, box Box, weight float64, y, d []float64) float64 {
	bound := weight * m.Offset
	size := math.Abs(bound)
	for i, yi := range y {
		if yi == 0 {
			continue
		}
		if term := yi * pointedAt(yi, m.RowLower[i], m.RowUpper[i]); math.IsInf(term, 0) {
			y[i] = 0
		} else {
			bound, size = bound+term, size+math.Abs(term)
		}
	}
	start, index, value := m.A.Start, m.A.Index, m.A.Value[:len(m.A.Index)]
	for j, c := range m.Cost {
		if box[2*j] == 0 && box[2*j+1] == 0 {
			d[j] = math.NaN()
			continue
		}
		dj := weight * c
		terms := math.Abs(dj)
		for p, end := int(start[j]), int(start[j+1]); p < end; p++ {
			term := value[p] * y[index[p]]
			dj, terms = dj-term, terms+math.Abs(term)
		}
		at := pointedAt(dj, box[2*j], -box[2*j+1])
		switch {
		case math.Abs(at) > farBound && math.Abs(dj) <= roundoff*terms:
			dj = 0
		case !math.IsInf(at, 0):
			bound, size = bound+dj*at, size+terms*math.Abs(at)
		case math.Abs(dj) <= cancelTol*terms:
			dj = 0
		default:
			return -model.Inf
		}
		d[j] = dj
	}
	if weight == 0 {
		return bound - marginTol*size
	}
	return bound - boundRoundoff*size
}
