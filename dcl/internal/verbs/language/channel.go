package language

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/batch"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func channelParam() cld.Param {
	return cld.Param{Name: "logical-name", Prompt: "Log name", Kind: cld.LogicalName}
}

func errorQualifier() cld.Qualifier {
	return cld.Qualifier{
		Name: "ERROR", Kind: cld.Label, Positive: true,
		Help: "Goes to a label, with no message, if the command fails. $STATUS holds the reason.",
	}
}

// endQualifier declares /END_OF_FILE where OpenVMS takes it, though its manual does not say so.
func endQualifier() cld.Qualifier {
	return cld.Yielding(cld.Ignore("Only READ can meet the end of a file.", "END_OF_FILE")...)[0]
}

const recordExample = `$ OPEN/WRITE OUT NOTES.TXT
$ WRITE OUT "Two and two are ", 2 + 2
$ CLOSE OUT
$ OPEN/READ IN NOTES.TXT
$ READ IN LINE
$ CLOSE IN
$ SHOW SYMBOL LINE
  LINE = "Two and two are 4"`

func channelVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "OPEN", Example: recordExample,
			Help: `Opens a file, a mailbox or a device for READ and WRITE.

The file stays open until CLOSE, even after the procedure has ended. If the name is already open, nothing happens.`,
			Params: []cld.Param{
				channelParam(),
				{Name: "file-spec", Prompt: "File", Kind: cld.File, Help: "The default type is .DAT."},
			},
			Qualifiers: []cld.Qualifier{
				{
					Name: "READ",
					Help: "Opens an existing file for reading, which is the default. With /WRITE, records can be " +
						"updated and added.",
				},
				{Name: "WRITE", Help: "Makes a new version of the file, unless /READ is given too."},
				{Name: "APPEND", Help: "Opens an existing file to add records at its end."},
				{
					Name: "SHARE", Kind: cld.OneOf, Default: "WRITE", Help: "Lets others open the file meanwhile.",
					Keywords: []cld.Keyword{
						{Name: "READ", Help: "They may read it."},
						{Name: "WRITE", Help: "They may read and write it."},
					},
				},
				errorQualifier(), endQualifier(),
			},
			Conflicts: [][]string{{"WRITE", "APPEND"}},
		},
		Control: open,
	}, {
		Syntax: cld.Syntax{
			Name: "CLOSE", Example: recordExample,
			Help:   "Closes a file that OPEN opened, and deletes its logical name.",
			Params: []cld.Param{channelParam()},
			Qualifiers: []cld.Qualifier{
				{
					Name: "LOG",
					Help: "Warns if the name is not open, which is the default. With /NOLOG that is a success.",
				},
				errorQualifier(), endQualifier(),
				{
					Name: "DISPOSITION", Kind: cld.OneOf, Positive: true, Help: "Says what becomes of the file.",
					Keywords: []cld.Keyword{
						{Name: "KEEP", Help: "It stays, which is the default."},
						{Name: "DELETE", Help: "It is deleted."},
						{Name: "PRINT", Help: "It is printed on SYS$PRINT."},
						{Name: "SUBMIT", Help: "It is run as a batch job in SYS$BATCH."},
					},
				},
			},
		},
		Control: closeChannel, Success: status.RMSNormal,
	}}
}

// orLabel takes the /ERROR label, if there is one, in place of a failure.
func orLabel(c *interp.Call, in *interp.Interp, err error) error {
	if err == nil || !c.Has("ERROR") || interp.IsSignal(err) {
		return err
	}
	in.SetStatus(status.Of(err))
	if err := in.Goto(c.Text("ERROR")); err != nil {
		return err
	}
	return interp.Done
}

func open(c *interp.Call, in *interp.Interp) error {
	channel := strings.TrimSuffix(c.Param(0), ":")
	if c.Files().Stream(channel) != nil {
		return status.CLINormal
	}
	options, failure := rms.Options{Access: rms.Read}, status.OPENIN
	switch {
	case c.Has("APPEND"):
		options.Access = rms.Append
	case c.Has("WRITE") && c.Has("READ"):
		options.Access = rms.Update
	case c.Has("WRITE"):
		options.Access, failure = rms.Write, status.OPENOUT
	}
	switch c.Text("SHARE") {
	case "READ":
		options.Share = rms.ShareRead
	case "WRITE":
		options.Share = rms.ShareWrite
	}
	name := rms.Name{Spec: c.Param(1), Default: ".DAT"}
	stream, err := openReadable(c, name, options)
	if err != nil {
		return orLabel(c, in, c.OpenError(failure, name, err))
	}
	err = c.Files().Assign(channel, stream)
	if err != nil {
		_ = stream.Close(c.Context()) // The first failure is the one to report.
	}
	return orLabel(c, in, err)
}

// openReadable opens a file, unless it is an indexed or relative one whose records cannot be read.
func openReadable(c *interp.Call, name rms.Name, options rms.Options) (device.Stream, error) {
	stream, err := c.Files().Open(c.Context(), name, options)
	if file, onDisk := stream.(*rms.File); onDisk {
		if _, err := file.Layout(); err != nil {
			_ = file.Close(c.Context()) // It was only read.
			return nil, err
		}
	}
	return stream, err
}

func closeChannel(c *interp.Call, in *interp.Interp) error {
	channel := strings.TrimSuffix(c.Param(0), ":")
	file, onDisk := c.Files().Stream(channel).(*rms.File)
	wasOpen, err := c.Files().Deassign(c.Context(), channel)
	switch {
	case err != nil:
	case !wasOpen && c.Negated("LOG"):
		return status.CLINormal
	case !wasOpen:
		err = status.UNDFIL
	case onDisk && c.Text("DISPOSITION") == "DELETE":
		err = c.Files().Delete(file.Entry())
	case onDisk && c.Text("DISPOSITION") == "PRINT":
		err = batch.PrintClosed(c, file.Entry())
	case onDisk && c.Text("DISPOSITION") == "SUBMIT":
		err = batch.SubmitClosed(c, file.Entry())
	}
	return orLabel(c, in, err)
}
