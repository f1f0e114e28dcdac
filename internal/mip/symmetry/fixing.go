package symmetry

import "example.com/lpsolve/internal/mip/propagation"

// Fixer tightens the bounds of one worker's nodes by a group's symmetries.
type Fixer struct {
	// Work counts entries visited, for the owner to take.
	Work int

	group  *Group
	domain *propagation.Domain
	bounds []propagation.Literal // those of the current call
	// mayDiffer says, by permutation, that it may change a value in the columns that were branched on.
	mayDiffer []bool
	inOrbit   []bool // by column; false between calls
	orbit     []int32
}

// NewFixer returns a fixer for a domain of the group's model.
func NewFixer(g *Group, d *propagation.Domain) *Fixer {
	return &Fixer{group: g, domain: d, mayDiffer: make([]bool, g.permutations), inOrbit: make([]bool, len(g.images))}
}

// Fix tightens the domain of a node, and appends the new bounds to a list. branched has the columns that were
// branched on, from the root down. The bounds are assumptions to the domain, so no learned clause hides one.
func (f *Fixer) Fix(list []propagation.Literal, branched []int) []propagation.Literal {
	f.bounds = list
	f.reduceLexicographically(branched)
	f.fixOrbit(branched[len(branched)-1])
	return f.bounds
}

// reduceLexicographically compares the point with its image under each permutation. For as long as the two
// are sure to agree, the point is at least its image in the next column. With all the exchanges of an
// orbitope, this orders its bins.
func (f *Fixer) reduceLexicographically(branched []int) {
	d := f.domain
	clear(f.mayDiffer)
	f.Work += len(f.mayDiffer) / 16
	for _, j := range branched {
		f.Work += 2 + 2*len(f.group.images[j])
		for _, im := range f.group.images[j] {
			if f.mayDiffer[im.permutation] {
				continue
			}
			k := int(im.column)
			f.assume(propagation.AtMost(k, d.Upper(j)))
			f.assume(propagation.AtLeast(j, d.Lower(k)))
			f.mayDiffer[im.permutation] = d.Lower(k) < d.Upper(j)
		}
	}
}

// fixOrbit is orbital fixing. The permutations that change no value in the columns that were branched on map
// the node's points onto each other. So column j's bounds hold throughout its orbit under them.
func (f *Fixer) fixOrbit(j int) {
	d := f.domain
	f.orbit = append(f.orbit[:0], int32(j))
	f.inOrbit[j] = true
	for next := 0; next < len(f.orbit); next++ {
		images := f.group.images[f.orbit[next]]
		f.Work += 2 * len(images)
		for _, im := range images {
			if !f.mayDiffer[im.permutation] && !f.inOrbit[im.column] {
				f.inOrbit[im.column] = true
				f.orbit = append(f.orbit, im.column)
			}
		}
	}
	for _, k := range f.orbit {
		f.inOrbit[k] = false
		f.assume(propagation.AtMost(int(k), d.Upper(j)))
		f.assume(propagation.AtLeast(int(k), d.Lower(j)))
	}
}

func (f *Fixer) assume(l propagation.Literal) {
	if !f.domain.Holds(l) && !f.domain.Failed() {
		f.domain.Assume(l)
		f.bounds = append(f.bounds, l)
	}
}
