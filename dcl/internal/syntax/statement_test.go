package syntax

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/status"
)

// describe writes a tree with the text of its spans.
func describe(line string, statement Stmt) string {
	at := func(span Span) string { return "<" + line[span.Start:span.End] + ">" }
	var own string
	var err error
	switch s := statement.(type) {
	case nil:
		return ""
	case *LabelStmt:
		own = "label " + s.Name + at(s.NameSpan)
	case *AssignStmt:
		own, err = "assign "+s.Name+at(s.NameSpan)+at(s.Field.Span())+at(s.Value.Span()), s.Err
	case *BadStmt:
		own, err = "bad", s.Err
	case *AtStmt:
		own = "at" + at(s.Rest().Span())
	case *IfStmt:
		own = fmt.Sprint("if", at(s.Condition.Span()), s.HasThen)
	case *BlockStmt:
		own = "block" + at(s.Verb().Span())
	case *OnStmt:
		own, err = fmt.Sprint("on ", s.Event), s.Err
	case *PipeStmt:
		own = "pipe" + at(s.Commands().Span())
		_, err = ParsePipe(s.Commands())
	case *CommandStmt:
		own = "command" + at(s.Verb().Span()) + at(s.Rest().Span())
		_, err = ScanWords(s.Rest()).Parse(nil)
	}
	if placed, ok := errors.AsType[*Error](err); ok {
		own += " " + status.Of(err).Message().Ident + at(placed.Span)
	}
	return strings.TrimSpace(own + " " + describe(line, statement.Inner()))
}

func TestParse(t *testing.T) {
	for line, want := range map[string]string{
		` $ `:                          ``,
		`a: b : $ copy/log x y `:       `label A<a> label B<b> command<copy></log x y>`,
		`wait ::5`:                     `command<wait><::5>`,
		`cle*an :== @tidy`:             `assign CLEAN<cle*an><><@tidy>`,
		`s[1, "]"]=2`:                  `assign S<s><1, "]"><2>`,
		`if = 1`:                       `assign IF<if><><1>`,
		`9x = 1`:                       `assign 9X<9x><><1> IVSYMB<9x>`,
		`@ job p`:                      `at<job p>`,
		`./run x`:                      `command<><./run x>`,
		`if "then" .eqs. a then$exit`:  `if<"then" .eqs. a>true command<exit><>`,
		`if a then if b`:               `if<a>true if<b>false`,
		`if a then`:                    `if<a>true`,
		`ELS $x = 1`:                   `block<ELS> assign X<x><><1>`,
		`endsub`:                       `block<endsub>`,
		`on sev then goto x`:           `on 3 command<goto><x>`,
		`on oops then exit`:            `on 0 ONERR<oops> command<exit><>`,
		`on error`:                     `on 2 NOTHEN<on error>`,
		`pipe/nosymbols a | b`:         `pipe<a | b>`,
		`pipe a ; l: b`:                `pipe<a ; l: b> LBLNOTALLINPIP<l: b>`,
		`pipe a > f > g`:               `pipe<a > f > g> DUPREDSYN<> g>`,
		`set x/a=(b,c)/d=(e,(f),g `:    `command<set><x/a=(b,c)/d=(e,(f),g> NOPAREN<(e,(f),g>`,
		strings.Repeat("a:", 257):      strings.Repeat("label A<a> ", 256) + "bad COMPLX<a:>",
		strings.Repeat("a", 256) + ":": "bad SYMLNG<" + strings.Repeat("a", 256) + ">",
	} {
		if got := describe(line, Parse(Text{Raw: line})); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", line, got, want)
		}
	}
}

// A failer is the part of a test that both the fuzzer and rapid have.
type failer interface {
	Fatalf(format string, args ...any)
}

// spanChecker walks all the trees of a line.
type spanChecker struct {
	failer
	line string
}

// checkSpans fails unless each span lies within its parent's, and holds the text of its node.
func checkSpans(t failer, line string) {
	spanChecker{t, line}.statement(Parse(Text{Raw: line}), Span{0, Pos(len(line))})
}

func (c spanChecker) within(inner, outer Span) Span {
	if inner.Start < outer.Start || inner.Start > inner.End || inner.End > outer.End {
		c.Fatalf("in %q, %v is not within %v", c.line, inner, outer)
	}
	return inner
}

func (c spanChecker) starts(span Span, word string) {
	if !strings.HasPrefix(Upcase(c.line[span.Start:]), Upcase(word)) {
		c.Fatalf("in %q, %q is not at %v", c.line, word, span)
	}
}

func (c spanChecker) mistake(err error, outer Span) {
	if err == nil {
		return
	}
	placed, ok := errors.AsType[*Error](err)
	if !ok || status.Of(err).Facility() != status.FacilityCLI {
		c.Fatalf("in %q, %v is no message of DCL with a span", c.line, err)
	}
	c.within(placed.Span, outer)
}

