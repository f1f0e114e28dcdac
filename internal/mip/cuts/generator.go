package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// cancelTol is the share of its terms below which a sum is zero.
	cancelTol = 1e-11
	// mostRange is the largest ratio of two coefficients in a cut.
	mostRange = 1e6
	// mostShift is the largest constant, beside the coefficients, that a cut is derived from.
	mostShift = 1e8
	// safety is the share of its terms by which a cut is loosened, for the rounding of its sums.
	safety = 1e-11
)

// generator is the scratch of a derivation.
type generator struct {
	x     []float64
	sum   *sparse.Vector // by variable: an equation, with 0 on the right
	size  []float64      // of the terms of each entry
	whole *sparse.Vector // the integers' part, once variable bounds are in
	knapsack
	best, trial []float64 // a cut's coefficients, by term
	cut         *sparse.Vector
}

// knapsack is Σ a·z ≤ limit, with 0 ≤ z ≤ width. The integers stand first.
type knapsack struct {
	terms    []term
	integers int
	limit    float64
	// Scratch.
	loose, spare []term
	order        []int
	sums         []float64
}

// term is a variable's distance z from a bound: from its lower if half is 0, else from its upper.
type term struct {
	a, z, width float64
	v, half     int32
}

// flip measures an integer term from its other bound.
func (k *knapsack) flip(t *term) {
	k.limit -= t.a * t.width
	t.a, t.z, t.half = -t.a, t.width-t.z, 1-t.half
}

func (s *Separator) clearSum() {
	for _, v := range s.sum.Index {
		s.size[v] = 0
	}
	s.sum.Clear()
}

// addRow adds weight·(aᵀx − the row's value) to the equation.
func (s *Separator) addRow(i int32, weight float64) {
	index, value := s.byRows.Col(int(i))
	for t, j := range index {
		s.sum.Add(j, weight*value[t])
		s.size[j] += math.Abs(weight * value[t])
	}
	v := int32(s.n) + i
	s.sum.Add(v, -weight*s.variables[v].grain)
	s.size[v] += math.Abs(weight * s.variables[v].grain)
	s.Work += 4 * len(index)
}

// coefficient returns the equation's entry for a variable, or 0 if it has cancelled.
func (s *Separator) coefficient(v int32) float64 {
	if a := s.sum.Value[v]; math.Abs(a) > cancelTol*s.size[v] {
		return a
	}
	return 0
}

// longTableauRow is the length from which a row of the tableau is only rounded as it stands.
const longTableauRow = 100

func (s *Separator) hasty() bool { return s.family == tableau && len(s.sum.Index) > longTableauRow }

// derive makes a cut of sign·sum ≤ 0, and reports whether the pool took one.
func (s *Separator) derive(sign float64) bool {
	if !s.measureFromBounds(sign) {
		return false
	}
	if s.hasty() {
		rhs, depth := s.roundBest()
		return depth > leastDepth && s.restore(s.best, rhs)
	}
	s.spare = append(s.spare[:0], s.terms...)
	limit := s.limit
	rhs, depth := s.roundBest()
	// The cover starts from the same knapsack, and the better of the two goes on.
	s.terms, s.spare = s.spare, s.terms
	s.limit = limit
	if coverRHS, found := s.cover(); found && s.depth(s.trial, coverRHS) > depth {
		return s.restore(s.trial, coverRHS)
	}
	s.terms, s.spare = s.spare, s.terms
	return depth > leastDepth && s.restore(s.best, rhs)
}

// measureFromBounds builds the knapsack. It fails if a variable has no bound, or no integer is
// fractional.
func (s *Separator) measureFromBounds(sign float64) bool {
	s.whole.Clear()
	s.terms, s.loose, s.limit = s.terms[:0], s.loose[:0], 0
	s.Work += 12 * len(s.sum.Index)
	for _, v := range s.sum.Index {
		switch a, at := sign*s.coefficient(v), &s.variables[v]; {
		case a == 0:
		case at.lower == at.upper:
			s.limit -= a * at.lower
		case at.integer:
			s.whole.Add(v, a)
		default:
			s.measureContinuous(v, a)
		}
	}
	promising, largest := false, 0.0
	for _, v := range s.whole.Index {
		a, at := s.whole.Value[v], &s.variables[v]
		t := term{a, at.room[0], at.upper - at.lower, v, 0}
		if at.room[1] < at.room[0] {
			t = term{-a, at.room[1], t.width, v, 1}
		}
		s.limit -= t.a * at.bound(t.half)
		s.terms, promising = append(s.terms, t), promising || t.z > fractionTol && fractional(at.x)
		if math.Abs(a) > largest {
			largest = math.Abs(a)
		}
	}
	s.integers, s.terms = len(s.terms), append(s.terms, s.loose...)
	return promising && math.Abs(s.limit) < mostShift*largest
}

// bound returns the simple bound of one side of v.
func (v *variable) bound(half int32) float64 {
	if half == 0 {
		return v.lower
	}
	return -v.upper
}

