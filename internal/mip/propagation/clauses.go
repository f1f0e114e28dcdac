package propagation

import "slices"

// clausePropagator is unit propagation on the learned clauses, with two watched literals each.
type clausePropagator struct{}

func (clausePropagator) Pending(d *Domain) bool { return d.seen < len(d.trail) }

func (clausePropagator) Propagate(d *Domain) {
	for d.seen < len(d.trail) && !d.failed {
		d.seen++
		d.visitClauses(d.trail[d.seen-1].Side)
	}
}

// clause is literals on integer columns that cannot all hold. The first two are watched.
type clause struct {
	literals []Literal
	lastUsed int // the count of conflicts when it last deduced anything
}

// watch has a clause looked at once a side reaches a value.
type watch struct {
	clause int32
	value  float64
	// blocker is the negation of another of its literals. While that holds, the clause is satisfied.
	blocker Literal
}

type clauses struct {
	all       []clause
	watches   [][]watch // by side
	seen      int       // the changes of the trail whose watches were visited
	conflicts int
	// globalBounds are literals that were learned to hold at the root.
	globalBounds []Literal
	// OnClause, if set, is shown each clause that is learned.
	OnClause func([]Literal)
}

func (d *Domain) addClause(literals []Literal) {
	if d.OnClause != nil {
		d.OnClause(literals)
	}
	if len(literals) == 1 {
		d.globalBounds = append(d.globalBounds, literals[0].Not())
		return
	}
	d.all = append(d.all, clause{literals, d.conflicts})
	d.watchBoth(int32(len(d.all) - 1))
}

// TakeGlobalBounds returns the bounds that were learned to hold at the root since the last call.
// They are valid until the next conflict.
func (d *Domain) TakeGlobalBounds() []Literal {
	taken := d.globalBounds
	d.globalBounds = taken[:0]
	return taken
}

func (d *Domain) watchBoth(c int32) {
	literals := d.all[c].literals
	d.watch(c, literals[0], literals[1])
	d.watch(c, literals[1], literals[0])
}

func (d *Domain) watch(c int32, l, other Literal) {
	d.watches[l.Side] = append(d.watches[l.Side], watch{c, l.Value, other.Not()})
}

// visitClauses looks at the clauses that watch a side whose bound has risen.
func (d *Domain) visitClauses(side Side) {
	list := d.watches[side]
	kept := list[:0]
	d.Work += 4 * len(list)
	for _, w := range list {
		fires := !d.failed && d.Box[side] >= w.value && !d.Holds(w.blocker)
		if !fires || !d.moveWatch(w.clause, side) {
			kept = append(kept, w)
		}
	}
	d.watches[side] = kept
}

// moveWatch moves a watch that has come true to a literal that has not. Where there is none, the
// other watched literal must be false.
func (d *Domain) moveWatch(c int32, side Side) (moved bool) {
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
	d.set(literals[0].Not(), clauseReason(c))
	return false
}

// clauseLimit returns the number of clauses from which the less useful half is dropped. It grows
// with the model, up to where visiting the watches would take longer than a node's LP.
func (d *Domain) clauseLimit() int {
	const least, perColumn, most = 200, 8, 4000
	return min(least+perColumn*len(d.Integer), most)
}

// HasTooManyClauses reports whether ReduceClauses is due.
func (d *Domain) HasTooManyClauses() bool { return len(d.all) > d.clauseLimit() }

// ReduceClauses keeps the clauses that were used last. The domain must be at level 0.
func (d *Domain) ReduceClauses() {
	d.commitRoot()
	slices.SortStableFunc(d.all, func(a, b clause) int { return b.lastUsed - a.lastUsed })
	d.all = d.all[:min(len(d.all), d.clauseLimit()/2)]
	for side := range d.watches {
		d.watches[side] = d.watches[side][:0]
	}
	for c := range d.all {
		d.watchBoth(int32(c))
	}
}
