package fdl

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// Faults are what is wrong with a definition.
type Faults struct {
	// Messages has a warning or an error for each statement at fault.
	Messages []*status.Error
	// Failed is set if any of them is an error.
	Failed bool
	// Doubtful is set if a warning has left out something that would have changed the file.
	Doubtful bool
}

type parser struct {
	Definition
	Faults
	keys        []*keyDraft
	areaBuckets []*int

	now      time.Time
	known    vocabulary[primary]
	number   int // Of the statement.
	section  section
	unopened bool     // The last primary was out of order.
	given    []string // The attributes that the section has had.
}

// Parse reads a definition. What a date leaves out is taken from now.
func Parse(lines []string, now time.Time) (Definition, Faults) {
	p := &parser{now: now}
	p.known = p.primaries()
	for i, statement := range statements(lines) {
		p.number = i + 1
		p.statement(statement)
	}
	p.Fixed = p.Format == "FIX"
	if p.Organization == keyed.Indexed {
		p.finishKeys()
	}
	return p.Definition, p.Faults
}

func (p *parser) finishKeys() {
	for number, draft := range p.keys {
		key, refusal := draft.finish(number)
		p.Keys = append(p.Keys, key)
		p.refusal = cmp.Or(p.refusal, refusal, draft.tuning.check(number, len(p.areaBuckets)))
	}
	p.Areas = len(p.areaBuckets)
	for _, size := range p.areaBuckets {
		p.BucketSize = max(p.BucketSize, *size)
	}
}

// statements returns the statements of the lines, without comments.
func statements(lines []string) (all []string) {
	for _, line := range lines {
		for line != "" {
			end := statementEnd(line)
			if statement := strings.TrimSpace(line[:end]); statement != "" {
				all = append(all, statement)
			}
			if !strings.HasPrefix(line[end:], ";") {
				break
			}
			line = line[end+1:]
		}
	}
	return all
}

// statementEnd returns where the first semicolon or comment outside quotes is, or the end of the line.
func statementEnd(line string) int {
	var quote byte
	for i, c := range []byte(line) {
		switch {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == ';' || c == '!':
			return i
		}
	}
	return len(line)
}

// unquote returns a string without its quotes, of which the last may be missing.
func unquote(value string) string {
	if value == "" || (value[0] != '"' && value[0] != '\'') {
		return value
	}
	quote := value[:1]
	return strings.ReplaceAll(strings.TrimSuffix(value[1:], quote), quote+quote, quote)
}

func firstWord(text string) (word, rest string) {
	if text == "" {
		return "", ""
	}
	word = strings.Fields(text)[0]
	return word, strings.TrimSpace(text[len(word):])
}

// fault notes what is wrong with the statement, and the word at fault if there is one.
func (p *parser) fault(condition status.Status, word string) {
	message := condition.With(p.number)
	if word != "" {
		message = message.At(strings.ToUpper(printable(word)))
	}
	p.Messages = append(p.Messages, message)
	p.Failed = p.Failed || condition.Severity() == status.SeverityError
}

func (p *parser) statement(text string) {
	word, value := firstWord(text)
	secondary, secondaries := p.section.attributes.find(word)
	primary, primaries := p.known.find(word)
	switch {
	case secondaries == 1 && (value != "" || primaries != 1):
		p.secondary(secondary, value)
	case primaries == 1:
		p.primary(primary.meaning, value)
	case secondaries > 1:
		p.fault(status.ABKW, word)
		p.Doubtful = true
	case !p.section.lenient:
		p.unknownWord(word)
	}
}

// unknownWord quotes a word as far as its first underscore, as OpenVMS does.
func (p *parser) unknownWord(word string) {
	start, _, _ := strings.Cut(word, "_")
	p.fault(status.UNPRIKW, cmp.Or(start, word))
}

func (p *parser) secondary(t term[attribute], value string) {
	if slices.Contains(p.given, t.word) {
		p.fault(status.MULSEC, "")
	} else {
		p.given = append(p.given, t.word)
	}
	switch {
	case value == "":
		p.fault(status.FDLNoValue, "")
	case !t.meaning.set(value):
		p.fault(status.UNQUAKW, value)
		p.Doubtful = p.Doubtful || t.meaning.matters
	}
}

func (p *parser) primary(opener primary, rest string) {
	if p.unopened {
		p.Messages = append(p.Messages, status.NULLPRI.With())
	}
	p.section, p.given, p.unopened = section{}, nil, false
	number := 0
	if opener.numbered {
		var word string
		var err error
		word, rest = firstWord(rest)
		number, err = strconv.Atoi(word)
		if err != nil {
			p.fault(status.VALPRI, "")
			return
		}
	}
	opened, ok := opener.open(number)
	if !ok {
		p.fault(status.OUTORDER, "")
		p.unopened = true
		return
	}
	p.section = opened
	// A primary and its first secondary may share a line.
	word, value := firstWord(unquoteBlank(rest))
	if secondary, matches := opened.attributes.find(word); word != "" && matches == 1 {
		p.secondary(secondary, value)
	} else if word != "" && !opened.lenient {
		p.unknownWord(word)
	}
}

// unquoteBlank drops a string that holds nothing, which procedures put after FILE to get every default.
func unquoteBlank(text string) string {
	if strings.TrimSpace(unquote(text)) == "" {
		return ""
	}
	return text
}
