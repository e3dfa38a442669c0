package files

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/fdl"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// analyzeQualifiers declares what the forms of ANALYZE/RMS_FILE have in common, followed by more.
func analyzeQualifiers(more ...cld.Qualifier) []cld.Qualifier {
	return slices.Concat(
		[]cld.Qualifier{{Name: "RMS_FILE", Positive: true, Help: "Examines a data file."}}, more,
		cld.Refuse("There are no buckets and areas to show.", "INTERACTIVE", "STATISTICS", "SUMMARY"))
}

func analyzeVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "ANALYZE/RMS_FILE/FDL",
			Help: "Writes the definition of a file's records and keys, with which CREATE/FDL and CONVERT make " +
				"another like it.",
			Example: `$ CREATE/FDL="RECORD; FORMAT FIXED; SIZE 80" CARDS.DAT
$ ANALYZE/RMS_FILE/FDL CARDS.DAT
$ CREATE/FDL=CARDS MORE.DAT
$ WRITE SYS$OUTPUT F$FILE_ATTRIBUTES("MORE.DAT", "MRS")
80`,
			Params: []cld.Param{fileList("File", "The file; only the first counts. The default type is .DAT.")},
			Qualifiers: analyzeQualifiers(
				cld.Qualifier{Name: "FDL", Positive: true, Help: "Describes it in the File Definition Language."},
				cld.Qualifier{
					Name: "OUTPUT", Kind: cld.File, Positive: true,
					Help: "Where the definition goes; by default the file's name with the type .FDL.",
				},
				cld.Refuse("It is a command of its own, without /FDL.", "CHECK")[0]),
		},
		Image: "ANALYZRMS",
		Run:   as(status.FacilityANALYZE, runAnalyze),
	}
}

func runAnalyze(u utility) error {
	in, err := u.openName(rms.Name{Spec: u.Param(0), Default: ".DAT"}, status.SeverityError)
	if err != nil {
		return err
	}
	defer in.close()
	definition, err := in.describe()
	if err != nil {
		return err
	}
	lines := definition.Lines()
	// A damaged file still gets its definition, since CONVERT needs that to save its records.
	var damage error
	if definition.Organization == keyed.Indexed {
		var counts []int
		counts, damage = in.verify()
		if damage == nil {
			lines = append(lines, fdl.Analysis(counts[0])...)
		}
	}
	listing, err := u.OpenOutput(rms.Name{Spec: u.Text("OUTPUT"), Default: in.entry.Spec().Name + ".FDL"})
	if err != nil {
		return err
	}
	for _, line := range lines {
		err = cmp.Or(err, listing.Put(u.Context(), line))
	}
	return cmp.Or(err, listing.Close(u.Context()), damage)
}

// describe returns the definition of a file, with the record format that its content shows if none is stored.
func (in *input) describe() (fdl.Definition, error) {
	file := in.file()
	if file == nil {
		return fdl.Definition{}, in.failure(status.OPENIN, in.severity, in.entry, status.DEV)
	}
	if file.Organization() != keyed.Sequential {
		layout, err := file.Layout()
		return fdl.Of(layout), in.readFailure(err)
	}
	info, err := in.Files().StatTarget(in.entry)
	definition := in.definitionOf(in.entry)
	definition.Format, definition.Carriage = in.recordAttributes(in.entry, info)
	return definition, in.readFailure(err)
}

// verify reads all of a file, and returns how many records it has, in each key if it has keys.
func (in *input) verify() (counts []int, err error) {
	if file := in.file(); file != nil && file.Organization() != keyed.Sequential {
		counts, err = file.Verify(in.Context())
		return counts, in.readFailure(err)
	}
	counts = []int{0}
	if in.form().Binary {
		return counts, nil
	}
	for _, err := range in.records() {
		if err != nil {
			return nil, err
		}
		counts[0]++
	}
	return counts, nil
}

func checkFileVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "ANALYZE/RMS_FILE",
			Help: "Reads files from end to end, and says whether each is sound. In an indexed file, every key must " +
				"lead to just the records that have it.",
			Example: `$ CREATE/FDL="FILE; ORGANIZATION indexed; KEY 0; LENGTH 4" PARTS.IDX
$ ANALYZE/RMS_FILE/NOOUTPUT PARTS.IDX
%ANLRMS-I-ERRORS, <...PARTS.IDX;1> 0 errors`,
			Params: []cld.Param{fileList("File", "The files to check. The default type is .DAT.")},
			Qualifiers: analyzeQualifiers(
				cld.Qualifier{Name: "CHECK", Help: "Checks the files, which is the default."},
				cld.Qualifier{
					Name: "OUTPUT", Kind: cld.File, Optional: true,
					Help: "Where the report goes. With /NOOUTPUT there is only one message for each file.",
				}),
		},
		Image: "ANALYZRMS", Listing: "ANALYZE.ANL", Success: status.AnalysisErrors.Inhibit(),
		Run: as(status.FacilityANALYZE, runCheckFile),
	}
}

func runCheckFile(u utility) error {
	files, err := u.requiredFiles(".DAT")
	for i := 0; i < len(files) && err == nil; i++ {
		err = u.carryOn(u.checkFile(files[i]))
	}
	return err
}

func (u utility) checkFile(entry *rms.Entry) error {
	in, err := u.open(entry, status.SeverityError)
	if err != nil {
		return err
	}
	defer in.close()
	report := []string{"", "Check RMS File Integrity", entry.String(), ""}
	definition, damage := in.describe()
	var counts []int
	if damage == nil {
		counts, damage = in.verify()
	}
	if stopped := context.Cause(u.Context()); stopped != nil {
		return stopped
	}
	faults, verdict := 0, "NO errors"
	if damage == nil {
		report = append(report, "\tFile Organization: "+strings.ToLower(organizationName(definition.Organization)),
			fmt.Sprint("\tCount of Data Records: ", counts[0]))
		for key, count := range counts[1:] {
			report = append(report, fmt.Sprintf("\tCount of Records in Key %d: %d", key+1, count))
		}
	} else {
		faults, verdict = 1, "1 error"
		u.Report(damage)
	}
	if !u.Negated("OUTPUT") {
		err = u.Print(append(report, "", "The analysis uncovered "+verdict+".")...)
	}
	u.Report(status.AnalysisErrors.With(entry, faults))
	return err
}

func organizationName(o keyed.Organization) string {
	return [...]string{keyed.Sequential: "Sequential", keyed.Relative: "Relative", keyed.Indexed: "Indexed"}[o]
}
