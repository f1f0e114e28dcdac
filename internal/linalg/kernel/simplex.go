package kernel

import "math"

// simplexLoops are those of the simplex method. They do not check their indices.
type simplexLoops struct {
	sweepUp, sweepDown func(x []float64, to, from []int32, value []float64)
	addLines           func(sum []float64, lines []int32, weight []float64, start, end, index []int32, value []float64)
	scatter            func(y []float64, alpha float64, index []int32, value []float64)
	pack               func(index []int32, value, x []float64, least float64, orders *packOrders) int
}

// SweepUp sets x[to[e]] −= value[e]·x[from[e]] for each e in turn.
func SweepUp(x []float64, to, from []int32, value []float64) {
	use.sweepUp(x, to, from[:len(to)], value[:len(to)])
}

// SweepDown is SweepUp from the last e to the first.
func SweepDown(x []float64, to, from []int32, value []float64) {
	use.sweepDown(x, to, from[:len(to)], value[:len(to)])
}

// AddLines adds weight[i] times each listed line i to sum. The line is index and value from
// start[i] up to end[i].
func AddLines(sum []float64, lines []int32, weight []float64, start, end, index []int32, value []float64) {
	use.addLines(sum, lines, weight, start, end, index, value)
}

// longLine is the length from which a line repays the call of an unrolled loop.
const longLine = 12

// Scatter adds alpha times the packed vector (index, value) to y.
func Scatter(y []float64, alpha float64, index []int32, value []float64) {
	if len(index) < longLine {
		scatterGo(y, alpha, index, value)
	} else {
		use.scatter(y, alpha, index, value[:len(index)])
	}
}

// Padded returns n, rounded up to a length that Pack takes.
func Padded(n int) int { return (n + Slice - 1) / Slice * Slice }

// Pack lists the entries of x that are larger than least in size, and sets all of x to zero.
// The length of x is padded, and the list must have as much room.
func Pack(index []int32, value, x []float64, least float64) (count int) {
	return use.pack(index[:Padded(len(x))], value[:len(x)], x, least, &orders)
}

// packOrders has, for each subset of four lanes, the order that puts it first: as eight
// halves of floats, and then as four lanes.
type packOrders = [1 << Slice][16]int32

var orders = func() (all packOrders) {
	for subset := range all {
		at := 0
		for lane := range int32(Slice) {
			if subset>>lane&1 == 1 {
				all[subset][2*at] = 2 * lane
				all[subset][2*at+1] = 2*lane + 1
				all[subset][2*Slice+at] = lane
				at++
			}
		}
	}
	return all
}()

func sweepUpGo(x []float64, to, from []int32, value []float64) {
	for e, i := range to {
		x[i] -= value[e] * x[from[e]]
	}
}

func sweepDownGo(x []float64, to, from []int32, value []float64) {
	for e := len(to) - 1; e >= 0; e-- {
		x[to[e]] -= value[e] * x[from[e]]
	}
}

func addLinesGo(sum []float64, lines []int32, weight []float64, start, end, index []int32, value []float64) {
	for _, i := range lines {
		scatterGo(sum, weight[i], index[start[i]:end[i]], value[start[i]:])
	}
}

func scatterGo(y []float64, alpha float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		y[i] += alpha * value[k]
	}
}

func packGo(index []int32, value, x []float64, least float64, _ *packOrders) (count int) {
	for k, v := range x {
		index[count] = int32(k)
		value[count] = v
		x[k] = 0
		if math.Abs(v) > least {
			count++
		}
	}
	return count
}
