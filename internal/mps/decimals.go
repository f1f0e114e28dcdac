package mps

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

func (p *parser) noteExact(field []byte, v float64) error {
	var ok bool
	p.exact, ok = input.ExactNumber(field, v)
	if !ok {
		return p.fail(fmt.Sprintf("%s is too small to be taken exactly; expected 0 or at least 1e-300", input.Quote(field)))
	}
	return nil
}

func (p *parser) keep(part model.Part, index int) {
	if p.exact != nil {
		p.model.Decimals.Set(part, index, p.exact)
	}
}

// keepForRow files a right-hand side or a range under the row's line in ROWS.
func (p *parser) keepForRow(k int32) {
	if p.exact != nil {
		p.exactRows[rowNumber{k, p.section}] = p.exact
	}
}

type rowNumber struct {
	row     int32
	section section
}

// finishDecimals works out the rows' bounds and the constant without rounding.
func (p *parser) finishDecimals() {
	m := p.model
	for k, r := range p.rows {
		rhs := cmp.Or(p.exactRows[rowNumber{int32(k), rhsSection}], model.Decimal(r.rhs))
		if int32(k) == p.objective {
			m.Decimals.Set(model.Offset, 0, new(big.Rat).Neg(rhs))
		}
		if r.index < 0 || math.IsInf(r.rhs, 0) {
			continue
		}
		lower, upper := rhs, rhs
		if r.hasRange && !math.IsInf(r.span, 0) {
			width := new(big.Rat).Abs(cmp.Or(p.exactRows[rowNumber{int32(k), rangesSection}], model.Decimal(r.span)))
			if r.upward() {
				upper = width.Add(rhs, width)
			} else {
				lower = width.Sub(rhs, width)
			}
		}
		m.Decimals.Set(model.RowLower, int(r.index), lower)
		m.Decimals.Set(model.RowUpper, int(r.index), upper)
	}
}
