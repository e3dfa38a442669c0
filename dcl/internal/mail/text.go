package mail

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"strings"
	"unicode/utf8"

	"dclsh/executive/device"
)

// writeUTF8 copies text, and takes any byte that is not part of UTF-8 for
// Latin-1, which is nearly what OpenVMS wrote.
func writeUTF8(to io.Writer, from io.Reader) error {
	in, out := bufio.NewReader(from), bufio.NewWriter(to)
	for {
		r, size, err := in.ReadRune()
		if err == io.EOF {
			return out.Flush()
		} else if err != nil {
			return err
		}
		if r == utf8.RuneError && size == 1 {
			_ = in.UnreadRune() // A rune has just been read, so this and the next cannot fail.
			b, _ := in.ReadByte()
			r = rune(b)
		}
		if _, err := out.WriteRune(r); err != nil {
			return err
		}
	}
}

// printable returns text as one line that is safe in a header and on a terminal.
func printable(text string) string {
	if !utf8.ValidString(text) {
		var converted strings.Builder
		_ = writeUTF8(&converted, strings.NewReader(text)) // Neither end can fail.
		text = converted.String()
	}
	return device.Printable(strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ").Replace(text))
}

// PrintableLine is what a terminal may be shown of a line of a message. It keeps tabs.
func PrintableLine(line string) string {
	columns := strings.Split(line, "\t")
	for i := range columns {
		columns[i] = printable(columns[i])
	}
	return strings.Join(columns, "\t")
}

// A textKind says how much encoding a text needs.
type textKind struct {
	notUTF8 bool
	// irregular is set for a line that is too long for mail, or that holds NUL or CR.
	irregular bool
}

func inspect(text io.Reader) (kind textKind, err error) {
	const longestLine = 990
	lines := bufio.NewReaderSize(text, longestLine)
	for {
		line, err := lines.ReadSlice('\n')
		switch {
		case err == bufio.ErrBufferFull:
			// A character may have been cut in two, so nothing more is known.
			return textKind{notUTF8: true, irregular: true}, nil
		case err != nil && err != io.EOF:
			return kind, err
		}
		kind.notUTF8 = kind.notUTF8 || !utf8.Valid(line)
		kind.irregular = kind.irregular || bytes.ContainsAny(line, "\x00\r")
		if err == io.EOF {
			return kind, nil
		}
	}
}

// lineFeeds drops the CR of each line that the library writes, since a Maildir
// and sendmail both take the host's own line ends. No other CR is left unencoded.
type lineFeeds struct{ to io.Writer }

func (w lineFeeds) Write(data []byte) (int, error) {
	for piece := range bytes.SplitSeq(data, []byte("\r")) {
		if _, err := w.to.Write(piece); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// interruptible lets STOP and Ctrl-Y reach a long copy.
type interruptible struct {
	ctx  context.Context
	from io.Reader
}

func (r interruptible) Read(buffer []byte) (int, error) {
	if err := device.Checkpoint(r.ctx); err != nil {
		return 0, err
	}
	return r.from.Read(buffer)
}
