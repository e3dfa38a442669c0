package lexicals

import "strings"

// edits is a set of F$EDIT's changes, with one bit for each of editKeywords.
type edits uint8

const (
	collapseEdit edits = 1 << iota
	compressEdit
	lowercaseEdit
	trimEdit
	uncommentEdit
	upcaseEdit
)

var editKeywords = []Keyword{
	{"COLLAPSE", "Removes all blanks and tabs."},
	{"COMPRESS", "Replaces each run of blanks and tabs by one blank."},
	{"LOWERCASE", "Changes the letters A to Z to lower case."},
	{"TRIM", "Removes blanks and tabs from both ends."},
	{"UNCOMMENT", "Removes an exclamation mark and all that follows it."},
	{"UPCASE", "Changes the letters a to z to capitals. It wins over LOWERCASE."},
}

func editFunction() Function {
	return Function{
		Name: "F$EDIT",
		Help: "Returns a string with its case or spacing changed.\n\nText between quotation marks in the string " +
			"is left as it is.",
		Args: []Arg{
			{Name: "string", Help: "The string to change."},
			{Name: "edit-list", Help: "The changes, separated by commas. Their order does not matter.",
				Keywords: editKeywords},
		},
		Example: `$ LINE = "  set   sail ! at dawn"
$ WRITE SYS$OUTPUT "[", F$EDIT(LINE, "UNCOMMENT,COMPRESS,TRIM,UPCASE"), "]"
[SET SAIL]`,
		Call: func(_ Env, args []Value) (Value, error) {
			chosen, err := keywordSet(args[1], editKeywords)
			if err != nil {
				return Value{}, err
			}
			text := args[0].String()
			return piece(text, edits(chosen).apply(text)), nil
		},
	}
}

// apply allocates only if the result is not a part of text.
func (e edits) apply(text string) string {
	if e&uncommentEdit != 0 {
		text = uncomment(text)
	}
	if e&trimEdit != 0 {
		text = trimUnquoted(text)
	}
	if e&^(uncommentEdit|trimEdit) == 0 {
		return text
	}
	var space [256]byte
	if edited := e.rewrite(space[:0], text); string(edited) != text {
		return string(edited)
	}
	return text
}

func uncomment(text string) string {
	quoted := false
	for i := range len(text) {
		if text[i] == '"' {
			quoted = !quoted
		} else if text[i] == '!' && !quoted {
			return text[:i]
		}
	}
	return text
}

// trimUnquoted keeps the final blanks of a quotation that is never closed.
func trimUnquoted(text string) string {
	trimmed := trimBlanks(text)
	if len(trimmed) < len(text) && strings.Count(trimmed, `"`)%2 == 1 {
		return strings.TrimLeft(text, " \t")
	}
	return trimmed
}

// rewrite appends text to out with its case and inner spacing changed.
func (e edits) rewrite(out []byte, text string) []byte {
	quoted, afterBlank := false, false
	for i := range len(text) {
		c := text[i]
		blank := !quoted && (c == ' ' || c == '\t')
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case blank && (e&collapseEdit != 0 || e&compressEdit != 0 && afterBlank):
			continue
		case blank && e&compressEdit != 0:
			c = ' '
		case 'a' <= c && c <= 'z' && e&upcaseEdit != 0:
			c -= 'a' - 'A'
		case 'A' <= c && c <= 'Z' && e&(lowercaseEdit|upcaseEdit) == lowercaseEdit:
			c += 'a' - 'A'
		}
		out, afterBlank = append(out, c), blank
	}
	return out
}
