package lsp

import (
	"encoding/json"
	"net/url"

	"github.com/sourcegraph/jsonrpc2"
)

// This file has the parts of the protocol's messages that the server uses.

const (
	codeNotInitialized = -32002
	syncIncremental    = 2

	severityError, severityWarning = 1, 2
	symbolFunction, symbolKey      = 12, 20
)

type uri string

// path returns the host path of a file, or "" for any other kind of document.
func (u uri) path() string {
	parsed, err := url.Parse(string(u))
	if err != nil || parsed.Scheme != "file" {
		return ""
	}
	return parsed.Path
}

func fileURI(path string) uri { return uri((&url.URL{Scheme: "file", Path: path}).String()) }

// A position counts lines and UTF-16 code units from 0.
type position struct {
	Line      uint32 `json:"line"`
	Character uint32 `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   uri       `json:"uri"`
	Range textRange `json:"range"`
}

type errorReply struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id"`
	Error   *jsonrpc2.Error `json:"error"`
}

type initializeParams struct{ RootURI uri }

type textDocument struct {
	URI     uri
	Version *int
	Text    string
}

type changeParams struct {
	TextDocument   textDocument
	ContentChanges []change
}

// A change replaces a range, or without one the whole text.
type change struct {
	Range *textRange
	Text  string
}

type queryParams struct {
	TextDocument textDocument
	Position     position
	Context      struct{ IncludeDeclaration bool }
}

type diagnosticsParams struct {
	URI         uri          `json:"uri"`
	Version     *int         `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity int       `json:"severity"`
	Code     string    `json:"code"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type completionItem struct {
	Label    string   `json:"label"`
	TextEdit textEdit `json:"textEdit"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type hover struct {
	Contents markup    `json:"contents"`
	Range    textRange `json:"range"`
}

type documentSymbol struct {
	Name           string            `json:"name"`
	Kind           int               `json:"kind"`
	Range          textRange         `json:"range"`
	SelectionRange textRange         `json:"selectionRange"`
	Children       []*documentSymbol `json:"children,omitempty"`
}

type foldingRange struct {
	StartLine int    `json:"startLine"`
	EndLine   int    `json:"endLine"`
	Kind      string `json:"kind,omitempty"`
}

type semanticTokens struct {
	Data []uint32 `json:"data"`
}
