package interp

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// keepsShape reports whether a command can be compiled with its holes. They
// must all lie in its computed qualifier, or else in its last parameter, which
// must be of a kind that has a way to fill them.
func keepsShape(verb *cld.Verb, declaration *Verb, command *cld.Command, text string) bool {
	last := len(command.Syntax.Params) - 1
	if last < 0 || command.Late || command.Param(last) == "" {
		return false
	}
	computed := command.Values(declaration.Computed).First().Typed
	typed := command.Params(last).First().Typed
	if syntax.HasHole(computed) {
		typed = computed
	}
	before, after, _ := strings.Cut(text, typed)
	if syntax.HasHole(before) || syntax.HasHole(after) {
		return false
	}
	if syntax.HasHole(computed) {
		return syntax.IsWord(computed) || isOneString(computed)
	}
	switch kind := command.Syntax.Params[last].Kind; {
	case kind == cld.Expressions && declaration.Compile != nil:
		// An empty value at the very start could turn what follows into a qualifier.
		return len(command.Syntax.Qualifiers) == 0 || !startsWithBareHole(typed)
	case kind == cld.SymbolName:
		return declaration.Compile != nil && syntax.IsWord(typed)
	case kind == cld.Rest:
		// What is pasted must not select another form of the verb, or join the word before.
		return len(verb.Forms) == 1 && before != "" && syntax.IsBlank(before[len(before)-1])
	}
	return false
}

// isOneString reports whether a word has quotes at its ends, and nowhere else.
func isOneString(word string) bool {
	return strings.Count(word, `"`) == 2 && word[0] == '"' && word[len(word)-1] == '"'
}

// QualifierText compiles the value of a verb's [Verb.Computed] qualifier.
func (c *Compiler) QualifierText(value cld.Value) (Expression, error) {
	if !c.holes || !syntax.HasHole(value.Text) || isOneString(value.Typed) {
		return c.stringLiteral(value.Text)
	}
	word := &computedName{template: syntax.CutAtHoles(value.Text), isText: true}
	c.guards = append(c.guards, word)
	return func() (lexicals.Value, error) { return lexicals.Str(string(word.text)), nil }, nil
}

// computedName is a word with holes, such as the name of an array's element.
type computedName struct {
	template syntax.Template
	// text is the word for the current line, in capitals.
	text []byte
	// mayBeNumber allows digits alone, where the word is an operand.
	mayBeNumber bool
	// isText allows the characters of a name in any order, where the word is only text.
	isText bool
}

func (c *Compiler) computedName(text string, mayBeNumber bool) (*computedName, error) {
	if !c.holes {
		return nil, status.EXPSYN
	}
	name := &computedName{template: syntax.CutAtHoles(text), mayBeNumber: mayBeNumber}
	c.guards = append(c.guards, name)
	return name, nil
}

// build reports whether the word is still one token of the kind that was compiled.
func (n *computedName) build(in *Interp) bool {
	n.text = in.fill(n.text[:0], n.template)
	if len(n.text) == 0 || len(n.text) > syntax.MaxName {
		n.text = nil
		return false
	}
	digits := 0
	for i, c := range n.text {
		switch {
		case '0' <= c && c <= '9':
			digits++
		case 'a' <= c && c <= 'z':
			n.text[i] -= 'a' - 'A'
		case !syntax.IsNameChar(c):
			return false
		}
	}
	if n.isText {
		return true
	}
	if !syntax.IsNameStart(n.text[0]) {
		return n.mayBeNumber && digits == len(n.text)
	}
	// A dollar sign in front may be taken for the start of a command.
	return n.text[0] != '$' && string(n.text[:min(4, len(n.text))]) != "THEN"
}

func (c *Compiler) computedOperand(text string) (Expression, error) {
	table := c.symbols
	name, err := c.computedName(text, true)
	return func() (lexicals.Value, error) {
		if !syntax.IsNameStart(name.text[0]) {
			number, _ := lexicals.ParseInt(string(name.text))
			return lexicals.Int(number), nil
		}
		if value := table.Lookup(string(name.text)); value.Present() {
			return value, nil
		}
		return lexicals.Value{}, status.UNDSYM.At(string(name.text))
	}, err
}

// computedRest is a last parameter with holes that takes the rest of the line,
// such as the parameters of a CALL.
type computedRest struct {
	template syntax.Template
	// text is the parameter for the current line.
	text string
}

// computedRest returns nil if the text has no holes.
func (c *Compiler) computedRest(text string) *computedRest {
	if !c.holes || !syntax.HasHole(text) {
		return nil
	}
	rest := &computedRest{template: syntax.CutAtHoles(text)}
	c.guards = append(c.guards, rest)
	return rest
}

// build reports whether the text still starts a parameter, and not a qualifier
// or the next value of a list.
func (r *computedRest) build(in *Interp) bool {
	text := in.fillString(r.template)
	startsParameter := text != "" && (syntax.IsNameChar(text[0]) || text[0] == '"' || text[0] == '-')
	if startsParameter {
		r.text = text
	}
	return startsParameter
}

// take returns the text, which compiled code must not keep from one run to the next.
func (r *computedRest) take() string {
	text := r.text
	r.text = ""
	return text
}
