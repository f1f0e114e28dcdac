package lpfile

import (
	"strings"
)

// The sets of a section have the order 1 or 2, or each states its own.
const noSets, statedOrder = -1, 0

// setsKeyword returns the order of the section of sets that the current token opens, or noSets.
func (p *parser) setsKeyword() int {
	if p.now.kind != word || p.next.kind != word {
		return noSets
	}
	switch strings.ToLower(p.now.text) {
	case "sos":
		return statedOrder
	case "sos1":
		return 1
	case "sos2":
		return 2
	}
	return noSets
}

// setStatement reads "[name:] column[:weight] [,] ... [<= order]". A weight that is left out is the
// column's place in the list.
func (p *parser) setStatement(order int) error {
	start, name := p.now, ""
	var first *token // a column whose colon has been passed
	if p.now.kind == word && p.next.is(':') {
		p.advance()
		p.advance()
		if p.now.kind == word {
			name = start.text
		} else {
			first = &start
		}
	}
	if err := p.addSet(start, name, order); err != nil {
		return err
	}
	for place := 1; first != nil || p.now.kind == word; place++ {
		member, weighted := start, first != nil
		if first == nil {
			member = p.advance()
			weighted = p.skip(':')
		}
		weight, err := float64(place), error(nil)
		if weighted {
			weight, err = p.weight()
		}
		if err == nil {
			err = p.addMember(member, weight)
		}
		if err != nil {
			return err
		}
		first = nil
		p.skip(',')
	}
	return p.setOrder(order)
}

// setOrder reads what follows the members of a set.
func (p *parser) setOrder(ofSection int) error {
	if p.now.kind != relation && ofSection != statedOrder {
		return nil
	}
	if p.now.text != "<" {
		return p.expected(`"<= 1" or "<= 2", the order of the set`)
	}
	p.advance()
	order := map[string]int{"1": 1, "2": 2}[p.now.text]
	switch {
	case order == 0:
		return p.expected("1 or 2, since no other order of a set is supported")
	case ofSection != statedOrder && order != ofSection:
		return p.expected("the order of the section, since a count changes the meaning of a set")
	}
	p.advance()
	if p.now.is(':') {
		return p.fail(p.now, "a count after the order changes the meaning of a set, and is not supported")
	}
	p.sets[len(p.sets)-1].Order = order
	return nil
}
