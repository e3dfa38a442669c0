package help

import (
	"strings"

	"dclsh/dcl/internal/formats/library"
	"dclsh/dcl/internal/printable"
)

// A page gathers the lines that answer one request from a library file. They
// are laid out as OpenVMS does it, and are never wrapped.
type page struct {
	lines  []string
	width  int
	charge func(bytes int) error
	// err is the first failure to charge, after which nothing is added.
	err error
}

func (p *page) add(indent int, lines ...string) {
	for _, line := range lines {
		if line = printable.Line(line); line != "" {
			line = strings.Repeat(" ", indent) + line
		}
		if p.err == nil {
			p.err = p.charge(library.LineCost(line))
		}
		if p.err != nil {
			return
		}
		p.lines = append(p.lines, line)
	}
}

func (p *page) heading(path keyPath) {
	for depth, key := range path {
		p.add(2*depth, "", key.Name)
	}
}

// text adds the text at the end of a path, under the names that lead to it.
func (p *page) text(path keyPath) {
	p.heading(path)
	depth := len(path)
	if path.last().isQualifier {
		depth--
	} else {
		p.add(0, "")
	}
	p.add(2*depth, path.last().Text...)
	p.add(0, "")
}

// subtopics lists what is below the end of a path, if anything is. The
// qualifiers in the text of each subtopic get rows of their own.
func (p *page) subtopics(path keyPath) {
	topics := path.last().Subtopics
	if len(topics) == 0 {
		return
	}
	indent := 2 * len(path)
	p.add(indent, "", moreInformation, "")
	var names []string
	for _, topic := range topics {
		names = append(names, topic.Name)
		if qualifiers := topic.Qualifiers(); len(qualifiers) > 0 {
			p.rows(indent, topicStop, names)
			p.rows(indent, topicStop, namesOf(qualifiers))
			names = nil
		}
	}
	p.rows(indent, topicStop, names)
	p.add(0, "")
}

func namesOf(topics []*library.Topic) (names []string) {
	for _, topic := range topics {
		names = append(names, topic.Name)
	}
	return names
}

// rows adds names in cells whose widths are multiples of stop.
func (p *page) rows(indent, stop int, names []string) {
	line := ""
	for _, name := range names {
		name = printable.Line(name)
		if line != "" && indent+len(line)+len(name) > p.width {
			p.add(indent, strings.TrimRight(line, " "))
			line = ""
		}
		line += name + strings.Repeat(" ", stop-len(name)%stop)
	}
	if line != "" {
		p.add(indent, strings.TrimRight(line, " "))
	}
}
