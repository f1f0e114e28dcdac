package input

import (
	"bytes"
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// systemHas reports whether the process can get so many more bytes, within its
// limits on address space, its control group's and the machine's. idle is address
// space that the heap holds unused.
func systemHas(more, idle int64) bool {
	if fresh := more - idle/2; fresh > 0 {
		trial, err := syscall.Mmap(-1, 0, int(min(fresh, math.MaxInt)), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE|syscall.MAP_NORESERVE)
		if err != nil || syscall.Munmap(trial) != nil {
			return false
		}
	}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	_, group, _ := strings.Cut(string(groups), "0::")
	limit := min(numberIn("/sys/fs/cgroup"+strings.TrimSpace(group)+"/memory.max", ""), numberIn("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""))
	return more < limit && more/2048 < numberIn("/proc/meminfo", "MemAvailable:")
}

// numberIn returns the number after a label in a file, or else the largest.
func numberIn(path, label string) int64 {
	text, _ := os.ReadFile(path)
	if _, rest, _ := bytes.Cut(text, []byte(label)); len(bytes.Fields(rest)) > 0 {
		if v, err := strconv.ParseInt(string(bytes.Fields(rest)[0]), 10, 64); err == nil {
			return v
		}
	}
	return math.MaxInt64
}
