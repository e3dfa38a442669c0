package dcl_test

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"dclsh/dcl"
	"dclsh/dcl/internal/cld"
	"dclsh/lexicals"
)

// TestReleasedNames checks that every spelling that the release accepted still
// names the same thing. The list explains its own layout.
func TestReleasedNames(t *testing.T) {
	list, err := os.ReadFile("testdata/released_names.txt")
	if err != nil {
		t.Fatal(err)
	}
	language := currentLanguage()
	var heading string
	var resolve resolver
	checked := 0
	for line := range strings.Lines(string(list)) {
		line = strings.TrimSuffix(line, "\n")
		if line == "" || line[0] == '#' {
			continue
		}
		if line[0] != '\t' {
			heading, resolve = line, language.resolver(line)
			continue
		}
		patterns := strings.Fields(line)
		name := spellings(patterns[0])[0]
		words := spellings(patterns...)
		if heading == "functions" && len(name) >= len("F$FOUR") {
			// Only four letters count, so no later function may take those.
			words = append(words, name[:len("F$FOUR")]+"$")
		}
		for _, word := range words {
			checked++
			if got := resolve(word); got != name {
				t.Errorf("%s: %s must name %s, and names %q (a later name needs Yields)", heading, word, name, got)
			}
		}
	}
	if checked == 0 {
		t.Error("the list is empty")
	}
}

// spellings expands patterns such as SH[OW] into SHOW, SHO and SH.
func spellings(patterns ...string) (words []string) {
	for _, pattern := range patterns {
		required, optional, _ := strings.Cut(strings.TrimSuffix(pattern, "]"), "[")
		for length := len(optional); length >= 0; length-- {
			words = append(words, required+optional[:length])
		}
	}
	return words
}

// A resolver returns the name that a word stands for in one place of a command,
// with NO before it if it is negated. It returns "" if the word is refused.
type resolver func(word string) string

type language struct {
	tables    map[string]*cld.Table
	functions lexicals.Table
}

func currentLanguage() language {
	tables := map[string]*cld.Table{"DCL": dcl.Table()}
	for name, table := range dcl.Utilities() {
		tables[name] = table
	}
	return language{tables: tables, functions: lexicals.All()}
}

// resolver returns the resolver for a heading of the list.
func (l language) resolver(heading string) resolver {
	parts := strings.Split(heading, " | ")
	switch parts[0] {
	case "functions":
		return l.function
	case "items":
		return l.item(parts[1], parts[2])
	case "verbs":
		return verbResolver(l.tables[parts[1]])
	}
	verb, _ := l.tables[parts[1]].Lookup(strings.FieldsFunc(parts[2], isFormSeparator)[0])
	if verb == nil {
		return resolveNothing
	}
	if parts[0] == "keywords" {
		return keywordResolver(verb)
	}
	at := slices.IndexFunc(verb.Forms, func(form *cld.Syntax) bool { return form.Name == parts[2] && !form.Absent })
	switch {
	case at < 0:
		return resolveNothing
	case parts[0] == "qualifiers":
		return qualifierResolver(verb, verb.Forms[at])
	}
	return valueResolver(verb.Forms[at], parts[3], parts[4:])
}

func isFormSeparator(r rune) bool { return r == ' ' || r == '/' }

func resolveNothing(string) string { return "" }

func (l language) function(word string) string {
	function, err := l.functions.Find(word)
	if err != nil {
		return ""
	}
	return function.Name
}

func (l language) item(functionName, argument string) resolver {
	function, err := l.functions.Find(functionName)
	position, _ := strconv.Atoi(argument)
	if err != nil || position > len(function.Args) {
		return resolveNothing
	}
	return func(word string) string {
		for _, keyword := range function.Args[position-1].Keywords {
			if keyword.Name == word {
				return word
			}
		}
		return ""
	}
}

func verbResolver(table *cld.Table) resolver {
	return func(word string) string {
		verb, _ := table.Lookup(word)
		if verb == nil {
			return ""
		}
		return verb.Name
	}
}

func keywordResolver(verb *cld.Verb) resolver {
	return func(word string) string {
		for _, candidate := range verb.Forms {
			// A keyword may have no form without a selecting qualifier.
			_, _, selectors := candidate.Parts()
			form, err := verb.Form(strings.Join(append([]string{" " + word}, selectors...), "/"))
			if err != nil || form.Absent {
				continue
			}
			_, keyword, _ := form.Parts()
			negated := strings.HasPrefix(word, "NO") && !strings.HasPrefix(keyword, "NO")
			return withNegation(keyword, negated, cld.Works)
		}
		return ""
	}
}

// qualifierResolver also checks that the qualifier leads to the form that declares it.
func qualifierResolver(verb *cld.Verb, form *cld.Syntax) resolver {
	_, keyword, selectors := form.Parts()
	return func(word string) string {
		qualifier, negated, err := cld.MatchQualifier(word, form.AllQualifiers())
		if err != nil {
			return ""
		}
		others := slices.DeleteFunc(slices.Clone(selectors), func(name string) bool { return name == qualifier.Name })
		selected, err := verb.Form(strings.Join(slices.Concat([]string{" " + keyword}, others, []string{word}), "/"))
		if err != nil {
			return ""
		}
		if selected != form && selected.Name != form.Name+"/"+qualifier.Name {
			return "the command " + selected.Name
		}
		return withNegation(qualifier.Name, negated, qualifier.Support)
	}
}

// valueResolver is for the keywords of an owner, or of the keywords on a path below it.
func valueResolver(form *cld.Syntax, owner string, path []string) resolver {
	keywords := ownKeywords(form, owner)
	for _, name := range path {
		keyword, _, err := cld.MatchKeyword(name, keywords)
		if err != nil {
			return resolveNothing
		}
		keywords = keyword.Keywords
	}
	return func(word string) string {
		keyword, negated, err := cld.MatchKeyword(word, keywords)
		if err != nil {
			return ""
		}
		return withNegation(keyword.Name, negated, keyword.Support)
	}
}

// ownKeywords returns those of a qualifier (/NAME), a parameter (P1) or the command's keyword (=).
func ownKeywords(form *cld.Syntax, owner string) []cld.Keyword {
	if owner == "=" && form.Value != nil {
		return form.Value.Keywords
	}
	for _, qualifier := range form.Qualifiers {
		if owner == "/"+qualifier.Name {
			return qualifier.Keywords
		}
	}
	for i, param := range form.Params {
		if owner == "P"+strconv.Itoa(i+1) {
			return param.Keywords
		}
	}
	return nil
}

func withNegation(name string, negated bool, support cld.Support) string {
	switch {
	case negated:
		return "NO" + name
	case support == cld.Refused:
		return ""
	}
	return name
}
