package proof

import (
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// min x + y with x + (1 + 10⁻⁶)y ≥ 1 has the optimum 1/(1 + 10⁻⁶), at which y alone is used.
func TestAnOptimumStandsOnlyOnABoundThatHolds(t *testing.T) {
	m := &model.Model{Cost: []float64{1, 1}, A: sparse.FromDense([][]float64{{1, 1.000001}}, 2),
		RowLower: []float64{1}, RowUpper: []float64{model.Inf}, ColLower: []float64{0, 0}, ColUpper: model.Fill(2, model.Inf)}
	for _, c := range []struct {
		name    string
		x, dual float64
		stands  bool
	}{
		{"near enough", 1, 0.99999, true},
		{"a slight miss of the row", 0.99999, 0.99999, true},
		{"a reduced cost with the wrong sign", 1, 1, false},
		{"a weak bound", 1, 0.999, false},
		{"a poor point", 1.001, 0.99999, false},
		{"an infeasible point", 0.999, 0.99999, false},
	} {
		if v := asItStands(m, &model.Solution{X: []float64{c.x, 0}, Y: []float64{c.dual}}, 1e-4); (v != nil) != c.stands {
			t.Errorf("%s: %+v", c.name, v)
		}
	}
}
