package analysis

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// language has verbs that DCL lacks, so that a fact can come only from a declaration.
func language() Language {
	line := []cld.Param{{Name: "line", Kind: cld.Rest}}
	files := []cld.Param{{Name: "file", Kind: cld.File, List: true, Optional: true}}
	size := cld.Keyword{Name: "SIZE", Kind: cld.OneOf, List: true, Keywords: []cld.Keyword{{Name: "LEAST"}}}
	return Language{
		Verbs: cld.NewTable([]*cld.Syntax{
			{Name: "IF", Params: line}, {Name: "ON", Params: line}, {Name: "PIPE", Params: line},
			{Name: "LEAP", EndsFlow: true, Params: []cld.Param{{Kind: cld.Label}}},
			{Name: "VISIT", Params: []cld.Param{{Kind: cld.Label, Role: cld.CalledSubroutine}}},
			{Name: "PRINT", Params: []cld.Param{{Kind: cld.Expressions}}},
			{
				Name: "ASK", Data: cld.MayReadData,
				Params:     []cld.Param{{Kind: cld.SymbolName, Role: cld.AssignedSymbol}},
				Qualifiers: []cld.Qualifier{{Name: "FAIL", Kind: cld.Label}},
			},
			{
				Name: "LIST", Data: cld.IgnoresData, Params: files,
				Qualifiers: []cld.Qualifier{{Name: "BY", Kind: cld.OneOf, List: true, Keywords: []cld.Keyword{size}}},
			},
			{Name: "EDIT", Params: files},
		}),
		IsImage:   func(form *cld.Syntax) bool { return form.Name == "LIST" || form.Name == "EDIT" },
		IsProgram: func(word string) bool { return word == "make" },
	}
}

func analyze(text string) *Procedure {
	return language().Analyze(strings.Split(text, "\n"), func(*Line) {})
}

// place writes a range of one record as its number and its text.
func place(text string, at syntax.Range) string {
	record := strings.Split(text, "\n")[at.Start.Record]
	return fmt.Sprintf("%d:%s", at.Start.Record, record[at.Start.Column:at.End.Column])
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf(" got: %q\nwant: %q", got, want)
	}
}

func TestSymbols(t *testing.T) {
	const text = `$ say := print
$ Total[i,1] = "é" + f$length((name)) + -
	&pointer
$ say "''greeting'", cell_'n'
$ if ok then ask answer
$ list &file`
	var got []string
	for _, use := range analyze(text).Symbols {
		got = append(got, fmt.Sprint([]string{"read ", "set "}[use.Access], use.Name, " ", place(text, use.Range)))
	}
	expect(t, got,
		"set SAY 0:say", "set TOTAL 1:Total", "read I 1:i", "read POINTER 2:pointer", "read NAME 1:name",
		"read GREETING 3:greeting", "read N 3:n", "read SAY 3:say", "read OK 4:ok", "set ANSWER 4:answer",
		"read FILE 5:file")
}

func TestLabelsAndJumps(t *testing.T) {
	const text = `$ go := leap top
$ top: ask/fail=inner x
$ on error then leap nowhere
$ pipe list ; go
$ step_'n': leap step_1
$ sub: subroutine
$ inner: visit sub
$ endsubroutine`
	p := analyze(text)
	var labels, jumps []string
	for _, label := range p.Labels {
		labels = append(labels, fmt.Sprint(place(text, label.Range), " ", label.Scope.Start))
	}
	expect(t, labels, "1:top 0", "5:sub 0", "6:inner 5")
	for _, jump := range p.Jumps {
		reach := []string{"reachable", "elsewhere", "missing"}[p.Reach(jump)]
		jumps = append(jumps, fmt.Sprint(jump.Label, " ", place(text, jump.Range), " ", reach))
	}
	expect(t, jumps,
		"INNER 1:inner elsewhere", "NOWHERE 2:nowhere missing", "TOP 3:go reachable",
		"STEP_1 4:step_1 reachable", "SUB 6:sub reachable")
}

