package symmetry

import (
	"cmp"
	"math"
	"slices"
)

// partition is an ordered partition of the vertices into cells. A cell is a run of places in order, and
// is named by its first place. How a cell is split depends only on the graph's shape, so a symmetry that
// maps one partition onto another still does so after both are refined.
type partition struct {
	*graph
	order  []int32
	place  []int32 // by vertex, in order
	cellOf []int32 // by vertex
	size   []int32 // by cell
	// splits is the trail of the cells that were split off.
	splits []split

	// pending has the cells whose edges may still tell vertices apart.
	pending []int32
	// signature is, by vertex, the sum of the hashes of its edges into one cell. touched lists where it is set.
	signature []uint64
	isTouched []bool
	touched   []int32
}

// split says that a cell was the end of its parent.
type split struct{ cell, parent int32 }

// newPartition returns the coarsest equitable partition that keeps the colours apart.
func newPartition(g *graph) *partition {
	order, colours := g.sortedByColour()
	n := len(order)
	p := &partition{
		graph: g, order: order, place: make([]int32, n), cellOf: make([]int32, n), size: make([]int32, n),
		signature: make([]uint64, n), isTouched: make([]bool, n),
	}
	var cell int32
	for k, v := range order {
		if k == 0 || colours[v] != colours[order[k-1]] {
			cell = int32(k)
			p.pending = append(p.pending, cell)
		}
		p.place[v], p.cellOf[v] = int32(k), cell
		p.size[cell]++
	}
	p.refine()
	p.splits = nil
	return p
}

// clone returns a copy that shares the scratch.
func (p *partition) clone() *partition {
	c := *p
	c.order, c.place = slices.Clone(p.order), slices.Clone(p.place)
	c.cellOf, c.size = slices.Clone(p.cellOf), slices.Clone(p.size)
	c.splits = slices.Clone(p.splits)
	return &c
}

func (p *partition) members(cell int32) []int32 { return p.order[cell : cell+p.size[cell]] }

// individualize gives a vertex that shares its cell one of its own, and refines.
func (p *partition) individualize(v int32) {
	cell := p.cellOf[v]
	p.moveTo(v, cell+p.size[cell]-1)
	p.splitOff(cell, 1)
	p.refine()
}

func (p *partition) moveTo(v, place int32) {
	other := p.order[place]
	p.order[p.place[v]], p.place[other] = other, p.place[v]
	p.order[place], p.place[v] = v, place
}

// splitOff makes a new cell of so many vertices from the end of a cell. Only the new one becomes pending:
// the edges into the rest are those into the whole, less those into the new cell.
func (p *partition) splitOff(parent, count int32) {
	p.size[parent] -= count
	cell := parent + p.size[parent]
	p.size[cell] = count
	for _, v := range p.members(cell) {
		p.cellOf[v] = cell
	}
	p.splits = append(p.splits, split{cell, parent})
	p.pending = append(p.pending, cell)
}

// undo joins cells again until so many splits are left.
func (p *partition) undo(splits int) {
	for _, s := range slices.Backward(p.splits[splits:]) {
		for _, v := range p.members(s.cell) {
			p.cellOf[v] = s.parent
		}
		p.size[s.parent] += p.size[s.cell]
		p.work += int64(p.size[s.cell])
	}
	p.splits = p.splits[:splits]
}

// refine splits cells until the vertices of each have the same edges into every cell.
func (p *partition) refine() {
	for k := 0; k < len(p.pending); k++ {
		p.signNeighbours(p.pending[k])
		p.splitTouchedCells()
	}
	p.pending = p.pending[:0]
}

// signNeighbours gives a signature to each neighbour of a cell that is not alone in its own.
func (p *partition) signNeighbours(cell int32) {
	for _, v := range p.members(cell) {
		first, neighbours, coefficients := p.edges(v)
		p.work += int64(2 + 3*len(neighbours))
		for t, u := range neighbours {
			u += first
			if p.size[p.cellOf[u]] == 1 {
				continue
			}
			if !p.isTouched[u] {
				p.isTouched[u] = true
				p.touched = append(p.touched, u)
			}
			p.signature[u] += scramble(math.Float64bits(coefficients[t]))
		}
	}
}

// splitTouchedCells moves each group of touched vertices with one cell and one signature to a new cell,
// unless it is all that is left of the old one.
func (p *partition) splitTouchedCells() {
	byGroup := func(u, v int32) int {
		return cmp.Or(int(p.cellOf[u]-p.cellOf[v]), cmp.Compare(p.signature[u], p.signature[v]))
	}
	slices.SortFunc(p.touched, byGroup)
	p.work += 15 * int64(len(p.touched))
	for rest := p.touched; len(rest) > 0; {
		count := int32(1)
		for int(count) < len(rest) && byGroup(rest[0], rest[count]) == 0 {
			count++
		}
		if cell := p.cellOf[rest[0]]; count < p.size[cell] {
			for k, v := range rest[:count] {
				p.moveTo(v, cell+p.size[cell]-1-int32(k))
			}
			p.splitOff(cell, count)
		}
		rest = rest[count:]
	}
	for _, v := range p.touched {
		p.signature[v], p.isTouched[v] = 0, false
	}
	p.touched = p.touched[:0]
}
