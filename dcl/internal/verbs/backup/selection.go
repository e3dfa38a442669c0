package backup

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/ods"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A selection is what the qualifiers ask of a file.
type selection struct {
	files.Criteria
	// selected and excluded are for the names that an archive holds.
	selected, excluded []*ods.Pattern
	// sinceBackup and beforeBackup compare a file's last change with its own backup date.
	sinceBackup, beforeBackup bool
	// owner is the /BY_OWNER that describes the output, if hasOwner is set.
	owner    string
	hasOwner bool
}

// The words that /BY_OWNER may give for the owner of the output.
const (
	defaultOwner  = "DEFAULT"
	originalOwner = "ORIGINAL"
	parentOwner   = "PARENT"
)

// abbreviated returns the word that a text is the start of, or "".
func abbreviated(text string, words ...string) string {
	at := slices.IndexFunc(words, func(word string) bool { return text != "" && strings.HasPrefix(word, text) })
	if at < 0 {
		return ""
	}
	return words[at]
}

func isOwnerWord(text string) bool {
	return text == defaultOwner || text == originalOwner || text == parentOwner
}

func isOwnerQualifier(q cld.Value) bool {
	return (q.Text == "BY_OWNER" || q.Text == "OWNER_UIC") && !q.Negated
}

func (j *job) readSelection(fromSet bool) (err error) {
	s := &j.selection
	// The shared selection is given the qualifiers in the form that other commands have.
	given := cld.List{{Text: "MODIFIED", Negated: j.Has("CREATED") || j.Has("BACKUP") || j.Has("EXPIRED")}}
	var excluded cld.List
	for _, q := range j.inputQualifiers() {
		text := q.Values.First().Text
		switch {
		case q.Text == "EXCLUDE":
			excluded = append(excluded, q.Values...)
		case q.Text == "SINCE" && abbreviated(text, "BACKUP") != "" && len(text) > 1:
			s.sinceBackup = true
		case q.Text == "BEFORE" && abbreviated(text, "BACKUP") != "" && len(text) > 1:
			s.beforeBackup = true
		case isOwnerQualifier(q) && isOwnerWord(text):
			s.owner, s.hasOwner = text, true
		case isOwnerQualifier(q):
			given = append(given, cld.Value{Text: "BY_OWNER", Values: q.Values})
		default:
			given = append(given, q)
		}
	}
	for _, q := range j.output.Qualifiers {
		if text := q.Values.First().Text; isOwnerQualifier(q) {
			s.owner, s.hasOwner = cmp.Or(abbreviated(text, defaultOwner, originalOwner, parentOwner), text), true
		}
	}
	if fromSet {
		s.excluded, err = j.patterns(excluded)
	} else {
		given = append(given, cld.Value{Text: "EXCLUDE", Values: excluded})
	}
	if err != nil {
		return err
	}
	s.selected, err = j.patterns(j.Values("SELECT"))
	if err != nil {
		return err
	}
	s.Criteria, err = files.NewCriteria(j.Call, given, status.FacilityBACKUP, j.memory)
	return err
}

func (j *job) inputQualifiers() cld.List {
	qualifiers := slices.Clone(j.List)
	for _, input := range j.Params(0) {
		qualifiers = append(qualifiers, input.Qualifiers...)
	}
	return qualifiers
}

func (j *job) patterns(values cld.List) (patterns []*ods.Pattern, _ error) {
	const bytesPerCharacter = 512
	for _, value := range values {
		if err := j.memory.Take(bytesPerCharacter * (len(value.Text) + 8)); err != nil {
			return nil, err
		}
		pattern, ok := ods.ParsePattern(strings.Trim(value.Text, `"`))
		if !ok {
			return nil, failure(fatal(status.PARSEFAIL), value.Text, status.SYN)
		}
		patterns = append(patterns, pattern)
	}
	return patterns, nil
}

// admits reports whether a file has the dates and the owner that are asked for.
func (s *selection) admits(info rms.Info) bool {
	changed := info.Modified.After(info.BackedUp)
	if (s.sinceBackup && !changed) || (s.beforeBackup && changed) {
		return false
	}
	return s.Admits(info)
}

// match reports whether /SELECT and /EXCLUDE let a name in. It returns the
// pattern that selected it, which is nil without /SELECT.
func (s *selection) match(name ods.Name, newest bool) (by *ods.Pattern, ok bool) {
	covers := func(p *ods.Pattern) bool { return p.Match(name, newest) }
	if slices.ContainsFunc(s.excluded, covers) {
		return nil, false
	}
	if at := slices.IndexFunc(s.selected, covers); at >= 0 {
		return s.selected[at], true
	}
	return nil, len(s.selected) == 0
}
