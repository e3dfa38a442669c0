package messages

import (
	"errors"
	"slices"
	"strings"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// systemFiles are the message files that OpenVMS has in SYS$MESSAGE.
const systemFiles = `CLIUTLMSG DBGTBKMSG DECW$TERMINALMSG DECW$XLIBMSG FILMNTMSG LMF_MESSAGE NETWRKMSG PASMSG PLIMSG
	PRGDEVMSG RPGMSG SHRIMGMSG SORTMSG SYSMGTMSG SYSMSG TCPIP$MSG TECOMSG TPUMSG UCX$MSG VAXCMSG VMSINSTAL_LANGUAGE
	VMSLICENSE_LANGUAGE`

func setMessageVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET MESSAGE",
			Help: `Chooses the parts of messages that are shown, or adds a file of your own messages.

With all four parts off nothing is shown, but $STATUS is still set.`,
			Params: []cld.Param{{
				Name: "file-spec", Kind: cld.File, Optional: true,
				Help: "A message file, which takes the place of any other. If its .EXE is missing, " +
					"or is an image from OpenVMS, the source of the same name with the type .MSG is read.",
			}},
			Qualifiers: []cld.Qualifier{
				{Name: "FACILITY", Help: "Shows the name of the facility."},
				{Name: "SEVERITY", Help: "Shows the letter of the severity."},
				{Name: "IDENTIFICATION", Help: "Shows the short name of the message."},
				{Name: "TEXT", Help: "Shows the text."},
				{Name: "DELETE", Help: "Stops using the message file."},
			},
			Example: `$ SET MESSAGE/NOFACILITY/NOSEVERITY/NOIDENTIFICATION
$ CLOSE NOT_OPEN
File has not been opened by DCL - check logical name`,
		},
		Control: setMessage, Success: status.NORMAL.Inhibit(), Image: "SETP0",
	}
}

func setMessage(c *interp.Call, in *interp.Interp) error {
	var err error
	switch {
	case c.Param(0) != "":
		err = load(filesOf(c, status.FacilitySET), in)
	case c.Has("DELETE"):
		err = in.SetMessageFile(nil, 0)
	}
	if err != nil {
		return err
	}
	c.Process().Configure(func(settings *executive.Settings) {
		for name, part := range map[string]status.Parts{
			"FACILITY": status.FacilityPart, "SEVERITY": status.SeverityPart,
			"IDENTIFICATION": status.IdentPart, "TEXT": status.TextPart,
		} {
			if c.Has(name) {
				settings.Messages |= part
			} else if c.Negated(name) {
				settings.Messages &^= part
			}
		}
	})
	return nil
}

func load(files textfile.Files, in *interp.Interp) error {
	c := files.Call
	entry, err := locate(files, rms.Name{Spec: c.Param(0), Default: ".EXE"})
	inSystemFolder := rms.Name{Spec: c.Param(0), Default: "SYS$MESSAGE:.EXE"}
	if errors.Is(err, status.FNF) {
		if found, failure := locate(files, inSystemFolder); failure == nil {
			entry, err = found, nil
		}
	}
	switch {
	case err != nil && isSystemFile(c, inSystemFolder):
		// The system's messages that there are here are always in use.
		return in.SetMessageFile(nil, 0)
	case err != nil:
		return err
	}
	memory := budget.New(c.Process())
	defer memory.Close()
	compiled, err := compile(files, memory, entry)
	if err != nil {
		return err
	}
	return in.SetMessageFile(status.NewFile(compiled.messages), compiled.cost)
}

// locate returns the file to compile for a name: the file itself if it is a
// source or was made here, and otherwise the source or the object beside it.
func locate(files textfile.Files, name rms.Name) (*rms.Entry, error) {
	c := files.Call
	parsed, err := c.Files().Parse(name, rms.ParseOptions{})
	if err != nil {
		return nil, files.Failure(status.OPENIN, name.Spec, err)
	}
	image, missing := files.Find(name)
	if missing == nil {
		marked, err := isMarked(c, image)
		if marked || !strings.EqualFold(parsed.Type, ".EXE") {
			return image, nil
		}
		if err != nil {
			return nil, files.Failure(status.OPENIN, image, err)
		}
	}
	for _, fileType := range []string{".MSG", ".OBJ"} {
		// As a default, the name keeps any search list that it has.
		entry, err := c.Files().FindOne(rms.Name{Spec: fileType + ";0", Default: name.Spec, Related: name.Default})
		if err != nil {
			continue
		}
		if marked, _ := isMarked(c, entry); marked || fileType == ".MSG" {
			return entry, nil
		}
	}
	if missing == nil {
		missing = files.Failure(status.OPENIN, image, status.MSGNOSOURCE.With(parsed.Name+".MSG"))
	}
	return nil, missing
}

func isSystemFile(c *interp.Call, name rms.Name) bool {
	options := rms.ParseOptions{NoConceal: true}
	given, err := c.Files().Parse(name, options)
	folder, _ := c.Files().Parse(rms.Name{Spec: "SYS$MESSAGE:"}, options)
	inFolder := err == nil && given.Device == folder.Device && given.Directory == folder.Directory
	return inFolder && slices.Contains(strings.Fields(systemFiles), strings.ToUpper(given.Name))
}
