package cld_test

import (
	"errors"
	"testing"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/status"
)

func TestLaterNamesYield(t *testing.T) {
	orders := []cld.Keyword{{Name: "DAILY", Yields: true}, {Name: "DATE"}}
	qualifiers := append(cld.Yielding(cld.Qualifier{Name: "LOCK"}, cld.Qualifier{Name: "LOCAL"}),
		cld.Qualifier{Name: "LOG"}, cld.Qualifier{Name: "ORDER", Kind: cld.OneOf, Keywords: orders})
	table := cld.NewTable([]*cld.Syntax{
		{Name: "CRAM", Yields: true},
		{Name: "CREATE", Qualifiers: qualifiers},
		{Name: "CREATE/DEVICE", Yields: true},
		{Name: "CREATE/DIRECTORY"},
		{Name: "CREATE/ORDINARY", Yields: true},
		{Name: "SHOW LOCKS", Yields: true},
		{Name: "SHOW LOGICAL"},
		{Name: "SHOW LOGICAL/ALL", Yields: true},
	})
	for line, want := range map[string]string{
		"CR": "CREATE", "CRA": "CRAM",
		"CR/D": "CREATE/DIRECTORY", "CR/DE": "CREATE/DEVICE", "CR/ORD=DATE": "CREATE", "CR/ORDI": "CREATE/ORDINARY",
		"S L": "SHOW LOGICAL", "S LO/A": "SHOW LOGICAL/ALL", "S LOC": "SHOW LOCKS",
	} {
		if command, err := table.Parse(line, cld.Options{}); err != nil || command.Syntax.Name != want {
			t.Errorf("%s is not %s: %v", line, want, err)
		}
	}
	for word, want := range map[string]string{"L": "LOG", "NOLO": "LOG", "LOCA": "LOCAL"} {
		if got, _, err := cld.MatchQualifier(word, qualifiers); err != nil || got.Name != want {
			t.Errorf("/%s is not /%s: %v", word, want, err)
		}
	}
	if _, _, err := cld.MatchQualifier("LOC", qualifiers); !errors.Is(err, status.ABKEYW) {
		t.Errorf("an abbreviation of two later qualifiers gives %v", err)
	}
	if got, _, err := cld.MatchKeyword("DA", orders); err != nil || got.Name != "DATE" {
		t.Errorf("DA is not DATE: %v", err)
	}
}
