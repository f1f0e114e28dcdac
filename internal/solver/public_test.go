package solver_test

import (
	"testing"

	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// solveSet runs the methods on each problem of a public set that keep accepts.
func solveSet(t *testing.T, set string, tol float64, keep func(testset.Problem) bool, methods ...string) {
	for _, p := range testset.Public(t, set) {
		if keep != nil && !keep(p) {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m := testset.Read(t, p.Path)
			for _, name := range methods {
				expect(t, name, m, solver.Options{Method: name}, p, tol)
			}
		})
	}
}

func TestNetlib(t *testing.T) { solveSet(t, "netlib", 1e-8, nil, "dual", "simplex", "barrier") }

func TestPacked(t *testing.T) { solveSet(t, "packed", 1e-8, nil, "dual", "simplex") }

// cplex2 is infeasible by less than the tolerances, so either verdict will do.
func clearlyInfeasible(p testset.Problem) bool { return p.Name != "cplex2" }

func TestInfeasible(t *testing.T) {
	solveSet(t, "infeasible", 0, clearlyInfeasible, "dual", "simplex", "barrier")
}

func TestQPs(t *testing.T) { solveSet(t, "qp", 1e-6, nil, "barrier") }

func upTo(columns int) func(testset.Problem) bool {
	return func(p testset.Problem) bool { return p.Columns > 0 && p.Columns <= columns }
}

func TestProjection(t *testing.T) {
	solveSet(t, "netlib", 1e-8, upTo(1000), "gpm", "efficient-search")
}

func TestEllipsoidOnSmallQPs(t *testing.T) { solveSet(t, "qp", 1e-6, upTo(100), "ellipsoid") }

func TestClassicalMethodsOnSmallNetlib(t *testing.T) {
	solveSet(t, "netlib", 1e-6, upTo(150), "affine")
	solveSet(t, "netlib", 1e-6, upTo(32), "khachiyan", "ellipsoid")
}
