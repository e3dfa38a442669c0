// Package messages holds the commands for a site's own messages: MESSAGE, SET
// MESSAGE, and the one use of LINK that lies between them.
//
// On OpenVMS the source x.MSG becomes an object and then an image. Here x.OBJ
// and x.EXE are the source again under a mark, and SET MESSAGE compiles whichever it finds.
package messages

import (
	"cmp"
	"fmt"
	"slices"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/msgfile"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// mark is the first line of the objects and images that are made here.
const mark = "! dclsh message file 1"

// Verbs returns the commands.
func Verbs() []interp.Verb { return []interp.Verb{messageVerb(), linkVerb(), setMessageVerb()} }

func filesOf(c *interp.Call, facility status.Facility) textfile.Files {
	return textfile.Files{Call: c, Facility: facility, Severity: status.SeverityError}
}

func messageVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MESSAGE", WasAbsent: true, Data: cld.IgnoresData,
			Help: "Checks the source of a message file, and makes an object file of it.\n\n" +
				"LINK/SHAREABLE makes an image of the object, for SET MESSAGE. Both steps are optional, " +
				"since SET MESSAGE reads the source too. No compiler can use the object.",
			Params: []cld.Param{{
				Name: "file-spec", Prompt: "File", Kind: cld.File, List: true,
				Help: "The sources, which make one object. The default type is .MSG.",
			}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "OBJECT", Kind: cld.File, Optional: true,
					Help: "Names the object. The default is the first source's name, with the type .OBJ."},
				{Name: "LIST", Kind: cld.File, Optional: true,
					Help: "Lists the value of each message. " +
						"The default is the first source's name, with the type .LIS."},
			},
				cld.Ignore("The object always holds the whole source, and no program is linked with it.",
					"FILE_NAME", "SYMBOLS", "TEXT"),
				cld.Refuse("There is no compiler of definitions for other languages.", "SDL"),
			),
			Example: `$ CREATE APP.MSG
.FACILITY APP,1002
LATE <the run is late> /WARNING
$ MESSAGE/LIST=SYS$OUTPUT APP
0BEA8008  %APP-W-LATE, the run is late`,
		},
		Image: "MESSAGE", Success: status.NORMAL.Inhibit(), Run: message,
	}
}

func message(c *interp.Call) error {
	files := filesOf(c, status.FacilityMESSAGE)
	sources, err := findAll(files, ".MSG")
	if err != nil {
		return err
	}
	memory := budget.New(c.Process())
	defer memory.Close()
	compiled, err := compile(files, memory, sources...)
	if err != nil {
		return err
	}
	name := sources[0].Spec().Name
	if c.Has("LIST") {
		_, err := files.Write(rms.Name{Spec: c.Text("LIST"), Default: name + ".LIS"}, compiled.list)
		if err != nil {
			return err
		}
	}
	if c.Negated("OBJECT") {
		return nil
	}
	_, err = files.Write(rms.Name{Spec: c.Text("OBJECT"), Default: name + ".OBJ"}, compiled.store)
	return err
}

