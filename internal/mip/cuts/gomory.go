package cuts

import (
	"cmp"
	"math"
	"slices"
)

// gomory derives Gomory's mixed-integer cuts, by aggregating the rows as the simplex tableau does.
type gomory struct{}

const (
	// One round takes at most mostTableauRows, and gomoryWork for each nonzero.
	mostTableauRows, gomoryWork = 200, 100
	// A row of the tableau past longTableauRow entries is only rounded as it stands, since the search
	// for a better divisor or a cover would cost too much.
	longTableauRow = 100
)

func (gomory) Separate(g *Generator) {
	limit := g.workLimit(gomoryWork)
	for _, j := range promisingBasics(g) {
		if g.work > limit {
			break
		}
		rows, weights := g.tableau.InverseRow(j)
		g.clearAggregation()
		for k, i := range rows {
			g.aggregateRow(i, weights[k])
		}
		if len(g.aggregation.Index) > longTableauRow {
			g.derivePlainMIR() // which is the same for both signs
			continue
		}
		g.deriveCut(1)
		g.deriveCut(-1)
	}
}

// promisingBasics returns the fractional basic columns, in the order of f(1 − f)/‖row of B⁻¹‖², which
// estimates the efficacy of their cuts.
func promisingBasics(g *Generator) (columns []int) {
	score := make([]float64, g.n)
	for j := range g.n {
		v := &g.variables[j]
		if weight, basic := g.tableau.BasicWeight(j); basic && v.integer && fractional(v.x) {
			f := v.x - math.Floor(v.x)
			score[j] = f * (1 - f) / weight
			columns = append(columns, j)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(score[b], score[a]) })
	return columns[:min(len(columns), mostTableauRows)]
}
