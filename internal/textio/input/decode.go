// Package input turns the bytes of a model file into lines of UTF-8, whatever
// their compression, encoding and line ends.
package input

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxLayers allows for a file compressed twice by accident, but not for one that
// unpacks to itself.
const maxLayers = 3

// Decode undoes compression and UTF-16 or UTF-32, each told by content.
func Decode(ctx context.Context, r io.Reader) (io.Reader, error) {
	for layers := 0; ; layers++ {
		in := bufio.NewReaderSize(r, 4096)
		head, err := in.Peek(10)
		if err != nil && err != io.EOF {
			return nil, err
		}
		format, inner, err := decompress(ctx, in, head)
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
