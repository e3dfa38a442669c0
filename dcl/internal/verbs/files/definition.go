package files

import (
	"cmp"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/fdl"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func fdlQualifier() cld.Qualifier {
	return cld.Qualifier{
		Name: "FDL", Kind: cld.File,
		Help: "A file in the File Definition Language, or its statements in quotes. The default type is .FDL.",
	}
}

func createFDLVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CREATE/FDL",
			Help: "Makes an empty sequential, relative or indexed file, as a definition describes it.",
			Example: `$ CREATE/FDL="FILE; ORGANIZATION indexed; KEY 0; LENGTH 4" PARTS.IDX
$ OPEN/READ/WRITE PARTS PARTS.IDX
$ WRITE PARTS "N200 nut"
$ WRITE PARTS "B100 bolt"
$ CLOSE PARTS
$ TYPE PARTS.IDX
B100 bolt
N200 nut`,
			Params: []cld.Param{{
				Name: "file-spec", Kind: cld.File, Optional: true,
				Help: "The file to make, if the definition does not name it.",
			}},
			Qualifiers: creationQualifiers(fdlQualifier()),
		},
		Image: "CREATEFDL", Success: status.RMSNormal,
		Run: as(status.FacilityFDL, runCreateFDL),
	}
}

func runCreateFDL(u utility) error {
	definition, err := u.definition(false)
	if err != nil {
		return err
	}
	name := definedName(rms.Name{Spec: u.Param(0)}, &definition)
	if err := definition.Check(); err != nil {
		return status.FDLCreate.With(u.Files().Expand(name)).Because(err)
	}
	out, err := u.createDefined(name, &definition, rms.Write)
	if err != nil {
		return err
	}
	if err := out.finishDefined(&definition, out.setFormat(formatOf(&definition))); err != nil {
		return err
	}
	u.log(status.CREATED, out)
	return u.applyOwnership(out.entry())
}

// definition reads what /FDL gives, and shows its faults. A strict command
// stops at a warning that has left out something which matters.
func (u utility) definition(strict bool) (fdl.Definition, error) {
	lines, err := u.definitionLines()
	if err != nil {
		return fdl.Definition{}, err
	}
	definition, faults := fdl.Parse(lines, time.Now().In(u.Process().Location()))
	for _, message := range faults.Messages {
		u.warn(message)
	}
	switch {
	case faults.Failed:
		return definition, status.FDLERROR
	case faults.Doubtful && strict:
		return definition, status.FDLWarning
	case len(faults.Messages) > 0:
		u.warn(status.FDLWarning.With())
	}
	return definition, nil
}

// warn shows a message that leaves the command's status alone.
func (u utility) warn(message *status.Error) { u.Report(message.Leaving(status.NORMAL)) }

func (u utility) definitionLines() (lines []string, _ error) {
	const maxLines = 10000
	text := u.Text("FDL")
	if text == "" {
		return nil, nil
	}
	if statements, quoted := strings.CutPrefix(text, `"`); quoted && !isHostPath(statements) {
		return []string{strings.ReplaceAll(strings.TrimSuffix(statements, `"`), `""`, `"`)}, nil
	}
	name := rms.Name{Spec: text, Default: ".FDL"}
	entry, err := u.Files().Find(u.Context(), name)
	if err != nil {
		return nil, status.OPENFDL.With(u.Files().Expand(name)).Because(err)
	}
	in, err := u.open(entry, status.SeverityFatal)
	if err != nil {
		return nil, err
	}
	defer in.close()
	for record, err := range in.records() {
		if len(lines) == maxLines {
			err = status.LIMIT.With("the number of lines in a file definition", maxLines)
		}
		if err == nil {
			err = u.memory.Take(3 * len(record)) // The parser makes copies.
		}
		if err != nil {
			return nil, err
		}
		lines = append(lines, string(record))
	}
	return lines, nil
}

// isHostPath tells the quoted name of a file from quoted statements, whose first word has no punctuation.
func isHostPath(quoted string) bool {
	first, _, _ := strings.Cut(strings.ReplaceAll(quoted, ";", " "), " ")
	return strings.ContainsAny(first, "/.")
}

// definedName completes a name from a definition.
func definedName(name rms.Name, definition *fdl.Definition) rms.Name {
	name.Spec, name.Default = cmp.Or(name.Spec, definition.Name), definition.Default
	return name
}

// createDefined opens an output with the organization and protection that a definition gives.
func (u utility) createDefined(name rms.Name, definition *fdl.Definition, access rms.Access) (*output, error) {
	options := rms.Options{Access: access}
	if definition.Organization != keyed.Sequential {
		definition.SettleProlog()
		options.Layout = &definition.Layout
	}
	if definition.Protection != "" {
		// The parser has checked it.
		code, _ := u.Files().Protection().Parse(definition.Protection, security.FileLetters)
		options.Protection = &code
	}
	return u.create(name, options, status.SeverityFatal)
}

// formatOf returns the record format that a definition gives a sequential file.
func formatOf(d *fdl.Definition) rms.Attributes {
	return rms.Attributes{
		Format: d.Format, Carriage: d.Carriage, RecordSize: d.RecordSize, ControlSize: d.ControlSize,
	}.Obeyed()
}

// finishDefined is [output.finish], and then gives the file the definition's attributes.
func (out *output) finishDefined(definition *fdl.Definition, failure error) error {
	if err := out.finish(failure); err != nil || out.entry() == nil {
		return err
	}
	info, err := out.Files().Stat(out.entry())
	attributes := info.Attributes
	attributes.Expires, attributes.NoBackup = definition.Expires, definition.NoBackup
	var change rms.Change
	if attributes != info.Attributes {
		change.Attributes = &attributes
	}
	if !definition.Created.IsZero() {
		change.Created = &definition.Created
	}
	if err == nil && change != (rms.Change{}) {
		err = out.Files().Modify(out.entry(), change)
	}
	return out.failure(status.CLOSEOUT, out.severity, out, err)
}
