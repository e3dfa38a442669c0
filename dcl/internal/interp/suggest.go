package interp

import (
	"cmp"
	"errors"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/status"
)

// misspelt is an error with the names that would have been right.
type misspelt struct {
	error
	lead  string // What is typed before any of the names.
	names []string
}

func (m misspelt) Unwrap() error { return m.error }

// withChoices adds to the error of a command what it could have said. The form
// is nil if the fault is in the keyword that selects one.
func withChoices(err error, verb *cld.Verb, form *cld.Syntax) error {
	wrong := misspelt{error: err}
	switch code := status.Of(err); {
	case code == status.IVQUAL && form != nil:
		wrong.lead = "/"
		for _, qualifier := range form.AllQualifiers() {
			if qualifier.Support == cld.Works {
				wrong.names = append(wrong.names, qualifier.Name)
			}
		}
	case code == status.IVKEYW && form == nil:
		wrong.lead = verb.Name + " "
		for _, form := range verb.Forms {
			if _, keyword, _ := form.Parts(); !form.Absent {
				wrong.names = append(wrong.names, keyword)
			}
		}
	default:
		return err
	}
	return wrong
}

func didYouMean(text string) string { return "  Did you mean " + text + "?" }

// hint is [Hooks.Hint] for the current command.
func (in *Interp) hint() string {
	if in.cli.hooks.Hint == nil {
		return ""
	}
	return in.cli.hooks.Hint(in.programCall())
}

// suggest returns what the user most likely meant to type, if anything.
func (in *Interp) suggest(err error) string {
	detailed, ok := errors.AsType[*status.Error](err)
	if !ok {
		return ""
	}
	word := strings.TrimSuffix(detailed.Segment(), "(")
	wrong, _ := err.(misspelt)
	switch detailed.Status() {
	case status.IVVERB:
		for _, verb := range in.Table().Verbs() {
			if !verb.Absent() {
				wrong.names = append(wrong.names, verb.Name)
			}
		}
		return cmp.Or(forShellBuiltin(word), cld.Nearest(word, wrong.names))
	case status.IVFNAM:
		for _, function := range in.Functions() {
			wrong.names = append(wrong.names, function.Name)
		}
	}
	if name := cld.Nearest(word, wrong.names); name != "" {
		return wrong.lead + name
	}
	return ""
}

// forShellBuiltin returns the DCL for a word that a Unix shell runs itself, so
// that no host program answers to it.
func forShellBuiltin(word string) string {
	switch word {
	case "CD":
		return "SET DEFAULT"
	case "QUIT", "BYE":
		return "LOGOUT"
	case "HISTORY":
		return "RECALL/ALL"
	case "EXPORT":
		return "DEFINE/TABLE=HOST$ENV"
	case "UNSET", "UNALIAS":
		return "DELETE/SYMBOL"
	case "ALIAS":
		return "name :== command"
	case "SOURCE":
		return "@file"
	case "FG":
		return "CONTINUE"
	case "JOBS":
		return "SHOW PROCESS/SUBPROCESSES"
	}
	return ""
}
