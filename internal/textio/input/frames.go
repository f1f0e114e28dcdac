package input

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"example.com/lpsolve/internal/limit/memory"
)

// frames passes xz or zstd data on to its decoder, following its outer structure.
//
// Both decoders allocate at once whatever window a header asks for, though they never
// need more than the data that is decoded. So frames looks ahead, and writes a smaller
// window into the header if the data ends first. It also makes an error of every early
// end, some of which the decoders take for a proper one.
type frames struct {
	ctx     context.Context
	in      *bufio.Reader
	pending []byte
	next    func(*frames) // adds the next part to pending
	err     error

	checkSize int // of an xz block or a zstd frame
	blockSize int // of an xz block so far
}

const (
	// maxWindow is the largest that zstd writes.
	maxWindow = 1 << 31
	// A window up to usualWindow is allocated without looking ahead.
	usualWindow, leastDictionary = 8 << 20, 1 << 12
	// maxEmptyParts stops a stream of parts that hold nothing.
	maxEmptyParts = 1 << 16
)

var errEndless = errors.New("it goes on without adding anything")

func newFrames(ctx context.Context, in *bufio.Reader, first func(*frames)) *frames {
	return &frames{ctx: ctx, in: in, next: first}
}

func (f *frames) Read(p []byte) (int, error) {
	for parts := 0; len(f.pending) == 0 && f.err == nil; parts++ {
		f.next(f)
		if parts == maxEmptyParts {
			f.fail(errEndless)
		}
	}
	if f.err != nil && f.err != io.EOF || len(f.pending) == 0 {
		return 0, f.err
	}
	n := copy(p, f.pending)
	f.pending = f.pending[n:]
	return n, nil
}

// errShort is not io.ErrUnexpectedEOF, which a decoder may take for the end.
var errShort = errors.New("it ends too soon")

func (f *frames) fail(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errShort
	}
	if f.err == nil {
		f.err = err
	}
}

// take moves n bytes to pending, and returns them. After an error they are zeros.
func (f *frames) take(n int) []byte {
	at := len(f.pending)
	f.pending = append(f.pending, make([]byte, n)...)
	if f.err == nil {
		_, err := io.ReadFull(f.in, f.pending[at:])
		f.fail(err)
	}
	return f.pending[at:]
}

// lookAhead takes parts until they fill the window or end. It returns the window that
// they need, and checks that there is memory for it.
func (f *frames) lookAhead(window int64, part func() (size int64, last bool)) (needed int64, ended bool) {
	for parts := 0; window > usualWindow && needed < window && !ended && f.err == nil; parts++ {
		var size int64
		size, ended = part()
		needed += size
		if parts%1024 == 1023 {
			f.fail(memory.Reserve(f.ctx, memory.Size(2*len(f.pending))))
		}
	}
	if !ended {
		needed = window
	}
	f.fail(memory.Reserve(f.ctx, memory.Size(min(2*needed, window))))
	return min(needed, window), ended
}

const (
	zstdMagic     = "\x28\xb5\x2f\xfd"
	zstdBlockSize = 128 << 10
)

