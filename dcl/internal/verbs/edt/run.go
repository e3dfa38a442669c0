package edt

import (
	"cmp"
	"errors"
	"iter"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/printable"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Run carries out an EDIT command: first its file of commands, and then those of
// script, or if that is nil of the terminal. If they ask for screen mode before
// they change anything, it calls screenEditor.
func Run(c *interp.Call, script func() (string, error), screenEditor func() error) error {
	memory := budget.New(c.Process())
	defer memory.Close()
	h := &session{Call: c, files: textfile.Files{Call: c, Facility: status.FacilityEDT, Severity: status.SeverityError}}
	e := newEditor(h, memory)
	isNew, err := h.load(e)
	if err == nil {
		err = h.obeyCommandFile(e)
	}
	e.typed = script == nil && c.Interactive()
	if err == nil && e.typed && e.screenMode && !e.changed {
		err = errScreenMode
	}
	if err == nil && isNew && !e.noFNF {
		err = e.say("Input file does not exist")
	}
	if err == nil {
		err = e.typeCurrent()
	}
	switch {
	case err != nil:
	case e.typed:
		err = h.converse(e)
	case script != nil:
		err = e.obey(func(string) (string, error) { return script() })
	}
	switch {
	case err == errFinished:
		return nil
	case err == errScreenMode && e.typed && !e.changed:
		return screenEditor()
	case err == errScreenMode:
		return unsupported("screen mode")
	case err == nil && e.changed:
		return status.EDTNOEXIT
	}
	return err
}

// A session is the host of an editor in a process.
type session struct {
	*interp.Call
	files textfile.Files
	// output is where EXIT writes, if anywhere.
	output *rms.Name
}

// load reads the file to be edited, and reports whether there is none yet.
func (h *session) load(e *editor) (isNew bool, err error) {
	name := rms.Name{Spec: h.Param(0)}
	entry, err := h.Files().FindOne(name)
	readOnly := h.Has("READ_ONLY") || h.Negated("OUTPUT")
	isNew = errors.Is(err, status.FNF) && !h.Negated("CREATE") && !h.Has("READ_ONLY")
	if err != nil && !isNew {
		return false, h.files.Failure(status.OPENIN, h.Files().Expand(name), err)
	}
	parsed, _ := h.Files().Parse(name, rms.ParseOptions{})
	if !isNew {
		parsed.Spec = entry.Spec()
	}
	switch {
	case readOnly:
	case h.Text("OUTPUT") != "":
		h.output = &rms.Name{Spec: h.Text("OUTPUT"), Default: parsed.Name + parsed.Type}
	case isNew:
		h.output = &name
	default:
		h.output = &rms.Name{Spec: parsed.Device + parsed.Directory + parsed.Name + parsed.Type}
	}
	if isNew {
		return true, nil
	}
	lines, err := e.collect(h.files.Lines(entry))
	e.buffer.insert(0, lines)
	e.buffer.current = position{}
	return false, err
}

// obeyCommandFile runs the file of /COMMAND, or else EDTINI.EDT if there is one.
func (h *session) obeyCommandFile(e *editor) error {
	if h.Negated("COMMAND") {
		return nil
	}
	entry, err := h.files.Find(rms.Name{Spec: cmp.Or(h.Text("COMMAND"), "EDTINI"), Default: ".EDT"})
	if err != nil && h.Text("COMMAND") == "" {
		return nil
	}
	if err != nil {
		return err
	}
	lines, err := e.collect(h.files.Lines(entry))
	if err != nil {
		return err
	}
	return e.obey(func(string) (string, error) {
		if len(lines) == 0 {
			return "", status.EOF
		}
		text := lines[0].text
		lines = lines[1:]
		return text, nil
	})
}

// converse takes commands from the terminal. What EDT lacks ends no edit there, since a person can work round it.
func (h *session) converse(e *editor) error {
	for {
		err := e.obey(func(prompt string) (string, error) { return h.Ask(device.ReadOptions{Prompt: prompt}) })
		if err == errScreenMode && e.changed {
			err = unsupported("screen mode")
		}
		if !errors.Is(err, status.NOTSUPP) {
			return err
		}
		h.Report(err)
	}
}

func (h *session) print(line string) error {
	if textfile.Screen(h.Output()) != nil {
		line = printable.Line(line)
	}
	return h.Print(line)
}

func (h *session) read(spec string) iter.Seq2[string, error] {
	entry, err := h.files.Find(rms.Name{Spec: spec})
	if err != nil {
		return func(yield func(string, error) bool) { yield("", err) }
	}
	return h.files.Lines(entry)
}

func (h *session) write(spec string, fill func(put func(string) error) error) (string, error) {
	switch {
	case spec != "":
		return h.files.Write(rms.Name{Spec: spec}, fill)
	case h.output == nil:
		return "", &complaint{text: "File specification required"}
	}
	return h.files.Write(*h.output, fill)
}

func (h *session) report(failure error) error {
	_, isComplaint := errors.AsType[*complaint](failure)
	if isComplaint || h.Context().Err() != nil || errors.Is(failure, status.EXPGFLQUOTA) {
		return failure
	}
	h.Report(failure)
	return nil
}

func (h *session) checkpoint() error { return device.Checkpoint(h.Context()) }
