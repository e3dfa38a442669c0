package lexicals

import (
	"errors"
	"io/fs"
	"strings"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

var (
	parseFields = []Keyword{
		{"NODE", "The node, with its two colons."},
		{"DEVICE", "The device, with its colon."},
		{"DIRECTORY", "The directory, in its brackets."},
		{"NAME", "The name."},
		{"TYPE", "The type, with its dot."},
		{"VERSION", "The version, with its semicolon."},
	}
	parseTypes = []Keyword{
		{"NO_CONCEAL", "Shows the device and root behind a concealed logical name."},
		{"SYNTAX_ONLY", "Does not check that the device and directory exist."},
	}
)

// The bits that keywordSet gives for parseTypes.
const (
	noConceal = 1 << iota
	syntaxOnly
)

func fileFunctions() []Function {
	file := Arg{Name: "filespec", Help: "A file specification, or a host path."}
	return append(attributeFunctions(file), Function{
		Name: "F$PARSE",
		Help: "Returns a file specification with its logical names translated and its gaps filled, " +
			"or one field of it.\n\n" +
			"The result is empty if the syntax is wrong. " +
			"The whole specification is also empty if its directory does not exist.",
		Args: []Arg{
			file,
			{Name: "default-spec", Help: "Gives the fields that are missing.", Optional: true},
			{Name: "related-spec", Help: "Gives those that are still missing, but not the version.", Optional: true},
			{Name: "field", Help: "The field to return. The default is all of them.", Optional: true,
				Keywords: parseFields},
			{Name: "parse-type", Help: "One of these, or both with a comma between.", Optional: true,
				Keywords: parseTypes},
		},
		Example: `$ WRITE SYS$OUTPUT F$PARSE("SYS$MANAGER:NOTES", ".TXT")
SYS$SYSROOT:[SYSMGR]NOTES.TXT;
$ WRITE SYS$OUTPUT F$PARSE("/usr/src/zlib.tar.gz",,, "NAME")
ZLIB^.TAR`,
		Call: parseFile,
	}, Function{
		Name: "F$SEARCH",
		Help: "Returns the full specification of a file, or an empty string if there is none.\n\n" +
			"With a wildcard, each call returns the next file that matches, and then an empty string. " +
			"A call with another specification starts again. With no version, only the newest of each file matches. " +
			"Each procedure level has searches of its own, so a subroutine may call itself to walk a tree.",
		Args: []Arg{file,
			{Name: "stream-id", Help: "A number that keeps this search apart from others.", Optional: true}},
		Example: `$ COPY NL: EMPTY.TXT
$ WRITE SYS$OUTPUT F$SEARCH("E*.TXT"), " [", F$SEARCH("E*.TXT"), "]"
DKA0:[...]EMPTY.TXT;1 []`,
		Call: searchFile,
	}, Function{
		Name: "F$DIRECTORY",
		Help: "Returns the default directory, without its device.",
		Example: `$ SET DEFAULT SYS$MANAGER
$ WRITE SYS$OUTPUT F$DIRECTORY()
[SYSMGR]`,
		Call: func(env Env, _ []Value) (Value, error) {
			_, directory, _ := strings.Cut(env.Process().Files().Default(), ":")
			return Str(directory), nil
		},
	}, Function{
		Name: "F$READLINK",
		Help: "Returns the text of a symbolic link, or an empty string for any other file.",
		Args: []Arg{file},
		Example: `$ CREATE/SYMLINK="../notes.txt" LATEST.TXT
$ WRITE SYS$OUTPUT F$READLINK("LATEST.TXT")
../notes.txt`,
		Call: readLink,
	})
}

func parseFile(env Env, args []Value) (Value, error) {
	field, err := chooseKeyword(args[3], parseFields, "")
	if err != nil {
		return Value{}, err
	}
	types, err := keywordSet(args[4], parseTypes)
	if err != nil {
		return Value{}, err
	}
	name := rms.Name{Spec: args[0].String(), Default: args[1].String(), Related: args[2].String()}
	options := rms.ParseOptions{
		NoConceal: types&noConceal != 0, MustExist: types&syntaxOnly == 0 && field == "",
		FileOnly: field == "NAME" || field == "TYPE" || field == "VERSION",
	}
	channel, rest, isOpen := cutOpenFile(env, name.Spec)
	if isOpen {
		name.Spec = executive.NullDevice + rest
	}
	parsed, err := env.Process().Files().Parse(name, options)
	if err != nil {
		return Str(""), nil
	}
	if isOpen {
		parsed.Device, parsed.Directory = channel+":", ""
	}
	switch field {
	case "NODE":
		return Str(parsed.Node), nil
	case "DEVICE":
		return Str(parsed.Device), nil
	case "DIRECTORY":
		return Str(parsed.Directory), nil
	case "NAME":
		return Str(parsed.Name), nil
	case "TYPE":
		return Str(parsed.Type), nil
	case "VERSION":
		return Str(parsed.Version), nil
	}
	return Str(parsed.String()), nil
}

// cutOpenFile splits a specification that starts with the name of a
// process-permanent file, which OpenVMS leaves untranslated. TT is a plain device.
func cutOpenFile(env Env, spec string) (name, rest string, isOpen bool) {
	name, rest, _ = strings.Cut(spec, ":")
	name = strings.ToUpper(name)
	n := env.Process().Names().Lookup(name)
	return name, rest, n != nil && n.Channel != 0 && name != "TT" && strings.HasPrefix(n.Text(), "_")
}

// maxSearches is how many wildcard searches one procedure level may have under way.
const maxSearches = 1024

type searchState struct {
	streams map[int32]searchStream
	// outer holds the streams of the procedure levels above this one.
	outer []map[int32]searchStream
	// seen holds the names of the files whose IDs were given out, for F$FID_TO_NAME.
	seen map[rms.FileID]string
}

type searchStream struct {
	spec   string
	search *rms.Search
	memory charge
}

func searchFile(env Env, args []Value) (Value, error) {
	p, state, spec, id := env.Process(), &env.State().searches, args[0].String(), args[1].Int()
	stream := state.streams[id]
	if stream.search == nil || stream.spec != spec {
		stream.spec, stream.search = spec, p.Files().Search(rms.Name{Spec: spec})
	}
	delete(state.streams, id)
	entry, err := stream.search.Next(p.Context())
	goesOn := err == nil && stream.search.Wild()
	if goesOn {
		err = state.keep(p, id, &stream)
	}
	if !goesOn || err != nil {
		stream.memory.release()
	}
	switch {
	case isAbsence(err):
		return Str(""), nil
	case err != nil:
		return Value{}, err
	}
	return Str(entry.String()), nil
}

// keep remembers a search for the next call with its number.
func (s *searchState) keep(p *executive.Process, id int32, stream *searchStream) error {
	if len(s.streams) >= maxSearches {
		return status.LIMIT.With("the number of searches", maxSearches)
	}
	if err := stream.memory.resize(p, len(stream.spec)+stream.search.Footprint()); err != nil {
		return err
	}
	if s.streams == nil {
		s.streams = map[int32]searchStream{}
	}
	s.streams[id] = *stream
	return nil
}

// isAbsence reports whether err says only that there is no such file within reach.
func isAbsence(err error) bool {
	for _, absence := range [...]status.Status{status.NMF, status.FNF, status.DNF, status.DEV, status.PRV, status.ACC} {
		if errors.Is(err, absence) {
			return true
		}
	}
	return false
}

func readLink(env Env, args []Value) (Value, error) {
	f, err := findFile(env, args[0], false)
	if err != nil || f.Mode&fs.ModeSymlink == 0 {
		return Str(""), err
	}
	return Str(f.Target), nil
}
