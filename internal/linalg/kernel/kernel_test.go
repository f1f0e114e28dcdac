package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func random(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = 2*r.Float64() - 1
	}
	return v
}

func randomMatrix(r *rand.Rand, rows, cols int) Matrix {
	stride := rows + r.IntN(3)
	return Matrix{rows, cols, stride, random(r, stride*cols)}
}

func clone(a Matrix) Matrix {
	a.Data = slices.Clone(a.Data)
	return a
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-11 }

// modelled returns plain loops with the tile of an instruction set, so that the
// code around them is tested on a processor that lacks it.
func modelled(mr, nr int) loops {
	l := portable
	l.name = fmt.Sprintf("model of %dx%d", mr, nr)
	l.tileRows = mr
	l.tileCols = nr
	l.tile = func(c []float64, stride int, a, b []float64, depth int) {
		subtract(Matrix{mr, nr, stride, c}, Matrix{mr, depth, mr, a}, slices.Repeat([]float64{1}, depth),
			Matrix{nr, depth, nr, b})
	}
	l.solveTile = func(x, u []float64) {
		for k := range nr {
			Scale(x[k*mr:][:mr], u[k*nr+k])
			for j := k + 1; j < nr; j++ {
				axpyGo(x[j*mr:], -u[k*nr+j], x[k*mr:][:mr])
			}
		}
	}
	l.copySliver = func(to []float64, toStride int, from []float64, fromStride, depth int) {
		for k := range depth {
			copy(to[k*toStride:][:mr], from[k*fromStride:][:mr])
		}
	}
	l.packStrip = func(to, from []float64, stride int, d []float64) {
		for k, dk := range d {
			copy(to[k*nr:][:nr], from[k*stride:][:nr])
			Scale(to[k*nr:][:nr], dk)
		}
	}
	return l
}

// eachImplementation runs a test with each set of loops that this processor has.
func eachImplementation(t *testing.T, test func(*testing.T, *rand.Rand)) {
	defer func(was loops) { use = was }(use)
	for _, use = range append(supported(), modelled(24, 8), modelled(12, 4)) {
		t.Run(use.name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 1))) })
	}
}

func TestVectorLoopsMatchTheirTwins(t *testing.T) {
	eachImplementation(t, func(t *testing.T, r *rand.Rand) {
		for n := range 100 {
			// The extra entry shows a write past the end.
			x, y := random(r, n+1), random(r, n+1)
			u, v := slices.Clone(x), slices.Clone(y)
			want := 0.0
			for k := range n {
				want += x[k] * y[k]
			}
			if got := Dot(x[:n], y); !near(got, want) {
				t.Errorf("Dot of %d: %g, want %g", n, got, want)
			}
			Axpy(y, 0.3, x[:n])
			Rotate(x[:n], y, 0.6, 0.8)
			axpyGo(v, 0.3, u[:n])
			rotateGo(u[:n], v, 0.6, 0.8)
			if !slices.EqualFunc(x, u, near) || !slices.EqualFunc(y, v, near) {
				t.Errorf("Axpy and Rotate of %d differ from their twins", n)
			}
		}
	})
}

func TestSlicedProductIsTheProductOfEachLine(t *testing.T) {
	eachImplementation(t, func(t *testing.T, r *rand.Rand) {
		x, lengths := random(r, 30), []int32{7, 4, 1, 0, 2}
		var index []int32
		var value, want []float64
		for _, length := range lengths {
			sums := make([]float64, Slice)
			for k, v := range random(r, Slice*int(length)) {
				i := r.IntN(len(x))
				index, value = append(index, int32(i)), append(value, v)
				sums[k%Slice] += v * x[i]
			}
			want = append(want, sums...)
		}
		got := random(r, len(want))
		SlicedProduct(got, nil, nil, nil, x)
		SlicedProduct(got, lengths, index, value, x)
		if !slices.EqualFunc(got, want, near) {
			t.Errorf("%v, want %v", got, want)
		}
	})
}

func TestHalpernStepsMatchTheirTwins(t *testing.T) {
	eachImplementation(t, func(t *testing.T, r *rand.Rand) {
		const n = 5 * Slice
		it := Iterate{
			random(r, n),
			random(r, n),
			random(r, n),
			slices.Repeat([]float64{math.Inf(-1), -0.2}, n/2),
			slices.Repeat([]float64{0.1, 0.3, math.Inf(1), math.Inf(1)}, n/4),
		}
		z := slices.Clone(it.Z)
		image := slices.Clone(it.Image)
		cost := random(r, n)
		got := make([]float64, n)
		want := make([]float64, n)
		it.PrimalStep(cost, got, 0.7, 0.25)
		primalStepGo(z, image, it.Anchor, it.Lower, it.Upper, cost, want, 0.7, 0.25)
		it.DualStep(2, 0.1)
		dualStepGo(z, image, it.Anchor, it.Lower, it.Upper, 2, 0.5, 0.1)
		if !slices.EqualFunc(slices.Concat(it.Z, it.Image, got), slices.Concat(z, image, want), near) {
			t.Error("they differ")
		}
	})
}

