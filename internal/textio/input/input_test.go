package input

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

func readAll(t *testing.T, r io.Reader) (all []string, err error) {
	lines, err := NewLines(t.Context(), r)
	for err == nil {
		var line []byte
		line, err = lines.Next()
		if err == nil && len(all) < 10 {
			all = append(all, string(line))
		}
	}
	if err == io.EOF {
		err = nil
	}
	return all, err
}

func compress(t *testing.T, text string) map[string][]byte {
	var g, x, z bytes.Buffer
	xw, _ := xz.NewWriter(&x)
	zw, _ := zstd.NewWriter(&z)
	for _, w := range []io.WriteCloser{gzip.NewWriter(&g), xw, zw} {
		if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
	}
	return map[string][]byte{"gzip": g.Bytes(), "xz": x.Bytes(), "zstd": z.Bytes(), "bzip2": []byte(bzipped)}
}

const (
	sample = "NAME café\n\n end"
	// bzipped is sample; the standard library has no bzip2 writer.
	bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x10\xe2\x3c\x47\x00\x00\x03\xd5\x14\x00\x10\x40" +
		"\x00\x22\x03\x2f\x01\x00\x20\x08\x00\x20\x00\x22\x9e\x93\x35\x30\x04\x00\x00\xb0\xa0\x93" +
		"\x10\xf6\x26\xb3\x34\x5d\xc9\x14\xe1\x42\x40\x43\x88\xf1\x1c"
)

func TestEveryFormGivesTheSameLines(t *testing.T) {
	forms := compress(t, sample)
	forms["CR LF"] = []byte(strings.ReplaceAll(sample, "\n", "\r\n") + "\r\n")
	forms["CR"] = []byte(strings.ReplaceAll(sample, "\n", "\r") + "\r")
	for name, e := range map[string]encoding.Encoding{
		"BOM": unicode.UTF8BOM, "Latin-1": charmap.ISO8859_1,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		forms[name], _ = e.NewEncoder().Bytes([]byte(sample))
	}
	forms["gzip of UTF-16"] = compress(t, string(forms["UTF-16LE"]))["gzip"]
	for name, data := range forms {
		for _, r := range []io.Reader{bytes.NewReader(data), iotest.OneByteReader(bytes.NewReader(data))} {
			if got, err := readAll(t, r); err != nil || !slices.Equal(got, strings.Split(sample, "\n")) {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

// endless repeats its text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e)+1)), nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for text, want := range map[endless]string{"x": "line is longer", "* a comment....\n": "added nothing"} {
		if _, err := readAll(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestParseNumberAgreesWithStrconv(t *testing.T) {
	text := rapid.StringMatching(`[-+]?[0-9]{0,18}\.?[0-9]{0,18}([eE][-+]?[0-9]{0,2})?`)
	for seed := range 20000 {
		s := text.Example(seed)
		want, err := strconv.ParseFloat(s, 64)
		if got, ok := ParseNumber([]byte(s)); ok != (err == nil) || ok && got != want {
			t.Fatalf("%q: got %v, %t; want %v, %v", s, got, ok, want, err)
		}
	}
}

func TestParseNumberDialects(t *testing.T) {
	for s, want := range map[string]float64{"1.5D2": 150, "-2d-1": -0.2, "-Infinity": math.Inf(-1), "INF": math.Inf(1), "1e999": math.Inf(1)} {
		if got, ok := ParseNumber([]byte(s)); !ok || got != want {
			t.Errorf("%q: got %v, %t", s, got, ok)
		}
	}
	for _, s := range []string{"nan", "2,75", "0x10", "1_000", "1.2.3", "--1", "1f", "infinit"} {
		if got, ok := ParseNumber([]byte(s)); ok {
			t.Errorf("%q was read as %v", s, got)
		}
	}
}
