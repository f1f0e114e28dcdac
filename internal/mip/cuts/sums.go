package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
)

// budget returns the Work at which a family of cuts must stop for this round.
func (s *Generator) budget(perEntry int) int {
	return s.Work + (200_000+perEntry*min(s.lp.A.Nonzeros(), 30_000))>>s.families[s.family].failures
}

// gomory sums the rows as the tableau does, for the fractional columns whose cuts promise to be deepest.
func (s *Generator) gomory(t Tableau) {
	type source struct {
		j     int
		score float64
	}
	var sources []source
	for j, v := range s.variables[:s.n] {
		if weight, basic := t.BasicWeight(j); basic && v.integer && fractional(v.x) {
			f := v.x - math.Floor(v.x)
			sources = append(sources, source{j, f * (1 - f) / weight})
		}
	}
	slices.SortStableFunc(sources, func(a, b source) int { return cmp.Compare(b.score, a.score) })
	const most = 200
	last := s.budget(100)
	for _, from := range sources[:min(len(sources), most)] {
		if s.Work > last {
			break
		}
		rows, weights := t.InverseRow(from.j)
		s.clearAggregation()
		for k, i := range rows {
			s.aggregateRow(i, weights[k])
		}
		// Rounding as it stands gives one cut for both signs.
		s.deriveCut(1)
		if !s.isLongTableauRow() {
			s.deriveCut(-1)
		}
	}
}

// longestPath is the most rows that a path sums.
const longestPath = 6

// slack returns how far row i is from its nearer limit, in units of its largest coefficient.
func (s *Generator) slack(i int) float64 {
	v := &s.variables[s.n+i]
	_, value := s.byRows.Col(i)
	return min(v.distance[0], v.distance[1]) * v.step / model.MaxAbs(value)
}

// paths starts from each row or cut that is nearly tight. While that gives no cut, it adds a row
// that cancels the continuous column which is farthest from its bounds.
func (s *Generator) paths() {
	const nearlyTight = 0.1
	slacks := make([]float64, s.lp.Rows())
	for i := range slacks {
		slacks[i] = s.slack(i)
	}
	var rows []int32
	last := s.budget(200)
	for k := range slacks {
		i := (k + s.nextPath) % len(slacks)
		if s.Work > last {
			s.nextPath = i
			break
		}
		if !(slacks[i] <= nearlyTight) {
			continue
		}
		s.clearAggregation()
		rows = rows[:0]
		v := &s.variables[s.n+i]
		for row, weight := int32(i), 1.0; row >= 0; row, weight = s.nextRow(rows, slacks) {
			s.aggregateRow(row, weight)
			rows = append(rows, row)
			below := (len(rows) > 1 || v.distance[1] <= v.distance[0]+fractionTol) && s.deriveCut(1)
			above := (len(rows) > 1 || v.distance[0] <= v.distance[1]+fractionTol) && s.deriveCut(-1)
			if below || above || len(rows) == longestPath {
				break
			}
		}
	}
}

// nextRow returns the row and weight that continue a path, or -1.
func (s *Generator) nextRow(used []int32, slacks []float64) (row int32, weight float64) {
	const tight, mostWeight = 1e-6, 1e4
	row = -1
	farthest := tight
	for _, j := range s.aggregation.Index {
		v, a := &s.variables[j], s.coefficient(j)
		room := min(v.distance[0], v.distance[1])
		if int(j) >= s.n || v.integer || a == 0 || room <= farthest {
			continue
		}
		index, value := s.lp.A.Col(int(j))
		s.Work += 4 * len(index)
		best := math.MaxInt
		for t, i := range index {
			w, length := -a/value[t], int(s.byRows.Start[i+1]-s.byRows.Start[i])
			if slacks[i] > tight || math.Abs(w) > mostWeight || math.Abs(w)*mostWeight < 1 || slices.Contains(used, i) {
				continue
			}
			// Equations come first, and then short rows. The round breaks ties.
			rank := 8*length + (int(i)*s.round*5+int(j))%8
			if s.lp.RowLower[i] != s.lp.RowUpper[i] {
				rank += 1 << 30
			}
			if rank < best {
				best, row, weight, farthest = rank, i, w, room
			}
		}
	}
	return row, weight
}
