package relaxation

import "math"

// BasicWeight reports whether column j is basic, and the squared length of its row of B⁻¹.
func (lp *LP) BasicWeight(j int) (weight float64, basic bool) {
	if !lp.session.IsBasic(j) {
		return 0, false
	}
	return lp.session.Weight(j) * lp.factors.Col[j] * lp.factors.Col[j], true
}

// InverseRow returns the weights of the rows whose sum has 1 for column j, and no other basic
// column. They are valid until the next call.
func (lp *LP) InverseRow(j int) (rows []int32, weights []float64) {
	rho := lp.session.InverseRow(j)
	lp.inverseIndex, lp.inverseValue = lp.inverseIndex[:0], lp.inverseValue[:0]
	for _, i := range rho.Index {
		if w := rho.Value[i]; math.Abs(w) > 10*noise {
			lp.inverseIndex = append(lp.inverseIndex, i)
			lp.inverseValue = append(lp.inverseValue, w*lp.factors.Row[i]*lp.factors.Col[j])
		}
	}
	return lp.inverseIndex, lp.inverseValue
}
