package experiment

import (
	"context"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
)

// Runner is a method with its options, under a short name.
type Runner struct {
	Name string
	opt  solver.Options
}

// CubeRunners are those that the Klee-Minty cube is given to.
var CubeRunners = []Runner{
	{
		"dantzig",
		solver.Options{Method: "simplex", Settings: solver.Settings{Simplex: simplex.Settings{Pricing: simplex.Dantzig}}},
	},
	{"steepest", solver.Options{Method: "simplex"}},
	{"gpm", solver.Options{Method: "gpm"}},
	{"efficient-search", solver.Options{Method: "efficient-search"}},
	{"affine", solver.Options{Method: "affine"}},
	{"karmarkar", solver.Options{Method: "karmarkar"}},
	{"barrier", solver.Options{Method: "barrier"}},
}

// Cube is what each of the CubeRunners made of the cube in N dimensions.
type Cube struct {
	N       int
	Results []*solver.Result
}

// RunCube solves the cube in n dimensions, without presolve, by each runner.
func RunCube(ctx context.Context, n int) Cube {
	m, cube := generate.KleeMinty(n), Cube{N: n}
	for _, runner := range CubeRunners {
		runner.opt.Presolve = method.Off
		cube.Results = append(cube.Results, solver.Solve(ctx, m, runner.opt))
	}
	return cube
}
