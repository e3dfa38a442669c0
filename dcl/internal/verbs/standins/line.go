package standins

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// A commandLine is the files and qualifiers of a command. It is read here, and
// not against a declaration, because each version of each tool has qualifiers of
// its own, and only the few that name files matter.
type commandLine struct {
	// qualifiers are those that come before the first file.
	qualifiers qualifiers
	files      []file
}

// A file is one file specification, with the qualifiers that follow it.
type file struct {
	spec string
	// separator is the comma or plus sign before it, or zero at the start of a parameter.
	separator  byte
	qualifiers qualifiers
}

type qualifier struct{ name, value string }

type qualifiers []qualifier

// find returns the last qualifier that stands for a name. As in DCL, only four letters count.
func (list qualifiers) find(name string) (value string, given, negated bool) {
	const significant = 4
	abbreviates := func(typed string) bool {
		return typed != "" && strings.HasPrefix(name, typed[:min(len(typed), significant)])
	}
	for _, q := range slices.Backward(list) {
		if abbreviates(q.name) {
			return q.value, true, false
		}
		if rest, found := strings.CutPrefix(q.name, "NO"); found && abbreviates(rest) {
			return "", true, true
		}
	}
	return "", false, false
}

// has reports whether a qualifier was given and not negated.
func (list qualifiers) has(name string) bool {
	_, given, negated := list.find(name)
	return given && !negated
}

// with returns the qualifiers of the verb, and then those of some of its files.
func (l *commandLine) with(files []file) qualifiers {
	all := slices.Clone(l.qualifiers)
	for _, f := range files {
		all = append(all, f.qualifiers...)
	}
	return all
}

// all returns every qualifier, wherever it stands.
func (l *commandLine) all() qualifiers { return l.with(l.files) }

// dropKeyword removes the first parameter of a command such as SET COMMAND.
func (l *commandLine) dropKeyword() {
	if len(l.files) > 0 {
		l.qualifiers, l.files = l.with(l.files[:1]), l.files[1:]
	}
}

// scan reads the text after a verb, or a line of a linker's options file.
func scan(text string) (line commandLine, err error) {
	var separator byte
	for text = syntax.SkipBlanks(text); text != "" && err == nil; text = syntax.SkipBlanks(text) {
		switch text[0] {
		case ',', '+':
			if separator != 0 || len(line.files) == 0 {
				return line, status.PARMDEL.At(text[:1])
			}
			separator, text = text[0], text[1:]
		case '/':
			var q qualifier
			q, text, err = cutQualifier(syntax.SkipBlanks(text[1:]))
			owner := &line.qualifiers
			if len(line.files) > 0 {
				owner = &line.files[len(line.files)-1].qualifiers
			}
			*owner = append(*owner, q)
		default:
			f := file{separator: separator}
			f.spec, text, err = cutWord(text)
			line.files, separator = append(line.files, f), 0
		}
	}
	return line, err
}

func cutQualifier(text string) (q qualifier, rest string, err error) {
	length := syntax.NameLength(text)
	q.name, rest = syntax.Upcase(text[:length]), syntax.SkipBlanks(text[length:])
	for rest != "" && (rest[0] == '=' || rest[0] == ':') && err == nil {
		q.value, rest, err = cutWord(syntax.SkipBlanks(rest[1:]))
		rest = syntax.SkipBlanks(rest)
	}
	return q, rest, err
}

// cutWord cuts text at the first delimiter that is outside quotes, parentheses and brackets.
func cutWord(text string) (word, rest string, err error) {
	quoted, depth := false, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '^':
			i++
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case depth == 0 && strings.IndexByte(" \t/,+", c) >= 0:
			return text[:i], text[i:], nil
		}
	}
	if depth != 0 {
		return "", "", status.PARMDEL.At(text)
	}
	return text, "", nil
}
