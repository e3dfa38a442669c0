// Package lsp is the language server: it answers an editor's questions about
// the command procedures that are open in it.
//
// It starts no system and runs nothing. Findings come from package check,
// places from analysis, candidates from complete and hover text from help.
// Messages are handled one at a time, in the order of their arrival.
package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"sync"

	"github.com/sourcegraph/jsonrpc2"

	"dclsh/dcl/internal/check"
	"dclsh/dcl/internal/help"
)

// Language is what the server knows of DCL.
type Language struct {
	check.Language
	// Help builds the help library. It is called at the first hover.
	Help    func() help.Path
	Version string
}

type server struct {
	Language
	conn      *jsonrpc2.Conn
	methods   map[string]method
	documents map[uri]*document
	// folder is the top of the editor's project, or empty.
	folder                string
	initialized, shutDown bool
}

// Serve answers an editor until it says exit or closes its end. It reports
// whether the editor had asked for a shutdown by then.
func Serve(language Language, in io.Reader, out io.Writer) (orderly bool) {
	s, stream := newServer(language), newStream(in, out)
	jsonrpc2.NewConn(context.Background(), stream, jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed())
	<-stream.closed
	return s.shutDown
}

func newServer(language Language) *server {
	language.Help = sync.OnceValue(language.Help)
	return &server{Language: language, methods: methods(), documents: map[uri]*document{}}
}

// A method answers a request or a notification.
type method func(s *server, params json.RawMessage) (result any, err error)

func methods() map[string]method {
	return map[string]method{
		"initialize":                       decoded((*server).initialize),
		"shutdown":                         (*server).shutdown,
		"textDocument/didOpen":             decoded((*server).didOpen),
		"textDocument/didChange":           decoded((*server).didChange),
		"textDocument/didClose":            decoded((*server).didClose),
		"textDocument/completion":          query((*server).completion),
		"textDocument/hover":               query((*server).hover),
		"textDocument/definition":          query((*server).definition),
		"textDocument/references":          query((*server).references),
		"textDocument/documentSymbol":      query((*server).outline),
		"textDocument/foldingRange":        query((*server).folds),
		"textDocument/semanticTokens/full": query((*server).tokens),
	}
}

// decoded adapts a method that takes its parameters as a struct.
func decoded[P any](handle func(*server, P) (any, error)) method {
	return func(s *server, raw json.RawMessage) (any, error) {
		var params P
		if err := json.Unmarshal(raw, &params); err != nil {
			return nil, failure(jsonrpc2.CodeInvalidParams, "%v", err)
		}
		return handle(s, params)
	}
}

// query adapts a question about an open document.
func query[R any](answer func(*server, *document, queryParams) R) method {
	return decoded(func(s *server, params queryParams) (any, error) {
		d, err := s.document(params.TextDocument.URI)
		if err != nil {
			return nil, err
		}
		return answer(s, d, params), nil
	})
}

func failure(code int64, format string, args ...any) error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (s *server) handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	// A fault in one answer must not cost the editor all the others.
	defer func() {
		if fault := recover(); fault != nil {
			result, err = nil, failure(jsonrpc2.CodeInternalError, "%s: %v", request.Method, fault)
		}
	}()
	s.conn = conn
	run, known := s.methods[request.Method]
	switch {
	case request.Method == "exit":
		return nil, conn.Close()
	case !known && request.Notif:
		return nil, nil
	case !known:
		return nil, failure(jsonrpc2.CodeMethodNotFound, "there is no method %s", request.Method)
	case s.shutDown:
		return nil, failure(jsonrpc2.CodeInvalidRequest, "the server has been shut down")
	case !s.initialized && request.Method != "initialize":
		return nil, failure(codeNotInitialized, "initialize must come first")
	case request.Params == nil:
		return run(s, json.RawMessage("null"))
	}
	return run(s, *request.Params)
}

func (s *server) initialize(params initializeParams) (any, error) {
	s.initialized, s.folder = true, params.RootURI.path()
	type object = map[string]any
	return object{
		"serverInfo": object{"name": "dclsh", "version": s.Version},
		"capabilities": object{
			"textDocumentSync":       object{"openClose": true, "change": syncIncremental},
			"completionProvider":     object{"triggerCharacters": []string{"/", "=", "@", "'", `"`}},
			"hoverProvider":          true,
			"definitionProvider":     true,
			"referencesProvider":     true,
			"documentSymbolProvider": true,
			"foldingRangeProvider":   true,
			"semanticTokensProvider": object{
				"full": true, "legend": object{"tokenTypes": tokenTypes(), "tokenModifiers": []string{}},
			},
		},
	}, nil
}

func (s *server) shutdown(json.RawMessage) (any, error) {
	s.shutDown = true
	return nil, nil
}

func (s *server) document(name uri) (*document, error) {
	d, open := s.documents[name]
	if !open {
		return nil, failure(jsonrpc2.CodeInvalidParams, "the document %q is not open", name)
	}
	return d, nil
}

func (s *server) didOpen(params changeParams) (any, error) {
	d := newDocument(params.TextDocument.URI, params.TextDocument.Text)
	s.documents[d.uri] = d
	return nil, s.publish(params.TextDocument, s.diagnose(d))
}

func (s *server) didChange(params changeParams) (any, error) {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	for _, change := range params.ContentChanges {
		d.apply(change)
	}
	return nil, s.publish(params.TextDocument, s.diagnose(d))
}

func (s *server) didClose(params changeParams) (any, error) {
	delete(s.documents, params.TextDocument.URI)
	return nil, s.publish(params.TextDocument, []diagnostic{})
}

func (s *server) publish(of textDocument, found []diagnostic) error {
	params := diagnosticsParams{of.URI, of.Version, found}
	return s.conn.Notify(context.Background(), "textDocument/publishDiagnostics", params)
}
