package help

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/printable"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// findMessages returns the messages that a request names. That is an
// identifier such as FNF, a whole message as it was printed, or else words that
// are all in the text.
func findMessages(all []status.Message, request string) []status.Message {
	request = strings.ToUpper(strings.TrimSpace(request))
	head, _, _ := strings.Cut(strings.TrimLeft(request, "%-"), ",")
	fields := strings.Split(head, "-")
	facility, ident := fields[0], fields[len(fields)-1]

	named := matching(all, func(m status.Message) bool { return m.Ident == ident })
	if exact := inFacilities(named, facility); len(fields) > 1 && len(exact) > 0 {
		return exact
	}
	if len(named) > 0 {
		return named
	}
	words := strings.Fields(request)
	return matching(all, func(m status.Message) bool {
		text := strings.ToUpper(m.Ident + " " + m.Text)
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
	})
}

// messageOf returns the message of a condition value, if it has one.
func messageOf(file *status.File, value status.Status) []status.Message {
	return matching([]status.Message{file.Message(value)}, func(m status.Message) bool { return m.Ident != "NOMSG" })
}

// parseStatus reads a condition value, in which %X is optional.
func parseStatus(text string) (status.Status, error) {
	value, ok := lexicals.ParseInt("%X" + strings.TrimPrefix(text, "%X"))
	if !ok {
		return 0, status.NUMBER.At(text)
	}
	return status.Status(value), nil
}

// inFacilities returns those of messages that belong to one of the facilities.
func inFacilities(messages []status.Message, facilities ...string) []status.Message {
	return matching(messages, func(m status.Message) bool {
		// The messages of facility CLI are printed as DCL's.
		return slices.Contains(facilities, m.Facility) || m.Facility == "CLI" && slices.Contains(facilities, "DCL")
	})
}

func matching(messages []status.Message, keep func(status.Message) bool) []status.Message {
	return slices.DeleteFunc(slices.Clone(messages), func(m status.Message) bool { return !keep(m) })
}

// explanation returns the lines that describe messages: only their wording if
// brief is set, and otherwise their values and what to do about them too.
func explanation(messages []status.Message, brief bool) []string {
	advice := adviceByIdent()
	var s screen
	for _, m := range messages {
		s.gap()
		s.wrap(" "+m.Ident+",  ", printable.Line(m.Text))
		if brief {
			continue
		}
		s.gap()
		s.wrap("  Facility:     ", m.Facility)
		s.wrap("  Value:        ", m.Status.Hex())
		// The advice is not for a site's message that happens to share an identifier.
		if text := advice[m.Ident]; text != "" && m.Status.Message().Ident == m.Ident {
			s.wrap("  Explanation:  ", text)
		}
	}
	s.gap()
	return s.lines
}

// adviceByIdent returns the advice on each message, by identifier. In the file,
// the name of a topic is all the identifiers that share its text.
func adviceByIdent() map[string]string {
	var top Topic
	readTopics(&top, "messages.hlp")
	advice := map[string]string{}
	for _, topic := range top.subtopics {
		for ident := range strings.FieldsSeq(topic.Name) {
			advice[ident] = topic.text
		}
	}
	return advice
}
