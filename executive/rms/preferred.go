package rms

import (
	"slices"

	"dclsh/executive/rms/internal/spec"
)

// diskFor returns the disk by which a host folder is named, and the folder's
// levels on it. That is the host's own, unless [Config.PreferredDisk] holds the folder.
func (s *System) diskFor(levels []spec.Word) (*volume, []spec.Word) {
	set := s.volumeSet()
	if s.config.PreferredDisk == "" {
		return set.host, levels
	}
	v := set.named(s.config.PreferredDisk)
	if v == nil || len(levels) < len(v.folder) {
		return set.host, levels
	}
	sameName := func(a, b spec.Word) bool { return a.Spelling() == b.Spelling() }
	if !slices.EqualFunc(levels[:len(v.folder)], v.folder, sameName) {
		return set.host, levels
	}
	return v, levels[len(v.folder):]
}

// onHostFolder puts a target in a host folder.
func (s *System) onHostFolder(t *target, levels []spec.Word) {
	v, directory := s.diskFor(levels)
	t.onVolume(v)
	t.Directory = directory
}
