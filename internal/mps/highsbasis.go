package mps

import (
	"errors"
	"strings"

	"example.com/lpsolve/internal/model"
)

// highsLine reads a line of HiGHS's basis file. Version 1 lists the codes in the model's
// order; version 2 has a name and a code on each line.
func (b *basisReader) highsLine(fields []string) error {
	switch {
	case fields[0] == "#" && len(fields) == 3 && (fields[1] == "Columns" || fields[1] == "Rows"):
		b.highsPart = fields[1]
		b.highsCount = 0
		b.ended = fields[1] == "Rows"
		return nil
	case b.highsPart == "" && fields[0] == "Valid":
		return nil
	case b.highsPart == "":
		return errors.New("expected \"Valid\": HiGHS had no basis to write")
	}
	kind, names, places := "column", b.cols, b.basis.Cols
	if b.highsPart == "Rows" {
		kind = "row"
		names = b.rows
		places = b.basis.Rows
	}
	codes := fields
	if b.highsVersion > 1 {
		codes = fields[len(fields)-1:]
	}
	for _, code := range codes {
		place, known := map[string]model.Place{
			"0": model.AtLower, "1": model.Basic, "2": model.AtUpper, "3": model.AtZero, "4": model.AtLower,
		}[code]
		b.records++
		switch {
		case !known:
			return errors.New("expected HiGHS's codes, from 0 to 4")
		case b.highsVersion > 1:
			return b.set(kind, names, places, strings.Join(fields[:len(fields)-1], " "), place)
		case b.highsCount == len(places):
			return errors.New("the basis has more " + kind + "s than the model")
		}
		places[b.highsCount] = place
		b.highsCount++
		b.matches++
	}
	return nil
}
