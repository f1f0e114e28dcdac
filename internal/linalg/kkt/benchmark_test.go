package kkt_test

import (
	"fmt"
	"testing"

	"example.com/lpsolve/internal/linalg/kkt"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/standard"
	"example.com/lpsolve/internal/testset"
)

// BenchmarkThreads factorizes the system of qap15.
func BenchmarkThreads(b *testing.B) {
	a := standard.New(testset.Named(b, "large", "qap15")).A
	for _, threads := range []int{1, 2} {
		s := kkt.New(a, nil, threads, method.NewMonitor(b.Context(), method.NoLimit, nil, nil))
		h := model.Fill(a.Cols, 1)
		b.Run(fmt.Sprint(threads), func(b *testing.B) {
			for b.Loop() {
				if err := s.Factorize(h); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
