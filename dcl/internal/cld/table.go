package cld

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// Table is a set of declarations: those of DCL, or those of a utility.
type Table struct {
	verbs []*Verb
	// byInitial holds, for each first byte, the verbs that a word with it may name.
	byInitial map[byte][]*Verb
}

// Verb is the first word of a command, with all the forms that it has.
type Verb struct {
	Name     string
	Forms    []*Syntax
	synonyms []string
	yields   bool
}

// NewTable gathers declarations. An absent one gives way to any other of the
// same name.
func NewTable(declarations []*Syntax) *Table {
	sorted := slices.Clone(declarations)
	slices.SortFunc(sorted, func(a, b *Syntax) int {
		if order := strings.Compare(a.Name, b.Name); order != 0 || a.Absent == b.Absent {
			return order
		}
		if a.Absent {
			return 1
		}
		return -1
	})
	table, byName := &Table{byInitial: map[byte][]*Verb{}}, map[string]*Verb{}
	superseded := func(a, b *Syntax) bool { return a.Name == b.Name && (a.Absent || b.Absent) }
	for _, form := range slices.CompactFunc(sorted, superseded) {
		name, keyword, _ := form.Parts()
		verb := byName[name]
		if verb == nil {
			verb = &Verb{Name: name, yields: true}
			byName[name] = verb
			table.verbs = append(table.verbs, verb)
		}
		verb.Forms = append(verb.Forms, form)
		verb.yields = verb.yields && form.Yields
		if keyword == "" {
			verb.synonyms = append(verb.synonyms, form.Synonyms...)
		}
	}
	for _, verb := range table.verbs {
		for _, name := range append([]string{verb.Name}, verb.synonyms...) {
			if !slices.Contains(table.byInitial[name[0]], verb) {
				table.byInitial[name[0]] = append(table.byInitial[name[0]], verb)
			}
		}
	}
	return table
}

// Verbs returns every verb, in order of name.
func (t *Table) Verbs() []*Verb { return t.verbs }

// Lookup finds the verb that a word in capitals names. The verb is nil if
// there is no match or an ambiguous one.
func (t *Table) Lookup(word string) (*Verb, Match) {
	if word == "" {
		return nil, NoMatch
	}
	var best chooser
	verbs := t.byInitial[word[0]]
	for i, verb := range verbs {
		if slices.Contains(verb.synonyms, word) {
			return verb, Exact
		}
		if verb.yields && verb.Name != word && verb.Absent() {
			continue // CD is more likely a slip than short for CDO.
		}
		best.offer(word, option{name: verb.Name, index: i, yields: verb.yields})
	}
	if best.match == NoMatch || best.match == Ambiguous {
		return nil, best.match
	}
	return verbs[best.index], best.match
}

// KeepsVerb reports whether a word in capitals is still a verb while a symbol
// of that name is empty. Any other such word is dropped from its command.
func (t *Table) KeepsVerb(word string) bool {
	verb, match := t.Lookup(word)
	return match == Exact || (match == Abbreviated && !verb.Absent())
}

// Parse matches a whole command line against the table. An error is a plain condition, with no span.
func (t *Table) Parse(line string, options Options) (*Command, error) {
	line = syntax.SkipBlanks(line)
	length := syntax.NameLength(line)
	word := syntax.Upcase(line[:length])
	verb, match := t.Lookup(word)
	if verb == nil {
		return nil, UnknownVerb(word, match)
	}
	command, err := verb.Parse(syntax.Text{Raw: line}.From(syntax.Pos(length)), options)
	if placed, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, placed.Condition
	}
	return command, err
}

// UnknownVerb returns the error for a word that [Table.Lookup] did not find.
func UnknownVerb(word string, match Match) error {
	switch {
	case word == "":
		return status.NOCOMD
	case match == Ambiguous:
		return status.ABVERB.At(word)
	}
	return status.IVVERB.At(word)
}

// Absent reports whether no form of the verb is provided.
func (v *Verb) Absent() bool {
	return !slices.ContainsFunc(v.Forms, func(form *Syntax) bool { return !form.Absent })
}

// Form returns the form of the verb that the text after it selects, which may
// be an absent one.
func (v *Verb) Form(text string) (*Syntax, error) {
	form, _, err := v.form(syntax.ScanWords(syntax.Text{Raw: text}))
	return form, err
}

func (v *Verb) form(words syntax.Words) (form *Syntax, negated bool, err error) {
	first := words.FirstParameter()
	keyword, negated, err := v.keyword(syntax.Unquote(first.Raw))
	if err != nil {
		return nil, false, first.Span().Blame(err)
	}
	most := -1
	for _, candidate := range v.Forms {
		_, own, selectors := candidate.Parts()
		if own == keyword && len(selectors) > most && v.selected(candidate, selectors, words) {
			form, most = candidate, len(selectors)
		}
	}
	if most == 0 {
		form = cmp.Or(v.formForFile(first.Raw), form)
	}
	switch {
	case form == nil:
		return nil, false, status.NOVERB.With(strings.TrimSpace(v.Name + " " + keyword))
	case negated && !form.Negatable:
		return nil, false, first.Span().Blame(status.NOTNEG.At(syntax.Unquote(first.Raw)))
	}
	return form, negated, nil
}

