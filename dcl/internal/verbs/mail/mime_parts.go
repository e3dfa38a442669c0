package mail

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"mime"
	"path"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func (d *draft) add(c *interp.Call) error {
	name := rms.Name{Spec: c.Param(0)}
	part := mail.Part{Type: mediaTypeOf(c, name)}
	if c.Has("CONTENT_TYPE") {
		given, _, err := mime.ParseMediaType(c.Text("CONTENT_TYPE"))
		if err != nil || !strings.Contains(given, "/") || strings.HasPrefix(given, "multipart/") {
			return status.IVVALU.At(c.Text("CONTENT_TYPE"))
		}
		part.Type = given
	}
	switch encoding := mail.Encoding(strings.ToLower(c.Text("ENCODING_TYPE"))); encoding {
	case mail.Base64, mail.QuotedPrintable:
		part.Encoding = encoding
	}
	asLines := c.Has("TEXT") || c.Has("MESSAGE") || (part.IsText() && !c.Has("BINARY"))
	if err := attach(c, d.body, name, part, asLines); err != nil {
		return err
	}
	d.changed = true
	return nil
}

func mediaTypeOf(c *interp.Call, name rms.Name) string {
	parsed, _ := c.Files().Parse(name, rms.ParseOptions{FileOnly: true}) // Opening it reports a bad name.
	known, _, _ := strings.Cut(mime.TypeByExtension(parsed.Type), ";")
	isText := strings.HasPrefix(known, "text/")
	switch {
	case c.Has("MESSAGE"):
		return "message/rfc822"
	case c.Has("TEXT") && isText:
		return known
	case c.Has("TEXT"):
		return mail.PlainText
	case !c.Has("BINARY") && !isText && startsAsText(c, name):
		// The host may know a type such as .COM as something else.
		return mail.PlainText
	case c.Has("BINARY") && isText:
		return mail.Binary
	}
	return cmp.Or(known, mail.Binary)
}

// startsAsText reports whether the first records of a disk file are free of control codes.
func startsAsText(c *interp.Call, name rms.Name) bool {
	const enough = 4096
	entry, err := c.Files().FindOne(name)
	if err != nil || !entry.OnDisk() {
		return true
	}
	input, err := openInput(c, name)
	if err != nil {
		return true
	}
	defer input.Close(c.Context())
	isBinary := func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\f\r\a\x1b", r) }
	for seen := 0; seen < enough; {
		record, err := input.Get(c.Context())
		if err != nil {
			return status.Of(err).Matches(status.EOF)
		}
		if strings.ContainsFunc(record, isBinary) || strings.HasPrefix(record, "%PDF-") {
			return false
		}
		seen += len(record) + 1
	}
	return true
}

func (d *draft) checkNumber(number int) error {
	if number < 1 || number > len(d.body.Parts()) {
		return status.NOPART.With(number)
	}
	return nil
}

func (d *draft) remove(c *interp.Call) error {
	number := int(c.Params(0).First().Number)
	if err := d.checkNumber(number); err != nil {
		return err
	}
	d.body.Remove(number - 1)
	d.changed = true
	return nil
}

func (d *draft) list(c *interp.Call) error {
	const row = "%4v %10v  %-26s %s"
	lines := []string{fmt.Sprintf(row, "#", "Bytes", "Content-Type", "Name")}
	for i, part := range d.body.Parts() {
		lines = append(lines, strings.TrimRight(fmt.Sprintf(row, i+1, part.Size(), part.Type, part.Name), " "))
	}
	return c.Print(lines...)
}

func (d *draft) read(c *interp.Call) error {
	return writeLines(c.Context(), c.Output(), false, func(w io.Writer) error {
		for i, part := range d.body.Parts() {
			if err := mail.ShowPart(w, i+1, part, d.body.Read(part)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (d *draft) extract(c *interp.Call) error {
	only := c.Int("ATTACHMENT", 0)
	if err := d.checkNumber(only); err != nil && c.Has("ATTACHMENT") {
		return err
	}
	for i, part := range d.body.Parts() {
		isAttachment := part.Name != "" || !part.IsText()
		if only != i+1 && (only != 0 || !isAttachment) {
			continue
		}
		name := rms.Name{Spec: c.Param(0), Default: fileNameOf(part)}
		created, err := writeFile(c, name, rms.Write, func(to device.Stream) error { return d.copyPart(c, to, part) })
		if err != nil {
			return err
		}
		c.Report(status.MailCreated.With(created))
	}
	return nil
}

// fileNameOf makes a plain file name of one that the sender chose, which so leads to no other directory or device.
func fileNameOf(part mail.Part) string {
	plain := func(text string) string {
		return strings.Map(func(r rune) rune {
			if strings.ContainsRune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789$-", r) {
				return r
			}
			return '_'
		}, text[:min(len(text), 100)])
	}
	base := path.Base("/" + part.Name)
	name := strings.TrimSuffix(strings.TrimPrefix(base, "/"), path.Ext(base))
	return cmp.Or(plain(name), "ATTACHMENT") + "." + plain(strings.TrimPrefix(path.Ext(base), "."))
}

func (d *draft) copyPart(c *interp.Call, to device.Stream, part mail.Part) error {
	fill := func(w io.Writer) error {
		_, err := io.Copy(w, d.body.Read(part))
		return err
	}
	if file, onDisk := to.(*rms.File); onDisk {
		return fill(byteWriter{c.Context(), file})
	}
	return writeLines(c.Context(), to, false, fill)
}

type byteWriter struct {
	ctx  context.Context
	file *rms.File
}

func (w byteWriter) Write(data []byte) (int, error) {
	if err := w.file.WriteBytes(w.ctx, data); err != nil {
		return 0, err
	}
	return len(data), nil
}
