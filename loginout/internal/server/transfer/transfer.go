// Package transfer recognises the command lines that git, scp, sftp, rsync and
// ssh hand to a login shell. They are quoted for a POSIX shell, and DCL would
// take their apostrophes for symbols.
package transfer

import (
	"path"
	"slices"
	"strings"
)

// A Command is such a line, ready for the executive.
type Command struct {
	// Program is a name to look for along PATH, or a host path.
	Program string
	// CommandLine holds the arguments in DCL's quoting. Only the wildcards that
	// a shell would expand stand outside quotes.
	CommandLine string
	// Proxy is set for the ssh that carries the connection of another.
	Proxy bool
	// Unsupported is the first character that only a real shell could act on.
	// The command must not run unless it is empty.
	Unsupported string
}

// Parse reports whether a line calls one of the tools. Home replaces a tilde.
func Parse(line, home string) (Command, bool) {
	words, unsupported := split(line, home)
	replacesShell := len(words) > 0 && words[0].text == "exec"
	if replacesShell {
		words = words[1:]
	}
	if len(words) == 0 {
		return Command{}, false
	}
	var texts, quoted []string
	for _, each := range words[1:] {
		texts, quoted = append(texts, each.text), append(quoted, each.quoted())
	}
	name := path.Base(words[0].text)
	command := Command{
		Program: words[0].text, CommandLine: strings.Join(quoted, " "), Unsupported: unsupported,
		Proxy: replacesShell && name == "ssh" && slices.Contains(texts, "-W"),
	}
	return command, command.Proxy || isServer(name, texts)
}

// isServer reports whether a program and its arguments are the far end of a transfer.
func isServer(name string, args []string) bool {
	if name == "git" && len(args) > 0 {
		name = "git-" + args[0]
	}
	switch name {
	case "git-upload-pack", "git-receive-pack", "git-upload-archive", "sftp-server":
		return true
	case "rsync":
		return len(args) > 0 && args[0] == "--server"
	case "scp":
		return isRemoteSCP(args)
	}
	return false
}

// isRemoteSCP looks for -t or -f among the switches that one scp passes to another.
func isRemoteSCP(args []string) bool {
	for _, arg := range args {
		letters, isSwitch := strings.CutPrefix(arg, "-")
		if !isSwitch || strings.Trim(letters, "dfpqrtv") != "" {
			break
		}
		if strings.ContainsAny(letters, "tf") {
			return true
		}
	}
	return false
}
