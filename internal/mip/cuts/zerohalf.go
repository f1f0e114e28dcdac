package cuts

import (
	"cmp"
	"math"
	"slices"
)

// zeroHalf looks for integer rows whose sum is odd on the right, and on the left only where the
// point is nearly at a bound. Half of that sum, rounded down, is a cut. The search is Koster,
// Zymolka and Kutschka's Gaussian elimination modulo 2.
type zeroHalf struct{}

const (
	// mostParityLines bounds the rows and the columns of the elimination, which is dense.
	mostParityLines = 1000
	// One round derives at most mostZeroHalves, with zeroHalfWork for each nonzero.
	mostZeroHalves, zeroHalfWork = 100, 30
	// A cut is violated by half of what its slacks leave of 1. mostParitySlack leaves it some violation,
	// and a row with more than mostRowSlack is seldom part of one.
	mostParitySlack, mostRowSlack = 0.95, 0.5
	// slackTie is the difference within which two slacks are the same.
	slackTie = 1e-6
)

// paritySystem is the integer rows modulo 2, with each column measured from its nearer bound.
type paritySystem struct {
	columns, rows []int // of the LP
	place         []int // by column of the LP, 1 more than its place in columns, or 0
	sums          []paritySum
}

// paritySum is a sum of the system's rows.
type paritySum struct {
	columns, rows bitset
	odd           bool // the right-hand side
	slack         float64
	pivoted       bool
}

func (zeroHalf) Separate(g *Generator) {
	s := newParitySystem(g)
	s.eliminate(g)
	tried, limit := 0, g.workLimit(zeroHalfWork)
	for _, sum := range s.sums {
		if tried == mostZeroHalves || g.work > limit {
			break
		}
		if !sum.odd || !s.isViolated(g, sum) {
			continue
		}
		tried++
		g.clearAggregation()
		for k := range sum.rows.members() {
			v := g.row(s.rows[k])
			half := math.Copysign(0.5, v.distance[lowerEnd]-v.distance[upperEnd])
			g.aggregateRow(int32(s.rows[k]), half/v.step)
		}
		g.deriveCut(1)
	}
}

func newParitySystem(g *Generator) *paritySystem {
	s := &paritySystem{place: make([]int, g.n)}
	s.chooseColumns(g)
	s.chooseRows(g)
	for k, i := range s.rows {
		sum := s.parityOf(g, i)
		sum.rows.add(k)
		s.sums = append(s.sums, sum)
	}
	return s
}

// chooseColumns takes the integers that are farthest from their bounds.
func (s *paritySystem) chooseColumns(g *Generator) {
	slack := func(j int) float64 { return g.variables[j].slack() }
	for j := range g.n {
		if g.variables[j].integer && slack(j) > fractionTol {
			s.columns = append(s.columns, j)
		}
	}
	slices.SortStableFunc(s.columns, func(a, b int) int { return cmp.Compare(slack(b), slack(a)) })
	s.columns = s.columns[:min(len(s.columns), mostParityLines)]
	for k, j := range s.columns {
		s.place[j] = k + 1
	}
}

// chooseRows takes the tightest integer rows that have one of the columns.
func (s *paritySystem) chooseRows(g *Generator) {
	isChosen := func(j int32) bool { return s.place[j] > 0 }
	for i := range g.lp.Rows() {
		index, _ := g.byRows.Col(i)
		if g.row(i).integer && g.row(i).slack() < mostRowSlack && slices.ContainsFunc(index, isChosen) {
			s.rows = append(s.rows, i)
		}
	}
	roundedSlack := func(i int) float64 { return math.Round(1 / slackTie * g.row(i).slack()) }
	slices.SortStableFunc(s.rows, func(a, b int) int { return cmp.Compare(roundedSlack(a), roundedSlack(b)) })
	s.rows = s.rows[:min(len(s.rows), mostParityLines)]
}

func isOdd(v float64) bool {
	const mostExact = 1e15
	return math.Abs(v) < mostExact && int64(math.Round(v))&1 != 0
}

func (v *variable) nearerBound() float64 {
	if v.isNearerToUpper() {
		return v.upper
	}
	return v.lower
}

func (s *paritySystem) parityOf(g *Generator, i int) paritySum {
	v := g.row(i)
	sum := paritySum{
		columns: newBitset(len(s.columns)),
		rows:    newBitset(len(s.rows)),
		odd:     isOdd(v.nearerBound()),
		slack:   max(v.slack(), 0),
	}
	index, value := g.byRows.Col(i)
	for t, j := range index {
		if !isOdd(value[t] / v.step) {
			continue
		}
		sum.odd = sum.odd != isOdd(g.variables[j].nearerBound())
		if s.place[j] > 0 {
			sum.columns.toggle(s.place[j] - 1)
		}
	}
	g.work += 6 * len(index)
	return sum
}

// eliminate clears each column in turn by the sum with the least slack that has it.
func (s *paritySystem) eliminate(g *Generator) {
	for c := range s.columns {
		pivot := s.choosePivot(c)
		g.work += 4 * len(s.sums)
		if pivot == nil {
			continue
		}
		pivot.pivoted = true
		for k := range s.sums {
			if sum := &s.sums[k]; sum != pivot && sum.columns.has(c) {
				sum.columns.xor(pivot.columns)
				sum.rows.xor(pivot.rows)
				sum.odd = sum.odd != pivot.odd
				sum.slack += pivot.slack
				g.work += len(sum.rows) + len(sum.columns)
			}
		}
	}
}

func (s *paritySystem) choosePivot(column int) (pivot *paritySum) {
	for k := range s.sums {
		sum := &s.sums[k]
		if !sum.pivoted && sum.columns.has(column) && (pivot == nil || sum.slack < pivot.slack-slackTie) {
			pivot = sum
		}
	}
	return pivot
}

// isViolated reports whether the slacks of a sum's odd columns and of its rows are small enough.
func (s *paritySystem) isViolated(g *Generator, sum paritySum) bool {
	slack := 0.0
	for k := range sum.columns.members() {
		slack += g.variables[s.columns[k]].slack()
		if slack >= 1 {
			return false
		}
	}
	for k := range sum.rows.members() {
		slack += g.row(s.rows[k]).slack()
		if slack >= 1 {
			return false
		}
	}
	return slack <= mostParitySlack
}
