package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// In the first row, s is farther from its bounds than u. Of the other rows with s, the first is
// slack, the second is badly scaled, the third is an inequality, and the fourth is long.
func TestAPathCancelsTheFarthestColumnByTheShortestTightEquation(t *testing.T) {
	g := generatorAt(t, "min; n + u + s + p + q; st; n + u + s <= 10; s + p <= 20; 1e-5 s + p = 1.00005;"+
		"s + q <= 6; s + p + q = 7; 2 s + p = 11; u + q = 2; general; n", 4, 1, 5, 1, 1)
	s := &aggregationSeparator{}
	s.Separate(g)
	s.path = []int32{0}
	for _, want := range []struct {
		row    int32
		weight float64
	}{{5, -0.5}, {4, -1}, {3, -1}, {6, -1}, {noRow, 0}} {
		g.clearAggregation()
		g.aggregateRow(0, 1)
		row, weight := s.nextRow(g)
		if row != want.row || weight != want.weight {
			t.Errorf("after %v comes row %d times %v, want %+v", s.path, row, weight, want)
		}
		s.path = append(s.path, row)
	}
}

func TestARowGivesACutAtWhicheverLimitIsTight(t *testing.T) {
	for x, want := range map[float64]float64{1.5: -2, 6.5: 6} {
		g := generatorAt(t, "min; n + x; st; 1.5 <= n + x <= 6.5; bounds; n <= 9; x = 0; general; n", x, 0)
		(&aggregationSeparator{}).Separate(g)
		if list := g.candidates.list; len(list) != 1 || list[0].Upper != want {
			t.Errorf("at %v there are %d cuts, want one with the right-hand side %v", x, len(list), want)
		}
	}
}

// weights is a tableau in which a column with a weight is basic.
type weights []float64

func (w weights) BasicWeight(j int) (float64, bool) { return w[j], w[j] > 0 }
func (weights) InverseRow(int) ([]int32, []float64) { return nil, nil }

func TestGomoryCutsComeFromTheMostFractionalAndShortestRowsFirst(t *testing.T) {
	g := generatorAt(t, "min; a + b + c + d + f + x; st; a + b + c + d + f + x <= 99; general; a b c d f",
		3.9, 1.5, 2.5, 2, 0.5, 0.5)
	g.tableau = weights{1, 1, 10, 1, 0, 1}
	if got, want := promisingBasics(g), []int{1, 0, 2}; !slices.Equal(got, want) {
		t.Errorf("the columns are %v, want %v", got, want)
	}
}

// Each sum of the elimination must be what its rows give afresh.
func TestEliminationModuloTwoKeepsTheParities(t *testing.T) {
	combined := 0
	for seed := range 600 {
		m, points := testset.SmallInteger(seed)
		x := slices.Clone(points[0])
		for j, v := range points[len(points)-1] {
			x[j] = 0.9*x[j] + 0.1*v
		}
		g := generatorOf(m, x)
		s := newParitySystem(g)
		s.eliminate(g)
		for _, sum := range s.sums {
			odd, columns := parityOfRows(g, s, sum.rows)
			if odd != sum.odd || !slices.Equal(columns, slices.Collect(sum.columns.members())) {
				t.Fatalf("seed %d: the sum is %+v, want %v and %v", seed, sum, odd, columns)
			}
			if !sum.pivoted && columns != nil {
				t.Fatalf("seed %d: the columns %v are not eliminated", seed, columns)
			}
			combined += len(slices.Collect(sum.rows.members())) - 1
		}
	}
	if combined < 10 {
		t.Errorf("only %d rows were added to others", combined)
	}
}

