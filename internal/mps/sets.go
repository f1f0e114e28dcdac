package mps

import (
	"bytes"
	"fmt"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// setOrder returns 1 for S1 and 2 for S2, and 0 for any other field.
func setOrder(field []byte) int {
	if len(field) == 2 && field[0]|0x20 == 's' && (field[1] == '1' || field[1] == '2') {
		return int(field[1] - '0')
	}
	return 0
}

// setLine takes a line of SOS. One that opens a set is "S1 [SOS] [name] [priority]", and
// one of a member is "[set] column [weight]" or "column:weight".
func (p *parser) setLine() error {
	fields := p.cutComment(p.fields, 1)
	line := bytes.TrimSpace(p.line)
	if len(fields) < len(p.fields) {
		line = bytes.TrimSpace(line[:bytes.LastIndex(line, p.fields[len(fields)])])
	}
	j, weight := p.member(line)
	open := p.set != nil
	mayBeMember := open && j >= 0
	if order := setOrder(fields[0]); order > 0 && (!mayBeMember || !p.continuesSet(fields, weight)) {
		if len(fields) > 1 && bytes.EqualFold(fields[1], []byte("SOS")) {
			fields = fields[1:]
		}
		p.set, p.setIndent = []byte{}, indentOf(p.line)
		if len(fields) > 1 {
			p.set = bytes.Clone(fields[1])
		}
		return p.openSet(p.set, order)
	}
	switch {
	case !open:
		return p.fail("expected S1 or S2 to open a set")
	case j < 0:
		return p.fail("expected a column from COLUMNS and its weight, or S1 or S2 to open a set")
	}
	count := len(p.model.Sets[len(p.model.Sets)-1].Members)
	switch {
	case count == len(p.cols):
		return p.fail("the set lists a column twice; expected each once")
	case count > 0 && p.unweighted != (len(weight) == 0):
		return p.fail("expected a weight for every column of the set, or for none")
	}
	v, err := float64(count+1), error(nil)
	p.unweighted = len(weight) == 0
	p.memberIndent = indentOf(p.line)
	p.memberFields = len(fields)
	if !p.unweighted {
		v, err = p.coefficient(weight)
	}
	p.addMember(j, v)
	return err
}

func indentOf(line []byte) int { return len(line) - len(bytes.TrimLeft(line, " \t")) }

// continuesSet reports whether a line that starts with S1 or S2, and also names a column, is a member
// of the open set. A set or a column may have such a name, so the layout of the lines has to tell.
func (p *parser) continuesSet(fields [][]byte, weight []byte) bool {
	_, weighted := input.ParseNumber(weight)
	members, indent := p.model.Sets[len(p.model.Sets)-1].Members, indentOf(p.line)
	switch {
	case len(weight) > 0 && !weighted:
		return false
	case indent > p.setIndent || len(members) == 0:
		return true
	case p.memberIndent > p.setIndent:
		return false
	}
	return len(fields) == p.memberFields && weighted != p.unweighted
}

// member returns the column that a line names, or -1, and the text of its weight.
func (p *parser) member(line []byte) (j int32, weight []byte) {
	cut := max(bytes.LastIndexAny(line, " \t:"), 0)
	name := bytes.TrimRight(line[:cut], " \t:")
	_, weighted := input.ParseNumber(line[min(cut+1, len(line)):])
	if j := p.colNames.find(line); j >= 0 && (!weighted || p.colNames.find(name) < 0) {
		return j, nil
	}
	j = p.colNames.find(name)
	// lp_solve writes SOS where others repeat the name of the set.
	for _, prefix := range [][]byte{p.set, []byte("SOS")} {
		rest, named := bytes.CutPrefix(name, prefix)
		if j < 0 && named && len(prefix) > 0 && len(rest) > 0 && isSpace(rest[0]) {
			j = p.colNames.find(bytes.TrimSpace(rest))
		}
	}
	return j, line[min(cut+1, len(line)):]
}

func (p *parser) openSet(name []byte, order int) error {
	if len(p.model.Sets) == model.MaxNames {
		return p.fail(fmt.Sprintf("the model has more than the limit of %d sets", model.MaxNames))
	}
	p.noteRelaxed(input.SetsRelaxed)
	p.model.Sets = append(p.model.Sets, model.Set{Name: string(name), Order: order})
	p.setLines = append(p.setLines, p.lines.Number)
	return nil
}

func (p *parser) addMember(j int32, weight float64) {
	set := &p.model.Sets[len(p.model.Sets)-1]
	set.Members = append(set.Members, model.Member{Column: j, Weight: weight})
	p.lines.Progress()
}

func (p *parser) finishSets() error {
	for k := range p.model.Sets {
		if err := p.model.Sets[k].Arrange(); err != nil {
			return p.failAt(p.setLines[k], err.Error())
		}
	}
	return nil
}
