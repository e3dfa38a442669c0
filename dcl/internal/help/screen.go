package help

import (
	"cmp"
	"strings"
)

// width is the length to which lines are wrapped. It leaves a margin on a
// screen of 80 columns, and a wider screen is no easier to read.
const width = 78

const (
	// topicStop is the distance between the tab stops of a list of topics.
	topicStop       = 11
	moreInformation = "Additional information available:"
	apologyText     = "Sorry, no documentation on "
)

// screen gathers the lines of a page.
type screen struct{ lines []string }

func (s *screen) add(indent int, line string) {
	s.lines = append(s.lines, strings.TrimRight(strings.Repeat(" ", indent)+line, " "))
}

// gap makes sure that the last line is empty.
func (s *screen) gap() {
	if len(s.lines) == 0 || s.lines[len(s.lines)-1] != "" {
		s.lines = append(s.lines, "")
	}
}

// text adds paragraphs. Their indented lines stay as they are.
func (s *screen) text(indent int, text string) {
	for _, block := range blocks(text) {
		s.gap()
		if block[0] != ' ' {
			s.wrap(strings.Repeat(" ", indent), block)
			continue
		}
		for line := range strings.SplitSeq(block, "\n") {
			s.add(indent, line)
		}
	}
}

// blocks cuts a help text into paragraphs, each on one line, and runs of
// indented lines.
func blocks(text string) (all []string) {
	previous := ""
	for line := range strings.SplitSeq(strings.ReplaceAll(text, "\t", "  "), "\n") {
		switch last := len(all) - 1; {
		case line == "":
		case previous == "" || (previous[0] == ' ') != (line[0] == ' '):
			all = append(all, line)
		case line[0] == ' ':
			all[last] += "\n" + line
		default:
			all[last] += " " + line
		}
		previous = line
	}
	return all
}

// wrap adds a paragraph that starts after lead, and hangs below its end.
func (s *screen) wrap(lead, paragraph string) {
	line := lead
	for word := range strings.FieldsSeq(paragraph) {
		if len(line) > len(lead) && len(line)+len(word) > width {
			s.add(0, line)
			line = strings.Repeat(" ", len(lead))
		}
		line += word + " "
	}
	s.add(0, line)
}

// terms adds a list in two columns. A long name gets a line to itself.
func (s *screen) terms(indent int, terms []term) {
	const widestName, gutter = 22, 2
	column := 0
	for _, t := range terms {
		if n := len(cmp.Or(t.usage, t.name)); n <= widestName {
			column = max(column, n+gutter)
		}
	}
	column = cmp.Or(column, 2*gutter)
	for _, t := range terms {
		name := cmp.Or(t.usage, t.name)
		if len(name)+gutter > column {
			s.wrap(strings.Repeat(" ", indent), name)
			name = ""
		}
		first, rest, _ := strings.Cut(t.text, "\n\n")
		s.wrap(strings.Repeat(" ", indent)+name+strings.Repeat(" ", column-len(name)), first)
		s.text(indent+column, rest)
		if len(t.keywords) > 0 {
			s.gap()
			s.terms(indent+2*gutter, t.keywords)
			s.gap()
		}
	}
}

// choices lists the subtopics of a topic, on tab stops as OpenVMS does.
func (s *screen) choices(topic *Topic) {
	const indent = 2
	if len(topic.subtopics) == 0 {
		return
	}
	s.gap()
	s.add(indent, moreInformation)
	s.gap()
	line, inQualifiers := "", false
	for _, sub := range topic.subtopics {
		isQualifier := strings.HasPrefix(sub.Name, "/")
		if line != "" && (indent+len(line)+len(sub.Name) > width || isQualifier != inQualifiers) {
			s.add(indent, line)
			line = ""
		}
		line += sub.Name + strings.Repeat(" ", topicStop-len(sub.Name)%topicStop)
		inQualifiers = isQualifier
	}
	s.add(indent, line)
}

// page adds the topic at the end of p, under the names that lead to it.
func (s *screen) page(p Path) {
	for depth, topic := range p[1:] {
		s.gap()
		s.add(2*depth, topic.Name)
	}
	const indent = 2
	s.gap()
	s.text(indent, p.topic().text)
	s.gap()
	s.terms(indent, p.topic().terms)
	s.choices(p.topic())
	s.gap()
}

// apology returns the lines that answer a request for which there is no topic.
func (p Path) apology(request string) []string {
	var s screen
	s.gap()
	s.add(2, apologyText+strings.ToUpper(strings.TrimSpace(request)))
	s.choices(p.topic())
	s.gap()
	return s.lines
}
