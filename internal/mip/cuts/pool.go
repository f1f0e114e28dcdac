package cuts

import (
	"cmp"
	"slices"
)

// Pool holds the cuts that the workers of a tree share. Only one thread may call it at a time, but
// any may read the lists that it has returned.
type Pool struct {
	cuts []*Cut
	// lastUse gives, by hash, the count of uses when the cut last entered an LP.
	lastUse                map[uint64]int
	uses                   int
	nonzeros, mostNonzeros int
}

// NewPool returns a pool with room for so many nonzeros.
func NewPool(mostNonzeros int) *Pool {
	return &Pool{lastUse: map[uint64]int{}, mostNonzeros: mostNonzeros}
}

// Cuts returns the pool's cuts. The list never changes.
func (p *Pool) Cuts() []*Cut { return slices.Clip(p.cuts) }

// Use notes that cuts have entered an LP, and adds those that are new. If the pool is then too
// full, the cuts that have gone unused for longest leave it.
func (p *Pool) Use(used []*Cut) {
	for _, cut := range used {
		if _, known := p.lastUse[cut.hash]; !known {
			p.cuts = append(p.cuts, cut)
			p.nonzeros += len(cut.Index)
		}
		p.uses++
		p.lastUse[cut.hash] = p.uses
	}
	if p.nonzeros > p.mostNonzeros {
		p.dropOldest()
	}
}

// dropOldest frees a quarter of the room, so that it is seldom called.
func (p *Pool) dropOldest() {
	latestFirst := func(a, b *Cut) int { return cmp.Compare(p.lastUse[b.hash], p.lastUse[a.hash]) }
	cuts := slices.SortedFunc(slices.Values(p.cuts), latestFirst)
	for 4*p.nonzeros > 3*p.mostNonzeros {
		oldest := cuts[len(cuts)-1]
		cuts = cuts[:len(cuts)-1]
		p.nonzeros -= len(oldest.Index)
		delete(p.lastUse, oldest.hash)
	}
	p.cuts = cuts
}

// poolSeparator offers the pool's cuts that the point violates.
type poolSeparator struct{}

func (poolSeparator) Separate(g *Generator) {
	for _, cut := range g.pool {
		g.work += 4 + len(cut.Index)
		g.offerCut(cut)
	}
}
