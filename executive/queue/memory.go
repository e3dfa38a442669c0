package queue

import (
	"dclsh/executive"
	"dclsh/executive/status"
)

// Entries outlive the process that made them, so no quota can be charged for
// them, and they are read into memory again at every boot. Those of one user
// may together take this part of the PGFLQUOTA of whoever adds to them.
const shareOfQuota = 4

// footprint returns about how many bytes of memory an entry for the request takes.
func (r *Request) footprint() int {
	const perEntry, perFile, perText = 1024, 192, 32
	bytes := perEntry + len(r.Note) + len(r.Log)
	for _, parameter := range r.Parameters {
		bytes += perText + len(parameter)
	}
	for _, file := range r.Files {
		bytes += perFile + len(file.Spec) + len(file.Layout.Setup)
	}
	return bytes
}

// checkRoom refuses to let a user's entries grow by so many bytes, if they would then take too much.
func (m *Manager) checkRoom(p *executive.Process, username string, growth int) error {
	limit := p.Info().Limits[executive.PGFLQUOTA] * executive.Pagelet / shareOfQuota
	if growth > 0 && int64(m.footprints[username]+growth) > limit {
		return status.LIMIT.With("the size in bytes of one user's jobs", limit)
	}
	return nil
}
