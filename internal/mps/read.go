// Package mps reads MPS and QPS files, in fixed or free layout or in netlib's
// packed form. docs/formats.md gives the rules.
package mps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/lpsolve/internal/input"
	"example.com/lpsolve/internal/model"
)

// Limits on a model's size, within which every index fits 32 bits.
const (
	MaxNames    = 100_000_000 // rows, and again columns
	MaxNonzeros = 1_000_000_000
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
	// Relax reads integer columns as continuous; without it they are refused.
	Relax bool
	// SenseGiven says that the user chose the sense, so that a comment in the
	// file about it is not worth a warning.
	SenseGiven bool
}

// Note is an error or a warning about a place in a file.
type Note struct {
	File    string
	Line    int    // 0 if it is about the whole file
	Text    string // the line, for an error
	Message string
	cause   error
}

func (n *Note) Error() string {
	place := n.File
	if n.Line > 0 {
		place = fmt.Sprintf("%s:%d", n.File, n.Line)
	}
	if n.Text == "" {
		return fmt.Sprintf("%s: %s", place, n.Message)
	}
	return fmt.Sprintf("%s: %s, in the line %s", place, n.Message, n.Text)
}

func (n *Note) Unwrap() error { return n.cause }

// Read reads a model and returns it with any warnings. file is only for
// messages. The error is a *Note.
func Read(ctx context.Context, r io.Reader, file string, opt Options) (*model.Model, []Note, error) {
	var p *parser
	var fault *Note
	if cmp.Or(opt.Layout, Auto) != Auto {
		p, fault = parse(ctx, r, file, opt)
	} else {
		p, fault = parseEitherLayout(ctx, input.NewReplay(r), file, opt)
	}
	if fault != nil {
		return nil, nil, fault
	}
	return p.model, p.warnings.list(), nil
}

// parseEitherLayout tries the free layout and then the fixed. If both fail, the
// one that got further was probably meant.
func parseEitherLayout(ctx context.Context, r *input.Replay, file string, opt Options) (*parser, *Note) {
	opt.Layout = Free
	p, fault := parse(ctx, r, file, opt)
	if fault == nil || fault.cause != nil || p.packed {
		return p, fault
	}
	again := r.Again()
	if again == nil {
		fault.Message += " (if the layout is fixed, say so with --layout fixed)"
		return nil, fault
	}
	opt.Layout = Fixed
	reached := p.lines.Number
	p, second := parse(ctx, again, file, opt)
	if second == nil || second.cause != nil || p.lines.Number > reached {
		return p, second
	}
	return nil, fault
}

func parse(ctx context.Context, r io.Reader, file string, opt Options) (*parser, *Note) {
	lines, err := input.NewLines(ctx, r)
	if err != nil {
		return nil, &Note{File: file, Message: err.Error(), cause: err}
	}
	p := newParser(lines, file, opt)
	if p.packed = isPacked(lines.Head()); p.packed {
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
	var fault *Note
	if !errors.As(err, &fault) {
		fault = &Note{File: file, Line: lines.Number, Message: err.Error(), cause: err}
	}
	return p, fault
}

// maxQuoted is how many bytes of a line or field a message repeats.
const maxQuoted = 100

func quote(text []byte) string {
	if len(text) > maxQuoted {
		return fmt.Sprintf("%q...", text[:maxQuoted])
	}
	return fmt.Sprintf("%q", text)
}

// warnings keeps the first warning of each kind and counts the others.
type warnings struct {
	notes []Note
	kinds []string
	more  []int
}

// add records a warning; message is called only if it is the first of its kind.
func (w *warnings) add(kind, file string, line int, message func() string) {
	for k := range w.kinds {
		if w.kinds[k] == kind {
			w.more[k]++
			return
		}
	}
	w.notes = append(w.notes, Note{File: file, Line: line, Message: message()})
	w.kinds, w.more = append(w.kinds, kind), append(w.more, 0)
}

func (w *warnings) list() []Note {
	for k, more := range w.more {
		if more > 0 {
			w.notes[k].Message += fmt.Sprintf(" (and %d more like it)", more)
		}
	}
	return w.notes
}
