package kernel

// Slice is the number of lines of a sparse matrix that are multiplied side by side.
const Slice = 4

// gradientLoops are those of the primal-dual hybrid gradient method.
type gradientLoops struct {
	slicedProduct func(out []float64, lengths, index []int32, value, x []float64)
	primalStep    func(z, image, anchor, lower, upper, cost, reflected []float64, step, pull float64)
	dualStep      func(z, image, anchor, lower, upper []float64, step, inverse, pull float64)
}

// SlicedProduct sets out to the products of some sparse lines with x. The lines come in
// slices, each with one length; their entries take turns in index and value, which must
// hold them all, with every index within x.
func SlicedProduct(out []float64, lengths, index []int32, value, x []float64) {
	use.slicedProduct(out[:Slice*len(lengths)], lengths, index, value, x)
}

// Iterate is one side of a Halpern iteration. A step sets Image to T(Z), and Z to the
// reflection 2T(Z) − Z, moved by the share pull toward Anchor. All have one length, which
// is a multiple of Slice.
type Iterate struct{ Z, Image, Anchor, Lower, Upper []float64 }

// Part returns the entries in a range.
func (it *Iterate) Part(from, to int) Iterate {
	return Iterate{it.Z[from:to], it.Image[from:to], it.Anchor[from:to], it.Lower[from:to], it.Upper[from:to]}
}

// PrimalStep has T(x) = clip(x − step·(cost − Aᵀy)), and finds Aᵀy in Image. It also
// keeps the reflection.
func (it Iterate) PrimalStep(cost, reflected []float64, step, pull float64) {
	use.primalStep(it.Z, it.Image, it.Anchor, it.Lower, it.Upper, cost[:len(it.Z)], reflected[:len(it.Z)], step, pull)
}

// DualStep has T(y) = step·(clip(v) − v) with v = Ax − y/step, and finds Ax in Image.
func (it Iterate) DualStep(step, pull float64) {
	use.dualStep(it.Z, it.Image, it.Anchor, it.Lower, it.Upper, step, 1/step, pull)
}

func slicedProductGo(out []float64, lengths, index []int32, value, x []float64) {
	for s, length := range lengths {
		var a, b, c, d float64
		for range length {
			i, v := (*[Slice]int32)(index), (*[Slice]float64)(value)
			a += v[0] * x[i[0]]
			b += v[1] * x[i[1]]
			c += v[2] * x[i[2]]
			d += v[3] * x[i[3]]
			index, value = index[Slice:], value[Slice:]
		}
		*(*[Slice]float64)(out[Slice*s:]) = [Slice]float64{a, b, c, d}
	}
}

func primalStepGo(z, image, anchor, lower, upper, cost, reflected []float64, step, pull float64) {
	for k, old := range z {
		next := min(max(old-step*(cost[k]-image[k]), lower[k]), upper[k])
		beyond := 2*next - old
		image[k] = next
		reflected[k] = beyond
		z[k] = beyond + pull*(anchor[k]-beyond)
	}
}

func dualStepGo(z, image, anchor, lower, upper []float64, step, inverse, pull float64) {
	for k, old := range z {
		v := image[k] - inverse*old
		next := step * (min(max(v, lower[k]), upper[k]) - v)
		beyond := 2*next - old
		image[k], z[k] = next, beyond+pull*(anchor[k]-beyond)
	}
}
