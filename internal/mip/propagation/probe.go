package propagation

import (
	"cmp"
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// Probing is what follows from setting each binary column in turn.
type Probing struct {
	// Implied lists, by side, the bounds that hold once that side of a binary is at its top.
	Implied [][]Literal
	// Equations tie to a binary each column that both of its values fix.
	Equations []model.Constraint
	// Fixed counts the binaries that have only one possible value.
	Fixed int
}

// AtTop returns the literal that raises a side of a binary column.
func (d *Domain) AtTop(side int32) Literal { return Literal{side, -d.Box[side^1]} }

// mostImplied bounds the list of one side.
const mostImplied = 200

// Probe tries both values of the binaries, those in most rows first, while work is left.
// A success earns more work. What both values imply becomes part of the domain.
func (d *Domain) Probe(work int, stop func() bool) *Probing {
	p := &Probing{Implied: make([][]Literal, len(d.Box))}
	var order []int
	for j := range d.Integer {
		if d.Binary(j) {
			order = append(order, j)
		}
	}
	start := d.bySide.Start
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(start[2*b+2]-start[2*b], start[2*a+2]-start[2*a]) })
	first, tied := slices.Clone(d.Box), make([]bool, len(d.Integer))
	var found [2][]Literal
	allowed := d.Work + work
	for _, j := range order {
		if d.failed || d.Work > allowed+min(work/20*(p.Fixed+len(p.Equations)), 10*work) || stop() {
			break
		}
		if !d.Binary(j) || tied[j] {
			continue
		}
		if !d.tryBoth(j, &found) {
			p.Fixed++
			continue
		}
		p.compare(d, j, &found, first, tied)
		d.Propagate()
	}
	return p
}

// tryBoth lists what each value of binary j implies. If one is impossible, it sets the other.
func (d *Domain) tryBoth(j int, found *[2][]Literal) bool {
	for half := range found {
		l, list := d.AtTop(int32(2*j+half)), found[half][:0]
		possible := d.Branch(l)
		d.EachImplied(func(implied Literal) { list = append(list, implied) })
		found[half] = list
		d.Backtrack(0)
		if !possible {
			d.Assume(l.Not())
			d.Propagate()
			return false
		}
	}
	return true
}

// tie adds the equation for a side that is at its top, l, when binary j is low, and at its bottom
// when j is high. An equation whose numbers would not be exact is left out.
func (p *Probing) tie(d *Domain, j int, l Literal, tied []bool) {
	width, widthError := decimal.Of(l.Value).Plus(-d.Box[l.Side]).Rounded()
	rhs, rhsError := decimal.Of(l.Value).PlusProduct(width, d.Lower(j)).Rounded()
	if widthError > 0 || rhsError > 0 {
		return
	}
	index, value := []int32{int32(l.Column()), int32(j)}, []float64{float64(1 - 2*(l.Side&1)), width}
	p.Equations = append(p.Equations, model.Constraint{Index: index, Value: value, Lower: rhs, Upper: rhs})
	tied[l.Column()] = true
}

// compare keeps the two lists of binary j, and what they have in common. up is scratch that
// is nowhere above the domain's bounds.
func (p *Probing) compare(d *Domain, j int, found *[2][]Literal, up []float64, tied []bool) {
	for _, l := range found[0] {
		up[l.Side] = l.Value
	}
	for _, l := range found[1] {
		k, other := l.Column(), l.Side^1
		if k == j {
			continue
		}
		if atEnds := l.Value == -d.Box[other] && up[other] == -d.Box[l.Side]; atEnds && !tied[k] && !d.Fixed(k) {
			p.tie(d, j, l, tied)
		}
		if both := (Literal{l.Side, min(l.Value, up[l.Side])}); both.Value <= -d.Box[other] {
			d.Assume(both)
		}
	}
	for _, l := range found[0] {
		up[l.Side] = -model.Inf
	}
	for half, list := range found {
		p.Implied[2*j+half] = slices.Clone(list[1:min(len(list), mostImplied)])
	}
}
