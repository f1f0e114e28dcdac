package mps_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// pivotsFrom returns the iterations of a solve from a basis file.
func pivotsFrom(t *testing.T, m *model.Model, text []byte) int {
	var opt solver.Options
	basis, warnings, err := mps.ReadBasis(t.Context(), bytes.NewReader(text), "b", m)
	opt.Basis = basis
	if err != nil || warnings != nil {
		t.Fatal(m.Name, err, warnings)
	}
	r := solver.Solve(t.Context(), m, opt)
	if r.Status != model.Optimal {
		t.Errorf("%s: %s", m.Name, r.Status)
	}
	return r.Iterations
}

func optimalBasis(t *testing.T, m *model.Model) []byte {
	var text bytes.Buffer
	if err := mps.WriteBasis(&text, m, solver.Solve(t.Context(), m, solver.Options{NeedBasis: true}).Basis); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func TestWrittenBasisNeedsNoPivot(t *testing.T) {
	for _, p := range testset.Public(t, "netlib") {
		if m := testset.Read(t, p.Path); pivotsFrom(t, m, optimalBasis(t, m)) != 0 {
			t.Errorf("%s needs pivots", p.Name)
		}
	}
}

func TestBasisNamesThatDifferOnlyInSpaces(t *testing.T) {
	m := testset.Read(t, filepath.Join(testset.Root(), "examples", "bakery.mps"))
	m.ColNames, m.RowNames = []string{"A B", "AB", "A  B"}, []string{"R1", "R 1", "R 2"}
	if pivotsFrom(t, m, optimalBasis(t, m)) != 0 {
		t.Errorf("it needs pivots:\n%s", optimalBasis(t, m))
	}
}

func TestBasesPassToAndFromClp(t *testing.T) {
	ours, theirs := filepath.Join(t.TempDir(), "ours.bas"), filepath.Join(t.TempDir(), "theirs.bas")
	for _, p := range testset.PublicWhere(t, "netlib", testset.UpToColumns(450)) {
		m := testset.Read(t, p.Path)
		if err := os.WriteFile(ours, optimalBasis(t, m), 0o600); err != nil {
			t.Fatal(err)
		}
		if log := testset.Run(t, "clp", p.Path, "-presolve", "off", "-basisI", ours, "-dualsimplex"); !strings.Contains(
			log, " - 0 iterations") {
			t.Errorf("%s: Clp needs pivots", p.Name)
		}
		testset.Run(t, "clp", p.Path, "-presolve", "off", "-dualsimplex", "-basisO", theirs)
		text, _ := os.ReadFile(theirs)
		// Our tolerances are tighter.
		if pivots := pivotsFrom(t, m, text); pivots > 3 {
			t.Errorf("%s: %d pivots from Clp's basis", p.Name, pivots)
		}
	}
}
