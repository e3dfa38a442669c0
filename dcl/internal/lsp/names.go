package lsp

import (
	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
)

// uses are the places in a document that name one label or one symbol.
type uses struct{ definitions, others []syntax.Range }

// usesAt returns those of the name at a place, and the range of that name.
func (d *document) usesAt(at syntax.Position) (all uses, name syntax.Range, found bool) {
	for _, label := range d.facts.Labels {
		if holds(label.Range, at) {
			return d.labelUses(label.Name, label.Scope), label.Range, true
		}
	}
	for _, jump := range d.facts.Jumps {
		if holds(jump.Range, at) {
			return d.labelUses(jump.Label, scopeOf(jump)), jump.Range, true
		}
	}
	for _, symbol := range d.facts.Symbols {
		if holds(symbol.Range, at) {
			return d.symbolUses(symbol.Name), symbol.Range, true
		}
	}
	return uses{}, syntax.Range{}, false
}

// scopeOf returns the scope that has the label of a jump. CALL also looks in those around its own.
func scopeOf(jump analysis.Jump) *syntax.Scope {
	for scope := jump.Scope; jump.Calls && scope != nil; scope = scope.Outer {
		if scope.Subroutines[jump.Label] != nil {
			return scope
		}
	}
	return jump.Scope
}

func (d *document) labelUses(name string, scope *syntax.Scope) (all uses) {
	for _, label := range d.facts.Labels {
		if label.Name == name && label.Scope == scope {
			all.definitions = append(all.definitions, label.Range)
		}
	}
	for _, jump := range d.facts.Jumps {
		if jump.Label == name && scopeOf(jump) == scope {
			all.others = append(all.others, jump.Range)
		}
	}
	return all
}

// symbolUses takes every assignment for a definition, since any of them may be the one that counts.
func (d *document) symbolUses(name string) (all uses) {
	for _, symbol := range d.facts.Symbols {
		switch {
		case symbol.Name != name:
		case symbol.Access == analysis.Set:
			all.definitions = append(all.definitions, symbol.Range)
		default:
			all.others = append(all.others, symbol.Range)
		}
	}
	return all
}

func (d *document) locations(ranges []syntax.Range) []location {
	all := make([]location, len(ranges))
	for i, r := range ranges {
		all[i] = location{d.uri, d.span(r)}
	}
	return all
}

func (s *server) definition(d *document, params queryParams) []location {
	at := d.place(params.Position)
	if path := s.procedureAt(d, at); path != "" {
		return []location{{URI: fileURI(path)}}
	}
	all, _, _ := d.usesAt(at)
	return d.locations(all.definitions)
}

func (s *server) references(d *document, params queryParams) []location {
	at := d.place(params.Position)
	if path := s.procedureAt(d, at); path != "" {
		return s.callsOf(path)
	}
	all, _, _ := d.usesAt(at)
	if params.Context.IncludeDeclaration {
		return d.locations(append(all.definitions, all.others...))
	}
	return d.locations(all.others)
}
