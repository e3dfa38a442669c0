package mail

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/emersion/go-message"
	"github.com/emersion/go-message/textproto"

	"dclsh/executive"
	"dclsh/executive/status"
)

// The media types of text, and of bytes about which nothing is known.
const (
	PlainText = "text/plain"
	Binary    = "application/octet-stream"
)

// An Encoding is a MIME transfer encoding. The zero value is the plainest that is safe.
type Encoding string

// The encodings that can be asked for.
const (
	Base64          Encoding = "base64"
	QuotedPrintable Encoding = "quoted-printable"
	eightBit        Encoding = "8bit"
)

// A Part is the text of a message, or an attachment.
type Part struct {
	// Type is a media type, such as [PlainText].
	Type string
	// Name is the file name of an attachment.
	Name     string
	Encoding Encoding

	content extent
}

// IsText reports whether the part is made of lines.
func (p Part) IsText() bool { return strings.HasPrefix(p.Type, "text/") }

// Size returns the number of bytes in the part, without its encoding.
func (p Part) Size() int64 { return p.content.size }

// A Body is the content of a message that is being made or taken apart.
type Body struct {
	p     *executive.Process
	spool *spool
	parts []Part
}

// NewBody returns a body with no parts. The caller closes it.
func (s *Service) NewBody(p *executive.Process) (*Body, error) {
	spool, err := s.newSpool(p)
	if err != nil {
		return nil, err
	}
	return &Body{p: p, spool: spool}, nil
}

// Close discards the body.
func (b *Body) Close() { b.spool.file.Close() }

// Parts returns the parts, in order.
func (b *Body) Parts() []Part { return b.parts }

// Remove drops the part with this index.
func (b *Body) Remove(index int) { b.parts = slices.Delete(b.parts, index, index+1) }

// Add appends a part that holds what fill writes. The lines of text end in a line feed.
func (b *Body) Add(part Part, fill func(io.Writer) error) (err error) {
	const longestName = 255
	if len(b.parts) >= maxParts {
		return status.LIMIT.With("the number of attachments", maxParts)
	}
	part.Type, part.Name = shorten(part.Type, longestName), shorten(part.Name, longestName)
	part.content, err = b.spool.add(fill)
	if err == nil {
		b.parts = append(b.parts, part)
	}
	return err
}

func shorten(text string, most int) string {
	return printable(strings.Clone(text[:min(len(text), most)]))
}

// Read returns the content of a part.
func (b *Body) Read(part Part) io.Reader {
	return interruptible{b.p.Context(), b.spool.read(part.content)}
}

// readMIMEHeader reads a header, and reports whether it declares MIME content.
func readMIMEHeader(text io.Reader) (header textproto.Header, rest io.Reader, isMIME bool) {
	limited := &io.LimitedReader{R: text, N: maxHeader}
	buffered := bufio.NewReader(limited)
	header, err := textproto.ReadHeader(buffered)
	isMIME = err == nil && limited.N > 0 && header.Has("Mime-Version")
	limited.N = 1 << 62
	return header, buffered, isMIME
}

// Unpack replaces a body of one text by the parts of the MIME message that the
// text holds, if it holds one. That may follow the lines that EXTRACT puts first.
func (b *Body) Unpack() error {
	header, rest, isMIME := readMIMEHeader(b.Read(b.parts[0]))
	if !isMIME && header.Has("Subj") {
		header, rest, isMIME = readMIMEHeader(rest)
	}
	if !isMIME {
		return nil
	}
	b.parts = nil
	return walk(header, rest, func(part Part, content io.Reader) error {
		return b.Add(part, func(w io.Writer) error {
			_, err := io.Copy(w, content)
			return err
		})
	})
}

// walk visits the parts of a message that hold no others, and decodes them. A
// part in an unknown encoding or character set is given as it is.
func walk(header textproto.Header, text io.Reader, visit func(Part, io.Reader) error) error {
	const maxNesting = 10
	// The library would hold a part's header however long it is.
	limited := &io.LimitedReader{R: text, N: maxHeader}
	entity, _ := message.New(message.Header{Header: header}, limited)
	var failure error
	err := entity.Walk(func(path []int, entity *message.Entity, _ error) error {
		part := describe(entity.Header)
		switch {
		case len(path) > maxNesting:
			failure = status.LIMIT.With("the depth of attachments", maxNesting)
		case !strings.HasPrefix(part.Type, "multipart/"):
			limited.N = 1 << 62
			failure = visit(part, entity.Body)
			_, _ = io.Copy(io.Discard, entity.Body) // A failure shows again at the next part.
			limited.N = maxHeader
		}
		return failure
	})
	err = cmp.Or(failure, err)
	if status.Of(err).Matches(status.HOSTERR) {
		return status.BADMIME.With(shorten(err.Error(), 200))
	}
	return err
}

func describe(header message.Header) Part {
	mediaType, parameters, _ := header.ContentType()
	_, disposition, _ := header.ContentDisposition()
	return Part{Type: cmp.Or(mediaType, PlainText), Name: cmp.Or(disposition["filename"], parameters["name"])}
}
