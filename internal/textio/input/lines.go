package input

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"example.com/lpsolve/internal/limit/memory"
)

// Limits on what is read, far above any real model.
const (
	MaxLine = 1 << 20
	// MaxText limits a file's size after decompression.
	MaxText = 32 << 30
	// MaxIdle limits a run of text that adds nothing to the model, such as
	// comments. It stops a stream that expands without end in a moment.
	MaxIdle = 64 << 20
)

// The memory is looked at after memoryAfter bytes of text, and again whenever the text
// has grown by one part in memoryEvery.
const memoryAfter, memoryEvery = 1 << 20, 4

const chunk = 64 << 10

// Lines reads a text line by line, with no allocation for each.
type Lines struct {
	// Number is that of the line last returned, from 1.
	Number int
	// Legacy reports that the last line was not UTF-8.
	Legacy bool
	// Unended reports that the text ended within the last line, before any line end.
	Unended bool
	// Wrap has a line beyond MaxLine come in pieces that end between terms. Continued
	// reports that the last piece was not the first of its line.
	Wrap, Continued bool
	wrapped         bool // the last piece was not the last of its line

	ctx         context.Context
	r           io.Reader
	buf         []byte // buf[pos:] is unread
	pos         int
	err         error // what follows buf
	hasCR, wide bool  // buf has carriage returns; bytes beyond ASCII
	scratch     []byte
	total, idle int64
	checked     int64 // total, when the memory was last looked at
}

// NewLines returns the lines of r, which may be compressed. Reading fails once
// ctx is done.
func NewLines(ctx context.Context, r io.Reader) (*Lines, error) {
	text, err := Decode(ctx, r)
	if err != nil {
		return nil, err
	}
	return &Lines{ctx: ctx, r: text, buf: make([]byte, 0, chunk)}, nil
}

// Head returns some kilobytes from the start of the unread text.
func (l *Lines) Head() []byte {
	for len(l.buf)-l.pos < chunk/4 && l.err == nil {
		l.fill()
	}
	return l.buf[l.pos:]
}

// Read gives the unread bytes as they are, for a file that goes on in binary.
func (l *Lines) Read(p []byte) (int, error) {
	for l.pos == len(l.buf) && l.err == nil {
		l.fill()
	}
	n := copy(p, l.buf[l.pos:])
	l.pos += n
	if n == 0 {
		return 0, l.err
	}
	return n, nil
}

// Progress notes that the last line added to the model; see MaxIdle.
func (l *Lines) Progress() { l.idle = 0 }

// Next returns the next line without its end, valid until the next call, or
// io.EOF. LF, CR LF and CR each end a line. A word that is not UTF-8 is read as
// Windows-1252, which includes Latin-1.
func (l *Lines) Next() ([]byte, error) {
	for {
		rest := l.buf[l.pos:]
		end, next := l.lineEnd(rest)
		long := end > MaxLine || end < 0 && len(rest) > MaxLine+1
		switch {
		case long && l.Wrap && breakIn(rest[:MaxLine]) > 0:
			end = breakIn(rest[:MaxLine])
			next = end
		case long:
			l.countLine(false)
			return nil, fmt.Errorf("the line is longer than the limit of %d MiB", MaxLine>>20)
		case end >= 0:
		case l.err == nil:
			l.fill()
			continue
		case l.err == io.EOF && len(rest) > 0:
			end = len(rest)
			next = len(rest)
			l.Unended = true
		default:
			return nil, l.err
		}
		l.pos += next
		l.countLine(long)
		l.idle += int64(next)
		if l.idle > MaxIdle {
			return nil, fmt.Errorf("the last %d MiB of text added nothing to the model, which is the limit", MaxIdle>>20)
		}
		if l.wide {
			return l.normalize(rest[:end]), nil
		}
		return rest[:end], nil
	}
}

func (l *Lines) countLine(wrapped bool) {
	l.Continued = l.wrapped
	l.wrapped = wrapped
	l.Legacy = false
	if !l.Continued {
		l.Number++
	}
}

