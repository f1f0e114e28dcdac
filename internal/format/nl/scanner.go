package nl

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"example.com/lpsolve/internal/textio/input"
)

// scanner reads the items of a file: each a letter, numbers, or both. In a text file an item is
// a line. After an error it gives only zeros, so that its callers need not look at each step.
type scanner struct {
	file       string
	lines      *input.Lines
	line, rest []byte
	// bytes is set once the header of a binary file is read.
	bytes  *bufio.Reader
	order  binary.ByteOrder
	offset int64
	err    error
}

func (s *scanner) fail(parts ...string) {
	if s.err != nil {
		return
	}
	message := strings.Join(parts, "")
	note := &input.Note{File: s.file, Line: s.lines.Number, Text: string(s.line), Message: message}
	if s.bytes != nil {
		note = &input.Note{File: s.file, Message: fmt.Sprintf("%d bytes after the header: %s", s.offset, message)}
	}
	s.err, s.rest = note, nil
}

func (s *scanner) cutShort(err error) {
	if errors.Is(err, io.EOF) {
		s.line = nil
		s.fail("the file ends within a segment, so part of it is missing")
	} else if s.err == nil {
		s.err = input.Unreadable(s.file, s.lines.Number, err)
	}
}

func isSpace(c byte) bool { return c <= ' ' }

func (s *scanner) skipSpaces() {
	for len(s.rest) > 0 && isSpace(s.rest[0]) {
		s.rest = s.rest[1:]
	}
}

// more reports whether the line has another field.
func (s *scanner) more() bool {
	s.skipSpaces()
	return len(s.rest) > 0 && s.rest[0] != '#'
}

// advance goes to the next item, if there is one.
func (s *scanner) advance() (err error) {
	if s.bytes != nil {
		_, err = s.bytes.Peek(1)
		return err
	}
	if s.more() {
		s.fail("found ", input.Quote(s.rest), "; expected the end of the line")
	}
	for s.err == nil && err == nil && !s.more() {
		s.line, err = s.lines.Next()
		s.rest = s.line
	}
	s.lines.Progress()
	return err
}

// item goes to an item that must come.
func (s *scanner) item() {
	if err := s.advance(); err != nil {
		s.cutShort(err)
	}
}

var zeros [8]byte

func (s *scanner) take(n int) []byte {
	b, err := s.bytes.Peek(n)
	if err != nil || s.err != nil {
		s.cutShort(err)
		return zeros[:min(n, len(zeros))]
	}
	_, _ = s.bytes.Discard(n)
	s.offset += int64(n)
	return b
}

func (s *scanner) letter() (c byte) {
	if s.bytes != nil {
		return s.take(1)[0]
	}
	if len(s.rest) > 0 {
		c, s.rest = s.rest[0], s.rest[1:]
	}
	return c
}

func (s *scanner) word() []byte {
	s.skipSpaces()
	end := 0
	for end < len(s.rest) && !isSpace(s.rest[end]) && s.rest[end] != '#' {
		end++
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	if s.lines.Unended && len(s.rest) == 0 {
		s.fail("the file ends with no line end, so its last number may be cut short; if it is whole, add one")
	}
	return word
}

func (s *scanner) integer() int {
	if s.bytes != nil {
		return int(int32(s.order.Uint32(s.take(4))))
	}
	word := s.word()
	v := int64(0)
	sign := 1
	digits := word
	if len(digits) > 1 && digits[0] == '-' {
		digits, sign = digits[1:], -1
	}
	for _, c := range digits {
		v = 10*v + int64(c-'0')
		if c-'0' > 9 || v > math.MaxInt32 {
			digits = nil
			break
		}
	}
	if len(digits) == 0 {
		s.fail("found ", input.Quote(word), "; expected a whole number of 32 bits")
		return 0
	}
	return sign * int(v)
}

// below reads a number from 0 to less than a count of the header.
func (s *scanner) below(count int, what string) int {
	k := s.integer()
	if k < 0 || k >= count {
		s.fail(fmt.Sprintf("found %d; expected %s, from 0 to %d", k, what, count-1))
		return 0
	}
	return k
}

func (s *scanner) count() int { return s.below(math.MaxInt32, "a count") }

func (s *scanner) real() float64 {
	if s.bytes == nil {
		word := s.word()
		v, ok := input.ParseNumber(word)
		if !ok {
			s.fail("found ", input.Quote(word), "; expected a number")
		}
		return v
	}
	v := math.Float64frombits(s.order.Uint64(s.take(8)))
	if math.IsNaN(v) {
		s.fail("found NaN; expected a number")
		return 0
	}
	return v
}

// longestName bounds that of a suffix in a binary file.
const longestName = 1024

func (s *scanner) name() string {
	if s.bytes != nil {
		return string(s.take(s.below(longestName, "the length of a name")))
	}
	return string(s.word())
}
