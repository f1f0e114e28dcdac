package simplex

import "math"

// shortlist finds the item with the largest merit = score/weight without
// looking at them all. Every item whose merit is above the cutoff is listed;
// when none is left, one full pass sets a lower cutoff.
type shortlist struct {
	score, weight []float64
	items         []int32
	listed        []bool
	cutoff        float64
	target        int // how many items a full pass aims to list
}

func (s *shortlist) init(weight []float64) {
	n := len(weight)
	*s = shortlist{
		score: make([]float64, n), weight: weight, listed: make([]bool, n),
		target: 20 + int(math.Sqrt(float64(n))),
	}
}

// forget empties the list, so that scores and weights may be written directly.
func (s *shortlist) forget() {
	for _, i := range s.items {
		s.listed[i] = false
	}
	s.items, s.cutoff = s.items[:0], math.MaxFloat64
}

// set changes an item's score. It must also be called when its weight falls.
func (s *shortlist) set(i int32, score float64) {
	s.score[i] = score
	if score > s.cutoff*s.weight[i] && !s.listed[i] {
		s.listed[i] = true
		s.items = append(s.items, i)
	}
}

// best returns the item of largest merit, or -1 if every score is zero.
func (s *shortlist) best() int {
	if len(s.items) > 8*s.target {
		s.forget()
	}
	i := s.scan()
	if i < 0 && s.cutoff > 0 {
		s.refill()
		i = s.scan()
	}
	return i
}

// scan returns the best listed item and unlists those below the cutoff.
func (s *shortlist) scan() int {
	best, bestMerit, kept := -1, 0.0, 0
	for _, i := range s.items {
		score, weight := s.score[i], s.weight[i]
		keep := score > s.cutoff*weight
		s.items[kept], s.listed[i] = i, keep
		kept += one(keep)
		if score > bestMerit*weight && keep {
			best, bestMerit = int(i), score/weight
		}
	}
	s.items = s.items[:kept]
	return best
}

// refill chooses the cutoff from a histogram of the merits' binary exponents.
func (s *shortlist) refill() {
	const exponentShift = 52
	var histogram [2048]int32
	for i, score := range s.score {
		if score > 0 {
			histogram[math.Float64bits(score/s.weight[i])>>exponentShift&2047]++
			s.items = append(s.items, int32(i))
		}
	}
	s.cutoff = 0
	if len(s.items) <= s.target {
		return
	}
	exponent, count := len(histogram)-2, 0
	for ; exponent > 0; exponent-- {
		if count += int(histogram[exponent]); count >= s.target {
			break
		}
	}
	// Just under the power of two, so that merits equal to it are listed.
	s.cutoff = 0.999 * math.Float64frombits(uint64(exponent)<<exponentShift)
}
