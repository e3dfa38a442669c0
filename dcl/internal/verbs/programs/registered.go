package programs

import (
	"path/filepath"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
)

// findRegistered returns the registered image that a foreign command names, and
// its command line. Qualifiers may follow the name directly, as in
// $INSTALL/COMMAND_MODE, unless the whole word is a host path.
func findRegistered(c *interp.Call, word, arguments string) (name, commandLine string, found bool) {
	if slash := strings.IndexByte(word, '/'); slash > 0 {
		if _, err := existingPath(c, unquoted(word)); err == nil {
			return "", "", false
		}
		word, arguments = word[:slash], word[slash:]+" "+arguments
	}
	if !isBare(word) {
		name, found = c.Process().FindImage(word)
		return name, arguments, found
	}
	name, found = c.Process().FindImage("SYS$SYSTEM:" + word)
	if !found || yieldsToHost(c, name, word, arguments) {
		return "", "", false
	}
	return name, arguments, true
}

// yieldsToHost reports whether a bare word, as in MCR mail, is left to the host
// program of that name. Only the images of the first release always come first.
func yieldsToHost(c *interp.Call, image, word, arguments string) bool {
	switch image {
	case "AUTHORIZE", "LOGINOUT", "SYSGEN":
		return false
	case "INSTALL":
		return suitsHostInstall(c, arguments)
	}
	_, err := findForeign(c, word)
	return err == nil
}

// suitsHostInstall reports whether arguments are meant for the host's install
// program: they start with an option, or with a file to copy and a further operand.
func suitsHostInstall(c *interp.Call, arguments string) bool {
	first, rest := syntax.FirstWord(arguments)
	first, rest = unquoted(first), syntax.TrimBlanks(rest)
	if strings.HasPrefix(first, "-") {
		return true
	}
	source, err := hostPath(c, first)
	if err != nil || rest == "" {
		return false
	}
	if matches, _ := filepath.Glob(source); len(matches) == 0 {
		return false
	}
	// In INSTALL's old form, what follows the file is a qualifier such as /OPEN.
	top, _, _ := strings.Cut(rest[1:], "/")
	top, _ = syntax.FirstWord(top)
	folders, _ := filepath.Glob("/" + top)
	return rest[0] != '/' || len(folders) > 0
}
