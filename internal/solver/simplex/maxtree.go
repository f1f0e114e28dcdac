package simplex

import "math"

// fan is the number of entries under each entry of the level above.
const fan = 32

// maxTree finds the item with the largest merit = score/weight without looking
// at them all. Each upper level holds an upper bound on the merits of a block below.
// A change only ever raises those bounds; a search lowers those that it finds loose.
type maxTree struct {
	weight []float64
	// A merit is kept as the high half of its bits, which order as it does.
	merit, block, group []uint32
}

func (s *maxTree) init(weight []float64) {
	groups := len(weight)/(fan*fan) + 1
	blocks := len(weight)/fan + 1
	*s = maxTree{weight, make([]uint32, blocks*fan), make([]uint32, blocks), make([]uint32, groups)}
}

// set changes an item's score. It must also be called when its weight changes.
func (s *maxTree) set(i int32, score float64) { s.put(i, score/s.weight[i]) }

// put is set for a caller that has the quotient.
func (s *maxTree) put(i int32, quotient float64) {
	merit, k := uint32(math.Float64bits(quotient)<<1>>33), uint32(i)
	s.merit[k] = merit
	if merit > s.block[k/fan] {
		s.block[k/fan], s.group[k/(fan*fan)] = merit, max(s.group[k/(fan*fan)], merit)
	}
}

// best returns the item of largest merit, or -1 if every score is zero.
func (s *maxTree) best() int {
	bestBlock, most := -1, uint32(0)
	for g, bound := range s.group {
		if bound <= most {
			continue
		}
		bound = 0
		for b := g * fan; b < min((g+1)*fan, len(s.block)); b++ {
			if s.block[b] > most {
				s.block[b] = largest((*[fan]uint32)(s.merit[b*fan:]))
				if s.block[b] > most {
					bestBlock, most = b, s.block[b]
				}
			}
			bound = max(bound, s.block[b])
		}
		s.group[g] = bound
	}
	if bestBlock < 0 {
		return -1
	}
	i := bestBlock * fan
	for s.merit[i] != most {
		i++
	}
	return i
}

func largest(merits *[fan]uint32) uint32 {
	var even, odd uint32
	for k := 0; k < fan; k += 2 {
		even, odd = max(even, merits[k]), max(odd, merits[k+1])
	}
	return max(even, odd)
}
