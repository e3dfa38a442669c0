package memlimit

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// hostLimit returns the least of the size of the memory, the limits of the
// control groups and what the resource limits leave.
func hostLimit() int64 {
	root := os.DirFS("/")
	limit := groupLimit(root)
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		limit = min(limit, int64(machine.Totalram)*int64(machine.Unit))
	}
	// These are the columns of /proc/self/statm that count against each resource.
	const addressSpace, data = 0, 5
	return min(limit, resourceLeft(root, unix.RLIMIT_AS, addressSpace), resourceLeft(root, unix.RLIMIT_DATA, data))
}

// resourceLeft returns how much more a resource limit lets this program map.
func resourceLeft(root fs.FS, resource, column int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	// The runtime has already reserved this much for the heap to grow into.
	const least = 64 << 20
	text, _ := fs.ReadFile(root, "proc/self/statm")
	var pages int64
	if columns := strings.Fields(string(text)); column < len(columns) {
		pages, _ = strconv.ParseInt(columns[column], 10, 64)
	}
	return max(int64(limit.Cur)-pages*int64(os.Getpagesize()), least)
}

// groupLimit returns the lowest limit of this program's control group and those above it.
func groupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		switch {
		case controllers == "":
			limit = min(limit, lowestLimit(root, "sys/fs/cgroup", group, "memory.max"))
		case slices.Contains(strings.Split(controllers, ","), "memory"):
			limit = min(limit, lowestLimit(root, "sys/fs/cgroup/memory", group, "memory.limit_in_bytes"))
		}
	}
	return limit
}

func lowestLimit(root fs.FS, mount, group, file string) int64 {
	limit := int64(math.MaxInt64)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		text, _ := fs.ReadFile(root, path.Join(mount, group, file))
		if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			limit = min(limit, bytes)
		}
		if group == "/" {
			return limit
		}
	}
}
