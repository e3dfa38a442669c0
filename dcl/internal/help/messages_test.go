package help

import (
	"testing"

	"dclsh/executive/status"
)

func TestAdviceIsForMessagesThatExist(t *testing.T) {
	for ident := range adviceByIdent() {
		// NOMSG is what a value gets that has no message of its own.
		found := findMessages(status.Messages(), ident)
		if ident != "NOMSG" && (len(found) == 0 || found[0].Ident != ident) {
			t.Errorf("no message is named %s", ident)
		}
	}
}
