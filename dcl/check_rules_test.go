package dcl_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dclsh/dcl"
	"dclsh/dcl/internal/check"
	"dclsh/executive/status"
)

// TestReferenceIsCurrentForRules checks the example of each rule, and that the manual shows what it gives.
func TestReferenceIsCurrentForRules(t *testing.T) {
	const heading = "\n## The rules\n"
	path, cli := filepath.Join("..", "docs", "checking.md"), dcl.New(dcl.Site{})
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want, _, _ := strings.Cut(string(page), heading)
	want += heading + "\n<!-- go generate ./dcl writes the rest of this page from the declarations. -->\n"
	for _, rule := range check.Rules() {
		options := dcl.CheckOptions{Portable: rule.Rule == check.Portable, Unsupported: true}
		found := checkWith(t, cli, options, rule.Example)[0]
		isOther := func(f dcl.Finding) bool { return f.Rule != string(rule.Rule) }
		if len(found) == 0 || slices.ContainsFunc(found, isOther) {
			t.Errorf("the example of %s gives %v", rule.Rule, found)
		}
		want += ruleSection(rule, found)
	}
	if *update {
		page = []byte(want)
		if err := os.WriteFile(path, page, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if string(page) != want {
		t.Errorf("%s is out of date; run go generate ./dcl", path)
	}
}

func ruleSection(rule check.Description, found []dcl.Finding) string {
	example := rule.Example
	if strings.Contains(example, "\x00") {
		example = strings.Trim(fmt.Sprintf("%q", example), `"`)
	}
	section := fmt.Sprintf("\n### %s\n\n%s\n\n```\n%s\n```\n\n```\n",
		rule.Rule, strings.TrimSpace(rule.Summary+"\n"+rule.Help), example)
	for _, finding := range found {
		section += finding.String() + "\n"
	}
	return section + "```\n"
}

// blamed lists the findings of a procedure, each as its rule and the text of its span.
func blamed(procedure string, found []dcl.Finding) string {
	var list []string
	for _, f := range found {
		line := []rune(strings.Split(procedure, "\n")[f.Start.Line-1])
		if f.End.Line == f.Start.Line {
			line = line[:f.End.Character-1]
		}
		list = append(list, f.Rule+": "+string(line[f.Start.Character-1:]))
	}
	return strings.Join(list, "; ")
}

func expectBlamed(t *testing.T, options dcl.CheckOptions, cases [][2]string) {
	cli := dcl.New(dcl.Site{})
	for _, each := range cases {
		procedure, want := each[0], each[1]
		found := checkWith(t, cli, options, procedure)[0]
		if got := blamed(procedure, found); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", procedure, got, want)
		}
		if slices.ContainsFunc(found, func(f dcl.Finding) bool { return f.Severity == status.SeverityError }) {
			t.Errorf("%s\nhas an error: %v", procedure, found)
		}
	}
}

func TestWarningsHaveExactSpans(t *testing.T) {
	expectBlamed(t, dcl.CheckOptions{}, [][2]string{
		{`$ if p1 then x = 1 +`, "syntax: 1 +"},
		{`$ pipe show time && goto x`, "missing-label: x"},
		{"$\tx = \"é\" + f$edit(p1, \"trim, upcas\")", "bad-item: upcas"},
		{`$ x = f$getsyi("nodenam")`, "bad-item: nodenam"},
		{`$ x = f$fao("é !5ul", 1)`, "bad-fao: !5ul"},
		{`$ x = f$fao("Done!")`, "bad-fao: !"},
		{`$ wait 1:2:3:4:5`, "bad-time: 1:2:3:4:5"},
		{`$ directory/since=yesterdy`, "bad-time: yesterdy"},
		{`$ submit/retain=until=soon job`, "bad-time: soon"},
		{`$ delete a.tmp;*,[.x]*.lis`, "delete-version: [.x]*.lis"},
		{"$ if p1\n$ then\n$ exit\n$ x = 1\n$ y = 2\n$ endif", "unreachable: x = 1"},
		{"$ done: write sys$output \"done\"", "unused-label: done"},
		{"$ goto a_'p1'\n$ a_1:\n$ b_1:", "unused-label: b_1"},
		{`$ write sys$output "total ", total, total`, "unset-symbol: total"},
		{`$ if "" .ne. p1 then exit`, `text-as-number: ""`},
		{`$ write sys$output "''p1''p2'"`, "lone-apostrophe: 'p2'"},
		{`$ x = "at 'f$time()'"`, "lone-apostrophe: 'f$time"},
		{"$ open/append log a.log\n$ read log x\n$ close log", "channel: log"},
		{"$ open/write log a.log\n$ write lgo 1\n$ close log", "channel: lgo"},
		{`$ ./a "x | y" 2>&1`, "shell-operator: 2>&1"},
		{"$ ls :== $/bin/ls\n$ ls | wc", "shell-operator: |"},
		{"$ go to done", "unknown-command: go to done"},
		{"$ check_disks/all", "unknown-command: check_disks"},
		{"$ x = 1 -", "continuation: -"},
	})
}

func TestSoundProceduresHaveNoWarning(t *testing.T) {
	var cases [][2]string
	for _, procedure := range []string{
		"$ link a\n$ set host b",
		`$ x = f$getsyi("maxprocesscnt") + f$getsyi("gblpages") + f$edit(p1, "''p2'") + f$parse(p1,,,"")`,
		`$ x = f$fao("!! !3(4UL) !#*- !10<!AS!> !%D !-!XL!/", 1, 2, 3, 4, p1, 0)`,
		"$ wait 00:00:05\n$ purge/before=\"-7-\"\n$ submit/after=\"tomorrow+2:00\"/cputime=infinite job",
		`$ x = f$cvtime("1-", "delta") + f$cvtime("") + f$cvtime("29-feb") + f$delta_time("boot", "today")`,
		"$ delete a.b.1,a.b;,name,a.tmp'p1',\"/tmp/a.b\"\n$ delete/symbol x",
		"$ stop 'p1'\n$ stop/id=1\n$ if p1 then exit\n$ on error then exit\n$ goto 'p1'\n$ show time\n$ exit\n$ exit",
		"$ if p1\n$ then exit\n$ else exit\n$ endif",
		"$ goto 'p1'\n$ a:\n$ b:",
		"$ action = \"goto done\"\n$ if p1 then 'action'\n$ done:",
		"$ call a\n$ goto x\n$ x:\n$ a: subroutine\n$ goto x\n$ x:\n$ endsubroutine",
		"$ if f$type(debug) .nes. \"\" then x = debug + $status + p8",
		"$ @setup\n$ x = root\n$ write log x",
		"$ read sys$input 'p1'\n$ x = answer",
		"$ pid = f$pid(context)\n$ x = context",
		`$ if p1 .eq. "12" .or. p1 .eq. "TRUE" .or. p1 .eq. "''p2'" then exit`,
		`$ write sys$output "don't say 'hello' to '''p1''"`,
		"$ a = \"/list='p1'\"\n$ b = a + \"/log\"\n$ directory 'b'",
		"$ open/write out a.com\n$ write out \"type 'p1'\"\n$ close out\n$ open out a.com\n$ read out x\n$ close out",
		"$ close/nolog old\n$ define screen sys$output\n$ write screen 1",
		"$ pipe ./a > b\n$ ./a <dir>file \">\"\n$ perl :== $perl_root:[000000]perl\n$ perl a > b",
		"$ open out 'p1'\n$ write out 1\n$ close out",
		"$ vmi$callback control_y",
	} {
		cases = append(cases, [2]string{procedure, ""})
	}
	expectBlamed(t, dcl.CheckOptions{}, cases)
}

func TestCommentsSilenceRules(t *testing.T) {
	expectBlamed(t, dcl.CheckOptions{}, [][2]string{
		{"$ delete a.a ! dclsh:ignore delete-version because\n$ delete b.b", "delete-version: b.b"},
		{"$! dclsh:ignore bad-time, delete-version\n$!\n$ delete/since=x -\n a.a\n$ delete b.b", "delete-version: b.b"},
		{"$ delete a.a, -\n b.b ! dclsh:ignore delete-version", ""},
		{"$ delete a.a\n$ goto x ! dclsh:ignore-file delete-version missing-label", ""},
		{"$ delete a.a ! dclsh:ignore bad-time", "delete-version: a.a"},
		{"$ x = y + \"! dclsh:ignore unset-symbol\"", "unset-symbol: y"},
		{"$ exit ! dclsh:ignore", "unknown-rule: dclsh:ignore"},
	})
}

func TestPortable(t *testing.T) {
	expectBlamed(t, dcl.CheckOptions{Portable: true}, [][2]string{
		{"#!/usr/bin/env dclsh", "portable: #!/usr/bin/env dclsh"},
		{"$ ./configure --help", "portable: ./configure"},
		{"$ @./build\n$ @build/output=a.log", "portable: ./build"},
		{"$ pipe show time >> a.log", "portable: >> a.log"},
		{"$ pipe show time > a.log 2>&1", "portable: 2>&1"},
		{"$ cc :== $/usr/bin/cc", "portable: $/usr/bin/cc"},
		{"$ type host0:[etc]hosts.", "portable: host0:[etc]hosts."},
		{"$ delete/device dka100:", "portable: delete/device dka100:"},
		{"$ pipe show time > a.log 2> nl:\n$ mcr authorize list\n$ link a", ""},
	})
}

func TestProceduresProvideForEachOther(t *testing.T) {
	const called = "$ write log total"
	cli := dcl.New(dcl.Site{})
	for caller, want := range map[string]string{
		"$ total = 1\n$ open/write log a.log\n$ @called\n$ close log": "",
		"$ total == 1": "channel: log",
		"$ total = 1":  "channel: log; unset-symbol: total",
	} {
		if got := blamed(called, checkWith(t, cli, dcl.CheckOptions{}, called, caller)[0]); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", caller, got, want)
		}
	}
}

// TestHalfTypedText checks each example as it is after every keystroke.
func TestHalfTypedText(t *testing.T) {
	cli := dcl.New(dcl.Site{})
	for _, rule := range check.Rules() {
		for length := range len(rule.Example) {
			text := rule.Example[:length]
			lines := strings.Split(text, "\n")
			for _, f := range checkWith(t, cli, dcl.CheckOptions{Portable: true, Unsupported: true}, text)[0] {
				if f.End.Line > len(lines) || f.Column > len(lines[f.Line-1])+1 {
					t.Errorf("%q: %v lies outside the text", text, f)
				}
			}
		}
	}
}