// subtract is C −= A·diag(d)·Bᵀ by its definition.
func TestSimplexLoopsMatchTheirTwins(t *testing.T) {
	eachImplementation(t, func(t *testing.T, r *rand.Rand) {
		for entries := range 40 {
			n := Padded(1 + r.IntN(30))
			indices := func(count, below int) []int32 {
				all := make([]int32, count)
				for k := range all {
					all[k] = int32(r.IntN(below))
				}
				return all
			}
			x := random(r, n)
			to := indices(entries, n)
			from := indices(entries, n)
			value := random(r, entries)
			cuts := slices.Sorted(slices.Values(indices(6, entries+1)))
			lines := indices(entries%5, 5)
			weight := random(r, 5)
			want := slices.Clone(x)
			SweepUp(x, to, from, value)
			sweepUpGo(want, to, from, value)
			SweepDown(x, from, to, value)
			sweepDownGo(want, from, to, value)
			AddLines(x, lines, weight, cuts, cuts[1:], to, value)
			addLinesGo(want, lines, weight, cuts, cuts[1:], to, value)
			Scatter(x, 0.3, from, value)
			scatterGo(want, 0.3, from, value)
			if !slices.EqualFunc(x, want, near) {
				t.Fatalf("%d entries: %v, want %v", entries, x, want)
			}
			index, packed := make([]int32, n), make([]float64, n)
			for k, j := range index[:Pack(index, packed, x, 0.5)] {
				if !near(packed[k], want[j]) || math.Abs(packed[k]) <= 0.5 {
					t.Fatalf("entry %d of %v is packed as %g", j, want, packed[k])
				}
				want[j] = 0
			}
			if Norm(x) != 0 || slices.Max(want) > 0.5 || slices.Min(want) < -0.5 {
				t.Fatalf("packing leaves %v, and misses %v", x, want)
			}
		}
	})
}

func subtract(c, a Matrix, d []float64, b Matrix) {
	for j := range c.Cols {
		for k := range a.Cols {
			for i := range c.Rows {
				c.Col(j)[i] -= a.Col(k)[i] * d[k] * b.Col(k)[j]
			}
		}
	}
}

func TestProducts(t *testing.T) {
	eachImplementation(t, func(t *testing.T, r *rand.Rand) {
		var w Workspace
		for range 300 {
			n, k := 1+r.IntN(40), r.IntN(30)
			m := n + r.IntN(60)
			a := randomMatrix(r, m, k)
			b := randomMatrix(r, n, k)
			d := random(r, k)
			got := randomMatrix(r, m, n)
			want := clone(got)
			w.Product(got, a, d, b)
			subtract(want, a, d, b)
			if !slices.EqualFunc(got.Data, want.Data, near) {
				t.Fatalf("Product of %d×%d×%d is wrong", m, n, k)
			}
			w.SymmetricUpdate(got, a, d)
			subtract(want, a, d, a)
			for j := range n {
				if !slices.EqualFunc(got.Col(j)[j:], want.Col(j)[j:], near) {
					t.Fatalf("SymmetricUpdate of %d×%d×%d is wrong in column %d", m, n, k, j)
				}
			}
		}
	})
}

func TestTriangularSolve(t *testing.T) {
	eachImplementation(t, func(t *testing.T, r *rand.Rand) {
		var w Workspace
		for range 300 {
			m, n := 1+r.IntN(60), 1+r.IntN(30)
			b := randomMatrix(r, m, n)
			l := randomMatrix(r, n, n)
			d := random(r, n)
			Scale(l.Data, 0.3)
			for j := range d {
				d[j] += math.Copysign(1, d[j])
			}
			x := clone(b)
			w.TriangularSolve(x, l, d)
			for j := range n {
				clear(l.Col(j)[:j])
				l.Col(j)[j] = 1
			}
			subtract(b, x, d, l)
			for j := range n {
				if residual := Norm(b.Col(j)); !near(residual, 0) {
					t.Fatalf("%d×%d: residual %g in column %d", m, n, residual, j)
				}
			}
		}
	})
}

// BenchmarkProduct times the shapes of the factorization's updates.
func BenchmarkProduct(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, s := range [][3]int{{4000, 128, 128}, {1000, 128, 128}, {500, 64, 64}, {200, 32, 32}} {
		b.Run(fmt.Sprintf("%dx%dx%d", s[0], s[1], s[2]), func(b *testing.B) {
			var w Workspace
			c := randomMatrix(r, s[0], s[1])
			left := randomMatrix(r, s[0], s[2])
			right := randomMatrix(r, s[1], s[2])
			d := random(r, s[2])
			for b.Loop() {
				w.Product(c, left, d, right)
			}
			b.ReportMetric(2e-9*float64(s[0]*s[1]*s[2]*b.N)/b.Elapsed().Seconds(), "GFLOP/s")
		})
	}
}
