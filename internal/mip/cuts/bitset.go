package cuts

import (
	"iter"
	"math/bits"
)

// bitset is a set of small numbers.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, size/64+1) }
func (b bitset) has(k int) bool { return b[k/64]>>(k%64)&1 != 0 }
func (b bitset) toggle(k int)   { b[k/64] ^= 1 << (k % 64) }
func (b bitset) add(k int)      { b[k/64] |= 1 << (k % 64) }

func (b bitset) xor(other bitset) {
	for w := range b {
		b[w] ^= other[w]
	}
}

func (b bitset) intersect(other bitset) {
	for w := range b {
		b[w] &= other[w]
	}
}

// members yields the members in order.
func (b bitset) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
