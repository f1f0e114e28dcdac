// Package kernel holds the inner loops. On amd64 they are generated
// assembly, chosen at start-up; other processors, and builds with the purego
// tag, use the portable versions.
package kernel

import "math"

//go:generate go run ./asm -out loops_amd64.s -stubs loops_amd64.go -pkg kernel

// loops is one implementation of the inner loops. None checks bounds.
type loops struct {
	name string
	// A tile is the block of a product that fits in registers. A sliver is
	// tileRows rows of a matrix, and a strip is tileCols rows.
	tileRows, tileCols int

	dot        func(x, y []float64) float64
	axpy       func(y []float64, alpha float64, x []float64)
	rotate     func(x, y []float64, cos, sin float64)
	tile       func(c []float64, stride int, a, b []float64, depth int)
	solveTile  func(x, u []float64)
	copySliver func(to []float64, toStride int, from []float64, fromStride, depth int)
	packStrip  func(to, from []float64, stride int, d []float64)
	gradientLoops
	simplexLoops
}

// use is the fastest implementation that this processor runs.
var use = supported()[0]

// Dot returns xᵀy over the length of x.
func Dot(x, y []float64) float64 { return use.dot(x, y[:len(x)]) }

// Norm returns the Euclidean length of x.
func Norm(x []float64) float64 { return math.Sqrt(use.dot(x, x)) }

// Axpy sets y += alpha·x over the length of x.
func Axpy(y []float64, alpha float64, x []float64) { use.axpy(y[:len(x)], alpha, x) }

// Rotate sets (x, y) to (cos·x + sin·y, cos·y − sin·x) over the length of x.
func Rotate(x, y []float64, cos, sin float64) { use.rotate(x, y[:len(x)], cos, sin) }

// Scale sets x *= alpha.
func Scale(x []float64, alpha float64) {
	for k := range x {
		x[k] *= alpha
	}
}
