package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Words is the text after a verb, cut into tokens but not yet parsed. That is
// enough to tell which form of the verb is meant.
type Words struct {
	text   Text
	tokens tokenList
	// parameters holds the index of the first token of each parameter.
	parameters []int
	// overflow is the index of the first token that passes a limit, or 0.
	overflow int
}

// ScanWords cuts the text after a verb into tokens.
func ScanWords(text Text) Words {
	w := Words{text: text}
	depth, chain := 0, 0
	for text = text.skipBlanks(); text.Raw != ""; text = text.skipBlanks() {
		kind, length := w.next(text.Raw, depth)
		startsValue := kind == wordToken || kind == openToken
		if startsValue && depth == 0 && !w.expectsValue() {
			w.parameters = append(w.parameters, len(w.tokens))
			chain = 0
		}
		switch kind {
		case openToken:
			depth++
		case closeToken:
			depth = max(depth-1, 0)
		case assignToken:
			chain++
		case commaToken, qualifierToken:
			chain = 0
		}
		w.tokens.add(kind, text.upTo(length))
		if depth+chain > MaxNesting || len(w.tokens) > MaxTokens {
			w.overflow = len(w.tokens) - 1
			break
		}
		text = text.skip(length)
	}
	return w
}

// expectsValue reports whether the last token joins the next value to what came before.
func (w *Words) expectsValue() bool {
	last := w.tokens.last()
	return last == assignToken || last == commaToken || last == plusToken
}

func (w *Words) next(text string, depth int) (lexer.TokenType, int) {
	previous := w.tokens.last()
	switch text[0] {
	case '/':
		length := 1 + leading(text[1:], IsBlank)
		return qualifierToken, length + NameLength(text[length:])
	case '=':
		return assignToken, 1
	case ':':
		afterKeyword := previous == wordToken && (depth > 0 || strings.HasPrefix(text, ":("))
		if previous == qualifierToken || afterKeyword {
			return assignToken, 1
		}
	case '(':
		return openToken, 1
	case ')':
		return closeToken, 1
	case ',':
		return commaToken, 1
	case '+':
		if previous != lexer.EOF && previous != assignToken && depth == 0 {
			return plusToken, 1
		}
	}
	return wordToken, wordLength(text, previous == assignToken, depth > 0)
}

// wordLength measures a word. In the value of a qualifier a plus sign before a
// digit belongs to the word, as in TOMORROW+8:00. In parentheses any does, as in
// (ACCESS=READ+WRITE).
func wordLength(text string, inValue, inList bool) int {
	at := 1
	if text[0] != '+' && text[0] != ':' {
		at = 0
	}
	for at < len(text) {
		startsDelta := inValue && at+1 < len(text) && isDigit(text[at+1])
		switch c := text[at]; {
		case c == '"':
			at += stringLength(text[at:])
		case c == '^' && at+1 < len(text) && text[at+1] != '"':
			at += 2
		case c == '[':
			at += bracketLength(text[at:])
		case c == '+' && (inList || startsDelta):
			at++
		case IsBlank(c) || strings.IndexByte("/=(),+", c) >= 0 || strings.HasPrefix(text[at:], ":("):
			return at
		default:
			at++
		}
	}
	return at
}

// bracketLength steps over a UIC such as [1,4], whose comma separates nothing.
func bracketLength(text string) int {
	inUIC := func(c byte) bool { return IsNameChar(c) || IsBlank(c) || strings.IndexByte(",*%", c) >= 0 }
	inside := leading(text[1:], inUIC)
	if strings.HasPrefix(text[1+inside:], "]") {
		return inside + 2
	}
	return 1
}

// QualifierName returns the name in a qualifier token, in capitals.
func QualifierName(token string) string { return Upcase(SkipBlanks(token[1:])) }

// FirstParameter returns the word that starts the first parameter, if any.
func (w Words) FirstParameter() Text {
	if len(w.parameters) == 0 {
		return w.text.upTo(0)
	}
	return textOf(&w.tokens[w.parameters[0]])
}

// QualifierNames returns the name of each qualifier, in capitals.
func (w Words) QualifierNames() []string {
	var names []string
	for _, token := range w.tokens {
		if token.Type == qualifierToken {
			names = append(names, QualifierName(token.Value))
		}
	}
	return names
}

// Cut returns the words before parameter n, counting from 0, and the text from
// that parameter on. The text may start with a sign or an operator.
func (w Words) Cut(n int) (before Words, rest Text) {
	hasPrevious := 0 < n && n <= len(w.parameters)
	if hasPrevious {
		// No blank need come before a string, as in WRITE SYS$OUTPUT"text".
		at := w.parameters[n-1]
		word := w.tokens[at]
		if quote := strings.IndexByte(word.Value, '"'); quote > 0 {
			word.Value = word.Value[:quote]
			return w.endAt(append(w.tokens[:at:at], word), textOf(&word).end())
		}
	}
	end := len(w.tokens)
	if n < len(w.parameters) {
		end = w.parameters[n]
	}
	for i, token := range w.tokens[:end] {
		afterPrevious := n == 0 || (hasPrevious && i > w.parameters[n-1])
		if token.Type == plusToken && afterPrevious {
			end = i
			break
		}
	}
	if end == len(w.tokens) {
		return w, w.text.From(w.text.end())
	}
	before, rest = w.endAt(w.tokens[:end], textOf(&w.tokens[end]).Start)
	if w.overflow < end {
		before.overflow = w.overflow
	}
	return before, rest
}

// CutAtPath is [Words.Cut] for a first parameter that is a host path, such as
// /bin/echo. It has a blank before it and a second slash, and does not start
// with a qualifier.
func (w Words) CutAtPath(isQualifier func(name string) bool) (before Words, rest Text, found bool) {
	end := len(w.tokens)
	if len(w.parameters) > 0 {
		end = w.parameters[0]
	}
	for i := range w.tokens[:end] {
		token := textOf(&w.tokens[i])
		if w.tokens[i].Type != qualifierToken || w.overflow > 0 {
			continue
		}
		word, _ := FirstWord(w.text.From(token.Start).Raw)
		lead := w.text.Before(token.Start).Raw
		afterBlank := lead != "" && IsBlank(lead[len(lead)-1])
		if afterBlank && strings.Count(word, "/") > 1 && !isQualifier(QualifierName(token.Raw)) {
			before, rest = w.endAt(w.tokens[:i], token.Start)
			return before, rest, true
		}
	}
	return w, Text{}, false
}

// CutAfter returns the words up to the end of the first word of parameter n,
// and the text after that word.
func (w Words) CutAfter(n int) (before Words, rest Text) {
	if n >= len(w.parameters) {
		return w, w.text.From(w.text.end())
	}
	last := w.parameters[n]
	return w.endAt(w.tokens[:last+1], textOf(&w.tokens[last]).end())
}

func (w Words) endAt(tokens tokenList, end Pos) (before Words, rest Text) {
	return Words{text: w.text.Before(end), tokens: tokens}, w.text.From(end)
}
