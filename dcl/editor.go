package dcl

import (
	"io"

	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/lsp"
)

// ServeEditor speaks the Language Server Protocol until the editor leaves, and
// reports whether that asked for a shutdown first. It runs nothing and needs no system.
func (cli *CLI) ServeEditor(in io.Reader, out io.Writer) (orderly bool) {
	library := func() help.Path { return help.Library(cli.language.Table(), utilities()) }
	return lsp.Serve(lsp.Language{Language: cli.checkLanguage(), Help: library, Version: cli.site.Version}, in, out)
}
