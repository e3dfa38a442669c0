package rms

import (
	"context"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// specialPath returns the host path of a target under /dev or /proc, or "".
func (t *target) specialPath() string {
	const deepest = 3
	if len(t.Root) > 0 || len(t.Directory) == 0 || len(t.Directory) > deepest || len(t.Name) == 0 {
		return ""
	}
	if top := t.Directory[0]; !top.Match("dev") && !top.Match("proc") {
		return ""
	}
	onHostRoot := t.namesDisk() && len(t.volume.folder) == 0
	hasType := len(t.Type) > 0 && t.explicit.Has(spec.TypeField)
	if !onHostRoot || hasType || spec.AnyWild(t.Directory) || t.Name.IsWild() {
		return ""
	}
	return spec.JoinPath(spec.SpellPath("/", t.Directory), t.Name.Spelling())
}

// descriptor returns which of the caller's descriptors the target names, or -1.
// Opened as files, those paths would give the system's own.
func (t *target) descriptor() int {
	path := t.specialPath()
	switch path {
	case "":
		return -1
	case "/dev/stdin", "/dev/tty":
		return 0
	case "/dev/stdout":
		return 1
	case "/dev/stderr":
		return 2
	}
	number := strings.TrimPrefix(strings.TrimPrefix(path, "/dev/fd/"), "/proc/self/fd/")
	if n, err := strconv.ParseUint(number, 10, 16); err == nil {
		return int(n)
	}
	return -1
}

func (p *Process) isOwnTerminal(t *target) bool {
	return p.terminal != nil && strings.Trim(p.terminal.Name(), "_:") == t.physical()
}

// openDevice opens a target that is not a file in a folder.
func (p *Process) openDevice(ctx context.Context, t *target, options Options) (device.Stream, error) {
	if err := p.checkDevice(t); err != nil {
		return nil, err
	}
	switch {
	case t.forImage:
		stream, err := p.ImageStream(ctx, Standard(t.channel-1))
		if err != nil {
			return nil, err
		}
		return device.Borrow(stream), nil
	case t.channel != 0:
		if stream := p.channel(t.channel); stream != nil {
			return device.Borrow(stream), nil
		}
		return nil, status.IVCHAN
	case t.isNull():
		return device.Null{}, nil
	case t.descriptor() >= 0:
		return p.openDescriptor(ctx, t, options)
	case !p.isOwnTerminal(t):
		return p.owner.OpenDevice(ctx, t.physical(), options)
	case options.Access == Read || options.Access == Update:
		return p.terminal.Input(), nil
	}
	return p.terminal.Output(), nil
}

func (p *Process) openDescriptor(ctx context.Context, t *target, options Options) (device.Stream, error) {
	n := t.descriptor()
	switch {
	case p.terminal == nil && n <= int(Error):
		return device.Borrow(p.Bound(Standard(n))), nil
	case p.terminal == nil:
		return nil, status.DNR
	case n == 0:
		return p.terminal.Input(), nil
	case n == 1:
		return p.terminal.Output(), nil
	case n == 2:
		return p.terminal.ErrorOutput(), nil
	case !p.owner.HostAccess():
		return nil, status.PRV
	}
	handle, err := p.terminal.Descriptor(ctx, n)
	if err != nil {
		return nil, status.FNF
	}
	return p.newBlockingStream(p.show(t).String(), handle, options)
}

// openSpecial opens a named pipe or a host device.
func (p *Process) openSpecial(
	ctx context.Context, e *Entry, f *folder.Folder, name string, mode fs.FileMode, options Options,
) (device.Stream, error) {
	switch {
	case mode.IsDir() && options.Access == Read:
		return device.Null{}, nil // A directory file has no records to show.
	case mode.IsDir():
		return nil, status.IOP
	case f.Confined():
		return nil, status.PRV
	}
	flags := os.O_WRONLY
	switch options.Access {
	case Read:
		flags = os.O_RDONLY
	case Update:
		flags = os.O_RDWR
	}
	// A named pipe does not open until its other end does.
	opening := inBackground(func() (*os.File, error) { return f.OpenFile(name, flags) })
	handle, done, err := opening.wait(ctx)
	if !done {
		go func() {
			if other, err := f.OpenFile(name, os.O_RDWR|unix.O_NONBLOCK); err == nil {
				defer other.Close()
			}
			if late := <-opening; late.err == nil {
				late.value.Close()
			}
		}()
	}
	if err != nil {
		return nil, hostError(err, status.ACC)
	}
	return p.newBlockingStream(e.String(), handle, options)
}
