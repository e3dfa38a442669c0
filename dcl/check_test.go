package dcl_test

import (
	"fmt"
	"strings"
	"testing"

	"dclsh/dcl"
	"dclsh/dcl/internal/check"
)

func findings(t testing.TB, cli *dcl.CLI, procedure string) string {
	// The procedures here are fragments, so the rules that need the whole are tested apart.
	fragments := []string{"unset-symbol", "unused-label", "duplicate-label", "unreachable", "channel"}
	var lines []string
	for _, finding := range checkWith(t, cli, dcl.CheckOptions{Disabled: fragments, Unsupported: true}, procedure)[0] {
		lines = append(lines, finding.String())
	}
	return strings.Join(lines, "\n")
}

// checkWith returns the findings in each of some procedures that belong together.
func checkWith(t testing.TB, cli *dcl.CLI, options dcl.CheckOptions, procedures ...string) [][]dcl.Finding {
	checker, err := cli.NewChecker(options)
	if err != nil {
		t.Fatal(err)
	}
	for _, procedure := range procedures {
		if err := checker.Add(strings.NewReader(procedure)); err != nil {
			t.Fatal(err)
		}
	}
	return checker.Findings()
}

func TestCheckFinds(t *testing.T) {
	cli := dcl.New(dcl.Site{})
	for procedure, want := range map[string]string{
		"$ x = 1 +":                    "1:7: error: invalid expression syntax",
		"$ x = (1 + 2":                 "1:7: error: invalid expression syntax",
		"$ x = 1 + 2)":                 "1:7: error: invalid symbol or value delimiter",
		"$ x = a .foo. b":              "1:9: error: unrecognized operator in expression: .FOO.",
		"$ 9x = 1":                     "1:3: error: invalid symbol name: 9X",
		"$ s[1+,2] := ab":              "1:5: error: invalid expression syntax",
		"$ if a = b then exit":         "1:6: error: invalid expression syntax",
		"$ write sys$output \"a\",":    "1:20: error: invalid expression syntax",
		"$ exit 1 2":                   "1:8: error: invalid expression syntax",
		"$ *** banner ***":             "1:3: error: no command on line",
		"$ goto":                       "1:3: error: GOTO needs another parameter",
		"$ pipe show time |":           "1:8: error: null pipe segment found; please specify the missing pipe segment",
		"$ on error goto x\n$ x:":      "1:3: error: IF or ON statement syntax error",
		"$ x = f$zzzz(1)":              "1:7: error: there is no lexical function F$ZZZZ",
		"$ x = f$e(1)":                 "1:7: error: F$E is short for more than one lexical function",
		"$ x = 1 + -\n  f$length()":    "2:3: error: F$LENGTH takes 1 argument, not 0",
		"$ x = f$time(1)":              "1:7: error: F$TIME takes 0 arguments, not 1",
		"$ x = f$parse()":              "1:7: error: F$PARSE takes 1 to 5 arguments, not 0",
		"$ if a thenexit":              "1:6: error: invalid expression syntax",
		"$ x = \"a ''f$nope()' b\"":    "1:12: error: there is no lexical function F$NOPE; did you mean F$MODE?",
		"$ say := write o\n$ say f$x(": "2:7: error: invalid symbol or value delimiter",

		"$ if 1\n$ then\n$ exit": "1:3: error: IF without ENDIF",
		"$ if 1\n$ exit":         "1:3: error: IF without THEN",
		"$ then\n$ endif":        "1:3: error: THEN without IF",
		"$ endif":                "1:3: error: ENDIF outside an IF block",
		"$ if 1 then\n$ else": "" +
			"1:3: warning: this IF does nothing: to start a block, put THEN on a line of its own\n" +
			"2:3: error: ELSE outside an IF block",
		"$ if 1\n$ then\n$ else\n$ else\n$ endif":         "4:3: warning: a second ELSE in one IF block",
		"$ call s\n$ s: subroutine":                       "2:6: error: SUBROUTINE without ENDSUBROUTINE",
		"$ endsubroutine":                                 "1:3: error: ENDSUBROUTINE without SUBROUTINE",
		"$ if 'a' then goto done":                         "1:20: warning: there is no label DONE",
		"$ gosub work":                                    "1:9: error: there is no label WORK",
		"$ call work 'p1'":                                "1:8: error: there is no label WORK",
		"$ on error then $ goto bad":                      "1:24: warning: there is no label BAD",
		"$ read/end=done in line":                         "1:12: warning: there is no label DONE",
		"$ open in 'p1' /error=bad":                       "1:23: warning: there is no label BAD",
		"$ goto go":                                       "1:8: error: there is no label GO",
		"$ goto x\n$ type sys$input\nx:":                  "1:8: error: there is no label X",
		"$ goto x\n$ type sys$input\n$ deck\n$ x:\n$ eod": "1:8: error: there is no label X",
		"$ goto x\n$ s: subroutine\n$ x:\n$ endsubroutine": "" +
			"1:8: error: label X is out of reach: each SUBROUTINE has labels of its own",

		"$ delete/quiet a;/loud": "1:9: warning: DELETE has no qualifier /QUIET",
		"$ monitor\n$ d": "" +
			"1:3: warning: MONITOR needs another parameter\n" +
			"2:3: warning: DEPOSIT needs another parameter",
		"$ x = 1\n  write sys$output x": "2:3: warning: this line has no $, and will be run as a command",
		"$ purge\nexit\nexit":           "2:1: warning: this line has no $ in column 1, and will be skipped as data",
		"$ link a\n$ link b":            "1:3: warning: dclsh cannot run LINK\n2:3: warning: dclsh cannot run LINK",
		"$ wirte o x\n$ wirte o y": "" +
			"1:3: warning: WIRTE is not a verb, a host program or a symbol that this procedure defines",
		"$ if 1\n$ x = 1\n$ then\n$ endif": "1:3: warning: IF skips every command up to the THEN on line 3",
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00>\x00\x01": "" +
			"1:1: error: this is a binary file, not a command procedure",
	} {
		if got := findings(t, cli, procedure); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", procedure, got, want)
		}
	}
}

