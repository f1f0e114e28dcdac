package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// CliqueTable lists sets of binaries' sides of which at most one can be at its top. It does not
// change once it is built, so several threads may read it.
type CliqueTable struct {
	members [][]propagation.Side
	bySide  [][]int32
	// packingRow gives, for a clique that is all that a row says, the row; else noRow.
	packingRow []int32
}

const noRow = -1

// pairWork bounds the search for pairs that the rows' cliques lack, and extensionWork each pass
// that extends cliques. Both are some milliseconds.
const pairWork, extensionWork = 10_000_000, 3_000_000

// NewCliqueTable takes from each row its heaviest binaries, and from probing the pairs.
func NewCliqueTable(
	m *model.Model, byRows *sparse.Matrix, d *propagation.Domain, implied [][]propagation.Literal,
) *CliqueTable {
	t := &CliqueTable{bySide: make([][]int32, len(d.Box))}
	for i := range m.Rows() {
		index, value := byRows.Col(i)
		row := int32(i)
		if m.RowUpper[i]-m.RowLower[i] < model.Inf {
			row = noRow
		}
		t.addRow(d, index, value, 1, m.RowUpper[i]+m.Allowance(i), row)
		t.addRow(d, index, value, -1, m.Allowance(i)-m.RowLower[i], row)
	}
	t.addImplications(d, implied)
	return t
}

func (t *CliqueTable) add(sides []propagation.Side, row int32) {
	for _, side := range sides {
		t.bySide[side] = append(t.bySide[side], int32(len(t.members)))
	}
	t.members = append(t.members, sides)
	t.packingRow = append(t.packingRow, row)
}

// addRow adds the binaries of sign·aᵀx ≤ limit of which no two fit in its slack.
func (t *CliqueTable) addRow(d *propagation.Domain, index []int32, value []float64, sign, limit float64, row int32) {
	type weighted struct {
		side propagation.Side
		a    float64
	}
	if limit == model.Inf {
		return
	}
	binaries := make([]weighted, 0, len(index))
	slack, size := limit, math.Abs(limit)
	for p, j := range index {
		side, a := propagation.Term(int(j), sign*value[p])
		slack -= a * d.Least(side)
		size += a * math.Abs(d.Least(side))
		if d.Binary(int(j)) {
			binaries = append(binaries, weighted{side, a})
		}
	}
	slices.SortStableFunc(binaries, func(p, q weighted) int { return cmp.Compare(q.a, p.a) })
	rounding := float64(len(index)+4) * decimal.Epsilon
	count := 1
	for count < len(binaries) && binaries[count-1].a+binaries[count].a > slack+rounding*(size+binaries[0].a) {
		count++
	}
	if count < 2 {
		return
	}
	sides := make([]propagation.Side, count)
	for k := range sides {
		sides[k] = binaries[k].side
	}
	if count < len(index) || binaries[0].a > slack {
		row = noRow
	}
	t.add(sides, row)
}

// addImplications adds a pair for each implication between binaries that no clique has yet.
func (t *CliqueTable) addImplications(d *propagation.Domain, implied [][]propagation.Literal) {
	s := t.newSearch(d)
	for k, list := range implied {
		side := propagation.Side(k)
		if len(list) == 0 || !d.Binary(side.Column()) || s.work > pairWork {
			continue
		}
		s.markNeighbours(side)
		for _, l := range list {
			if excluded := l.Side.Opposite(); d.Binary(l.Column()) && !d.Holds(l) && !s.isMarked(excluded) {
				t.add([]propagation.Side{side, excluded}, noRow)
			}
		}
	}
}

// Merge is clique merging. It returns larger cliques, and the rows that they make redundant.
func (t *CliqueTable) Merge(d *propagation.Domain) (larger []model.Constraint, redundant []int32) {
	s := t.newSearch(d)
	covered := make([]bool, len(t.members))
	hits := make([]int32, len(t.members)) // by clique, its members that the larger one has
	var met []int32
	for k, sides := range t.members {
		if covered[k] || t.packingRow[k] == noRow || s.work > extensionWork {
			continue
		}
		clique := s.extend(slices.Clone(sides))
		if len(clique) == len(sides) {
			continue
		}
		larger = append(larger, s.inequality(clique))
		met = met[:0]
		for _, side := range clique {
			met = append(met, t.bySide[side]...)
		}
		for _, other := range met {
			hits[other]++
			if int(hits[other]) == len(t.members[other]) && t.packingRow[other] != noRow && !covered[other] {
				covered[other] = true
				redundant = append(redundant, t.packingRow[other])
			}
		}
		for _, other := range met {
			hits[other] = 0
		}
	}
	return larger, redundant
}

// cliqueSearch is one thread's scratch for walking the conflict graph of a table.
type cliqueSearch struct {
	table  *CliqueTable
	domain *propagation.Domain
	stamps []int32 // by side; it is marked if this is stamp
	stamp  int32
	work   int
}

func (t *CliqueTable) newSearch(d *propagation.Domain) *cliqueSearch {
	return &cliqueSearch{table: t, domain: d, stamps: make([]int32, len(d.Box))}
}

func (s *cliqueSearch) isMarked(side propagation.Side) bool { return s.stamps[side] == s.stamp }

// markNeighbours marks the sides that exclude this one, and no others.
func (s *cliqueSearch) markNeighbours(side propagation.Side) {
	s.stamp++
	for _, k := range s.table.bySide[side] {
		for _, other := range s.table.members[k] {
			s.stamps[other] = s.stamp
		}
		s.work += 2 + len(s.table.members[k])
	}
	s.stamps[side], s.stamps[side.Opposite()] = 0, 0
}

// extend greedily adds to a clique the sides that exclude all of it.
func (s *cliqueSearch) extend(clique []propagation.Side) []propagation.Side {
	var candidates []propagation.Side
	s.markNeighbours(clique[0])
	for _, k := range s.table.bySide[clique[0]] {
		for _, other := range s.table.members[k] {
			if s.isMarked(other) && s.domain.Binary(other.Column()) {
				candidates = append(candidates, other)
				s.stamps[other] = 0 // so that it is listed once
			}
		}
	}
	for next := 1; len(candidates) > 0 && s.work < extensionWork; next++ {
		if next == len(clique) {
			clique = append(clique, candidates[0])
		}
		s.markNeighbours(clique[next])
		candidates = slices.DeleteFunc(candidates, func(side propagation.Side) bool { return !s.isMarked(side) })
	}
	return clique
}

// inequality returns Σ (side − its lower bound) ≤ 1.
func (s *cliqueSearch) inequality(sides []propagation.Side) model.Constraint {
	row := model.Constraint{
		Index: make([]int32, len(sides)),
		Value: make([]float64, len(sides)),
		Lower: -model.Inf,
		Upper: 1,
	}
	for k, side := range sides {
		row.Index[k], row.Value[k] = int32(side.Column()), side.Sign()
		row.Upper += s.domain.Least(side)
	}
	return row
}
