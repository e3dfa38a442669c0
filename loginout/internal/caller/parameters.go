package caller

import (
	"os"
	"slices"
)

// Parameters returns P1 to P8 for a procedure. Arguments go into capitals as
// they do after @, unless they look as if their case matters.
func Parameters(procedure string, args []string) []string {
	if len(args) == 0 || isScript(procedure) {
		return args
	}
	converted := make([]string, len(args))
	for i, arg := range args {
		switch {
		case len(arg) >= 2 && arg[0] == '"' && arg[len(arg)-1] == '"':
			converted[i] = undouble(arg[1 : len(arg)-1])
		case slices.ContainsFunc([]byte(arg), func(c byte) bool { return c == ' ' || c == '\t' || c == '/' }):
			converted[i] = arg
		default:
			converted[i] = upcase(arg)
		}
	}
	return converted
}

// undouble turns each pair of quotation marks into one.
func undouble(text string) string {
	var single []byte
	for i := 0; i < len(text); i++ {
		single = append(single, text[i])
		if text[i] == '"' && i+1 < len(text) && text[i+1] == '"' {
			i++
		}
	}
	return string(single)
}

// upcase changes ASCII letters only, since strings are bytes.
func upcase(text string) string {
	letters := []byte(text)
	for i, c := range letters {
		if 'a' <= c && c <= 'z' {
			letters[i] = c - 'a' + 'A'
		}
	}
	return string(letters)
}

// isScript reports whether a host file starts with #!. It reads only a regular
// file, since what is read from a pipe would be lost.
func isScript(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var start [2]byte
	file.ReadAt(start[:], 0)
	return string(start[:]) == "#!"
}
