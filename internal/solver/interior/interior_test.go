package interior

import (
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
)

// x + y ≤ 0 holds x and y at 0 without saying so, while z has room.
func TestFindsTheInteriorAndWhatIsAlwaysTight(t *testing.T) {
	p := New(generate.Inequalities([][]float64{{1, 1, 0}, {0, 1, 1}}, []float64{0, 4}, make([]float64, 3)))
	s, _ := testset.Alone(t, p.Model, simplex.Primal, method.Options{})
	x, tight := p.Point(s.X), p.Tightened(s.X)
	if x[0] != 0 || x[1] != 0 || x[2] <= 0 || x[2] >= 4 {
		t.Errorf("the point is %v", x)
	}
	if !slices.Equal(tight.ColUpper, []float64{0, 0, model.Inf}) ||
		!slices.Equal(tight.RowLower, []float64{0, -model.Inf}) {
		t.Errorf("the columns end at %v, and the rows start at %v", tight.ColUpper, tight.RowLower)
	}
}
