package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"example.com/lpsolve/internal/testset"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lpsolve": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Join(testset.Root(), "examples"))
			env.Setenv("CASES", filepath.Join(testset.Root(), "internal", "testset", "cases"))
			env.Setenv("EXCHANGE", filepath.Join(testset.Root(), "internal", "testset", "exchange"))
			env.Setenv("MIPNUMERICS", filepath.Join(testset.Root(), "internal", "testset", "mip-numerics"))
			env.Setenv("MIP", filepath.Join(testset.Root(), "internal", "testset", "mip-cases"))
			env.Setenv("NUMERICS", filepath.Join(testset.Root(), "internal", "testset", "numerics"))
			env.Setenv("RELEASED", filepath.Join(testset.Root(), "cmd", "lpsolve", "testdata", "released"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs "exits CODE command..." and checks the exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
