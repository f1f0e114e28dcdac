// Package threads starts the goroutines of a solve. A panic in one comes back to whoever waits for
// it, and so cannot end a program that embeds the solver.
package threads

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Panic is a panic that has been carried over from another goroutine.
type Panic struct {
	Cause string
	Stack []byte
}

func (p *Panic) Error() string { return p.Cause + "\n\n" + string(p.Stack) }

// Catch runs work, and returns its panic or nil.
func Catch(work func()) (caught *Panic) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Panic:
			caught = cause
		default:
			caught = &Panic{fmt.Sprint(cause), debug.Stack()}
		}
	}()
	work()
	return nil
}

// Group is some goroutines. The zero value is ready.
type Group struct {
	// OnPanic, if set, is called after a goroutine has panicked, to stop the others.
	OnPanic func()

	running sync.WaitGroup
	first   atomic.Pointer[Panic]
}

// Go runs work on a new goroutine.
func (g *Group) Go(work func()) { g.running.Go(func() { g.Run(work) }) }

// Run runs work on the caller's goroutine, as one of the group.
func (g *Group) Run(work func()) {
	if caught := Catch(work); caught != nil {
		g.first.CompareAndSwap(nil, caught)
		if g.OnPanic != nil {
			g.OnPanic()
		}
	}
}

// Wait returns once all have ended. If one has panicked, so does Wait.
func (g *Group) Wait() {
	g.running.Wait()
	if caught := g.first.Load(); caught != nil {
		panic(caught)
	}
}

type ownerKey struct{}

// WithOwner returns a context for work that may leave goroutines behind, and the group that has them.
func WithOwner(ctx context.Context) (context.Context, *Group) {
	owner := &Group{}
	return context.WithValue(ctx, ownerKey{}, owner), owner
}

// Detach runs work on a goroutine that the caller need not wait for. The context's owner does, if
// there is one. A command has none, since it is about to exit.
func Detach(ctx context.Context, work func()) *Group {
	g := &Group{}
	g.Go(work)
	if owner, ok := ctx.Value(ownerKey{}).(*Group); ok {
		owner.Go(g.Wait)
	}
	return g
}
