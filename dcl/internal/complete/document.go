package complete

import (
	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/executive/device"
)

// A Document is what an editor knows of a procedure, with no process to ask.
type Document struct {
	Verbs           *cld.Table
	Symbols, Labels []string
	// Procedures lists the files that @ may name.
	Procedures func() []string
}

// Line completes the last word of text.
func (d Document) Line(text string) device.Completion {
	at := analysis.CursorAfter(text, d.Verbs, func(string) (string, bool) { return "", false })
	c := &completer{
		table: d.Verbs, symbolNames: func() []string { return d.Symbols },
		lower: typedInLowerCase(text), word: at.Word,
	}
	inValue := at.Place == analysis.InValue
	switch {
	case inValue && at.Kind == cld.Label:
		c.offerAll(d.Labels)
	case at.Place == analysis.InProcedureName:
		c.offerAll(d.Procedures())
	case needsProcess(at):
		at.Place = analysis.Nowhere
		c.complete(at)
	default:
		c.complete(at)
	}
	return c.completion(text)
}

func (c *completer) offerAll(names []string) {
	for _, name := range names {
		c.offer(name, "")
	}
}

// needsProcess reports whether only a running system knows the candidates.
func needsProcess(at analysis.Cursor) bool {
	if at.Place != analysis.InValue {
		return at.Place == analysis.InProgramName || at.Place == analysis.InHostPath
	}
	return at.Kind != cld.OneOf && at.Kind != cld.SymbolName && at.Kind != cld.Time
}