func TestCheckPointsAtTheWordAtFault(t *testing.T) {
	cli := dcl.New(dcl.Site{})
	for procedure, want := range map[string]string{
		"$ open done x /error=done":            "1:22",
		"$ x = \"f$nope\" + f$nope()":          "1:18",
		"$ x = a .eq. b .e c":                  "1:16",
		"$\u00a0x\t= \"é\" +\u00a0f$nope()":    "1:16",
		"$ delete/log -\n\t/l$ a;":             "2:2",
		"$ define a = b":                       "1:12",
		"$ pipe show time ; show shadow":       "1:20",
		"$ go := goto nowhere\n$ if 1 then go": "2:13",
	} {
		got := findings(t, cli, procedure)
		if !strings.HasPrefix(got, want+":") || strings.Contains(got, "\n") {
			t.Errorf("%s\n got: %s\nwant it at %s", procedure, got, want)
		}
	}
}

func TestCheckGivesTheBenefitOfTheDoubt(t *testing.T) {
	cli := dcl.New(dcl.Site{})
	for _, procedure := range []string{
		"",
		"#!/usr/bin/env dclsh\n$ exit",
		"$ wait 'delay\n$ write sys$output \"done\n$ x = 'f$length(p1)",
		"$ if ok then $ exit\n$ if ok then -\n$ exit",
		"$ if a\n$ then x = 1\n$ else if b then x = 2\n$ endif",
		"$ if a\n$ then if b\n$ then\n$ endif\n$ endif",
		"$ if a then if b then exit",
		"$ x = a .eq. 1 .and b\n$ if a.lt.9 then exit",
		"$ deletee/nolog x.tmp;*\n$ write_ out x\n$ exitt",
		"$ x = f$extr (0,1,f$len(a))\n$ x = f$environment(\"procedure \")",
		"$ type = 3\n$ set := set\n$ goto 991\n$ exit:\n$ 991:\n$ goto exit",
		"$ dbg = \"!\"\n$ dbg ((( prose\n$ say :== write sys$output\n$ say/symbol x",
		"$ cle*anup :== @tidy\n$ clean now",
		"$ 'cmd'\n$ r = a 'op' b\n$ x 'op' 1\n$ x = f$extract('args')\n$ x = f$'name'(1)\n$ if x 'rest'",
		"$ cell'r'_'c' = 0\n$ 'p1' == answer",
		"$ goto step_'n'\n$ a:\n$ a:\n$ gosub &where",
		"$ step_'n':\n$ goto step_1",
		"$ loop:\n$ if a\n$ then\n$ goto loop\n$ endif",
		"$! 'f$verify(0)' and don't f$nope(\n$ exit st + 0*f$verify(old)",
		"$ x = \"on ''f$getsyi(\"nodename\")' now\" - \"][\" - \"]\"",
		"$ esc[0,8] = 27\n$ s[4,2] := \"ab\"\n$ t := don't (",
		"$ x = 1 + - ! one\n 2 ! two -\n$ exit",
		"$ type sys$input\nif so, else: endif\n  $ goto nowhere\n$ exit\nProse (unread).",
		"$ create a.com\n$ deck/dollars=\"END\"\n$ endif\n$ eod\nEND\n$ exit",
		"$ read sys$input line\n1 + + (",
		"$ run program\nits input\n$ mcr sysgen\nuse active",
		"$ $status = 1\n$ if $status .eqs. \"%X00000001\" then @nl:",
		"$ read in line /end=done\n$ done: close in",
		"$ set noon\n  $ here:\n\t$ if a\n\t$ then\n\t$ endif\n$ goto here",
		"$ @setup\n$ say hello\n$ if a\n$ then\n$ say x\n  endif",
		"$ call a\n$ a: subroutine\n$ call b\n$ ends\n$ b:\n$ subroutine\n$ goto x\n$ x: endsubroutine",
		"$ pipe (show time ; show time) | search sys$pipe x > nl: && ./configure",
		"$ x = @value\n$ open @where",
		"$ link :== $ld\n$ link -o a a.o",
		"$ x = 1\r\n\f\r\n\f$ exit\r\n\x1a",
	} {
		if got := findings(t, cli, procedure); got != "" {
			t.Errorf("%s\n got: %s", procedure, got)
		}
	}
}

