package mail

import (
	"cmp"
	"crypto/rand"
	"io"
	netmail "net/mail"
	"os"
	"strings"
	"time"

	"github.com/emersion/go-message"
	"github.com/emersion/go-message/textproto"

	"dclsh/executive"
)

// These fields keep the addresses in the form that MAIL shows.
const (
	shownFrom = "X-VMS-From"
	shownTo   = "X-VMS-To"
	shownCC   = "X-VMS-CC"
)

// domain returns what follows the at sign in the address of an account.
func domain(system *executive.System) string {
	host, _ := os.Hostname()
	for _, name := range []string{siteSetting(system, "DCLSH$MAIL_DOMAIN"), host} {
		if _, ok := parseInternet("user@" + name); ok {
			return name
		}
	}
	return "localhost"
}

// newHeader returns the header of a letter. Whatever the sender wrote becomes one printable line.
func newHeader(p *executive.Process, letter Letter, to, cc []address) message.Header {
	var header message.Header
	domain := domain(p.System())
	ofAccount := func(name string) string { return strings.ToLower(name) + "@" + domain }
	setList := func(key, shownKey string, addresses []address, written []string) {
		list := make([]string, len(addresses))
		for i, a := range addresses {
			list[i] = cmp.Or(a.internet, ofAccount(a.user))
		}
		if len(written) > 0 {
			header.SetText(shownKey, shorten(strings.Join(written, ","), maxHeaderText))
		}
		if len(list) > 0 {
			header.Set(key, strings.Join(list, ", "))
		}
	}
	// The library writes the fields from the last to the first.
	name, shown := printable(letter.PersonalName), p.System().Node()+"::"+p.Username()
	if name != "" {
		shown += ` "` + name + `"`
	}
	header.SetText(shownFrom, shown)
	header.Set("Message-Id", "<"+rand.Text()+"@"+domain+">")
	header.SetText("Subject", printable(letter.Subject))
	setList("Cc", shownCC, cc, letter.CC)
	setList("To", shownTo, to, letter.To)
	header.Set("From", (&netmail.Address{Name: name, Address: ofAccount(p.Username())}).String())
	header.Set("Date", p.Now().Format(time.RFC1123Z))
	return header
}

// Save writes the body as a MIME file, which MAIL sends as it is.
func (b *Body) Save(w io.Writer) error { return b.encode(w, message.Header{}) }

// compose writes a whole message.
func (b *Body) compose(w io.Writer, header message.Header) error {
	if !b.isSaved() {
		return b.encode(w, header)
	}
	saved, content, isMIME := readMIMEHeader(b.Read(b.parts[0]))
	if !isMIME {
		return b.encode(w, header)
	}
	// A file says what its content is, but not whom it is from or for.
	copyContentFields(&header.Header, saved)
	if header.Get("Subject") == "" {
		header.Set("Subject", printable(saved.Get("Subject")))
	}
	if err := textproto.WriteHeader(lineFeeds{w}, header.Header); err != nil {
		return err
	}
	_, err := io.Copy(w, content)
	return err
}

// isSaved reports whether the body is one text that starts as [Body.Save] does.
func (b *Body) isSaved() bool {
	const mark = "Mime-Version:"
	if len(b.parts) != 1 || b.parts[0].Name != "" {
		return false
	}
	start := make([]byte, len(mark))
	_, err := io.ReadFull(b.Read(b.parts[0]), start)
	return err == nil && strings.EqualFold(string(start), mark)
}

// copyContentFields gives a header what it takes to read the content that follows another.
func copyContentFields(to *textproto.Header, from textproto.Header) {
	for _, key := range []string{"Content-Disposition", "Content-Transfer-Encoding", "Content-Type"} {
		if from.Has(key) {
			to.Set(key, printable(from.Get(key)))
		}
	}
	to.Set("Mime-Version", "1.0")
}

func (b *Body) encode(w io.Writer, header message.Header) error {
	start := func(header message.Header) (*message.Writer, error) {
		return message.CreateWriter(lineFeeds{w}, header)
	}
	if len(b.parts) == 0 {
		return b.encodePart(Part{Type: PlainText}, header, start)
	}
	if len(b.parts) == 1 && b.parts[0].Name == "" {
		return b.encodePart(b.parts[0], header, start)
	}
	// With the boundary given, the library leaves Mime-Version as the first line.
	header.SetContentType("multipart/mixed", map[string]string{"boundary": rand.Text()})
	whole, err := start(header)
	if err != nil {
		return err
	}
	for _, part := range b.parts {
		if err := b.encodePart(part, message.Header{}, whole.CreatePart); err != nil {
			return err
		}
	}
	return whole.Close()
}

func (b *Body) encodePart(part Part, header message.Header, start func(message.Header) (*message.Writer, error)) error {
	kind, err := inspect(b.Read(part))
	if err != nil {
		return err
	}
	// An attachment keeps its bytes. The text of the message is made readable.
	converts := part.IsText() && part.Name == "" && kind.notUTF8
	parameters := map[string]string{}
	if converts || (part.IsText() && !kind.notUTF8) {
		parameters["charset"] = "utf-8"
	}
	if part.Name != "" {
		parameters["name"] = part.Name
		header.SetContentDisposition("attachment", map[string]string{"filename": part.Name})
	}
	header.Set("Content-Transfer-Encoding", string(encodingFor(part, kind)))
	header.SetContentType(part.Type, parameters)
	content, err := start(header)
	if err != nil {
		return err
	}
	if converts {
		err = writeUTF8(content, b.Read(part))
	} else {
		_, err = io.Copy(content, b.Read(part))
	}
	return cmp.Or(err, content.Close())
}

func encodingFor(part Part, kind textKind) Encoding {
	isPlain := kind == textKind{}
	isMessage := strings.HasPrefix(part.Type, "message/")
	switch {
	case isMessage && isPlain:
		return eightBit
	case !part.IsText(), part.Name != "" && kind.irregular:
		return Base64
	case part.Encoding != "":
		return part.Encoding
	case isPlain:
		return eightBit
	}
	return QuotedPrintable
}
