// Package symmetry finds permutations of the columns that map a model onto itself, and keeps the search
// from visiting more than one of the points that they map onto each other.
//
// At a node, take the columns that were branched on, from the root down. Of each set of symmetric points the
// search keeps those whose values in these columns are lexicographically greatest. One such point is always
// left in one of the two children. This is the framework of van Doornmalen and Hojny's "A unified framework
// for symmetry handling". It needs every other step in the tree to hold for all points below the cutoff.
package symmetry

import (
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// move says that a permutation maps one column to another.
type move struct{ from, to int32 }

// permutation lists the integer columns that a symmetry moves.
type permutation []move

// Group is some symmetries of a model. It never changes, so all workers share one.
type Group struct {
	// Generators counts the symmetries that were detected. The others are their conjugates.
	Generators int

	permutations int
	images       [][]image // by column
}

// image is where one of the group's permutations maps a column.
type image struct{ permutation, column int32 }

// Detect returns the symmetries of a minimization that it finds within about so much work, or nil if it
// finds none. It also returns the work that it took, and ends early once stop says so.
func Detect(m *model.Model, budget int64, stop func() bool) (_ *Group, work int64) {
	g := newGraph(m)
	generators := findGenerators(g, func() bool { return g.work > budget || stop() })
	if len(generators) == 0 {
		return nil, g.work
	}
	group := &Group{Generators: len(generators), images: make([][]image, m.Cols())}
	for _, p := range generators {
		group.add(p)
	}
	return group, g.work + group.addConjugates(generators, stop)
}

func (g *Group) add(p permutation) {
	for _, m := range p {
		g.images[m.from] = append(g.images[m.from], image{int32(g.permutations), m.to})
	}
	g.permutations++
}

const (
	// mostImages, for each column that the group moves, bounds the work at a node.
	mostImages = 100
	// mostMoves bounds the memory of the conjugates, and mostConjugationWork the work to find them.
	mostMoves, mostConjugationWork = 500_000, 30_000_000
)

// addConjugates adds the conjugates of the generators, breadth first, and returns the work.
//
// A node can use only the permutations that leave its branches alone, and few generators do. This matters most
// in an orbitope, a matrix of columns such as x[item, bin] whose bins may be permuted at will. Its generators
// exchange a few pairs of bins, and their conjugates are all such exchanges.
func (g *Group) addConjugates(generators []permutation, stop func() bool) (work int64) {
	room := 0
	for _, images := range g.images {
		room += mostImages*min(len(images), 1) - len(images)
	}
	room = min(room, mostMoves)
	all, known := slices.Clone(generators), map[uint64]bool{}
	for _, p := range all {
		known[p.hash()] = true
	}
	table := sparse.Span(len(g.images))
	for k := 0; k < len(all) && !stop(); k++ {
		for _, by := range g.generatorsThatMove(all[k]) {
			if room < len(all[k]) || work > mostConjugationWork {
				return work
			}
			conjugate := all[k].conjugate(generators[by], table)
			work += int64(10*len(conjugate) + 2*len(generators[by]))
			if hash := conjugate.hash(); !known[hash] {
				known[hash] = true
				all = append(all, conjugate)
				g.add(conjugate)
				room -= len(conjugate)
			}
		}
	}
	return work
}

// generatorsThatMove returns the generators that move a column of p. The others commute with it.
func (g *Group) generatorsThatMove(p permutation) (numbers []int32) {
	for _, m := range p {
		for _, im := range g.images[m.from] {
			if int(im.permutation) >= g.Generators {
				break
			}
			numbers = append(numbers, im.permutation)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// conjugate returns p with its columns renamed by another permutation. table is the identity before and after.
func (p permutation) conjugate(by permutation, table []int32) permutation {
	for _, m := range by {
		table[m.from] = m.to
	}
	renamed := make(permutation, len(p))
	for k, m := range p {
		renamed[k] = move{table[m.from], table[m.to]}
	}
	for _, m := range by {
		table[m.from] = m.from
	}
	return renamed
}

// hash does not depend on the order of the moves.
func (p permutation) hash() (sum uint64) {
	for _, m := range p {
		sum += scramble(uint64(m.from)<<32 | uint64(m.to))
	}
	return sum
}
