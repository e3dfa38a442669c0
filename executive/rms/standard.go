package rms

import (
	"context"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Standard names one of the streams that every process has.
type Standard uint8

// The standard streams.
const (
	Input   Standard = iota // SYS$INPUT
	Output                  // SYS$OUTPUT
	Error                   // SYS$ERROR
	Command                 // SYS$COMMAND, and TT
	Pipe                    // SYS$PIPE

	standardCount = iota
)

// String returns the stream's logical name.
func (s Standard) String() string {
	return [...]string{"SYS$INPUT", "SYS$OUTPUT", "SYS$ERROR", "SYS$COMMAND", "SYS$PIPE"}[s]
}

// StandardNamed returns which of SYS$INPUT, SYS$OUTPUT and SYS$ERROR a name is.
// Those are the streams that defining a logical name redirects.
func StandardNamed(name string) (which Standard, ok bool) {
	for which := range Error + 1 {
		if name == which.String() {
			return which, true
		}
	}
	return 0, false
}

func (s Standard) channel() logical.Channel { return logical.Channel(s) + 1 }

// A standardStream has three layers, one for each access mode at which its
// logical name can be defined.
type standardStream struct {
	bound       device.Stream // What the process or the level was given.
	device      string        // Executive mode: the device of the process's own stream.
	levelDevice string        // Supervisor mode: the device of a level's stream, if any.
	redirect    *redirection  // Supervisor mode, in place of that: what DEFINE chose.
	image       device.Stream // User mode, once an image has used it.
	opening     bool
}

// A redirection belongs to the procedure level that made it.
type redirection struct {
	stream device.Stream
	name   logical.Name
	depth  int
}

func (s *standardStream) close(ctx context.Context) (err error) {
	if s.image != nil {
		err = s.image.Close(ctx)
	}
	if s.redirect != nil {
		err = firstError(err, s.redirect.stream.Close(ctx))
	}
	s.image, s.redirect = nil, nil
	return err
}

// Bind sets a standard stream and defines its logical name. The caller still
// owns the stream, and closes it.
func (p *Process) Bind(which Standard, stream device.Stream) (former device.Stream) {
	former = p.standard[which].bound
	p.bind(which, stream, p.deviceOf(stream))
	return former
}

func (p *Process) bind(which Standard, stream device.Stream, deviceName string) {
	s := &p.standard[which]
	s.bound = stream
	if s.device == deviceName {
		return
	}
	s.device = deviceName
	if stream == nil {
		_ = p.names.Deassign(logical.ProcessTable, which.String(), security.Executive)
		return
	}
	// Only a quota too small to run with can refuse these names.
	n := channelName(which.String(), security.Executive, deviceName, which.channel())
	_, _ = p.names.Define(logical.ProcessTable, n)
	if which == Command {
		n.Name = "TT"
		if p.system.resolve(strings.TrimSuffix(deviceName, ":")) != nil {
			// Commands come from a file, so there is no terminal.
			n = channelName("TT", security.Executive, device.Null{}.Name(), 0)
		}
		_, _ = p.names.Define(logical.ProcessTable, n)
	}
}

// deviceOf returns the physical name of the device that a stream is on.
func (p *Process) deviceOf(stream device.Stream) string {
	if stream == nil {
		return ""
	}
	if file, isFile := device.Base(stream).(*File); isFile {
		return "_" + file.Entry().Volume().Device
	}
	name := stream.Name()
	if strings.HasPrefix(name, "_") && strings.HasSuffix(name, ":") {
		return name
	}
	if unit := strings.TrimSuffix(name, ":"); unit != "" && spec.LeadingName(unit) == unit {
		return "_" + unit + ":"
	}
	return p.system.volumeSet().physicalHost
}

func (p *Process) isBound(f *File) bool {
	for i := range p.standard {
		if bound := p.standard[i].bound; bound != nil && device.Base(bound) == device.Stream(f) {
			return true
		}
	}
	return false
}

// Bound returns what Bind or Enter set, whatever DEFINE has done since.
func (p *Process) Bound(which Standard) device.Stream {
	if bound := p.standard[which].bound; bound != nil {
		return bound
	}
	return device.Null{}
}

// Standard returns the stream that built-in commands use: the one that DEFINE
// chose, or else the bound one.
func (p *Process) Standard(which Standard) device.Stream {
	if r := p.standard[which].redirect; r != nil {
		return r.stream
	}
	return p.Bound(which)
}

// ImageStream returns the stream that an image uses. It heeds DEFINE/USER_MODE,
// and opens that file on first use.
func (p *Process) ImageStream(ctx context.Context, which Standard) (device.Stream, error) {
	s := &p.standard[which]
	if s.image != nil {
		return s.image, nil
	}
	n := p.names.Lookup(which.String())
	if n == nil || n.Mode != security.User || s.opening {
		return p.Standard(which), nil
	}
	s.opening = true
	defer func() { s.opening = false }()
	stream, err := p.openStandard(ctx, which, n.Text(), security.User)
	s.image = stream
	return stream, err
}

// openStandard opens the file that a definition of a standard name gives.
// SYS$OUTPUT and SYS$ERROR share one file if they name the same.
func (p *Process) openStandard(
	ctx context.Context, which Standard, text string, mode security.AccessMode,
) (device.Stream, error) {
	name, options, failure := Name{Spec: text, Default: ".LOG"}, Options{Access: Write, Log: true}, status.OPENOUT
	if which != Output && which != Error {
		name.Default, options, failure = ".DAT", Options{Share: ShareWrite}, status.OPENIN
	} else if shared := p.sameOutput(Output+Error-which, name, mode); shared != nil {
		return shared, nil
	}
	stream, err := p.Open(ctx, name, options)
	if err != nil {
		return nil, failure.In(status.FacilityCLI).With(p.Expand(name)).Because(err).Leaving(status.Of(err))
	}
	return hold(stream), nil
}

// sameOutput returns the other's stream, if it was defined as the same file.
func (p *Process) sameOutput(other Standard, name Name, mode security.AccessMode) device.Stream {
	stream, text := p.standard[other].image, p.names.Value(other.String())
	if r := p.standard[other].redirect; mode != security.User && r != nil {
		stream, text = r.stream, r.name.Text()
	}
	if stream == nil || p.Expand(name) != p.Expand(Name{Spec: text, Default: name.Default}) {
		return nil
	}
	return hold(device.Borrow(stream))
}

// Rundown ends an image: it closes what ImageStream opened and deletes the
// user-mode logical names.
func (p *Process) Rundown(ctx context.Context) (err error) {
	for i := range p.standard {
		if s := &p.standard[i]; s.image != nil {
			err = firstError(err, s.image.Close(ctx))
			s.image = nil
		}
	}
	p.names.Rundown()
	return err
}

// Redirect defines a standard stream's name in the process table, and opens
// the file that its value names. It reports whether that superseded a
// definition. A failure changes nothing.
func (p *Process) Redirect(ctx context.Context, which Standard, n logical.Name) (superseded bool, err error) {
	stream, err := p.openStandard(ctx, which, n.Text(), n.Mode)
	if err != nil {
		return false, err
	}
	n.Name, n.Mode, n.Channel = which.String(), security.Supervisor, which.channel()
	if superseded, err = p.names.Define(logical.ProcessTable, n); err != nil {
		return false, firstError(err, stream.Close(ctx))
	}
	// The name that a level gave is no definition of the user's.
	superseded = superseded && (p.standard[which].redirect != nil || p.standard[which].levelDevice == "")
	return superseded, p.setRedirect(ctx, which, &redirection{stream, n, p.depth})
}

// restore ends the redirection of a standard stream whose name has been deleted.
func (p *Process) restore(ctx context.Context, which Standard) error {
	err := p.setRedirect(ctx, which, nil)
	p.defineOuter(which)
	return err
}

// setRedirect closes the former redirection, unless an outer level will want it back.
func (p *Process) setRedirect(ctx context.Context, which Standard, r *redirection) error {
	s := &p.standard[which]
	former := s.redirect
	s.redirect = r
	if former == nil {
		return nil
	}
	if former.depth < p.depth && which != Error {
		return nil
	}
	return former.stream.Close(ctx)
}

// A Level remembers SYS$INPUT and SYS$OUTPUT as they were outside a procedure level.
type Level struct {
	streams [Output + 1]standardStream
}

// Enter starts a procedure level, or a redirection, with its own input and
// output. A nil stream stays as it is. The caller still owns the streams.
func (p *Process) Enter(input, output device.Stream) Level {
	level := Level{[...]standardStream{p.standard[Input], p.standard[Output]}}
	p.depth++
	for which, stream := range [...]device.Stream{input, output} {
		if stream == nil {
			continue
		}
		// The name of a procedure's own file may take a listing to find.
		deviceName := p.system.volumeSet().physicalHost
		switch device.Base(stream).(type) {
		case device.TerminalStream, device.Null:
			deviceName = p.deviceOf(stream)
		}
		p.standard[which].bound = stream
		p.showLevel(Standard(which), deviceName, nil)
	}
	return level
}

// Leave ends a level, and with it any DEFINE of SYS$INPUT or SYS$OUTPUT that
// was made inside.
func (p *Process) Leave(ctx context.Context, level Level) (err error) {
	for which := range Output + 1 {
		outer := &level.streams[which]
		if r := p.standard[which].redirect; r != nil && r != outer.redirect {
			err = firstError(err, r.stream.Close(ctx))
		}
		p.bind(which, outer.bound, outer.device)
		p.showLevel(which, outer.levelDevice, outer.redirect)
	}
	p.depth--
	return err
}

// showLevel puts a level's device and its redirection, or none, in force, and closes nothing.
func (p *Process) showLevel(which Standard, deviceName string, r *redirection) {
	s := &p.standard[which]
	if s.levelDevice != deviceName || s.redirect != r {
		s.levelDevice, s.redirect = deviceName, r
		p.defineOuter(which)
	}
}

// defineOuter makes the supervisor-mode name of a stream agree with its state.
// Only a quota too small to run with can refuse the name.
func (p *Process) defineOuter(which Standard) {
	switch s := &p.standard[which]; {
	case s.redirect != nil:
		_, _ = p.names.Define(logical.ProcessTable, s.redirect.name)
	case s.levelDevice != "":
		n := channelName(which.String(), security.Supervisor, s.levelDevice, which.channel())
		_, _ = p.names.Define(logical.ProcessTable, n)
	default:
		_ = p.names.Deassign(logical.ProcessTable, which.String(), security.Supervisor)
	}
}
