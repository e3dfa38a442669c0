// Package argv makes the arguments of a host program from a foreign command
// line, as the C run-time library of OpenVMS does. No shell sees the text.
package argv

import (
	"context"
	"os"
	"path"
	"strings"

	"dclsh/executive/device"
)

// A word is one argument of a host program, with its quotes removed.
type word struct {
	text    string
	pattern string // The word for path.Match, if it has an unquoted wildcard.
}

// nextWord splits off the first word of a line by DCL's quoting: blanks
// separate words except between quotes, where two quotes stand for one. The
// closing quote may be left off.
func nextWord(line string) (w word, rest string, found bool) {
	line = strings.TrimLeft(line, " \t")
	var text, pattern []byte
	quoted, wild, i := false, false, 0
	for ; i < len(line); i++ {
		c := line[i]
		blank := c == ' ' || c == '\t'
		if blank && !quoted {
			break
		}
		switch {
		case c == '"' && quoted && strings.HasPrefix(line[i+1:], `"`):
			i++
		case c == '"':
			quoted = !quoted
			continue
		case !quoted && (c == '*' || c == '?'):
			wild = true
		case strings.IndexByte(patternSyntax, c) >= 0:
			pattern = append(pattern, '\\')
		}
		text, pattern = append(text, c), append(pattern, c)
	}
	w.text = string(text)
	if wild {
		w.pattern = string(pattern)
	}
	return w, line[i:], line != ""
}

// patternSyntax holds the bytes that mean something to path.Match.
const patternSyntax = `*?[\`

// Split turns a foreign command line into an argument vector. A word
// with wildcards becomes the host names in dir that match, if there are any.
func Split(ctx context.Context, line, dir string) ([]string, error) {
	var args []string
	for {
		w, rest, found := nextWord(line)
		if !found {
			return args, nil
		}
		names, err := w.matches(ctx, dir)
		if err != nil {
			return nil, err
		}
		if len(names) == 0 {
			names = []string{w.text}
		}
		args, line = append(args, names...), rest
	}
}

// matches returns the host names that the word matches, in byte order. Unlike
// filepath.Glob it can be interrupted, keeps the word's own spelling of "./"
// and "..", and hides names that start with a dot, as shells do.
func (w word) matches(ctx context.Context, dir string) ([]string, error) {
	if w.pattern == "" {
		return nil, nil
	}
	if strings.HasPrefix(w.text, "/") {
		dir = ""
	}
	names, texts := []string{""}, strings.Split(w.text, "/")
	for i, pattern := range strings.Split(w.pattern, "/") {
		var longer []string
		for _, name := range names {
			if err := device.Checkpoint(ctx); err != nil {
				return nil, err
			}
			if i > 0 {
				name += "/"
			}
			for _, entry := range entriesMatching(dir+"/"+name, pattern, texts[i]) {
				longer = append(longer, name+entry)
			}
		}
		names = longer
	}
	return names, nil
}

// entriesMatching returns the names in one folder that one component matches.
func entriesMatching(folder, pattern, text string) (names []string) {
	if !strings.ContainsAny(text, "*?") {
		if _, err := os.Lstat(folder + text); err != nil {
			return nil
		}
		return []string{text}
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		hidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(text, ".")
		if matched, _ := path.Match(pattern, entry.Name()); matched && !hidden {
			names = append(names, entry.Name())
		}
	}
	return names
}
