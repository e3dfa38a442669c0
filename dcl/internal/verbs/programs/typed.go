package programs

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// checkTyped refuses a host command that a person has typed as if for a Unix
// shell, where DCL's reading would give the program other arguments: "rm a && ls
// b" would delete b. A procedure's commands are taken as they are.
func checkTyped(c *interp.Call, arguments string) error {
	lines := c.Typed()
	if len(lines) == 0 {
		return nil
	}
	for _, line := range lines {
		if err := checkLine(c, line); err != nil {
			return err
		}
	}
	return checkWords(c, splitWords(arguments))
}

// checkWords looks for a shell's operators and its escaped blanks.
func checkWords(c *interp.Call, words []string) error {
	operators := []string{"|", "||", "&&", ";", "<", ">", ">>", "2>", "2>>", "2>&1"}
	for i, word := range words {
		last := i == len(words)-1
		switch {
		case last && word == ";": // It ends the -exec of find.
		case slices.Contains(operators, word):
			return status.SHELLOP.With(word)
		case last:
		case strings.HasSuffix(word, ";") && namesCommand(c, words[i+1]):
			return status.SHELLOP.With(";")
		case strings.HasSuffix(word, `\`):
			return status.SHELLQUOTE.With(word+" "+words[i+1], "two arguments")
		}
	}
	return nil
}

// namesCommand reports whether a shell could take a word for a command.
func namesCommand(c *interp.Call, word string) bool {
	if word == "cd" || strings.HasPrefix(word, "./") {
		return true
	}
	if !isBare(word) {
		return false
	}
	_, found := searchPath(c, word, programFile)
	return found
}

// checkLine looks for text that DCL has dropped from a line: a shell's single
// quotes, and the end of a word that holds an exclamation mark.
func checkLine(c *interp.Call, line string) error {
	code, commented := syntax.CutComment(line)
	if commented && code != "" && !syntax.IsBlank(code[len(code)-1]) {
		comment := line[len(code):]
		if word, _, _ := strings.Cut(comment, " "); strings.Trim(word, "!") != "" {
			return status.SHELLQUOTE.With(word, "a comment")
		}
	}
	// Lexical functions are not called again, since they may have effects.
	_, pastes, _ := syntax.Substitute(code, func(item string, quoted bool) (string, error) {
		undefined := !quoted && syntax.IsName(item) && !c.Symbol(syntax.Upcase(item)).Present()
		if undefined {
			return "", nil
		}
		return item[:syntax.NameLength(item)], nil
	})
	for _, paste := range pastes {
		typed := code[paste.Start:paste.End]
		switch {
		case paste.Text != "":
		case strings.Trim(typed, "'") == "":
			return status.SHELLQUOTE.With("an apostrophe", "the start of a symbol")
		default:
			return status.SHELLQUOTE.With(typed, "an undefined symbol")
		}
	}
	return nil
}

// splitWords returns the words of a command line with their quotes.
func splitWords(text string) (words []string) {
	for text = syntax.SkipBlanks(text); text != ""; {
		end, quoted := 0, false
		for end < len(text) && (quoted || !syntax.IsBlank(text[end])) {
			quoted = quoted != (text[end] == '"')
			end++
		}
		words = append(words, text[:end])
		text = syntax.SkipBlanks(text[end:])
	}
	return words
}
