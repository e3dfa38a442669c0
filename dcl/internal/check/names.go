package check

import (
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
)

// A rule that says "nothing sets this" or "nothing goes here" is false if the
// analysis has missed one use, as in a command that a symbol completes. So such
// a finding is only a suspicion at first. It is reported if the text has no
// mention of the name beyond those that the rule has accounted for.
type suspicions struct {
	list   []suspicion
	byName map[string]*mentions
}

type mentions struct {
	// unexplained counts those of a name, less those that are accounted for.
	unexplained int
	// ofSymbol is set if the name may stand in an expression, beside a dot or a slash.
	ofSymbol bool
}

type suspicion struct {
	name    string
	finding Finding
	// format has a verb for the name.
	format string
}

func (s *suspicions) add(name string, explained int, finding Finding, format string) {
	if s.byName[name] == nil {
		s.byName[name] = &mentions{}
	}
	m := s.byName[name]
	m.unexplained -= explained
	m.ofSymbol = m.ofSymbol || finding.Rule == UnsetSymbol
	s.list = append(s.list, suspicion{name, finding, format})
}

// names checks the labels, symbols and channels against all their uses.
func (c *checker) names(p *analysis.Procedure) {
	s := suspicions{byName: map[string]*mentions{}}
	c.unusedLabels(p, &s)
	c.unsetSymbols(p, &s)
	c.misusedChannels(&s)
	c.loneApostrophes(p)
	if len(s.list) == 0 {
		return
	}
	for _, record := range c.lines {
		code, _ := syntax.CutComment(record)
		s.countMentions(syntax.Upcase(syntax.StripDollar(code)))
	}
	for _, each := range s.list {
		if s.byName[each.name].unexplained <= 0 {
			c.add(each.finding, each.format, each.name)
		}
	}
}

// countMentions counts the names in some code in capitals. Those in a string count only if they look like code.
func (s *suspicions) countMentions(code string) {
	quoted, previous := false, ""
	for at := 0; at < len(code); {
		length := syntax.NameLength(code[at:])
		if length == 0 {
			quoted = quoted != (code[at] == '"')
			at++
			continue
		}
		word, before, after := code[at:at+length], code[:at], code[at+length:]
		switch m := s.byName[word]; {
		case m == nil:
		case quoted && !looksLikeCode(previous, before, after):
		case !m.ofSymbol && isFileOrQualifier(before, after):
		default:
			m.unexplained++
		}
		previous, at = word, at+length
	}
}

// isFileOrQualifier reports whether the text around a name makes it a part of a file specification, or a qualifier.
func isFileOrQualifier(before, after string) bool {
	return strings.HasPrefix(after, ".") || (before != "" && strings.IndexByte("./[]", before[len(before)-1]) >= 0)
}

// looksLikeCode reports whether a name in a string is assigned, substituted, or given to a command that takes names.
func looksLikeCode(previousWord, before, after string) bool {
	switch previousWord {
	case "GOTO", "GOSUB", "CALL", "OPEN", "CLOSE", "READ", "WRITE", "APPEND", "NOLOG":
		return true
	}
	after = strings.TrimPrefix(syntax.SkipBlanks(after), ":")
	return strings.HasPrefix(after, "=") || strings.HasSuffix(before, "=") || strings.HasSuffix(before, "''")
}
