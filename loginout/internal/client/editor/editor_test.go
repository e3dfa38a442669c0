package editor

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/synctest"

	"dclsh/executive/device"
	"dclsh/loginout/internal/link"
)

// typing is keys that have all arrived.
type typing struct{ *strings.Reader }

func (t typing) Following() (byte, bool) {
	b, err := t.ReadByte()
	return b, err == nil
}

func (t typing) Pasting() (byte, bool) { return t.Following() }

func (t typing) Unread(byte) { t.UnreadByte() }

// press types keys until the line ends, and offers the words for each Tab.
func press(e *Editor, keys typing, words ...string) *link.Line {
	for first, ok := keys.Following(); ok; first, ok = keys.Following() {
		switch message := e.Press(Decode(first, keys)).(type) {
		case *link.Line:
			return message
		case *link.Complete:
			completion := device.Completion{Start: strings.LastIndex(message.Text, " ") + 1}
			for _, word := range words {
				if strings.HasPrefix(word, strings.ToUpper(message.Text[completion.Start:])) {
					completion.Candidates = append(completion.Candidates, device.Candidate{Text: word, Suffix: " "})
				}
			}
			e.Complete(completion)
		}
	}
	return nil
}

func commandRequest() *link.Read {
	const state = "DEFAULT"
	return &link.Read{
		Prompt: "$ ", Command: true, KeyState: state,
		History: []string{"show time", "type a.txt", "directory"},
		Keys: []device.KeyDefinition{
			{Key: "PF1", State: state, NextState: "GOLD"},
			{Key: "PF2", State: state, Text: "HELP", Terminate: true, Erase: true},
			{Key: "PF2", State: "GOLD", Text: "golden"},
			{Key: "KP1", State: state, Text: "one"},
		},
	}
}

func TestKeys(t *testing.T) {
	const up, down, left, home, remove = "\x1b[A", "\x1b[B", "\x1b[D", "\x1b[H", "\x1b[3~"
	tall := strings.Repeat("a", mostRows*80)
	for _, test := range []struct {
		name, keys, want string
		ending           link.Ending
	}{
		{name: "rubbing out", keys: "\x7fabc\x7f\bd\r", want: "ad"},
		{name: "inserting", keys: "ac" + left + "b\x05d\x01_\r", want: "_abcd"},
		{name: "a line too tall to redraw", keys: tall + home + "b\r", want: tall + "b"},
		{name: "deleting", keys: remove + "abc" + home + remove + "\x04\r", want: "c"},
		{name: "Ctrl-U", keys: "abc" + left + "\x15\r", want: "c"},
		{name: "Ctrl-X", keys: "abc" + left + "\x18d\r", want: "d"},
		{name: "Ctrl-K", keys: "abc" + left + "\x0b\r", want: "ab"},
		{name: "Ctrl-W on the first word", keys: "a/b c" + left + left + "\x17\r", want: " c"},
		{name: "Alt-Backspace", keys: "a/bc\x1b\x7f\r", want: "a/"},
		{name: "Ctrl-B", keys: "\x02\x02\r", want: "type a.txt"},
		{name: "back from the history", keys: "half" + up + up + down + down + "!\r", want: "half!"},
		{name: "Up by prefix", keys: "SH" + up + up + "\r", want: "show time"},
		{name: "Down to the prefix", keys: "t" + up + down + "\r", want: "t"},
		{name: "the ends of the history", keys: "\x02" + up + up + up + down + "\r", want: "type a.txt"},
		{name: "a suggestion is not entered", keys: "ty\r", want: "ty"},
		{name: "a suggestion is taken", keys: "TY\x1b[C\r", want: "type a.txt"},
		{name: "one word of a suggestion", keys: "s\x1bf\r", want: "show"},
		{name: "a paste is only text", keys: "\x1b[200~ty\t\x19\x1b[Ax\r\x1b[201~!\r", want: "ty\t[Ax!"},
		{name: "Ctrl-R", keys: "\x12TIM\r", want: "show time"},
		{name: "Ctrl-R twice", keys: "\x12ty\x7f\x12\x05!\r", want: "show time!"},
		{name: "Ctrl-R given up", keys: "mine\x12tim\x07\r", want: "mine"},
		{name: "Ctrl-R and Ctrl-C", keys: "\x12\x03", ending: link.Interrupted},
		{name: "Ctrl-Y", keys: "half\x19", ending: link.Interrupted},
		{name: "Ctrl-T", keys: "a\x14b\r", want: "ab"},
		{name: "Ctrl-Space", keys: "a\x00b\r", want: "ab"},
		{name: "Ctrl-Z runs nothing", keys: "delete *.*;*\x1a", ending: link.Abandoned},
		{name: "Ctrl-D", keys: "\x04", ending: link.EndOfFile},
		{name: "broken sequences", keys: "a\x1b[99;9zb\x1b[\r", want: "ab"},
		{name: "UTF-8 and Latin-1", keys: "é\xe9\r", want: "éé"},
		{name: "one completion", keys: "ty\tx\r", want: "TYPE x"},
		{name: "a shared start", keys: "SH\t\t\r", want: "SHO"},
		{name: "completing in mid-line", keys: "TYx" + left + "\t\r", want: "TYPE x"},
		{name: "a key that terminates", keys: "gone\x1bOQ", want: "HELP"},
		{name: "a state lasts for one key", keys: "\x1bOP\x1bOQ\x1bOq\x1bOr\r", want: "goldenone2"},
	} {
		t.Run(test.name, func(t *testing.T) {
			e := New(io.Discard, true, 80, 24)
			defer e.Close()
			e.Suggests = true
			e.Begin(commandRequest(), true)
			got := press(e, typing{strings.NewReader(test.keys)}, "TYPE", "SHOW", "SHORT")
			if got == nil || got.Text != test.want || got.Ending != test.ending {
				t.Errorf("got %+v, want %q and ending %d", got, test.want, test.ending)
			}
		})
	}
}

