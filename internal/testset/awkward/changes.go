package awkward

import (
	"math/big"
	"math/rand/v2"
	"slices"
)

// A change alters a model whose answer is known, and returns the answer of the result.
type change func(r *rand.Rand, m *Model, known Answer) Answer

// tighten moves each inequality's limit onto the optimum, where that is a short decimal.
func (m *Model) tighten(optimum []*big.Rat) {
	for i := range m.Rows {
		row := &m.Rows[i]
		at := dot(row.Coefficients, optimum)
		switch _, fits := decimalOf(at); {
		case !fits:
		case row.Lower == nil:
			row.Upper = at
		case row.Upper == nil:
			row.Lower = at
		}
	}
}

// cutOff makes one tight row strict, by a given amount.
func cutOff(amount numbers) change {
	return func(r *rand.Rand, m *Model, _ Answer) Answer {
		row, by := &m.Rows[r.IntN(len(m.Rows))], amount(r)
		if row.Upper != nil {
			by = neg(by)
		}
		row.Lower, row.Upper = mapped(row.Lower, whole(1), by), mapped(row.Upper, whole(1), by)
		return m.Solve()
	}
}

func epsilon(r *rand.Rand) *big.Rat { return power(-[...]int{3, 4, 5, 6, 6, 6, 7, 8, 9}[r.IntN(9)]) }

func oneCent(*rand.Rand) *big.Rat { return power(-2) }

func oneUnit(*rand.Rand) *big.Rat { return whole(1) }

// strictBounds writes the integers' bounds as strict inequalities: as bounds, or as rows.
func strictBounds(r *rand.Rand, m *Model, known Answer) Answer {
	for j := range m.Columns {
		c := &m.Columns[j]
		if !c.Integer {
			continue
		}
		slack := sub(whole(1), epsilon(r))
		c.Lower, c.Upper = sub(c.Lower, slack), add(c.Upper, slack)
		if r.IntN(2) == 0 {
			m.boundsToRow(j)
		}
	}
	return known
}

func (m *Model) boundsToRow(j int) {
	c, unit := &m.Columns[j], zeros(len(m.Columns))
	unit[j] = whole(1)
	m.Rows = append(m.Rows, Row{unit, c.Lower, c.Upper})
	c.Lower, c.Upper = nil, nil
}

// substitute puts scale·x + shift in the place of column j.
func (m *Model) substitute(j int, scale, shift *big.Rat) {
	for i := range m.Rows {
		row := &m.Rows[i]
		moved := neg(mul(row.Coefficients[j], shift))
		row.Lower, row.Upper = mapped(row.Lower, whole(1), moved), mapped(row.Upper, whole(1), moved)
		row.Coefficients[j] = mul(row.Coefficients[j], scale)
	}
	c, inverse := &m.Columns[j], quo(whole(1), scale)
	m.Constant, c.Cost = add(m.Constant, mul(c.Cost, shift)), mul(c.Cost, scale)
	back := neg(mul(shift, inverse))
	c.Lower, c.Upper = mapped(c.Lower, inverse, back), mapped(c.Upper, inverse, back)
	if scale.Sign() < 0 {
		c.Lower, c.Upper = c.Upper, c.Lower
	}
}

// shiftColumns moves the columns by up to nine million, and mirrors some.
func shiftColumns(r *rand.Rand, m *Model, known Answer) Answer {
	for j := range m.Columns {
		m.substitute(j, whole(1-2*r.IntN(2)), mul(whole(between(r, -9, 9)), power(r.IntN(7))))
	}
	return known
}

// rescaleColumns changes the units of the continuous columns by up to a millionfold.
func rescaleColumns(r *rand.Rand, m *Model, known Answer) Answer {
	for j, c := range m.Columns {
		if !c.Integer {
			m.substitute(j, power(between(r, -6, 6)), whole(0))
		}
	}
	return known
}

func rescaleRows(r *rand.Rand, m *Model, known Answer) Answer {
	for i := range m.Rows {
		row, scale := &m.Rows[i], power(between(r, -6, 6))
		row.Lower, row.Upper = mapped(row.Lower, scale, whole(0)), mapped(row.Upper, scale, whole(0))
		for j, a := range row.Coefficients {
			row.Coefficients[j] = mul(a, scale)
		}
	}
	return known
}

func addConstant(r *rand.Rand, m *Model, known Answer) Answer {
	constant := mul(whole(between(r, -9, 9)), power(between(r, 8, 12)))
	m.Constant = add(m.Constant, constant)
	known.Objective = mapped(known.Objective, whole(1), constant)
	return known
}

// freeIntegers puts u + v and u + 2v in the place of pairs of integers. That maps whole points onto
// whole points, and no single row bounds u or v.
func freeIntegers(_ *rand.Rand, m *Model, known Answer) Answer {
	mix := func(first, second *big.Rat) (*big.Rat, *big.Rat) {
		return add(first, second), add(first, mul(whole(2), second))
	}
	for j := 0; j+1 < len(m.Columns) && m.Columns[j+1].Integer; j += 2 {
		m.boundsToRow(j)
		m.boundsToRow(j + 1)
		for _, row := range m.Rows {
			row.Coefficients[j], row.Coefficients[j+1] = mix(row.Coefficients[j], row.Coefficients[j+1])
		}
		m.Columns[j].Cost, m.Columns[j+1].Cost = mix(m.Columns[j].Cost, m.Columns[j+1].Cost)
	}
	return known
}

// dropUpperBounds takes those of a covering model away. No column of an optimum is larger than
// what meets every row by itself, so the oracle looks that far.
func dropUpperBounds(_ *rand.Rand, m *Model, _ Answer) Answer {
	for j := range m.Columns {
		m.Columns[j].Upper = whole(0)
		for _, row := range m.Rows {
			for mul(m.Columns[j].Upper, row.Coefficients[j]).Cmp(row.Lower) < 0 {
				m.Columns[j].Upper = add(m.Columns[j].Upper, whole(1))
			}
		}
	}
	answer := m.Solve()
	for j := range m.Columns {
		m.Columns[j].Upper = nil
	}
	return answer
}

// addRay adds an integer that gains without end, and only loosens the first row if it is in it.
func addRay(r *rand.Rand, m *Model, known Answer) Answer {
	m.Columns = append(m.Columns, Column{Cost: neg(small(r)), Lower: whole(0), Integer: true})
	for i := range m.Rows {
		m.Rows[i].Coefficients = append(slices.Clip(m.Rows[i].Coefficients), whole(0))
	}
	if first := m.Rows[0]; known.Status == Optimal && first.Upper == nil {
		first.Coefficients[len(m.Columns)-1] = small(r)
	}
	if known.Status == Optimal {
		return Answer{Status: Unbounded}
	}
	return known
}
