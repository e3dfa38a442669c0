package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"dclsh/executive/status"
)

// Sequence is the text of a PIPE command, or of a subshell within it.
type Sequence struct {
	Steps []Step `parser:"@@+"`
}

// Step is a segment and the separator after it: ; && || | & or nothing.
type Step struct {
	Before    []Redirection `parser:"@@*"`
	Subshell  *Sequence     `parser:"( Open @@ Close"`
	Command   string        `parser:"| @Word )"`
	After     []Redirection `parser:"@@*"`
	Separator string        `parser:"@Separator?"`
	// Stmt is the tree of Command.
	Stmt Stmt

	span Span
}

// Redirection is one of < > >> 2> and 2>>, with its file as it was written.
type Redirection struct {
	Operator string `parser:"@Redirection"`
	File     string `parser:"@Name"`

	span Span
}

// Span returns the place of the steps.
func (s *Sequence) Span() Span { return Span{s.Steps[0].span.Start, s.Steps[len(s.Steps)-1].span.End} }

// Span returns the place of the step, without its separator.
func (s *Step) Span() Span { return s.span }

// Span returns the place of the operator and its file.
func (r *Redirection) Span() Span { return r.span }

var parseSequence = grammar[Sequence]()

// ParsePipe parses the commands of a PIPE. An error that no one step has caused
// has the span of them all.
func ParsePipe(text Text) (*Sequence, error) {
	var scanner pipeScanner
	if err := scanner.scan(text); err != nil {
		return nil, text.Span().Blame(err)
	}
	sequence, err := parseSequence(scanner.tokens)
	if err != nil {
		return nil, text.Span().Blame(status.WRGSUBSHSYN)
	}
	sequence.fill(&scanner.tokens)
	return sequence, sequence.check()
}

// fill gives the steps their statements, and their positions from the tokens.
func (s *Sequence) fill(tokens *tokenList) {
	for i := range s.Steps {
		step := &s.Steps[i]
		step.span = spanOf(&(*tokens)[0])
		step.fillRedirections(step.Before, tokens)
		if step.Subshell != nil {
			tokens.take(openToken)
			step.Subshell.fill(tokens)
			step.span.End = spanOf(tokens.take(closeToken)).End
		} else {
			command := textOf(tokens.take(wordToken))
			step.Stmt, step.span.End = Parse(command), command.Span().End
		}
		step.fillRedirections(step.After, tokens)
		if step.Separator != "" {
			tokens.take(separatorToken)
		}
	}
}

func (s *Step) fillRedirections(redirections []Redirection, tokens *tokenList) {
	for i := range redirections {
		operator := tokens.take(redirectionToken)
		file := tokens.take(nameToken)
		redirections[i].span = Span{spanOf(operator).Start, spanOf(file).End}
		s.span.End = max(s.span.End, spanOf(file).End)
	}
}

func (s *Sequence) check() error {
	for i, step := range s.Steps {
		seen := map[byte]bool{}
		for _, redirection := range step.Redirections() {
			if seen[redirection.Operator[0]] {
				return redirection.Span().Blame(status.DUPREDSYN)
			}
			seen[redirection.Operator[0]] = true
		}
		if step.Separator == "" && i < len(s.Steps)-1 {
			return s.Span().Blame(status.WRGSUBSHSYN)
		}
		err := checkPiped(step.Stmt)
		if step.Subshell != nil {
			err = step.Subshell.check()
		}
		if err != nil {
			return step.Span().Blame(err)
		}
	}
	return nil
}

// checkPiped refuses what has a meaning only as a line of a procedure.
func checkPiped(statement Stmt) error {
	switch s := statement.(type) {
	case *LabelStmt:
		return status.LBLNOTALLINPIP
	case Command:
		verb := Upcase(s.Verb().Raw)
		block, isBlock := s.(*BlockStmt)
		if (isBlock && block.InFull) || verb == "RETURN" {
			return status.CMDNOTALLINPIP.At(verb)
		}
	}
	return nil
}

// Redirections returns all the redirections of the step.
func (s *Step) Redirections() []Redirection {
	return append(s.Before[:len(s.Before):len(s.Before)], s.After...)
}

type pipeScanner struct {
	tokens tokenList
	depth  int
	// command is the index of the token of the command being read, plus one.
	command int
	// filled is set once the current segment has a command or a subshell.
	filled    bool
	separator string
}

