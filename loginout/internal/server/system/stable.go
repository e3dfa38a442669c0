package system

import (
	"os"
	"slices"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/loginout/internal/harness"
)

// underTest is what dclsh --test has asked of a system. All is empty otherwise.
type underTest struct{ statusFile, coverageFolder, stableFolder string }

func (c Config) underTest() (t underTest) {
	t.statusFile, _ = c.Environment.Lookup(harness.StatusFile)
	t.coverageFolder, _ = c.Environment.Lookup(harness.CoverageFolder)
	t.stableFolder, _ = c.Environment.Lookup(harness.StableFolder)
	return t
}

// Stable reports whether the system has fixed names and a fixed clock. Such a
// system must not end while it is idle, or its PIDs would depend on the host's speed.
func (s *System) Stable() bool { return s.test.stableFolder != "" }

func (s *System) ownerName() string {
	if s.Stable() {
		return harness.User
	}
	return unixName()
}

// stabilize gives a stable system its node, disk and clock.
func (s *System) stabilize(settings *executive.Config) {
	if !s.Stable() {
		return
	}
	settings.Node, settings.FixedTime = harness.Node, harness.Start()
	settings.Files.PreferredDisk = harness.Disk
	isDisk := func(d rms.VolumeDefinition) bool { return d.Folder == s.test.stableFolder }
	if !slices.ContainsFunc(settings.Files.Volumes, isDisk) {
		disk := rms.VolumeDefinition{Device: harness.Disk, Folder: s.test.stableFolder, Label: harness.Node}
		settings.Files.Volumes = append(settings.Files.Volumes, disk)
	}
}

// noteStatus leaves the final status of a login for the script's step "status".
// If it cannot, that step fails for want of the file.
func (s *System) noteStatus(final status.Status) {
	if s.test.statusFile != "" {
		_ = os.WriteFile(s.test.statusFile, []byte(final.Hex()), 0o600)
	}
}
