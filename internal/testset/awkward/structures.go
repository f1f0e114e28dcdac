package awkward

import (
	"math/big"
	"math/rand/v2"
)

// numbers draws a positive number.
type numbers func(r *rand.Rand) *big.Rat

func between(r *rand.Rand, least, most int) int { return least + r.IntN(most-least+1) }

func small(r *rand.Rand) *big.Rat { return whole(between(r, 1, 30)) }

func twoDigits(r *rand.Rand) *big.Rat { return whole(between(r, 10, 99)) }

// cents are sums of money from a few cents to ten billion.
func cents(r *rand.Rand) *big.Rat {
	digits := [...]int{2, 2, 3, 4, 7, 9, 11, 12}[r.IntN(8)]
	return big.NewRat(1+r.Int64N(power(digits).Num().Int64()), 100)
}

// mixedSizes are small numbers, and some round ones of up to 10¹².
func mixedSizes(r *rand.Rand) *big.Rat {
	if r.IntN(3) > 0 {
		return small(r)
	}
	return mul(whole(between(r, 1, 9)), power(between(r, 5, 11)))
}

// ranked are weights of priority classes, with a small number to break ties.
func ranked(r *rand.Rand) *big.Rat {
	return add(mul(whole(between(r, 1, 3)), power([...]int{6, 9, 10, 10, 12}[r.IntN(5)])), twoDigits(r))
}

// nearlyEqual differ only in their tenth digit.
func nearlyEqual(r *rand.Rand) *big.Rat { return add(power(9), small(r)) }

// tiny are near 10⁻¹³, and now and then 1000.
func tiny(r *rand.Rand) *big.Rat {
	if r.IntN(10) == 0 {
		return whole(1000)
	}
	return mul(whole(between(r, 100, 999)), power(-15))
}

// builder draws a model around a point that meets its rows.
type builder struct {
	Model
	*rand.Rand
	entry, cost numbers
	planted     []*big.Rat
}

// structure adds the columns and then the rows.
type structure func(b *builder)

func (b *builder) signed(v *big.Rat) *big.Rat {
	if b.IntN(2) == 0 {
		return neg(v)
	}
	return v
}

func (b *builder) column(cost *big.Rat, lower, upper int, integer bool) int {
	b.Columns = append(b.Columns, Column{Cost: cost, Lower: whole(lower), Upper: whole(upper), Integer: integer})
	b.planted = append(b.planted, whole(between(b.Rand, lower, upper)))
	return len(b.Columns) - 1
}

func (b *builder) integers(count, width int) {
	for range count {
		lower := b.IntN(width) - width/2
		b.column(b.signed(b.cost(b.Rand)), lower, lower+between(b.Rand, 1, width), true)
	}
}

// row adds a row that is tight at the planted point: an inequality, or for a sense of 0 an equation.
func (b *builder) row(coefficients []*big.Rat, sense int) {
	row, at := Row{Coefficients: coefficients}, dot(coefficients, b.planted)
	if sense >= 0 {
		row.Lower = at
	}
	if sense <= 0 {
		row.Upper = at
	}
	b.Rows = append(b.Rows, row)
}

func (b *builder) sparseRows(count int) {
	for range count {
		coefficients := zeros(len(b.Columns))
		for j := range coefficients {
			if b.IntN(3) > 0 {
				coefficients[j] = b.signed(b.entry(b.Rand))
			}
		}
		b.row(coefficients, [...]int{-1, -1, -1, 0, 1, 1, 1}[b.IntN(7)])
	}
}

func (b *builder) denseRow(columns int) []*big.Rat {
	coefficients := zeros(len(b.Columns))
	for j := range columns {
		coefficients[j] = b.entry(b.Rand)
	}
	return coefficients
}

func knapsacks(b *builder) {
	n := between(b.Rand, 5, 12)
	for range n {
		b.column(neg(b.cost(b.Rand)), 0, 1, true)
	}
	for range between(b.Rand, 1, 3) {
		b.row(b.denseRow(n), -1)
	}
}

// covering has costs that rise with the columns, so their upper bounds can be left out.
func covering(b *builder) {
	n := between(b.Rand, 3, 6)
	for range n {
		b.column(b.cost(b.Rand), 0, 3, true)
	}
	for range between(b.Rand, 1, 3) {
		b.row(b.denseRow(n), 1)
	}
}

func binaries(b *builder) {
	b.integers(between(b.Rand, 3, 10), 1)
	b.sparseRows(between(b.Rand, 1, 4))
}

func generals(b *builder) {
	b.integers(between(b.Rand, 2, 5), 5)
	b.sparseRows(between(b.Rand, 1, 4))
}

// mixed has continuous columns, of which some have a far bound or none.
func mixed(b *builder) {
	b.integers(between(b.Rand, 1, 4), 3)
	for range between(b.Rand, 1, 3) {
		c := &b.Columns[b.column(b.signed(b.cost(b.Rand)), -b.IntN(3), between(b.Rand, 1, 20), false)]
		switch b.IntN(8) {
		case 0:
			c.Lower, c.Upper = nil, nil
		case 1, 2:
			c.Upper = nil
		case 3:
			c.Upper = power(between(b.Rand, 6, 10))
		}
	}
	b.sparseRows(between(b.Rand, 2, 5))
}

