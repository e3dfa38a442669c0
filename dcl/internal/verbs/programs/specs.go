package programs

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// translateName is the logical name that says whether host programs get paths
// in place of file specifications. Without it only typed commands do.
const translateName = "DCLSH$TRANSLATE_FILESPECS"

// mostMatches bounds the files that one specification may stand for. It is
// about as many as the host would take.
const mostMatches = 50_000

func translates(c *interp.Call) bool {
	if !c.Process().HostAccess() {
		return false
	}
	if defined := c.Process().Names().Lookup(translateName); defined != nil && len(defined.Values) > 0 {
		return strings.IndexAny(defined.Values[0].Text, "TtYy1") == 0
	}
	return len(c.Typed()) > 0
}

// translateSpecs puts host paths in place of the arguments that are plainly
// file specifications, also after the equals sign of an option, and the login
// directory in place of a leading tilde.
func translateSpecs(c *interp.Call, arguments string) (string, error) {
	var translated []string
	for _, word := range splitWords(arguments) {
		if isInHome := word == "~" || strings.HasPrefix(word, "~/"); isInHome && !isHostName(c, "~") {
			translated = append(translated, syntax.Quote(filepath.Clean(c.Process().Home()))+word[1:])
			continue
		}
		option := ""
		if strings.HasPrefix(word, "-") {
			option = word[:strings.Index(word, "=")+1]
		}
		paths, err := pathsOf(c, word[len(option):])
		if err != nil {
			return "", err
		}
		if len(paths) == 0 {
			translated = append(translated, word)
		}
		for _, path := range paths {
			translated = append(translated, option+syntax.Quote(path))
		}
	}
	return strings.Join(translated, " "), nil
}

// pathsOf returns nothing unless a word names a device, a directory or a
// version that exists. That leaves alone host:file, [a-z] and the like.
func pathsOf(c *interp.Call, word string) (paths []string, err error) {
	if !strings.ContainsAny(word, ":[;") || strings.ContainsAny(word, `/"`) || strings.Contains(word, "::") {
		return nil, nil
	}
	if isHostName(c, word) {
		return nil, nil
	}
	name := rms.Name{Spec: word}
	parsed, err := c.Files().Parse(name, rms.ParseOptions{MustExist: true})
	if err != nil {
		return nil, nil
	}
	if parsed.Wild == 0 && !strings.Contains(word, ";") {
		if path, err := c.Files().HostPath(name); err == nil {
			paths = append(paths, path)
		}
		return paths, nil
	}
	for entry, err := range c.Files().Matches(c.Context(), name) {
		if err != nil || !entry.OnDisk() {
			break
		}
		if len(paths) == mostMatches {
			return nil, status.LIMIT.With("the number of files in one argument", mostMatches)
		}
		paths = append(paths, entry.Path())
	}
	// A search that was cut short must not pass for the whole list.
	return paths, context.Cause(c.Context())
}

// isHostName reports whether the default directory has a file of that very name.
func isHostName(c *interp.Call, word string) bool {
	path, err := hostPath(c, "./"+word)
	if err == nil {
		_, err = os.Lstat(path)
	}
	return err == nil
}
