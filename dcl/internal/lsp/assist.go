package lsp

import (
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/complete"
	"dclsh/dcl/internal/syntax"
)

func (s *server) completion(d *document, params queryParams) []completionItem {
	at := d.place(params.Position)
	known := complete.Document{Verbs: s.Verbs, Procedures: d.neighbours}
	for _, label := range d.facts.Labels {
		known.Labels = append(known.Labels, label.Name)
	}
	for _, symbol := range d.facts.Symbols {
		if symbol.Access == analysis.Set {
			known.Symbols = append(known.Symbols, symbol.Name)
		}
	}
	text := d.commandBefore(at)
	completion := known.Line(text)
	start := max(0, int(at.Column)-(len(text)-completion.Start))
	replaced := d.span(within(int(at.Record), start, int(at.Column)))
	items := []completionItem{}
	for _, candidate := range completion.Candidates {
		items = append(items, completionItem{candidate.Text, textEdit{replaced, candidate.Text}})
	}
	return items
}

// commandBefore returns the command that a place is in, up to that place.
func (d *document) commandBefore(at syntax.Position) string {
	text := d.lines[at.Record][:at.Column]
	for n := at.Record - 1; n >= 0 && len(text) < syntax.MaxCommand; n-- {
		code, _ := syntax.CutComment(d.lines[n])
		start, continued := strings.CutSuffix(strings.TrimRight(code, " \t"), "-")
		if !continued {
			break
		}
		text = start + text
	}
	return syntax.StripDollar(text)
}

func (s *server) hover(d *document, params queryParams) *hover {
	at := d.place(params.Position)
	lines, where := s.explain(d, at)
	if len(lines) == 0 {
		return nil
	}
	// HELP lays its pages out in columns, which a fence keeps.
	text := "```text\n" + strings.Trim(strings.Join(lines, "\n"), "\n") + "\n```"
	return &hover{markup{"markdown", text}, d.span(where)}
}

// explain returns the lines that define the name at a place, or else its page of HELP.
func (s *server) explain(d *document, at syntax.Position) (lines []string, where syntax.Range) {
	const mostDefinitions = 5
	if all, name, found := d.usesAt(at); found {
		for _, r := range all.definitions[:min(len(all.definitions), mostDefinitions)] {
			lines = append(lines, fmt.Sprintf("%d: %s", r.Start.Record+1, d.lines[r.Start.Record]))
		}
		return lines, name
	}
	line := d.lines[at.Record]
	start := int(at.Column)
	for start > 0 && syntax.IsNameChar(line[start-1]) {
		start--
	}
	if start == 0 && strings.HasPrefix(line, "$") {
		start++
	}
	word := syntax.Upcase(line[start : start+syntax.NameLength(line[start:])])
	where = within(int(at.Record), start, start+len(word))
	if code, _ := syntax.CutComment(line); word == "" || start >= len(code) {
		return nil, where
	}
	isQualifier := strings.HasSuffix(line[:start], "/")
	if topic := s.topic(d, word, where.Start, isQualifier); topic != "" {
		lines = s.Help().Page(topic)
	}
	return lines, where
}

// topic returns what to ask HELP about a word, or "".
func (s *server) topic(d *document, word string, at syntax.Position, isQualifier bool) (topic string) {
	if strings.HasPrefix(word, "F$") {
		return word
	}
	facts := s.Analyze(d.records, func(line *analysis.Line) {
		// A statement comes before those inside it, so the last to hold the word is its own.
		for _, statement := range line.Statements {
			if holds(statement.Range(statement.Stmt.Span()), at) {
				topic = statementTopic(statement, word, at, isQualifier)
			}
		}
	})
	if slices.ContainsFunc(facts.BlockWords, func(w analysis.BlockWord) bool { return holds(w.Range, at) }) {
		return word
	}
	return topic
}

func statementTopic(statement analysis.Statement, word string, at syntax.Position, isQualifier bool) string {
	isFirst := statement.Word.Raw != "" && holds(statement.Range(statement.Word.Span()), at)
	switch {
	case statement.Form != nil:
		_, keyword, selectors := statement.Form.Parts()
		startsWith := func(name string) bool { return strings.HasPrefix(name, word) }
		if isQualifier && !slices.ContainsFunc(selectors, startsWith) {
			return statement.Form.Name + "/" + word
		}
		isKeyword := keyword != "" && (startsWith(keyword) || startsWith("NO"+keyword))
		if isFirst || isQualifier || isKeyword {
			return statement.Form.Name
		}
	case isFirst && statement.Verb != nil:
		return statement.Verb.Name
	case isFirst && statement.Meaning == analysis.Grammar:
		return word
	}
	return ""
}
