package ellipsoid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// factor returns a copy of B.
func (e *ellipsoid) factor() *mat.Dense {
	b := mat.NewDense(len(e.b), len(e.b), nil)
	for k, column := range e.b {
		b.SetCol(k, column)
	}
	b.Scale(e.scale, b)
	return b
}

func gaussian(r *rand.Rand, d int) []float64 {
	v := make([]float64, d)
	for k := range v {
		v[k] = r.NormFloat64()
	}
	return v
}

// keptPoint returns a point of the unit ball with pᵀu ≤ −depth. Kind 0 is the
// pole and 1 on the rim, which the least ellipsoid touches; 2 is any.
func keptPoint(r *rand.Rand, p []float64, depth float64, kind int) *mat.VecDense {
	height := []float64{1, depth, depth + (1-depth)*r.Float64()}[kind]
	u := gaussian(r, len(p))
	floats.AddScaled(u, -floats.Dot(u, p), p)
	if len(p) > 1 {
		floats.Scale(math.Sqrt(1-height*height)/floats.Norm(u, 2), u)
	}
	floats.AddScaled(u, -height, p)
	return mat.NewVecDense(len(u), u)
}

func TestCutKeepsItsPartAndLosesThePredictedVolume(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n := rapid.IntRange(1, 12).Draw(t, "dimension")
		d, e := float64(n), newBall(n, 10)
		for range 10 {
			old, centre := e.factor(), mat.NewVecDense(n, slices.Clone(e.centre))
			g, depth := gaussian(r, n), float64(r.IntN(2))*0.6*r.Float64()
			var p mat.VecDense
			p.MulVec(old.T(), mat.NewVecDense(n, g))
			width := p.Norm(2)
			p.ScaleVec(1/width, &p)
			if e.cut(g, 1.001*width) || !e.cut(g, depth*width) {
				t.Fatal("a cut must fail just when it leaves nothing")
			}

			for k := range 30 {
				var y, u mat.VecDense
				y.MulVec(old, keptPoint(r, p.RawVector().Data, depth, k%3))
				y.AddVec(&y, centre)
				y.SubVec(&y, mat.NewVecDense(n, e.centre))
				if err := u.SolveVec(e.factor(), &y); err != nil {
					t.Fatal(err)
				}
				if norm := u.Norm(2); norm > 1+1e-8 || k%3 < 2 && norm < 1-1e-8 {
					t.Fatalf("a kept point of kind %d has norm %.10g", k%3, norm)
				}
			}
			before, _ := mat.LogDet(old)
			after, _ := mat.LogDet(e.factor())
			loss := math.Log(d * (1 - depth) / (d + 1))
			if n > 1 {
				loss += (d - 1) / 2 * math.Log(d*d*(1-depth*depth)/(d*d-1))
			}
			if math.Abs(after-before-loss) > 1e-8 || math.Abs(after-e.logVolume) > 1e-8 || after-before > -1/(2*(d+1)) {
				t.Fatalf("log volume %g to %g, recorded as %g, with a predicted loss of %g", before, after, e.logVolume, loss)
			}
		}
	})
}

func TestSolvesAlone(t *testing.T) {
	testset.SolvesAlone(t, Settings{}.Direct, method.Options{}, 8, false, 3)
	testset.SolvesAlone(t, Settings{}.Direct, method.Options{}, 8, true, 3)
	testset.SolvesAlone(t, Khachiyan, method.Options{}, 5, false, 6)
}

// The reduced problem is the model in other coordinates, with orthonormal slacks.
func TestReduction(t *testing.T) {
	m := generate.Packing(rand.New(rand.NewPCG(1, 1)), 6, 4)
	r, err := reduce(problem{Model: m}, method.Options{}, method.NewMonitor(t.Context(), method.NoLimit, nil, nil))
	if err != nil {
		t.Fatal(err)
	}
	var gram mat.Dense
	gram.Mul(dense(r.slacks).T(), dense(r.slacks))
	w := []float64{0.1, -0.2, 0.3, 0.05}
	if !mat.EqualApprox(&gram, mat.NewDiagDense(4, model.Fill(4, 1)), 1e-12) ||
		math.Abs(r.point(w)[0]/r.origin[0]-1-floats.Dot(r.slacks[0], w)) > 1e-12 {
		t.Errorf("UᵀU is %v", mat.Formatted(&gram))
	}
}

func TestThePapersOwnChoices(t *testing.T) {
	usual := testset.SolvesAlone(t, Settings{}.Direct, method.Options{}, 5, true, 3)
	central := testset.SolvesAlone(t, Settings{CentralCuts: true}.Direct, method.Options{}, 5, true, 3)
	gap := testset.SolvesAlone(t, Settings{GapProblem: true}.Direct, method.Options{}, 5, true, 3)
	bigM := testset.SolvesAlone(t, Settings{}.Direct, method.Options{Origin: method.BigM}, 5, true, 3)
	testset.SolvesAlone(t, Settings{CentralCuts: true, GapProblem: true}.Direct, method.Options{Origin: method.BigM}, 5,
		true, 6)
	if central["ellipsoid"] <= usual["ellipsoid"] || gap["interior point"] <= usual["interior point"] ||
		bigM["interior point"] > 0 ||
		usual["duals"] == 0 {
		t.Errorf("usual %v, central %v, gap %v, big-M %v", usual, central, gap, bigM)
	}
}
