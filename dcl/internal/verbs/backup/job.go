package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/ods"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// bufferSize is how much of a file is moved at once.
const bufferSize = 1 << 17

// A job is one run of the command.
type job struct {
	*interp.Call
	memory  *budget.Budget
	started time.Time
	zone    *time.Location
	// output is the second parameter, with its own qualifiers.
	output cld.Value

	selection selection
	listing   *listing // It is nil without /LIST.
	progress  progress
	// copies is kept for the passes that follow the first, if there are any.
	copies   []copied
	wroteSet bool
	// stopped is set once Ctrl-Y or STOP has ended the command.
	stopped error

	buffer, otherBuffer []byte
	converter           *ods.Converter
}

// A member is one file on its way from a source.
type member struct {
	*ods.File
	// data is nil for a directory, and for a file whose data is left out.
	data data
	// named counts the levels of the directory that the command spelled out. They
	// are not repeated below the output directory.
	named int
	// ordinal is the file's place in its archive.
	ordinal int
	// entry and info are those of a file on a disk.
	entry *rms.Entry
	info  rms.Info
	// layout finds the record attributes of such a file, which may take reading. It may be nil.
	layout func() ods.RecordAttributes
}

// data is the bytes of a member.
type data interface {
	io.Reader
	Rewind() error
	// faults returns a message for each thing that was wrong with what has been
	// read, given the error that ended the reading. Shown names the file.
	faults(shown fmt.Stringer, err error) []error
}

// A source calls visit with each of its selected files, until that returns an error.
type source func(visit func(*member) error) error

func run(c *interp.Call) (err error) {
	j := &job{Call: c, memory: budget.New(c.Process()), started: c.Process().Now(), output: c.Params(1).First()}
	defer j.memory.Close()
	j.zone, j.progress = j.started.Location(), newProgress(c)
	defer j.progress.erase()
	if err := j.memory.Take(2*bufferSize + ods.ConverterSize + 2*batchBytes); err != nil {
		return err
	}
	j.buffer = make([]byte, bufferSize)
	if err := j.askForOutput(); err != nil {
		return err
	}
	for _, value := range slices.Concat(j.Params(0), j.Params(1)) {
		j.Files().LoadTape(rms.Name{Spec: value.Text})
	}
	fromSet, toSet := j.findSets()
	if err := j.checkUse(fromSet, toSet); err != nil {
		return err
	}
	if err := j.readSelection(fromSet); err != nil {
		return err
	}
	if j.Has("LIST") {
		if err := j.openListing(); err != nil {
			return err
		}
		defer func() { err = cmp.Or(err, j.listing.close()) }()
	}
	switch {
	case toSet:
		return j.save()
	case fromSet:
		return j.readSets()
	}
	return j.copy()
}

// askForOutput does for the second parameter what DCL does for a required one.
func (j *job) askForOutput() error {
	if j.output.Text != "" || j.Has("LIST") {
		return nil
	}
	if !j.Interactive() {
		return status.INSFPRM
	}
	answer, err := j.Ask(device.ReadOptions{Prompt: "_To: "})
	if err != nil {
		return err
	}
	whole, err := j.Table().Parse(j.commandText()+" "+answer, cld.Options{KeepCase: j.Files().Extended()})
	if err != nil {
		return err
	}
	j.Command, j.output = whole, whole.Params(1).First()
	return j.askForOutput()
}

// findSets reports which parameters are save sets.
func (j *job) findSets() (input, output bool) {
	isSet := func(v cld.Value) bool { return v.Qualifiers.Has("SAVE_SET") || (v.Text != "" && j.isTape(v.Text)) }
	input, output = slices.ContainsFunc(j.Params(0), isSet), isSet(j.output)
	if input || output || !j.Has("SAVE_SET") {
		return input, output
	}
	// After the verb it means the output if that names one file.
	parsed, _ := j.Files().Parse(rms.Name{Spec: j.output.Text}, rms.ParseOptions{})
	output = parsed.Given&rms.NameField != 0 && parsed.Wild == 0
	return !output, output
}

// isTape reports whether a name is on a device such as MKA500: or $2$MGA0:, once that is mounted.
func (j *job) isTape(text string) bool {
	parsed, err := j.Files().Parse(rms.Name{Spec: text}, rms.ParseOptions{NoConceal: true})
	return err == nil && parsed.OnDisk && rms.VolumeDefinition{Device: strings.TrimLeft(parsed.Device, "_")}.IsTape()
}

// parseOnDisk parses a name that must be that of disk files.
func (j *job) parseOnDisk(name rms.Name) (rms.Parsed, error) {
	parsed, err := j.Files().Parse(name, rms.ParseOptions{})
	if err != nil || parsed.OnDisk {
		return parsed, err
	}
	_, err = j.Files().Find(j.Context(), name)
	return parsed, cmp.Or(err, error(status.IOP))
}