func (s *Separator) measureContinuous(v int32, a float64) {
	const tie = 1e-7
	at, half := &s.variables[v], int32(0)
	switch {
	case math.Abs(at.room[0]-at.room[1]) > tie:
		if at.room[1] < at.room[0] {
			half = 1
		}
	case (at.via[0] == nil) != (at.via[1] == nil):
		if at.via[1] != nil {
			half = 1
		}
	case a < 0:
		half = 1
	}
	if half == 1 {
		a = -a
	}
	if b := at.via[half]; b != nil {
		s.whole.Add(b.by, a*b.slope)
		s.limit -= a * b.base
	} else {
		s.limit -= a * at.bound(half)
	}
	// A term that can only add to the sum may be left out.
	if a < 0 {
		s.loose = append(s.loose, term{a, max(at.room[half], 0), model.Inf, v, half})
	}
}

// depth returns how far the point lies beyond a cut on the terms.
func (s *Separator) depth(cut []float64, rhs float64) float64 {
	excess, norm := -rhs, 0.0
	for k, t := range s.terms {
		excess += cut[k] * t.z
		if t.counts(cut[k]) {
			norm += cut[k] * cut[k]
		}
	}
	return excess / math.Sqrt(norm+1e-20)
}

// counts reports whether a coefficient is part of a cut's length: not if the point could only
// go deeper by moving that way.
func (t *term) counts(coefficient float64) bool {
	const tie = 1e-6
	return !(coefficient > 0 && t.z <= tie || coefficient < 0 && t.z >= t.width-tie)
}

// restore writes a cut on the terms in the columns.
func (s *Separator) restore(cut []float64, rhs float64) bool {
	s.cut.Clear()
	size, heaviest := math.Abs(rhs), 0.0
	add := func(j int32, a float64) {
		s.cut.Add(j, a)
		if math.Abs(a) > heaviest {
			heaviest = math.Abs(a)
		}
	}
	for k, t := range s.terms {
		c, at := cut[k], &s.variables[t.v]
		if c == 0 {
			continue
		}
		base := at.bound(t.half)
		if b := at.via[t.half]; b != nil {
			add(b.by, -c*b.slope)
			base = b.base
		}
		rhs, size, c = rhs+c*base, size+math.Abs(c*base), c*float64(1-2*t.half)
		if int(t.v) < s.n {
			add(t.v, c)
			continue
		}
		index, value := s.byRows.Col(int(t.v) - s.n)
		for p, j := range index {
			add(j, c*value[p]/at.grain)
		}
		s.Work += 4 * len(index)
	}
	return s.finish(rhs, size, heaviest)
}

// finish offers cutᵀx ≤ rhs to the pool, once it is safe: its small coefficients are traded
// for bounds, and it is loosened by what its sums may have lost. size is that of the terms of rhs,
// and heaviest the largest term of a coefficient; if all those have cancelled, the rest is noise.
func (s *Separator) finish(rhs, size, heaviest float64) bool {
	largest, excess, kept := 0.0, -rhs, 0
	for _, j := range s.cut.Index {
		a := s.cut.Value[j]
		largest, excess = max(largest, math.Abs(a)), excess+a*s.x[j]
	}
	if !(excess > leastDepth*largest) || largest*mostRange < heaviest {
		return false
	}
	s.Work += 30 * len(s.cut.Index)
	small := largest / mostRange
	if s.tooLong(small) {
		return false
	}
	c := model.Constraint{Index: make([]int32, len(s.cut.Index)), Value: make([]float64, len(s.cut.Index)), Lower: -model.Inf}
	most := 0.0
	for _, j := range s.cut.Index {
		a, least, top := s.cut.Value[j], s.domain.Lower(int(j)), s.domain.Upper(int(j))
		if a < 0 {
			least, top = top, least
		}
		switch {
		case math.Abs(a) >= small && least != top:
			c.Index[kept], c.Value[kept], kept = j, a, kept+1
			size, most = size+math.Abs(a*s.x[j]), most+a*top
		case !math.IsInf(least, 0):
			rhs -= a * least
		case math.Abs(a) > 1e-14*heaviest:
			return false
		}
	}
	c.Index, c.Value, c.Upper = c.Index[:kept], c.Value[:kept], rhs
	s.tighten(&c, most)
	if grain := s.grainOf(c.Index, c.Value); grain > 0 {
		c.Upper = grain * math.Floor(c.Upper/grain+1e-6+safety*size/grain)
	} else {
		c.Upper += safety * size
	}
	return s.Add(c, s.x)
}

// tooLong reports whether the cut has so many entries that it would slow the LP more than it helps.
func (s *Separator) tooLong(small float64) bool {
	count := 0
	for _, j := range s.cut.Index {
		if math.Abs(s.cut.Value[j]) >= small {
			count++
		}
	}
	return count > s.longest
}

// tighten lowers the integers' coefficients to the most by which the cut can be passed.
func (s *Separator) tighten(c *model.Constraint, most float64) {
	excess := most - c.Upper
	if !(excess > fractionTol*model.MaxAbs(c.Value)) {
		return
	}
	for t, j := range c.Index {
		if a := c.Value[t]; s.domain.Integer[j] && math.Abs(a) > excess*(1+1e-9) {
			top := s.domain.Upper(int(j))
			if a < 0 {
				top = s.domain.Lower(int(j))
			}
			c.Value[t] = math.Copysign(excess, a)
			c.Upper += (c.Value[t] - a) * top
		}
	}
}
