package files

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// creationQualifiers declares what the forms of CREATE have in common, followed by more.
func creationQualifiers(more ...cld.Qualifier) []cld.Qualifier {
	return slices.Concat([]cld.Qualifier{
		{Name: "LOG", Help: "Names what was made."},
		ownerQualifier("OWNER_UIC"),
		protectionQualifier("Its protection"),
	}, cld.Ignore(hostPlacesFiles, "ALLOCATION", "VOLUME"), more)
}

func createVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CREATE", Data: cld.ReadsData,
			Help: "Makes a text file from what follows. In a procedure that is the lines up to the next one that " +
				"starts with a dollar sign; at a terminal it is what you type, up to Ctrl-Z.",
			Example: `$ CREATE NOTE.TXT
This line goes into the file.
$ TYPE NOTE.TXT
This line goes into the file.`,
			Params: []cld.Param{fileList("File", "The files to make.")},
			Qualifiers: creationQualifiers(cld.Qualifier{
				Name: "SYMLINK", Kind: cld.Text, Help: "Makes a symbolic link that holds this host path, in quotes.",
			}),
		},
		Image: "CREATE",
		Run:   as(status.FacilityCREATE, runCreate),
	}
}

func runCreate(u utility) error {
	for _, item := range (&selection{utility: u}).items() {
		create := u.createText
		if u.Has("SYMLINK") {
			create = u.createSymlink
		}
		if err := create(item.Name); err != nil {
			return err
		}
	}
	return nil
}

func (u utility) createText(name rms.Name) error {
	options := rms.Options{Access: rms.Write}
	if u.Has("PROTECTION") {
		code, err := changeProtection(u.Files().Protection(), u.Values("PROTECTION"))
		if options.Protection = &code; err != nil {
			return err
		}
	}
	// The file is not made whole, since what was typed before Ctrl-Y should stay.
	stream, err := u.Files().Open(u.Context(), name, options)
	if err != nil {
		return u.failure(status.OPENOUT, status.SeverityError, u.Files().Expand(name), err)
	}
	out, from := &output{u, stream, status.SeverityError}, u.Input()
	for err == nil {
		var record string
		if record, err = get(u.Context(), from); err == nil {
			err = out.put(record)
		}
	}
	if err == io.EOF {
		err = nil
	}
	if err := cmp.Or(out.finish(nil), err); err != nil {
		return err
	}
	u.log(status.CREATED, out)
	return u.applyOwnership(out.entry())
}

func (u utility) createSymlink(name rms.Name) error {
	link, err := u.Files().Symlink(u.Text("SYMLINK"), name)
	if err != nil {
		return u.failure(status.SYMLINKERR, status.SeverityError, u.Files().Expand(name), err)
	}
	u.log(status.CREATED, link)
	return nil
}

func createDirectoryVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CREATE/DIRECTORY",
			Help: "Makes directories, and any that are missing above them. " +
				"One that exists is left as it is, with a message unless /NOLOG is given.",
			Example: `$ CREATE/DIRECTORY/LOG [.WORK.OLD]
%CREATE-I-CREATED, ....WORK.OLD] created`,
			Params:     []cld.Param{{Name: "directory-spec", Prompt: "File", Kind: cld.File, List: true, Help: "The directories to make."}},
			Qualifiers: creationQualifiers(versionLimitQualifier("each file made in it")),
		},
		Image: "CREATE",
		Run:   as(status.FacilityCREATE, runCreateDirectory),
	}
}

func runCreateDirectory(u utility) error {
	if _, err := u.change(nil, rms.Info{}); err != nil {
		return err
	}
	var outcome error
	for _, value := range u.Params(0) {
		entry, created, err := u.Files().MakeDirectory(rms.Name{Spec: value.Text})
		if errors.Is(err, status.DEV) {
			err = status.NOSUCHDEV
		} else if errors.Is(err, status.PRV) {
			err = status.NOPRIV
		}
		switch exists := u.own(status.EXISTS, status.SeverityInfo); {
		case err != nil:
			u.Report(u.failure(status.DIRNOTCRE, status.SeverityError, value.Text, err))
			outcome = u.own(status.DIRNOTCRE, status.SeverityError).Inhibit()
		case created:
			u.log(status.CREATED, inside(entry.Spec()))
			if err := u.applyOwnership(entry); err != nil {
				return err
			}
		case !u.Negated("LOG"):
			u.Report(exists.With(value.Text))
			outcome = cmp.Or(outcome, error(exists.Inhibit()))
		}
	}
	return outcome
}
