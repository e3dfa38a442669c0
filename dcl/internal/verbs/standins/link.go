package standins

import (
	"strings"
	"time"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func link(r *run) error {
	if len(r.line.files) == 0 {
		return status.INSFPRM
	}
	list, namesake := inputList{run: r}, r.line.files[0].spec
	for _, f := range r.line.files {
		if f.qualifiers.has("EXECUTABLE") || f.qualifiers.has("SHAREABLE") {
			namesake = f.spec
		}
		if !f.qualifiers.has("OPTIONS") {
			list.find(f.spec, linkedType(f))
		} else if err := r.checkOptions(list.find(f.spec, ".OPT")); err != nil {
			return err
		}
	}
	if r.missing > 0 {
		return nil
	}
	given := r.line.all()
	image := output{qualifier: "EXECUTABLE", fileType: ".EXE", usual: true, runs: true}
	if given.has("SHAREABLE") {
		image.qualifier = "SHAREABLE"
	}
	if spec, _, _ := given.find(image.qualifier); r.baseName(spec) != "" {
		namesake = spec
	}
	return r.makeOutputs(given, namesake, image,
		output{qualifier: "MAP", fileType: ".MAP"},
		output{qualifier: "SYMBOL_TABLE", fileType: ".STB"},
		output{qualifier: "DSF", fileType: ".DSF"})
}

func linkedType(f file) string {
	if f.qualifiers.has("LIBRARY") || f.qualifiers.has("INCLUDE") {
		return ".OLB"
	}
	return ".OBJ"
}

// checkOptions looks for the files that an options file names. It does nothing for nil.
func (r *run) checkOptions(options *rms.Entry) error {
	if options == nil {
		return nil
	}
	// A symbol vector may run to any length, so only a list of files is held.
	const maxList = 1 << 16
	list, starts, isSetting := "", true, false
	for text, err := range r.files.Lines(options) {
		if err != nil {
			return err
		}
		text, _, _ = strings.Cut(text, "!")
		text, continues := strings.CutSuffix(syntax.TrimBlanks(text), "-")
		if starts {
			isSetting = setsOption(text)
		}
		if !isSetting {
			list += text
		}
		if len(list) > maxList {
			return status.LIMIT.With("a line of an options file", maxList)
		}
		starts = !continues
		if continues {
			continue
		}
		if err := r.checkOptionFiles(list); err != nil {
			return err
		}
		list = ""
	}
	return r.checkOptionFiles(list)
}

// setsOption reports whether a line is NAME=value, and names no input. CLUSTER= may.
func setsOption(text string) bool {
	length := syntax.NameLength(text)
	assigns := strings.HasPrefix(syntax.SkipBlanks(text[length:]), "=")
	return assigns && !isCluster(text)
}

func isCluster(text string) bool {
	name, _, assigns := strings.Cut(text, "=")
	name = syntax.Upcase(syntax.TrimBlanks(name))
	return assigns && len(name) > 1 && strings.HasPrefix("CLUSTER", name)
}

func (r *run) checkOptionFiles(text string) error {
	if isCluster(text) {
		// The files follow a name, an address and a number of pages.
		fields := strings.SplitN(text+",,,", ",", 4)
		text = strings.Trim(fields[3], ", \t")
	}
	line, err := scan(text)
	if err != nil {
		return err
	}
	list := inputList{run: r}
	for _, f := range line.files {
		if f.qualifiers.has("SHAREABLE") {
			list.find(f.spec, ".EXE", "SYS$SHARE:.EXE")
		} else {
			list.find(f.spec, linkedType(f))
		}
	}
	return nil
}

// librarian stands in for LIBRARY on objects, macros and shareable images. It keeps no modules.
func librarian(r *run) error {
	if len(r.line.files) == 0 {
		return status.INSFPRM
	}
	given, spec, modules := r.line.all(), r.line.files[0].spec, r.line.files[1:]
	libraryType, moduleType := ".OLB", ".OBJ"
	switch {
	case given.has("MACRO"):
		libraryType, moduleType = ".MLB", ".MAR"
	case given.has("SHARE"):
		moduleType = ".EXE"
	}
	var library *rms.Entry
	if !given.has("CREATE") {
		library = (&inputList{run: r}).find(spec, libraryType)
	}
	list := inputList{run: r}
	for _, f := range modules {
		list.findWild(f.spec, moduleType)
	}
	if r.missing > 0 {
		return nil
	}
	var outputs []output
	if listing, _, _ := given.find("LIST"); listing != "" {
		outputs = append(outputs, output{qualifier: "LIST", fileType: ".LIS"})
	}
	var err error
	switch {
	case given.has("CREATE"):
		err = r.create(rms.Name{Spec: r.asTyped(spec), Default: libraryType}, false)
	case given.has("COMPRESS"):
		outputs = append(outputs, output{qualifier: "OUTPUT", fileType: libraryType, usual: true})
	case given.has("EXTRACT"):
		outputs = append(outputs, output{qualifier: "OUTPUT", fileType: moduleType, usual: true})
	case library != nil && library.OnDisk() && len(modules) > 0:
		// Procedures compare its date with those of their objects. It may be a real library, so it is not written.
		touch := rms.Change{Modified: new(time.Now())}
		err = r.files.Failure(status.OPENOUT, library, r.Files().Modify(library, touch))
	}
	if err != nil {
		return err
	}
	return r.makeOutputs(given, spec, outputs...)
}

// findWild checks that a specification, which may have wildcards, matches some file.
func (l *inputList) findWild(spec, fileType string) {
	name := l.name(spec, fileType)
	entry, err := l.Files().Search(name).Next(l.Context())
	if err != nil {
		l.lacks(name, err)
		return
	}
	l.follow(entry)
}
