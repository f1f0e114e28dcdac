package patience

import (
	"context"
	"errors"
	"io"
	"testing"

	"example.com/lpsolve/internal/limit/threads"
)

func TestBlockedWorkIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if ran := false; !Do(ctx, 0, func() { ran = true }) || !ran {
		t.Error("work that ends was not waited for")
	}
	cancel()
	unread, pipe := io.Pipe()
	defer func() { _ = unread.Close() }()
	if _, err := (Writer{ctx, pipe}).Write([]byte("x")); !errors.Is(err, context.Canceled) {
		t.Errorf("a blocked write gave %v", err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	caught := threads.Catch(func() { Do(t.Context(), Grace, func() { panic("broken") }) })
	if caught == nil || caught.Cause != "broken" {
		t.Errorf("recovered %v", caught)
	}
}
