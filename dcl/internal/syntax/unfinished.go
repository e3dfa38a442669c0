package syntax

import (
	"iter"
	"slices"
	"strings"
)

// Ending says what a line that is still being typed ends in.
type Ending struct {
	InComment bool
	// InString is set if a quote is open. String is then what follows the last quote.
	InString bool
	String   string
	// Name is the name characters that end the line outside quotes.
	Name string
	// InSubstitution is set if an apostrophe opens Name.
	InSubstitution bool
	// Function is the word before the innermost parenthesis that is open, in
	// capitals, and Argument counts the commas since.
	Function string
	Argument int
}

// EndingOf reads a line that is still being typed.
func EndingOf(line string) Ending {
	type call struct{ open, commas int }
	var calls []call
	var e Ending
	quotes, apostrophes, nameStart, nameEnd := 0, 0, 0, 0
	for at, c := range unquoted(line) {
		if at > nameEnd {
			nameStart = at
		}
		nameEnd = at + 1
		if !IsNameChar(c) {
			nameStart = nameEnd
		}
		switch {
		case c == '!':
			return Ending{InComment: true}
		case c == '"':
			quotes++
		case c == '\'':
			apostrophes++
		case c == '(':
			calls = append(calls, call{open: at})
		case c == ')' && len(calls) > 0:
			calls = calls[:len(calls)-1]
		case c == ',' && len(calls) > 0:
			calls[len(calls)-1].commas++
		}
	}
	if quotes%2 == 1 {
		e.InString, e.String = true, line[strings.LastIndexByte(line, '"')+1:]
	} else if nameEnd == len(line) {
		e.Name = line[nameStart:]
		e.InSubstitution = apostrophes%2 == 1 && strings.HasSuffix(line[:nameStart], "'")
	}
	if len(calls) > 0 {
		innermost := calls[len(calls)-1]
		e.Function, e.Argument = Upcase(lastName(trimEnd(line[:innermost.open]))), innermost.commas
	}
	return e
}

func lastName(text string) string {
	start := len(text)
	for start > 0 && IsNameChar(text[start-1]) {
		start--
	}
	return text[start:]
}

// unquoted yields the bytes of text that may be punctuation: the quotes, and
// what stands outside them and after no circumflex.
func unquoted(text string) iter.Seq2[int, byte] {
	return func(yield func(int, byte) bool) {
		quoted := false
		for at := 0; at < len(text); at++ {
			c := text[at]
			if quoted && c != '"' {
				continue
			}
			if !yield(at, c) {
				return
			}
			quoted = quoted != (c == '"')
			if c == '^' {
				at++
			}
		}
	}
}

// LastDelimiter returns the offset of the last of some characters that stands
// outside quotes and after no circumflex, or -1.
func LastDelimiter(text, delimiters string) int {
	last := -1
	for at, c := range unquoted(text) {
		if strings.IndexByte(delimiters, c) >= 0 {
			last = at
		}
	}
	return last
}

// LastCommand returns the text of the statement that a line ends with, which
// may be empty: the one after the last label, THEN or separator of a PIPE.
func LastCommand(line Text) Text {
	line = line.StripDollar()
	statement := Parse(line)
	for range MaxNesting {
		if statement == nil {
			break
		}
		if pipe, ok := statement.(*PipeStmt); ok && pipe.Commands().Raw != "" {
			statement = Parse(lastSegment(pipe.Commands()))
			continue
		}
		if !awaitsStatement(statement) {
			return statement.Source()
		}
		statement = statement.Inner()
	}
	return line.From(line.end())
}

// awaitsStatement reports whether all of a statement has been typed that comes before its inner one.
func awaitsStatement(statement Stmt) bool {
	if statement.Inner() != nil {
		return true
	}
	raw := statement.Source().Raw
	wordEnded := !IsNameChar(raw[len(raw)-1]) || raw[len(raw)-1] == '$'
	switch s := statement.(type) {
	case *LabelStmt:
		return true
	case *BlockStmt:
		return wordEnded && (s.Role == Then || s.Role == Else)
	case *IfStmt, *OnStmt:
		_, _, hasThen := cutAtThen(s.Source())
		return wordEnded && hasThen
	}
	return false
}

// lastSegment returns what follows the last separator or opening of a subshell in the commands of a PIPE.
func lastSegment(commands Text) Text {
	var scanner pipeScanner
	_ = scanner.scan(commands) // The tokens before a mistake are all that is needed.
	for _, token := range slices.Backward(scanner.tokens) {
		if token.Type == separatorToken || token.Type == openToken {
			return commands.From(textOf(&token).end())
		}
	}
	return commands
}

// LastArgument is the qualifier or parameter that unfinished words end in.
type LastArgument struct {
	// Text is all of it so far. It is empty if a blank has ended the one before.
	Text        Text
	IsQualifier bool
	// Parameters counts those that come before it.
	Parameters int
	// Owners are the qualifier and the keywords whose value is being typed,
	// outermost first and in capitals. In /A=(B,C=D they are A and C.
	Owners []string
	// Word is the last value so far.
	Word string
}

// Last returns the argument that the words end in.
func (w Words) Last() LastArgument {
	first, depth := 0, 0
	for i, token := range w.tokens {
		switch {
		case token.Type == openToken:
			depth++
		case token.Type == closeToken:
			depth = max(depth-1, 0)
		case token.Type == qualifierToken && depth == 0:
			first = i
		}
	}
	end := w.text.end()
	endsInBlank := len(w.tokens) == 0 || textOf(&w.tokens[len(w.tokens)-1]).end() < end
	if endsInBlank && depth == 0 && !w.expectsValue() {
		return LastArgument{Text: w.text.From(end), Parameters: len(w.parameters)}
	}
	last := LastArgument{Parameters: len(w.parameters)}
	if n := len(w.parameters) - 1; n >= 0 && w.parameters[n] >= first {
		first, last.Parameters = w.parameters[n], n
	}
	last.Text = w.text.From(textOf(&w.tokens[first]).Start)
	last.IsQualifier = w.tokens[first].Type == qualifierToken
	last.Owners = owners(w.tokens[first:])
	if w.tokens.last() == wordToken && !endsInBlank {
		// In a list a plus sign is part of the token.
		word := w.tokens[len(w.tokens)-1].Value
		last.Word = word[LastDelimiter(word, "+")+1:]
	}
	return last
}

// owners returns the names whose values are still open at the end of one argument.
func owners(tokens tokenList) []string {
	var names []string
	// lists holds, for each open list, how many of the names own it.
	lists := []int{0}
	for i, token := range tokens {
		switch innermost := lists[len(lists)-1]; {
		case token.Type == assignToken && i > 0 && tokens[i-1].Type == qualifierToken:
			names = append(names, QualifierName(tokens[i-1].Value))
			lists[len(lists)-1] = len(names)
		case token.Type == assignToken && i > 0:
			names = append(names, Upcase(tokens[i-1].Value))
		case token.Type == openToken:
			lists = append(lists, len(names))
		case token.Type == closeToken && len(lists) > 1:
			lists = lists[:len(lists)-1]
		case token.Type == commaToken:
			names = names[:innermost]
		}
	}
	return names
}
