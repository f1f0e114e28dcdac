package solfile_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/lpsolve/internal/experiment/generate/hard"
	"example.com/lpsolve/internal/format/solfile"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/verify"
)

// fault writes s, reads it back, and checks it.
func fault(t *testing.T, m *model.Model, s *model.Solution) error {
	var text bytes.Buffer
	if err := solfile.Write(&text, m, solfile.Answer{Solution: s}); err != nil {
		t.Fatal(err)
	}
	claim, err := solfile.Read(t.Context(), &text, "s", m)
	if err != nil {
		t.Fatal(err)
	}
	finding, err := solfile.Check(
		m,
		claim,
		verify.DefaultTolerance,
		func(m *model.Model, claim *model.Solution) (*model.Solution, error) {
			return &solver.Confirm(t.Context(), m, claim, solver.Options{}).Solution, nil
		},
	)
	if err != nil {
		t.Fatal(err)
	}
	return finding.Fault
}

func TestEveryKindOfVerdictIsAccepted(t *testing.T) {
	for _, p := range append(testset.Own(t, "cases"), testset.Own(t, "numerics")...) {
		if p.Status != model.Refused {
			m := testset.Read(t, p.Path)
			if err := fault(t, m, &solver.Solve(t.Context(), m, solver.Options{}).Solution); err != nil {
				t.Errorf("%s: %v", p.Name, err)
			}
		}
	}
}

func TestVerdictsOnHardModelsAreAccepted(t *testing.T) {
	for _, family := range hard.Families {
		for seed := range uint64(15) {
			m := family.Make(seed).Model
			if err := fault(t, m, &solver.Solve(t.Context(), m, solver.Options{}).Solution); err != nil {
				t.Errorf("%s, seed %d: %v", family.Name, seed, err)
			}
		}
	}
}

// The corrupt file is consistent in itself, so only the mathematics can reject it.
func TestNetlibIsAcceptedUntilCorrupted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, p := range testset.Public(t, "netlib") {
		m := testset.Read(t, p.Path)
		s := &solver.Solve(t.Context(), m, solver.Options{}).Solution
		if err := fault(t, m, s); err != nil {
			t.Errorf("%s: %v", p.Name, err)
		}
		j := random.IntN(m.Cols())
		for m.Cost[j] == 0 {
			j = (j + 1) % m.Cols()
		}
		s.X[j] += 1e-3 * (1 + math.Abs(p.Objective)) / m.Cost[j]
		s.Objective = m.Objective(s.X)
		if fault(t, m, s) == nil {
			t.Errorf("%s: accepted with column %d changed", p.Name, j)
		}
	}
}
