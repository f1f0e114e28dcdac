package lpfile

import (
	"fmt"
	"math"
	"strings"

	"example.com/lpsolve/internal/format/input"
	"example.com/lpsolve/internal/model"
)

// noteRelaxed warns of what --relax takes away, if it is given.
func (p *parser) noteRelaxed(warning string) {
	if p.opt.Relax {
		p.warnings.Add(warning, p.file, p.now.line.number, func() string { return warning })
	}
}

// declaredAs reads a column, and adds to its kind.
func (p *parser) declaredAs(kind model.Kind) (*column, error) {
	if kind&model.Integer != 0 {
		p.noteRelaxed(input.IntegersRelaxed)
	}
	if kind&model.Semicontinuous != 0 {
		p.noteRelaxed(input.SemicontinuousRelaxed)
	}
	c, err := p.declared()
	if err == nil {
		c.kind |= kind
	}
	return c, err
}

func (p *parser) general() error {
	_, err := p.declaredAs(model.Integer)
	return err
}

func (p *parser) semicontinuous() error {
	_, err := p.declaredAs(model.Semicontinuous)
	return err
}

func (p *parser) binary() error {
	c, err := p.declaredAs(model.Integer)
	if err == nil {
		c.narrowToBinary()
	}
	return err
}

func (c *column) narrowToBinary() {
	if c.lower.value < 0 {
		c.lower = number{}
	}
	if c.upper.value > 1 {
		c.upper = one
	}
}

// setEntry reads "[name:] S1::", which opens a set, or the "column:weight" of a member.
func (p *parser) setEntry() error {
	first := p.now
	if first.kind != word && first.kind != numeral || !p.next.is(':') {
		return p.expected(`"S1::" or "S2::" to open a set, or a column, a colon and its weight`)
	}
	p.advance()
	p.advance()
	switch {
	case p.now.is(':'):
		return p.openSet(first, "", first)
	case p.now.kind == word && p.next.is(':'):
		kind := p.advance()
		p.advance()
		return p.openSet(first, first.text, kind)
	case len(p.sets) == 0:
		return p.fail(first, `expected "S1::" or "S2::" to open a set`)
	}
	negative, _ := p.sign()
	if _, isNumber := input.ParseNumber([]byte(p.now.text)); isNumber {
		p.now.kind = numeral // some writers' files have names that look like numbers
	}
	at := p.now
	weight, err := p.numeral(negative)
	set := &p.sets[len(p.sets)-1]
	switch {
	case err != nil:
		return err
	case math.Abs(weight.value) >= model.PlainlyInfinite:
		return p.fail(at, "expected a finite weight")
	case !p.isColumn(first.text):
		return p.fail(first, fmt.Sprintf("%q is not a column of the model%s", first.text, input.Suggest(first.text, p.usedNames)))
	case len(set.Members) == len(p.columns):
		return p.fail(first, "the set lists a column twice; expected each once")
	}
	j, _ := p.column(&first)
	p.columns[j].inSet = true
	set.Members = append(set.Members, model.Member{Column: j, Weight: weight.value})
	p.lines.Progress()
	return nil
}

// openSet takes the second colon after a set's kind.
func (p *parser) openSet(start token, name string, kind token) error {
	order := map[string]int{"S1": 1, "S2": 2}[strings.ToUpper(kind.text)]
	switch {
	case order == 0:
		return p.fail(kind, fmt.Sprintf("found %q; expected S1 or S2", kind.text))
	case !p.now.is(':'):
		return p.expected("two colons after " + kind.text)
	case len(p.sets) == model.MaxNames:
		return p.fail(start, fmt.Sprintf("the model has more than the limit of %d sets", model.MaxNames))
	}
	p.noteRelaxed(input.SetsRelaxed)
	p.advance()
	p.sets, p.setStarts = append(p.sets, model.Set{Name: strings.Clone(name), Order: order}), append(p.setStarts, start)
	return nil
}

func (p *parser) arrangeSets() error {
	for k := range p.sets {
		if err := p.sets[k].Arrange(); err != nil {
			return p.fail(p.setStarts[k], err.Error())
		}
	}
	return nil
}
