package remote

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestHistoryKeepsCommandsAndNoPasswords(t *testing.T) {
	folder := t.TempDir()
	h := loadHistory(folder, "ANN")
	for _, typed := range []string{
		"show time", "show time", "  ", "recall/all", "rec = 1",
		"copy a - ! first", " b",
		"mcr authorize add bob/pass=tulip", "mcr authorize add bob/password -", "=tulip",
		`password := tulip`, `dir node"ann tulip"::`,
		"type/page a\x1b[2J",
	} {
		h.addTyped(typed)
	}
	want := []string{"show time", "rec = 1", "copy a  b", "type/page a[2J"}
	if got := loadHistory(folder, "ANN").Lines(); !slices.Equal(got, want) || !slices.Equal(h.Lines(), want) {
		t.Errorf("kept %q, want %q", got, want)
	}
	if got := loadHistory(folder, "BOB").Lines(); len(got) > 0 {
		t.Errorf("another account sees %q", got)
	}
}

func TestHistoryIsBounded(t *testing.T) {
	folder := t.TempDir()
	h := loadHistory(folder, "ANN")
	for i := range 2*maxHistory + 1 {
		h.Add(strconv.Itoa(i))
	}
	for _, lines := range [][]string{h.Lines(), loadHistory(folder, "ANN").Lines(), loadHistory(folder, "ANN").Lines()} {
		if len(lines) != maxHistory || lines[0] != strconv.Itoa(maxHistory+1) {
			t.Errorf("kept %d lines from %s", len(lines), lines[0])
		}
	}
}

func TestOnlyTheEndOfALargeHistoryIsRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ANN.txt")
	line := strings.Repeat("x", maxHistoryLine-1) + "\n"
	if err := os.WriteFile(path, []byte(strings.Repeat(line, 3*maxHistory)+"last\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	end := readHistoryEnd(path)
	lines := strings.Count(end, "\n")
	if lines >= 3*maxHistory || !strings.HasPrefix(end, line) || !strings.HasSuffix(end, "last\n") {
		t.Errorf("read %d lines in %d bytes", lines, len(end))
	}
}
