package lexicals

import (
	"os"
	"path/filepath"
	"strings"

	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func hostFunctions() []Function {
	return []Function{{
		Name: "F$HOST_PATH", Extension: true,
		Help: "Returns the host path of a file or directory specification, to hand to a host program.\n\n" +
			"The file need not exist, unless a version is given. " +
			"The result is empty for a wildcard, or for a device that is no disk. It needs HOST$ACCESS.",
		Args: []Arg{
			{Name: "filespec", Help: "A file specification."},
			{Name: "default-spec", Help: "Gives the fields that are missing.", Optional: true},
		},
		Example: `$ WRITE SYS$OUTPUT F$HOST_PATH("DKA0:[USR.SRC]NEW_MAIN", ".C")
/usr/src/new_main.c`,
		Call: hostPath,
	}, {
		Name: "F$HOST_SPEC", Extension: true,
		Help: "Returns the file specification of a host path.\n\n" +
			"A relative path starts from the default directory. A folder, or a path that ends in a slash, " +
			"gives a directory specification. It needs HOST$ACCESS.",
		Args: []Arg{{Name: "path", Help: "A host path, which need not exist."}},
		Example: `$ WRITE SYS$OUTPUT F$HOST_SPEC("/usr/src/new_main.c")
DKA0:[USR.SRC]NEW_MAIN.C`,
		Call: hostSpec,
	}}
}

func hostPath(env Env, args []Value) (Value, error) {
	p := env.Process()
	if !p.HostAccess() {
		return Value{}, status.NOPRIV
	}
	name := rms.Name{Spec: args[0].String(), Default: args[1].String()}
	parsed, err := p.Files().Parse(name, rms.ParseOptions{})
	if err != nil {
		return Str(""), nil
	}
	if len(parsed.Version) > len(";") {
		// The path of a version that is missing would be that of another.
		if _, err := p.Files().Find(p.Context(), name); err != nil {
			return Str(""), nil
		}
	}
	path, _ := p.Files().HostPath(name) // As in F$PARSE, a failure is an empty string.
	return Str(path), nil
}

func hostSpec(env Env, args []Value) (Value, error) {
	p, text := env.Process(), args[0].String()
	if !p.HostAccess() {
		return Value{}, status.NOPRIV
	}
	if text == "" {
		return Str(""), nil
	}
	path := filepath.Clean(text)
	if !filepath.IsAbs(path) {
		folder, err := p.Files().Folder()
		if err != nil {
			return Value{}, err
		}
		path = filepath.Join(folder, path)
	}
	info, err := os.Stat(path)
	isFolder := err == nil && info.IsDir()
	if isFolder || strings.HasSuffix(text, "/") {
		path = strings.TrimSuffix(path, "/") + "/"
	}
	return Str(p.Files().SpecOf(path)), nil
}
