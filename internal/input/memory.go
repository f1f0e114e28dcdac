package input

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
)

// The memory is looked at after memoryAfter bytes of text, and again whenever
// the text has grown by one part in memoryEvery.
const memoryAfter, memoryEvery = 4 << 20, 4

// checkMemory refuses a model that is about to outgrow the memory, since Go
// cannot recover once it has. Its arrays may double at any line, and solving it
// would take more than that anyway.
func checkMemory() error {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	used := int64(min(stats.HeapInuse, math.MaxInt64/4))
	if more := 3*used/2 + 128<<20; used > debug.SetMemoryLimit(-1) || !systemHas(more, int64(stats.HeapIdle)) {
		return fmt.Errorf("the model is too large for the memory available; it has taken %d MB so far", used>>20)
	}
	return nil
}
