package edt

import (
	"iter"
	"strings"
	"testing"

	"dclsh/dcl/internal/budget"
	"dclsh/executive/status"
)

// A fakeHost has one file to include, a small quota, and patience for so many steps.
type fakeHost struct {
	printed        []string
	charged, steps int
}

func (h *fakeHost) ChargeMemory(bytes int) error {
	if h.charged+bytes > 1<<20 {
		return status.EXPGFLQUOTA
	}
	h.charged += bytes
	return nil
}

func (h *fakeHost) RefundMemory(bytes int)     { h.charged -= bytes }
func (h *fakeHost) report(failure error) error { return failure }

func (h *fakeHost) print(line string) error {
	h.printed = append(h.printed, line)
	return nil
}

func (h *fakeHost) read(string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) { yield("included", nil) }
}

func (h *fakeHost) write(spec string, fill func(func(string) error) error) (string, error) {
	return spec, fill(h.print)
}

func (h *fakeHost) checkpoint() error {
	h.steps++
	if h.steps > 10000 {
		return status.ABORT
	}
	return nil
}

// edited runs commands, with bars between them, on the lines one to five.
func edited(commands string) (*editor, *fakeHost, error) {
	h := &fakeHost{}
	e := newEditor(h, budget.New(h))
	lines := strings.Split("INSERT|one|two|three|four|five|^Z|FIND 1|"+commands, "|")
	err := e.obey(func(string) (string, error) {
		if len(lines) == 0 {
			return "", status.EOF
		}
		text := lines[0]
		lines = lines[1:]
		return text, nil
	})
	return e, h, err
}

func edits() map[string]string {
	return map[string]string{
		"D 2|D 4":                          "1:one 3:three 5:five",
		"D .+1:END":                        "1:one",
		"D END-1":                          "1:one 2:two 3:three 4:four",
		"D 4,2 AND 2":                      "1:one 3:three 5:five",
		"D 2 THRU 3;D 5":                   "1:one 4:four",
		"D 2#2 ! why":                      "1:one 4:four 5:five",
		"F 3|D BEFORE":                     "3:three 4:four 5:five",
		"F 3|D REST":                       "1:one 2:two",
		"D ALL 'O'":                        "3:three 5:five",
		"SET SEARCH EXACT|D 2:5 ALL 'O'":   "1:one 2:two 3:three 4:four 5:five",
		`D "two":"f"`:                      "1:one 5:five",
		`D "absent":END`:                   "1:one 2:two 3:three 4:four 5:five",
		`F "o"|F "o"|D`:                    "1:one 3:three 4:four 5:five",
		`F END|D -"t"`:                     "1:one 2:two 4:four 5:five",
		"D 3:5|S*E*<>*WH/NOTYPE":           "1:on<> 2:two",
		"3|S/e/ee/|D 4:5":                  "1:one 2:two 3:threeee",
		"S NEXT/e/E/|N|N|D 4:5":            "1:onE 2:two 3:thrEE",
		"D 3:5|I 2 ;a;b|I;c|I 1.2;d":       "1:one 1.1:a;b 1.11:d 1.2:c 2:two",
		"D 3:5|REPLACE 1|a|b|^Z":           "0.1:a 0.2:b 2:two",
		"M 1:2 TO 5":                       "3:three 4:four 4.1:one 4.2:two 5:five",
		"M 2:5 TO =X|CO =X 2 TO =MAIN END": "1:one 2:three",
		"D 2:5|CO 1 TO END/DUP:2":          "1:one 2:one 3:one",
		"D 2:5|INC F BEGIN|RES/SEQ:10:5":   "10:included 15:one",
		"I =M;D 1:4|DEF MACRO M|F =MAIN|M": "5:five",
	}
}

func TestCommands(t *testing.T) {
	for commands, want := range edits() {
		e, h, err := edited(commands)
		var got []string
		for _, l := range e.buffers[0].lines {
			got = append(got, strings.TrimSpace(l.number.String())+":"+l.text)
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s left %q, %v; want %s. It printed %q", commands, got, err, want, h.printed)
		}
	}
}

func TestEndlessWorkIsStopped(t *testing.T) {
	for commands, want := range map[string]status.Status{
		"I =M;M|DEF MACRO M|M":                       status.LIMIT,
		strings.Repeat("S/e/eeee/|", 20):             status.RTB,
		"COPY 1 TO 1/DUP:99999":                      status.ABORT,
		"S/e/" + strings.Repeat("e", 450000) + "/WH": status.EXPGFLQUOTA,
	} {
		if _, _, err := edited(commands); !status.Of(err).Matches(want) {
			t.Errorf("%.40s gave %v", commands, err)
		}
	}
}

func FuzzCommands(f *testing.F) {
	for commands := range edits() {
		f.Add(commands)
	}
	f.Fuzz(func(t *testing.T, commands string) {
		e, _, _ := edited(commands)
		for _, b := range e.buffers {
			if b.current.line < 0 || b.current.line > len(b.lines) {
				t.Errorf("%q left the position at %d of %d", commands, b.current.line, len(b.lines))
			}
			for i := 1; i < len(b.lines); i++ {
				if b.lines[i].number <= b.lines[i-1].number {
					t.Errorf("%q left the numbers out of order: %v", commands, b.lines)
				}
			}
		}
	})
}
