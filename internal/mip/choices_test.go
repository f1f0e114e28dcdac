package mip

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// unboundedChoices returns a seeded covering model whose sets and semicontinuous columns have no upper bounds.
// Odd seeds mirror it, so that those columns are negative.
func unboundedChoices(seed int) *model.Model {
	const rows, columns = 5, 12
	r, sign := rand.New(rand.NewPCG(uint64(seed), 9)), float64(1-2*(seed%2))
	m := &model.Model{A: sparse.NewMatrix(rows), RowUpper: model.Fill(rows, model.Inf)}
	for range rows {
		m.RowLower = append(m.RowLower, float64(5+r.IntN(30)))
	}
	for range columns {
		for _, i := range [3]int{r.IntN(2), 2, 3 + r.IntN(2)} {
			m.A.Push(i, sign*float64(1+r.IntN(9))*[2]float64{1, -0.2}[r.IntN(5)/4])
		}
		m.A.EndCol()
		kind := [5]model.Kind{0, 0, model.Integer, model.Semicontinuous, model.Semicontinuous | model.Integer}[r.IntN(5)]
		near := 0.0
		if kind&model.Semicontinuous != 0 {
			near = sign * float64(3+r.IntN(12)) / 2
		}
		m.ColLower, m.ColUpper = append(m.ColLower, min(near, sign*model.Inf)), append(m.ColUpper, max(near, sign*model.Inf))
		m.Cost, m.Kinds = append(m.Cost, sign*float64(1+r.IntN(9))), append(m.Kinds, kind)
	}
	for range r.IntN(4) {
		set := model.Set{Order: 1 + r.IntN(2)}
		for place, j := range r.Perm(columns)[:3+r.IntN(4)] {
			set.Members = append(set.Members, model.Member{Column: int32(j), Weight: float64(place)})
		}
		m.Sets = append(m.Sets, set)
	}
	return m
}

// Splitting the whole model shares no step with branching in the tree, and is itself compared with enumeration.
func TestBranchingOnChoicesAgreesWithSplittingTheModel(t *testing.T) {
	const models = 300
	branched := 0
	for seed := range models {
		m := unboundedChoices(seed)
		want := solveWith(t, m, func(s *settings) { s.components &^= choiceBranching })
		j := newJob(m, withThreads(1+seed%3))
		record := &teamRecord{rootSteps: func(string, *model.Model, float64) {}, workers: map[*worker]bool{}}
		j.observer, j.gap = record, 0
		stop := j.searchOnce(t)
		got := j.conclude(stop)
		if got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-6 ||
			got.X != nil && verify.Discreteness(m, got.X) != nil {
			t.Errorf("seed %d: %s at %v, want %s at %v", seed, got.Status, got.Objective, want.Status, want.Objective)
		}
		for w := range record.workers {
			if w.solver.choices != nil && w.number == 0 {
				branched++
				break
			}
		}
	}
	if branched < models/2 {
		t.Errorf("only %d models were branched on their choices", branched)
	}
}

// searchOnce searches with no second try by plainer means.
func (j *job) searchOnce(t *testing.T) stopReason {
	j.ctx, j.monitor = t.Context(), newMonitor(t.Context(), math.MaxInt)
	return j.searchWhole(j.settings)
}