func TestOpenVMSKeys(t *testing.T) {
	for keys, want := range map[string]string{
		"copy a/bc\nd\r":         "copy a/d",
		"bc\ba\r":                "abc",
		"\x04abc\x04\x04\x01X\r": "aXc",
		"ab\x12\x17c\r":          "abc",
		"t\x02\r":                "directory",
	} {
		e, request := New(io.Discard, true, 80, 24), commandRequest()
		request.OpenVMSKeys = true
		e.Begin(request, true)
		if got := press(e, typing{strings.NewReader(keys)}); got == nil || got.Text != want {
			t.Errorf("%q gave %+v, want %q", keys, got, want)
		}
		e.Close()
	}
}

func TestRowsThatNarrowingMayHideAreNotDrawnAgain(t *testing.T) {
	var screen strings.Builder
	e := New(&screen, true, 80, 24)
	defer e.Close()
	e.Begin(commandRequest(), true)
	press(e, typing{strings.NewReader(strings.Repeat("a", 68) + "bc")})
	e.Resize(30, 24)
	screen.Reset()
	press(e, typing{strings.NewReader("\x1b[DX")})
	if want := "\r\x1b[11C" + "\r\x1b[11CXc \r\x1b[13C\x1b[J\r\x1b[12C"; screen.String() != want {
		t.Errorf("sent %q, want %q", screen.String(), want)
	}
}

func TestControlZEndsTheLineAndThenTheFile(t *testing.T) {
	e := New(io.Discard, true, 80, 24)
	e.Begin(&link.Read{}, true)
	if got := press(e, typing{strings.NewReader("last\x1a")}); got.Text != "last" || got.Ending != link.Entered {
		t.Errorf("the line is %+v", got)
	}
	if got := e.Begin(&link.Read{}, true); got == nil || got.Ending != link.EndOfFile {
		t.Errorf("the next read gives %+v", got)
	}
}

func TestNoEchoShowsNothingThatWasTyped(t *testing.T) {
	var screen strings.Builder
	e := New(&screen, true, 80, 24)
	e.Begin(&link.Read{Prompt: "Password: ", NoEcho: true}, true)
	press(e, typing{strings.NewReader("secrex\x7f\x1b[D\x12")})
	e.Aside("news\n")
	if got := press(e, typing{strings.NewReader("t\r")}); got.Text != "secret" {
		t.Errorf("read %q", got.Text)
	}
	if want := "Password: \nnews\nPassword: \n"; screen.String() != want {
		t.Errorf("showed %q, want %q", screen.String(), want)
	}
}

// exercise types keys among broadcasts and changes of size, at every kind of
// prompt. A goroutine that is left over fails the bubble.
func exercise(t *testing.T, keys string, seed uint64) {
	prompts := []string{"$ ", "", "\x1b[1mA\x1b[0m> ", "\x1b", "\x1b[5;1Hx", "two\nrows> ", strings.Repeat("w", 20)}
	synctest.Test(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(seed, 0))
		e := New(io.Discard, true, 20, 24)
		e.Suggests = true
		defer e.Close()
		for len(keys) > 0 {
			if !e.Active() {
				request := commandRequest()
				request.Prompt, request.Command = prompts[random.IntN(len(prompts))], random.IntN(4) > 0
				request.History = request.History[:random.IntN(4)]
				request.OpenVMSKeys = random.IntN(4) == 0
				e.Begin(request, true)
				continue
			}
			burst := keys[:min(len(keys), 1+random.IntN(30))]
			keys = keys[len(burst):]
			line := press(e, typing{strings.NewReader(burst)}, "TYPE", "SHOW", "SHORT")
			if line != nil && strings.ContainsAny(line.Text, "\x00\x1b\r\n") {
				t.Fatalf("a control code reached the line %q", line.Text)
			}
			e.Suggest()
			if random.IntN(4) == 0 {
				e.Aside("news\n")
				e.Resize(1+random.IntN(40), random.IntN(30))
			}
		}
	})
}

func TestRandomKeys(t *testing.T) {
	choices := strings.Split("t|y|s|e|o| |漢|é|\t|\x12|\x12|\x7f|\x01|\x02|\x04|\x05|"+
		"\x06|\x07|\x0b|\x0c|\x0e|\x15|\x17|\x1bd|\x1bb|\x1bf|\x1b[D|\x1b[3~|\x1bOP|\x1b[200~|\x1b[201~", "|")
	random := rand.New(rand.NewPCG(1, 2))
	var keys strings.Builder
	for range 100_000 {
		if random.IntN(8) == 0 {
			keys.WriteByte(byte(random.Uint32()))
		} else {
			keys.WriteString(choices[random.IntN(len(choices))])
		}
	}
	exercise(t, keys.String(), 3)
}

func FuzzKeys(f *testing.F) {
	f.Add("a\x14b\x12\x03s\t\t\x1b[A\x12ty\x7f\x12\r", uint64(0))
	f.Fuzz(exercise)
}
