package keyedfile

import (
	"context"
	"os"
	"sync"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/recordstream"
	"dclsh/executive/rms/internal/table"
	"dclsh/executive/status"
)

// maxStamps bounds how many closed files are remembered as sound.
const maxStamps = 1024

// A Registry holds the open files of a system, one for each host file. The zero
// Registry is ready for use.
type Registry struct {
	mu   sync.Mutex
	open map[identity]*sharedFile
	// stamps spares a file that was last closed by a writer the check of all its pages.
	stamps map[identity]table.Stamp
}

type identity struct{ device, inode uint64 }

// A sharedFile is a file of our format, as all its openers share it.
type sharedFile struct {
	registry   *Registry
	identity   identity
	references int // The registry's mutex guards it.

	// gate lets one opener at a time join or leave. It is taken before the table's mutex.
	gate    sync.Mutex
	table   *table.Table // It is nil while there are no openers.
	file    recordstream.File
	openers int
	writers int
	// excluders counts the openers that admit no other writer.
	excluders int
}

// find returns the shared state of a host file. The caller releases it.
func (r *Registry) find(f *os.File) (*sharedFile, error) {
	var st unix.Stat_t
	if err := unix.Fstat(int(f.Fd()), &st); err != nil {
		return nil, err
	}
	id := identity{uint64(st.Dev), st.Ino}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.open == nil {
		r.open, r.stamps = map[identity]*sharedFile{}, map[identity]table.Stamp{}
	}
	if r.open[id] == nil {
		r.open[id] = &sharedFile{registry: r, identity: id}
	}
	r.open[id].references++
	return r.open[id], nil
}

func (s *sharedFile) release() {
	r := s.registry
	r.mu.Lock()
	defer r.mu.Unlock()
	s.references--
	if s.references == 0 {
		delete(r.open, s.identity)
	}
}

// swapStamp stores the file's stamp, and returns the one that it had.
func (s *sharedFile) swapStamp(stamp table.Stamp) table.Stamp {
	r := s.registry
	r.mu.Lock()
	defer r.mu.Unlock()
	former := r.stamps[s.identity]
	if len(r.stamps) == maxStamps {
		clear(r.stamps)
	}
	r.stamps[s.identity] = stamp
	return former
}

// join counts one more opener, and opens the table for it if need be.
func (s *sharedFile) join(ctx context.Context, f *os.File, o Options) error {
	s.gate.Lock()
	defer s.gate.Unlock()
	if (o.Write && s.excluders > 0) || (!o.AdmitWriters && s.writers > 0) {
		return status.FLK
	}
	if s.table == nil {
		opened, err := table.Open(f)
		if err != nil {
			return err
		}
		s.table, opened.Untimed = opened, o.Hidden
	}
	s.table.Lock()
	defer s.table.Unlock()
	if err := s.prepare(ctx, f, o); err != nil {
		s.closeIfUnused()
		return err
	}
	s.count(o, 1)
	return nil
}

func (s *sharedFile) prepare(ctx context.Context, f *os.File, o Options) error {
	// For a later opener this shows that no other program has replaced the file's contents.
	layout, err := decodeLayout(s.table.Get(layoutKey))
	if err != nil {
		return err
	}
	if s.openers == 0 {
		s.file = recordstream.File{Layout: layout, Mutex: s.table}
		s.file.Store = s.store(nil)
	}
	if o.Write && s.writers == 0 {
		return s.table.StartWriting(ctx, f, s.swapStamp(table.Stamp{}))
	}
	return nil
}

func (s *sharedFile) count(o Options, change int) {
	s.openers += change
	if o.Write {
		s.writers += change
	}
	if !o.AdmitWriters {
		s.excluders += change
	}
}

// leave undoes join. What a writer has changed is on the disk when it returns nil.
func (s *sharedFile) leave(o Options) (err error) {
	s.gate.Lock()
	defer s.gate.Unlock()
	s.table.Lock()
	defer s.table.Unlock()
	s.count(o, -1)
	switch {
	case o.Write && s.writers == 0:
		var stamp table.Stamp
		stamp, err = s.table.StopWriting()
		s.swapStamp(stamp)
	case o.Write:
		err = s.table.Commit()
	}
	s.closeIfUnused()
	return err
}

func (s *sharedFile) closeIfUnused() {
	if s.openers == 0 {
		s.table.Close()
		s.table = nil
	}
}
