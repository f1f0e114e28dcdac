package presolve

import (
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
)

// sparsifyWork is the entries that sparsifying may visit for each nonzero.
const sparsifyWork = 10

// sparsify takes an equation out of each other row that holds a multiple of all of it. That adds no nonzero,
// and changes no point, so an integer model has nothing to undo.
func (r *reducer) sparsify() {
	visits := sparsifyWork * r.rows.entryCount()
	coefficient := make([]float64, len(r.cost)) // of the current equation
	for _, e := range r.rows.remaining() {
		if !r.rows.fixed(e) || r.allowance[e] > 0 || r.rows.count[e] < 2 || visits < 0 {
			continue
		}
		index, value := r.rows.live(e, r.cols.gone)
		for t, j := range index {
			coefficient[j] = value[t]
		}
		rarest := slices.MinFunc(index, func(j, k int32) int { return int(r.cols.count[j] - r.cols.count[k]) })
		rows, factors := r.cols.live(rarest, r.rows.gone)
		rows, factors = slices.Clone(rows), slices.Clone(factors)
		for t, i := range rows {
			if i == e || r.rows.count[i] <= r.rows.count[e] {
				continue
			}
			visits -= int(r.rows.count[i])
			multiple, err := decimal.Of(factors[t]).Over(coefficient[rarest]).Rounded()
			if err == 0 && r.countMultiples(i, multiple, coefficient) == len(index) {
				r.subtractEquation(i, e, multiple)
			}
		}
		for _, j := range index {
			coefficient[j] = 0
		}
	}
}

// countMultiples counts the entries of row i that are exactly a multiple of the given coefficients.
func (r *reducer) countMultiples(i int32, multiple float64, coefficient []float64) (count int) {
	index, value := r.rows.live(i, r.cols.gone)
	for t, j := range index {
		if coefficient[j] != 0 && decimal.Of(value[t]).PlusProduct(-multiple, coefficient[j]).Float() == 0 {
			count++
		}
	}
	return count
}

// subtractEquation takes from row i a multiple of equation e that cancels all of that equation's columns.
func (r *reducer) subtractEquation(i, e int32, multiple float64) {
	shift := decimal.Sum{}.PlusProduct(-multiple, r.rows.lower[e])
	r.setLimits(i, shift.Plus(r.rows.lower[i]), shift.Plus(r.rows.upper[i]))
	index, _ := r.rows.live(e, r.cols.gone)
	for _, j := range index {
		byRows, byCols := r.locate(i, j)
		r.setEntry(i, j, byRows, byCols, 0)
		r.cols.touch(j)
	}
	r.rowChanged(i)
	r.boundChanges++
}
