package testset

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
)

// DataVariable names the environment variable that points tests at a folder
// with the public sets. When it is set, a missing set is a failure.
const DataVariable = "LPSOLVE_DATA"

// Root returns the top folder of the project.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Own returns one of the project's own sets, such as "cases".
func Own(t testing.TB, set string) []Problem {
	t.Helper()
	problems, err := List(filepath.Join(Root(), "internal", "testset", set))
	if err != nil {
		t.Fatal(err)
	}
	return problems
}

// Public returns a public set, such as "netlib", or skips the test.
func Public(t testing.TB, set string) []Problem {
	t.Helper()
	dir, required := os.LookupEnv(DataVariable)
	if !required {
		dir = filepath.Join(Root(), "netlib", "data")
	}
	problems, err := List(filepath.Join(dir, set))
	switch {
	case err != nil && required:
		t.Fatal(err)
	case err != nil:
		t.Skipf("SKIPPED: the %s problems are not here; run 'make netlib' for netlib, or set %s", set, DataVariable)
	}
	return problems
}

// PublicWhere returns the problems of a public set that keep accepts, which must be some. It names
// the others in a subtest that is skipped.
func PublicWhere(t *testing.T, set string, keep func(Problem) bool) (kept []Problem) {
	t.Helper()
	var others []string
	for _, p := range Public(t, set) {
		if keep(p) {
			kept = append(kept, p)
		} else {
			others = append(others, p.Name)
		}
	}
	if kept == nil {
		t.Fatalf("no problem of %s suits the test", set)
	}
	if others != nil {
		t.Run("left out", func(t *testing.T) {
			t.Skipf("%d problems of %s do not suit the test, or would take it too long: %v", len(others), set, others)
		})
	}
	return kept
}

// UpToColumns accepts the problems with at most so many columns.
func UpToColumns(most int) func(Problem) bool {
	return func(p Problem) bool { return p.Columns <= most }
}

// Named returns one problem of a public set as a model, or skips the test.
func Named(t testing.TB, set, name string) *model.Model {
	t.Helper()
	for _, p := range Public(t, set) {
		if p.Name == name {
			return Read(t, p.Path)
		}
	}
	t.Fatalf("%s has no problem %s", set, name)
	return nil
}

// Open reads a model file.
func Open(t testing.TB, path string) (*model.Model, error) {
	t.Helper()
	in, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = in.Close() }()
	m, _, err := format.Read(t.Context(), in, filepath.Base(path), mps.Options{})
	return m, err
}

// Read reads a model file that must be sound.
func Read(t testing.TB, path string) *model.Model {
	t.Helper()
	m, err := Open(t, path)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Run runs another solver, as an oracle, and returns what it printed. If it is
// not installed, the test is skipped, unless DataVariable is set.
func Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv(DataVariable) == "" {
		t.Skipf("SKIPPED: %s is not installed", program)
	}
	command := exec.Command(program, args...)
	command.Dir = t.TempDir() // some leave a log behind
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return string(output)
}
