package mail

import (
	"cmp"
	"context"
	"fmt"
	"io"
	netmail "net/mail"
	"os"
	"strings"

	"github.com/emersion/go-message"
	"github.com/emersion/go-message/textproto"
)

// A Heading is what MAIL shows of a message's header. Each field is one printable line.
type Heading struct {
	// From is the sender's address, and Name the personal name that goes with it.
	From, Name      string
	To, CC, Subject string
}

// Lines returns the lines that precede the text.
func (h Heading) Lines() []string {
	from := h.From
	if h.Name != "" {
		from += ` "` + h.Name + `"`
	}
	return []string{"From:\t" + from, "To:\t" + h.To, "CC:\t" + h.CC, "Subj:\t" + h.Subject, ""}
}

// A Reader reads one message, once.
type Reader struct {
	Heading
	file    *os.File
	header  textproto.Header
	content io.Reader
}

// Open reads the header of a message. As much as is readable of a damaged one will do.
func (m *Message) Open(ctx context.Context) (*Reader, error) {
	if err := m.locate(); err != nil {
		return nil, err
	}
	file, err := os.Open(m.path)
	if err != nil {
		return nil, err
	}
	header, content, _ := readMIMEHeader(interruptible{ctx, file})
	if err := context.Cause(ctx); err != nil {
		file.Close()
		return nil, err
	}
	return &Reader{headingOf(message.Header{Header: header}), file, header, content}, nil
}

func headingOf(header message.Header) Heading {
	text := func(key string) string {
		decoded, _ := header.Text(key) // What cannot be decoded is returned as it is.
		return shorten(decoded, maxHeaderText)
	}
	heading := Heading{
		To: cmp.Or(text(shownTo), text("To")), CC: cmp.Or(text(shownCC), text("Cc")), Subject: text("Subject"),
	}
	if shown := text(shownFrom); shown != "" {
		from, name, _ := strings.Cut(shown, ` "`)
		heading.From, heading.Name = from, strings.TrimSuffix(name, `"`)
	} else if from, err := netmail.ParseAddress(header.Get("From")); err == nil {
		heading.From, heading.Name = printable(`SMTP%"`+from.Address+`"`), printable(from.Name)
	} else {
		heading.From = text("From")
	}
	return heading
}

// Close releases the message.
func (r *Reader) Close() { r.file.Close() }

// IsText reports whether the message is one text, with no attachment.
func (r *Reader) IsText() bool {
	part := describe(message.Header{Header: r.header})
	return part.IsText() && part.Name == ""
}

// Show writes the text, and a line for each attachment.
func (r *Reader) Show(w io.Writer) error {
	number := 0
	return walk(r.header, r.content, func(part Part, content io.Reader) error {
		number++
		return ShowPart(w, number, part, content)
	})
}

// ShowPart writes a part if it is text, below a line that names it if it is an attachment.
func ShowPart(w io.Writer, number int, part Part, content io.Reader) (err error) {
	if part.Name != "" || !part.IsText() {
		label := printable(strings.TrimSpace(part.Name + " " + part.Type))
		_, err = fmt.Fprintf(w, "\n[Attachment %d: %s]\n", number, label)
	}
	if err == nil && part.IsText() {
		_, err = io.Copy(w, content)
	}
	return err
}

// Export writes the text. A message with attachments is written as [Body.Save] would.
func (r *Reader) Export(w io.Writer) error {
	if r.IsText() {
		return r.Show(w)
	}
	var header textproto.Header
	copyContentFields(&header, r.header)
	if err := textproto.WriteHeader(lineFeeds{w}, header); err != nil {
		return err
	}
	_, err := io.Copy(w, r.content)
	return err
}
