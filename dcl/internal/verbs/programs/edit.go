package programs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

func editVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "EDIT", Data: cld.ReadsData, Replaceable: true,
			Help: "Opens a file in your editor, and keeps the old version.\n\n" +
				"The editor is the one in the host variable VISUAL, or else EDITOR, or else vi. " +
				"If it changes nothing, there is no new version. Data lines are commands for EDT: see EDIT/EDT.",
			Example: `$ ! On a terminal
$ DEFINE/TABLE=HOST$ENV VISUAL "nano"
$ EDIT LOGIN.COM`,
			Params: []cld.Param{{
				Name: "file-spec", Prompt: "File", Kind: cld.File,
				Help: "The file, which need not exist yet.",
			}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "CREATE", Help: "With /NOCREATE the file must exist."},
				{Name: "DISPLAY", Help: "/NODISPLAY is refused, as it asks for a scripted edit."},
				{
					Name: "OUTPUT", Kind: cld.File, Optional: true,
					Help: "Puts the edited text in another file. /NOOUTPUT is /READ_ONLY.",
				},
				{Name: "READ_ONLY", Help: "Gives the editor a copy, which is then thrown away."},
			},
				cld.Ignore("Your own editor runs, whichever is asked for.", "EDT", "TPU", "INTERFACE"),
				cld.Ignore("Your editor keeps its own journal.", "JOURNAL"),
				cld.Refuse("Of the editors of OpenVMS, only EDIT/EDT runs commands here.",
					"COMMAND", "EXECUTE", "INITIALIZATION", "RECOVER", "SECTION",
					"START_POSITION", "SUM", "TECO", "UPDATE"),
				cld.Refuse("There is no such editor here.", "ACL", "FDL"),
			),
			Conflicts: [][]string{{"OUTPUT", "READ_ONLY"}},
		},
		Image: "EDIT",
		Run:   edit,
	}
}

func openEditor(c *interp.Call) error {
	editor, err := findEditor(c)
	if err != nil {
		return err
	}
	name, readOnly := rms.Name{Spec: c.Param(0)}, c.Has("READ_ONLY") || c.Negated("OUTPUT")
	source, err := findText(c, name)
	switch {
	case errors.Is(err, status.FNF) && !readOnly && !c.Negated("CREATE"):
		return editor.create(rms.Name{Spec: cmp.Or(c.Text("OUTPUT"), name.Spec), Related: name.Spec})
	case err != nil:
		return c.OpenError(status.OPENIN, name, err)
	case readOnly:
		return editor.view(source)
	}
	return editor.revise(source)
}

// findText finds a name that stands for one file on disk.
func findText(c *interp.Call, name rms.Name) (*rms.Entry, error) {
	switch parsed, err := c.Files().Parse(name, rms.ParseOptions{MustExist: true}); {
	case err != nil:
		return nil, err
	case parsed.Wild != 0:
		return nil, status.WLD
	case !parsed.OnDisk:
		return nil, status.DEV
	}
	return c.Files().Find(c.Context(), name)
}

// An editor is the user's editor, ready to be given a file.
type editor struct {
	c       *interp.Call
	program executive.Program
}

func findEditor(c *interp.Call) (editor, error) {
	visual, _ := c.Process().Names().Getenv("VISUAL")
	plain, _ := c.Process().Names().Getenv("EDITOR")
	word, options := syntax.FirstWord(cmp.Or(visual, plain, "vi"))
	path, err := findForeign(c, word)
	if errors.Is(err, status.IMAGEFNF) && visual+plain == "" {
		err = status.NOEDITOR
	}
	program := executive.Program{Path: path, CommandLine: options}
	if c.Interactive() {
		// Even within a procedure, the editor is for whoever is at the keyboard.
		program.Input = c.Files().Standard(rms.Command)
	}
	return editor{c, program}, err
}

func (e editor) open(path string) error {
	e.program.CommandLine += " " + syntax.Quote(path)
	return runProgram(e.c, e.program)
}

