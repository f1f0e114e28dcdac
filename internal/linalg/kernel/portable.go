package kernel

const portableRows, portableCols = 4, 2

var portable = loops{
	"portable",
	portableRows,
	portableCols,
	dotGo,
	axpyGo,
	rotateGo,
	tileGo,
	solveTileGo,
	copySliverGo,
	packStripGo,
	gradientLoops{
		slicedProductGo,
		primalStepGo,
		dualStepGo,
	},
	simplexLoops{sweepUpGo, sweepDownGo, addLinesGo, scatterGo, packGo},
}

func dotGo(x, y []float64) float64 {
	var even, odd float64
	for ; len(x) >= 2 && len(y) >= 2; x, y = x[2:], y[2:] {
		even += x[0] * y[0]
		odd += x[1] * y[1]
	}
	if len(x) > 0 {
		even += x[0] * y[0]
	}
	return even + odd
}

func axpyGo(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for k, v := range x {
		y[k] += alpha * v
	}
}

func rotateGo(x, y []float64, cos, sin float64) {
	y = y[:len(x)]
	for k, u := range x {
		x[k], y[k] = cos*u+sin*y[k], cos*y[k]-sin*u
	}
}

// tileGo subtracts from the tile c, whose columns are stride apart, the product
// of depth packed columns of a and depth packed rows of b.
func tileGo(c []float64, stride int, a, b []float64, depth int) {
	var l0, l1, l2, l3, r0, r1, r2, r3 float64
	a = a[:portableRows*depth]
	for ; len(a) >= portableRows && len(b) >= portableCols; a, b = a[portableRows:], b[portableCols:] {
		l0 += a[0] * b[0]
		l1 += a[1] * b[0]
		l2 += a[2] * b[0]
		l3 += a[3] * b[0]
		r0 += a[0] * b[1]
		r1 += a[1] * b[1]
		r2 += a[2] * b[1]
		r3 += a[3] * b[1]
	}
	l, r := c[:portableRows], c[stride:][:portableRows]
	l[0], l[1], l[2], l[3] = l[0]-l0, l[1]-l1, l[2]-l2, l[3]-l3
	r[0], r[1], r[2], r[3] = r[0]-r0, r[1]-r1, r[2]-r2, r[3]-r3
}

// solveTileGo replaces the packed tile x with xU⁻¹. U is upper triangular and
// packed by rows, with its diagonal inverted.
func solveTileGo(x, u []float64) {
	for i := range portableRows {
		x[i] *= u[0]
		x[portableRows+i] = (x[portableRows+i] - x[i]*u[1]) * u[portableCols+1]
	}
}

// copySliverGo copies depth columns of a sliver.
func copySliverGo(to []float64, toStride int, from []float64, fromStride, depth int) {
	for k := range depth {
		*(*[portableRows]float64)(to[k*toStride:]) = [portableRows]float64(from[k*fromStride:])
	}
}

// packStripGo packs the columns of a strip, column k times d[k].
func packStripGo(to, from []float64, stride int, d []float64) {
	for k, dk := range d {
		to[portableCols*k], to[portableCols*k+1] = dk*from[k*stride], dk*from[k*stride+1]
	}
}
