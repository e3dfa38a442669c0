package rms

import "unsafe"

// Footprint returns about how many bytes of memory the search holds now. A
// caller that keeps a search, or the entries that it finds, charges that to a quota.
func (s *Search) Footprint() int {
	const stopBytes, entryBytes = 256, 192
	return s.targetBytes + s.nameBytes + cap(s.folders)*stopBytes + cap(s.entries)*entryBytes
}

// footprintOfNames counts each name as the host spells it and in capitals.
func footprintOfNames(names []candidate) int {
	bytes := cap(names) * int(unsafe.Sizeof(candidate{}))
	for i := range names {
		bytes += 2*len(names[i].host) + len(names[i].older)*int(unsafe.Sizeof(0))
	}
	return bytes
}

// Footprint returns about how many bytes of memory the filter holds.
func (f *Filter) Footprint() int { return footprintOf(f.targets) }

func footprintOf(targets []target) int {
	const symbolSize, wordSize = int(unsafe.Sizeof(symbol(0))), int(unsafe.Sizeof(word{}))
	bytes := cap(targets) * int(unsafe.Sizeof(target{}))
	for i := range targets {
		t := &targets[i]
		bytes += (len(t.name) + len(t.fileType)) * symbolSize
		for _, levels := range [...][]word{t.root, t.directory} {
			for _, level := range levels {
				bytes += wordSize + len(level)*symbolSize
			}
		}
	}
	return bytes
}
