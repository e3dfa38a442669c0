package printable

import "testing"

func TestLine(t *testing.T) {
	for line, want := range map[string]string{
		"a\tb":                     "a\tb",
		"\x1b[1mbold\x1b[0m text":  "bold text",
		"\x1b]0;title\x07\x1b[":    "]0;title",
		"caf\xe9 \x9b2J":           "café 2J",
		"café\r\u009b2J\u202eback": "café2Jback",
	} {
		if got := Line(line); got != want {
			t.Errorf("Line(%q) = %q, want %q", line, got, want)
		}
	}
}