// isSkippable reports whether head starts one of zstd's 16 kinds of frame for other data.
func isSkippable(head []byte) bool {
	return len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

func (f *frames) zstdFrame() {
	f.err = skipPadding(f.in)
	if f.err != nil {
		return
	}
	if magic := f.take(4); isSkippable(magic) {
		_, err := f.in.Discard(int(binary.LittleEndian.Uint32(f.take(4))))
		f.pending = nil
		f.fail(err)
		return
	} else if string(magic) != zstdMagic {
		f.fail(errTrailing)
	}
	flags := f.take(1)[0]
	single := flags&0x20 != 0
	at := len(f.pending)
	window := int64(0)
	if !single {
		code := f.take(1)[0]
		window = (8 + int64(code&7)) << (7 + code>>3)
	}
	if slices.Max(append([]byte{0}, f.take([]int{0, 1, 2, 4}[flags&3])...)) > 0 {
		f.fail(unsupported{errors.New("the zstd data needs a dictionary; unpack it with zstd first")})
	}
	content := f.take([]int{int(flags >> 5 & 1), 2, 4, 8}[flags>>6])
	if single {
		window = int64(min(binary.LittleEndian.Uint64(slices.Concat(content, make([]byte, 8))), 2*maxWindow))
	}
	f.checkSize, f.next = int(flags&4), func(f *frames) { f.zstdBlock() }
	needed, ended := f.lookAhead(window, f.zstdBlock)
	switch {
	case !ended || needed == window:
	case single:
		f.fail(errShort) // it holds less than it says
	default:
		for f.pending[at] = 0; 1<<(10+f.pending[at]>>3) < needed; {
			f.pending[at] += 8
		}
	}
}

func (f *frames) zstdBlock() (size int64, last bool) {
	const repeated = 1
	header := f.take(3)
	kind, stored := header[0]>>1&3, int(header[0])>>3|int(header[1])<<5|int(header[2])<<13
	last = header[0]&1 == 1
	if kind == repeated {
		stored = 1
	}
	f.take(stored)
	if last {
		f.take(f.checkSize)
		f.next = (*frames).zstdFrame
	}
	return zstdBlockSize, last
}

const xzMagic = "\xfd7zXZ\x00"

func (f *frames) xzStream() {
	f.err = skipPadding(f.in)
	if f.err != nil {
		return
	}
	header := f.take(12)
	if string(header[:6]) != xzMagic {
		f.fail(errTrailing)
	}
	f.checkSize, f.next = 0, (*frames).xzBlock
	if header[7]&15 > 0 {
		f.checkSize = 4 << ((header[7]&15 - 1) / 3)
	}
}

// number takes an integer of xz's, which has seven bits to a byte.
func (f *frames) number() (v uint64) {
	for shift := 0; shift < 63; shift += 7 {
		c := f.take(1)[0]
		v |= uint64(c&0x7f) << shift
		if c < 0x80 {
			break
		}
	}
	return v
}

// xzBlock takes the start of a block, or else the index and the end of the stream.
func (f *frames) xzBlock() {
	const lzma2, footerSize = 0x21, 12
	words := int(f.take(1)[0])
	if words == 0 {
		for left := 2 * min(f.number(), maxEmptyParts<<8); left > 0 && f.err == nil; left-- {
			f.number()
		}
		f.take(-len(f.pending)&3 + 4 + footerSize)
		f.next = (*frames).xzStream
		return
	}
	flags := f.take(1)[0]
	for range flags>>7 + flags>>6&1 {
		f.number() // the sizes
	}
	filter, properties := f.number(), f.number()
	at, end := len(f.pending), 4*words
	f.take(max(end+4-at, 0))
	switch {
	case f.err != nil:
	case at >= end || crc32.ChecksumIEEE(f.pending[:end]) != binary.LittleEndian.Uint32(f.pending[end:]):
		f.fail(errors.New("the header of a block fails its checksum"))
	case filter != lzma2 || properties != 1:
		f.fail(
			unsupported{
				fmt.Errorf("the xz data uses a filter (number %d) that is not supported; unpack it with xz first", filter),
			},
		)
	default:
		f.blockSize, f.next = 0, func(f *frames) { f.xzChunk() }
		dictionary := func() int64 { return int64(2|f.pending[at]&1) << (min(f.pending[at], 40)/2 + 11) }
		if needed, ended := f.lookAhead(dictionary(), f.xzChunk); ended {
			for f.pending[at] = 0; dictionary() < needed; {
				f.pending[at]++
			}
			binary.LittleEndian.PutUint32(f.pending[end:], crc32.ChecksumIEEE(f.pending[:end]))
		}
	}
}

// xzChunk takes one chunk of LZMA2, and after the last, the end of the block.
func (f *frames) xzChunk() (size int64, last bool) {
	start, control := len(f.pending), f.take(1)[0]
	length := func() int { return int(binary.BigEndian.Uint16(f.take(2))) + 1 }
	switch {
	case control == 0:
		f.take(-(f.blockSize+1)&3 + f.checkSize)
		f.next = (*frames).xzBlock
	case control < 0x80:
		size = int64(len(f.take(length())))
	default:
		size = int64(control&0x1f)<<16 + int64(length())
		f.take(length() + int(control>>6&1)) // with new properties, one byte more
	}
	f.blockSize += len(f.pending) - start
	return size, control == 0
}