// breakIn returns a late place in text that is within no name or number, or 0.
func breakIn(text []byte) int {
	sign, open := 0, 0
	for k := len(text) - 1; k > len(text)/2; k-- {
		switch c := text[k]; {
		case c <= ' ' && text[k-1] != ',':
			return k
		case c == ']':
			open++
		case c == '[' && open == 0:
			sign = 0 // it was within a subscript
		case c == '[':
			open--
		case sign == 0 && open == 0 && (c == '+' || c == '-') && text[k-1]|0x20 != 'e', sign == 0 && c == ' ':
			sign = k
		}
	}
	return sign
}

// lineEnd returns where the first line of text ends and the next starts, or -1.
func (l *Lines) lineEnd(text []byte) (end, next int) {
	if !l.hasCR {
		end = bytes.IndexByte(text, '\n')
		return end, end + 1
	}
	for end, c := range text {
		switch {
		case c > '\r':
		case c == '\n':
			return end, end + 1
		case c != '\r':
		case end+1 == len(text) && l.err == nil:
			return -1, 0 // a line feed may yet follow
		case end+1 < len(text) && text[end+1] == '\n':
			return end, end + 2
		default:
			return end, end + 1
		}
	}
	return -1, 0
}

// fill reads more after the unread part of the buffer.
func (l *Lines) fill() {
	if l.pos > 0 {
		l.buf, l.pos = l.buf[:copy(l.buf, l.buf[l.pos:])], 0
		l.hasCR, l.wide = false, false
		l.survey(l.buf)
	}
	if len(l.buf) == cap(l.buf) {
		l.buf = append(make([]byte, 0, 2*cap(l.buf)), l.buf...)
	}
	l.err = l.ctx.Err()
	if l.err != nil {
		return
	}
	free := l.buf[len(l.buf):cap(l.buf)]
	var n int
	n, l.err = l.r.Read(free)
	l.survey(free[:n])
	l.buf = l.buf[:len(l.buf)+n]
	l.total += int64(n)
	if l.total > MaxText {
		l.err = fmt.Errorf("the text is longer than the limit of %d GiB", MaxText>>30)
	} else if l.total >= max(memoryAfter, l.checked+l.checked/memoryEvery) {
		// The model's arrays may double at any line, and solving it takes more than that.
		l.err, l.checked = cmp.Or(memory.Reserve(l.ctx, 3*memory.InUse()/2), l.err), l.total
	}
}

// survey notes whether text needs the slower paths of Next.
func (l *Lines) survey(text []byte) {
	l.hasCR = l.hasCR || bytes.IndexByte(text, '\r') >= 0
	l.wide = l.wide || !IsASCII(text)
}

// IsASCII reports whether every byte of text is below 128.
func IsASCII(text []byte) bool {
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		seen |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0
}

// normalize drops byte-order marks and spaces of no width, and returns line as UTF-8
// with plain spaces for the no-break ones that come with text pasted from a page.
// Each word is decoded by itself, so that a name reads the same on every line.
func (l *Lines) normalize(line []byte) []byte {
	line = bytes.TrimPrefix(line, []byte("\ufeff"))
	if IsASCII(line) {
		return line
	}
	l.scratch = l.scratch[:0]
	for len(line) > 0 {
		size := bytes.IndexAny(line, " \t") + 1
		if size == 0 {
			size = len(line)
		}
		l.decode(line[:size])
		line = line[size:]
	}
	return l.scratch
}

func (l *Lines) decode(word []byte) {
	valid := utf8.Valid(word)
	l.Legacy = l.Legacy || !valid
	for len(word) > 0 {
		r, size := charmap.Windows1252.DecodeByte(word[0]), 1
		if valid {
			r, size = utf8.DecodeRune(word)
		} else if r == utf8.RuneError {
			r = rune(word[0])
		}
		word = word[size:]
		switch r {
		case '\ufeff', '\u200b', '\u2060':
		case '\u00a0':
			l.scratch = append(l.scratch, ' ')
		default:
			l.scratch = utf8.AppendRune(l.scratch, r)
		}
	}
}
