package syntax

import (
	"slices"
	"strings"
	"testing"

	"dclsh/executive/status"
)

func recordsOf(text string) func(int) (string, bool) {
	records := strings.Split(text, "\n")
	return func(n int) (string, bool) {
		if n >= len(records) {
			return "", false
		}
		return records[n], true
	}
}

func join(text string) (Line, error) {
	first, _, _ := strings.Cut(text, "\n")
	return JoinLine(first, Continuations(0, recordsOf(text)))
}

func TestJoinLine(t *testing.T) {
	for text, want := range map[string]string{
		"$ a ! it's -\nb":                    "$ a ",
		"$ a - ! more\n b":                   "$ a  b",
		"$ x = \"a!b\" ! c":                  `$ x = "a!b" `,
		"$ x = \"a-\nb\"":                    `$ x = "ab"`,
		"$ write o \"-----\n$ exit":          `$ write o "-----`,
		`$ x = "''f$fao("!AS",y)'" ! gone`:   `$ x = "''f$fao("!AS",y)'" `,
		"$ x = \"''f$edit(a,-\n\"trim\")'\"": `$ x = "''f$edit(a,"trim")'"`,
		"$ last -":                           "$ last ",
	} {
		if line, err := join(text); err != nil || line.Text != want {
			t.Errorf("%q gives %q, %v; want %q", text, line.Text, err, want)
		}
	}
	endless := strings.Repeat(strings.Repeat("x", 1000)+"-\n", 2000)
	if _, err := join(endless); !status.Of(err).Matches(status.BUFOVF) {
		t.Errorf("a command with no end gives %v", err)
	}
}

func values(item string, _ bool) (string, error) {
	known := map[string]string{
		"A": "one", "N": "2", "VIA": "'A'", "BANG": "!", "Q": `"`, "SELF": "'SELF'", "TWICE": "'TWICE''TWICE'",
	}
	if strings.Contains(item, "(") {
		return "<" + item + ">", nil
	}
	return known[Upcase(item)], nil
}

func TestSubstitute(t *testing.T) {
	for text, want := range map[string]string{
		`x'a'y'n`:               `xoney2`,
		`'a''n' 'none'.`:        `one2 .`,
		`"it's 'a' ''a' ''a b"`: `"it's 'a' one one b"`,
		`"'''a''"`:              `"'one'"`,
		`'via' "''via'"`:        `one "'A'"`,
		`a 'bang' 'self'`:       `a `,
		`"''q' 'a'`:             `"" one`,
		`'f$x(")",'n')' z`:      `<f$x(")",2)> z`,
		`'self'`:                `EXPSYN`,
		`'twice'`:               `EXPSYN`,
	} {
		got, _, err := Substitute(text, values)
		if err != nil {
			got = status.Of(err).Message().Ident
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestMaskKeepsPositions(t *testing.T) {
	masked, items := Mask(`x'a' = "it's ''f$y("'",'b')'" + 'c`)
	if got, want := masked.Raw, "x\x01__ = \"it's \x02______________\" + \x01_"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	want := []Text{{"a", 2}, {"b", 24}, {"f$y(\"'\",\x01__)", 15}, {"c", 33}}
	if !slices.Equal(items, want) {
		t.Errorf("got %#v, want %#v", items, want)
	}
}

func TestLocate(t *testing.T) {
	line, _ := join("$\u00a0one\t\"é\u00a0\" two - ! \u00a0\n\u00a0\u00a0three-\nfour")
	for word, want := range map[string]Range{
		"one":       {Position{10, 3}, Position{10, 6}},
		"two":       {Position{10, 14}, Position{10, 17}},
		"three":     {Position{11, 4}, Position{11, 9}},
		"threefour": {Position{11, 4}, Position{12, 4}},
		"four":      {Position{12, 0}, Position{12, 4}},
	} {
		start := Pos(strings.Index(line.Text, word))
		if got := line.Locate(Span{start, start + Pos(len(word))}, 10); got != want {
			t.Errorf("%s is at %v, want %v", word, got, want)
		}
	}
}

func TestEchoKeepsRecordsAndComments(t *testing.T) {
	line, _ := join("$ x = 'n' + - ! 'a'\n  'n' ! 'f$verify(1)' end")
	_, pastes, _ := Substitute(line.Text, values)
	want := []string{"$ x = 2 + - ! 'a'", "  2 ! 0 end"}
	if got := line.Echo(pastes, "0"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOutline(t *testing.T) {
	record := recordsOf(`$ if a
$ then
$   in: type sys$input
prose: endif
$   deck
$ endif
$   eod
$ else
$ endif
$ sub:
$ subroutine
$ own: exit
$ endsubroutine`)
	var outline Outline
	for outline.Add(record) {
	}
	if got, want := *outline.Entries[1].Block, (Block{Then: 1, Else: 7, End: 8, Depth: 1}); got != want {
		t.Errorf("the block is %+v, want %+v", got, want)
	}
	if got, want := outline.Top().Labels, []Label{{"IN", 2}, {"SUB", 9}}; !slices.Equal(got, want) {
		t.Errorf("the labels are %v, want %v", got, want)
	}
	sub := outline.Top().Subroutines["SUB"]
	if sub == nil || sub.Start != 10 || sub.End != 12 || len(sub.Labels) != 1 {
		t.Errorf("the subroutine is %+v", sub)
	}
}

func FuzzLine(f *testing.F) {
	f.Add("$ top: if x'n' then y[0,8] := \"''f$x(\"!\")'\" - ! 'f$verify(0)\n'via\n$ then\n$ deck/d=x")
	f.Add("$ pipe (a ; b 2>&1) | c > d && e &")
	f.Fuzz(func(t *testing.T, text string) {
		var outline Outline
		for record := recordsOf(text); outline.Add(record); {
		}
		if got, want := len(outline.Entries), strings.Count(text, "\n")+1; got != want {
			t.Fatalf("the outline has %d entries for %d records", got, want)
		}
		line, _ := join(text)
		soft := strings.NewReplacer(noBreakSpace, " ").Replace
		echo := strings.Join(line.Echo(nil, ""), "\n")
		if line.Verify == "" && !strings.HasPrefix(soft(text), soft(echo)) {
			t.Fatalf("the echo is %q", echo)
		}
		pasted, pastes, _ := Substitute(line.Text, values)
		line.Echo(pastes, "")
		checkSpans(t, pasted)
		checkLine(t, text)
	})
}
