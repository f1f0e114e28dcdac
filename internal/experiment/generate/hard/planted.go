package hard

import (
	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
)

// planted returns a model of small whole numbers with a known answer.
func (d dice) planted(status model.Status, quadratic bool) generate.Known {
	return generate.New(d.Rand,
		generate.Shape{Rows: 2 + d.IntN(12), Cols: 2 + d.IntN(12), Status: status, Quadratic: quadratic})
}

// inUnits changes the unit of each row and column by up to so many powers of ten.
func (d dice) inUnits(k generate.Known, spread int) generate.Known {
	powers := func(n int) (all []int) {
		for range n {
			all = append(all, d.IntN(2*spread+1)-spread)
		}
		return all
	}
	return rescaled(k, powers(k.Rows()), powers(k.Cols()))
}

// rescaled multiplies the rows and columns by the given powers of ten.
func rescaled(k generate.Known, rows, cols []int) generate.Known {
	for i, p := range rows {
		k.RowLower[i], k.RowUpper[i] = shifted(k.RowLower[i], p), shifted(k.RowUpper[i], p)
	}
	for j, p := range cols {
		k.Cost[j] = shifted(k.Cost[j], p)
		k.ColLower[j] = shifted(k.ColLower[j], -p)
		k.ColUpper[j] = shifted(k.ColUpper[j], -p)
		index, value := k.A.Col(j)
		for t, i := range index {
			value[t] = shifted(value[t], p+rows[i])
		}
		index, value = k.QColumn(j)
		for t, other := range index {
			value[t] = shifted(value[t], p+cols[other])
		}
	}
	return k
}

// boxedFar gives every column two bounds, too far off to change an optimum.
func (d dice) boxedFar(k generate.Known) generate.Known {
	far := shifted(1, 9+d.IntN(10))
	for j := range k.Cost {
		k.ColLower[j], k.ColUpper[j] = max(k.ColLower[j], -far), min(k.ColUpper[j], far)
	}
	return k
}

// magnified multiplies every bound by a large number, which keeps a ray.
func (d dice) magnified(k generate.Known) generate.Known {
	p := 6 + d.IntN(5)
	for _, bounds := range [][]float64{k.RowLower, k.RowUpper, k.ColLower, k.ColUpper} {
		for t, b := range bounds {
			bounds[t] = shifted(b, p)
		}
	}
	return k
}

// withConstant adds a constant that dwarfs the rest of the objective.
func (d dice) withConstant(k generate.Known) generate.Known {
	constant := shifted(d.nonzero(), 8+d.IntN(5))
	k.Offset, k.Optimum = k.Offset+constant, k.Optimum+constant
	return k
}
