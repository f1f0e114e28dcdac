package exact

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

// From any basis, singular or not, the pivots must reach the known verdict.
func TestProveFromAnyBasis(t *testing.T) {
	pivots := 0
	for seed := range 900 {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		status := []model.Status{model.Optimal, model.Infeasible, model.Unbounded}[seed%3]
		k := generate.New(r, generate.Shape{Rows: 1 + r.IntN(10), Cols: 1 + r.IntN(10), Status: status, Spread: 3})
		places := make([]model.Place, k.Cols()+k.Rows())
		for _, member := range r.Perm(len(places))[:k.Rows()] {
			places[member] = model.Basic
		}
		proof, err := Prove(t.Context(), k.Model,
			&model.Solution{Basis: &model.Basis{Cols: places[:k.Cols()], Rows: places[k.Cols():]}})
		if err != nil || proof.Status != status ||
			status == model.Optimal && proof.Fraction.Cmp(new(big.Rat).SetFloat64(k.Optimum)) != 0 {
			t.Fatalf("seed %d: %+v and %v, want %s at %g", seed, proof, err, status, k.Optimum)
		}
		pivots += proof.Pivots
	}
	if pivots < 900 {
		t.Errorf("only %d pivots were needed", pivots)
	}
}

// The Hilbert matrix, times a multiple of its denominators, has an inverse whose
// entries sum to n² over that multiple. Floating point gets no digit of it.
func TestHilbertSystem(t *testing.T) {
	const n, multiple = 16, 72201776446800
	a := make([][]float64, n)
	for i := range a {
		for j := range n {
			a[i] = append(a[i], multiple/float64(i+j+1))
		}
	}
	m := generate.Inequalities(a, model.Fill(n, 1), model.Fill(n, 1))
	m.RowLower, m.ColLower = m.RowUpper, model.Fill(n, -model.Inf)
	proof, err := Prove(t.Context(), m, &model.Solution{Basis: model.SlackBasis(m)})
	if err != nil || proof.Fraction.Cmp(big.NewRat(n*n, multiple)) != 0 {
		t.Errorf("got %+v and %v", proof, err)
	}
}

func TestExactChecksRejectTheLeastError(t *testing.T) {
	// min −x − y with 3x + 3y ≤ 1
	r := generate.Inequalities([][]float64{{3, 3}}, []float64{1}, []float64{-1, -1}).Rational()
	over := func(nums ...int64) (f model.Fractions) {
		for _, num := range nums {
			f.Num = append(f.Num, big.NewInt(num))
		}
		f.Den = big.NewInt(3e18)
		return f
	}
	if objective, err := verify.ExactlyOptimal(r, over(1e18, 0), over(-1e18)); err != nil || objective.String() != "-1/3" {
		t.Errorf("got %v and %v", objective, err)
	}
	for _, pair := range [][2]model.Fractions{{over(1e18+1, 0), over(-1e18)}, {over(1e18-1, 0), over(-1e18)}, {over(1e18+1, -1), over(-1e18)},
		{over(1e18, 0), over(-1e18 + 1)}, {over(1e18, 0), over(-1e18 - 1)}} {
		if _, err := verify.ExactlyOptimal(r, pair[0], pair[1]); err == nil {
			t.Errorf("accepted %v", pair)
		}
	}
	if verify.ExactlyInfeasible(r, over(-1)) == nil || verify.ExactlyUnbounded(r, over(0, 0), over(1, 0)) == nil {
		t.Error("accepted a false certificate")
	}
}

func TestQuadraticFromAnyGuess(t *testing.T) {
	for seed := range 600 {
		r := rand.New(rand.NewPCG(uint64(seed), 4))
		k := generate.New(r,
			generate.Shape{Rows: 1 + r.IntN(8), Cols: 1 + r.IntN(8), Status: testset.Verdicts[seed%3], Quadratic: true})
		places := make([]model.Place, k.Cols()+k.Rows())
		for v := range places {
			places[v] = model.Place(r.IntN(4))
		}
		guess := &model.Solution{
			X:     make([]float64, k.Cols()),
			Basis: &model.Basis{Cols: places[:k.Cols()], Rows: places[k.Cols():]},
		}
		slack := func() *model.Solution { return &model.Solution{Basis: model.SlackBasis(k.Model)} }
		proof, err := ProveQuadratic(t.Context(), k.Model, guess, slack, 1e10)
		if err != nil || proof.Status != k.Status || k.Status == model.Optimal && proof.Objective != k.Optimum {
			t.Fatalf("seed %d: %+v and %v, want %s at %g", seed, proof, err, k.Status, k.Optimum)
		}
		if _, err := ProveQuadratic(t.Context(), k.Model, guess, slack, 100); !errors.Is(err, ErrBudget) {
			t.Fatalf("seed %d: with no work to spare, %v", seed, err)
		}
	}
}
