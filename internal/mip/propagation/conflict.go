package propagation

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/verify"
)

// analysis is the scratch of conflict analysis.
type analysis struct {
	marked  []bool // by place in the trail: the change is part of the conflict
	causes  []cause
	sides   []int32
	weights []float64
}

// cause is a change, and what it adds to an inequality beyond the root's bound.
type cause struct {
	at     int32
	weight float64
}

// AnalyzeConflict turns the contradiction that propagation has met into a clause.
func (d *Domain) AnalyzeConflict() {
	if !d.failed || d.failure == assumed || d.Level() == 0 || d.NoLearning {
		return
	}
	d.beginAnalysis()
	if d.failure >= 0 {
		sides, weights := d.terms.Col(int(d.failure))
		d.markRowReasons(sides, weights, len(d.trail), -1, d.violation(d.failure))
	} else {
		d.markClauseReasons(d.failure, len(d.trail), -1)
	}
	d.resolve()
}

// negligibleShare of a proof's margin is too little to be worth a choice.
const negligibleShare = 1e-6

// AnalyzeProof makes a clause of a proof: Σ reduced(j)·x[j] is too large, by margin, for any x
// within the current bounds.
func (d *Domain) AnalyzeProof(reduced func(j int) verify.ReducedCost, margin float64) {
	if d.Level() == 0 || d.NoLearning {
		return
	}
	d.beginAnalysis()
	d.sides, d.weights = d.sides[:0], d.weights[:0]
	spare := margin
	for p := range d.trail {
		side := d.trail[p].Side
		if int(d.latest[side]) != p {
			continue
		}
		// The most that the proof can lose for each unit by which the side's bound is taken back.
		cost := reduced(int(side >> 1))
		weight := cost.Sure*float64(1-2*(side&1)) + cost.Error
		switch loss := weight * (d.Box[side] - d.root[side]); {
		case weight <= 0:
		case loss < min(negligibleShare*margin, spare):
			spare -= loss
		default:
			d.sides, d.weights = append(d.sides, side), append(d.weights, weight)
		}
	}
	d.markRowReasons(d.sides, d.weights, len(d.trail), -1, spare)
	d.resolve()
}

func (d *Domain) beginAnalysis() {
	d.conflicts++
	d.marked = slices.Grow(d.marked[:0], len(d.trail))[:len(d.trail)]
	clear(d.marked)
}

// lastChangeBefore returns a side's last change before a place in the trail, or -1.
func (d *Domain) lastChangeBefore(side int32, place int) int32 {
	p := d.latest[side]
	for int(p) >= place {
		p = d.trail[p].prev
	}
	return p
}

// markRowReasons marks the changes before a place that an inequality's sum rests on, but for one side.
// It leaves out the smallest, as far as the sum has so much to spare.
func (d *Domain) markRowReasons(sides []int32, weights []float64, place int, except int32, spare float64) {
	d.causes = d.causes[:0]
	d.Work += 2 * len(sides)
	for t, side := range sides {
		if p := d.lastChangeBefore(side, place); p >= 0 && side != except {
			d.causes = append(d.causes, cause{p, weights[t] * (d.trail[p].Value - d.root[side])})
		}
	}
	if spare > 0 {
		d.Work += 20 * len(d.causes)
		slices.SortFunc(d.causes, func(a, b cause) int { return cmp.Or(cmp.Compare(a.weight, b.weight), int(b.at-a.at)) })
	}
	for _, c := range d.causes {
		if c.weight < spare && !d.marked[c.at] {
			spare -= c.weight
		} else {
			d.marked[c.at] = true
		}
	}
}

func (d *Domain) markClauseReasons(reason int32, place int, except int32) {
	for _, l := range d.all[firstClause-reason].literals {
		p := d.lastChangeBefore(l.Side, place)
		for p >= 0 && d.trail[p].old >= l.Value {
			p = d.trail[p].prev
		}
		if p >= 0 && l.Side != except {
			d.marked[p] = true
		}
	}
}

// resolve puts reasons in the place of marked changes, from the latest back, until one is left
// at the last level that has any: the first unique implication point. Changes of continuous
// columns are replaced at every level, since they have no opposite.
func (d *Domain) resolve() {
	var literals []Literal
	longest := min(10+len(d.Integer)/10, 100)
	for p, level := len(d.trail)-1, len(d.levels)-1; p >= 0; p-- {
		if !d.marked[p] {
			continue
		}
		for level > 0 && d.levels[level] > p {
			level--
		}
		c := &d.trail[p]
		shared := literals == nil && slices.Contains(d.marked[d.levels[level]:p], true)
		switch {
		case c.reason >= 0 && (shared || !d.Integer[c.Column()]):
			sides, weights := d.terms.Col(int(c.reason))
			d.markRowReasons(sides, weights, p, c.Side^1, 0)
		case c.reason <= firstClause && shared:
			d.markClauseReasons(c.reason, p, c.Side^1)
		case len(literals) == longest || !d.Integer[c.Column()]:
			return
		case !slices.ContainsFunc(literals, func(l Literal) bool { return l.Side == c.Side }):
			literals = append(literals, c.Literal)
		}
	}
	d.Work += len(d.trail)
	if literals != nil {
		d.addClause(literals)
	}
}

// violation returns by how much an inequality is violated beyond doubt.
func (d *Domain) violation(r int32) float64 {
	sides, weights := d.terms.Col(int(r))
	row, least, size := &d.rows[r], 0.0, 0.0
	for t, side := range sides {
		least, size = least+weights[t]*d.Box[side], size+weights[t]*(math.Abs(d.Box[side])+math.Abs(d.root[side]))
	}
	return least - row.limit - 2*roundingError(len(sides), size+math.Abs(row.limit))
}
