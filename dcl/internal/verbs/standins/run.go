package standins

import (
	"cmp"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A run is one command of a stand-in.
type run struct {
	*interp.Call
	tool  string
	line  commandLine
	files textfile.Files
	// missing counts the inputs that could not be found. Each has had its message.
	missing int
}

// An inputList finds the files of one list, each of which lends its directory to the next.
type inputList struct {
	*run
	related string
}

// find returns an input, which has one of the types unless it names its own. It
// returns nil for one that is missing, and for one that only OpenVMS would have.
func (l *inputList) find(spec string, types ...string) *rms.Entry {
	var firstErr error
	for _, fileType := range types {
		entry, err := l.Files().FindOne(l.name(spec, fileType))
		if err == nil {
			l.follow(entry)
			return entry
		}
		firstErr = cmp.Or(firstErr, err)
	}
	l.lacks(l.name(spec, types[0]), firstErr)
	return nil
}

func (l *inputList) name(spec, fileType string) rms.Name {
	return rms.Name{Spec: l.asTyped(spec), Default: fileType, Related: l.related}
}

func (l *inputList) follow(entry *rms.Entry) {
	if entry.OnDisk() {
		l.related = entry.Spec().Device + entry.Spec().Directory
	}
}

// asTyped gives a specification the case that DCL would.
func (r *run) asTyped(spec string) string {
	if r.Files().Extended() {
		return spec
	}
	return syntax.UpcaseUnquoted(spec)
}

// lacks reports an input that was not found, unless it is among the system's own files.
func (r *run) lacks(name rms.Name, cause error) {
	full := r.Files().Expand(name)
	if strings.HasPrefix(full, "SYS$SYSROOT:") || strings.HasPrefix(full, "SYS$COMMON:") {
		return
	}
	r.missing++
	r.Report(r.files.Failure(status.OPENIN, full, cause))
}

// read finds an input, and reads it to the end if it is the data lines of the procedure.
func (l *inputList) read(spec string, types ...string) error {
	entry := l.find(spec, types...)
	if entry == nil || entry.OnDisk() {
		return nil
	}
	for _, err := range l.files.Lines(entry) {
		if err != nil {
			return err
		}
	}
	return nil
}

// skipData drops the data lines that the real tool would have read, so that DCL does not warn of them.
func (r *run) skipData() {
	input := r.Input()
	if _, typed := device.Base(input).(device.TerminalStream); typed || device.IsPipe(input) {
		return
	}
	for {
		if _, err := input.Get(r.Context()); err != nil {
			return
		}
	}
}

// baseName returns the name, without a type, that an output takes from an input.
func (r *run) baseName(spec string) string {
	parsed, err := r.Files().Parse(rms.Name{Spec: r.asTyped(spec)}, rms.ParseOptions{FileOnly: true})
	if err != nil {
		return ""
	}
	return parsed.Name
}

// An output is a file that a qualifier asks for.
type output struct {
	qualifier, fileType string
	// usual is set if the file is made unless the qualifier is negated.
	usual bool
	// runs is set for an image.
	runs bool
}

// makeOutputs makes the outputs that the qualifiers ask for. By default each is named after an input.
func (r *run) makeOutputs(given qualifiers, input string, outputs ...output) error {
	for _, o := range outputs {
		spec, isGiven, negated := given.find(o.qualifier)
		if negated || (!isGiven && !o.usual) {
			continue
		}
		name := rms.Name{Spec: r.asTyped(spec), Default: r.baseName(input) + o.fileType}
		if err := r.create(name, o.runs); err != nil {
			return err
		}
	}
	return nil
}

// create makes a file that says what it is. An image is a script of the host that does nothing.
func (r *run) create(name rms.Name, runs bool) error {
	ctx := r.Context()
	stream, err := r.Files().Open(ctx, name, rms.Options{Access: rms.Write, Whole: true})
	if err != nil {
		return r.files.Failure(status.OPENOUT, r.Files().Expand(name), err)
	}
	note := "# The stand-in for " + r.tool + " made this file. Nothing was compiled."
	file, onDisk := stream.(*rms.File)
	switch {
	case !onDisk:
	case runs:
		executable := rms.Change{Protection: new(r.Files().Protection())}
		err = cmp.Or(file.WriteBytes(ctx, []byte("#!/bin/sh\n"+note+"\n")), file.SetHeader(executable, true))
	default:
		err = file.Put(ctx, note)
	}
	if err != nil {
		file.Discard()
		return r.files.Failure(status.WRITEERR, stream.Name(), err)
	}
	return r.files.Failure(status.CLOSEOUT, stream.Name(), stream.Close(ctx))
}
