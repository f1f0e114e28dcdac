package cuts

import (
	"math"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// cancelTol is the share of its terms below which a coefficient is counted as an error.
	cancelTol = 1e-11
	// mostShift is the largest constant, beside the coefficients, that a cut is derived from.
	mostShift = 1e8
)

// workspace is the scratch of a derivation.
type workspace struct {
	x           []float64
	aggregation *sparse.Vector // by variable: an equation, with 0 on the right
	size        []float64      // of the terms of each entry
	rows        int            // in the sum
	integerPart *sparse.Vector // the integers' part, once variable bounds are in
	// The weights of the rows in the sum, and in the cut.
	weights, cutWeights *sparse.Vector
	knapsack
	mirCut, coverCut []float64 // a cut's coefficients, by term
	cut              *sparse.Vector
	cutSize          []float64 // of the terms of each entry of cut
}

// knapsack is Σ a·z ≤ limit, with 0 ≤ z ≤ width. The integers stand first.
type knapsack struct {
	terms    []term
	integers int
	limit    float64
	errors   knapsackErrors
	// Scratch.
	continuous, saved []term
	order             []int
	sums              []float64
}

// term is a variable's distance z from a bound: from its lower if half is 0, else from its upper.
type term struct {
	a, z, width float64
	v, half     int32
}

// shift moves a constant to the right-hand side.
func (k *knapsack) shift(constant float64) {
	if constant != 0 {
		k.limit -= constant
		k.errors.constants += 2*math.Abs(constant) + math.Abs(k.limit)
	}
}

// complement measures an integer term from its other bound.
func (k *knapsack) complement(t *term) {
	k.limit = decimal.AddUp(k.limit, -t.a*t.width)
	t.a, t.z, t.half = -t.a, t.width-t.z, 1-t.half
}

func (s *Generator) clearAggregation() {
	for _, v := range s.aggregation.Index {
		s.size[v] = 0
	}
	s.aggregation.Clear()
	s.weights.Clear()
	s.rows = 0
}

// aggregateRow adds weight·(aᵀx − the row's value) to the equation.
func (s *Generator) aggregateRow(i int32, weight float64) {
	index, value := s.byRows.Col(int(i))
	for t, j := range index {
		s.aggregation.Add(j, weight*value[t])
		s.size[j] += math.Abs(weight * value[t])
	}
	v := int32(s.n) + i
	s.aggregation.Add(v, -weight*s.variables[v].step)
	s.size[v] += math.Abs(weight * s.variables[v].step)
	s.rows++
	s.weights.Add(i, weight)
	s.Work += 4 * len(index)
}

// coefficient returns the equation's entry for a variable, or 0 if it has cancelled.
func (s *Generator) coefficient(v int32) float64 {
	if a := s.aggregation.Value[v]; math.Abs(a) > cancelTol*s.size[v] {
		return a
	}
	return 0
}

// longTableauRow is the length from which a row of the tableau is only rounded as it stands.
const longTableauRow = 100

func (s *Generator) isLongTableauRow() bool {
	return s.family == tableau && len(s.aggregation.Index) > longTableauRow
}

// deriveCut makes a cut of sign·sum ≤ 0, and reports whether the pool took one.
func (s *Generator) deriveCut(sign float64) bool {
	if !s.substituteBounds(sign) {
		return false
	}
	if s.isLongTableauRow() {
		rhs, depth := s.bestMIR()
		return depth > leastEfficacy && s.untransform(s.mirCut, rhs)
	}
	s.saved = append(s.saved[:0], s.terms...)
	limit := s.limit
	rhs, depth := s.bestMIR()
	// The cover starts from the same knapsack, and the better of the two goes on.
	s.terms, s.saved = s.saved, s.terms
	s.limit = limit
	if coverRHS, found := s.liftedCover(); found && s.efficacy(s.coverCut, coverRHS) > depth {
		return s.untransform(s.coverCut, coverRHS)
	}
	s.terms, s.saved = s.saved, s.terms
	return depth > leastEfficacy && s.untransform(s.mirCut, rhs)
}

// substituteBounds builds the knapsack. It fails if a variable has no bound, or no integer is
// fractional.
func (s *Generator) substituteBounds(sign float64) bool {
	s.integerPart.Clear()
	s.terms, s.continuous, s.limit, s.errors = s.terms[:0], s.continuous[:0], 0, knapsackErrors{}
	s.Work += 12 * len(s.aggregation.Index)
	for _, v := range s.aggregation.Index {
		at := &s.variables[v]
		switch a := s.safeEntry(v, at, sign); {
		case a == 0:
		case at.lower == at.upper:
			s.shift(a * at.lower)
		case at.integer:
			s.integerPart.Add(v, a)
		default:
			s.substituteContinuous(v, a)
		}
	}
	promising, largest := false, 0.0
	for _, v := range s.integerPart.Index {
		a, at := s.integerPart.Value[v], &s.variables[v]
		t := term{a, at.distance[0], at.upper - at.lower, v, 0}
		if at.distance[1] < at.distance[0] {
			t = term{-a, at.distance[1], t.width, v, 1}
		}
		s.shift(t.a * at.bound(t.half))
		s.terms, promising = append(s.terms, t), promising || t.z > fractionTol && fractional(at.x)
		if math.Abs(a) > largest {
			largest = math.Abs(a)
		}
	}
	s.limit = decimal.AddUp(s.limit, s.errors.total(s.rows))
	s.integers, s.terms = len(s.terms), append(s.terms, s.continuous...)
	return promising && math.Abs(s.limit) < mostShift*largest
}

// bound returns the simple bound of one side of v.
func (v *variable) bound(half int32) float64 {
	if half == 0 {
		return v.lower
	}
	return -v.upper
}

func (s *Generator) substituteContinuous(v int32, a float64) {
	const tie = 1e-7
	at, half := &s.variables[v], int32(0)
	switch {
	case math.Abs(at.distance[0]-at.distance[1]) > tie:
		if at.distance[1] < at.distance[0] {
			half = 1
		}
	case (at.variableBound[0] == nil) != (at.variableBound[1] == nil):
		if at.variableBound[1] != nil {
			half = 1
		}
	case a < 0:
		half = 1
	}
	if half == 1 {
		a = -a
	}
	if b := at.variableBound[half]; b != nil {
		s.integerPart.Add(b.column, a*b.slope)
		s.errors.substitutions++
		s.errors.terms += math.Abs(a*b.slope) * s.variables[b.column].magnitude
		s.shift(a * b.base)
	} else {
		s.shift(a * at.bound(half))
	}
	// A term that can only add to the sum may be left out.
	if a < 0 {
		s.continuous = append(s.continuous, term{a, max(at.distance[half], 0), model.Inf, v, half})
	}
}

// efficacy returns how far the point lies beyond a cut on the terms.
func (s *Generator) efficacy(cut []float64, rhs float64) float64 {
	excess, norm := -rhs, 0.0
	for k, t := range s.terms {
		excess += cut[k] * t.z
		if t.countsInNorm(cut[k]) {
			norm += cut[k] * cut[k]
		}
	}
	return excess / math.Sqrt(norm+1e-20)
}

// countsInNorm reports whether a coefficient is part of a cut's length: not if the point could only
// go deeper by moving that way.
func (t *term) countsInNorm(coefficient float64) bool {
	const tie = 1e-6
	return !(coefficient > 0 && t.z <= tie || coefficient < 0 && t.z >= t.width-tie)
}
