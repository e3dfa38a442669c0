package testscripts

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// An importPattern is an import path. One that ends in /... stands for all below it too.
type importPattern string

type patterns []importPattern

func (all patterns) match(path string) bool {
	return slices.ContainsFunc(all, func(p importPattern) bool {
		base, tree := strings.CutSuffix(string(p), "/...")
		return path == base || (tree && strings.HasPrefix(path, base+"/"))
	})
}

// A boundary keeps some packages from importing others, by any route.
type boundary struct {
	reason       string
	from, except patterns // The packages that it binds.
	never        patterns // What they may not import.
	but          patterns // What they may import all the same.
}

func boundaries() []boundary {
	const internal = "dclsh/loginout/internal/"
	return []boundary{
		{
			reason: "the executive knows nothing of DCL",
			from:   patterns{"dclsh/executive/..."},
			never:  patterns{"dclsh/..."}, but: patterns{"dclsh/executive/..."},
		},
		{
			reason: "the process table and the clock are plain data structures",
			from:   patterns{"dclsh/executive/internal/proctable", "dclsh/executive/internal/wallclock"},
			never:  patterns{"dclsh/..."},
		},
		{
			reason: "the cluster protocol knows neither the services that use it nor what carries it",
			from:   patterns{"dclsh/executive/internal/remote"},
			never: patterns{
				"dclsh/executive", "dclsh/executive/cluster", "dclsh/executive/rms/...", "github.com/nats-io/...",
			},
		},
		{
			reason: "the syntax of specifications knows no folder and no logical name",
			from:   patterns{"dclsh/executive/rms/internal/spec"},
			never:  patterns{"dclsh/..."}, but: patterns{"dclsh/executive/status", "dclsh/executive/internal/ascii"},
		},
		{
			reason: "the folder store knows no process, and nothing of what is in a file",
			from:   patterns{"dclsh/executive/rms/internal/folder"},
			never:  patterns{"dclsh/executive/logical", "dclsh/executive/security", "dclsh/executive/records"},
		},
		{
			reason: "an organization is given a descriptor, and knows no name",
			from:   patterns{"dclsh/executive/rms/internal/sequential", "dclsh/executive/rms/internal/indexed"},
			never:  patterns{"dclsh/executive/rms/internal/spec", "dclsh/executive/logical"},
		},
		{
			reason: "a file format opens no file",
			from:   patterns{"dclsh/dcl/internal/formats/..."},
			never:  patterns{"dclsh/executive", "dclsh/executive/rms", "dclsh/dcl/internal/interp"},
		},
		{
			reason: "the embedded procedures are data",
			from:   patterns{"dclsh/procedures/..."},
			never:  patterns{"dclsh/lexicals/...", "dclsh/dcl/...", "dclsh/loginout/..."},
		},
		{
			reason: "lexicals see the interpreter only through Env",
			from:   patterns{"dclsh/lexicals/..."},
			never:  patterns{"dclsh/dcl/...", "dclsh/loginout/..."},
		},
		{
			reason: "the parser needs no lexical and no service",
			from:   patterns{"dclsh/dcl/internal/syntax"},
			never:  patterns{"dclsh/..."}, but: patterns{"dclsh/executive/status"},
		},
		{
			reason: "reading a procedure runs none of it",
			from:   patterns{"dclsh/dcl/internal/analysis", "dclsh/dcl/internal/check"},
			never:  patterns{"dclsh/dcl/internal/interp", "dclsh/dcl/internal/verbs/..."},
		},
		{
			reason: "the facts of a procedure do not depend on who asks",
			from:   patterns{"dclsh/dcl/internal/analysis"},
			never:  patterns{"dclsh/dcl/internal/check", "dclsh/dcl/internal/complete"},
		},
		{
			reason: "DCL does not know how a process logs in",
			from:   patterns{"dclsh/dcl/..."},
			never:  patterns{"dclsh/loginout/..."},
		},
		{
			reason: "the terminal side runs no DCL and holds no system",
			from:   patterns{internal + "client/..."},
			never:  patterns{"dclsh/dcl/...", "dclsh/lexicals/...", "dclsh/executive", internal + "server/..."},
		},
		{
			reason: "the system reaches a terminal only through the link",
			from:   patterns{internal + "server/..."},
			never:  patterns{internal + "client/..."},
		},
		{
			reason: "what both sides share belongs to neither",
			from:   patterns{internal + "..."},
			// --check is a third way to run, with neither a terminal nor a system.
			except: patterns{internal + "client/...", internal + "server/...", internal + "checking"},
			never:  patterns{"dclsh/dcl/...", internal + "client/...", internal + "server/..."},
		},
		{
			reason: "only the terminal side edits lines and shows colour",
			from:   patterns{"dclsh/..."},
			except: patterns{"dclsh", "dclsh/loginout", internal + "client/..."},
			never:  patterns{"github.com/chzyer/readline", "github.com/fatih/color"},
		},
	}
}

// An importGraph holds the direct imports of each package, tests aside.
type importGraph map[string][]string

func loadImports(t *testing.T) importGraph {
	const format = `{{.ImportPath}} {{join .Imports " "}}`
	listing, err := exec.Command("go", "list", "-deps", "-f", format, "dclsh/...").Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	graph := importGraph{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		graph[paths[0]] = paths[1:]
	}
	return graph
}

// route returns a shortest chain of imports from a package across a boundary,
// or nil if there is none.
func (g importGraph) route(from string, b boundary) []string {
	seen := map[string]bool{}
	for routes := [][]string{{from}}; len(routes) > 0; routes = routes[1:] {
		route := routes[0]
		for _, imported := range g[route[len(route)-1]] {
			longer := append(slices.Clone(route), imported)
			if b.never.match(imported) && !b.but.match(imported) {
				return longer
			}
			if !seen[imported] {
				seen[imported] = true
				routes = append(routes, longer)
			}
		}
	}
	return nil
}

func (g importGraph) has(p importPattern) bool {
	for path := range g {
		if (patterns{p}).match(path) {
			return true
		}
	}
	return false
}

func TestImportsRunOneWay(t *testing.T) {
	t.Parallel()
	graph := loadImports(t)
	for _, b := range boundaries() {
		// A misspelt or outdated pattern would make its rule pass for ever.
		for _, p := range slices.Concat(b.from, b.except, b.never, b.but) {
			if !graph.has(p) {
				t.Errorf("%s: no package matches %s", b.reason, p)
			}
		}
		for path := range graph {
			if !b.from.match(path) || b.except.match(path) {
				continue
			}
			if route := graph.route(path, b); route != nil {
				t.Errorf("%s: %s", b.reason, strings.Join(route, " imports "))
			}
		}
	}
}

func TestTopLevelIsFixed(t *testing.T) {
	t.Parallel()
	layers := patterns{
		"dclsh", "dclsh/executive/...", "dclsh/procedures/...", "dclsh/lexicals/...",
		"dclsh/dcl/...", "dclsh/loginout/...", "dclsh/testscripts/...",
	}
	for path := range loadImports(t) {
		if strings.HasPrefix(path, "dclsh/") && !layers.match(path) {
			t.Errorf("%s is in no layer", path)
		}
	}
}
