package cuts_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/mip/cuts"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

const networkNodes, chargedArcs, freeArcs = 5, 6, 3

// fixedChargeNetwork returns a seeded model whose first columns open its arcs. Nodes may have supplies, be
// inequalities, be written with either sign or in other units, and arcs may have lower bounds. Each
// node can also buy and dump at a high price, so there is always a point.
func fixedChargeNetwork(t *testing.T, seed int) *model.Model {
	r := rand.New(rand.NewPCG(uint64(seed), 25))
	var objective, rows, bounds, integers []string
	terms := make([]map[string]float64, networkNodes)
	for node := range terms {
		terms[node] = map[string]float64{fmt.Sprint("buy", node): 1, fmt.Sprint("dump", node): -1}
	}
	for k := range chargedArcs {
		objective, integers = append(objective, fmt.Sprintf("%d y%d", 5+r.IntN(20), k)), append(integers, fmt.Sprint("y", k))
		rows = append(rows, fmt.Sprintf("x%d - %v y%[1]d <= 0", k, []float64{3.5, 20, 40}[r.IntN(3)]))
		bounds = append(bounds, fmt.Sprintf("y%d <= %d", k, 1+r.IntN(8)/7))
	}
	for k := range chargedArcs + freeArcs {
		flow, ends := fmt.Sprint("x", k), r.Perm(networkNodes)
		objective = append(objective, fmt.Sprintf("%d %s", r.IntN(3), flow))
		terms[ends[0]][flow] = 1
		if k > 2 {
			terms[ends[1]][flow] = -1
		}
		if k >= chargedArcs {
			bounds = append(bounds, fmt.Sprintf("%d <= %s <= 30", r.IntN(5)/3*(r.IntN(3)-1), flow))
		}
	}
	for node, flows := range terms {
		objective = append(objective, fmt.Sprintf("50 buy%d + 9 dump%[1]d", node))
		rows = append(rows, balanceRow(r, flows))
	}
	return testset.LP(t, fmt.Sprintf("min; %s; st; %s; bounds; %s; general; %s", strings.Join(objective, " + "),
		strings.Join(rows, "; "), strings.Join(bounds, "; "), strings.Join(integers, " ")))
}

func balanceRow(r *rand.Rand, flows map[string]float64) string {
	factor := []float64{1, 1, 1, -1, -1, 0.5}[r.IntN(6)]
	var terms []string
	for flow, sign := range flows {
		terms = append(terms, fmt.Sprintf("%+g %s", factor*sign, flow))
	}
	slices.Sort(terms)
	relation := []string{"=", "=", "=", ">=", "<="}[r.IntN(5)]
	return fmt.Sprintf("%s %s %g", strings.Join(terms, " "), relation, factor*float64(r.IntN(100)-20)/10)
}

// mostOf maximizes a cut's left side over the points of m, by an LP for each choice of the integers.
func mostOf(t *testing.T, m *model.Model, cut *cuts.Cut) float64 {
	fixed := m.WithOwnBounds()
	fixed.Cost = make([]float64, m.Cols())
	for k, j := range cut.Index {
		fixed.Cost[j] = -cut.Value[k]
	}
	d := propagation.New(fixed)
	d.NoPropagation = true
	lp := relaxation.New(t.Context(), fixed, d, nil, 0, method.NewMonitor(t.Context(), method.NoLimit, nil, nil).Borrow("test", nil))
	most := -model.Inf
	var visit func(j int)
	visit = func(j int) {
		if j == chargedArcs {
			if outcome := lp.Solve(model.Inf); outcome != relaxation.Solved {
				t.Fatalf("the LP of %+v ends with outcome %d", cut, outcome)
			}
			most = max(most, -lp.Objective)
			return
		}
		for v := m.ColLower[j]; v <= m.ColUpper[j]; v++ {
			level := d.Level()
			d.Branch(propagation.AtLeast(j, v))
			d.Branch(propagation.AtMost(j, v))
			visit(j + 1)
			d.Backtrack(level)
		}
	}
	visit(0)
	return most
}

var networkSeparators = []string{"minimum cut", "flow path"}

func TestNoDicutRemovesAPoint(t *testing.T) {
	for _, name := range networkSeparators {
		checked := 0
		for seed := range 150 {
			m := fixedChargeNetwork(t, seed)
			r := newRoot(t, m, kindNamed(name))
			for _, cut := range slices.Concat(r.round(t), r.round(t), r.round(t)) {
				checked++
				if most := mostOf(t, m, cut); most > cut.Upper+1e-9 {
					t.Fatalf("seed %d: %+v can reach %v", seed, cut, most)
				}
			}
		}
		if checked < 200 {
			t.Errorf("only %d cuts of the kind %q were checked", checked, name)
		}
	}
}
