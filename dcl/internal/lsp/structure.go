package lsp

import (
	"cmp"
	"strings"

	"dclsh/dcl/internal/syntax"
)

// outline lists the labels. A subroutine holds its own.
func (s *server) outline(d *document, _ queryParams) []*documentSymbol {
	top := []*documentSymbol{}
	subroutines := map[*syntax.Scope]*documentSymbol{}
	for _, label := range d.facts.Labels {
		name := d.span(label.Range)
		symbol := &documentSymbol{Name: label.Name, Kind: symbolKey, Range: name, SelectionRange: name}
		inner := label.Scope.Subroutines[label.Name]
		if inner != nil && int(label.Range.End.Record) <= inner.Start {
			last := cmp.Or(inner.End, len(d.lines)-1)
			symbol.Kind, symbol.Range.End = symbolFunction, d.position(within(last, 0, len(d.lines[last])).End)
			subroutines[inner] = symbol
		}
		if parent := subroutines[label.Scope]; parent != nil {
			parent.Children = append(parent.Children, symbol)
		} else {
			top = append(top, symbol)
		}
	}
	return top
}

// folds covers the branches of IF, subroutines and runs of comments. The line that closes a block stays in view.
func (s *server) folds(d *document, _ queryParams) []foldingRange {
	all := []foldingRange{}
	fold := func(first, closing int, kind string) {
		if closing-1 > first {
			all = append(all, foldingRange{first, closing - 1, kind})
		}
	}
	for _, word := range d.facts.BlockWords {
		switch {
		case word.Role == syntax.Subroutine:
			fold(word.Record, word.Scope.End, "")
		case word.Block == nil:
		case word.Role == syntax.Then && word.If != nil:
			fold(int(word.If.Range.Start.Record), cmp.Or(word.Block.Else, word.Block.End), "")
		case word.Role == syntax.Then:
			fold(word.Record, cmp.Or(word.Block.Else, word.Block.End), "")
		case word.Role == syntax.Else:
			fold(word.Record, word.Block.End, "")
		}
	}
	for n := 0; n < len(d.records); n++ {
		first := n
		for n < len(d.records) && strings.HasPrefix(syntax.SkipBlanks(syntax.StripDollar(d.records[n])), "!") {
			n++
		}
		fold(first, n, "comment")
	}
	return all
}