// checkUse refuses the qualifiers that would do nothing that they promise.
func (j *job) checkUse(fromSet, toSet bool) error {
	var useless []string
	switch {
	case fromSet && toSet:
		return status.ONESAVESET.With()
	case j.Has("LIST") && !fromSet && !toSet:
		return status.LISINPSAV.With()
	case j.output.Text == "":
		useless = []string{"COMPARE", "DELETE", "RECORD", "VERIFY"}
	case fromSet:
		useless = []string{"DELETE", "RECORD"}
	case toSet:
		useless = []string{"COMPARE"}
	}
	if !toSet {
		useless = append(useless, "PROTECTION")
	}
	if at := slices.IndexFunc(useless, j.Has); at >= 0 {
		return status.WRONGUSE.With(useless[at])
	}
	return nil
}

// resumable runs a step that heeds the context, and again after CONTINUE.
func (j *job) resumable(step func(context.Context) error) error {
	if j.stopped != nil {
		return j.stopped
	}
	interrupted := false
	err := j.Resumable(func() error {
		ctx := j.Context()
		err := step(ctx)
		interrupted = err != nil && ctx.Err() != nil
		if interrupted {
			j.progress.erase()
		}
		return err
	})
	if interrupted {
		j.stopped = err
	}
	return err
}

// checkpoint lets Ctrl-Y, STOP and other processes in, and counts bytes that have been read.
func (j *job) checkpoint(bytes int) error {
	j.stopped = j.resumable(device.Checkpoint)
	if j.stopped == nil {
		j.progress.advance(bytes)
	}
	return j.stopped
}

// report shows messages.
func (j *job) report(messages ...error) {
	for _, message := range messages {
		j.progress.erase()
		j.Report(message)
	}
}

// log shows a message if /LOG was given.
func (j *job) log(message status.Status, subject any) {
	if j.Has("LOG") {
		j.report(message.With(subject))
	}
}

// carryOn reports the failure of one file, if there is one. It returns an error
// only when the command must end.
func (j *job) carryOn(err error) error {
	switch {
	case err == nil:
	case j.stopped != nil:
		return j.stopped
	case j.Context().Err() != nil:
		return context.Cause(j.Context())
	case isFinal(err):
		return err
	default:
		j.report(err)
	}
	return nil
}

// isFinal reports whether an error would come again with every other file.
func isFinal(err error) bool {
	return errors.Is(err, interp.Quit) || errors.Is(err, status.FUL) || errors.Is(err, status.EXPGFLQUOTA)
}

// failure returns nil for a nil cause, and otherwise a message about a file.
func failure(message status.Status, file any, cause error) error {
	if cause == nil {
		return nil
	}
	if message.Facility() != status.FacilityBACKUP {
		message = message.In(status.FacilityBACKUP)
	}
	return message.With(file).Because(cause)
}

func fatal(message status.Status) status.Status { return message.WithSeverity(status.SeverityFatal) }

// confirmed asks about a file if /CONFIRM was given.
func (j *job) confirmed(m *member) (bool, error) {
	if !j.Has("CONFIRM") || m.IsDirectory() {
		return true, nil
	}
	j.progress.erase()
	return j.Confirm(m.String() + ", copy? (Y or N): ")
}

// faults returns what was wrong with the data that has been read, given the error
// that ended the reading. A file from an archive is named by what it has become.
func (m *member) faults(become fmt.Stringer, err error) []error {
	switch {
	case m.data == nil:
		return nil
	case m.entry != nil:
		return m.data.faults(m.entry, err)
	}
	return m.data.faults(become, err)
}

// String returns the name of a member for a message.
func (m *member) String() string {
	switch {
	case m.entry != nil:
		return m.entry.String()
	case m.BadName:
		return device.Printable(m.Stored)
	}
	return m.Name.String()
}

// unlessQuit returns nil for the answer QUIT, after which what was confirmed is still done.
func unlessQuit(err error) error {
	if errors.Is(err, interp.Quit) {
		return nil
	}
	return err
}

// A sink writes bytes to a file or device, and keeps its failure apart from a reader's.
type sink struct {
	job     *job
	target  device.Raw
	written int64
	err     error
}

func (s *sink) Write(data []byte) (int, error) {
	s.err = s.job.checkpoint(0)
	if s.err == nil {
		s.err = s.target.WriteBytes(s.job.Context(), data)
	}
	if s.err != nil {
		return 0, s.err
	}
	s.written += int64(len(data))
	return len(data), nil
}

// A tracked file counts what is read from it, and can be interrupted.
type tracked struct {
	job  *job
	file *rms.File
}

func (t tracked) ReadAt(buffer []byte, offset int64) (int, error) {
	if err := t.job.checkpoint(len(buffer)); err != nil {
		return 0, err
	}
	return t.file.ReadAt(buffer, offset)
}

// openFile opens a disk file for reading.
func (j *job) openFile(entry *rms.Entry, options rms.Options) (*rms.File, error) {
	stream, err := j.Files().OpenEntry(j.Context(), entry, options)
	if err != nil {
		return nil, err
	}
	return j.asFile(stream)
}

// asFile refuses a stream that is a device.
func (j *job) asFile(stream device.Stream) (*rms.File, error) {
	file, ok := stream.(*rms.File)
	if !ok {
		_ = stream.Close(j.Context()) // Nothing was written.
		return nil, status.IOP
	}
	return file, nil
}
