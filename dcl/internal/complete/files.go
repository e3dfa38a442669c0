package complete

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
)

// files completes a file specification. A type, if given, is the only one offered.
func (c *completer) files(text, fileType string) {
	if open := syntax.LastDelimiter(text, "["); open > syntax.LastDelimiter(text, "]") {
		c.directories(text, open)
		return
	}
	start := syntax.LastDelimiter(text, ":]") + 1
	c.word = text[start:]
	pattern := text + "*"
	if syntax.LastDelimiter(text, ".") < start {
		pattern += cmp.Or(fileType, ".*")
	}
	for _, spec := range c.matches(pattern) {
		c.offerFile(spec.Name+spec.Type, " ")
	}
	if start == 0 && text != "" {
		c.logicalNames(":")
	}
}

// directories completes the last name of a directory that is not yet closed.
func (c *completer) directories(text string, open int) {
	parent, start := text[:open]+"[000000]", open+1
	if dot := syntax.LastDelimiter(text, "."); dot > open {
		parent, start = text[:dot]+"]", dot+1
	}
	c.word = text[start:]
	found := c.matches(parent + c.word + "*.DIR")
	for _, spec := range found {
		if len(found) > 1 {
			c.offerFile(spec.Name, "")
			continue
		}
		c.offerFile(spec.Name+"]", "")
		if len(c.matches(text[:start]+spec.Name+"]*.DIR")) > 0 {
			c.offerFile(spec.Name+".", "")
		}
	}
}

func (c *completer) offerFile(name, suffix string) {
	lower := c.lower
	c.lower = lower && !c.call.Files().Extended()
	c.offer(name, suffix)
	c.lower = lower
}

// matches goes through the file system's own checks, so that it shows a confined
// account no more than DIRECTORY would.
func (c *completer) matches(pattern string) (specs []rms.Spec) {
	const most = 5000
	for entry, err := range c.call.Files().Matches(c.ctx, rms.Name{Spec: pattern}) {
		if err != nil || !entry.OnDisk() || len(specs) == most {
			break
		}
		specs = append(specs, entry.Spec())
	}
	return specs
}

// hostPaths completes a path as a Unix shell would. The closer ends a file's name.
func (c *completer) hostPaths(path, closer string) {
	folder, name := filepath.Split(path)
	c.word = name
	where, err := c.call.Files().HostPath(rms.Name{Spec: cmp.Or(folder, "./")})
	if err != nil {
		return
	}
	entries, _ := os.ReadDir(where)
	for _, entry := range entries {
		hidden := name == "" && entry.Name()[0] == '.'
		if hidden || !strings.HasPrefix(entry.Name(), name) {
			continue
		}
		if info, err := os.Stat(filepath.Join(where, entry.Name())); err == nil && info.IsDir() {
			c.offerExact(entry.Name()+"/", "")
		} else {
			c.offerExact(entry.Name(), closer)
		}
	}
}

func (c *completer) hostPrograms() {
	p := c.call.Process()
	if !p.HostAccess() {
		return
	}
	path, _ := p.Names().Getenv("PATH")
	for _, folder := range filepath.SplitList(path) {
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			c.offerExact(entry.Name(), " ")
		}
	}
}
