package dcl

import (
	"reflect"
	"testing"

	"dclsh/dcl/internal/syntax"
)

// The parser knows the verbs of structure without the table, so a new verb must not take their abbreviations.
func TestTheParserAndTheTableAgreeOnAbbreviations(t *testing.T) {
	table := Table()
	kind := func(word string) reflect.Type { return reflect.TypeOf(syntax.Parse(syntax.Text{Raw: word})) }
	plain, abbreviations := reflect.TypeFor[*syntax.CommandStmt](), 0
	for _, verb := range table.Verbs() {
		for length := range len(verb.Name) {
			word := verb.Name[:length+1]
			if kind(word) == plain {
				continue
			}
			abbreviations++
			if found, _ := table.Lookup(word); found == nil || kind(found.Name) != kind(word) {
				t.Errorf("%s is a %v, but the table has %v", word, kind(word), found)
			}
		}
	}
	if abbreviations == 0 {
		t.Error("no verb has a node of its own")
	}
}
