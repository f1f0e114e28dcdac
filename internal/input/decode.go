// Package input turns the bytes of a model file into lines of UTF-8, whatever
// their compression, encoding and line ends.
package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// maxLayers allows for a file compressed twice by accident, but not for
	// one that unpacks to itself.
	maxLayers = 3
	// maxWindow is the most memory that a zstd stream may ask for.
	maxWindow = 1 << 30
)

// Decode undoes compression and UTF-16 or UTF-32, each told by content.
func Decode(r io.Reader) (io.Reader, error) {
	for layers := 0; ; layers++ {
		in := bufio.NewReaderSize(r, 4096)
		head, err := in.Peek(10)
		if err != nil && err != io.EOF {
			return nil, err
		}
		format, inner, err := decompress(in, head)
		switch {
		case err != nil:
			return nil, damaged(format, err)
		case inner == nil:
			return toUTF8(in, head)
		case layers == maxLayers:
			return nil, fmt.Errorf("the file is compressed more than %d times over", maxLayers)
		}
		r = &compressed{format, inner}
	}
}

func decompress(in io.Reader, head []byte) (format string, r io.Reader, err error) {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x1f\x8b"):
		r, err = gzip.NewReader(in)
		return "gzip", r, err
	case starts("BZh") && len(head) > 4 && (head[4] == 0x31 || head[4] == 0x17):
		return "bzip2", bzip2.NewReader(in), nil
	case starts("\xfd7zXZ\x00"):
		r, err = xz.NewReader(in)
		return "xz", r, err
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"):
		r, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		return "zstd", r, err
	}
	return "", nil, nil
}

// compressed names its format in its errors.
type compressed struct {
	format string
	io.Reader
}

func (c *compressed) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = damaged(c.format, err)
	}
	return n, err
}

func damaged(format string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut short: %w", format, err)
}

// toUTF8 tells a wide encoding by its byte-order mark or, since a model starts
// in ASCII, by where the zero bytes fall.
func toUTF8(in io.Reader, head []byte) (io.Reader, error) {
	if len(head) < 4 {
		return in, nil
	}
	switch start := string(head[:4]); {
	case start == "PK\x03\x04":
		return nil, errors.New("this is a zip archive; unpack the model from it first")
	case start == "\xff\xfe\x00\x00", start[1:] == "\x00\x00\x00" && start[0] != 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(in), nil
	case start == "\x00\x00\xfe\xff", start[:3] == "\x00\x00\x00" && start[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder().Reader(in), nil
	case start[:2] == "\xff\xfe", start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in), nil
	case start[:2] == "\xfe\xff", start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(in), nil
	}
	return in, nil
}
