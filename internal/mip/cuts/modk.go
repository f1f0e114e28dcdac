package cuts

import (
	"math"
	"slices"
)

// modK looks for whole multiples of tight integer rows whose sum is divisible by a prime k in every column
// that is off its bounds, but not on the right. That sum over k, rounded down, is a cut. The search is the
// Gaussian elimination of Caprara, Fischetti and Letchford's "On the separation of maximally violated mod-k
// cuts". zeroHalf has k = 2.
type modK struct{}

const (
	// mostResidueLines bounds the rows and the columns of the elimination, which is dense.
	mostResidueLines = 300
	// For each prime, a round derives at most mostModKCuts, with modKWork for each nonzero.
	mostModKCuts, modKWork = 20, 10
)

// residueSystem is the tight integer rows modulo k. Each sum has an entry for each of the columns, then
// one for the right-hand side, and then the weight of each of the rows.
type residueSystem struct {
	k       uint8
	columns int
	place   []int // by column of the LP, 1 more than its place among the columns, or 0
	rows    []int // of the LP
	sums    [][]uint8
}

func (modK) Separate(g *Generator) {
	s := newResidueSystem(g)
	for _, s.k = range [...]uint8{3, 5} {
		limit := g.workLimit(modKWork)
		s.fill(g)
		s.eliminate(g, limit)
		s.deriveCuts(g)
	}
}

// newResidueSystem takes the tight rows that have columns off their bounds, for as long as those fit.
func newResidueSystem(g *Generator) *residueSystem {
	s := &residueSystem{place: make([]int, g.n)}
	for i := 0; i < g.lp.Rows() && len(s.rows) < mostResidueLines; i++ {
		if !g.row(i).integer || g.row(i).slack() > offBoundTol {
			continue
		}
		index, _ := g.byRows.Col(i)
		off := slices.DeleteFunc(slices.Clone(index), func(j int32) bool { return g.variables[j].slack() <= offBoundTol })
		g.work += 2 * len(index)
		if len(off) == 0 || s.columns+len(off) > mostResidueLines {
			continue
		}
		s.rows = append(s.rows, i)
		for _, j := range off {
			if s.place[j] == 0 {
				s.columns++
				s.place[j] = s.columns
			}
		}
	}
	return s
}

// residue returns a whole number modulo k. An error for a huge one only makes a cut less likely.
func (s *residueSystem) residue(v float64) uint8 {
	k := int64(s.k)
	return uint8((int64(math.Round(v))%k + k) % k)
}

// fill makes one sum of each row, with the columns that are at a bound moved to the right.
func (s *residueSystem) fill(g *Generator) {
	s.sums = s.sums[:0]
	for r, i := range s.rows {
		sum, v := make([]uint8, s.columns+1+len(s.rows)), g.row(i)
		right := v.nearerBound()
		index, value := g.byRows.Col(i)
		for t, j := range index {
			if a := value[t] / v.step; s.place[j] > 0 {
				sum[s.place[j]-1] = s.residue(a)
			} else {
				right -= a * g.variables[j].nearerBound()
			}
		}
		sum[s.columns], sum[s.columns+1+r] = s.residue(right), 1
		s.sums = append(s.sums, sum)
		g.work += 4*len(index) + len(sum)/8
	}
}

// eliminate clears each column in turn, and drops the sum that it has used for that. If the work runs out,
// it drops all.
func (s *residueSystem) eliminate(g *Generator, workLimit int) {
	for c := range s.columns {
		g.work += len(s.sums)
		if g.work > workLimit {
			s.sums = nil
		}
		p := slices.IndexFunc(s.sums, func(sum []uint8) bool { return sum[c] != 0 })
		if p < 0 {
			continue
		}
		pivot := s.sums[p]
		s.sums = slices.Delete(s.sums, p, p+1)
		s.scale(pivot, c, s.k-1)
		var nonzeros []int
		for t, v := range pivot {
			if v != 0 {
				nonzeros = append(nonzeros, t)
			}
		}
		g.work += 2 * len(pivot)
		for _, sum := range s.sums[p:] {
			factor := sum[c]
			if factor == 0 {
				continue
			}
			for _, t := range nonzeros {
				sum[t] = (sum[t] + factor*pivot[t]) % s.k
			}
			g.work += 2 * len(nonzeros)
		}
	}
}

// scale multiplies a sum so that one of its entries, which is not 0, gets a given value.
func (s *residueSystem) scale(sum []uint8, entry int, to uint8) {
	factor := uint8(1)
	for sum[entry]*factor%s.k != to {
		factor++
	}
	for t := range sum {
		sum[t] = sum[t] * factor % s.k
	}
}

// deriveCuts scales each sum so that rounding down takes (k − 1)/k off its right-hand side.
func (s *residueSystem) deriveCuts(g *Generator) {
	useful := slices.DeleteFunc(s.sums, func(sum []uint8) bool { return sum[s.columns] == 0 })
	for _, sum := range useful[:min(len(useful), mostModKCuts)] {
		s.scale(sum, s.columns, s.k-1)
		g.clearAggregation()
		for r, weight := range sum[s.columns+1:] {
			if i := s.rows[r]; weight != 0 {
				g.aggregateRow(int32(i), float64(weight)/float64(s.k)/g.row(i).step)
			}
		}
		g.deriveCut(1)
	}
}
