package symmetry

// The search is by individualization and refinement, as in McKay's "Practical graph isomorphism". It ends a
// descent as soon as the rest can stay in place, as in Darga, Sakallah and Markov's "Faster symmetry
// discovery using sparsity of symmetries". It may miss symmetries, but checks each that it returns.

import (
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
)

// detector looks for symmetries that map its left partition onto its right one.
type detector struct {
	*graph
	left, right *partition
	// isSpent reports whether the work has run out.
	isSpent func() bool

	generators []permutation
	orbit      []int32 // by column, a union-find forest of the generators' orbits
	// deadEnds counts those of the current pair of columns.
	deadEnds int

	image   []int32 // by vertex; the identity between uses
	scratch []float64
}

// mostDeadEnds is how often the search for one symmetry may backtrack.
const mostDeadEnds = 10

// level is a step of the first descent: the column that it has individualized, and the splits before that.
type level struct {
	column int32
	splits int
}

// findGenerators returns symmetries of the graph, as permutations of the integer columns.
func findGenerators(g *graph, isSpent func() bool) []permutation {
	d := &detector{graph: g, left: newPartition(g), isSpent: isSpent}
	levels := d.descend()
	if len(levels) == 0 {
		return nil
	}
	d.right = d.left.clone()
	d.orbit, d.image = sparse.Span(int(g.columns)), sparse.Span(g.vertices())
	d.scratch = make([]float64, g.vertices())
	for _, l := range slices.Backward(levels) {
		if isSpent() {
			break
		}
		d.undo(l.splits)
		d.completeOrbit(l.column)
	}
	return d.generators
}

// descend individualizes integer columns until each is alone in its cell.
func (d *detector) descend() (levels []level) {
	p := d.left
	for place := int32(0); place < d.columns && d.colourOf(p.order[place]).kind == integerColumn; place++ {
		for p.size[place] > 1 && !d.isSpent() {
			levels = append(levels, level{p.order[place], len(p.splits)})
			p.individualize(p.order[place])
		}
	}
	return levels
}

func (d *detector) undo(splits int) {
	d.left.undo(splits)
	d.right.undo(splits)
}

// completeOrbit tries to map a column to each other one of its cell that is not yet in its orbit.
func (d *detector) completeOrbit(column int32) {
	var failed []int32
	cell := slices.Clone(d.left.members(d.left.cellOf[column]))
	for _, other := range cell {
		d.work += int64(4 + len(failed))
		isInItsOrbit := func(j int32) bool { return d.root(j) == d.root(other) }
		if isInItsOrbit(column) || slices.ContainsFunc(failed, isInItsOrbit) || d.isSpent() {
			continue
		}
		d.deadEnds = 0
		if !d.match(column, other, len(d.left.splits)) {
			failed = append(failed, other)
		}
	}
}

// match looks for a symmetry that maps one vertex to another, and reports whether it has added one. The two
// partitions were the same at the first so many splits. It leaves them as they were.
func (d *detector) match(from, to int32, common int) (found bool) {
	before := len(d.left.splits)
	defer d.undo(before)
	d.left.individualize(from)
	d.right.individualize(to)
	if !slices.Equal(d.left.splits[before:], d.right.splits[before:]) {
		d.deadEnds++
		return false
	}
	moved := d.displaced(common)
	k := slices.IndexFunc(moved, func(v int32) bool { return d.left.size[d.left.cellOf[v]] > 1 })
	if k < 0 {
		return d.addIfSymmetry(moved)
	}
	for _, candidate := range d.candidateImages(moved[k], moved) {
		if d.deadEnds > mostDeadEnds || d.isSpent() {
			break
		}
		if d.match(moved[k], candidate, common) {
			return true
		}
	}
	return false
}

// displaced returns the vertices whose cells differ between the two partitions, in ascending order.
func (d *detector) displaced(common int) (moved []int32) {
	for _, s := range d.left.splits[common:] {
		d.work += int64(2 + 4*d.left.size[s.cell])
		for _, p := range [2]*partition{d.left, d.right} {
			for _, v := range p.members(s.cell) {
				if d.left.cellOf[v] != d.right.cellOf[v] {
					moved = append(moved, v)
				}
			}
		}
	}
	d.work += 10 * int64(len(moved))
	slices.Sort(moved)
	return slices.Compact(moved)
}

// candidateImages returns the displaced vertices that v may map to. First come those that make an exchange of it.
func (d *detector) candidateImages(v int32, moved []int32) []int32 {
	var exchanges, others []int32
	for _, u := range moved {
		switch {
		case d.right.cellOf[u] != d.left.cellOf[v]:
		case d.left.cellOf[u] == d.right.cellOf[v]:
			exchanges = append(exchanges, u)
		default:
			others = append(others, u)
		}
	}
	return append(exchanges, others...)
}

// addIfSymmetry maps each displaced vertex to the one that has its cell on the right. Both then come from one
// cell of the first partition, so they have the same colour, and only the edges are left to check.
func (d *detector) addIfSymmetry(moved []int32) (added bool) {
	for _, v := range moved {
		d.image[v] = d.right.order[d.left.cellOf[v]]
	}
	added = d.keepsEdges(moved, d.image, d.scratch)
	var generator permutation
	for _, v := range moved {
		if added && d.colourOf(v).kind == integerColumn {
			generator = append(generator, move{v, d.image[v]})
			d.orbit[d.root(v)] = d.root(d.image[v])
		}
		d.image[v] = v
	}
	if added {
		d.generators = append(d.generators, generator)
	} else {
		d.deadEnds++
	}
	return added
}

// root returns the column that stands for an orbit.
func (d *detector) root(j int32) int32 {
	for d.orbit[j] != j {
		d.orbit[j] = d.orbit[d.orbit[j]]
		j = d.orbit[j]
	}
	return j
}
