package check

import (
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/vmstime"
)

// values checks the values of a command that matches its declaration.
func (c *checker) values(s *analysis.Statement) {
	for i := range s.Form.Params {
		c.valuesOfKind(s, s.Command.Params(i), s.Form.Params[i].Kind, s.Form.Params[i].Keywords)
	}
	if declared := s.Form.Value; declared != nil {
		c.valuesOfKind(s, s.Command.KeywordValues, declared.Kind, declared.Keywords)
	}
	for _, given := range s.Command.List {
		if declared := s.Form.Qualifier(given.Text); declared != nil {
			c.valuesOfKind(s, given.Values, declared.Kind, declared.Keywords)
		}
	}
	switch s.Form.Name {
	case "DELETE":
		c.versions(s)
	case "OPEN", "READ", "WRITE", "CLOSE":
		c.channels.note(s)
	}
}

func (c *checker) valuesOfKind(s *analysis.Statement, values cld.List, kind cld.Kind, keywords []cld.Keyword) {
	for _, value := range values {
		switch kind {
		case cld.Time:
			if !syntax.HasHole(value.Text) && !isTime(value.Text) {
				c.warn(BadTime, s.Range(value.Span), "%s is not a time", value.Text)
			}
		case cld.Delta:
			if !syntax.HasHole(value.Text) && !isDelta(value.Text) {
				c.warn(BadTime, s.Range(value.Span), "%s is not a delta time", value.Text)
			}
		case cld.File:
			c.hostFile(s, value)
		case cld.OneOf:
			if at := slices.IndexFunc(keywords, func(k cld.Keyword) bool { return k.Name == value.Text }); at >= 0 {
				c.valuesOfKind(s, value.Values, keywords[at].Kind, keywords[at].Keywords)
			}
		}
	}
}

// isTime reports whether text is a time on some day. Many commands also take a delta time for one.
func isTime(text string) bool {
	// In January of a leap year, every date that leaves out its month or its year exists.
	day := time.Date(2024, time.January, 15, 12, 0, 0, 0, time.UTC)
	_, isAbsolute := vmstime.Landmarks{Now: day, Boot: day, Login: day, JobLogin: day}.Parse(text)
	_, isDelta := vmstime.ParseDelta(text)
	return isAbsolute || (isDelta && strings.Contains(text, "-")) || syntax.TrimBlanks(text) == ""
}

func isDelta(text string) bool {
	_, whole := vmstime.ParseDelta(text)
	_, withoutDays := vmstime.ParseDelta("0-" + text)
	return whole || withoutDays || text == "NONE" || text == "INFINITE"
}

// versions finds the files of a DELETE that plainly have no version.
func (c *checker) versions(s *analysis.Statement) {
	if s.Command.Has("TREE") {
		return
	}
	for _, file := range s.Command.Params(0) {
		name := file.Text[strings.LastIndexAny(file.Text, ":]>")+1:]
		// A second dot starts a version, and a name with none may be a logical name.
		hasOnlyType := strings.Count(name, ".") == 1 && !strings.Contains(name, ";")
		if hasOnlyType && !syntax.HasHole(file.Text) && !strings.ContainsAny(file.Text, `/"`) {
			finding := Finding{Rule: DeleteVersion, Range: s.Range(file.Span)}
			c.add(finding, "DELETE needs a version, as in %s;*", file.Text)
		}
	}
}
