package propagation

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// rowPropagator is activity-based bound tightening on the rows, and on the objective with its cutoff.
type rowPropagator struct{}

// mostVisits, for each inequality, ends a propagation in which bounds only creep.
const mostVisits = 10

func (rowPropagator) Pending(d *Domain) bool {
	return d.visited < len(d.queue) && d.visited < mostVisits*len(d.rows)
}

func (p rowPropagator) Propagate(d *Domain) {
	changes := len(d.trail)
	for len(d.trail) == changes && !d.failed && p.Pending(d) {
		r := d.queue[d.visited]
		d.visited++
		d.rows[r].queued = false
		d.Work += 10
		switch d.rows[r].infinite {
		case 0:
			d.propagateRow(r)
		case 1:
			d.boundInfiniteTerm(r)
		}
	}
}

// propagateRow bounds each side of an inequality by the slack that the others leave it. The running
// sum says whether anything may follow, and only then is the slack summed afresh.
func (d *Domain) propagateRow(r int32) {
	sides, value := d.terms.Col(int(r))
	widths := d.widths[d.terms.Start[r]:][:len(sides)]
	slack, isSafe := d.rows[r].roughSlack(), false
	if slack < 0 {
		slack, isSafe = d.safeSlack(r), true
	}
	t := 0
	for ; t < len(sides) && widths[t] > slack && slack >= 0; t++ {
		side, a := Side(sides[t]), value[t]
		least := d.Least(side)
		if a*(d.Most(side)-least) <= slack {
			continue
		}
		if _, useful := d.usefulLimit(side, least+slack/a); !useful {
			continue
		}
		if !isSafe {
			slack, isSafe = d.safeSlack(r), true
		}
		if slack >= 0 {
			d.tightenFromAbove(side, least+slack/a, r)
		}
	}
	d.Work += 2 * t
	if slack < 0 {
		d.fail(reason(r))
	}
}

// boundInfiniteTerm bounds from above the one side of an inequality that has no lower bound.
func (d *Domain) boundInfiniteTerm(r int32) {
	sides, value := d.terms.Col(int(r))
	t := slices.IndexFunc(sides, func(side int32) bool { return d.Box[side] <= -hugeBound })
	side, a := Side(sides[t]), value[t]
	if _, useful := d.usefulLimit(side, d.rows[r].roughSlack()/a); useful {
		d.tightenFromAbove(side, d.safeSlack(r)/a, r)
	}
}

// roughSlack returns the slack by the running sum.
func (row *inequality) roughSlack() float64 { return row.limit - row.minActivity + row.drift }

// safeSlack returns the most that an inequality's finite terms can leave of its limit, despite rounding.
func (d *Domain) safeSlack(r int32) float64 {
	sides, value := d.terms.Col(int(r))
	row := &d.rows[r]
	activity, size := 0.0, math.Abs(row.limit)
	for t, side := range sides {
		if bound := d.Box[side]; bound > -hugeBound {
			activity += value[t] * bound
			size += value[t] * math.Abs(bound)
		}
	}
	d.Work += 2 * len(sides)
	row.minActivity = activity
	return row.limit - activity + roundingError(len(sides), size)
}

// roundingError bounds the error of a sum of so many terms, whose sizes add up to size. It has room for
// the decimals that the floats stand for, and for the few operations that make a bound of the sum.
func roundingError(terms int, size float64) float64 {
	const furtherOperations = 8
	return float64(terms+furtherOperations) * (decimal.Epsilon / 2) * size
}

// Small steps could go on for ever, as between x ≤ y − 1 and y ≤ x − 1, so they are not taken.
const (
	// A new bound must take leastGain of the range off a continuous column. An integer with more than
	// narrowRange values must lose that share of its new bound's size.
	leastGain, narrowRange = 0.25, 100
	// A continuous column's bound must also move by leastStep of its size.
	leastStep = 1e-6
)

// usefulLimit returns the most that a side may be, and whether that gains enough on its bound.
func (d *Domain) usefulLimit(side Side, most float64) (_ float64, useful bool) {
	from, to := d.Least(side), d.Most(side)
	if d.Integer[side.Column()] {
		most = math.Floor(most)
		useful = most < to && (to-from <= narrowRange || to-most >= leastGain*(math.Abs(most)+1))
	} else {
		moves := to-max(most, from) > leastStep*(1+math.Abs(most))
		useful = moves && (to-most >= leastGain*(to-from) || to == model.Inf)
	}
	return most, useful && math.Abs(most) < hugeBound
}

// tightenFromAbove gives a side the upper bound that inequality r implies, if that is useful.
func (d *Domain) tightenFromAbove(side Side, most float64, r int32) {
	if most, useful := d.usefulLimit(side, most); useful {
		d.set(side.AtMost(most), reason(r))
	}
}
