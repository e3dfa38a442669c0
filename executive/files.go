package executive

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/internal/mailbox"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Files returns the files as the process sees them.
func (p *Process) Files() *rms.Process { return p.files }

// Home returns the host path of the login folder of the process's user.
func (p *Process) Home() string { return p.persona.Load().home }

// fileOwner is a process as package rms needs it.
type fileOwner struct{ *Process }

func (o fileOwner) ChargeOpen(shared bool) error {
	if err := o.charge(FILLM, 1); err != nil || !shared {
		return err
	}
	err := o.charge(ENQLM, 1)
	if err != nil {
		o.refund(FILLM, 1)
	}
	return err
}

func (o fileOwner) RefundOpen(shared bool) {
	o.refund(FILLM, 1)
	if shared {
		o.refund(ENQLM, 1)
	}
}

func (o fileOwner) HasDevice(name string) bool {
	unit, ok := mailbox.ParseName(name)
	return ok && o.system.mailboxes.Has(unit)
}

func (o fileOwner) OpenDevice(_ context.Context, name string, options rms.Options) (device.Stream, error) {
	access := security.Write
	switch options.Access {
	case rms.Read:
		access = security.Read
	case rms.Update:
		access |= security.Read
	}
	return o.openMailboxFile(name, access)
}

// openFiles gives the process its default directory: its creator's, or for a
// job that the system starts, that of the origin.
func (p *Process) openFiles(creator *Process, origin *Origin) {
	if origin == nil {
		p.files = creator.files.NewChild(fileOwner{p}, p.names, p.job.terminal)
	} else {
		p.files = p.system.files.NewProcess(rms.ProcessConfig{
			Owner: fileOwner{p}, Names: p.names, Terminal: p.job.terminal, Umask: p.job.environment.Umask,
			Folder: cmp.Or(origin.Directory, p.Home(), p.system.config.Files.SysRoot),
		})
	}
	p.files.SetExtended(p.Settings().ExtendedParse)
}

// openStreams binds the standard streams. The output comes first, so that it
// can take the message if another cannot be opened.
func (p *Process) openStreams(spec *Spec) error {
	given := spec.Streams
	for _, stream := range [...]device.Stream{given.Input, given.Command, given.Output, given.Error} {
		if stream != nil {
			p.streams = append(p.streams, stream)
		}
	}
	asLog := rms.Options{Access: rms.Write, Log: true}
	output, err := p.openStream(given.Output, spec.Output, asLog, device.Null{})
	if err != nil {
		return err
	}
	p.files.Bind(rms.Output, output)
	p.files.Bind(rms.Error, output)
	if given.Error != nil || spec.Error != "" && spec.Error != spec.Output && !p.isLoginout(spec.Image) {
		messages, err := p.openStream(given.Error, spec.Error, asLog, output)
		if err != nil {
			return err
		}
		p.files.Bind(rms.Error, messages)
	}
	return p.openInput(spec)
}

// isLoginout reports whether the image is the one that reads commands from
// [Spec.Input], and ignores [Spec.Error].
func (p *Process) isLoginout(image string) bool {
	name, _ := p.FindImage(image)
	return name == "LOGINOUT"
}

// openInput binds SYS$INPUT and SYS$COMMAND, and starts a file from its top.
func (p *Process) openInput(spec *Spec) error {
	if former := p.files.Bound(rms.Input); spec.Streams.Input == nil {
		if i := slices.Index(p.streams, former); i >= 0 {
			p.streams = slices.Delete(p.streams, i, i+1)
			_ = former.Close(p.Context()) // It was only read.
		}
	}
	options := rms.Options{Share: rms.ShareWrite, Preload: spec.Input != "" && p.isLoginout(spec.Image)}
	input, err := p.openStream(spec.Streams.Input, spec.Input, options, device.Null{})
	if err != nil {
		return err
	}
	p.files.Bind(rms.Input, input)
	p.files.Bind(rms.Command, cmp.Or(spec.Streams.Command, input))
	return nil
}

func (p *Process) openStream(given device.Stream, spec string, options rms.Options, otherwise device.Stream) (device.Stream, error) {
	if given != nil || spec == "" {
		return cmp.Or(given, otherwise), nil
	}
	name, failure := streamFile(spec, options.Access)
	stream, err := p.files.Open(p.Context(), name, options)
	if err != nil {
		return nil, p.streamError(failure, name, err)
	}
	p.streams = append(p.streams, stream)
	return stream, nil
}

// CheckFiles refuses a spec whose input file, or whose output's directory, is
// missing as p sees it. A subprocess that has no output could tell nobody of that.
func (p *Process) CheckFiles(spec Spec) error {
	return cmp.Or(p.checkFile(spec.Input, rms.Read), p.checkFile(spec.Output, rms.Write))
}

func (p *Process) checkFile(spec string, access rms.Access) error {
	if spec == "" {
		return nil
	}
	name, failure := streamFile(spec, access)
	parsed, err := p.files.Parse(name, rms.ParseOptions{MustExist: true, FileOnly: true})
	if err == nil && parsed.OnDisk && access == rms.Read {
		_, err = p.files.FindOne(name)
	}
	if err != nil {
		return p.streamError(failure, name, err)
	}
	return nil
}

// streamFile returns the file of a standard stream, and the condition for failing to open it.
func streamFile(spec string, access rms.Access) (name rms.Name, failure status.Status) {
	if access == rms.Read {
		return rms.Name{Spec: spec, Default: ".COM"}, status.OPENIN
	}
	return rms.Name{Spec: spec, Default: ".LOG"}, status.OPENOUT
}

func (p *Process) streamError(failure status.Status, name rms.Name, cause error) error {
	return failure.In(status.FacilityCLI).With(p.files.Expand(name)).Because(cause).Leaving(status.Of(cause))
}

// closeFiles closes what the image left open, and then the standard streams.
func (p *Process) closeFiles() error {
	ctx := p.Context()
	err := p.files.Close(ctx)
	for i, stream := range p.streams {
		if !slices.Contains(p.streams[:i], stream) {
			err = cmp.Or(err, stream.Close(ctx))
		}
	}
	p.streams = nil
	return err
}

// putMessage writes to SYS$ERROR. If that fails there is nowhere to say so.
func (p *Process) putMessage(lines []string) {
	for _, line := range lines {
		_ = p.files.Standard(rms.Error).Put(p.Context(), line)
	}
}

// systemImageName returns the name of the image that spec means, if it means
// one in SYS$SYSTEM.
func (p *Process) systemImageName(spec string) string {
	options := rms.ParseOptions{NoConceal: true}
	file, err := p.files.Parse(rms.Name{Spec: spec, Default: ".EXE"}, options)
	if err != nil || !strings.EqualFold(file.Type, ".EXE") {
		return ""
	}
	name := ascii.Upper(file.Name)
	if _, registered := p.system.images.Load(name); !registered {
		return ""
	}
	directory, err := p.files.Parse(rms.Name{Spec: imageDirectory}, options)
	plain := func(s rms.Spec) string { return ascii.Upper(s.Device + strings.ReplaceAll(s.Directory, ".][", ".")) }
	if err != nil || plain(file.Spec) != plain(directory.Spec) {
		return ""
	}
	return name
}