func (s *pipeScanner) scan(text Text) error {
	for text = text.skipBlanks(); text.Raw != ""; text = text.skipBlanks() {
		length, err := s.next(text)
		if err != nil {
			return err
		}
		if s.depth > MaxNesting || len(s.tokens) > MaxTokens {
			return status.COMPLX
		}
		text = text.skip(length)
	}
	if s.depth > 0 {
		return status.UNTERMSUBSH
	}
	return s.endSequence()
}

func (s *pipeScanner) next(text Text) (length int, err error) {
	kind, length := pipeOperator(text.Raw)
	switch first := text.Raw[0]; {
	case kind == separatorToken && !s.filled:
		return 0, missingSegment(text.Raw[:length], s.separator)
	case kind == separatorToken:
		s.filled, s.command, s.separator = false, 0, text.Raw[:length]
	case kind == redirectionToken:
		return s.redirection(text.cut(length))
	case first == '(' && !s.filled:
		kind, length, s.separator = openToken, 1, ""
		s.depth++
	case first == ')' && s.depth == 0:
		return 0, status.UNTERMSUBSH
	case first == ')':
		kind, length, err = closeToken, 1, s.endSequence()
		s.filled, s.command = true, 0
		s.depth--
	case s.command > 0:
		// Words after a redirection still belong to the command. Blanks keep them in their place.
		length = pipeTextLength(text.Raw, false)
		command := &s.tokens[s.command-1]
		command.Value += strings.Repeat(" ", int(text.Start-textOf(command).end())) + trimEnd(text.Raw[:length])
		return length, nil
	default:
		kind, length = wordToken, pipeTextLength(text.Raw, false)
		s.filled, s.command = true, len(s.tokens)+1
	}
	s.tokens.add(kind, Text{trimEnd(text.Raw[:length]), text.Start})
	return length, err
}

func (s *pipeScanner) redirection(operator, rest Text) (length int, err error) {
	rest = rest.skipBlanks()
	kind, _ := pipeOperator(rest.Raw)
	joinsOutput := operator.Raw == "2>" && rest.Start == operator.end() && strings.HasPrefix(rest.Raw, "&1")
	if rest.Raw == "" || rest.Raw[0] == ')' || (kind != wordToken && !joinsOutput) {
		return 0, status.INCREDSYN
	}
	file := rest.upTo(pipeTextLength(rest.Raw, true))
	s.tokens.add(redirectionToken, operator)
	s.tokens.add(nameToken, file)
	return int(file.end() - operator.Start), nil
}

// endSequence checks that a sequence does not end where a command must follow.
func (s *pipeScanner) endSequence() error {
	switch {
	case s.filled || s.separator == ";" || s.separator == "&":
		return nil
	case s.separator == "" && s.depth > 0:
		return status.WRGSUBSHSYN
	}
	return missingSegment("", s.separator)
}

func missingSegment(after, before string) error {
	if after == "|" || before == "|" {
		return status.NULLPIPE
	}
	return status.INVNULLCMD
}

// pipeOperator reads the separator or redirection that starts text, if any. An
// ampersand before a name is a substitution.
func pipeOperator(text string) (lexer.TokenType, int) {
	for _, operator := range [...]string{"2>>", "2>", ">>", ">", "<"} {
		if strings.HasPrefix(text, operator) {
			return redirectionToken, len(operator)
		}
	}
	substitutes := len(text) > 1 && text[0] == '&' && IsNameStart(text[1])
	for _, operator := range [...]string{"&&", "||", "|", ";", "&"} {
		if strings.HasPrefix(text, operator) && !substitutes {
			return separatorToken, len(operator)
		}
	}
	return wordToken, 0
}

// pipeTextLength measures a command, or a single word. A semicolon and the
// angle brackets also occur in file specifications, so they count as operators
// only after a blank.
func pipeTextLength(text string, word bool) int {
	depth := 0
	for at := 0; at < len(text); at++ {
		c := text[at]
		kind, _ := pipeOperator(text[at:])
		switch {
		case c == '"':
			at += stringLength(text[at:]) - 1
		case c == '^' && at+1 < len(text) && text[at+1] != '"':
			at++
		case c == '(':
			depth++
		case c == ')' && depth > 0:
			depth--
		case at == 0 || depth > 0:
		case c == ')', word && IsBlank(c):
			return at
		case kind != wordToken && (c == '|' || c == '&' || IsBlank(text[at-1])):
			return at
		case c == '>' && !strings.Contains(text[:at], "<"):
			return at
		}
	}
	return len(text)
}
