package mps

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"unicode/utf8"

	"example.com/lpsolve/internal/textio/input"
)

// record is the six fields of a data line: a type code, a name (of a row, a
// column or a set), and up to two names with numbers.
type record struct {
	code, name []byte
	pairs      [2]pair
	count      int // of pairs
}

type pair struct{ name, number []byte }

func isSpace(c byte) bool { return c <= ' ' }

// maxFields is more than any record has; the rest of a line is not split.
const maxFields = 7

// split sets p.fields to the words of the line.
func (p *parser) split() {
	line, fields := p.line, p.fields[:0]
	for k := 0; k < len(line) && len(fields) < maxFields; k++ {
		k = skip(line, k, spaces)
		if k < len(line) {
			start := k
			k = skip(line, k, letters)
			fields = append(fields, line[start:k])
		}
	}
	p.fields = fields
}

// The high bit of each byte of a word, for skip.
const spaces, letters = 0, 0x8080808080808080

// skip returns the end of the run of one kind that starts at k. It tests eight
// bytes at a time: adding 0x5f carries into the high bit of those above a space.
func skip(line []byte, k int, kind uint64) int {
	for ; k+8 <= len(line); k += 8 {
		word := binary.LittleEndian.Uint64(line[k:])
		if others := (word&^letters+0x5f5f5f5f5f5f5f5f|word)&letters ^ kind; others != 0 {
			return k + bits.TrailingZeros64(others)/8
		}
	}
	for k < len(line) && isSpace(line[k]) == (kind == spaces) {
		k++
	}
	return k
}

// expected describes the data lines of the current section.
func (p *parser) expected() string {
	switch p.section {
	case rowsSection:
		return "expected a row type and a name"
	case columnsSection:
		return "expected a column, then one or two pairs of a row and a number"
	case rhsSection, rangesSection:
		return "expected a set name, then one or two pairs of a row and a number"
	case boundsSection:
		return "expected a bound type, a set name, a column and a number"
	}
	return "expected two columns and a number"
}

// isComment reports whether a field that could hold a name opens a comment.
func (p *parser) isComment(field []byte) bool {
	if len(field) == 0 || field[0] != '$' {
		return false
	}
	if p.section >= boundsSection {
		return p.colNames.find(field) < 0
	}
	return p.section == rowsSection || p.rowNames.find(field) < 0
}

// cutComment drops the fields from the first comment at or after from.
func (p *parser) cutComment(fields [][]byte, from int) [][]byte {
	for k := from; k < len(fields); k++ {
		if fields[k][0] == '$' && p.isComment(fields[k]) {
			return fields[:k]
		}
	}
	return fields
}

// freeRecord reads the fields by their count: a set's name may be left out.
func (p *parser) freeRecord(rec *record) error {
	f := p.fields
	switch p.section {
	case rowsSection:
		f = p.cutComment(f, 2)
		if len(f) != 2 {
			return p.miscount(len(f))
		}
		rec.code, rec.name = f[0], f[1]
		return nil
	case boundsSection:
		return p.freeBound(rec, p.cutComment(f, 2))
	}
	f = p.cutComment(f, 1)
	count := len(f)
	if count%2 == 1 {
		rec.name, f = f[0], f[1:]
	} else if p.section != rhsSection && p.section != rangesSection {
		return p.miscount(count)
	}
	if len(f) > 4 || len(f) == 0 && count == len(p.fields) {
		return p.miscount(count)
	}
	for ; len(f) > 0; f = f[2:] {
		rec.pairs[rec.count] = pair{f[0], f[1]}
		rec.count++
	}
	return nil
}

func (p *parser) freeBound(rec *record, f [][]byte) error {
	kind, err := p.boundKind(f[0])
	if err != nil {
		return err
	}
	rec.code, rec.count = f[0], 1
	named := len(f) == 4
	if len(f) == 3 && !kind.takesNumber() {
		// Either "FR set column" or "FR column 0".
		_, isNumber := input.ParseNumber(f[2])
		named = !isNumber || p.colNames.find(f[2]) >= 0 || p.colNames.find(f[1]) < 0
	}
	count := len(f)
	f = f[1:]
	if named {
		rec.name, f = f[0], f[1:]
	}
	switch {
	case len(f) == 2:
		rec.pairs[0] = pair{f[0], f[1]}
	case len(f) == 1 && !kind.takesNumber():
		rec.pairs[0].name = f[0]
	default:
		return p.miscount(count)
	}
	return nil
}

func (p *parser) miscount(count int) error {
	found := fmt.Sprintf("found %d fields", count)
	switch count {
	case 1:
		found = "found 1 field"
	case maxFields:
		found += " or more"
	}
	return p.fail(found + "; " + p.expected())
}

// fixedColumns are where the six fields start and end, counted from 0. The
// numbers may use the blanks after them. What follows is a card's serial number.
var fixedColumns = [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, 72}}

// fixedRecord reads the fields by their columns, so names may hold spaces.
func (p *parser) fixedRecord(rec *record) error {
	// Beyond ASCII, some writers count characters and some count bytes.
	f, ok := p.fixedFields(!input.IsASCII(p.line))
	if !ok {
		f, ok = p.fixedFields(false)
	}
	if !ok {
		return p.fail("expected the fixed layout's fields, which start in columns 2, 5, 15, 25, 40 and 50")
	}
	rec.code, rec.name = f[0], f[1]
	if p.section == columnsSection && isMarker(f[2]) && len(f[3]) == 0 {
		f[3], f[4] = f[4], nil
	}
	for k := 2; k < 6 && len(f[k])+len(f[k+1]) > 0; k += 2 {
		if len(f[k]) == 0 || len(f[k+1]) == 0 && p.section != boundsSection {
			return p.fail(p.expected())
		}
		rec.pairs[rec.count] = pair{f[k], f[k+1]}
		rec.count++
	}
	if p.section == columnsSection && len(rec.name) == 0 && len(p.cols) > 0 {
		rec.name = p.colNames.name(int32(len(p.cols) - 1)) // a blank name continues the column
	}
	hasCode, hasName := len(rec.code) > 0, len(rec.name) > 0
	ok = rec.count > 0 || len(f[4])+len(f[5]) == 0
	switch p.section {
	case rowsSection:
		ok = ok && hasCode && hasName && rec.count == 0
	case boundsSection:
		ok = hasCode && rec.count == 1
	case rhsSection, rangesSection:
		ok = !hasCode && rec.count > 0
	default:
		ok = !hasCode && hasName && rec.count > 0
	}
	if !ok {
		return p.fail(p.expected())
	}
	return nil
}

// fixedFields cuts the line into fields, and reports whether all between them
// is blank.
func (p *parser) fixedFields(byRunes bool) (fields [6][]byte, ok bool) {
	rest, column := p.line, 0
	takeTo := func(end int) []byte {
		size := min(end-column, len(rest))
		if byRunes {
			for size = 0; column < end && size < len(rest); column++ {
				_, width := utf8.DecodeRune(rest[size:])
				size += width
			}
		}
		taken := rest[:size]
		rest, column = rest[size:], end
		return bytes.TrimSpace(taken)
	}
	for k, place := range fixedColumns {
		if len(takeTo(place[0])) > 0 {
			return fields, false
		}
		field := takeTo(place[1])
		if (k == 2 || k == 4) && p.isComment(field) {
			return fields, true
		}
		fields[k] = field
	}
	// A number that runs on into the serial number would be cut short.
	return fields, len(rest) == 0 || isSpace(rest[0]) || isSpace(p.line[len(p.line)-len(rest)-1])
}
