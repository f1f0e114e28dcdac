package propagation

import "slices"

// clause is literals on integer columns that cannot all hold. The first two are watched.
type clause struct {
	literals []Literal
	lastUsed int // the count of conflicts when it last deduced anything
}

// watch has a clause looked at once a side reaches a value.
type watch struct {
	clause int32
	value  float64
	// blocker is the opposite of another of its literals. While that holds, the clause is idle.
	blocker Literal
}

type clauses struct {
	all       []clause
	watches   [][]watch // by side
	seen      int       // the changes of the trail whose watches were visited
	conflicts int
	// GlobalBounds are literals that were learned to hold at the root, for the owner to take.
	GlobalBounds []Literal
	// OnClause, if set, is shown each clause that is learned.
	OnClause func([]Literal)
}

func (d *Domain) addClause(literals []Literal) {
	if d.OnClause != nil {
		d.OnClause(literals)
	}
	if len(literals) == 1 {
		d.GlobalBounds = append(d.GlobalBounds, literals[0].Not())
		return
	}
	d.all = append(d.all, clause{literals, d.conflicts})
	d.watchBoth(int32(len(d.all) - 1))
}

func (d *Domain) watchBoth(c int32) {
	literals := d.all[c].literals
	d.watch(c, literals[0], literals[1])
	d.watch(c, literals[1], literals[0])
}

func (d *Domain) watch(c int32, l, other Literal) {
	d.watches[l.Side] = append(d.watches[l.Side], watch{c, l.Value, other.Not()})
}

// visitClauses moves each watch that has come true to a literal that has not. Where there is
// none, the other watched literal must be false.
func (d *Domain) visitClauses(side int32) {
	list := d.watches[side]
	kept := list[:0]
	d.Work += 4 * len(list)
	for _, w := range list {
		if d.failed || d.Box[side] < w.value || d.Holds(w.blocker) || !d.moveWatch(w.clause, side) {
			kept = append(kept, w)
		}
	}
	d.watches[side] = kept
}

func (d *Domain) moveWatch(c, side int32) (moved bool) {
	literals := d.all[c].literals
	if literals[0].Side == side {
		literals[0], literals[1] = literals[1], literals[0]
	}
	if d.Holds(literals[0].Not()) {
		return false
	}
	d.Work += 20 + len(literals)
	for k := 2; k < len(literals); k++ {
		if !d.Holds(literals[k]) {
			literals[1], literals[k] = literals[k], literals[1]
			d.watch(c, literals[1], literals[0])
			return true
		}
	}
	d.all[c].lastUsed = d.conflicts
	d.set(literals[0].Not(), firstClause-c)
	return false
}

// mostClauses is the number from which the less useful half is dropped.
func (d *Domain) mostClauses() int { return min(200+8*len(d.Integer), 4000) }

// HasTooManyClauses reports whether Forget is due.
func (d *Domain) HasTooManyClauses() bool { return len(d.all) > d.mostClauses() }

// ReduceClauses keeps the clauses that were used last. No level may be open.
func (d *Domain) ReduceClauses() {
	d.commitRoot()
	slices.SortStableFunc(d.all, func(a, b clause) int { return b.lastUsed - a.lastUsed })
	d.all = d.all[:min(len(d.all), d.mostClauses()/2)]
	for side := range d.watches {
		d.watches[side] = d.watches[side][:0]
	}
	for c := range d.all {
		d.watchBoth(int32(c))
	}
}
