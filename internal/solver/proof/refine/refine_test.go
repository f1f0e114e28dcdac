package refine_test

import (
	"iter"
	"math"
	"slices"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/proof/refine"
	"example.com/lpsolve/internal/solver/scale"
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
		ways := map[string]iter.Seq[*refine.Refined]{
			"faces": r.Faces(s), "symmetric faces": r.SymmetricFaces(s, 1), "interiors": r.Interiors(s, 1),
		}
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
	if misses["faces"] > 10 || misses["symmetric faces"] > 20 || misses["interiors"] > 60 {
		t.Errorf("misses: %v", misses)
	}
}

// watched counts the memory that a refiner asks for, which it does only for a system of its own.
type watched struct {
	unlimited
	reserved int64
}

func (w *watched) Reserve(bytes int64) bool {
	w.reserved += bytes
	return true
}

// The optimum is z = 0, x = 0.75 and y = 0.25, where the second row is slack.
func TestTheBarriersSystemIsTakenOverUnlessItLacksAColumn(t *testing.T) {
	m := testset.LP(t, "min; z + [ 2 x^2 + 6 y^2 ] / 2; st; x + y + z = 1; x - y <= 5; bounds; z = 0")
	withZ := m.WithOwnBounds()
	withZ.Cost, withZ.ColUpper[0] = []float64{9, 0, 0}, 1
	for _, proved := range []*model.Model{m, withZ} {
		takesAny := method.JudgeFunc(func(*model.Solution) bool { return true })
		mon := method.NewMonitor(t.Context(), method.NoLimit, nil, takesAny)
		s, _ := barrier.Solve(m, method.Options{}, mon)
		run := &watched{unlimited: unlimited{mon}}
		r := refine.New(proved, proved.Tails(), run)
		r.Reuse(refine.Reusable{System: mon.System, Form: mon.Form, Factors: scale.Identity(m)})
		_, proves := tools(t, proved)
		first := slices.Collect(r.SymmetricFaces(s, 1))[0]
		if !proves(first) || first.X.Hi[1] != 0.75 || run.reserved == 0 != (proved == m) {
			t.Errorf("the point is %v, after %d bytes were reserved", first.X.Hi, run.reserved)
		}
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
