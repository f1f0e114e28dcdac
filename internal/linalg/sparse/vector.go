package sparse

// Vector is a dense array with a list of where its nonzeros are, so that work
// on it is proportional to their number. Value is zero outside Index, and
// Index has no repeats.
type Vector struct {
	Index []int32
	Value []float64
}

// NewVector returns the zero vector of length n.
func NewVector(n int) *Vector {
	return &Vector{Index: make([]int32, 0, n+1), Value: make([]float64, n)}
}

// Clear sets v to zero.
func (v *Vector) Clear() {
	if 8*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Resize makes v the zero vector of length n.
func (v *Vector) Resize(n int) {
	v.Index = Room(v.Index[:0], n+1)
	v.Value = Room(v.Value[:0], n)[:n]
	clear(v.Value)
}

// cancelled stands in for a listed entry that sums to zero, so that a later
// Add does not list it again.
const cancelled = 1e-200

// Add adds x to entry i.
func (v *Vector) Add(i int32, x float64) {
	old := v.Value[i]
	if old == 0 {
		v.Index = append(v.Index, i)
	}
	x += old
	if x == 0 {
		x = cancelled
	}
	v.Value[i] = x
}

// AddCol adds alpha times column j of [A I]: past A's own columns come the
// unit vectors.
func (v *Vector) AddCol(a *Matrix, alpha float64, j int) {
	if j >= a.Cols {
		v.Add(int32(j-a.Cols), alpha)
		return
	}
	index, value := a.Col(j)
	for k, i := range index {
		v.Add(i, alpha*value[k])
	}
}

// Reindex rebuilds Index after Value was written directly.
func (v *Vector) Reindex() {
	v.Index = v.Index[:0]
	for i, x := range v.Value {
		if x != 0 {
			v.Index = append(v.Index, int32(i))
		}
	}
}

// Dot returns the product of the packed vector (index, value) and the dense y.
func Dot(index []int32, value, y []float64) float64 {
	value = value[:len(index)]
	sum := 0.0
	for k, i := range index {
		sum += value[k] * y[i]
	}
	return sum
}

// Axpy adds alpha times the packed vector (index, value) to the dense y.
func Axpy(y []float64, alpha float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		y[i] += alpha * value[k]
	}
}

// Pick returns the listed entries of v.
func Pick[T ~float64 | ~int32 | ~uint8](v []T, index []int32) []T {
	picked := make([]T, len(index))
	for k, i := range index {
		picked[k] = v[i]
	}
	return picked
}

// Span returns the indices from 0 to n−1.
func Span(n int) []int32 {
	all := make([]int32, n)
	for k := range all {
		all[k] = int32(k)
	}
	return all
}

// Room makes sure that s can take n more. It doubles where append would add a quarter,
// and leaves the new part untouched: the first touch of a page costs more than a copy.
func Room[T comparable](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(2*cap(s), len(s)+n, 64)), s...)
}
