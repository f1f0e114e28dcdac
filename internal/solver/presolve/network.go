package presolve

import "math"

// signedLine is a row or column, added or subtracted.
type signedLine struct {
	line int32
	sign float64
}

// networkSums groups lines into the signed sums in which they must enter any dependence. If just two
// lines share an arc, which is a column of rows or a row of columns, it cancels only in one of their
// sums. Only arcs with entries of one size count, so each multiplier is ±1. A whole network becomes one sum
// in linear time, where elimination would fill in.
func networkSums(lines []int32, entries entriesOf, arcs int) (sums [][]signedLine) {
	uses := make([]int32, arcs)
	for _, line := range lines {
		index, _ := entries(line)
		for _, arc := range index {
			uses[arc]++
		}
	}
	forest := newSignedForest(len(lines))
	firstLine, firstValue := make([]int32, arcs), make([]float64, arcs)
	for k, line := range lines {
		index, value := entries(line)
		for p, arc := range index {
			switch {
			case uses[arc] != 2:
			case firstValue[arc] == 0:
				firstLine[arc], firstValue[arc] = int32(k), value[p]
			case math.Abs(firstValue[arc]) == math.Abs(value[p]):
				forest.join(firstLine[arc], int32(k), -firstValue[arc]/value[p])
			}
		}
	}
	sumOf := make([]int, len(lines)) // by root, one more than its place in sums
	for k, line := range lines {
		root, sign := forest.find(int32(k))
		if sumOf[root] == 0 {
			sums = append(sums, nil)
			sumOf[root] = len(sums)
		}
		sums[sumOf[root]-1] = append(sums[sumOf[root]-1], signedLine{line, sign})
	}
	return sums
}

// signedForest is disjoint sets whose members have a sign relative to their parents.
type signedForest struct {
	parent []int32
	sign   []float64
}

func newSignedForest(size int) *signedForest {
	f := &signedForest{make([]int32, size), make([]float64, size)}
	for k := range size {
		f.parent[k], f.sign[k] = int32(k), 1
	}
	return f
}

// find returns the root of k, and k's sign relative to it. It halves the path.
func (f *signedForest) find(k int32) (root int32, sign float64) {
	sign = 1
	for f.parent[k] != k {
		parent := f.parent[k]
		f.parent[k], f.sign[k] = f.parent[parent], f.sign[k]*f.sign[parent]
		sign *= f.sign[k]
		k = f.parent[k]
	}
	return k, sign
}

// join gives q the sign of p times ratio, unless they are in one set already.
func (f *signedForest) join(p, q int32, ratio float64) {
	rootP, signP := f.find(p)
	rootQ, signQ := f.find(q)
	if rootP != rootQ {
		f.parent[rootQ], f.sign[rootQ] = rootP, ratio*signP*signQ
	}
}
