package cld

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

func sampleTable() *Table {
	key := []Keyword{{Name: "POSITION", Kind: Number}, {Name: "DESCENDING", Negatable: true}}
	return NewTable([]*Syntax{
		{
			Name: "DELETE", Params: []Param{{Name: "file", Kind: File, List: true}},
			Qualifiers: []Qualifier{
				{Name: "LOG"}, {Name: "SINCE", Kind: Time, Default: "TODAY"}, {Name: "KEY", Kind: OneOf, List: true, Keywords: key},
				{Name: "OWNER", Kind: Text, Positional: true, Positive: true}, {Name: "ERASE", Support: Refused, Help: "Not here."},
			},
			Conflicts: [][]string{{"LOG", "KEY"}},
		},
		{Name: "DELETE/SYMBOL", Params: []Param{{Name: "name"}}},
		{Name: "DEFINE", Params: []Param{{Name: "name"}, {Name: "value"}}},
		{Name: "SET VERIFY", Negatable: true, Value: &Param{Kind: Text, Optional: true}},
		{Name: "SET VOLUME", Absent: true},
		{Name: "WRITE", Params: []Param{{Name: "name"}, {Name: "items", Kind: Expressions}}, Qualifiers: []Qualifier{{Name: "UPDATE"}}},
	})
}

func showList(list List) string {
	var parts []string
	for _, value := range list {
		text := value.Text
		if value.Negated {
			text = "NO" + text
		}
		if len(value.Values) > 0 {
			text += "=(" + showList(value.Values) + ")"
		}
		if len(value.Qualifiers) > 0 {
			text += "/" + showList(value.Qualifiers)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, ",")
}

// outcome describes a parse, which must be the same with a cache of shapes as without.
func outcome(table *Table, line string) string {
	plain, shaped := outcomeWith(nil, table, line), outcomeWith(new(syntax.Shapes), table, line)
	if plain != shaped {
		panic(fmt.Sprintf("%q is %s, but %s by its shape", line, plain, shaped))
	}
	return plain
}

func outcomeWith(shapes *syntax.Shapes, table *Table, line string) string {
	symbol := func(syntax.Text) string { return "Two words" }
	command, err := table.Parse(line, Options{Shapes: shapes, Symbol: symbol})
	if err != nil {
		segment := ""
		if detailed := (*status.Error)(nil); errors.As(err, &detailed) {
			segment = detailed.Segment()
		}
		return strings.TrimSpace(status.Of(err).Message().Ident + " " + segment)
	}
	text := fmt.Sprintf("%s [%s]", command.Syntax.Name, showList(append(command.KeywordValues, command.List...)))
	for _, param := range command.params {
		text += " " + showList(param)
	}
	return text
}

func TestParse(t *testing.T) {
	table := sampleTable()
	for line, want := range map[string]string{
		`del a.txt;1, "b/C" /nolog`:              `DELETE [NOLOG] A.TXT;1,"b/C"`,
		`deletee/logg/since x`:                   `IVQUAL LOGG`,
		`deletee/sincee x`:                       `DELETE [SINCE=(TODAY)] X`,
		`delete/since:tomorrow+1:00 x`:           `DELETE [SINCE=(TOMORROW+1:00)] X`,
		`delete/key=(pos:3,nodesc) x`:            `DELETE [KEY=(POSITION=(3),NODESCENDING)] X`,
		`delete a/owner=[1,4]+b^ c`:              `DELETE [] A/OWNER=([1,4]),B^ C`,
		`delete/sym x`:                           `DELETE/SYMBOL [SYMBOL] X`,
		`delete/noerase x`:                       `DELETE [NOERASE] X`,
		`define "a""b"c &v`:                      `DEFINE [] a"bC Two words`,
		`set nover="x"`:                          `SET VERIFY [x]`,
		`write/upd out + a / 2, "x"`:             `WRITE [UPDATE] OUT + a / 2, "x"`,
		`write out"x"`:                           `WRITE [] OUT "x"`,
		`de x`:                                   `ABVERB DE`,
		`zork`:                                   `IVVERB ZORK`,
		`delete`:                                 `INSFPRM`,
		`delete a,`:                              `INSFPRM`,
		`delete a b.txt`:                         `MAXPARM B`,
		`define a b,c`:                           `NOLIST B,C`,
		`define/log a b`:                         `NOQUAL LOG`,
		`delete/log=1 a`:                         `NOVALU LOG=`,
		`delete/owner a`:                         `VALREQ OWNER`,
		`delete/noowner a`:                       `NOTNEG NOOWNER`,
		`delete/since=(a,b) a`:                   `ONEVAL SINCE`,
		`delete/key=pos:x a`:                     `NUMBER X`,
		`delete/key=(pos:1 a`:                    `NOPAREN A`,
		`delete/key=size a`:                      `IVKEYW SIZE`,
		`delete/log/key=desc a`:                  `CONFLICT LOG`,
		`delete/erase a`:                         `NOTSUPP`,
		`set volume`:                             `NOVERB`,
		`set bogus`:                              `IVKEYW BOGUS`,
		"delete/key=" + strings.Repeat("(", 1e5): `COMPLX`,
	} {
		if got := outcome(table, line); got != want {
			t.Errorf("%.40s gives %s, want %s", line, got, want)
		}
	}
}

func TestNearest(t *testing.T) {
	for word, want := range map[string]string{"DELTE": "DELETE", "DIERCT": "DIRECTORY", "ZORK": "", "D": ""} {
		if got := Nearest(word, []string{"DEFINE", "DELETE", "DIRECTORY"}); got != want {
			t.Errorf("nearest to %s is %q, want %q", word, got, want)
		}
	}
}

func FuzzCommand(f *testing.F) {
	f.Add(`delete/key=(pos:3,nodesc) a/owner=[1,4]+"b" ,&c`)
	f.Add(`write out/update +1`)
	f.Add(`set noverify=(a)`)
	table := sampleTable()
	f.Fuzz(func(t *testing.T, line string) {
		if got := outcome(table, line); strings.HasPrefix(got, "HOSTERR") {
			t.Fatalf("not a message of DCL: %s", got)
		}
	})
}