func (e editor) create(name rms.Name) error {
	path, err := e.c.Files().HostPath(name)
	if err != nil {
		return e.c.OpenError(status.OPENOUT, name, err)
	}
	return e.open(path)
}

func (e editor) view(source *rms.Entry) error {
	temporary, _ := e.c.Process().Environment().Lookup("TMPDIR")
	folder, err := os.MkdirTemp(temporary, "dclsh-edit-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	copied, err := e.copy(source, rms.Name{Spec: syntax.Quote(folder + string(filepath.Separator)), Source: source})
	if err != nil {
		return err
	}
	return e.open(copied.Path())
}

// revise edits a new version in place, under the file's own host name, so that
// the editor knows its project and whatever it saves survives a crash.
func (e editor) revise(source *rms.Entry) error {
	files, old, output := e.c.Files(), source.Spec(), e.c.Text("OUTPUT")
	name := rms.Name{Spec: old.Device + old.Directory + old.Name + old.Type}
	if output != "" {
		name = rms.Name{Spec: output, Source: source}
	}
	copied, err := e.copy(source, name)
	if err != nil {
		return err
	}
	before := fingerprint(copied.Path())
	err = e.open(copied.Path())
	if output != "" || before == "" || fingerprint(copied.Path()) != before {
		return err
	}
	// A version limit may have made the copy the only version there is.
	if _, missing := files.Find(context.Background(), rms.Name{Spec: old.String()}); missing != nil {
		return err
	}
	return cmp.Or(err, files.Delete(copied))
}

// fingerprint sums up a file's bytes. It is empty if they cannot be read.
func fingerprint(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return ""
	}
	return string(sum.Sum(nil))
}

// copy makes a new version that holds what the source does.
func (e editor) copy(source *rms.Entry, name rms.Name) (*rms.Entry, error) {
	ctx, files := e.c.Context(), e.c.Files()
	from, err := files.OpenEntry(ctx, source, rms.Options{})
	if err != nil {
		return nil, e.c.OpenError(status.OPENIN, rms.Name{Spec: source.String()}, err)
	}
	defer from.Close(ctx)
	stream, err := files.Open(ctx, name, rms.Options{Access: rms.Write, Whole: true})
	to, onDisk := stream.(*rms.File)
	if err == nil && !onDisk {
		err = cmp.Or[error](stream.Close(ctx), status.DEV)
	}
	if err != nil {
		return nil, e.c.OpenError(status.OPENOUT, name, err)
	}
	if err := copyForEditing(ctx, to, from); err != nil {
		to.Discard()
		return nil, err
	}
	err = to.Close(ctx)
	return to.Entry(), err
}

// copyForEditing copies a file's bytes, unless those are records that the host's editor would not understand.
func copyForEditing(ctx context.Context, to *rms.File, from device.Stream) error {
	file, onDisk := from.(*rms.File)
	switch {
	case !onDisk:
	case file.IsRaw():
		if err := to.SetFormat(file.RecordFormat()); err != nil {
			return err
		}
	case file.StoredForm().Stored, file.Organization() != keyed.Sequential:
		return copyAsLines(ctx, to, file)
	}
	return copyBytes(ctx, to, from.(device.Raw))
}

func copyAsLines(ctx context.Context, to, from *rms.File) error {
	for next := from.Records(ctx); ; {
		record, err := next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = to.Put(ctx, string(record))
		}
		if err != nil {
			return err
		}
	}
}

func copyBytes(ctx context.Context, to, from device.Raw) error {
	buffer := make([]byte, 64<<10)
	for {
		n, err := from.ReadBytes(ctx, buffer)
		if errors.Is(err, status.EOF) {
			return nil
		}
		if err == nil {
			err = cmp.Or(to.WriteBytes(ctx, buffer[:n]), device.Checkpoint(ctx))
		}
		if err != nil {
			return err
		}
	}
}
