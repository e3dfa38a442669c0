package spec

import (
	"slices"
	"strings"
)

// SplitHostName returns the name and type of a host file. A dot at the very
// end belongs to the name, since an empty type stands for no dot at all.
func SplitHostName(host string) (name, fileType string) {
	if host == nameless {
		return "", ""
	}
	if dot := strings.LastIndexByte(host, '.'); dot >= 0 && dot < len(host)-1 {
		return host[:dot], host[dot+1:]
	}
	return host, ""
}

// nameless is the host name of the file ".;", which has no name and no type.
const nameless = ".nameless"

// FileWord returns the word for the host name of a file.
func FileWord(name, fileType Word) Word {
	if len(name)+len(fileType) == 0 {
		return HostWord(nameless)
	}
	return JoinName(name, fileType)
}

// JoinName returns a name and a type as one word.
func JoinName(name, fileType Word) Word {
	if len(fileType) == 0 {
		return name
	}
	return slices.Concat(name, Word{'.'}, fileType)
}

// IsHostName reports whether the host can take name for one level of a path.
func IsHostName(name string) bool { return name != "" && name != "." && name != ".." }

// JoinPath returns the host path of a name in a folder, or that of the folder if the name is empty.
func JoinPath(path, name string) string {
	if name == "" {
		return path
	}
	return strings.TrimSuffix(path, "/") + "/" + name
}

// SpellPath returns the host path that levels stand for first, below a folder.
func SpellPath(path string, levels []Word) string {
	if len(levels) == 0 {
		return path
	}
	text := append(make([]byte, 0, 256), strings.TrimSuffix(path, "/")...)
	for _, w := range levels {
		text = w.appendSpelling(append(text, '/'))
	}
	return string(text)
}
