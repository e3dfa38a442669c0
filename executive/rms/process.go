package rms

import (
	"context"
	"io/fs"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
)

// An Owner is the process behind a [Process]. If it also has the methods
// ChargeMemory(bytes int) error and RefundMemory(bytes int), it pays for buffers.
type Owner interface {
	// Subject returns the process's UIC and the privileges now enabled.
	Subject() security.Subject
	// HostAccess is false for a process that is confined.
	HostAccess() bool
	// Home is the host path of the account's login folder.
	Home() string
	// ChargeOpen takes one of FILLM, and one of ENQLM too if shared is set.
	ChargeOpen(shared bool) error
	// RefundOpen gives back what ChargeOpen took.
	RefundOpen(shared bool)
	// CountIO counts one read or write: direct for a disk, and otherwise buffered.
	CountIO(direct bool)
	// HasDevice reports whether there is a mailbox or other device of this
	// name, which has no underscore or colon: MBA12.
	HasDevice(name string) bool
	// OpenDevice opens a device that HasDevice knows.
	OpenDevice(ctx context.Context, name string, options Options) (device.Stream, error)
}

// ProcessConfig describes the first process of a job.
type ProcessConfig struct {
	Owner    Owner
	Names    *logical.View
	Folder   string          // The host path of the default directory.
	Umask    fs.FileMode     // Gives the default protection.
	Terminal device.Terminal // Behind /dev/stdin and /dev/fd/N. It may be nil.
}

// A Process is the files as one process sees them. Its standard streams and
// channels belong to the process's own goroutine; the rest is safe for
// concurrent use.
type Process struct {
	system   *System
	owner    Owner
	names    *logical.View
	terminal device.Terminal
	defaults atomic.Pointer[defaults]

	standard [standardCount]standardStream
	channels []device.Stream
	depth    int

	job       *jobState
	buffering atomic.Bool // A file may hold records that the host has not seen.

	mu    sync.Mutex
	files map[*File]struct{}
}

// defaults is what a subprocess inherits. It is replaced and never changed, so
// that processes can share it.
type defaults struct {
	directory  []spec.Word
	protection security.Protection
	chosen     bool // The protection was set by a command, and not by the umask.
	extended   bool
}

// NewProcess returns the file state of a process. Its standard streams are the
// null device until they are bound.
func (s *System) NewProcess(config ProcessConfig) *Process {
	p := &Process{system: s, owner: config.Owner, names: config.Names, terminal: config.Terminal, job: &jobState{}}
	protection := protectionOf(fs.ModePerm &^ config.Umask)
	disk, directory := s.diskFor(spec.HostWords(config.Folder))
	if !disk.isHost {
		n := logical.NewName(defaultDevice, security.Supervisor, disk.Device)
		_, _ = p.names.Define(logical.ProcessTable, n) // Only a quota too small to run with can refuse.
	}
	p.defaults.Store(&defaults{directory: directory, protection: protection})
	return p
}

// NewChild returns the state of a process that inherits p's default directory,
// default protection and parse style, and no open file. The terminal may be nil.
func (p *Process) NewChild(owner Owner, names *logical.View, terminal device.Terminal) *Process {
	child := &Process{system: p.system, owner: owner, names: names, terminal: terminal, job: p.job}
	child.defaults.Store(p.defaults.Load())
	if disk := p.names.Lookup(defaultDevice); disk != nil && disk.Text() != p.system.HostDisk() {
		_, _ = names.Define(logical.ProcessTable, *disk) // Only a quota too small to run with can refuse.
	}
	return child
}

func (p *Process) changeDefaults(change func(*defaults)) {
	d := *p.defaults.Load()
	change(&d)
	p.defaults.Store(&d)
}

// Extended reports whether the parse style is EXTENDED.
func (p *Process) Extended() bool { return p.defaults.Load().extended }

// SetExtended changes the parse style.
func (p *Process) SetExtended(extended bool) {
	p.changeDefaults(func(d *defaults) { d.extended = extended })
}

// Protection returns the protection of new files.
func (p *Process) Protection() security.Protection { return p.defaults.Load().protection }

// SetProtection changes the protection of new files.
func (p *Process) SetProtection(code security.Protection) {
	p.changeDefaults(func(d *defaults) { d.protection, d.chosen = code, true })
}

// Close closes every file that the process still has open, except the streams
// given to Bind and Enter.
func (p *Process) Close(ctx context.Context) error {
	defer p.DeallocateAll()
	var errs []error
	for i := range p.standard {
		errs = append(errs, p.standard[i].close(ctx))
	}
	for _, stream := range p.channels {
		if stream != nil {
			errs = append(errs, stream.Close(ctx))
		}
	}
	p.channels = nil
	for _, f := range p.openFiles() {
		switch {
		case p.isBound(f):
		case f.pending != nil:
			f.Discard()
		default:
			errs = append(errs, f.Close(ctx))
		}
	}
	return firstError(errs...)
}

func (p *Process) openFiles() []*File {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.files) == 0 {
		return nil
	}
	return slices.Collect(maps.Keys(p.files))
}

func (p *Process) remember(f *File) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.files == nil {
		p.files = map[*File]struct{}{}
	}
	p.files[f] = struct{}{}
}

func (p *Process) forget(f *File) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.files, f)
}
