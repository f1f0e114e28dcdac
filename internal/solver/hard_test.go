package solver_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"sync/atomic"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/experiment/generate/hard"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

var (
	hardCount = flag.Int("hard", 20, "the number of models from each hard family")
	hardSeed  = flag.Int("hard-seed", 0, "the first seed of those")
	hardKeep  = flag.String("hard-keep", "", "a folder in which to keep the models that go wrong")
)

func writeModel(t *testing.T, path string, m *model.Model) {
	var text bytes.Buffer
	if _, err := mps.Write(&text, m, mps.Free); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
}

var soplexSays = regexp.MustCompile(`problem is solved \[(\w+)\](?s:.*Objective value +: (\S+))?`)

// askSoPlex has SoPlex read the decimals as fractions and solve with no tolerance. Its
// simplifier and scaler work in floating point, so they are off. It prints nine digits.
func askSoPlex(t *testing.T, k *generate.Known) {
	path := filepath.Join(t.TempDir(), "m.mps")
	writeModel(t, path, k.Model)
	said := soplexSays.FindStringSubmatch(
		testset.Run(t, "soplex", "--readmode=1", "--solvemode=2", "--int:syncmode=1", "--int:checkmode=2", "-f0", "-o0",
			"-s0", "-g0", "-i20000", path),
	)
	if said != nil {
		k.Status = model.Status(said[1])
		k.Optimum, _ = strconv.ParseFloat(said[2], 64)
	}
}

// wrong says how a result contradicts the answer, if it does. The constant does not
// count toward the size of the objective.
func wrong(k generate.Known, r *solver.Result, tol float64) error {
	size := 1 + min(math.Abs(k.Optimum), math.Abs(k.Optimum-k.Offset))
	switch {
	case !r.Status.IsVerdict():
	case r.Status != k.Status:
		return fmt.Errorf("%s, want %s", r.Status, k.Status)
	case r.Status == model.Optimal && !(math.Abs(r.Objective-k.Optimum) <= tol*size+1e-15*math.Abs(k.Optimum)):
		return fmt.Errorf("the objective is %.15g, want %.15g", r.Objective, k.Optimum)
	}
	return nil
}

// everyMethod solves k in each way that suits it, and returns the default's result.
func everyMethod(t *testing.T, k generate.Known, report func(name string, err error)) (byDefault *solver.Result) {
	for name, opt := range variants() {
		// The slow methods get a limit that is counted, so that the test repeats.
		if classical(opt.Method) {
			opt.IterationLimit = new(3000)
		}
		r := solver.Solve(t.Context(), k.Model, opt)
		if err := wrong(k, r, 1.1e-7); err != nil {
			report(name, err)
		}
		if name == "auto" {
			byDefault = r
		}
	}
	return byDefault
}

func TestHardFamilies(t *testing.T) {
	var judged, solved, undecided atomic.Int64
	t.Run("all", func(t *testing.T) {
		for f, family := range hard.Families {
			t.Run(family.Name, func(t *testing.T) {
				t.Parallel()
				for seed := *hardSeed; seed < *hardSeed+*hardCount; seed++ {
					k := family.Make(uint64(seed))
					keep := func() {
						if *hardKeep != "" {
							writeModel(t, filepath.Join(*hardKeep, fmt.Sprintf("%d-%d.mps", f, seed)), k.Model)
						}
					}
					if k.Status == "" {
						askSoPlex(t, &k)
					}
					if !k.Status.IsVerdict() {
						undecided.Add(1)
						continue
					}
					judged.Add(1)
					r := everyMethod(t, k, func(name string, err error) {
						keep()
						t.Errorf("family %d, seed %d, %s: %v", f, seed, name, err)
					})
					if r.Status.IsVerdict() {
						solved.Add(1)
					} else {
						keep()
						t.Logf("family %d, seed %d: %s: %s", f, seed, r.Status, r.Message)
					}
				}
			})
		}
	})
	t.Logf("the default solved %d of %d; the oracle left %d more undecided", solved.Load(), judged.Load(),
		undecided.Load())
	if 100*solved.Load() < 99*judged.Load() || 20*undecided.Load() > judged.Load() {
		t.Error("too few were solved, or too few judged")
	}
}

func TestNumerics(t *testing.T) {
	for _, p := range testset.Own(t, "numerics") {
		k := generate.Known{Model: testset.Read(t, p.Path), Status: p.Status, Optimum: p.Objective}
		r := everyMethod(t, k, func(name string, err error) { t.Errorf("%s by %s: %v", p.Name, name, err) })
		alone := solver.Solve(t.Context(), k.Model, solver.Options{Options: method.Options{Threads: 1}})
		if r.Status != p.Status || alone.Status != p.Status {
			t.Errorf("%s: %s on two threads and %s on one: %s", p.Name, r.Status, alone.Status, r.Message)
		}
	}
}

func TestProjectionMethodsSolveMostOfNumerics(t *testing.T) {
	for _, name := range []string{"gpm", "efficient-search"} {
		solved, all := 0, 0
		for _, p := range testset.Own(t, "numerics") {
			m := testset.Read(t, p.Path)
			if m.Quadratic() {
				continue
			}
			r := solver.Solve(t.Context(), m, solver.Options{Method: name})
			all++
			if r.Status == p.Status {
				solved++ // TestNumerics checks the objective
			}
			for _, phase := range r.Phases {
				if name == "gpm" && phase.Name == "exact" {
					t.Errorf("gpm took %d exact pivots on %s, which are not its own steps", phase.Iterations, p.Name)
				}
			}
		}
		if 4*solved < 3*all {
			t.Errorf("%s solved %d of %d", name, solved, all)
		}
	}
}
