package solver_test

import (
	"flag"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

// solveSet runs the methods on each problem of a public set that keep accepts.
func solveSet(t *testing.T, set string, tol float64, keep func(testset.Problem) bool, methods ...string) {
	if keep == nil {
		keep = testset.UpToColumns(math.MaxInt)
	}
	for _, p := range testset.PublicWhere(t, set, keep) {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m := testset.Read(t, p.Path)
			for _, name := range methods {
				opt := solver.Options{Method: name, Options: method.Options{Threads: 2}}
				if base, found := strings.CutSuffix(name, " as given"); found {
					opt.Method, opt.Presolve = base, method.Off
				}
				expect(t, name, m, opt, p, tol)
			}
		})
	}
}

var general = []string{"auto", "dual", "dual as given", "simplex", "barrier", "barrier as given"}

func TestNetlib(t *testing.T) { solveSet(t, "netlib", 1e-8, nil, general...) }

func TestPacked(t *testing.T) { solveSet(t, "packed", 1e-8, nil, "dual", "simplex") }

// cplex2 is infeasible by less than the tolerances, so either verdict will do.
func clearlyInfeasible(p testset.Problem) bool { return p.Name != "cplex2" }

func TestInfeasible(t *testing.T) {
	solveSet(t, "infeasible", 0, clearlyInfeasible, general...)
}

func TestQPs(t *testing.T) { solveSet(t, "qp", 1e-6, nil, "barrier", "barrier as given") }

func upTo(columns int) func(testset.Problem) bool {
	return func(p testset.Problem) bool { return p.Columns > 0 && p.Columns <= columns }
}

func TestProjection(t *testing.T) {
	solveSet(t, "netlib", 1e-8, upTo(1000), "gpm", "efficient-search")
}

var papers = flag.Bool("papers", false, "run the papers' methods on all of netlib, which takes minutes")

// These methods share their linear algebra with the barrier and simplex methods, and lean on it harder. The
// limits on iterations are a few times the most that any problem takes, so that a crawl is seen too.
func TestPapersMethodsOnWholeNetlib(t *testing.T) {
	if !*papers {
		t.Skip("SKIPPED: run 'make papers'")
	}
	limits := map[string]int{"karmarkar": 1000, "affine": 1500, "gpm": 200_000, "efficient-search": 10_000}
	for name, limit := range limits {
		for _, p := range testset.Public(t, "netlib") {
			t.Run(name+"/"+p.Name, func(t *testing.T) {
				t.Parallel()
				expect(t, name, testset.Read(t, p.Path), solver.Options{Method: name, IterationLimit: &limit}, p, 1e-8)
			})
		}
	}
}

func TestEllipsoidOnSmallQPs(t *testing.T) { solveSet(t, "qp", 1e-6, upTo(100), "ellipsoid") }

func TestClassicalMethodsOnSmallNetlib(t *testing.T) {
	solveSet(t, "netlib", 1e-6, upTo(150), "affine")
	solveSet(t, "netlib", 1e-6, upTo(32), "khachiyan", "ellipsoid")
}

// The changing number of cores varies the timing.
func TestRaceDoesNotDependOnTheClock(t *testing.T) {
	winners := map[string]bool{}
	for _, name := range []string{"25fv47", "bnl1", "bnl2", "degen2", "grow15", "perold", "scfxm3", "ship12l", "woodw"} {
		m := testset.Named(t, "netlib", name)
		for _, threads := range []int{1, 2} {
			var first *solver.Result
			for round := range 6 {
				usual := runtime.GOMAXPROCS(1 + round%3)
				r := untimed(solver.Solve(t.Context(), m, solver.Options{Options: method.Options{Threads: threads}}))
				runtime.GOMAXPROCS(usual)
				winners[r.Method] = true
				if first == nil {
					first = r
				} else if !reflect.DeepEqual(r, first) {
					t.Errorf("%s on %d threads: %s after %d iterations, then %s after %d", name, threads, first.Method, first.Iterations, r.Method, r.Iterations)
				}
			}
		}
	}
	if !winners["dual"] || !winners["barrier"] {
		t.Errorf("the winners were %v", winners)
	}
}
