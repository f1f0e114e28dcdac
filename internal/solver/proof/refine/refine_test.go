package refine_test

import (
	"iter"
	"math"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof/refine"
	"example.com/lpsolve/internal/solver/simplex"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

func tools(t *testing.T, m *model.Model) (*refine.Refiner, func(*refine.Refined) bool) {
	prover := verify.NewProver(m, m.Tails(), 0)
	run := unlimited{method.NewMonitor(t.Context(), method.NoLimit, nil, nil)}
	return refine.New(m, m.Tails(), run), func(p *refine.Refined) bool {
		proof := prover.Measure(p.Evidence)
		return proof.Error() <= verify.Sharp && proof.Decides(p.Status, 1e-7)
	}
}

type unlimited struct{ *method.Monitor }

func (unlimited) Affords(int64) bool { return true }

func TestAnswersOfTheSimplexMethodBecomeProofs(t *testing.T) {
	misses := 0
	for seed := range 600 {
		k := testset.Known(seed, 20, testset.Verdicts[seed%3], false)
		s, _ := testset.Alone(t, k.Model, simplex.Primal, method.Options{})
		r, proves := tools(t, k.Model)
		refined := r.Basis(s)
		switch s.Status {
		case model.Infeasible:
			refined = r.Farkas(s.Farkas)
		case model.Unbounded:
			refined = r.Ray(r.Point(s.X), s.Ray)
		}
		if !proves(refined) {
			misses++
		}
	}
	if misses > 3 {
		t.Errorf("%d answers did not", misses)
	}
}

func TestInteriorPointsBecomeProofs(t *testing.T) {
	misses := map[string]int{}
	for seed := range 200 {
		k := testset.Known(seed, 12, model.Optimal, true)
		s, _ := testset.Alone(t, k.Model, barrier.Solve, method.Options{})
		r, proves := tools(t, k.Model)
		ways := map[string]iter.Seq[*refine.Refined]{"faces": r.Faces(s), "interiors": r.Interiors(s, 1)}
		for name, series := range ways {
			misses[name]++
			tries := 0
			for refined := range series {
				tries++
				if proves(refined) {
					misses[name]--
					break
				} else if tries == 8 {
					break
				}
			}
		}
	}
	if misses["faces"] > 10 || misses["interiors"] > 60 {
		t.Errorf("misses: %v", misses)
	}
}

// The second column is the cheaper by a part in 10¹³, which no tolerance of a method sees.
func TestACorrectionShowsTheErrorAtFullSize(t *testing.T) {
	m := generate.Inequalities([][]float64{{-1, -1}}, []float64{-1}, []float64{1, 0.9999999999999})
	r, proves := tools(t, m)
	wrong := r.Basis(
		&model.Solution{
			Basis: &model.Basis{Cols: []model.Place{model.Basic, model.AtLower}, Rows: []model.Place{model.AtUpper}},
		},
	)
	lp, rowCost := r.Correction(wrong)
	next, err := simplex.Settings{RowCost: rowCost}.Finish(lp, method.Options{Basis: wrong.Face},
		method.NewMonitor(t.Context(), method.NoLimit, nil, method.JudgeFunc(func(*model.Solution) bool { return true })))
	if proves(wrong) || math.Abs(lp.Cost[1]+1) > 1e-9 || err != nil || !proves(r.Basis(next)) {
		t.Errorf("the costs are %v, and the next basis %+v: %v", lp.Cost, next.Basis, err)
	}
}
