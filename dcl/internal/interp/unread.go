package interp

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// A line without a dollar sign runs as a command unless the command before it
// takes it as data. On OpenVMS that includes the data of a command that never
// started, so the lines meant for a missing FTP delete local files. Here they
// are dropped: after a line with a dollar sign that fails, or that holds other
// commands as IF does, if the command in it is one that reads data. After any
// other command they run, since many procedures lack a dollar sign by mistake.

// guardData returns the op of the current line, made to drop the data that the
// line leaves unread. Most lines have none, and get op itself.
func (in *Interp) guardData(l *level, written string, op Op) Op {
	if !l.mayHaveData() {
		return op
	}
	return func() error {
		l := in.level
		end := l.next
		err := op()
		l.dropUnread(written, end, err)
		return err
	}
}

// dropUnread drops the data of the line that has just run, with the given
// outcome. End is the record after the line.
func (l *level) dropUnread(written string, end int, outcome error) {
	if l.next == end && l.mayHaveData() && l.in.leavesData(written, outcome == nil) {
		l.dropData()
	}
}

func hasDollar(record string) bool { return syntax.StartsWithDollar(syntax.SkipBlanks(record)) }

// mayHaveData reports whether the current command has a dollar sign, and data
// follows it or may yet arrive.
func (l *level) mayHaveData() bool {
	p := l.program
	return !l.prompts() && !l.fromKeyboard && p.mayHaveDataAt(l.next) && hasDollar(p.records[l.current])
}

func (p *program) mayHaveDataAt(next int) bool {
	for _, record := range p.records[min(next, len(p.records)):] {
		if command, found := strings.CutPrefix(record, "$"); found {
			// Each traced line asks about the next, so the first letters spare most a parse.
			command = syntax.SkipBlanks(command)
			if !strings.EqualFold(command[:min(3, len(command))], "DEC") {
				return false
			}
		}
		if syntax.StartsWithDollar(record) {
			_, isDeck := syntax.ParseDeck(record)
			return isDeck
		}
		if text := syntax.SkipBlanks(record); text != "" && text[0] != '!' {
			return true
		}
	}
	return p.source != nil
}

// leavesData reports whether a line that has just run was to read the data after it.
func (in *Interp) leavesData(written string, succeeded bool) bool {
	text := syntax.StripDollar(written)
	// A lexical function may have side effects, so its name stands in for its value.
	pasted, _, err := syntax.Substitute(text, func(item string, _ bool) (string, error) {
		if length := syntax.NameLength(item); length < len(item) {
			return item[:length], nil
		}
		return in.Symbol(syntax.Upcase(item)).String(), nil
	})
	if err == nil {
		text = pasted
	}
	search := readerSearch{in: in, left: 2 * syntax.MaxCommand}
	return search.finds(syntax.Parse(syntax.Text{Raw: text}), succeeded)
}

// A readerSearch looks through a line for a command that reads data lines.
type readerSearch struct {
	in *Interp
	// left bounds the work, since a symbol may stand for a command that holds itself.
	left int
}

// finds reports whether a statement is such a command, or holds one. A command
// that has succeeded has dealt with its own data, but an inner one may not have run.
func (s *readerSearch) finds(statement syntax.Stmt, succeeded bool) bool {
	if command, ok := statement.(syntax.Command); ok {
		s.left -= len(command.Source().Raw) + syntax.MaxCommand/syntax.MaxNesting
		switch alias := s.alias(command.Verb().Raw); {
		case s.left < 0:
			return false
		case strings.HasPrefix(alias, "$"):
			return !succeeded
		case alias != "":
			statement = syntax.Parse(syntax.Text{Raw: alias + command.Rest().Raw})
		}
	}
	switch node := statement.(type) {
	case *syntax.LabelStmt:
		return s.finds(node.Inner(), succeeded)
	case *syntax.IfStmt, *syntax.BlockStmt:
		return s.finds(node.Inner(), false)
	case syntax.Command:
		return s.findsDeclared(node.Verb().Raw, node.Rest().Raw, succeeded)
	}
	return false
}

func (s *readerSearch) findsDeclared(word, rest string, succeeded bool) bool {
	verb, _ := s.in.Table().Lookup(syntax.Upcase(word))
	if verb == nil {
		return !succeeded
	}
	form, _ := verb.Form(rest)
	if form == nil || form.Absent {
		return !succeeded
	}
	declaration := s.in.cli.verbs().declared[form]
	if declaration.Inner != nil {
		command, err := s.in.parseCommand(verb, rest)
		return err != nil || slices.ContainsFunc(declaration.Inner(command), func(inner syntax.Stmt) bool {
			return s.finds(inner, false)
		})
	}
	namesInput := declaration.Image != "" && strings.Contains(syntax.Upcase(rest), "SYS$INPUT")
	return !succeeded && (form.Data == cld.ReadsData || namesInput)
}

// alias returns the text that replaces the first word of a command, if any does.
func (s *readerSearch) alias(word string) string {
	if !syntax.IsName(word) {
		return ""
	}
	table := s.in.symbols
	return syntax.SkipBlanks(table.Alias(table.Slot(syntax.Upcase(word))).String())
}

// dropData steps over the data of a command that has not read it.
func (l *level) dropData() {
	if l.kind != procedureLevel && l.program.source != nil {
		// The writer of a pipe may be waiting for this command's message.
		l.lateData = l.program.dropped + l.next
		return
	}
	indented := !syntax.StartsWithDollar(l.program.records[l.current])
	l.dropRecords(indented)
}

// dropLateData is [level.dropData] for a pipe, once the next record has arrived.
// It reports whether the level was at such data.
func (l *level) dropLateData() bool {
	if l.lateData == 0 || l.lateData != l.program.dropped+l.next {
		return false
	}
	l.lateData = 0
	l.dropRecords(true)
	return true
}

// dropRecords stops early at a line that plainly is a command: one that an IF
// block depends on, or one that is indented where commands are.
func (l *level) dropRecords(commandsAreIndented bool) {
	l.skipRecords(func() bool {
		record, ok := l.program.record(l.next)
		if !ok || syntax.StartsWithDollar(record) {
			return false
		}
		if commandsAreIndented && hasDollar(record) {
			return true
		}
		entry, _ := l.program.entry(l.next)
		if entry.Block != nil && (entry.Role == syntax.Else || entry.Role == syntax.EndIf) {
			return true
		}
		following, _ := l.program.entry(l.next + 1)
		return following.Role == syntax.Then
	})
}
