package propagation

import (
	"slices"

	"example.com/lpsolve/internal/linalg/decimal"
	"example.com/lpsolve/internal/model"
)

// Probing is what follows from fixing each binary column in turn.
type Probing struct {
	// Implied lists, by side, the bounds that hold once that side of a binary is at its top.
	Implied [][]Literal
	// Equations tie to a binary each column that both of its values fix.
	Equations []model.Constraint
	// Fixed counts the binaries that have only one possible value.
	Fixed int
}

const (
	// mostImplied bounds the list of one side, and so the memory of the implications.
	mostImplied = 200
	// Probing that succeeds tends to go on succeeding. So each successesPerBudget fixings and
	// equations earn it its work again, up to mostBudgets times.
	successesPerBudget, mostBudgets = 20, 50
	// While its last fixing is less than a budget ago, it may take budgetsForAll times the share of the
	// integers that it has fixed. At that rate it is likely to be cheaper than the LPs that it saves.
	budgetsForAll = 600
)

// prober is the state of probing.
type prober struct {
	Probing
	domain *Domain
	// What follows when the current binary is high, and when it is low.
	ifHigh, ifLow []Literal
	// boundIfHigh is ifHigh by side. Between binaries it is nowhere above the domain's bounds.
	boundIfHigh []float64
	tied        []bool // by column: it has an equation

	budget   int // the work that it has before any success
	integers int // those that were free at the start
	// The domain's work at the start, and when a binary was last fixed.
	workAtStart, workAtFixing int
}

// Probe tries both values of the binaries, in the order of a probingOrder, while work is left.
// What both values imply becomes part of the domain.
func (d *Domain) Probe(work int, stop func() bool) *Probing {
	p := &prober{domain: d, boundIfHigh: slices.Clone(d.Box), tied: make([]bool, len(d.Integer))}
	p.Implied = make([][]Literal, len(d.Box))
	p.budget, p.integers = work, d.freeIntegers
	p.workAtStart, p.workAtFixing = d.Work, d.Work
	order := newProbingOrder(d)
	for !d.failed && p.hasWorkLeft() && !stop() {
		j, found := order.next()
		if !found {
			break
		}
		if p.tied[j] {
			continue
		}
		if impossible, failed := p.tryBoth(j); failed {
			p.Fixed++
			p.workAtFixing = d.Work
			order.preferNeighbours(impossible)
			continue
		}
		p.keepCommonBounds(j)
		p.Implied[Plus(j)] = implications(p.ifHigh)
		p.Implied[Minus(j)] = implications(p.ifLow)
		d.Propagate()
	}
	return &p.Probing
}

func (p *prober) hasWorkLeft() bool {
	d := p.domain
	earned := min(float64(p.Fixed+len(p.Equations))/successesPerBudget, mostBudgets)
	if d.Work-p.workAtFixing <= p.budget {
		fixedShare := float64(p.integers-d.freeIntegers) / float64(p.integers+1)
		earned = max(earned, budgetsForAll*fixedShare)
	}
	return float64(d.Work-p.workAtStart) <= (1+earned)*float64(p.budget)
}

// tryBoth tries the two values of binary j. If one is impossible it returns the side that cannot be at its top.
func (p *prober) tryBoth(j int) (impossible Side, failed bool) {
	if !p.try(Plus(j), &p.ifHigh) {
		return Plus(j), true
	}
	return Minus(j), !p.try(Minus(j), &p.ifLow)
}

// implications returns a copy of a list without the decision that it starts with.
func implications(list []Literal) []Literal {
	return slices.Clone(list[1:min(len(list), mostImplied)])
}

// try lists what follows from a binary's side being at its top. If that is impossible, it fixes
// the binary at its other value.
func (p *prober) try(side Side, implied *[]Literal) (possible bool) {
	d := p.domain
	decision := d.AtTop(side)
	possible = d.Branch(decision)
	*implied = (*implied)[:0]
	d.EachImplied(func(l Literal) { *implied = append(*implied, l) })
	d.Backtrack(0)
	if !possible {
		d.Assume(decision.Not())
		d.Propagate()
	}
	return possible
}

// keepCommonBounds tightens the domain by what both values of binary j imply, and finds the columns
// that they fix at opposite bounds.
func (p *prober) keepCommonBounds(j int) {
	d := p.domain
	for _, l := range p.ifHigh {
		p.boundIfHigh[l.Side] = l.Value
	}
	for _, l := range p.ifLow {
		k, opposite := l.Column(), l.Side.Opposite()
		if k == j {
			continue
		}
		atOppositeBounds := l.Value == d.Most(l.Side) && p.boundIfHigh[opposite] == d.Most(opposite)
		if atOppositeBounds && !p.tied[k] && !d.Fixed(k) {
			p.addEquation(j, l)
		}
		if common := min(l.Value, p.boundIfHigh[l.Side]); common <= d.Most(l.Side) {
			d.Assume(Literal{l.Side, common})
		}
	}
	for _, l := range p.ifHigh {
		p.boundIfHigh[l.Side] = -model.Inf
	}
}

// addEquation ties to binary j a side that is at its top, l, when j is low, and at its bottom when
// j is high. An equation whose numbers would not be exact is left out.
func (p *prober) addEquation(j int, l Literal) {
	d := p.domain
	width, widthError := decimal.Of(l.Value).Plus(-d.Least(l.Side)).Rounded()
	rhs, rhsError := decimal.Of(l.Value).PlusProduct(width, d.Lower(j)).Rounded()
	if widthError > 0 || rhsError > 0 {
		return
	}
	p.Equations = append(p.Equations, model.Constraint{
		Index: []int32{int32(l.Column()), int32(j)},
		Value: []float64{l.Side.Sign(), width},
		Lower: rhs,
		Upper: rhs,
	})
	p.tied[l.Column()] = true
}
