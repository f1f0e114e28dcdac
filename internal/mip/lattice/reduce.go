package lattice

// The reduction is that of Lenstra, Lenstra and Lovász's "Factoring polynomials with rational coefficients". The
// vectors are whole numbers, held exactly in floats. Only the orthogonalization rounds, and an error in it can
// make the basis longer but leaves it a basis.

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// lovasz is the share of its predecessor's squared length that a vector must have, or the two are exchanged.
	lovasz = 0.99
	// mostEntry keeps every product and sum of the reduction exact.
	mostEntry = 1 << 50
	// mostWork bounds the entries that a reduction may visit.
	mostWork = 200e6
)

// basis is that of all whole vectors of some length.
type basis struct {
	// vectors[k] starts as the kth unit vector. It is followed by its image under a matrix.
	vectors [][]float64
	// inverse[k] times any whole vector is that vector's kth coordinate in the basis.
	inverse [][]float64
	// weights scale the entries of a vector when lengths are measured.
	weights []float64

	// orthogonal[k] is the weighted vectors[k] without its parts along the earlier ones.
	orthogonal    [][]float64
	squaredLength []float64
	work          int64
	isInexact     bool
}

// newBasis returns the unit vectors, each with the given image.
func newBasis(images [][]float64, weights []float64) *basis {
	n := len(images)
	b := &basis{weights: weights, squaredLength: make([]float64, n)}
	for k, image := range images {
		b.vectors = append(b.vectors, append(make([]float64, n), image...))
		b.inverse = append(b.inverse, make([]float64, n))
		b.orthogonal = append(b.orthogonal, make([]float64, len(weights)))
		b.vectors[k][k], b.inverse[k][k] = 1, 1
	}
	return b
}

// reduce makes the vectors short and nearly orthogonal, the shortest first. It reports whether it came to an end.
func (b *basis) reduce() bool {
	for k := 0; k < len(b.vectors); {
		if b.work > mostWork || b.isInexact {
			return false
		}
		along := b.sizeReduce(k)
		if k == 0 || b.squaredLength[k] >= (lovasz-along*along)*b.squaredLength[k-1] {
			k++
			continue
		}
		b.vectors[k], b.vectors[k-1] = b.vectors[k-1], b.vectors[k]
		b.inverse[k], b.inverse[k-1] = b.inverse[k-1], b.inverse[k]
		k--
	}
	return !b.isInexact
}

// sizeReduce takes whole multiples of the earlier vectors from vector k, and orthogonalizes it. It returns the
// multiple of the previous orthogonal vector that is left in it.
func (b *basis) sizeReduce(k int) (along float64) {
	v := floats.MulTo(b.orthogonal[k], b.vectors[k], b.weights)
	for j := k - 1; j >= 0; j-- {
		if multiple := math.Round(floats.Dot(v, b.orthogonal[j]) / b.squaredLength[j]); multiple != 0 {
			b.addMultiple(b.vectors[k], -multiple, b.vectors[j])
			b.addMultiple(b.inverse[j], multiple, b.inverse[k])
			floats.MulTo(v, b.vectors[k], b.weights)
		}
	}
	for j := range k {
		along = floats.Dot(v, b.orthogonal[j]) / b.squaredLength[j]
		floats.AddScaled(v, -along, b.orthogonal[j])
	}
	b.squaredLength[k] = floats.Dot(v, v)
	b.work += int64((3*k + 2) * len(v))
	return along
}

func (b *basis) addMultiple(to []float64, multiple float64, of []float64) {
	for t, entry := range of {
		to[t] += multiple * entry
		b.isInexact = b.isInexact || !(math.Abs(multiple*entry)+math.Abs(to[t]) < mostEntry)
	}
	b.work += int64(2 * len(of))
}

// areIndependent reports whether whole vectors are linearly independent modulo a prime, which shows that they are so.
func areIndependent(vectors [][]float64) bool {
	const prime = 1<<31 - 1
	type pivotRow struct {
		entries []int64
		place   int
	}
	var echelon []pivotRow
	for _, vector := range vectors {
		row := pivotRow{make([]int64, len(vector)), -1}
		for t, entry := range vector {
			row.entries[t] = int64(entry) % prime
		}
		for _, p := range echelon {
			factor := row.entries[p.place]
			for t, entry := range row.entries {
				row.entries[t] = (entry*p.entries[p.place] - factor*p.entries[t]) % prime
			}
		}
		for t, entry := range row.entries {
			if entry != 0 {
				row.place = t
			}
		}
		if row.place < 0 {
			return false
		}
		echelon = append(echelon, row)
	}
	return true
}
