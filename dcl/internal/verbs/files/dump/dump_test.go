package dump

import (
	"slices"
	"testing"
)

func TestLines(t *testing.T) {
	for layout, want := range map[Layout][]string{
		{Radix: Hexadecimal, Unit: Longword, Width: 80}: {
			"                       FF6F 6C6C6548 Hello........... 000000",
		},
		{Radix: Octal, Unit: Byte, Width: 30}: {
			" 154 154 145 110 Hell 000000", "         377 157 o... 000004",
		},
		{Radix: Decimal, Unit: Word, Width: 30}: {
			"  27756  25928 Hell      0", "          -145 o...      4",
		},
	} {
		var got []string
		layout.Lines([]byte("Hello\xFF"), 0, func(line string) { got = append(got, line) })
		if !slices.Equal(got, want) {
			t.Errorf("%+v:\n got %q\nwant %q", layout, got, want)
		}
	}
}
