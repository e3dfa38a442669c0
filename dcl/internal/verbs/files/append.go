package files

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

func appendVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "APPEND", Data: cld.IgnoresData,
			Help: "Adds files to the end of another. Text is added line by line, in the form that the output has; " +
				"anything else byte for byte. If an input cannot be added in full, none of it is.",
			Example: `$ CREATE TODAY.LOG
$ APPEND/NEW_VERSION/LOG TODAY.LOG YEAR.LOG
%APPEND-I-CREATED, ...YEAR.LOG;1 created
%APPEND-S-APPENDED, ...TODAY.LOG;1 appended to ...YEAR.LOG;1 (0 records)`,
			Params: []cld.Param{
				fileList("From", "The files to add."),
				outputFile("To", "The file that they are added to. A name or type that is left out is that of the input."),
			},
			Qualifiers: transferQualifiers("added", []cld.Qualifier{
				{Name: "NEW_VERSION", Help: "Makes the output if it does not exist."},
			}, cld.Ignore(linksAreFollowed, "SYMLINK")),
			Conflicts: dateConflicts(),
		},
		Image: "COPY",
		Run:   as(status.FacilityAPPEND, runAppend),
	}
}

func runAppend(u utility) error {
	files, err := u.selectFiles("", u.own(status.OPENIN, status.SeverityError))
	if err != nil {
		return err
	}
	files.onlyData = true
	sources, err := files.all()
	if err != nil {
		return err
	}
	target := rms.Name{Spec: u.Param(1)}
	eachItsOwn := u.parse(target).Wild != 0
	for _, source := range sources {
		if target.Source == nil || eachItsOwn {
			target.Source = source
		}
		yes, err := u.confirmed("APPEND %s to %s ?", source, u.Param(1))
		if yes {
			err = u.appendFile(source, target)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// appendFile adds one file to another. Only a fault of the output is an error.
func (u utility) appendFile(source *rms.Entry, target rms.Name) error {
	if u.readsOutput(target, []*rms.Entry{source}) {
		return u.carryOn(u.failure(status.OPENIN, status.SeverityError, source, status.FLK))
	}
	in, err := u.open(source, status.SeverityError)
	if err != nil {
		return u.carryOn(err)
	}
	defer in.close()
	isNew := u.Has("NEW_VERSION") && u.existing(target) == nil
	options := rms.Options{Access: rms.Append, CreateIf: isNew}
	if isNew && isKeyed(in.stream) {
		like := u.definitionOf(source)
		options.Layout = &like.Layout
	}
	out, err := u.create(target, options, status.SeverityError)
	if err != nil {
		return err
	}
	if file, ok := out.stream.(*rms.File); ok && file.Organization() == keyed.Indexed {
		_ = file.Rewind(u.Context()) // The first record may then have any key.
	}
	if isNew {
		u.Report(u.own(status.CREATED, status.SeverityInfo).With(out))
	}
	added, err := out.copyText(in)
	if err := out.finish(err); err != nil {
		return err
	}
	u.log(status.AppendedRecords, source, out, added.records)
	return u.applyOwnership(out.entry())
}

// copyText adds an input's bytes, unless it is text in another form than the output's.
func (out *output) copyText(in *input) (tally, error) {
	if storedForm(in.stream).Stored || storedForm(out.stream).Stored {
		return out.addStored(in)
	}
	form := in.form()
	if form.Binary {
		return out.copyExactly(in)
	}
	file, toDisk := out.stream.(*rms.File)
	sameForm := toDisk && file.EndLine() == form
	if sameForm && form.Plain() && !form.BOM && in.entry.OnDisk() {
		return out.copyExactly(in)
	}
	return out.copyRecords(in)
}
