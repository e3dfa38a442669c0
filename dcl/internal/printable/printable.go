// Package printable makes the text of a file that someone else wrote safe to
// show on a terminal.
package printable

import (
	"strings"
	"unicode/utf8"

	"dclsh/executive/device"
)

// Line returns a line without its control codes and escape sequences. Tabs stay.
// A line that is not UTF-8 is read as Latin-1, which OpenVMS's character set nearly is.
func Line(line string) string {
	if !utf8.ValidString(line) {
		runes := make([]rune, len(line))
		for i := range runes {
			runes[i] = rune(line[i])
		}
		line = string(runes)
	}
	fields := strings.Split(withoutSequences(line), "\t")
	for i, field := range fields {
		fields[i] = device.Printable(field)
	}
	return strings.Join(fields, "\t")
}

// withoutSequences drops the likes of ESC [ 1 m whole, so that no litter is left of them.
func withoutSequences(line string) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(line, "\x1b[")
		out.WriteString(before)
		end := strings.IndexFunc(after, func(r rune) bool { return r >= '@' })
		if !found || end < 0 {
			return out.String()
		}
		_, size := utf8.DecodeRuneInString(after[end:])
		line = after[end+size:]
	}
}
