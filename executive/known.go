package executive

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// maxKnownFiles bounds the list of known files.
const maxKnownFiles = 10000

// A KnownFile is a file that INSTALL has listed. Being known changes nothing about how it runs.
type KnownFile struct {
	// Path is the host path, which identifies the entry.
	Path string
	// Directory and Name are the two halves of the specification, as it was when the file was listed.
	Directory, Name string
	// Attributes names the qualifiers that it was listed with, such as OPEN.
	Attributes []string
	// Privileges are those that it was listed with. They are never granted.
	Privileges security.Privileges
}

// KnownFiles is a system's list of known files. It is safe for concurrent use.
type KnownFiles struct {
	mu     sync.Mutex
	byPath map[string]KnownFile
}

// KnownFiles returns the list of known files, which is empty at boot.
func (s *System) KnownFiles() *KnownFiles { return &s.known }

// Lookup returns the entry for a host path.
func (k *KnownFiles) Lookup(path string) (file KnownFile, found bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	file, found = k.byPath[path]
	return file, found
}

// Put adds an entry, or replaces the one with the same path.
func (k *KnownFiles) Put(file KnownFile) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if _, found := k.byPath[file.Path]; !found && len(k.byPath) >= maxKnownFiles {
		return status.LIMIT.With("the number of known files", maxKnownFiles)
	}
	if k.byPath == nil {
		k.byPath = map[string]KnownFile{}
	}
	k.byPath[file.Path] = file
	return nil
}

// Remove takes away the entry for a host path, if there is one.
func (k *KnownFiles) Remove(path string) {
	k.mu.Lock()
	defer k.mu.Unlock()
	delete(k.byPath, path)
}

// List returns the entries in order of directory and name.
func (k *KnownFiles) List() []KnownFile {
	k.mu.Lock()
	defer k.mu.Unlock()
	return slices.SortedFunc(maps.Values(k.byPath), func(a, b KnownFile) int {
		return cmp.Or(strings.Compare(a.Directory, b.Directory), strings.Compare(a.Name, b.Name))
	})
}

// writePlaceholder gives a registered image a file in SYS$SYSTEM, for procedures
// that look for an image before they run it. The image runs without the file too.
func (s *System) writePlaceholder(name string) {
	path := filepath.Join(s.config.Files.SysRoot, "sysexe", filepath.Base(strings.ToLower(name)+".exe"))
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return
	}
	defer file.Close()
	_, _ = file.WriteString("This file stands for " + name + ", an image that is built into dclsh.\n")
}
