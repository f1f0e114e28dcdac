package mps

import (
	"bytes"
	"fmt"
	"strconv"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// isPacked reports whether the start of a file has a NAME line followed by the
// eight counts of netlib's packed form.
func isPacked(head []byte) bool {
	named := false
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = bytes.TrimPrefix(line, []byte("\ufeff"))
		switch {
		case bytes.HasPrefix(line, []byte(":")):
		case named:
			return parseCounts(line, make([]int, 8))
		default:
			named = bytes.HasPrefix(line, []byte("NAME"))
		}
	}
	return false
}

// parseCounts reports whether line is exactly len(counts) whole numbers.
func parseCounts(line []byte, counts []int) bool {
	fields := bytes.Fields(line)
	if len(fields) != len(counts) {
		return false
	}
	for k, field := range fields {
		var err error
		counts[k], err = strconv.Atoi(string(field))
		if err != nil || counts[k] < 0 {
			return false
		}
	}
	return true
}

// readPacked turns a packed file into the records that its text would give.
func (p *parser) readPacked() error {
	u := &unpacker{parser: p, ends: []int{0}}
	counts, err := u.readHeading()
	if err != nil {
		return err
	}
	rows := counts[0]
	columns := counts[1]
	tableSize := counts[10]
	for range tableSize {
		if err := u.readTableEntry(); err != nil {
			return err
		}
	}
	p.section = rowsSection
	for range rows {
		if err := u.nextLine(); err != nil {
			return err
		}
		if err := p.addRow(&record{code: p.line[:1], name: bytes.TrimSpace(p.line[1:])}); err != nil {
			return err
		}
	}
	for k, entries := range []int{counts[3], counts[5], counts[7], counts[9]} {
		p.section, p.set = columnsSection+section(k), nil
		if err := u.readStream(entries); err != nil {
			return err
		}
		if p.section == columnsSection && len(p.cols) != columns {
			return p.fail(fmt.Sprintf("found %d columns; expected the %d that the heading counts", len(p.cols), columns))
		}
	}
	if len(u.sums) > 0 {
		if err := u.checkSums(); err != nil {
			return err
		}
	}
	return p.readTail()
}

// readHeading reads the NAME line and the two lines of counts.
func (u *unpacker) readHeading() (counts [11]int, err error) {
	for !bytes.HasPrefix(u.line, []byte("NAME")) {
		if err := u.rawLine(); err != nil {
			return counts, err
		}
	}
	u.model.Name = string(bytes.TrimSpace(u.line[len("NAME"):]))
	for _, part := range [][]int{counts[:8], counts[8:]} {
		if err := u.rawLine(); err != nil {
			return counts, err
		}
		if !parseCounts(u.line, part) {
			return counts, u.fail(fmt.Sprintf("expected the %d counts of a packed file", len(part)))
		}
	}
	if max(counts[0], counts[1]) > model.MaxNames || max(counts[3], counts[10]) > model.MaxNonzeros {
		return counts, u.fail(
			fmt.Sprintf("the model is past the limits of %d rows or columns and %d nonzeros", model.MaxNames, model.MaxNonzeros))
	}
	return counts, nil
}

func (u *unpacker) readTableEntry() error {
	text, err := u.number()
	if err != nil {
		return err
	}
	if _, ok := input.ParseNumber(text); !ok {
		return u.fail("expected a packed number")
	}
	u.table = append(u.table, text...)
	u.ends = append(u.ends, len(u.table))
	return nil
}

var packedBounds = [...][]byte{[]byte("UP"), []byte("LO"), []byte("FX"), []byte("FR"), []byte("MI"), []byte("PL")}

// readStream reads the entries of the current section.
func (u *unpacker) readStream(entries int) error {
	var owner []byte
	named := false
	for u.rest = nil; entries > 0; {
		k, err := u.index()
		if err != nil {
			return err
		}
		if k == 0 {
			owner = append(owner[:0], bytes.TrimSpace(u.rest)...)
			named = true
			u.rest = nil
			continue
		}
		if !named {
			return u.fail("expected the name of a column or set before its entries")
		}
		rec := record{name: owner, count: 1}
		names := &u.rowNames
		hasNumber := true
		if u.section == boundsSection {
			if k > len(packedBounds) {
				return u.fail(fmt.Sprintf("found bound type %d; expected 1 to %d", k, len(packedBounds)))
			}
			rec.code = packedBounds[k-1]
			names = &u.colNames
			hasNumber = k <= 3
			k, err = u.index()
			if err != nil {
				return err
			}
		}
		if k < 1 || k > names.len() {
			return u.fail(fmt.Sprintf("found index %d; expected 1 to %d", k, names.len()))
		}
		rec.pairs[0].name = names.name(int32(k - 1))
		if hasNumber {
			rec.pairs[0].number, err = u.number()
			if err != nil {
				return err
			}
		}
		if err := u.take(&rec); err != nil {
			return err
		}
		entries--
	}
	return nil
}