// findAll finds the files of the first parameter.
func findAll(files textfile.Files, defaultType string) (entries []*rms.Entry, _ error) {
	related := ""
	for _, spec := range files.Call.Params(0).Texts() {
		entry, err := files.Find(rms.Name{Spec: spec, Default: defaultType, Related: related})
		if err != nil {
			return nil, err
		}
		if entry.OnDisk() {
			related = entry.Spec().Device + entry.Spec().Directory
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// A source is the lines of one or more files, with the messages that they define.
type source struct {
	lines    []string
	messages []status.Message
	// cost is about how much memory the messages take.
	cost int
}

// compile reads sources. It reports the lines that are wrong, and then returns an error.
func compile(files textfile.Files, memory *budget.Budget, entries ...*rms.Entry) (*source, error) {
	const (
		maxSize, maxErrors = 1 << 20, 10
		// A line can define a message, or a symbol for every two of its bytes.
		lineCost, byteCost, messageCost = 32, 32, 256
	)
	var compiler msgfile.Compiler
	s, size, wrong := &source{}, 0, 0
	check := func(err error, number int, entry *rms.Entry) {
		if err != nil {
			files.Call.Report(status.MSGBADLINE.With(err.Error(), number, entry))
			wrong++
		}
	}
	for _, entry := range entries {
		number := 0
		for line, err := range files.Lines(entry) {
			number, size = number+1, size+len(line)+1
			if err == nil && size > maxSize {
				err = status.LIMIT.With("the source of a message file", maxSize)
			}
			if err == nil {
				err = memory.Take(lineCost + byteCost*len(line))
			}
			if err != nil {
				return nil, err
			}
			s.lines = append(s.lines, line)
			check(compiler.Line(line), number, entry)
			if wrong == maxErrors {
				return nil, status.MSGBADLINE.Inhibit()
			}
		}
		check(compiler.End(), number, entry)
		s.lines = append(s.lines, "", ".END")
	}
	if wrong > 0 {
		return nil, status.MSGBADLINE.Inhibit()
	}
	s.messages = compiler.Messages
	s.cost = size + messageCost*len(s.messages)
	return s, nil
}

func (s *source) store(put func(string) error) error {
	for _, line := range slices.Concat([]string{mark}, s.lines) {
		if err := put(line); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) list(put func(string) error) error {
	for _, m := range s.messages {
		if err := put(fmt.Sprintf("%08X  %s", uint32(m.Status), m.Format(status.AllParts))); err != nil {
			return err
		}
	}
	return nil
}

// isMarked reports whether MESSAGE or LINK made a file here.
func isMarked(c *interp.Call, entry *rms.Entry) (bool, error) {
	if !entry.OnDisk() {
		return false, nil
	}
	stream, err := c.Files().OpenEntry(c.Context(), entry, rms.Options{Share: rms.ShareWrite})
	if err != nil {
		return false, err
	}
	defer stream.Close(c.Context())
	file, isFile := stream.(*rms.File)
	if !isFile {
		return false, nil
	}
	start := make([]byte, len(mark))
	n, _ := file.ReadAt(start, 0) // A file that is too short is not one.
	return string(start[:n]) == mark, nil
}

// linkVerb declares LINK as absent, except where it makes a message file.
func linkVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{Name: "LINK", Absent: true},
		Exception: &interp.Exception{Applies: linksMessages, Verb: interp.Verb{
			Syntax: cld.Syntax{
				Name:   "LINK",
				Params: []cld.Param{{Name: "file-spec", Kind: cld.File, List: true}},
				Qualifiers: slices.Concat([]cld.Qualifier{
					{Name: "SHAREABLE", Kind: cld.File, Optional: true},
					{Name: "EXECUTABLE", Kind: cld.File, Optional: true},
				},
					cld.Ignore("Messages have no code.",
						"CONTIGUOUS", "DEBUG", "SYSLIB", "SYSSHR", "TRACEBACK", "USERLIBRARY"),
					cld.Refuse("There is nothing to map.", "MAP"),
				),
			},
			Image: "LINK", Success: status.NORMAL.Inhibit(), Run: link,
		}},
	}
}

func linksMessages(c *interp.Call) bool {
	objects, err := findAll(filesOf(c, status.FacilityMESSAGE), ".OBJ")
	return err == nil && !slices.ContainsFunc(objects, func(object *rms.Entry) bool {
		marked, _ := isMarked(c, object)
		return !marked
	})
}

func link(c *interp.Call) error {
	files := filesOf(c, status.FacilityMESSAGE)
	objects, err := findAll(files, ".OBJ")
	if err != nil {
		return err
	}
	memory := budget.New(c.Process())
	defer memory.Close()
	compiled, err := compile(files, memory, objects...)
	if err != nil || (c.Negated("EXECUTABLE") && !c.Has("SHAREABLE")) {
		return err
	}
	image := rms.Name{Spec: cmp.Or(c.Text("SHAREABLE"), c.Text("EXECUTABLE")), Default: objects[0].Spec().Name + ".EXE"}
	_, err = files.Write(image, compiled.store)
	return err
}
