// Package dictionary declares what OpenVMS has and dclsh lacks: commands,
// qualifiers and keywords. Each then gets a refusal that says so, and is never
// called misspelt. A name that another package provides needs no change here.
package dictionary

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
)

const (
	lackingReason = "It is a part of OpenVMS that dclsh does not provide."
	pagingReason  = "Your terminal scrolls back. For one screen at a time, use /OUTPUT and then TYPE/PAGE."
)

// Complete adds to the verbs that are provided all that they lack.
func Complete(verbs []interp.Verb) []interp.Verb {
	qualifiers, keywords := lackingQualifiers(), lackingKeywords()
	for i := range verbs {
		form := &verbs[i].Syntax
		if strings.HasPrefix(form.Name, "SHOW ") && form.Qualifier("OUTPUT") != nil {
			paging := cld.Ignore(pagingReason, "PAGE", "EXACT", "HIGHLIGHT", "SEARCH", "WRAP")
			addQualifiers(form, cld.Yielding(paging...))
		}
		if names, lacks := qualifiers[form.Name]; lacks {
			addQualifiers(form, cld.Lacking(lackingReason, unclaimed(names, form, verbs)...))
		}
		for qualifier, names := range keywords[form.Name] {
			addKeywords(form, qualifier, names)
		}
	}
	return append(verbs, absentCommands()...)
}

// unclaimed returns the names that do not select another form of the command.
func unclaimed(names string, form *cld.Syntax, verbs []interp.Verb) []string {
	return slices.DeleteFunc(strings.Fields(names), func(name string) bool {
		selected := form.Name + "/" + name
		for i := range verbs {
			if verbs[i].Name == selected {
				return true
			}
		}
		return false
	})
}

// addQualifiers copies the form's list, which it may share with others.
func addQualifiers(form *cld.Syntax, qualifiers []cld.Qualifier) {
	isDeclared := func(q cld.Qualifier) bool { return form.Qualifier(q.Name) != nil }
	form.Qualifiers = slices.Concat(form.Qualifiers, slices.DeleteFunc(qualifiers, isDeclared))
}

func addKeywords(form *cld.Syntax, qualifier, names string) {
	form.Qualifiers = slices.Clone(form.Qualifiers)
	owner := form.Qualifier(qualifier)
	if owner == nil || owner.Kind != cld.OneOf {
		return
	}
	for name := range strings.FieldsSeq(names) {
		if !slices.ContainsFunc(owner.Keywords, func(k cld.Keyword) bool { return k.Name == name }) {
			owner.Keywords = append(slices.Clip(owner.Keywords), cld.Keyword{
				Name: name, Help: lackingReason, Negatable: true, Support: cld.Refused, Warns: true, Yields: true,
			})
		}
	}
}
