package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/limit/memory"
)

func decoded(t *testing.T, limit memory.Size, parts ...[]byte) (string, error) {
	r, err := Decode(memory.WithLimit(t.Context(), limit), bytes.NewReader(slices.Concat(parts...)))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

func TestEveryCutIsAnError(t *testing.T) {
	for name, data := range compress(t, sample) {
		for _, before := range [][]byte{nil, data} {
			for length := 7; length < len(data); length++ {
				if _, err := decoded(t, 0, before, data[:length]); err == nil || !strings.Contains(err.Error(), name) {
					t.Errorf("%s cut to %d bytes after %d: got %v", name, length, len(before), err)
				}
			}
		}
	}
}

func TestPaddingAndJoinedParts(t *testing.T) {
	for name, data := range compress(t, sample) {
		for _, zeros := range []int{0, 1, 2, 3, 4, 511, 10240} {
			if text, err := decoded(t, 0, data, data, make([]byte, zeros)); err != nil || text != sample+sample {
				t.Errorf("%s with %d zeros: %q, %v", name, zeros, text, err)
			}
		}
		if _, err := decoded(t, 0, data, []byte("and some other text")); err == nil {
			t.Errorf("%s: other data after the end was lost", name)
		}
	}
}

func TestSkippableFrames(t *testing.T) {
	data := compress(t, sample)["zstd"]
	for kind := range byte(16) {
		skipped := []byte{0x50 + kind, 0x2a, 0x4d, 0x18, 3, 0, 0, 0, 'a', 'b', 'c'}
		if text, err := decoded(t, 0, skipped, data, skipped, data, skipped); err != nil || text != sample+sample {
			t.Errorf("kind %d: %q, %v", kind, text, err)
		}
	}
}

// withXZFilter returns data with the filter of its first block replaced.
func withXZFilter(data []byte, id, property byte) []byte {
	data = slices.Clone(data)
	header := data[12 : 12+4*int(data[12])]
	at := bytes.Index(header[2:], []byte{0x21, 1}) + 2
	header[at], header[at+2] = id, property
	binary.LittleEndian.PutUint32(data[12+len(header):], crc32.ChecksumIEEE(header))
	return data
}

// zstdWithWindow returns a frame with a window of 2^log bytes, and these blocks.
func zstdWithWindow(log byte, blocks ...string) []byte {
	return []byte(zstdMagic + "\x00" + string([]byte{(log - 10) << 3}) + strings.Join(blocks, ""))
}

func TestAWindowLargerThanTheDataCostsNothing(t *testing.T) {
	lastRaw := string([]byte{byte(len(sample))<<3 | 1, 0, 0}) + sample
	var long strings.Builder
	for r := rand.New(rand.NewPCG(1, 1)); long.Len() < 3<<20; {
		fmt.Fprintln(&long, "row", r.IntN(1000))
	}
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"zstd": {zstdWithWindow(31, lastRaw), sample}, "xz": {withXZFilter(compress(t, sample)["xz"], 0x21, 39), sample},
		"xz in several chunks": {withXZFilter(compress(t, long.String())["xz"], 0x21, 39), long.String()},
	} {
		before := memory.InUse()
		if text, err := decoded(t, 256<<20, c.data); err != nil || text != c.want || memory.InUse() > before+100<<20 {
			t.Errorf("%s: %d bytes, %v, with %v in use", name, len(text), err, memory.InUse())
		}
	}
	repeated := slices.Repeat([]string{"\x02\x00\x10x"}, 9000) // each is 128 KiB of x
	if _, err := decoded(t, 256<<20, zstdWithWindow(30, append(repeated, lastRaw)...)); !errors.As(err,
		new(*memory.Shortage)) {
		t.Errorf("a window that is needed and does not fit gave %v", err)
	}
}

func TestAnUnsupportedFilterIsNotDamage(t *testing.T) {
	const delta = 3
	_, err := decoded(t, 0, withXZFilter(compress(t, sample)["xz"], delta, 0))
	if err == nil || !strings.Contains(err.Error(), "not supported") || strings.Contains(err.Error(), "damaged") {
		t.Errorf("got %v", err)
	}
}
