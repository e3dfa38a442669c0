package help

import "dclsh/dcl/internal/cld"

// Commands returns the path to the help on the commands of a table alone.
func Commands(table *cld.Table) Path {
	top := &Topic{}
	top.addUtility(table)
	return Path{top}
}

// Page returns the text of the first topic below p that a request names, with
// its parameters and qualifiers. It returns nil if there is no such topic.
func (p Path) Page(request string) []string {
	found, _ := p.find(request)
	if len(found) == 0 {
		return nil
	}
	const indent = 2
	var s screen
	topic := found[0].topic()
	s.add(0, found[0].names())
	s.text(indent, topic.text)
	s.gap()
	s.terms(indent, topic.terms)
	for _, below := range topic.subtopics {
		switch below.Name {
		case "Parameters", "Arguments", "Qualifiers":
			s.text(indent, below.Name)
			s.gap()
			s.terms(2*indent, below.terms)
		}
	}
	s.gap()
	return s.lines
}
