package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// leastEfficacy is the least distance from the point to a cut.
	leastEfficacy = 1e-5
	// mostParallelism is the largest cosine between two cuts of one round.
	mostParallelism = 0.7
	// leastScoreShare is the share of the best score below which a cut is not worth a row.
	leastScoreShare = 1e-3
	// A cut may have shortCut entries, and lengthShare of the columns more. A denser one would slow
	// the LP more than it helps.
	shortCut, lengthShare = 100, 0.15
	// A candidate is dropped past mostAge. It ages by 1 in a round in which it is not violated, and
	// by passedOverAge in one in which it is violated but not selected.
	mostAge, passedOverAge = 8, 2
)

// NewCut returns the cut aᵀx ≤ c.Upper.
func NewCut(c model.Constraint, origin string) *Cut {
	cut := &Cut{Constraint: c, Origin: origin}
	for _, a := range c.Value {
		cut.norm += a * a
	}
	cut.norm = math.Sqrt(cut.norm)
	// A sum of the entries' hashes does not depend on their order.
	rounded := func(v float64) uint64 { return uint64(math.Float32bits(float32(v / cut.norm))) }
	cut.hash = rounded(c.Upper)
	for t, j := range c.Index {
		h := (uint64(j+1)<<32 | rounded(c.Value[t])) * 0x9e3779b97f4a7c15
		cut.hash += (h ^ h>>29) * h
	}
	return cut
}

func (c *Cut) violation(x []float64) float64 { return c.Dot(x) - c.Upper }

func (c *Cut) cutsOff(x []float64) bool {
	return len(c.Index) > 0 && c.violation(x) > leastEfficacy*c.norm
}

// candidates holds the cuts that have been found, and are not in the LP.
type candidates struct {
	list          []candidate
	known         map[uint64]bool // by hash
	dense         []float64       // zero between calls
	leastEfficacy float64
	longest       int // the most entries of a cut
}

type candidate struct {
	*Cut
	finder *scheduled // nil if the cut has been in the LP before
	score  float64
	age    int
}

func newCandidates(columns int) *candidates {
	return &candidates{
		leastEfficacy: leastEfficacy,
		known:         map[uint64]bool{},
		dense:         make([]float64, columns),
		longest:       shortCut + int(float64(columns)*lengthShare),
	}
}

// add reports whether the cut is new.
func (s *candidates) add(c *Cut, finder *scheduled) bool {
	if s.known[c.hash] {
		return false
	}
	s.known[c.hash] = true
	s.list = append(s.list, candidate{Cut: c, finder: finder})
	return true
}

// selectBest takes out the cuts with the best scores at x that are not too parallel, within limits
// on their number and their nonzeros.
func (s *candidates) selectBest(
	x []float64, isOffBounds func(j int32) bool, mostCuts, mostNonzeros int,
) (chosen []*Cut) {
	for k := range s.list {
		c := &s.list[k]
		c.score = s.score(c.Cut, x, isOffBounds)
		if c.score == 0 {
			c.age++
		}
	}
	slices.SortStableFunc(s.list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for k := range s.list {
		c := &s.list[k]
		if c.score == 0 || len(chosen) == mostCuts || mostNonzeros < 0 {
			break
		}
		if c.score < s.list[0].score*leastScoreShare || s.isParallel(c.Cut, chosen) {
			c.age += passedOverAge
			continue
		}
		chosen = append(chosen, c.Cut)
		mostNonzeros -= len(c.Index)
		c.age = mostAge + 1 // it leaves the list
		if c.finder != nil {
			c.finder.selected = true
			c.finder.counter.Successes++
		}
	}
	s.dropOld()
	return chosen
}

// score is a cut's efficacy, lowered for its density. It is 0 unless the cut is violated. Only the
// columns that are off their bounds count in the norm, so that a cut is no worse for being lifted.
func (s *candidates) score(c *Cut, x []float64, isOffBounds func(j int32) bool) float64 {
	const leastNormShare = 1e-6
	violation := c.violation(x)
	if violation <= s.leastEfficacy*c.norm {
		return 0
	}
	squares, count := leastNormShare*c.norm*c.norm, 1.0
	for t, j := range c.Index {
		if isOffBounds(j) {
			squares += c.Value[t] * c.Value[t]
			count++
		}
	}
	return violation / math.Sqrt(squares*count) / (1 + float64(len(c.Index))/float64(s.longest))
}

func (s *candidates) isParallel(c *Cut, chosen []*Cut) bool {
	sparse.Axpy(s.dense, 1, c.Index, c.Value)
	parallel := slices.ContainsFunc(chosen, func(other *Cut) bool {
		return other.Dot(s.dense) > mostParallelism*c.norm*other.norm
	})
	for _, j := range c.Index {
		s.dense[j] = 0
	}
	return parallel
}

func (s *candidates) dropOld() {
	s.list = slices.DeleteFunc(s.list, func(c candidate) bool {
		if c.age > mostAge {
			delete(s.known, c.hash)
		}
		return c.age > mostAge
	})
}
