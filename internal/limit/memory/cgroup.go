//go:build linux

package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// groupLimit returns the least limit of the process's control groups and their parents,
// of version 1 or 2, or +Inf. root is the file system.
func groupLimit(root fs.FS) float64 {
	limit := math.Inf(1)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // number, controllers, path
		kind, file := "cgroup2", "memory.max"
		switch {
		case len(fields) < 3:
			continue
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			kind, file = "cgroup", "memory.limit_in_bytes"
		case fields[1] != "":
			continue
		}
		mount, top := mountOf(root, kind)
		// In a container, the mount may show only the part below one group.
		for group := path.Clean("/" + strings.TrimPrefix(fields[2], top)); ; group = path.Dir(group) {
			limit = min(limit, numberIn(root, path.Join(mount, group, file), "", 1))
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// mountOf returns where a kind of control group is mounted, and the group at its top.
func mountOf(root fs.FS, kind string) (mount, top string) {
	mounts, _ := fs.ReadFile(root, "proc/self/mountinfo")
	for line := range strings.Lines(string(mounts)) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after)
		if len(place) > 4 && len(system) > 2 && system[0] == kind &&
			(kind == "cgroup2" || slices.Contains(strings.Split(system[2], ","), "memory")) {
			return strings.TrimPrefix(place[4], "/"), place[3]
		}
	}
	if kind == "cgroup" {
		return "sys/fs/cgroup/memory", "/"
	}
	return "sys/fs/cgroup", "/"
}

// numberIn returns unit times the number after a label in a file, or else +Inf.
func numberIn(root fs.FS, file, label string, unit float64) float64 {
	text, _ := fs.ReadFile(root, file)
	if _, rest, _ := strings.Cut(string(text), label); len(strings.Fields(rest)) > 0 {
		if v, err := strconv.ParseFloat(strings.Fields(rest)[0], 64); err == nil {
			return unit * v
		}
	}
	return math.Inf(1)
}
