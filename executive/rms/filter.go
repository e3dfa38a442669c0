package rms

import (
	"strings"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
)

// A Filter tests entries against a specification whose missing fields match
// anything, as /EXCLUDE does.
type Filter struct{ targets []target }

// NewFilter parses a specification.
func (p *Process) NewFilter(text string) (*Filter, error) {
	targets, err := p.expand(Name{Spec: text, Default: "*.*;*"})
	if err != nil {
		return nil, err
	}
	return &Filter{targets}, nil
}

// Match reports whether the filter's specification covers e.
func (f *Filter) Match(e *Entry) bool {
	name, fileType := folder.SplitName(e.host, e.isDir)
	for i := range f.targets {
		t := &f.targets[i]
		coversName := !t.fallback && t.Name.Match(name) && t.Type.Match(fileType)
		if coversName && t.coversVersion(e) && t.coversFolder(e.place.path) {
			return true
		}
	}
	return false
}

func (t *target) coversVersion(e *Entry) bool {
	return t.Version.All() || (t.Version.Newest() && e.newest) || t.Version.Number == e.Version()
}

func (t *target) coversFolder(path string) bool {
	if !t.explicit.Has(spec.DirectoryField) {
		return true
	}
	walk := spec.Walk(t.levels())
	progress := walk.Start()
	for name := range strings.SplitSeq(strings.TrimPrefix(path, "/"), "/") {
		if name != "" {
			progress = walk.Step(progress, name)
		}
	}
	return walk.Matches(progress)
}
