// Package patience waits for work that may not notice that its time is up, such as a
// read from a pipe that nobody writes to.
package patience

import (
	"context"
	"io"
	"time"

	"example.com/lpsolve/internal/limit/threads"
)

// Grace is how long work is given to stop by itself, and to say how far it got.
const Grace = 500 * time.Millisecond

// Do runs work, and reports whether it ended within grace of ctx being done. If not,
// the work is abandoned, and the caller must not look at what it writes to.
func Do(ctx context.Context, grace time.Duration, work func()) (ended bool) {
	if ctx.Done() == nil {
		work()
		return true
	}
	done := make(chan *threads.Panic, 1)
	go func() { done <- threads.Catch(work) }()
	var caught *threads.Panic
	select {
	case caught = <-done:
	case <-ctx.Done():
		select {
		case caught = <-done:
		case <-time.After(grace):
			return false
		}
	}
	if caught != nil {
		panic(caught)
	}
	return true
}

// Writer gives up on a write that is still blocked a moment after its context is done.
type Writer struct {
	Context context.Context
	To      io.Writer
}

func (w Writer) Write(p []byte) (int, error) {
	var n int
	var err error
	if !Do(w.Context, Grace, func() { n, err = w.To.Write(p) }) {
		return 0, context.Cause(w.Context)
	}
	return n, err
}