func parityOfRows(g *Generator, s *paritySystem, rows bitset) (odd bool, columns []int) {
	rhs, sum := 0.0, make([]float64, g.n)
	for k := range rows.members() {
		row := g.row(s.rows[k])
		rhs += row.nearerBound()
		index, value := g.byRows.Col(s.rows[k])
		for t, j := range index {
			sum[j] += math.Round(value[t] / row.step)
			rhs -= math.Round(value[t]/row.step) * g.variables[j].nearerBound()
		}
	}
	for k, j := range s.columns {
		if math.Mod(sum[j], 2) != 0 {
			columns = append(columns, k)
		}
	}
	return math.Mod(rhs, 2) != 0, columns
}

func TestAZeroHalfCutNeedsSmallSlacks(t *testing.T) {
	const triangle = "min; a + b + c; st; a + b <= 1; b + c <= 1; a + c <= 1; binary; a b c"
	for x, want := range map[float64]bool{0.5: true, 0.35: true, 0.34: false, 0.3: false} {
		g := generatorAt(t, triangle, x, x, x)
		s := newParitySystem(g)
		s.eliminate(g)
		sum := s.sums[slices.IndexFunc(s.sums, func(sum paritySum) bool { return !sum.pivoted })]
		if s.isViolated(g, sum) != want || !near(sum.slack, 3*(1-2*x)) {
			t.Errorf("at %v the sum is %+v", x, sum)
		}
	}
}

func TestARowsCliqueIsItsHeaviestBinaries(t *testing.T) {
	m := testset.LP(t, "min; a + b + c + d + x; st; 5 a - 6 b + 4 c + 2 d + x <= 3; a + d <= 1; 2 a + 2 c >= 1;"+
		"a + b = 1; bounds; 1 <= x <= 9; binary; a b c d")
	table := NewCliqueTable(m, m.A.Transpose(), propagation.New(m), nil)
	plus, minus := propagation.Plus, propagation.Minus
	want := [][]propagation.Side{
		{minus(1), plus(0), plus(2)}, {plus(0), plus(3)}, {minus(0), minus(2)}, {plus(0), plus(1)}, {minus(0), minus(1)},
	}
	if !slices.EqualFunc(table.members, want, slices.Equal) ||
		!slices.Equal(table.packingRow, []int32{noRow, 1, 2, noRow, noRow}) {
		t.Errorf("the cliques are %v, of the rows %v", table.members, table.packingRow)
	}
}

// The conflicts are random pairs, half of them rows and half implications.
func TestAViolatedCliqueIsExtendedUntilItIsMaximal(t *testing.T) {
	const n = 9
	found := 0
	for seed := range 100 {
		r := rand.New(rand.NewPCG(uint64(seed), 5))
		m := testset.LP(t, "min; a + b + c + d + f + g + h + i + k; st; a + b <= 2; binary; a b c d f g h i k")
		implied := make([][]propagation.Literal, propagation.SideCount(n))
		var conflict [n][n]bool
		for j := range n {
			for k := range j {
				switch r.IntN(3) {
				case 0:
					continue
				case 1:
					pair := model.Constraint{Index: []int32{int32(j), int32(k)}, Value: []float64{1, 1}, Lower: -model.Inf, Upper: 1}
					m = m.WithRows([]model.Constraint{pair})
				case 2:
					implied[propagation.Plus(j)] = append(implied[propagation.Plus(j)], propagation.AtMost(k, 0))
				}
				conflict[j][k], conflict[k][j] = true, true
			}
		}
		d, x := propagation.New(m), []float64{0.5, 0.5, 0.4, 0.4, 0.3, 0.3, 0, 0, 0}
		NewCliqueTable(m, m.A.Transpose(), d, implied).newSearch(d).separate(x, func(c model.Constraint) {
			found++
			for j := range int32(n) {
				fits := !slices.ContainsFunc(c.Index, func(k int32) bool { return k != j && !conflict[j][k] })
				if fits != slices.Contains(c.Index, j) || c.Dot(x) <= 1 {
					t.Fatalf("seed %d: %v is no maximal violated clique, by column %d", seed, c.Index, j)
				}
			}
		})
	}
	if found < 100 {
		t.Errorf("only %d cliques were found", found)
	}
}
