// Package durable remembers what a job has changed, so that it can later wait
// for the disk to have just that. Closing a file then costs no wait.
package durable

import (
	"cmp"
	"path/filepath"
	"sync"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
)

// maxTracked bounds the files and folders that are synced one by one. Beyond
// it, one sync of each whole file system is quicker.
const maxTracked = 128

// Changes is a set of files and folders that may not be on the disk yet. The
// zero value is empty. It is safe for concurrent use.
type Changes struct {
	// syncing makes a second Sync wait for what the first has taken from the set.
	syncing sync.Mutex

	mu      sync.Mutex
	pending pending
}

type pending struct {
	paths       map[folder.ID][2]string // The paths that each file may have by now.
	fileSystems map[uint64]string       // A folder on each that is to be synced whole.
}

// Add notes a file or folder. A version's path changes when a newer one is made,
// so it may have a second.
func (c *Changes) Add(id folder.ID, path, laterPath string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := &c.pending
	_, known := p.paths[id]
	switch {
	case p.fileSystems[id.Device] != "":
	case !known && len(p.paths) >= maxTracked:
		p.addFileSystem(id.Device, filepath.Dir(path))
	case p.paths == nil:
		p.paths = map[folder.ID][2]string{id: {path, laterPath}}
	default:
		p.paths[id] = [2]string{path, laterPath}
	}
}

func (p *pending) addFileSystem(device uint64, path string) {
	if p.fileSystems == nil {
		p.fileSystems = map[uint64]string{}
	}
	p.fileSystems[device] = path
}

// AddFileSystem notes that anything may have changed on the file system that
// holds a folder.
func (c *Changes) AddFileSystem(path string) {
	st, err := folder.StateAt(path)
	if err != nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pending.addFileSystem(st.ID().Device, path)
}

// Remove forgets a file, and reports whether it was in the set.
func (c *Changes) Remove(id folder.ID) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	_, known := c.pending.paths[id]
	delete(c.pending.paths, id)
	return known
}

// Sync waits until all that is in the set is on the disk, and empties it.
func (c *Changes) Sync() (err error) {
	c.syncing.Lock()
	defer c.syncing.Unlock()
	c.mu.Lock()
	p := c.pending
	c.pending = pending{}
	c.mu.Unlock()

	for id, paths := range p.paths {
		if p.fileSystems[id.Device] != "" {
			continue
		}
		found, syncErr := syncOne(id, paths)
		err = cmp.Or(err, syncErr)
		if !found {
			p.addFileSystem(id.Device, filepath.Dir(paths[0]))
		}
	}
	for _, path := range p.fileSystems {
		err = cmp.Or(err, syncAround(path))
	}
	return err
}

// syncOne syncs a file, if it still has one of the paths and may be read.
func syncOne(id folder.ID, paths [2]string) (found bool, err error) {
	for _, path := range paths {
		if st, err := folder.StateAt(path); err != nil || st.ID() != id {
			continue
		}
		fd, err := unix.Open(path, unix.O_RDONLY|unix.O_NONBLOCK|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
		if err != nil {
			return false, nil
		}
		defer unix.Close(fd)
		return true, Descriptor(fd)
	}
	return false, nil
}

// syncAround syncs the file system of a folder, or of the nearest above it that is left.
func syncAround(path string) error {
	for {
		fd, err := unix.Open(path, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
		if err == nil {
			defer unix.Close(fd)
			return syncFileSystem(fd)
		}
		above := filepath.Dir(path)
		if above == path {
			return err
		}
		path = above
	}
}

// Descriptor waits until an open file or folder is on the disk. A file system
// that has no such call has nothing to wait for.
func Descriptor(fd int) error {
	for {
		switch err := syncFile(fd); err {
		case unix.EINTR:
		case unix.EINVAL, unix.ENOTSUP, unix.ENOSYS, unix.EROFS:
			return nil
		default:
			return err
		}
	}
}
