package input

import (
	"bytes"
	"io"
)

// maxReplay is how much of a pipe is kept so that it can be read again.
const maxReplay = 64 << 20

// Replay is a reader that can start over: by seeking if its source can, and
// else from a copy of the first 64 MiB.
type Replay struct {
	r      io.Reader
	seeker io.Seeker
	origin int64
	kept   []byte
	lost   bool
}

// NewReplay returns a Replay of r from where it now stands.
func NewReplay(r io.Reader) *Replay {
	if s, ok := r.(io.Seeker); ok {
		if origin, err := s.Seek(0, io.SeekCurrent); err == nil {
			return &Replay{r: r, seeker: s, origin: origin}
		}
	}
	return &Replay{r: r}
}

func (r *Replay) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	if r.seeker == nil && !r.lost {
		r.kept = append(r.kept, p[:n]...)
		if len(r.kept) > maxReplay {
			r.kept, r.lost = nil, true
		}
	}
	return n, err
}

// Again returns a reader of the same bytes from their start, or nil if they are
// gone. The Replay must not be used after it.
func (r *Replay) Again() io.Reader {
	if r.lost {
		return nil
	}
	if r.seeker == nil {
		return io.MultiReader(bytes.NewReader(r.kept), r.r)
	}
	if _, err := r.seeker.Seek(r.origin, io.SeekStart); err != nil {
		return nil
	}
	return r.r
}
