package branching

import (
	"fmt"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/testset"
)

func TestASplitCutsOffThePointWhereItIsFarthestFromAChoice(t *testing.T) {
	m := testset.LP(t, "min; a + b + c + d + s; st; a + b + c + d + s >= 1; bounds; 2.5 <= s <= 1e30;"+
		"semi-continuous; s; sos; line: S2:: a:1 b:2 c:3 d:4")
	choices, d := NewChoices(m, func(int) bool { return true }), propagation.New(m.Relaxed())
	for _, c := range []struct {
		x    []float64
		want string // the columns that each child bounds, and the distances
	}{
		{[]float64{0, 1, 2, 0, 3}, "none"},
		{[]float64{-1, 0, 0, 2, 0}, "none"},
		{[]float64{5, 0, 2, 0, 0}, "[2 3] [0] [2 5]"},
		{[]float64{0, 1, 7, 2, 0}, "[0 1] [3] [1 2]"},
		{[]float64{0, 0.5, 7, 2, 2}, "[4] [4] [1 2]"},
	} {
		got := "none"
		if split := choices.Split(d, c.x); split != nil {
			got = fmt.Sprint(columnsOf(split.Bounds[0]), columnsOf(split.Bounds[1]), split.Distances)
		}
		if got != c.want {
			t.Errorf("at %v: %s, want %s", c.x, got, c.want)
		}
	}
}

func columnsOf(bounds []propagation.Literal) (columns []int) {
	for _, l := range bounds {
		columns = append(columns, l.Column())
	}
	return slices.Compact(columns)
}
