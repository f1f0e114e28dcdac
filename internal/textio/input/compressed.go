package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"example.com/lpsolve/internal/limit/memory"
)

// decompress returns the contents of in if its head is that of a compressed format.
func decompress(ctx context.Context, in *bufio.Reader, head []byte) (format string, r io.Reader, err error) {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts(gzipMagic):
		members := &gzipMembers{in: in}
		return "gzip", members, members.start()
	case starts("BZh") && len(head) > 4 && (head[4] == 0x31 || head[4] == 0x17):
		padded := bufio.NewReader(io.MultiReader(in, strings.NewReader("\x00\x00")))
		return "bzip2", &bzip2Streams{in: padded, decoder: bzip2.NewReader(padded)}, nil
	case starts(xzMagic):
		r, err = xz.ReaderConfig{DictCap: leastDictionary}.NewReader(newFrames(ctx, in, (*frames).xzStream))
		return "xz", r, err
	case starts(zstdMagic), isSkippable(head):
		r, err = zstd.NewReader(newFrames(ctx, in, (*frames).zstdFrame), zstd.WithDecoderConcurrency(1),
			zstd.WithDecoderMaxWindow(maxWindow))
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

// unsupported is an error about data that is sound.
type unsupported struct{ error }

func damaged(format string, err error) error {
	if errors.As(err, new(unsupported)) || errors.As(err, new(*memory.Shortage)) {
		return err
	}
	return fmt.Errorf("the %s data is damaged or cut short: %w", format, err)
}

var errTrailing = errors.New("other data follows its end")

// skipPadding passes over zeros, with which tapes and disks fill a last block. It
// returns io.EOF if nothing follows them.
func skipPadding(in *bufio.Reader) error {
	for range MaxIdle {
		if c, err := in.ReadByte(); err != nil {
			return err
		} else if c != 0 {
			return in.UnreadByte()
		}
	}
	return errTrailing
}

const gzipMagic = "\x1f\x8b"

// gzipMembers reads one member after another.
type gzipMembers struct {
	in     *bufio.Reader
	member gzip.Reader
	empty  int // members in a row
}

func (g *gzipMembers) start() error {
	if head, _ := g.in.Peek(2); string(head) != gzipMagic {
		return errTrailing
	}
	err := g.member.Reset(g.in)
	g.member.Multistream(false)
	return err
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for ; g.empty < maxEmptyParts; g.empty++ {
		n, err := g.member.Read(p)
		if n > 0 || err != io.EOF {
			g.empty = 0
			if err == io.EOF {
				err = nil // the next call meets it again
			}
			return n, err
		}
		err = skipPadding(g.in)
		if err == nil {
			err = g.start()
		}
		if err != nil {
			return 0, err
		}
	}
	return 0, errEndless
}

// bzip2Streams reads data to which two zeros were added. After the last stream has
// passed its checksum, the decoder reads those or any others, and rejects them as the
// start of another.
type bzip2Streams struct {
	in      *bufio.Reader
	decoder io.Reader
	ended   bool
}

func (b *bzip2Streams) Read(p []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	n, err := b.decoder.Read(p)
	switch {
	case err == io.EOF:
		return n, io.ErrUnexpectedEOF // it took the zeros for data
	case err != bzip2.StructuralError("bad magic value in continuation file"):
		return n, err
	case b.in.UnreadByte() == nil && skipPadding(b.in) == io.EOF:
		b.ended = true
		return n, io.EOF
	}
	return n, errTrailing
}
