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
	if semicolon := syntax.LastDelimiter(text, ";"); semicolon >= 0 {
		c.versions(text[:semicolon], text[semicolon+1:], fileType)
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

// versions completes the number after a file's semicolon.
func (c *completer) versions(file, number, fileType string) {
	if syntax.LastDelimiter(file, ".") <= syntax.LastDelimiter(file, ":]") {
		file += cmp.Or(fileType, ".*")
	}
	c.word = number
	for _, spec := range c.matches(file + ";*") {
		c.offer(strings.TrimPrefix(spec.Version, ";"), " ")
	}
}

// hostArgument completes an argument of a host program, which may be a file specification.
func (c *completer) hostArgument(text string) {
	c.hostPaths(text, " ")
	isSpec := strings.ContainsAny(text, ":[;") && !strings.Contains(text, "/")
	if isSpec && len(c.found) == 0 {
		c.files(text, "")
	}
}

// programs completes what MCR runs. The host's programs are too many to list
// before a letter has been typed.
func (c *completer) programs(text string) {
	if strings.ContainsAny(text, "/:[") {
		c.hostArgument(text)
		return
	}
	for _, name := range c.images() {
		c.offer(name, " ")
	}
	for _, spec := range c.matches("SYS$SYSTEM:" + text + "*.EXE") {
		c.offer(spec.Name, " ")
	}
	if text != "" {
		c.hostPrograms()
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
	if c.call == nil {
		return
	}
	folder, name := filepath.Split(path)
	c.word = name
	if rest, inHome := strings.CutPrefix(folder, "~/"); inHome {
		folder = filepath.Join(c.call.Process().Home(), rest) + "/"
	}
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
	if c.call == nil {
		return
	}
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
