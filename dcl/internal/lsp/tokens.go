package lsp

import (
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
)

// A tokenType is one more than an index of [tokenTypes], or 0 for plain text.
type tokenType uint8

const (
	plainToken tokenType = iota
	commentToken
	stringToken
	numberToken
	operatorToken
	qualifierToken
	lexicalToken
	verbToken
	symbolToken
	labelToken
)

func tokenTypes() []string {
	return []string{
		"comment", "string", "number", "operator", "property", "function", "keyword", "variable", "namespace",
	}
}

// tokenMap holds the type of each byte of each record, or nil for a record of
// data. Later marks replace earlier ones, so tokens never overlap.
type tokenMap [][]tokenType

// mark gives a type to a word. One that is continued on the next record is left as it is.
func (m tokenMap) mark(r syntax.Range, kind tokenType) {
	if r.Start.Record != r.End.Record || int(r.Start.Record) >= len(m) {
		return
	}
	kinds := m[r.Start.Record]
	for i := max(0, int(r.Start.Column)); i < min(int(r.End.Column), len(kinds)); i++ {
		kinds[i] = kind
	}
}

func (s *server) tokens(d *document, _ queryParams) semanticTokens {
	m := make(tokenMap, len(d.records))
	facts := s.Analyze(d.records, func(line *analysis.Line) { m.markLine(d.records, line) })
	for _, word := range facts.BlockWords {
		m.mark(word.Range, verbToken)
	}
	for _, symbol := range facts.Symbols {
		m.mark(symbol.Range, symbolToken)
	}
	for _, label := range facts.Labels {
		m.mark(label.Range, labelToken)
	}
	for _, jump := range facts.Jumps {
		m.mark(jump.Range, labelToken)
	}
	return m.encode(d)
}

func (m tokenMap) markLine(records []string, line *analysis.Line) {
	first, end := line.Extent()
	for n := first; n < min(end, len(records)); n++ {
		m[n] = scan(records[n])
	}
	for _, statement := range line.Statements {
		if statement.Word.Raw != "" {
			m.mark(statement.Range(statement.Word.Span()), verbToken)
		}
	}
	for _, list := range line.Expressions {
		for _, item := range list.Items {
			for node := range item.Nodes() {
				switch node.Op {
				case syntax.Call:
					m.mark(list.Range(node.NameSpan()), lexicalToken)
				case syntax.Integer:
					m.mark(list.Range(node.Span()), numberToken)
				}
			}
		}
	}
}

// scan finds the tokens that one record shows without a parse.
func scan(record string) []tokenType {
	kinds := make([]tokenType, len(record))
	code, _ := syntax.CutComment(record)
	for i := 0; i < len(record); {
		kind, length := commentToken, len(record)-i
		if i < len(code) {
			kind, length = firstToken(code[i:])
		}
		for end := i + length; i < end; i++ {
			kinds[i] = kind
		}
	}
	return kinds
}

func firstToken(code string) (kind tokenType, length int) {
	name := syntax.NameLength(code[1:])
	switch {
	case code[0] == '"':
		inside, _, _ := strings.Cut(code[1:], `"`)
		return stringToken, min(len(code), len(inside)+len(`""`))
	case code[0] == '/' && name > 0:
		return qualifierToken, 1 + name
	case code[0] == '.' && strings.HasPrefix(code[1+name:], ".") && isOperator(code[1:1+name]):
		return operatorToken, name + len("..")
	case !syntax.IsNameChar(code[0]):
		return plainToken, 1
	case strings.EqualFold(code[:1+name], "THEN"):
		return verbToken, 1 + name
	}
	return plainToken, 1 + name
}

func isOperator(name string) bool {
	switch strings.TrimSuffix(syntax.Upcase(name), "S") {
	case "EQ", "NE", "LT", "LE", "GT", "GE", "AND", "OR", "NOT":
		return true
	}
	return false
}

// encode gives each token as five numbers, its place relative to the one before.
func (m tokenMap) encode(d *document) semanticTokens {
	data := []uint32{}
	var previous position
	for n, kinds := range m {
		at := position{uint32(n), d.margin(n)}
		for start, end := 0, 0; start < len(kinds); start = end {
			for end < len(kinds) && kinds[end] == kinds[start] {
				end++
			}
			length := units(d.records[n][start:end])
			if kinds[start] != plainToken {
				if at.Line != previous.Line {
					previous.Character = 0
				}
				down, across := at.Line-previous.Line, at.Character-previous.Character
				data = append(data, down, across, length, uint32(kinds[start]-1), 0)
				previous = at
			}
			at.Character += length
		}
	}
	return semanticTokens{data}
}
