package rms

import (
	"unsafe"

	"dclsh/executive/rms/internal/spec"
)

// Footprint returns about how many bytes of memory the search holds now. A
// caller that keeps a search, or the entries that it finds, charges that to a quota.
func (s *Search) Footprint() int {
	const folderBytes, entryBytes = 256, 256
	return s.targetBytes + s.nameBytes + cap(s.folders)*folderBytes + cap(s.entries)*entryBytes
}

func footprintOfNames(names []candidate) int {
	bytes := cap(names) * int(unsafe.Sizeof(candidate{}))
	for i := range names {
		bytes += len(names[i].family.Name) + len(names[i].family.Older())*int(unsafe.Sizeof(0))
	}
	return bytes
}

// Footprint returns about how many bytes of memory the filter holds.
func (f *Filter) Footprint() int { return footprintOf(f.targets) }

func footprintOf(targets []target) int {
	return cap(targets)*int(unsafe.Sizeof(target{})) + wordBytes(targets)
}

// wordBytes returns how much the names and directories of targets take.
func wordBytes(targets []target) (bytes int) {
	const symbolSize, wordSize = int(unsafe.Sizeof(spec.Word{}[0])), int(unsafe.Sizeof(spec.Word{}))
	for i := range targets {
		t := &targets[i]
		bytes += (len(t.Name) + len(t.Type)) * symbolSize
		for _, levels := range [...][]spec.Word{t.Root, t.Directory} {
			for _, level := range levels {
				bytes += wordSize + len(level)*symbolSize
			}
		}
	}
	return bytes
}
