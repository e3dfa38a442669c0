package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"dclsh/executive/status"
	"dclsh/lexicals"
)

func spelling(op Op) string {
	const operators = `- + .NOT. * / + - .AND. .OR.
		.EQ. .NE. .LT. .LE. .GT. .GE. .EQS. .NES. .LTS. .LES. .GTS. .GES.`
	return strings.Fields(operators)[op-Negate]
}

// show writes a tree with every operation in parentheses.
func show(e *Expr) string {
	if e == nil {
		return ""
	}
	operands := make([]string, len(e.Operands))
	for i, operand := range e.Operands {
		operands[i] = show(operand)
	}
	switch {
	case e.Op == Integer:
		return strconv.Itoa(int(e.Number))
	case e.Op == String:
		return Quote(e.Text)
	case e.Op == Symbol:
		return e.Text
	case e.Op == Indirect:
		return "&" + e.Text
	case e.Op == Call:
		return e.Text + "(" + strings.Join(operands, ",") + ")"
	case len(operands) == 1:
		return fmt.Sprintf("(%s %s)", spelling(e.Op), operands[0])
	}
	return fmt.Sprintf("(%s %s %s)", operands[0], spelling(e.Op), operands[1])
}

// outcome is the tree of an expression, or else the ident of its error.
func outcome(text string) string {
	parsed, err := ParseExpressions(Text{Raw: text}, new(Shapes))
	if err != nil {
		return status.Of(err).Message().Ident
	}
	return show(parsed.Items[0])
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		`1 + 2 * 3`:                 `(1 + (2 * 3))`,
		`a - b - c`:                 `((A - B) - C)`,
		`- - 3 * 2`:                 `((- (- 3)) * 2)`,
		`.not. 1 .eq. 0 .and. x`:    `((.NOT. (1 .EQ. 0)) .AND. X)`,
		`1 .eq. .not. 0`:            `(1 .EQ. (.NOT. 0))`,
		`a.lt.9 .or b .and c`:       `((A .LT. 9) .OR. (B .AND. C))`,
		`"a""b"`:                    `"a""b"`,
		`""abc""`:                   `"ABC"`,
		`"left open`:                `"left open"`,
		`%x10 + 4294967297`:         `(16 + 1)`,
		`f$parse ("a",,,"name")`:    `F$PARSE("a",,,"name")`,
		`f$time()`:                  `F$TIME()`,
		`&p`:                        `&P`,
		``:                          `EXPSYN`,
		`1 +`:                       `EXPSYN`,
		`1 2`:                       `EXPSYN`,
		`(1 + 2`:                    `EXPSYN`,
		`1 .not. 2`:                 `EXPSYN`,
		`* 2`:                       `EXPSYN`,
		`f$length("a" "b")`:         `EXPSYN`,
		`f$length("abc"`:            `SYMDEL`,
		`1.5`:                       `IVOPER`,
		`12AB`:                      `IVCHAR`,
		strings.Repeat("(", 1e5):    `COMPLX`,
		strings.Repeat("1+", 1e5):   `COMPLX`,
		strings.Repeat("LONG", 100): `SYMLNG`,
	} {
		if got := outcome(text); got != want {
			t.Errorf("%.40s gives %s, want %s", text, got, want)
		}
	}
}

func trees(depth int) *rapid.Generator[*Expr] {
	return rapid.Custom(func(t *rapid.T) *Expr {
		op := Op(rapid.IntRange(int(Integer), int(StringGreaterOrEqual)).Draw(t, "op"))
		if depth == 0 {
			op = Integer + op%3
		}
		switch {
		case op == Integer:
			return &Expr{Op: op, Number: rapid.Int32Min(0).Draw(t, "number")}
		case op == String:
			return &Expr{Op: op, Text: rapid.String().Draw(t, "text")}
		case op <= Indirect:
			return &Expr{Op: op, Text: rapid.StringMatching(`[A-Z_][A-Z0-9_]{0,5}`).Draw(t, "name")}
		case op == Call:
			return &Expr{Op: op, Text: "F$X", Operands: rapid.SliceOfN(trees(depth-1), 0, 3).Draw(t, "arguments")}
		case op <= Not:
			return &Expr{Op: op, Operands: rapid.SliceOfN(trees(depth-1), 1, 1).Draw(t, "operand")}
		}
		return &Expr{Op: op, Operands: rapid.SliceOfN(trees(depth-1), 2, 2).Draw(t, "operands")}
	})
}

func TestAnExpressionReadsBackAsItWasWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		if text := show(trees(4).Draw(t, "tree")); outcome(text) != text {
			t.Fatalf("%s reads back as %s", text, outcome(text))
		}
	})
}

func TestEachOperandReadsBackFromItsSpan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := show(trees(3).Draw(t, "tree"))
		parsed, err := ParseExpressions(Text{Raw: text}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for node := range parsed.Items[0].Nodes() {
			if own := text[node.Span().Start:node.Span().End]; outcome(own) != show(node) {
				t.Fatalf("in %s the span of %s is %s", text, show(node), own)
			}
		}
	})
}

// This package cannot import lexicals, yet a literal must mean what the same string does.
func TestNumbersAndCapitalsAgreeWithLexicals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		token := rapid.StringMatching(`(%[dDxXoOb]?|[0-9])([0-7]{0,14}|[0-9a-gA-G_]{0,9})`).Draw(t, "token")
		got, ok := numberValue(token)
		if want, wantOK := lexicals.ParseInt(token); got != want || ok != wantOK {
			t.Fatalf("%s is %d, %t; want %d, %t", token, got, ok, want, wantOK)
		}
		if text := rapid.String().Draw(t, "text"); Upcase(text) != lexicals.Upcase(text) {
			t.Fatalf("%q becomes %q", text, Upcase(text))
		}
	})
}

func FuzzExpression(f *testing.F) {
	f.Add(`f$extract(1, -2, "a""b") .eqs. &x + %x1F`)
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := ParseExpressions(Text{Raw: text}, new(Shapes))
		if err != nil {
			if status.Of(err).Facility() != status.FacilityCLI {
				t.Fatalf("not a message of DCL: %v", err)
			}
			return
		}
		// A literal that wraps around reads back as a negation, so the second reading is compared.
		if once := outcome(show(parsed.Items[0])); once != "COMPLX" && outcome(once) != once {
			t.Fatalf("%s reads back as %s", once, outcome(once))
		}
	})
}