func (c spanChecker) statement(statement Stmt, outer Span) {
	if statement == nil {
		return
	}
	whole := c.within(statement.Span(), outer)
	switch s := statement.(type) {
	case *LabelStmt:
		c.starts(c.within(s.NameSpan, whole), s.Name)
	case *BadStmt:
		c.mistake(s.Err, whole)
	case *AssignStmt:
		c.within(s.NameSpan, whole)
		c.mistake(s.Err, s.NameSpan)
		c.expressions(s.Value, whole)
		if s.Overlay {
			c.expressions(s.Field, whole)
		}
	case *IfStmt:
		c.expressions(s.Condition, whole)
	case *OnStmt:
		c.mistake(s.Err, whole)
	case *PipeStmt:
		sequence, err := ParsePipe(s.Commands())
		if !s.Commands().IsBlank() {
			c.mistake(err, whole)
		}
		if err == nil {
			c.sequence(sequence, whole)
		}
	case Command:
		c.within(s.Verb().Span(), whole)
		c.arguments(s.Rest(), whole)
	}
	c.statement(statement.Inner(), whole)
}

func (c spanChecker) expressions(text Text, outer Span) {
	whole := c.within(text.Span(), outer)
	list, err := ParseExpressions(text, new(Shapes))
	c.mistake(err, whole)
	for _, item := range list.Items {
		c.within(item.Span(), whole)
		for node := range item.Nodes() {
			c.operands(node)
		}
	}
}

func (c spanChecker) operands(node *Expr) {
	left := node.Span()
	if Symbol <= node.Op && node.Op <= Call {
		c.within(node.NameSpan(), left)
	}
	for _, operand := range node.Operands {
		if operand != nil {
			left.Start = c.within(operand.Span(), left).End
		}
	}
}

func (c spanChecker) arguments(text Text, outer Span) {
	left := c.within(text.Span(), outer)
	arguments, err := ScanWords(text).Parse(new(Shapes))
	if plain, _ := ScanWords(text).Parse(nil); !reflect.DeepEqual(plain, arguments) {
		c.Fatalf("%q has another tree by its shape", c.line)
	}
	if err != nil {
		c.mistake(err, left)
		return
	}
	for _, part := range arguments.Parts {
		span := c.within(part.Span(), left)
		left.Start = span.End
		c.value(part.Value, span)
		if part.Qualifier != nil {
			c.value(part.Qualifier.Value, c.within(part.Qualifier.Span(), span))
		}
	}
}

func (c spanChecker) value(value *Value, outer Span) {
	if value == nil {
		return
	}
	left := c.within(value.Span(), outer)
	if value.Assigned {
		left.Start = c.within(value.SignSpan(), left).End
	}
	c.value(value.Value, left)
	for i := range value.List {
		c.value(&value.List[i], left)
		left.Start = value.List[i].Span().End
	}
}

func (c spanChecker) sequence(sequence *Sequence, outer Span) {
	left := c.within(sequence.Span(), outer)
	for _, step := range sequence.Steps {
		span := c.within(step.Span(), left)
		left.Start = span.End
		for _, redirection := range step.Redirections() {
			c.starts(c.within(redirection.Span(), span), redirection.Operator)
		}
		if step.Subshell != nil {
			c.sequence(step.Subshell, span)
		}
		c.statement(step.Stmt, span)
	}
}

// checkLine joins and masks the first line of text, and checks its spans and where they are located.
func checkLine(t failer, text string) {
	line, _ := join(text)
	masked, items := Mask(line.Text)
	if len(masked.Raw) != len(line.Text) {
		t.Fatalf("%q is masked as %q", line.Text, masked.Raw)
	}
	checkSpans(t, masked.Raw)
	for _, item := range items {
		spanChecker{t, line.Text}.expressions(item, Span{0, masked.end()})
	}
	records := strings.Split(text, "\n")
	for i := range len(line.Text) {
		at := line.Locate(Span{Pos(i), Pos(i + 1)}, 0)
		got := records[at.Start.Record][at.Start.Column:at.End.Column]
		if want := line.Text[i : i+1]; strings.ReplaceAll(got, noBreakSpace, " ") != want {
			t.Fatalf("in %q, %q at %d is located at %q", text, want, i, got)
		}
	}
	if last := LastCommand(Text{Raw: line.Text}); int(last.Start) > len(line.Text) {
		t.Fatalf("the last command of %q is at %d", line.Text, last.Start)
	}
	ScanWords(masked).Last()
	EndingOf(line.Text)
}

func TestSpansLieWithinTheTextAndNest(t *testing.T) {
	starts := []string{"", "x = ", "x[1,2] := ", "if ", "l: ", "then ", "on error then ", "pipe ", "copy ", "@"}
	pieces := []string{
		"a", "b1", "1", `"é"`, `"`, " ", "\t", noBreakSpace, "-\n", "- ! c\n", "'a'", "''a", "f$x(", "(", ")", ",",
		"+", "=", ":", "/q", "/q=(a,b:c)", " then ", ".eq.", "&a", " | ", " ; ", " > f ", "2>&1", "^ ", "[1,2]",
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(starts), 1, 2).Draw(t, "starts"), "")
			text += strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 8).Draw(t, "pieces"), "")
			checkLine(t, text)
		}
	})
}