// marketSplit has equations that only a tree can decide, with a penalty on each miss. The
// coefficient of a miss may be as fine as 10⁻⁶.
func marketSplit(b *builder) {
	n, rows := between(b.Rand, 6, 9), between(b.Rand, 1, 2)
	b.integers(n, 1)
	unit := power(-b.IntN(7))
	for range rows {
		j := b.column(mul(unit, b.cost(b.Rand)), 0, 0, false)
		b.Columns[j].Upper = nil
	}
	for i := range rows {
		coefficients := b.denseRow(n)
		coefficients[n+i] = unit
		b.row(coefficients, 0)
	}
}

func (b *builder) bigM() *big.Rat { return power(between(b.Rand, 4, 12)) }

// fixedCharge has flows that only an open facility may carry.
func fixedCharge(b *builder) {
	n := between(b.Rand, 2, 4)
	for range n {
		b.column(b.cost(b.Rand), 0, 9, false)
	}
	for j := range n {
		b.Columns[j].Upper = nil
		b.planted[b.column(mul(whole(5), b.cost(b.Rand)), 0, 1, true)] = whole(1)
	}
	for range between(b.Rand, 1, 3) {
		b.row(b.denseRow(n), b.IntN(2))
	}
	for j := range n {
		link := zeros(2 * n)
		link[j], link[n+j] = whole(1), neg(b.bigM())
		b.Rows = append(b.Rows, Row{Coefficients: link, Upper: whole(0)})
	}
}

// sequencing orders three jobs on one machine, with a binary and two big-M rows for each pair.
func sequencing(b *builder) {
	const jobs = 3
	var lengths []*big.Rat
	for j := range jobs {
		b.column(b.cost(b.Rand), b.IntN(9), 9, false)
		b.Columns[j].Upper, lengths = nil, append(lengths, b.entry(b.Rand))
	}
	pairs := [...][2]int{{0, 1}, {0, 2}, {1, 2}}
	for range pairs {
		b.column(whole(0), 0, 1, true)
	}
	for k, pair := range pairs {
		first := pair[0]
		second := pair[1]
		m := b.bigM()
		before, after := zeros(len(b.Columns)), zeros(len(b.Columns))
		before[first] = whole(1)
		before[second] = whole(-1)
		before[jobs+k] = m
		after[first] = whole(-1)
		after[second] = whole(1)
		after[jobs+k] = neg(m)
		b.Rows = append(b.Rows, Row{Coefficients: before, Upper: sub(m, lengths[first])})
		b.Rows = append(b.Rows, Row{Coefficients: after, Upper: neg(lengths[second])})
	}
}

// tours visits four cities. The times of arrival rule out shorter cycles, and have no upper bounds.
func tours(b *builder) {
	const cities = 4
	var arcs [][2]int
	for k := range cities * cities {
		if from, to := k/cities, k%cities; from != to {
			arcs = append(arcs, [2]int{from, to})
			b.column(b.cost(b.Rand), 0, 1, true)
		}
	}
	for range cities {
		b.Columns[b.column(whole(0), 0, 0, false)].Upper = nil
	}
	for k := range 2 * cities {
		degree := zeros(len(b.Columns))
		for j, arc := range arcs {
			if arc[k%2] == k/2 {
				degree[j] = whole(1)
			}
		}
		b.Rows = append(b.Rows, Row{degree, whole(1), whole(1)})
	}
	m := b.bigM()
	for j, arc := range arcs {
		if arc[0] > 0 && arc[1] > 0 {
			later := zeros(len(b.Columns))
			later[len(arcs)+arc[0]] = whole(1)
			later[len(arcs)+arc[1]] = whole(-1)
			later[j] = m
			b.Rows = append(b.Rows, Row{Coefficients: later, Upper: sub(m, b.entry(b.Rand))})
		}
	}
}

// farOrNear returns an upper bound: the given one, or one that no binary can stand for.
func (b *builder) farOrNear(near *big.Rat) *big.Rat {
	if b.IntN(3) == 0 {
		return power(between(b.Rand, 6, 10))
	}
	return near
}

func orderedSets(b *builder) {
	set := Set{Order: between(b.Rand, 1, 2)}
	b.integers(b.IntN(3), 2)
	count := between(b.Rand, 3, 4)
	nonzero := b.IntN(count)
	for place := range count {
		j := b.column(b.signed(b.cost(b.Rand)), -b.IntN(2), between(b.Rand, 1, 9), false)
		b.Columns[j].Upper, set.Columns = b.farOrNear(b.Columns[j].Upper), append(set.Columns, j)
		if place != nonzero {
			b.planted[j] = whole(0)
		}
	}
	b.Sets = []Set{set}
	b.sparseRows(between(b.Rand, 1, 3))
}

func semicontinuous(b *builder) {
	b.integers(b.IntN(3), 2)
	for range between(b.Rand, 1, 3) {
		lower := between(b.Rand, 1, 5)
		j := b.column(b.signed(b.cost(b.Rand)), lower, lower+b.IntN(3), b.IntN(4) == 0)
		c := &b.Columns[j]
		c.Semicontinuous = true
		if !c.Integer {
			c.Upper = b.farOrNear(c.Upper)
		}
		if b.IntN(2) == 0 {
			b.planted[j] = whole(0)
		}
	}
	b.sparseRows(between(b.Rand, 1, 3))
}
