package msgfile

import (
	"fmt"
	"strings"
	"testing"

	"dclsh/executive/status"
)

// compile returns a line for each message and each error.
func compile(source string) string {
	var c Compiler
	var out []string
	for line := range strings.SplitSeq(source, "\n") {
		if err := c.Line(line); err != nil {
			out = append(out, err.Error())
		}
	}
	if err := c.End(); err != nil {
		out = append(out, err.Error())
	}
	for _, m := range c.Messages {
		out = append(out, fmt.Sprintf("%08X %s", uint32(m.Status), m.Format(status.AllParts)))
	}
	return strings.Join(out, "\n")
}

const start = ".FACILITY APP,1002\n.SEVERITY ERROR\n"

func cases() map[string]string {
	return map[string]string{
		".FACILITY APP,1002 /PREFIX=APP_\n.SEVERITY SUCCESS\n.BASE 10\nDONE <finished !AS> /FAO_COUNT=1 ! why\n" +
			"FAILED \"it <!> failed\" /ERROR\n.END": "0BEA8051 %APP-S-DONE, finished !AS\n" +
			"0BEA805A %APP-E-FAILED, it <!> failed",
		".title a-\n.ident 'V1'\n\f\n.facility/system app 3\n.severity info\na/fao=2<x>": "0003800B %APP-I-A, x",
		".FACILITY APP,^X10/SHARED\nA -\n <x> -\n/FATAL/IDENT=other":                     "0810000C %APP-F-OTHER, x",
		start + ".LITERAL A=3,B\n.BASE (B+1)*2@1/2-1\nM <x>":                             "0BEA804A %APP-E-M, x",
		start + "A <x>\n.FACILITY TWO,2\nB <y>/WARN": "0BEA800A %APP-E-A, x\n" +
			"08028008 %TWO-W-B, y",
		start + "A <x\nB <y>":              "the text of the message has no end\n0BEA8012 %APP-E-B, y",
		start + "A <x>/S":                  "unknown or ambiguous qualifier S",
		start + "A -":                      "the text of the message is missing",
		start + ".BASE 4096\nA <x>":        "the message number is not from 0 to 4095",
		start + ".BASE 1/0":                "division by zero",
		start + ".END\nA <x>":              "no .FACILITY comes before the message",
		".FACILITY APP,1\nA <x>":           "the message has no severity",
		".FACILITY APP,2048":               "the facility number is not from 0 to 2047",
		".BASE " + strings.Repeat("(", 99): "the expression is too deep",
	}
}

func TestCompile(t *testing.T) {
	for source, want := range cases() {
		if got := compile(source); got != want {
			t.Errorf("%q gave\n%s\nwant\n%s", source, got, want)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for source := range cases() {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		var c Compiler
		for line := range strings.SplitSeq(source, "\n") {
			_ = c.Line(line) // Most are wrong.
		}
		for _, m := range c.Messages {
			if m.Status.Inhibited() || m.Status.Severity() > status.SeverityFatal || m.Ident == "" {
				t.Errorf("%q gave %+v", source, m)
			}
		}
	})
}
