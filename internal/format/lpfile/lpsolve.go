package lpfile

import (
	"fmt"
	"strings"

	"example.com/lpsolve/internal/model"
)

// statements reads what follows the objective in lp_solve's format. Each ends with a semicolon.
func (p *parser) statements() error {
	p.beginStatements()
	p.rowPrefix = "R"
	order := noSets
	for p.now.kind != endOfFile {
		if opened := p.setsKeyword(); opened != noSets {
			order = opened
			p.advance()
			continue
		}
		read := p.relations
		switch isDeclaration := p.now.kind == word && (p.next.kind == word || p.next.kind == endOfFile); {
		case order != noSets && (!isDeclaration || p.isColumn(p.now.text)):
			read = func() error { return p.setStatement(order) }
		case isDeclaration:
			read, order = p.declaration, noSets
		}
		if err := read(); err != nil {
			return err
		}
		if !p.now.is(';') {
			return p.expected("a semicolon, as the file is in lp_solve's format")
		}
		p.advance()
	}
	return nil
}

// declaration reads "int", "bin", "sec", "sin" or "free", and a list of columns.
func (p *parser) declaration() error {
	keyword := strings.ToLower(p.now.text)
	kind := model.Integer
	switch keyword {
	case "int", "integer", "bin", "binary":
	case "free":
		kind = model.Continuous
	case "sec":
		kind = model.Semicontinuous
	case "sin":
		kind |= model.Semicontinuous
	default:
		return p.expected("int, bin, sec, sin, free, sos1, sos2 or a constraint, as the file is in lp_solve's format")
	}
	p.advance()
	for p.now.kind == word {
		at := p.now
		c, err := p.declaredAs(kind)
		if err != nil {
			return err
		}
		switch keyword {
		case "free":
			if c.hasLower && c.lower.value > -model.Inf {
				return p.fail(at, "this column has a lower bound; expected either that or free")
			}
			c.lower = number{value: -model.Inf}
		case "bin", "binary":
			c.lower = number{}
			c.upper = one
			c.binary = true
		}
		if p.now.is(',') {
			p.advance()
		}
	}
	return nil
}

// side is the relation "the terms, sense, limit".
type side struct {
	sense string
	limit number
}

// relations reads a constraint, a bound, or "name: relation limit" for an earlier row.
func (p *parser) relations() error {
	start := p.now
	name := p.label()
	if i, known := p.rowIndex[name]; known && p.now.kind == relation {
		sense := p.advance().text
		limit, err := p.signedLimit()
		if err == nil {
			p.rows[i].limit(sense, limit)
		}
		return err
	}
	if p.now.kind == relation {
		return p.expected("a term, or the name of an earlier row before it")
	}
	i, err := p.openRow(start, name)
	if err != nil {
		return err
	}
	terms, entries := p.terms, len(p.entries)
	sides, err := p.sides(i)
	if err != nil {
		return err
	}
	// With no name, a relation in one term is a bound.
	if name == "" && p.terms == terms+1 && p.entries[entries].value != 0 {
		return p.asBound(start, sides)
	}
	for _, s := range sides {
		p.rows[i].limit(s.sense, s.limit)
	}
	return nil
}

// sides reads "sum relation sum" or "limit relation sum relation limit" into row i.
func (p *parser) sides(i int32) ([]side, error) {
	terms := p.terms
	left, err := p.sum(i, one)
	if err != nil {
		return nil, err
	}
	if p.now.kind != relation {
		return nil, p.expected("+, -, <=, >= or =")
	}
	sense := p.advance().text
	if p.terms > terms {
		right, err := p.sum(i, one.negated())
		return []side{{sense, right.plus(left).negated()}}, err
	}
	middle, err := p.sum(i, one)
	sides := []side{{mirrored(sense), left.plus(middle.negated())}}
	if err != nil || p.now.kind != relation {
		return sides, err
	}
	if p.now.text != sense || sense == "=" {
		return nil, p.expected("both relations of a range to be <=, or both >=")
	}
	p.advance()
	right, err := p.signedLimit()
	return append(sides, side{sense, right.plus(middle.negated())}), err
}

// sum is an expression that is not empty.
func (p *parser) sum(i int32, scale number) (number, error) {
	if !p.atTerm() && !p.now.is('+') && !p.now.is('-') {
		return number{}, p.expected("a number or a variable")
	}
	return p.expression(i, scale)
}

// asBound turns the latest row, which has one entry, into bounds on its column.
func (p *parser) asBound(at token, sides []side) error {
	e := p.dropRow()
	c := &p.columns[e.j]
	for _, s := range sides {
		if e.value < 0 {
			s.sense = mirrored(s.sense)
		}
		c.tighten(s.sense, number{model.Bound(s.limit.value), s.limit.exact}.over(e.number))
	}
	c.boundLine = at.line.number
	p.bounded++
	if p.bounded > maxRepeats+2*len(p.columns) {
		return p.fail(at, fmt.Sprintf("more than %d bounds only replace earlier ones, which is the limit", maxRepeats))
	}
	return nil
}