func TestDeclarationsDecideWhatIsData(t *testing.T) {
	for above, want := range map[string]string{
		"x = 1":            "runs",
		"print 1":          "runs",
		"if x then leap y": "runs",
		"list":             "skipped",
		"list sys$input":   "",
		"edit":             "",
		"make":             "",
		"leap y":           "",
		"ask x":            "",
	} {
		got := ""
		for _, stray := range analyze("$ " + above + "\nprint 2").Strays {
			got += map[bool]string{true: "runs", false: "skipped"}[stray.Runs]
		}
		if got != want {
			t.Errorf("the line below %s: got %q, want %q", above, got, want)
		}
	}
}

func TestAnAliasThatUsesItselfTwiceEnds(t *testing.T) {
	statements := 0
	language().Analyze([]string{"$ a := pipe a | a", "$ a"}, func(line *Line) { statements = len(line.Statements) })
	if statements == 0 || statements > 4*syntax.MaxNesting {
		t.Errorf("the line has %d statements", statements)
	}
}

func cursorAfter(line string) Cursor {
	alias := func(word string) (string, bool) { return "list/by=size", word == "LS" }
	return CursorAfter(line, language().Verbs, alias)
}

func TestCursor(t *testing.T) {
	type found struct {
		place Place
		word  string
		// keyword is the first that the value may be.
		keyword string
	}
	for line, want := range map[string]found{
		"li":                        {InVerb, "li", ""},
		"top: else if a then $ li":  {InVerb, "li", ""},
		"on error then ":            {InVerb, "", ""},
		"pipe a | (b ; li":          {InVerb, "li", ""},
		"if a the":                  {InOperand, "the", ""},
		"x[1,2] = 1+co":             {InOperand, "co", ""},
		"list 'co":                  {InSubstitution, "co", ""},
		"print a/co":                {InOperand, "co", ""},
		`x = f$y(g(1,2),"a,b`:       {InString, "a,b", ""},
		"@jo":                       {InProcedureName, "jo", ""},
		"make >sr":                  {InHostPath, "sr", ""},
		"list a^ b, c^ d":           {InValue, "c^ d", ""},
		"ls /b":                     {InQualifierName, "b", ""},
		"list/by=(size=(least), si": {InValue, "si", "SIZE"},
		"list/by=(size=(least,l":    {InValue, "l", "LEAST"},
		"list/by=size:l":            {InValue, "l", "LEAST"},
		"list ! li":                 {},
	} {
		c := cursorAfter(line)
		got := found{c.Place, c.Word, ""}
		if len(c.Keywords) > 0 {
			got.keyword = c.Keywords[0].Name
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", line, got, want)
		}
	}
}

func FuzzAnalyze(f *testing.F) {
	f.Add("$ a := if x then ask\n$ l'x': a/fail=l &b -\n 'f$e(c)'\n$ then pipe (a|leap l)\n$ s: subroutine\nx\n$ deck")
	f.Add("ls:(a,\"b")
	f.Fuzz(func(t *testing.T, text string) {
		records := strings.Split(text, "\n")
		inside := func(at syntax.Range) {
			for _, p := range []syntax.Position{at.Start, at.End} {
				if int(p.Record) >= len(records) || p.Column < 0 || int(p.Column) > len(records[p.Record]) {
					t.Fatalf("%v is outside the text", at)
				}
			}
		}
		p := language().Analyze(records, func(line *Line) {
			for _, s := range line.Statements {
				inside(s.Range(s.Stmt.Span()))
			}
		})
		for _, use := range p.Symbols {
			inside(use.Range)
		}
		for _, jump := range p.Jumps {
			inside(jump.Range)
		}
		c := cursorAfter(text)
		if !strings.HasSuffix(text, c.Word) || !strings.HasSuffix(text, c.Argument) {
			t.Fatalf("the cursor is in %q of %q", c.Word, c.Argument)
		}
	})
}
