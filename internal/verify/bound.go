package verify

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// Box holds the columns' bounds in one array: column j's lower at 2j, and minus its upper at 2j+1.
type Box []float64

// ReducedCost is what is known of dⱼ = cⱼ − aⱼᵀy.
type ReducedCost struct {
	// Sure has the sign of dⱼ and is no larger in size. It is 0 if the sign is in doubt.
	Sure float64
	// Error bounds the distance from Sure to dⱼ.
	Error float64
}

// Skipped reports whether Bound had no need of the reduced cost, since its column is held at 0.
func (d ReducedCost) Skipped() bool { return d.Error < 0 }

// enclose returns what is known of a reduced cost that was computed with the given error.
func enclose(d, err float64) ReducedCost {
	if math.Abs(d) <= err {
		return ReducedCost{0, math.Abs(d) + err}
	}
	return ReducedCost{d - math.Copysign(err, d), 2 * err}
}

// ReducedCostOf computes weight·cⱼ − aⱼᵀy in floats. Each term is off by its own rounding and by
// that of its decimal, and each addition by one more.
func ReducedCostOf(m *model.Model, j int, weight float64, y []float64) ReducedCost {
	index, value := m.A.Col(j)
	d := weight * m.Cost[j]
	terms := math.Abs(d)
	for t, i := range index {
		term := value[t] * y[i]
		d, terms = d-term, terms+math.Abs(term)
	}
	return enclose(d, float64(len(index)+4)*(epsilon/2)*terms)
}

// Bound returns a number that weight·objective cannot fall below, for a minimization whose
// columns lie in the box and whose rows hold within their allowances. It is Neumaier and
// Shcherbina's: for any y, with d = c − Aᵀy,
//
//	cᵀx = yᵀAx + dᵀx ≥ Σ yᵢ·(a limit of row i) + Σ dⱼ·(a bound of column j).
//
// Every rounding counts against the bound, so it is −∞ if some dⱼ may point at an absent bound.
// With a weight of 0, a positive bound shows that there is no point. A multiplier that points at
// no limit is zeroed in y. Unless the bound is −∞, d is filled with the reduced costs.
func Bound(m *model.Model, box Box, weight float64, y []float64, d []ReducedCost) float64 {
	bound := weight * (m.Offset - m.ObjectiveError)
	// size sums the terms and the partial sums. Each is off by at most epsilon of its size.
	size := math.Abs(bound)
	for i, yi := range y {
		if yi == 0 {
			continue
		}
		term := yi * pointedAt(yi, m.RowLower[i], m.RowUpper[i])
		if math.IsInf(term, 0) {
			y[i] = 0
			continue
		}
		bound += term - math.Abs(yi)*m.Allowance(i)
		size += 2*math.Abs(term) + math.Abs(bound)
	}
	for j := range d {
		lower, upper := box[2*j], -box[2*j+1]
		if lower == 0 && upper == 0 {
			d[j] = ReducedCost{Error: -1}
			continue
		}
		d[j] = ReducedCostOf(m, j, weight, y)
		if term := d[j].leastTerm(lower, upper); term == -model.Inf {
			return term
		} else if term != 0 {
			bound += term
			size += 2*math.Abs(term) + math.Abs(bound)
		}
	}
	return bound - epsilon*size
}

// leastTerm returns the least that dⱼ·x can be for an x between two bounds.
func (d ReducedCost) leastTerm(lower, upper float64) float64 {
	switch {
	case d.Error == 0:
		return 0
	case d.Sure == 0:
		return -d.Error * model.Magnitude(lower, upper)
	}
	at := pointedAt(d.Sure, lower, upper)
	term := d.Sure * at
	if term < 0 {
		term -= d.Error * math.Abs(at)
	}
	return term
}

// ReducedCost returns weight·cⱼ − aⱼᵀy, summed to 32 digits.
func (v Prover) ReducedCost(j int, weight float64, y model.Wide) float64 {
	return v.reducedCost(j, weight, y).rounded()
}

func (v Prover) reducedCost(j int, weight float64, y model.Wide) (d sum) {
	d.addProduct(v.m.Cost[j], v.tails.Cost.At(j), weight, 0)
	d.addColumn(-1, v.m.A, v.tails.A, j, y)
	return d
}

// roughReducedCost computes weight·cⱼ − aⱼᵀy from the first halves of y. The second halves add less than
// one rounding of each term, which twice the error more than covers.
func roughReducedCost(m *model.Model, j int, weight float64, y model.Wide) ReducedCost {
	d := ReducedCostOf(m, j, weight, y.Hi)
	return enclose(d.Sure, 2*d.Error)
}

// Bound is the function Bound for multipliers of 32 digits. Like every proof, it holds for a
// model whose numbers are within a tiny share of this one's: Sharper. That is the
// rounding of the user's numbers instead, if they were computed. A reduced cost that cancels so far
// may point at an absent bound. The result is rounded to the nearest float.
func (v Prover) Bound(box Box, weight float64, y model.Wide, d []ReducedCost) float64 {
	const noise = 100 * sumError
	flat := Sharper
	if v.m.Computed {
		flat = manyRoundings
	}
	var bound sum
	bound.addProduct(v.m.Offset, v.tails.Offset, weight, 0)
	bound.addProduct(v.m.ObjectiveError, 0, -weight, 0)
	rows := v.rows()
	for i, yi := range y.Hi {
		limit, tail := rows.pointedAt(i, yi)
		if yi == 0 || math.IsInf(limit, 0) {
			y.Set(i, 0, 0)
			continue
		}
		bound.addProduct(yi, y.Lo[i], limit, tail)
		bound.addProduct(-math.Abs(yi), 0, v.m.Allowance(i), 0)
	}
	for j := range d {
		lower, upper := box[2*j], -box[2*j+1]
		if lower == 0 && upper == 0 {
			d[j] = ReducedCost{Error: -1}
			continue
		}
		if rough := roughReducedCost(v.m, j, weight, y); rough.Sure != 0 && pointedAt(rough.Sure, lower, upper) == 0 {
			d[j] = rough // the term is 0, whatever the further digits are
			continue
		}
		reduced := v.reducedCost(j, weight, y)
		dj := reduced.rounded()
		at := pointedAt(dj, lower, upper)
		switch open := math.IsInf(at, 0); {
		case math.Abs(dj) <= noise*reduced.size, open && math.Abs(dj) <= flat*reduced.size:
			d[j] = ReducedCost{}
		case open:
			return -model.Inf
		default:
			bound.addProduct(dj, reduced.less(dj, 0), at, decimal.Tail(at))
			d[j] = enclose(dj, epsilon*math.Abs(dj)+noise*reduced.size)
		}
	}
	doubt := noise * bound.size
	if weight == 0 {
		doubt = leftoverFactor * Sharper * bound.size
	}
	if math.Abs(bound.rounded()) <= doubt && doubt <= Sharp {
		return 0 // the terms cancel
	}
	return bound.less(doubt, 0)
}
