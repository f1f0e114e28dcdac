package mps

import (
	"bytes"
	"fmt"
	"math"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// number reads a decimal or a fraction. With Options.Exact it leaves the exact value
// in p.exact, if the float does not tell it, for keep to file away.
func (p *parser) number(field []byte, expected string) (float64, error) {
	v, ok := input.ParseNumber(field)
	if ok && p.opt.Exact {
		return v, p.noteExact(field, v)
	} else if ok {
		return v, nil
	}
	if size, negative := bytes.CutPrefix(field, []byte("−")); negative {
		return p.number(append([]byte("-"), size...), expected)
	}
	v, exact, ok := input.ParseFraction(field)
	if !ok {
		return 0, p.notNumber(field, expected)
	}
	if p.opt.Exact {
		p.exact = exact
	}
	return v, nil
}

func (p *parser) coefficient(field []byte) (float64, error) {
	const expected = "a finite decimal number"
	v, err := p.number(field, expected)
	if math.Abs(v) >= model.PlainlyInfinite {
		return 0, p.notNumber(field, expected)
	}
	return v, err
}

// limit reads a bound, right-hand side or range, which may be infinite.
func (p *parser) limit(field []byte) (float64, error) {
	v, err := p.number(field, "a decimal number or inf")
	if math.Abs(v) < model.InfiniteBound {
		return v, err
	}
	p.exact = nil
	if math.Abs(v) < model.PlainlyInfinite {
		p.warn("infinite", func() string { return fmt.Sprintf("%s is taken as infinite, as is all from 1e20 up", field) })
	}
	return math.Copysign(model.Inf, v), nil
}

func (p *parser) notNumber(field []byte, expected string) error {
	if bytes.ContainsRune(field, ',') {
		expected += ", written with a point and no commas"
	}
	return p.fail(fmt.Sprintf("found %s; expected %s", input.Quote(field), expected))
}