// formForFile returns the form that the type of a file chooses, or nil.
func (v *Verb) formForFile(spec string) *Syntax {
	for _, form := range v.Forms {
		if form.FileType == "" {
			continue
		}
		name, _, _ := strings.Cut(syntax.Upcase(syntax.Unquote(spec)), ";")
		if strings.HasSuffix(name, form.FileType) {
			return form
		}
	}
	return nil
}

// keyword finds the keyword that the first parameter names. A verb that also
// has a form without one takes anything else as an ordinary parameter.
func (v *Verb) keyword(word string) (keyword string, negated bool, err error) {
	var provided, absent chooser
	plain, first := false, map[string]int{}
	for i, form := range v.Forms {
		_, name, _ := form.Parts()
		if _, seen := first[name]; !seen {
			first[name] = i
		}
		switch {
		case name == "":
			plain = true
		case slices.Contains(form.Synonyms, word):
			return name, false, nil
		case form.Absent:
			absent.offerBoth(word, option{name: name, index: first[name], yields: form.Yields})
		default:
			provided.offerBoth(word, option{name: name, index: first[name], yields: form.Yields})
		}
	}
	best := provided
	onlyAbsentIsExact := absent.match == Exact && provided.match != Exact
	onlyAbsentFits := provided.match < Ambiguous && absent.match > provided.match
	if onlyAbsentIsExact || onlyAbsentFits {
		best = absent
	}
	if best.match == Overlong && !plain {
		best.match = Abbreviated // Old procedures say SET DEFAULTS and SHOW LOGICALS.
	}
	switch err := best.keywordError(word); {
	case err != nil && plain:
		return "", false, nil
	case word == "":
		return "", false, &Missing{Prompt: "What"}
	case err != nil:
		return "", false, err
	}
	_, keyword, _ = v.Forms[best.index].Parts()
	return keyword, best.negated, nil
}

// selected reports whether each selecting qualifier of a form was given. An
// abbreviation of one or two letters counts only if it could be no other
// qualifier of the verb. Three are enough, as DEL/SYM is older than /SYMLINK.
func (v *Verb) selected(form *Syntax, selectors []string, words syntax.Words) bool {
	if len(selectors) == 0 {
		return true
	}
	given := words.QualifierNames()
	for _, selector := range selectors {
		if !slices.ContainsFunc(given, func(word string) bool { return v.selects(word, selector, form) }) {
			return false
		}
	}
	return true
}

func (v *Verb) selects(word, selector string, form *Syntax) bool {
	var best chooser
	best.offer(word, option{name: selector})
	if best.match == NoMatch {
		return false
	}
	yields := form.Yields && strings.HasSuffix(form.Name, "/"+selector)
	if yields && best.match != Exact && v.hasOlderQualifier(word, selector, form) {
		return false
	}
	if best.match == Abbreviated && len(word) >= 3 {
		return true
	}
	_, keyword, _ := form.Parts()
	for _, other := range v.Forms {
		if _, own, selectors := other.Parts(); own == keyword && len(selectors) == 0 {
			for _, q := range other.Qualifiers {
				if q.Name != selector {
					best.offer(word, option{name: q.Name, index: 1, yields: q.Yields})
				}
			}
		}
	}
	return best.match != Ambiguous && best.index == 0
}

// hasOlderQualifier reports whether a word starts a qualifier, other than the
// selector, of an older form with the same keyword.
func (v *Verb) hasOlderQualifier(word, selector string, form *Syntax) bool {
	_, keyword, _ := form.Parts()
	fits := func(q Qualifier) bool { return !q.Yields && q.Name != selector && strings.HasPrefix(q.Name, word) }
	return slices.ContainsFunc(v.Forms, func(other *Syntax) bool {
		_, own, _ := other.Parts()
		return own == keyword && !other.Yields && slices.ContainsFunc(other.AllQualifiers(), fits)
	})
}

// Missing is the error for a required parameter that was left out. At a
// terminal the interpreter asks for it.
type Missing struct {
	Prompt string
}

func missing(param *Param) *Missing {
	prompt := cmp.Or(param.Prompt, param.Name, "Value")
	return &Missing{Prompt: syntax.Upcase(prompt[:1]) + prompt[1:]}
}

func (*Missing) Error() string { return status.INSFPRM.Error() }

// Unwrap returns the condition that a procedure gets.
func (*Missing) Unwrap() error { return status.INSFPRM }
