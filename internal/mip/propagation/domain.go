// Package propagation keeps the bounds of an integer model through a search: what the rows
// imply of them, why, and the clauses that are learned from contradictions.
//
// Each column has two sides. Side 2j is x[j] and side 2j+1 is −x[j], so that every bound is a
// lower bound of a side, and every inequality has positive coefficients on sides.
package propagation

import (
	"math"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// Literal says that a side is at least Value.
type Literal struct {
	Side  int32
	Value float64
}

// AtLeast is x[j] ≥ v.
func AtLeast(j int, v float64) Literal { return Literal{int32(2 * j), v} }

// AtMost is x[j] ≤ v.
func AtMost(j int, v float64) Literal { return Literal{int32(2*j + 1), -v} }

// Column returns the column that l bounds.
func (l Literal) Column() int { return int(l.Side >> 1) }

// Not returns the opposite of a literal on an integer column.
func (l Literal) Not() Literal { return Literal{l.Side ^ 1, 1 - l.Value} }

// At returns the value of l's side at x.
func (l Literal) At(x []float64) float64 { return x[l.Side>>1] * float64(1-2*(l.Side&1)) }

// A reason is the number of an inequality, or assumed, or below that a clause.
const (
	assumed     = -1
	firstClause = -2
)

// change is one entry of the trail.
type change struct {
	Literal
	old          float64
	prev, reason int32 // prev is the side's change before this one, or -1
}

// Domain is the bounds at one node, and the trail of changes that led there from the root.
type Domain struct {
	Box     verify.Box // by side
	Integer []bool
	// Work counts entries visited, for the owner to take.
	Work int
	// NoPropagation turns off all deduction, and Forgetful the learning of clauses.
	NoPropagation, NoLearning bool

	inequalities
	clauses
	analysis
	root   []float64 // Box at level 0
	trail  []change
	latest []int32 // by side, its last change, or -1
	levels []int   // where each level after 0 begins in the trail
	// failed says that the bounds admit no point; failure is the reason that showed it.
	failed       bool
	failure      int32
	failureLevel int // the level

	changed   []int32 // the integer columns whose bounds have changed
	isChanged []bool
}

// New returns the domain of a minimization whose integer columns have whole bounds.
func New(m *model.Model) *Domain {
	n := m.Cols()
	d := &Domain{Box: make([]float64, 2*n), Integer: make([]bool, n), latest: make([]int32, 2*n), isChanged: make([]bool, n)}
	for j := range n {
		d.Box[2*j], d.Box[2*j+1], d.Integer[j] = m.ColLower[j], -m.ColUpper[j], m.Is(j, model.Integer)
		d.latest[2*j], d.latest[2*j+1] = -1, -1
	}
	d.root, d.watches = append(d.root, d.Box...), make([][]watch, 2*n)
	d.addRows(m)
	return d
}

// Lower returns column j's lower bound.
func (d *Domain) Lower(j int) float64 { return d.Box[2*j] }

// Upper returns column j's upper bound.
func (d *Domain) Upper(j int) float64 { return 0 - d.Box[2*j+1] }

// Fixed reports whether column j has one value left.
func (d *Domain) Fixed(j int) bool { return d.Box[2*j] >= -d.Box[2*j+1] }

// FixedAtRoot reports whether column j had one value left before any level was opened.
func (d *Domain) FixedAtRoot(j int) bool {
	return d.root[2*j] >= -d.root[2*j+1] || len(d.levels) == 0 && d.Fixed(j)
}

// Binary reports whether column j is an integer with two values left.
func (d *Domain) Binary(j int) bool { return d.Integer[j] && d.Box[2*j]+d.Box[2*j+1] == -1 }

// Holds reports whether l is true.
func (d *Domain) Holds(l Literal) bool { return d.Box[l.Side] >= l.Value }

// Failed reports whether the bounds have been found to admit no point.
func (d *Domain) Failed() bool { return d.failed }

// Level returns the number of levels that are open.
func (d *Domain) Level() int { return len(d.levels) }

// OpenLevel begins a level.
func (d *Domain) OpenLevel() {
	if len(d.levels) == 0 {
		d.commitRoot()
	}
	d.levels = append(d.levels, len(d.trail))
}

// commitRoot makes the changes of level 0 part of the root.
func (d *Domain) commitRoot() {
	for _, c := range d.trail {
		d.root[c.Side], d.latest[c.Side] = c.Value, -1
	}
	d.trail, d.seen = d.trail[:0], max(d.seen-len(d.trail), 0)
}

// Branch opens a level with l, propagates, and reports whether a point may be left.
func (d *Domain) Branch(l Literal) bool {
	d.OpenLevel()
	d.Assume(l)
	return d.Propagate()
}

// Assume makes l true at the current level.
func (d *Domain) Assume(l Literal) { d.set(l, assumed) }

func (d *Domain) set(l Literal, reason int32) {
	old := d.Box[l.Side]
	if d.failed || l.Value <= old {
		return
	}
	if l.Value > -d.Box[l.Side^1] {
		d.fail(reason)
		return
	}
	d.trail = append(d.trail, change{l, old, d.latest[l.Side], reason})
	d.latest[l.Side], d.Box[l.Side] = int32(len(d.trail)-1), l.Value
	d.noteChange(l.Column())
	d.raiseActivities(l.Side, old, l.Value)
}

func (d *Domain) fail(reason int32) { d.failed, d.failure, d.failureLevel = true, reason, d.Level() }

func (d *Domain) noteChange(j int) {
	if d.Integer[j] && !d.isChanged[j] {
		d.isChanged[j], d.changed = true, append(d.changed, int32(j))
	}
}

// TakeChanged returns the integer columns whose bounds have changed since the last call.
func (d *Domain) TakeChanged() []int32 {
	taken := d.changed
	for _, j := range taken {
		d.isChanged[j] = false
	}
	d.changed = taken[:0]
	return taken
}

// Backtrack closes all but so many levels.
func (d *Domain) Backtrack(level int) {
	if level >= len(d.levels) {
		return
	}
	start := d.levels[level]
	for p := len(d.trail) - 1; p >= start; p-- {
		c := &d.trail[p]
		d.Box[c.Side], d.latest[c.Side] = c.old, c.prev
		d.noteChange(c.Column())
		d.restoreActivities(c.Side, c.Value, c.old)
	}
	d.trail, d.levels, d.seen = d.trail[:start], d.levels[:level], min(d.seen, start)
	d.failed = d.failed && d.failureLevel <= level
	d.clearQueue()
}

// Propagate draws the consequences of the changes, and reports whether a point may be left.
func (d *Domain) Propagate() bool {
	for next := 0; !d.failed && !d.NoPropagation; {
		switch {
		case d.seen < len(d.trail):
			d.seen++
			d.visitClauses(d.trail[d.seen-1].Side)
		case next < len(d.queue) && next < mostVisits*len(d.rows):
			r := d.queue[next]
			next, d.rows[r].queued = next+1, false
			d.visitRow(r)
		default:
			d.clearQueue()
			return true
		}
	}
	d.clearQueue()
	return !d.failed
}

// mostVisits, for each inequality, ends a propagation in which bounds only creep.
const mostVisits = 10

// EachImplied calls visit with the strongest bound of each side that has changed at the last level.
func (d *Domain) EachImplied(visit func(Literal)) {
	for p := d.levels[len(d.levels)-1]; p < len(d.trail); p++ {
		if c := &d.trail[p]; int(d.latest[c.Side]) == p {
			visit(c.Literal)
		}
	}
}

// Tightened returns m with the bounds of the integers.
// The other bounds follow from the rows, and would only make the LP degenerate.
func (d *Domain) Tightened(m *model.Model) *model.Model {
	narrow := m.WithOwnBounds()
	for j, integer := range d.Integer {
		if integer {
			narrow.ColLower[j], narrow.ColUpper[j] = d.Lower(j), d.Upper(j)
		}
	}
	return narrow
}

// Clamp returns v moved into column j's bounds.
func (d *Domain) Clamp(j int, v float64) float64 {
	return math.Min(math.Max(v, d.Lower(j)), d.Upper(j))
}
