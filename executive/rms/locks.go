package rms

import (
	"slices"
	"sync"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/status"
)

// lockTable records who has each file open. It binds the processes of this
// system, and not host programs.
type lockTable struct {
	mu   sync.Mutex
	open map[folder.ID][]*File
	// ends keeps two who add to a file in Update mode from choosing the same end.
	ends sync.Mutex
}

// admits reports whether a file that is open with o may be opened with later too.
// A reader needs only the writer's consent, where RMS would have it give its own.
func (o Options) admits(later Options) bool {
	if (o.IgnoreLocks && o.Access == Read) || (later.IgnoreLocks && later.Access == Read) {
		return true
	}
	if later.Access == Read {
		return o.Access == Read || o.Share != ShareDefault || o.Log
	}
	if o.Access == Read {
		return later.Log || (o.Share == ShareWrite && later.admits(o))
	}
	return o.Share == ShareWrite && later.Share == ShareWrite
}

// disagree reports whether one opener would write a file that the other takes for another organization.
func disagree(a, b *File) bool {
	return a.organization != b.organization && (a.options.Access != Read || b.options.Access != Read)
}

// acquire enters f, and returns the logs whose buffers it should see first.
func (t *lockTable) acquire(f *File) (logs []*File, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, other := range t.open[f.id] {
		ownLog := other.options.OthersOnly && other.process == f.process
		if ownLog || !other.options.admits(f.options) || disagree(f, other) {
			return nil, status.FLK
		}
		if other.options.Log {
			logs = append(logs, other)
		}
	}
	if t.open == nil {
		t.open = map[folder.ID][]*File{}
	}
	t.open[f.id] = append(t.open[f.id], f)
	return logs, nil
}

func (t *lockTable) release(f *File) {
	t.mu.Lock()
	defer t.mu.Unlock()
	others := slices.DeleteFunc(t.open[f.id], func(other *File) bool { return other == f })
	if len(others) == 0 {
		delete(t.open, f.id)
	} else {
		t.open[f.id] = others
	}
}

// writers returns those who have a file open for writing.
func (t *lockTable) writers(id folder.ID) (writers []*File) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, f := range t.open[id] {
		if f.options.Access != Read {
			writers = append(writers, f)
		}
	}
	return writers
}

// isExclusive reports whether a writer has a file all to itself.
func (t *lockTable) isExclusive(id folder.ID) bool {
	return slices.ContainsFunc(t.writers(id), func(f *File) bool { return !f.options.admits(Options{}) })
}
