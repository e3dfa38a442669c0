package executive

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func asLog() rms.Options { return rms.Options{Access: rms.Write, Log: true} }

// holdBorrowed keeps the files behind borrowed streams open for a new process,
// which may outlast the redirection that it borrows.
func (s *Streams) holdBorrowed() {
	given := [...]device.Stream{s.Input, s.Command, s.Output, s.Error}
	held := given
	for i, stream := range given {
		switch first := slices.Index(given[:], stream); {
		case stream == nil:
		case first < i:
			held[i] = held[first]
		case device.Borrow(stream) == stream: // Borrow leaves a borrowed stream as it is.
			held[i] = rms.Hold(stream)
		}
	}
	s.Input, s.Command, s.Output, s.Error = held[0], held[1], held[2], held[3]
}

// createOutput makes the output file of a new process, in its creator's context.
// It leaves any other output to the process, as a named pipe waits for a reader.
func (p *Process) createOutput(ctx context.Context, spec *Spec) error {
	if spec.Streams.Output != nil || spec.Output == "" {
		return nil
	}
	name, failure := streamFile(spec.Output, rms.Write)
	if parsed, err := p.files.Parse(name, rms.ParseOptions{}); err == nil && !parsed.OnDisk {
		return nil
	}
	if path, err := p.files.HostPath(name); err == nil && isSpecialFile(path) {
		return nil
	}
	output, err := p.files.Open(ctx, name, asLog())
	if err != nil {
		return p.streamError(failure, name, err)
	}
	spec.Streams.Output = output
	return nil
}

func isSpecialFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// openStreams binds the standard streams. The output comes first, so that it
// can take the message if another cannot be opened.
func (p *Process) openStreams(spec *Spec) error {
	given := spec.Streams
	for _, stream := range [...]device.Stream{given.Input, given.Command, given.Output, given.Error} {
		if stream != nil && !slices.Contains(p.streams, stream) {
			p.streams = append(p.streams, stream)
		}
	}
	output, err := p.openStream(given.Output, spec.Output, asLog(), device.Null{})
	if err != nil {
		return err
	}
	p.files.Bind(rms.Output, output)
	p.files.Bind(rms.Error, output)
	ownErrorFile := spec.Error != "" && spec.Error != spec.Output && !p.isLoginout(spec.Image)
	if given.Error != nil || ownErrorFile {
		messages, err := p.openStream(given.Error, spec.Error, asLog(), output)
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

func (p *Process) openStream(
	given device.Stream, spec string, options rms.Options, otherwise device.Stream,
) (device.Stream, error) {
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

// closeFiles closes what the image left open, and then the standard streams. It
// returns the first failure to write, inhibited if its message has been shown.
func (p *Process) closeFiles() status.Status {
	ctx, messages := p.Context(), p.files.Bound(rms.Error)
	var failure error
	if err := p.files.Close(ctx); lostData(err) {
		failure = err
	}
	for _, stream := range p.streams {
		if stream != messages {
			failure = cmp.Or(failure, p.closeStream(stream))
		}
	}
	shown := failure != nil && p.show(failure)
	if slices.Contains(p.streams, messages) {
		failure = cmp.Or(failure, p.closeStream(messages))
	}
	p.streams = nil
	if shown {
		return status.Of(failure).Inhibit()
	}
	if failure != nil {
		p.system.config.Log.Warn("a process could not write its output", "pid", p.pid, "error", failure)
	}
	return status.Of(failure)
}

// closeStream returns an error only if something that was written is lost.
func (p *Process) closeStream(stream device.Stream) error {
	err := stream.Close(p.Context())
	written := stream == p.files.Bound(rms.Output) || stream == p.files.Bound(rms.Error)
	onlyRead := !written && (stream == p.files.Bound(rms.Input) || stream == p.files.Bound(rms.Command))
	if onlyRead || !lostData(err) {
		return nil
	}
	return status.CLOSEOUT.In(status.FacilityCLI).With(stream.Name()).Because(err).Leaving(status.Of(err))
}

// lostData reports whether an error from closing is a failure to write. A reader
// that wants no more, and a stop that cuts a wait short, are not.
func lostData(err error) bool {
	return err != nil && !errors.Is(err, status.NOREADER) && !errors.As(err, new(*Stop))
}

// show writes an error's messages to SYS$ERROR, and reports whether they arrived.
func (p *Process) show(err error) bool {
	ctx, messages := p.Context(), p.files.Standard(rms.Error)
	for _, line := range status.Lines(err, p.Settings().Messages) {
		if err := messages.Put(ctx, line); err != nil {
			return false
		}
	}
	flushErr := messages.Flush(ctx)
	return flushErr == nil && device.Base(messages) != device.Null{}
}
