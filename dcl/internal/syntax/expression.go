package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"dclsh/executive/status"
)

// The flat grammar of expressions. Its trees give only the structure: the words
// are taken from the tokens, so that one tree serves every text of its shape.
type (
	sequenceList struct {
		Items []sequence `parser:"@@ (Comma @@)*"`
	}
	sequence struct {
		First term        `parser:"@@"`
		Rest  []operation `parser:"@@*"`
	}
	operation struct {
		Term term `parser:"Operator @@"`
	}
	term struct {
		Prefixes  []string   `parser:"@Operator*"`
		Leaf      bool       `parser:"( @(Name | Number | String)"`
		Function  bool       `parser:"| @Function"`
		Arguments []argument `parser:"  @@* Close"`
		Group     *sequence  `parser:"| Open @@ Close )"`
	}
	argument struct {
		Comma bool      `parser:"  @Comma"`
		Value *sequence `parser:"| @@"`
	}
)

var parseSequences = grammar[sequenceList]()

// Expressions is a list of expressions with commas between them.
type Expressions struct {
	Items []*Expr
	// Stray is set if a closing parenthesis that matches nothing ended the
	// list. DCL uses the value first and complains afterwards.
	Stray bool
}

// ParseExpressions parses one or more expressions. An error that no one token
// has caused has the span of them all.
func ParseExpressions(text Text, shapes *Shapes) (Expressions, error) {
	list, err := parseExpressions(text, shapes)
	if err != nil {
		return Expressions{}, text.Span().Blame(err)
	}
	return list, nil
}

func parseExpressions(text Text, shapes *Shapes) (Expressions, error) {
	var scanner expressionScanner
	if err := scanner.scan(text); err != nil {
		return Expressions{}, err
	}
	parsed, err := shapes.sequences(scanner.tokens)
	if err != nil {
		return Expressions{}, status.EXPSYN
	}
	list := Expressions{Items: make([]*Expr, len(parsed.Items)), Stray: scanner.stray}
	for i := range parsed.Items {
		item, err := parsed.Items[i].tree(&scanner.tokens)
		if err != nil {
			return Expressions{}, err
		}
		list.Items[i] = item.expr
	}
	return list, nil
}

type expressionScanner struct {
	tokens tokenList
	// open holds the kind of each parenthesis that is not yet closed.
	open  []lexer.TokenType
	stray bool
}

func (s *expressionScanner) scan(text Text) error {
	for text = text.skipBlanks(); text.Raw != ""; text = text.skipBlanks() {
		kind, length, err := expressionToken(text.Raw)
		var token Text
		token, text = text.cut(length)
		switch {
		case err != nil && length > 0:
			return token.Span().Blame(err)
		case err != nil:
			return err
		case kind == closeToken && len(s.open) == 0:
			s.stray = true
			return nil
		case kind == closeToken:
			s.open = s.open[:len(s.open)-1]
		case kind == openToken || kind == functionToken:
			s.open = append(s.open, kind)
		}
		if len(s.open) > MaxNesting || len(s.tokens) == MaxTokens {
			return status.COMPLX
		}
		s.tokens.add(kind, token)
		if kind == nameToken && trimEnd(text.Raw) == `"` {
			break // Procedures in use have such a stray quote, which adds nothing to the name.
		}
	}
	if len(s.open) > 0 && s.open[len(s.open)-1] == functionToken {
		return status.SYMDEL
	}
	return nil
}

// expressionToken measures the token that starts text, even if it is a wrong one.
func expressionToken(text string) (kind lexer.TokenType, length int, err error) {
	switch c := text[0]; {
	case c == '(':
		return openToken, 1, nil
	case c == ')':
		return closeToken, 1, nil
	case c == ',':
		return commaToken, 1, nil
	case c == '+' || c == '-' || c == '*' || c == '/':
		return operatorToken, 1, nil
	case c == '"':
		return stringToken, stringTokenLength(text), nil
	case c == '.':
		return dottedOperator(text)
	case c == '&' && len(text) > 1 && IsNameStart(text[1]):
		return nameToken, 1 + NameLength(text[1:]), nil
	case c == '%' || isDigit(c):
		return number(text)
	case isWordChar(c):
		length = leading(text, isWordChar)
		open := length + leading(text[length:], IsBlank)
		if isLexicalName(text) && strings.HasPrefix(text[open:], "(") {
			return functionToken, open + 1, nil
		}
		return nameToken, length, nil
	}
	return 0, 0, status.EXPSYN
}

func isLexicalName(text string) bool { return len(text) > 1 && upper(text[0]) == 'F' && text[1] == '$' }

// stringTokenLength takes in any letters and further strings that touch a string.
func stringTokenLength(text string) int {
	length := 0
	for length < len(text) && text[length] == '"' {
		length += stringLength(text[length:])
		length += leading(text[length:], isWordChar)
	}
	return length
}

func dottedOperator(text string) (lexer.TokenType, int, error) {
	length := 1 + NameLength(text[1:])
	if strings.HasPrefix(text[length:], ".") {
		length++
	}
	if operatorNamed(text[:length]) == 0 {
		return 0, length, status.IVOPER.At(Upcase(text[:length]))
	}
	return operatorToken, length, nil
}

func number(text string) (lexer.TokenType, int, error) {
	length := 1 + leading(text[1:], isWordChar)
	if _, ok := numberValue(text[:length]); !ok {
		return 0, length, status.IVCHAR.At(Upcase(text[:length]))
	}
	return numberToken, length, nil
}

// numberValue reads digits that may follow %D, %X or %O. The value wraps around at 32 bits.
func numberValue(token string) (value int32, ok bool) {
	digits := "0123456789"
	if len(token) > 2 && token[0] == '%' {
		switch upper(token[1]) {
		case 'D':
		case 'X':
			digits = "0123456789ABCDEF"
		case 'O':
			digits = "01234567"
		default:
			return 0, false
		}
		token = token[2:]
	}
	for i := range len(token) {
		digit := strings.IndexByte(digits, upper(token[i]))
		if digit < 0 {
			return 0, false
		}
		value = value*int32(len(digits)) + int32(digit)
	}
	return value, true
}
