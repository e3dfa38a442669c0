package testscripts

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

func TestAHangUpRunsNoHalfTypedLine(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	c := converse(t, site)
	c.exchange("SET PROCESS/NAME=DROPPED\r", `^\$ \z`)
	c.exchange("COPY NL: RAN.TXT", "RAN.TXT")
	c.HangUp()
	c.endsWith(128 + int(syscall.SIGHUP))
	eventually(t, "the job has gone", func() bool { return !listed(t, site, "DROPPED") })
	if _, err := os.Stat(filepath.Join(site.Home, "ran.txt")); err == nil {
		t.Error("the line ran")
	}
}

func TestSignalsLeaveTheTTYAsItWas(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		for _, busyWith := range []string{"half a line", "WAIT 01:00\r", "MCR sleep 600\r"} {
			c := converse(t, site)
			c.exchange("SET TERMINAL/APPLICATION_KEYPAD/NOWRAP\r", `^\$ \z`)
			c.exchange(busyWith, strings.ReplaceAll(busyWith, "\r", "\n"))
			c.Command.Process.Signal(signal)
			if c.endsWith(128 + int(signal)); !c.Restored() {
				t.Errorf("%v during %q left the modes changed", signal, busyWith)
			}
			eventually(t, "the display is reset", func() bool { return strings.HasSuffix(c.Raw(), "\x1b[?7h\x1b>") })
		}
	}
}

func TestEachTerminalDecidesItsOwnColour(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	const yellow = "\x1b[33m%DCL-W-IVVERB"
	for setting, coloured := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		c := converse(t, site, setting)
		c.exchange("FROBNICATE\r", "IVVERB")
		raw := c.Raw()
		if setting == "NO_COLOR=1" {
			raw = regexp.MustCompile(`\x1b\[\?2004[hl]`).ReplaceAllString(raw, "") // Marking pastes is no colour.
		}
		if strings.Contains(raw, yellow) != coloured || strings.Contains(raw, "\x1b") != coloured {
			t.Errorf("with %s the terminal got %q", setting, raw)
		}
	}
}

func TestALongLineFollowsTheWindow(t *testing.T) {
	t.Parallel()
	c := converse(t, newSite(t))
	c.Resize(20, 24)
	c.exchange("SHOW TERMINAL\r", `(?s)Width: +20.*\$ \z`)
	c.exchange(`write sys$output "abcdefghijklmnopqrstuvwxyz"`+strings.Repeat("\x1b[D", 26)+"-\r", "^a-bc")
	want := "Color\n$ write sys$output \"\na-bcdefghijklmnopqrs\ntuvwxyz\"\n"
	if !strings.Contains(strings.ReplaceAll(c.Screen(), "output\n \"", "output \"\n"), want) {
		t.Errorf("the screen is:\n%s", c.Screen())
	}
}

// Whatever the editing, each line must end up on the screen once, as it was
// entered, and below all that came before.
func TestEditingLeavesTheScreenTrue(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	const echo = `$ loop: read/prompt=">" sys$command line
$ write sys$output "=", line, "#"
$ goto loop
`
	os.WriteFile(filepath.Join(site.Home, "echo.com"), []byte(echo), 0o644)
	c := converse(t, site)
	c.Resize(12, 24)
	c.exchange("@ECHO\r", `>\z`)
	keys := []string{"a", "b", "cd", "e.f", "ghi", ".", "\x1b[D", "\x1b[D", "\x1b[C", "\x7f", "\x7f", "\x1b[3~", "\x01", "\x05", "\x1bb", "\x1bf", "\x1b\x7f"}
	random := rand.New(rand.NewPCG(6, 12))
	entry := regexp.MustCompile(`\A>([a-i.]*)=([a-i.]*)#>\z`)
	for range 100 {
		before, typed := strings.TrimSuffix(c.Screen(), ">"), ""
		for range 60 {
			typed += keys[random.IntN(len(keys))]
		}
		c.exchange(typed+"\r", `#\n>\z`)
		added, kept := strings.CutPrefix(c.Screen(), before)
		if parts := entry.FindStringSubmatch(strings.ReplaceAll(added, "\n", "")); !kept || parts == nil || parts[1] != parts[2] {
			t.Fatalf("after %q the screen ends:\n%s", typed, added[max(0, len(added)-300):])
		}
	}
}

func TestTheCursorAllowsForWideCharacters(t *testing.T) {
	t.Parallel()
	c := converse(t, newSite(t))
	c.exchange("a漢字\x01", "字")
	eventually(t, "the cursor is five columns back", func() bool { return strings.HasSuffix(c.Raw(), "a漢字\b\b\b\b\b") })
}

// The lines go to a procedure that only reads them, and to the command prompt,
// where they are edited and completed but never entered. Nothing random runs.
func TestRandomKeys(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	const reader = `$ loop: read/prompt="> "/end=loop sys$command line
$ if line .nes. "enough" then goto loop
`
	os.WriteFile(filepath.Join(site.Home, "reader.com"), []byte(reader), 0o644)
	c := converse(t, site)
	random := rand.New(rand.NewPCG(6, 100_000))
	// Ctrl-S would stop the output, Ctrl-D log out, and Escape O M enter the
	// line. Ctrl-C and Ctrl-Y end a burst, as they may drop what comes with them.
	for n := range 100 {
		c.exchange(randomKeys(random, 500, "\x03\x04\x13\x19\r\nM")+"\x03\x19"[n%2:][:1], `(?s)\*INTERRUPT\*.*\$ `)
	}
	c.exchange("@READER\r", `> \z`)
	c.exchange(randomKeys(random, 50_000, "\x13\x03\x19")+"\x07\x18\r\renough\r", `enough\n\$ \z`)
	c.exchange("LOGOUT\r", "logged out")
	if c.endsWith(0); !c.Restored() {
		t.Error("the tty was not restored")
	}
}

func randomKeys(random *rand.Rand, count int, except string) string {
	special := []string{"\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D", "\x1b[3~", "\x1bOP", "\x1bb", "\x12", "\t", "\x7f", "sh", "/", "f$", "é", "漢"}
	var keys strings.Builder
	for count > 0 {
		key := string([]byte{byte(random.Uint32())})
		if random.IntN(4) == 0 {
			key = special[random.IntN(len(special))]
		}
		if len(key) > 1 || !strings.Contains(except, key) {
			keys.WriteString(key)
			count--
		}
	}
	return keys.String()
}
