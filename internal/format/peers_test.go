package format_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/format/solfile"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestOtherSolversSolutionsAndBases(t *testing.T) {
	m, dir := testset.Named(t, "netlib", "afiro"), t.TempDir()
	in, out := filepath.Join(dir, "m.mps"), filepath.Join(dir, "out")
	if _, err := format.WriteFile(t.Context(), in, m, format.Free); err != nil {
		t.Fatal(err)
	}
	run := func(command string) string {
		words := strings.Fields(strings.NewReplacer("IN", in, "OUT", out).Replace(command))
		testset.Run(t, words[0], words[1:]...)
		text, err := os.ReadFile(out)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	check := func(text string) (model.Status, error) {
		claim, err := solfile.Read(t.Context(), strings.NewReader(text), "s", m)
		if err != nil {
			t.Fatal(err)
		}
		finding, _ := solfile.Check(m, claim, 1e-6, func(m *model.Model, s *model.Solution) (*model.Solution, error) {
			return &solver.Confirm(t.Context(), m, s, solver.Options{}).Solution, nil
		})
		return claim.Status, finding.Fault
	}
	for command, want := range map[string]model.Status{
		"highs IN --solution_file OUT": model.Optimal, "clp IN -solve -solu OUT": "", "clp IN -solve -printi all -solu OUT": model.Optimal,
		"glpsol --freemps IN -w OUT": model.Optimal, "glpsol --freemps IN -o OUT": model.Optimal, "soplex IN -x=OUT": "",
	} {
		text := run(command)
		if status, fault := check(text); status != want || fault != nil {
			t.Errorf("%s: claims %q, with the fault %v", command, status, fault)
		}
		if _, fault := check(regexp.MustCompile(`(\s)25\.5`).ReplaceAllString(text, "${1}25.6")); fault == nil {
			t.Errorf("%s: a changed value is accepted", command)
		}
	}
	basis, warnings, err := mps.ReadBasis(t.Context(), strings.NewReader(run("highs IN --write_basis_file OUT")), "b", m)
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	if r := solver.Solve(t.Context(), m, solver.Options{Options: method.Options{Basis: basis}}); r.Status != model.Optimal ||
		r.Iterations > 0 {
		t.Errorf("from the basis of HiGHS: %s after %d iterations", r.Status, r.Iterations)
	}
}

func TestHiGHSReadsOurNames(t *testing.T) {
	for _, name := range []string{"convert-inf-name.mps", "convert-row-named-rhs.mps"} {
		m := testset.Read(t, filepath.Join(testset.Root(), "internal", "testset", "written", name))
		for file, kind := range map[string]format.Format{"m.lp": format.LP, "m.mps": format.Free} {
			path := filepath.Join(t.TempDir(), file)
			if _, err := format.WriteFile(t.Context(), path, m.Negated(), kind); err != nil {
				t.Fatal(err)
			}
			if said := testset.Run(t, "highs", path); !strings.Contains(said, "-8.0000000000e+00") {
				t.Errorf("%s as %s:\n%s", name, kind, said)
			}
		}
	}
}
