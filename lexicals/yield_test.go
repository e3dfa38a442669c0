package lexicals_test

import (
	"errors"
	"testing"

	"dclsh/executive/status"
	"dclsh/lexicals"
)

func TestLaterFunctionsYield(t *testing.T) {
	table := lexicals.Table{{Name: "F$LEAST", Yields: true}, {Name: "F$LEAVE", Yields: true}, {Name: "F$LENGTH"}}
	for word, want := range map[string]string{"F$L": "F$LENGTH", "F$LEAS": "F$LEAST"} {
		if got, err := table.Find(word); err != nil || got.Name != want {
			t.Errorf("%s is not %s: %v", word, want, err)
		}
	}
	if _, err := table.Find("F$LEA"); !errors.Is(err, status.ABFNAM) {
		t.Errorf("an abbreviation of two later functions gives %v", err)
	}
}
