// Package mps reads MPS and QPS files, in fixed or free layout or in netlib's
// packed form. docs/formats.md gives the rules.
package mps

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// Layout says how a line is split into fields.
type Layout string

// Auto, which is also the zero value's meaning, tries Free and then Fixed.
const (
	Auto  Layout = "auto"
	Free  Layout = "free"
	Fixed Layout = "fixed"
)

// Options say how to read.
type Options struct {
	Layout Layout
	// Relax reads the relaxation of an integer model.
	Relax bool
	// SenseGiven says that the user chose the sense, so that a comment in the
	// file about it is not worth a warning.
	SenseGiven bool
	// Exact keeps the digits that floats lose, in the model's Decimals.
	Exact bool
}

// Read reads a model and returns it with any warnings. file is only for
// messages. The error is an *input.Note.
func Read(ctx context.Context, r io.Reader, file string, opt Options) (*model.Model, []input.Note, error) {
	replay := input.NewReplay(r)
	lines, err := input.NewLines(ctx, replay)
	if err != nil {
		return nil, nil, input.Unreadable(file, 0, err)
	}
	return ReadLines(ctx, lines, replay, file, opt)
}

// ReadLines is Read for a caller that has looked at the head of lines, which
// come from replay.
func ReadLines(
	ctx context.Context, lines *input.Lines, replay *input.Replay, file string, opt Options,
) (*model.Model, []input.Note, error) {
	p, fault := parse(lines, file, opt)
	if cmp.Or(opt.Layout, Auto) == Auto && fault != nil && fault.Cause == nil && !p.packed {
		p, fault = tryFixed(ctx, replay, p, fault)
	}
	if fault != nil {
		return nil, nil, fault
	}
	return p.model, p.warnings.List(), nil
}

// Detect reports whether lines start as a model does. It uses some of them up.
func Detect(lines *input.Lines) (isModel bool) {
	if isPacked(lines.Head()) {
		return true
	}
	const mostBeforeRows = 10 // lines that are not comments
	seen := 0
	_ = lines.EachLine("", func(line []byte) (bool, error) {
		if first := bytes.Fields(line)[0]; first[0] != '*' {
			seen++
			isModel = bytes.EqualFold(first, []byte("ROWS"))
		}
		return !isModel && seen < mostBeforeRows, nil
	})
	return isModel
}

// tryFixed reads in the fixed layout what failed in the free. If both fail, the
// one that got further was probably meant.
func tryFixed(ctx context.Context, replay *input.Replay, free *parser, fault *input.Note) (*parser, *input.Note) {
	again := replay.Again()
	if again == nil {
		fault.Message += " (if the layout is fixed, say so with --layout fixed)"
		return nil, fault
	}
	lines, err := input.NewLines(ctx, again)
	if err != nil {
		return nil, input.Unreadable(free.file, 0, err)
	}
	opt := free.opt
	opt.Layout = Fixed
	if p, second := parse(lines, free.file, opt); second == nil || second.Cause != nil ||
		lines.Number > free.lines.Number {
		return p, second
	}
	return nil, fault
}

func parse(lines *input.Lines, file string, opt Options) (*parser, *input.Note) {
	p := newParser(lines, file, opt)
	var err error
	p.packed = isPacked(lines.Head())
	if p.packed {
		err = p.readPacked()
	} else {
		err = p.readText()
	}
	if err == nil {
		err = p.finish()
	}
	if err == nil {
		return p, nil
	}
	var fault *input.Note
	if !errors.As(err, &fault) {
		fault = input.Unreadable(file, lines.Number, err)
	}
	return p, fault
}
