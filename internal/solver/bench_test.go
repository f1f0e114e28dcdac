package solver_test

import (
	"runtime"
	"testing"

	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

// BenchmarkSolve is for profiling: choose with -bench Solve/SET/METHOD/PROBLEM.
func BenchmarkSolve(b *testing.B) {
	for _, set := range []string{"netlib", "large", "qp"} {
		b.Run(set, func(b *testing.B) {
			problems := testset.Public(b, set)
			for _, method := range append(solver.Methods(), solver.Method{Name: solver.Auto}) {
				for _, p := range problems {
					b.Run(method.Name+"/"+p.Name, func(b *testing.B) {
						m, iterations := testset.Read(b, p.Path), 0
						opt := solver.Options{Method: method.Name}
						opt.Threads = runtime.GOMAXPROCS(0)
						for b.Loop() {
							iterations = solver.Solve(b.Context(), m, opt).Iterations
						}
						b.ReportMetric(float64(iterations), "iterations")
					})
				}
			}
		})
	}
}
