package loginout

import (
	"os"

	"dclsh/dcl"
)

// serveEditor is dclsh --lsp. It returns the exit code that the protocol asks for.
func serveEditor() int {
	if dcl.New(dcl.Site{Version: Version}).ServeEditor(os.Stdin, os.Stdout) {
		return 0
	}
	return 1
}
