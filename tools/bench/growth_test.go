package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/solver/presolve"
)

// BenchmarkGrowth reports time and memory for each nonzero, which stay level if
// reading and presolve are linear.
func BenchmarkGrowth(b *testing.B) {
	for _, millions := range []int{1, 10} {
		m := generate.Named(generate.Production(rand.New(rand.NewPCG(1, 1)), millions*1e6))
		var text bytes.Buffer
		if _, err := format.Write(&text, m, format.Free); err != nil {
			b.Fatal(err)
		}
		measure := func(name string, work func()) {
			b.Run(fmt.Sprintf("%s/%dM", name, millions), func(b *testing.B) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				for b.Loop() {
					work()
				}
				runtime.ReadMemStats(&after)
				entries := float64(b.N * m.A.Nonzeros())
				b.ReportMetric(float64(b.Elapsed())/entries, "ns/nonzero")
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/entries, "B/nonzero")
			})
		}
		measure("read", func() {
			if _, _, err := mps.Read(b.Context(), bytes.NewReader(text.Bytes()), "family", mps.Options{}); err != nil {
				b.Fatal(err)
			}
		})
		measure("presolve", func() {
			if left := presolve.Reduce(m, func() bool { return false }, nil).Model.Rows(); 3*left > 2*m.Rows() {
				b.Fatalf("presolve left %d of %d rows", left, m.Rows())
			}
		})
	}
}