func FuzzCheck(f *testing.F) {
	f.Add("$ a := b c\n$ l'x': if 'a' then a/end=l \"''f$e(1)\" -\n ,2\n$ then pipe (a|b)\n$ s: subroutine\nx\n$ deck")
	for _, rule := range check.Rules() {
		f.Add(rule.Example)
	}
	cli := dcl.New(dcl.Site{})
	f.Fuzz(func(t *testing.T, procedure string) {
		for _, finding := range checkWith(t, cli, dcl.CheckOptions{Portable: true, Unsupported: true}, procedure)[0] {
			start, end := finding.Start, finding.End
			if end.Line < start.Line || (end.Line == start.Line && end.Character < start.Character) {
				t.Errorf("%q ends at %v", finding, end)
			}
			if finding.Line < 1 || finding.Column < 1 || strings.ContainsAny(finding.Text, "\n\x1b") {
				t.Errorf("%q", finding)
			}
		}
	})
}

// BenchmarkCheck checks procedures of two sizes, in which no two lines are the same.
func BenchmarkCheck(b *testing.B) {
	cli := dcl.New(dcl.Site{})
	for _, lines := range []int{5_000, 50_000} {
		procedure := soundProcedure(lines)
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			for b.Loop() {
				// The one finding has the whole text searched for its name.
				if got, _ := cli.Check(strings.NewReader(procedure)); len(got) != 1 {
					b.Fatal(got)
				}
			}
		})
	}
}

func soundProcedure(lines int) string {
	var procedure strings.Builder
	procedure.WriteString("$ unused: list = p1\n$ count = 0\n$ open in 'p2'\n$ close in\n")
	for i := range lines / 10 {
		fmt.Fprintf(&procedure, `$ step_%[1]d: name = f$element(%[1]d, ",", list) + ".C"
$ if f$length(name) .gt. %[1]d .and. p1 .nes. ""
$ then ! step %[1]d
$   write sys$output "Building ''name' as number ", %[1]d
$   copy/log 'name' [.out]file_%[1]d.c
$   read/end_of_file=step_%[1]d in line
$ else count_%[1]d = count + 1
$   goto step_%[1]d
$ endif ! %[1]d
$ delete/nolog file_%[1]d.tmp;*
`, i)
	}
	return procedure.String()
}
