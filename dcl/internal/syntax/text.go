package syntax

import "strings"

// IsBlank reports whether c separates words. A form feed or a NUL is one too,
// since files from OpenVMS carry both between their lines.
func IsBlank(c byte) bool {
	return c == ' ' || c == '\t' || c == '\f' || c == 0 || c == '\r' || c == '\v'
}

// IsNameStart reports whether a symbol name may start with c.
func IsNameStart(c byte) bool { return isLetter(c) || c == '$' || c == '_' }

// IsNameChar reports whether c may stand in a symbol name or a label.
func IsNameChar(c byte) bool { return IsNameStart(c) || isDigit(c) }

// IsName reports whether text is a whole symbol name.
func IsName(text string) bool {
	return text != "" && IsNameStart(text[0]) && NameLength(text) == len(text)
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

// NameLength returns how many of the first bytes of text are name characters.
func NameLength(text string) int { return leading(text, IsNameChar) }

// leading counts the bytes at the start of text that belong.
func leading(text string, belongs func(byte) bool) int {
	n := 0
	for n < len(text) && belongs(text[n]) {
		n++
	}
	return n
}

// SkipBlanks returns text without its leading blanks.
func SkipBlanks(text string) string { return text[leading(text, IsBlank):] }

// TrimBlanks returns text without its leading and trailing blanks.
func TrimBlanks(text string) string { return trimEnd(SkipBlanks(text)) }

func trimEnd(text string) string {
	for text != "" && IsBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

func upper(c byte) byte {
	if 'a' <= c && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

// stringLength returns the length of the quoted string that starts text, with
// its quotes. A string that is never closed runs to the end.
func stringLength(text string) int {
	for at := 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return len(text)
		}
		at += next
		if !strings.HasPrefix(text[at+1:], `"`) {
			return at + 1
		}
	}
}

// stringContent returns what a quoted string stands for.
func stringContent(quoted string) string {
	content := quoted[1:]
	if strings.Count(content, `"`)%2 == 1 {
		content = content[:len(content)-1]
	}
	return strings.ReplaceAll(content, `""`, `"`)
}

// mapQuoted rewrites text piece by piece: each quoted string, and each run of
// characters between them.
func mapQuoted(text string, plain, quoted func(string) string) string {
	if !strings.Contains(text, `"`) {
		return plain(text)
	}
	var out strings.Builder
	for text != "" {
		length := strings.IndexByte(text, '"')
		switch {
		case length == 0:
			length = stringLength(text)
			out.WriteString(quoted(text[:length]))
		case length < 0:
			length = len(text)
			fallthrough
		default:
			out.WriteString(plain(text[:length]))
		}
		text = text[length:]
	}
	return out.String()
}

func unchanged(text string) string { return text }

// Upcase returns text with its ASCII letters in capitals. Other bytes stay as
// they are, since nothing says which character set they belong to.
func Upcase(text string) string {
	first := leading(text, func(c byte) bool { return c == upper(c) })
	if first == len(text) {
		return text
	}
	capitals := []byte(text)
	for i := first; i < len(capitals); i++ {
		capitals[i] = upper(capitals[i])
	}
	return string(capitals)
}

// UpcaseUnquoted puts what stands outside quotes in capitals, and keeps the quotes.
func UpcaseUnquoted(text string) string { return mapQuoted(text, Upcase, unchanged) }

// Unquote returns what a word stands for: capitals outside quotes, and the
// quotes taken off.
func Unquote(word string) string { return mapQuoted(word, Upcase, stringContent) }

// UnquoteInCase is [Unquote] with every letter left as it is.
func UnquoteInCase(word string) string {
	return mapQuoted(word, func(plain string) string { return plain }, stringContent)
}

// Quote returns a string that stands for text.
func Quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// Literal returns the value that := and INQUIRE make of text. Outside quotes
// it is in capitals, with one blank for any run of them.
func Literal(text string) string {
	text = SkipBlanks(text)
	if strings.Count(text, `"`)%2 == 0 {
		text = trimEnd(text)
	}
	return mapQuoted(text, func(plain string) string { return Upcase(compress(plain)) }, stringContent)
}

func compress(text string) string {
	out := make([]byte, 0, len(text))
	for i := range len(text) {
		switch {
		case !IsBlank(text[i]):
			out = append(out, text[i])
		case i == 0 || !IsBlank(text[i-1]):
			out = append(out, ' ')
		}
	}
	return string(out)
}

// FirstWord cuts text at its first blank outside quotes.
func FirstWord(text string) (word, rest string) {
	text = SkipBlanks(text)
	length := 0
	for length < len(text) && !IsBlank(text[length]) {
		if text[length] == '"' {
			length += stringLength(text[length:])
		} else {
			length++
		}
	}
	return text[:length], text[length:]
}

// FileReference returns the offset of an at sign that starts a word outside
// quotes, or -1. DCL reads the next words of the command from the file that it names.
func FileReference(text string) int {
	if strings.IndexByte(text, '@') < 0 {
		return -1
	}
	quoted := false
	for at := range len(text) {
		quoted = quoted != (text[at] == '"')
		startsWord := at == 0 || IsBlank(text[at-1]) || text[at-1] == '='
		if text[at] == '@' && startsWord && !quoted {
			return at
		}
	}
	return -1
}

// AppendParameters appends the parameters that text gives a procedure. Blanks
// separate them. One that starts with a quote loses its quotes, and any other
// keeps them.
func AppendParameters(parameters []string, text string) []string {
	for word, rest := FirstWord(text); word != ""; word, rest = FirstWord(rest) {
		if word[0] == '"' {
			parameters = append(parameters, Unquote(word))
		} else {
			parameters = append(parameters, UpcaseUnquoted(word))
		}
	}
	return parameters
}
