package syntax

import (
	"io"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The kinds of token, which the three grammars share.
const (
	wordToken lexer.TokenType = lexer.EOF - 1 - iota
	qualifierToken
	assignToken
	openToken
	closeToken
	commaToken
	plusToken
	nameToken
	functionToken
	numberToken
	stringToken
	operatorToken
	separatorToken
	redirectionToken
)

// tokenKinds tells participle the names that the grammars use.
type tokenKinds struct{}

func (tokenKinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Word": wordToken, "Qualifier": qualifierToken, "Assign": assignToken,
		"Open": openToken, "Close": closeToken, "Comma": commaToken, "Plus": plusToken,
		"Name": nameToken, "Function": functionToken, "Number": numberToken, "String": stringToken,
		"Operator": operatorToken, "Separator": separatorToken, "Redirection": redirectionToken,
	}
}

// Lex is never called, since each grammar is handed its tokens ready made.
func (tokenKinds) Lex(string, io.Reader) (lexer.Lexer, error) { return &tokenList{}, nil }

type tokenList []lexer.Token

func (l *tokenList) add(kind lexer.TokenType, text Text) {
	if *l == nil {
		*l = make(tokenList, 0, 8)
	}
	*l = append(*l, lexer.Token{Type: kind, Value: text.Raw, Pos: lexer.Position{Offset: int(text.Start)}})
}

func textOf(token *lexer.Token) Text { return Text{token.Value, Pos(token.Pos.Offset)} }
func spanOf(token *lexer.Token) Span { return textOf(token).Span() }

// last returns the kind of the latest token.
func (l tokenList) last() lexer.TokenType {
	if len(l) == 0 {
		return lexer.EOF
	}
	return l[len(l)-1].Type
}

// take drops the tokens up to the next that is of one of the kinds, and returns
// that. The tree of the tokens has shown that there is one.
func (l *tokenList) take(kinds ...lexer.TokenType) *lexer.Token {
	for {
		next := &(*l)[0]
		*l = (*l)[1:]
		if slices.Contains(kinds, next.Type) {
			return next
		}
	}
}

// Next implements [lexer.Lexer].
func (l *tokenList) Next() (lexer.Token, error) {
	if len(*l) == 0 {
		return lexer.Token{Type: lexer.EOF}, nil
	}
	next := (*l)[0]
	*l = (*l)[1:]
	return next, nil
}

// grammar returns a function that parses tokens as a T. The grammar is built
// on first use, since many runs never need it.
func grammar[T any]() func(tokenList) (*T, error) {
	parser := sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(tokenKinds{}), participle.UseLookahead(0))
	})
	return func(tokens tokenList) (*T, error) {
		peeker, err := lexer.Upgrade(&tokens)
		if err != nil {
			return nil, err
		}
		return parser().ParseFromLexer(peeker)
	}
}
