package mps

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// A basis file lists what differs from the basis of the rows, with every column
// at its lower bound: XU or XL pairs a basic column with a row at its upper or
// lower bound, and UL is a column at its upper bound.

// basisNames finds a name as it is, or without its spaces, as Clp writes it.
type basisNames map[string]int

func withoutSpaces(name string) string { return strings.ReplaceAll(name, " ", "") }

func newBasisNames(names []string) basisNames {
	index := make(basisNames, len(names))
	for k, name := range names {
		index[withoutSpaces(name)] = k
	}
	for k, name := range names {
		index[name] = k
	}
	return index
}

// written returns name k without its spaces, unless that is another's name.
func (b basisNames) written(names []string, k int) string {
	if short := withoutSpaces(names[k]); b[short] == k {
		return short
	}
	return names[k]
}

// WriteBasis writes a basis that has one member for each row.
func WriteBasis(w io.Writer, m *model.Model, b *model.Basis) error {
	out := bufio.NewWriter(w)
	cols := newBasisNames(m.ColNames)
	rows := newBasisNames(m.RowNames)
	line := func(code, first, second string) { _, _ = fmt.Fprintf(out, " %s %-8s  %s\n", code, first, second) }
	_, _ = fmt.Fprintf(out, "NAME          %s\n", firstWord(m.Name))
	i := 0
	for j, place := range b.Cols {
		switch place {
		case model.AtUpper:
			line("UL", cols.written(m.ColNames, j), "_dummy_")
		case model.Basic:
			next := slices.IndexFunc(b.Rows[i:], func(p model.Place) bool { return p != model.Basic })
			i += next
			if next < 0 {
				return errors.New("the basis has more members than there are rows")
			}
			code := "XL"
			if b.Rows[i] == model.AtUpper {
				code = "XU"
			}
			line(code, cols.written(m.ColNames, j), rows.written(m.RowNames, i))
			i++
		}
	}
	_, _ = out.WriteString("ENDATA\n")
	return out.Flush()
}

// firstWord returns what a NAME line can hold of a name: its first word, as plain text.
func firstWord(name string) string {
	return append(strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || input.Acts(r) }), "MODEL")[0]
}

type basisReader struct {
	file             string
	lines            *input.Lines
	cols, rows       basisNames
	basis            *model.Basis
	seen             map[*model.Place]bool
	warnings         input.Warnings
	named, ended     bool
	records, matches int

	highsVersion, highsCount int // 0 for an MPS basis; the codes so far in the part
	highsPart                string
}

// ReadBasis reads a basis for m, in the MPS format or that of HiGHS. What does not match m is left out, with a
// warning; a simplex method repairs the result.
func ReadBasis(ctx context.Context, r io.Reader, file string, m *model.Model) (*model.Basis, []input.Note, error) {
	lines, err := input.NewLines(ctx, r)
	if err != nil {
		return nil, nil, input.Unreadable(file, 0, err)
	}
	b := &basisReader{file: file, lines: lines, cols: newBasisNames(m.ColNames), rows: newBasisNames(m.RowNames),
		basis: model.SlackBasis(m), seen: map[*model.Place]bool{}}
	if err := lines.EachLine(file, b.line); err != nil {
		return nil, nil, err
	}
	if !b.ended && b.highsVersion > 0 {
		return nil, nil, &input.Note{
			File:    file,
			Line:    lines.Number,
			Message: "the file ends before the rows; expected a whole basis",
		}
	} else if !b.ended {
		const message = "the file ends without ENDATA; expected a whole MPS basis"
		return nil, nil, &input.Note{File: file, Line: lines.Number, Message: message}
	}
	if members := b.basis.Members(); b.records > 0 && b.matches == 0 {
		b.warnings.Add("none", file, 0,
			func() string { return "no name in the basis is in the model, so the solve starts afresh" })
		return model.SlackBasis(m), b.warnings.List(), nil
	} else if members != m.Rows() {
		b.warnings.Add("count", file, 0, func() string {
			return fmt.Sprintf("the basis has %d members for %d rows, and is repaired", members, m.Rows())
		})
	}
	return b.basis, b.warnings.List(), nil
}

func (b *basisReader) line(line []byte) (more bool, err error) {
	fields := strings.FieldsFunc(string(line), func(r rune) bool { return r <= ' ' })
	if len(fields) == 0 {
		return true, nil
	}
	code := strings.ToUpper(fields[0])
	paired := code == "XU" || code == "XL"
	switch {
	case b.highsVersion > 0:
		return true, b.highsLine(fields)
	case strings.HasPrefix(code, "HIGHS") && b.records == 0 && len(fields) == 2:
		b.highsVersion = map[string]int{"v1": 1, "v2": 2}[fields[1]]
		if b.highsVersion == 0 {
			return false, errors.New("expected version 1 or 2 of HiGHS's basis file")
		}
		return true, nil
	case line[0] == '*':
		return true, nil
	case code == "NAME" && !b.named:
		b.named = true
		return true, nil
	case code == "ENDATA":
		b.ended = true
		return false, nil
	case !paired && code != "UL" && code != "LL" && code != "BS":
		return false, fmt.Errorf("%s has no place in a basis; expected XU, XL, UL, LL, BS or ENDATA",
			input.Quote([]byte(fields[0])))
	case paired && len(fields) < 3:
		return false, errors.New("expected a column and a row")
	case len(fields) < 2:
		return false, errors.New("expected a column")
	}
	column, row := b.names(line, append(fields, ""), paired)
	b.records++
	place := map[string]model.Place{"XU": model.AtUpper, "UL": model.AtUpper, "BS": model.Basic}[code]
	if paired {
		err, place = b.set("row", b.rows, b.basis.Rows, row, place), model.Basic
	}
	if err == nil {
		err = b.set("column", b.cols, b.basis.Cols, column, place)
	}
	return true, err
}

// names reads the fixed layout's fields where they hold a known name with spaces,
// and else the words of the line.
func (b *basisReader) names(line []byte, fields []string, paired bool) (column, row string) {
	text := []rune(string(bytes.TrimRight(line, " ")) + strings.Repeat(" ", 24))
	column, row = strings.TrimSpace(string(text[4:12])), strings.TrimSpace(string(text[14:22]))
	_, knownColumn := b.cols[column]
	_, knownRow := b.rows[row]
	if string(text[12:14]) == "  " && knownColumn && (knownRow || !paired) && strings.Contains(column+row, " ") {
		return column, row
	}
	return fields[1], fields[2]
}

func (b *basisReader) set(kind string, names basisNames, places []model.Place, name string, place model.Place) error {
	k, known := names[name]
	if !known {
		b.warnings.Add(kind, b.file, b.lines.Number, func() string {
			return fmt.Sprintf("%s %s is not in the model, and is left out", kind, input.Quote([]byte(name)))
		})
		return nil
	}
	if b.seen[&places[k]] {
		return fmt.Errorf("%s %s comes a second time; expected it once", kind, input.Quote([]byte(name)))
	}
	places[k], b.seen[&places[k]] = place, true
	b.matches++
	b.lines.Progress()
	return nil
}
