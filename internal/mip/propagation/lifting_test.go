package propagation

import (
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

func liftedRows(m *model.Model) (tight *model.Model, rows []int32, lifted []model.Constraint) {
	d := New(m)
	d.Propagate()
	implied := d.Probe(math.MaxInt32, never).Implied
	if d.Failed() {
		return nil, nil, nil
	}
	rows, lifted = d.Lift(m, implied)
	return d.Tightened(m), rows, lifted
}

// With y at 0 the other rows have u + v ≤ 3, which leaves the first a room of 2. With y at 1 it has none.
func TestLiftingTakesTheRoomThatOtherRowsLeave(t *testing.T) {
	const others = "u - 9 y <= 1; v - 9 y <= 2; bounds; u <= 8; v <= 8; general; u v; binary; y"
	for _, first := range []string{"u + v + 5 w - 6 y <= 10;", "- u - v - 5 w + 6 y >= -10;"} {
		_, rows, lifted := liftedRows(testset.LP(t, "min; u + v + w + y; st;"+first+others+" w"))
		if len(rows) == 0 || rows[0] != 0 || !slices.Equal(lifted[0].Value, []float64{1, 1, 5, -8}) || lifted[0].Upper != 8 {
			t.Errorf("%s becomes %+v", first, lifted)
		}
	}
}

func TestALiftedRowHasTheSamePoints(t *testing.T) {
	count := 0
	for seed := range 3000 {
		m, points := testset.SmallInteger(seed)
		m, rows, lifted := liftedRows(m)
		if rows == nil {
			continue
		}
		count++
		for _, i := range rows {
			m.RowLower[i], m.RowUpper[i] = -model.Inf, model.Inf
		}
		if left := testset.GridPoints(m.WithRows(lifted)); !slices.EqualFunc(left, points, slices.Equal) {
			t.Errorf("seed %d: %d points of %d", seed, len(left), len(points))
		}
	}
	if count < 20 {
		t.Errorf("only %d models were lifted", count)
	}
}
