package standins

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// compiler returns the stand-in for a compiler whose sources have one of the types.
func compiler(types ...string) func(*run) error {
	return func(r *run) error {
		if len(r.line.files) == 0 && !r.line.qualifiers.has("VERSION") {
			return status.INSFPRM
		}
		list := inputList{run: r}
		for files := r.line.files; len(files) > 0; {
			length := 1
			for length < len(files) && files[length].separator == '+' {
				length++
			}
			if err := list.compile(files[:length], types); err != nil {
				return err
			}
			files = files[length:]
		}
		return nil
	}
}

// compile makes one object of files that plus signs join. It is named after the last source.
func (l *inputList) compile(files []file, types []string) error {
	missing, last := l.missing, files[0].spec
	for _, f := range files {
		if f.qualifiers.has("LIBRARY") {
			l.find(f.spec, ".TLB", ".MLB")
			continue
		}
		last = f.spec
		if err := l.read(f.spec, types...); err != nil {
			return err
		}
	}
	if l.missing > missing {
		return nil
	}
	given := l.line.with(files)
	return l.makeOutputs(given, last,
		output{qualifier: "OBJECT", fileType: ".OBJ", usual: !given.has("PREPROCESS_ONLY")},
		output{qualifier: "PREPROCESS_ONLY", fileType: ".I"},
		output{qualifier: "LIST", fileType: ".LIS"},
		output{qualifier: "DIAGNOSTICS", fileType: ".DIA"},
		output{qualifier: "ANALYSIS_DATA", fileType: ".ANA"})
}

// readAll reads every file of the command, and reports whether all were there.
func (r *run) readAll(fileType string) (complete bool, _ error) {
	if len(r.line.files) == 0 {
		return false, status.INSFPRM
	}
	list := inputList{run: r}
	for _, f := range r.line.files {
		if err := list.read(f.spec, fileType); err != nil {
			return false, err
		}
	}
	return r.missing == 0, nil
}

func setCommand(r *run) error {
	given := r.line.all()
	if len(r.line.files) == 0 && given.has("DELETE") {
		return nil
	}
	if complete, err := r.readAll(".CLD"); !complete {
		return err
	}
	return r.makeOutputs(given, r.line.files[0].spec,
		output{qualifier: "OBJECT", fileType: ".OBJ"},
		output{qualifier: "OUTPUT", fileType: ".EXE"},
		output{qualifier: "LISTING", fileType: ".LIS"})
}

func runoff(r *run) error {
	// An index or a table of contents is made from the intermediate files of earlier runs.
	given, inputType, outputType := r.line.all(), ".RNO", ""
	switch {
	case given.has("CONTENTS"):
		inputType, outputType = ".BRN", ".RNT"
	case given.has("INDEX"):
		inputType, outputType = ".BRN", ".RNX"
	}
	if complete, err := r.readAll(inputType); !complete {
		return err
	}
	for _, f := range r.line.files {
		text := output{qualifier: "OUTPUT", fileType: outputType, usual: true}
		if outputType == "" {
			text.fileType = r.runoffType(f.spec)
		}
		if err := r.makeOutputs(given, f.spec, text, output{qualifier: "INTERMEDIATE", fileType: ".BRN"}); err != nil {
			return err
		}
	}
	return nil
}

// runoffType returns the type of the text that RUNOFF makes of a source.
func (r *run) runoffType(source string) string {
	types := map[string]string{
		".RNB": ".BLB", ".RNC": ".CCO", ".RND": ".DOC", ".RNE": ".ERR", ".RNH": ".HLP", ".RNL": ".PLM",
		".RNM": ".MAN", ".RNP": ".OPR", ".RNS": ".STD", ".RNT": ".MEC", ".RNX": ".MEX",
	}
	parsed, _ := r.Files().Parse(rms.Name{Spec: source}, rms.ParseOptions{FileOnly: true})
	if fileType, known := types[syntax.Upcase(parsed.Type)]; known {
		return fileType
	}
	return ".MEM"
}

// tpuQualifiers are declared because EDIT has other forms, which a qualifier chooses between.
func tpuQualifiers() []cld.Qualifier {
	return slices.Concat(
		cld.Ignore("No editor runs.", "CHARACTER_SET", "CREATE", "DEBUG", "DISPLAY", "INTERFACE", "JOURNAL",
			"MODIFY", "READ_ONLY", "RECOVER", "SECTION", "START_POSITION", "WORK", "WRITE"),
		[]cld.Qualifier{
			{Name: "COMMAND", Kind: cld.File, Optional: true, Help: "Names a file that must exist."},
			{Name: "INITIALIZATION", Kind: cld.File, Optional: true, Help: "Names a file that must exist."},
			{Name: "OUTPUT", Kind: cld.File, Optional: true, Help: "Names a file to make."},
		})
}

// editTPU leaves the file that is edited as it is.
func editTPU(r *run) error {
	defer r.skipData()
	given := r.line.all()
	for _, script := range []struct{ qualifier, fileType string }{{"COMMAND", ".TPU"}, {"INITIALIZATION", ".EVE"}} {
		if spec, _, _ := given.find(script.qualifier); spec != "" {
			(&inputList{run: r}).find(spec, script.fileType)
		}
	}
	edited := ""
	if len(r.line.files) > 0 {
		edited = r.line.files[0].spec
	}
	if edited != "" && !given.has("CREATE") {
		(&inputList{run: r}).find(edited, "")
	}
	if spec, _, _ := given.find("OUTPUT"); spec != "" && r.missing == 0 {
		return r.create(rms.Name{Spec: r.asTyped(spec), Related: r.asTyped(edited)}, false)
	}
	return nil
}
