package lsp

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/records"
)

// A procedureCall is an @ command.
type procedureCall struct {
	spec  string
	where syntax.Range
}

func (s *server) procedureCalls(lines []string) (calls []procedureCall) {
	s.Analyze(lines, func(line *analysis.Line) {
		for _, statement := range line.Statements {
			node, isAt := statement.Stmt.(*syntax.AtStmt)
			if !isAt {
				continue
			}
			rest := node.Rest()
			word, _ := syntax.FirstWord(rest.Raw)
			isHostPath := strings.HasPrefix(word, "./") || strings.HasPrefix(word, "../") ||
				strings.HasPrefix(word, "/") || strings.HasPrefix(word, `"`)
			if !isHostPath {
				word, _, _ = strings.Cut(word, "/")
			}
			start := rest.Span().Start
			where := statement.Range(syntax.Span{Start: start, End: start + syntax.Pos(len(word))})
			if word != "" && !syntax.HasHole(word) {
				calls = append(calls, procedureCall{strings.Trim(word, `"`), where})
			}
		}
	})
	return calls
}

// procedureAt returns the host path of the file that an @ names at a place, or "".
func (s *server) procedureAt(d *document, at syntax.Position) string {
	for _, call := range s.procedureCalls(d.records) {
		if holds(call.where, at) {
			return s.resolve(call.spec, d)
		}
	}
	return ""
}

// resolve looks for a file beside the document, and then at the top of the project.
// Only a running system could translate a device or a logical name, so that is passed over.
func (s *server) resolve(spec string, from *document) string {
	steps := pathSteps(spec)
	starts := []string{from.folder(), s.folder}
	if strings.HasPrefix(spec, "/") {
		starts = []string{"/"}
	}
	for _, path := range starts {
		for _, step := range steps {
			path = child(path, step)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}

func (d *document) folder() string {
	folder, _ := filepath.Split(d.uri.path())
	return folder
}

// pathSteps returns the folders and the file that a specification or a host path names.
func pathSteps(spec string) (steps []string) {
	if strings.Contains(spec, "/") {
		steps = strings.Split(spec, "/")
	} else {
		spec, _, _ = strings.Cut(spec[strings.LastIndex(spec, ":")+1:], ";")
		end := strings.LastIndexAny(spec, "]>") + 1
		for folder := range strings.SplitSeq(strings.Trim(spec[:end], "[]<>"), ".") {
			if strings.Trim(folder, "-") == "" {
				steps = append(steps, slices.Repeat([]string{".."}, len(folder))...)
			} else {
				steps = append(steps, folder)
			}
		}
		steps = append(steps, spec[end:])
	}
	if last := len(steps) - 1; filepath.Ext(steps[last]) == "" {
		steps[last] += ".com"
	}
	return steps
}

// child returns the path of a name in a folder, in whatever case it is stored, or "".
func child(folder, name string) string {
	if folder == "" {
		return ""
	}
	if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
		return filepath.Join(folder, name)
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), name) {
			return filepath.Join(folder, entry.Name())
		}
	}
	return ""
}

func isProcedure(entry fs.DirEntry) bool {
	return entry.Type().IsRegular() && strings.EqualFold(filepath.Ext(entry.Name()), ".com")
}

// neighbours returns the names of the procedures beside a document, in capitals.
func (d *document) neighbours() (names []string) {
	entries, _ := os.ReadDir(d.folder())
	for _, entry := range entries {
		if isProcedure(entry) {
			names = append(names, syntax.Upcase(entry.Name()))
		}
	}
	return names
}

// callsOf returns each @ of a file, in the open documents and in the project's procedures.
func (s *server) callsOf(path string) []location {
	name := syntax.Upcase(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	mentions := func(line string) bool { return strings.Contains(syntax.Upcase(line), name) }
	found := []location{}
	search := func(d *document) {
		if !slices.ContainsFunc(d.records, mentions) {
			return
		}
		for _, call := range s.procedureCalls(d.records) {
			if s.resolve(call.spec, d) == path {
				found = append(found, location{d.uri, d.span(call.where)})
			}
		}
	}
	open := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(s.documents)) {
		open[name.path()] = true
		search(s.documents[name])
	}
	for _, other := range s.projectProcedures() {
		if open[other] {
			continue
		}
		source, _ := os.ReadFile(other) // A file that cannot be read calls nothing.
		lines, _, _ := records.Lines(source)
		search(&document{uri: fileURI(other), lines: lines, records: lines})
	}
	return found
}

// maxProjectEntries bounds the search of a project that is, say, a whole home folder.
const maxProjectEntries = 100_000

func (s *server) projectProcedures() (paths []string) {
	seen := 0
	_ = filepath.WalkDir(s.folder, func(path string, entry fs.DirEntry, err error) error {
		seen++
		switch {
		case seen > maxProjectEntries:
			return fs.SkipAll
		case err != nil:
		case entry.IsDir() && path != s.folder && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case isProcedure(entry):
			if info, err := entry.Info(); err == nil && info.Size() <= int64(s.MaxProcedure) {
				paths = append(paths, path)
			}
		}
		return nil
	})
	return paths
}
