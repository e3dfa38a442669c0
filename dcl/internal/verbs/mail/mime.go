package mail

import (
	"io"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// MIME returns SYS$SYSTEM:MIME.EXE, which puts attachments into a file for MAIL, and takes them out.
func MIME(site interp.Site) executive.Image {
	return func(p *executive.Process) error {
		if err := p.ChargeMemory(mail.WorkingMemory); err != nil {
			return err
		}
		defer p.RefundMemory(mail.WorkingMemory)
		d := new(draft)
		defer d.discard()
		utility := d.utility()
		if file := strings.TrimSpace(p.CommandLine()); file != "" {
			utility.First = "OPEN " + file
		}
		err := utility.Run(p, site, "")
		if d.failure != 0 && p.Stopped() == nil {
			return d.failure.Inhibit()
		}
		return err
	}
}

// MIMECommands returns the declarations of MIME's commands.
func MIMECommands() *cld.Table { return new(draft).utility().Table() }

// A draft is the message that MIME has open.
type draft struct {
	body *mail.Body
	// name is where SAVE writes, and changed whether EXIT must.
	name    rms.Name
	changed bool
	// A procedure must not go on to mail a message that lacks a part.
	firstFailure
}

func (d *draft) utility() interp.Utility {
	file := func(help string, optional bool) []cld.Param {
		return []cld.Param{{Name: "file-spec", Prompt: "File", Kind: cld.File, Optional: optional, Help: help}}
	}
	encodings := []cld.Keyword{
		{Name: "7BIT", Help: "Plain lines, if the text allows that."},
		{Name: "8BIT", Help: "The same."},
		{Name: "BASE64", Help: "For any bytes. All but text is sent so."},
		{Name: "QUOTED-PRINTABLE", Help: "For text."},
	}
	verbs := []interp.Verb{{Run: d.open, Syntax: cld.Syntax{
		Name: "OPEN", Help: "Opens a MIME message, or a plain text as the start of one.",
		Params:     file("The file, of type .TXT.", false),
		Qualifiers: cld.Ignore("Any message that is open can be changed.", "DRAFT"),
	}}, {Run: d.create, Syntax: cld.Syntax{
		Name: "NEW", Help: "Starts a message with no text.", Params: file("Where SAVE will write it.", true),
		Qualifiers: cld.Refuse("Write the text with EDIT, and OPEN it.", "EDIT"),
	}}, {Run: d.whenOpen(d.add), Syntax: cld.Syntax{
		Name: "ADD", Help: "Attaches a file. Unless a qualifier says what it is, its type and first bytes do.",
		Params: file("The file.", false),
		Qualifiers: []cld.Qualifier{
			{Name: "BINARY", Positive: true, Help: "Attaches the file's bytes."},
			{Name: "CONTENT_TYPE", Kind: cld.Text, Positive: true, Help: `Gives the media type, such as "text/csv".`},
			{Name: "ENCODING_TYPE", Kind: cld.OneOf, Keywords: encodings, Positive: true, Help: "Sets the encoding."},
			{Name: "MESSAGE", Positive: true, Help: "Attaches the file as a mail message."},
			{Name: "TEXT", Positive: true, Help: "Attaches the file's records as lines."},
		},
		Conflicts: [][]string{{"BINARY", "MESSAGE", "TEXT"}},
	}}, {Run: d.whenOpen(d.remove), Syntax: cld.Syntax{
		Name: "REMOVE", Help: "Takes a part out of the message.",
		Params: []cld.Param{{Name: "number", Kind: cld.Number, Help: "The part, as LIST numbers it."}},
	}}, {Run: d.whenOpen(d.list), Syntax: cld.Syntax{
		Name: "LIST", Help: "Lists the parts of the message.",
	}}, {Run: d.whenOpen(d.read), Syntax: cld.Syntax{
		Name: "READ", Help: "Shows the parts that are text.",
	}}, {Run: d.whenOpen(d.extract), Syntax: cld.Syntax{
		Name: "EXTRACT", Help: "Copies attachments to files.",
		Params: file("The file. The attachment's own name fills any gaps.", true),
		Qualifiers: []cld.Qualifier{
			{Name: "ALL", Positive: true, Help: "Copies every attachment. This is the default."},
			{Name: "ATTACHMENT", Kind: cld.Number, Positive: true, Help: "Copies one part, as LIST numbers it."},
		},
		Conflicts: [][]string{{"ALL", "ATTACHMENT"}},
	}}, {Run: d.whenOpen(d.save), Syntax: cld.Syntax{
		Name: "SAVE", Help: "Writes the message, for MAIL to send.",
		Params: file("The file. The default is the next version of the one that was opened.", true),
	}}, {Run: d.whenOpen(d.close), Syntax: cld.Syntax{
		Name: "CLOSE", Help: "Saves any changes, as EXIT does, and closes the message.",
	}}}
	for i, verb := range verbs {
		verbs[i].Run = func(c *interp.Call) error { return d.noteFailure(c, verb.Run(c)) }
	}
	return interp.Utility{
		Prompt: "MIME> ", Verbs: append(verbs, help.UtilityVerb()), Quit: "Returns to DCL, and saves nothing.",
		Farewell: func(c *interp.Call) {
			if err := d.close(c); err != nil {
				c.Report(err)
				d.failure = status.Of(err)
			}
		},
	}
}

func (d *draft) whenOpen(run func(*interp.Call) error) func(*interp.Call) error {
	return func(c *interp.Call) error {
		if d.body == nil {
			return status.NODRAFT
		}
		return run(c)
	}
}

func (d *draft) discard() {
	if d.body != nil {
		d.body.Close()
	}
	d.body, d.changed = nil, false
}

func (d *draft) close(c *interp.Call) error {
	if d.changed {
		if err := d.write(c, d.name); err != nil {
			return err
		}
	}
	d.discard()
	return nil
}

func (d *draft) create(c *interp.Call) (err error) {
	if err := d.close(c); err != nil {
		return err
	}
	d.name = rms.Name{Default: "MIME.TXT"}
	if c.Param(0) != "" {
		// With no version, saving makes the next.
		parsed, err := c.Files().Parse(rms.Name{Spec: c.Param(0), Default: ".TXT"}, rms.ParseOptions{})
		if err != nil {
			return err
		}
		parsed.Version = ""
		d.name.Spec = parsed.String()
	}
	d.body, err = c.Site().Mail().NewBody(c.Process())
	return err
}

func (d *draft) open(c *interp.Call) error {
	if err := d.create(c); err != nil {
		return err
	}
	name := rms.Name{Spec: c.Param(0), Default: ".TXT"}
	err := d.body.Add(mail.Part{Type: mail.PlainText}, func(w io.Writer) error { return copyFiles(c, w, name) })
	if err == nil {
		err = d.body.Unpack()
	}
	if err != nil {
		d.discard()
	}
	return err
}

func (d *draft) save(c *interp.Call) error {
	if c.Param(0) == "" {
		return d.write(c, d.name)
	}
	return d.write(c, rms.Name{Spec: c.Param(0), Default: ".TXT"})
}

func (d *draft) write(c *interp.Call, name rms.Name) error {
	if _, err := writeText(c, name, rms.Write, d.body.Save); err != nil {
		return err
	}
	d.changed = false
	return nil
}
