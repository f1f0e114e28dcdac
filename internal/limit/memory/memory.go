// Package memory keeps the process within the memory that it may use. Go cannot recover
// from an allocation that fails, so large ones are forecast, and the rest is watched.
package memory

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
	"time"
)

// Size is a number of bytes.
type Size int64

func (s Size) String() string {
	if s >= 1<<30 {
		return fmt.Sprintf("%.1f GiB", float64(s)/(1<<30))
	}
	return fmt.Sprintf("%.3g MiB", float64(s)/(1<<20))
}

// Shortage says that the work needs more memory than it may have.
type Shortage struct {
	Needed, Limit Size
	// Given says that the limit is the user's own.
	Given bool
}

func (s *Shortage) Error() string {
	return fmt.Sprintf("the model is too large for the memory limit of %v: it needs at least %v", s.Limit, s.Needed)
}

type limitKey struct{}

// WithLimit returns a context whose work may use so much memory, if the system has it.
func WithLimit(ctx context.Context, limit Size) context.Context {
	if limit == 0 {
		return ctx
	}
	return context.WithValue(ctx, limitKey{}, limit)
}

// Given returns the limit of WithLimit, or 0.
func Given(ctx context.Context) Size {
	given, _ := ctx.Value(limitKey{}).(Size)
	return given
}

// Limit returns the given limit or the system's, whichever is less.
func Limit(ctx context.Context) Size {
	if given := Given(ctx); given > 0 {
		return min(given, systemLimit())
	}
	return systemLimit()
}

// small is the use that any system is taken to allow, which spares small models the
// cost of asking it.
const small = 16 << 20

// systemLimit is what the machine, the process's limits and its control groups allow.
var systemLimit = sync.OnceValue(func() Size {
	limit := allowedBySystem()
	if tuning {
		collectBelow(limit)
	}
	return limit
})

var tuning bool

// TuneCollector has the garbage collector work harder as the process nears the system's
// limit, or the given one if that is not 0. It is for a main package, before any work.
func TuneCollector(limit Size) {
	tuning = true
	if limit > 0 {
		collectBelow(forRuntime(limit))
	}
}

// forRuntime returns what a limit on the process leaves once the program's own code is in memory.
func forRuntime(limit Size) Size {
	const code = 12 << 20
	return max(limit-code, limit/2)
}

func collectBelow(limit Size) { debug.SetMemoryLimit(min(int64(limit), debug.SetMemoryLimit(-1))) }

// InUse returns the size of the heap's objects, with any garbage.
func InUse() Size { return Size(statistics().HeapAlloc) }

// statistics stops the program for some microseconds. Package runtime/metrics would not,
// but it adds half a millisecond to every start.
func statistics() *runtime.MemStats {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return &stats
}

// Reserve returns a *Shortage if so much more cannot be allocated within the limit.
func Reserve(ctx context.Context, more Size) error {
	given := Given(ctx)
	if given == 0 && more < small/4 {
		return nil // it is left to Watch
	}
	return check(given, more)
}

// Crowded reports whether work that keeps adding small objects must stop. Those take more than their
// size, and the collector needs room beside them.
func Crowded(ctx context.Context) bool {
	const usableShare = 0.75
	given := Given(ctx)
	if given == 0 {
		return false // the system's limit has its own margin, and is left to Watch
	}
	return check(Size(usableShare*float64(forRuntime(given))), 0) != nil
}

func check(given, more Size) error {
	s := &Shortage{Needed: InUse() + more, Limit: math.MaxInt64}
	if s.Needed > small {
		s.Limit = systemLimit()
	}
	if given > 0 && given <= s.Limit {
		s.Limit, s.Given = given, true
	}
	if s.Needed > s.Limit && more <= s.Limit {
		runtime.GC()
		s.Needed = InUse() + more
	}
	if s.Needed > s.Limit {
		return s
	}
	return nil
}

// watchEvery is short enough that little can be allocated between two looks.
const watchEvery = 20 * time.Millisecond

// Watch returns a context that ends, with a *Shortage as its cause, if the memory in use
// passes the limit.
func Watch(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	given := Given(ctx)
	var look func()
	look = func() {
		if ctx.Err() != nil {
			return
		}
		if err := check(given, 0); err != nil {
			cancel(err)
			return
		}
		time.AfterFunc(watchEvery, look)
	}
	time.AfterFunc(watchEvery, look)
	return ctx, func() { cancel(nil) }
}
