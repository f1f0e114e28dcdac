package lpfile

import (
	"fmt"
	"math"
	"strings"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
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
		c.binary = true
		c.narrowToBinary()
	}
	return err
}

// narrowToBinary reports whether it had to move a bound.
func (c *column) narrowToBinary() (moved bool) {
	if c.lower.value < 0 {
		c.lower, moved = number{}, true
	}
	if c.upper.value > 1 {
		c.upper, moved = one, true
	}
	return moved
}

// keepBinaries takes back the bounds that have widened a column since it was declared binary.
func (p *parser) keepBinaries() {
	for j := range p.columns {
		if c := &p.columns[j]; c.binary && c.narrowToBinary() {
			p.warnings.Add("binary", p.file, c.boundLine, func() string {
				return fmt.Sprintf("column %q is binary, so it stays within 0 and 1 despite this bound", c.name)
			})
		}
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
	weight, err := p.weight()
	if err != nil {
		return err
	}
	return p.addMember(first, weight)
}

func (p *parser) weight() (float64, error) {
	negative, _ := p.sign()
	if _, isNumber := input.ParseNumber([]byte(p.now.text)); isNumber {
		p.now.kind = numeral // some writers' files have names that look like numbers
	}
	at := p.now
	weight, err := p.numeral(negative)
	if err == nil && math.Abs(weight.value) >= model.PlainlyInfinite {
		return 0, p.fail(at, "expected a finite weight")
	}
	return weight.value, err
}

// addMember adds a column to the latest set.
func (p *parser) addMember(name token, weight float64) error {
	set := &p.sets[len(p.sets)-1]
	switch {
	case !p.isColumn(name.text):
		return p.fail(name,
			fmt.Sprintf("%q is not a column of the model%s", name.text, input.Suggest(name.text, p.usedNames)))
	case len(set.Members) == len(p.columns):
		return p.fail(name, "the set lists a column twice; expected each once")
	}
	j, _ := p.column(&name)
	p.columns[j].inSet = true
	set.Members = append(set.Members, model.Member{Column: j, Weight: weight})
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
	}
	p.advance()
	return p.addSet(start, name, order)
}

func (p *parser) addSet(start token, name string, order int) error {
	if len(p.sets) == model.MaxNames {
		return p.fail(start, fmt.Sprintf("the model has more than the limit of %d sets", model.MaxNames))
	}
	p.noteRelaxed(input.SetsRelaxed)
	p.sets = append(p.sets, model.Set{Name: strings.Clone(name), Order: order})
	p.setStarts = append(p.setStarts, start)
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
