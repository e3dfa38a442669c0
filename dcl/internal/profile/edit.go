package profile

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Qualifiers declares how a command edits an ACL, apart from /DEFAULT and /LIKE.
func Qualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "ACL", Kind: cld.Any, Optional: true,
			Help: "Puts entries at the top of the access control list, such as (IDENTIFIER=CLERK,ACCESS=READ+WRITE). " +
				"Several go in one more pair of parentheses."},
		{Name: "AFTER", Kind: cld.Any, Help: "Puts them after this entry instead."},
		{Name: "DELETE", Kind: cld.OneOf, Optional: true, Keywords: []cld.Keyword{{Name: "ALL", Help: "Every entry."}},
			Help: "Deletes the entries that /ACL gives, or else all that are not PROTECTED."},
		{Name: "REPLACE", Kind: cld.Any, Help: "Puts these entries in the place of those that /ACL gives."},
	}
}

// An Edit is what a command's qualifiers ask to have done to each ACL.
type Edit struct {
	notation                    Notation
	add, remove, after          []security.ACE
	clearsSome, clearsAll, used bool
}

// ReadEdit reads the [Qualifiers], and /NEW if the command has it.
func (n Notation) ReadEdit(given cld.List) (Edit, error) {
	var lists [3][]security.ACE
	for i, name := range [...]string{"ACL", "AFTER", "REPLACE"} {
		entries, err := n.entries(given.Values(name))
		if err != nil {
			return Edit{}, err
		}
		lists[i] = entries
	}
	named, after, replacements := lists[0], lists[1], lists[2]
	e := Edit{notation: n, after: after, clearsSome: given.Has("NEW"), clearsAll: given.Values("DELETE").Has("ALL")}
	deletes := given.Has("DELETE") && !e.clearsAll
	startsAfresh := given.Has("DELETE") || given.Has("NEW") || given.Has("DEFAULT") || given.Has("LIKE")
	needsEntries := given.Has("AFTER") || given.Has("REPLACE") || (given.Has("ACL") && !startsAfresh)
	switch {
	case needsEntries && len(named) == 0:
		return e, status.VALREQ.At("ACL")
	case given.Has("REPLACE"):
		e.remove, e.add = named, replacements
	case deletes && len(named) == 0:
		e.clearsSome = true
	case deletes:
		e.remove = named
	default:
		e.add = named
	}
	e.used = startsAfresh || needsEntries
	return e, nil
}

// IsUsed reports whether the command asks for any change to an ACL.
func (e Edit) IsUsed() bool { return e.used }

// A MissingEntry is the failure to find an entry that a command names.
type MissingEntry struct{ Entry string }

func (m *MissingEntry) Error() string { return "no entry " + m.Entry }

// Apply returns a list as edited. A model, from /DEFAULT or /LIKE, first takes the
// place of the entries that are not protected.
func (e Edit) Apply(list security.ACL, model *security.ACL) (security.ACL, error) {
	entries := slices.DeleteFunc(slices.Collect(list.All()), func(old security.ACE) bool {
		isProtected := old.Options&security.ProtectedACE != 0
		return e.clearsAll || (!isProtected && (e.clearsSome || model != nil))
	})
	if model != nil {
		for taken := range model.All() {
			if !slices.ContainsFunc(entries, supersededBy(taken)) {
				entries = append(entries, taken)
			}
		}
	}
	at := 0
	for _, gone := range e.remove {
		at = slices.Index(entries, gone)
		if at < 0 {
			return list, &MissingEntry{e.notation.entry(gone)}
		}
		entries = slices.Delete(entries, at, at+1)
	}
	for _, before := range e.after {
		at = slices.Index(entries, before) + 1
		if at == 0 {
			return list, &MissingEntry{e.notation.entry(before)}
		}
	}
	for _, added := range e.add {
		above := slices.DeleteFunc(slices.Clone(entries[:at]), supersededBy(added))
		below := slices.DeleteFunc(entries[at:], supersededBy(added))
		entries, at = slices.Concat(above, []security.ACE{added}, below), len(above)+1
	}
	edited, fits := security.NewACL(entries...)
	if !fits {
		return list, status.ACLFULL
	}
	return edited, nil
}

// supersededBy returns a test for the entry that a new one takes the place of. An
// identifier may have two: one for a directory itself, and one for its new files.
func supersededBy(added security.ACE) func(security.ACE) bool {
	return func(old security.ACE) bool {
		sameUse := added.IsDefaultProtection() || (old.Options^added.Options)&security.DefaultACE == 0
		return old.Identifiers == added.Identifiers && sameUse
	}
}
