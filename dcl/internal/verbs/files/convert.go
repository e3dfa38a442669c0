package files

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/formats/fdl"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/lexicals"
)

func convertVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CONVERT",
			Help: `Copies the records of files into a file of another organization or format.

Without /FDL an indexed or relative input gives a file like it, which can be changed even if the input came from
OpenVMS. Text in any form becomes plain lines, and binary data is copied as it is.

A record that does not fit the output is an exception. It is left out with a message, and the command still succeeds.`,
			Example: `$ CREATE PARTS.TXT
N200 nut
B100 bolt
N200 another nut
$ CONVERT/FDL="FILE; ORGANIZATION indexed; KEY 0; LENGTH 4" PARTS.TXT PARTS.IDX
%CONVERT-I-DUP, duplicate key encountered
$ TYPE PARTS.IDX
B100 bolt
N200 nut`,
			Params: []cld.Param{
				fileList("Input", "The files to convert."),
				outputFile("Output", "The result. A name or type that is left out is that of the first input."),
			},
			Qualifiers: convertQualifiers(),
		},
		Image: "CONVERT",
		Run:   as(status.FacilityCONV, runConvert),
	}
}

func convertQualifiers() []cld.Qualifier {
	return slices.Concat([]cld.Qualifier{
		{Name: "APPEND", Help: "Adds the records to an existing sequential file, in its own format."},
		{Name: "CREATE", Help: "/NOCREATE fills an existing file. A sequential one loses the records that it had."},
		{
			Name: "EXCEPTIONS_FILE", Kind: cld.File, Optional: true,
			Help: "Collects the exceptions in a file, whose default type is .EXC, or else shows them.",
		},
		{Name: "EXIT", Help: "Stops with an error at the first exception, and makes no new file."},
		{Name: "FAST_LOAD", Help: "/NOFAST_LOAD/NOSORT takes the records of an indexed file in any order."},
		fdlQualifier(),
		{
			Name: "FIXED_CONTROL",
			Help: "Puts the control bytes of a VFC input in front of each record, " +
				"and takes those of a VFC output from there.",
		},
		{Name: "KEY", Kind: cld.Number, Optional: true, Help: "Reads an indexed input in the order of this key."},
		{Name: "MERGE", Help: "Adds the records to an existing indexed or relative file."},
		{
			Name: "PAD", Kind: cld.Text, Optional: true,
			Help: "Fills short records of a fixed format with this character, such as %D32; NUL by default.",
		},
		{Name: "PROLOG", Kind: cld.Number, Optional: true, Help: "Sets the version that an indexed file reports."},
		{Name: "RECLAIM", Help: "Selects CONVERT/RECLAIM, which takes one file."},
		{Name: "SORT", Help: "/NOSORT makes an exception of each record that is out of the order of key 0."},
		{
			Name: "STATISTICS", Kind: cld.OneOf, Optional: true, Keywords: keywords("BRIEF", "FULL"),
			Help: "Shows how many records were converted.",
		},
		{Name: "TRUNCATE", Help: "Cuts records that are longer than the output allows."},
	},
		cld.Ignore(hostPlacesFiles, "FILL_BUCKETS", "SECONDARY", "WORK_FILES"),
		cld.Ignore(hostChecksData, "READ_CHECK", "WRITE_CHECK"),
		cld.Ignore("An input may always be open elsewhere.", "SHARE"),
		cld.Refuse("There are no document converters.", "DOCUMENT"))
}

func reclaimVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CONVERT/RECLAIM",
			Help: "Makes sure that an indexed file can be written. There is nothing to reclaim, as the room of a " +
				"deleted record is used again at once. A plain CONVERT makes a smaller copy.",
			Example: `$ CREATE/FDL="FILE; ORGANIZATION indexed; KEY 0; LENGTH 4" PARTS.IDX
$ CONVERT/RECLAIM PARTS.IDX`,
			Params:     []cld.Param{{Name: "file-spec", Prompt: "File", Kind: cld.File, Help: "The indexed file."}},
			Qualifiers: cld.Ignore("There is nothing to reclaim.", "KEY", "STATISTICS"),
		},
		Image: "RECLAIM",
		Run: as(status.FacilityCONV, func(u utility) error {
			out, err := u.create(rms.Name{Spec: u.Param(0)}, rms.Options{Access: rms.Update}, status.SeverityFatal)
			if err != nil {
				return err
			}
			if organizationOf(out.stream) != keyed.Indexed {
				return out.finish(out.failure(status.OPENOUT, out.severity, out, status.ORG))
			}
			return out.finish(nil)
		}),
	}
}

// A converter carries out one CONVERT command.
type converter struct {
	utility
	inputs       []*rms.Entry
	definition   fdl.Definition // Of the output.
	out          *output
	exceptions   *output // It is nil without /EXCEPTIONS_FILE.
	pad          string
	fixedControl bool
	// ordered is set if a record whose key 0 comes before lastKey is an exception.
	ordered        bool
	lastKey        string
	read, rejected int64
}

func runConvert(u utility) (err error) {
	if u.Has("APPEND") && u.Has("MERGE") {
		return status.CONFQUAL.In(status.FacilityCONV)
	}
	started, before := time.Now(), u.Process().Info().Summary
	c := &converter{utility: u, fixedControl: u.Has("FIXED_CONTROL")}
	if c.pad, err = u.padding(); err != nil {
		return err
	}
	if c.definition, err = u.definition(true); err != nil {
		return err
	}
	if c.inputs, err = u.requiredFiles(""); err != nil {
		return err
	}
	if err := c.convert(); err != nil || !u.Has("STATISTICS") {
		return err
	}
	return c.showStatistics(started, before)
}

// padding returns the character that /PAD gives: itself, after %A, or by number.
func (u utility) padding() (string, error) {
	text := strings.TrimPrefix(u.Text("PAD"), "%A")
	if len(text) <= 1 {
		return cmp.Or(text, "\x00"), nil
	}
	code, ok := lexicals.ParseInt(text)
	if !ok || code != code&0xFF {
		return "", u.badValue("PAD", text)
	}
	return string([]byte{byte(code)}), nil
}

func (c *converter) convert() error {
	created, err := c.openOutput(definedName(rms.Name{Spec: c.Param(1), Source: c.inputs[0]}, &c.definition))
	if err != nil {
		return err
	}
	if created {
		err = c.out.setFormat(c.outputFormat())
	}
	if err == nil {
		err = c.openExceptions()
	}
	if err == nil {
		err = c.copyAll()
	}
	if c.exceptions != nil {
		// It holds the record that /EXIT stopped at.
		err = cmp.Or(err, c.exceptions.finish(nil))
	}
	if created {
		return c.out.finishDefined(&c.definition, err)
	}
	return c.out.finish(err)
}

// outputFormat returns the record format of an output that is sequential.
func (c *converter) outputFormat() rms.Attributes {
	format := formatOf(&c.definition)
	if first := c.inputs[0]; !c.Has("FDL") && first.OnDisk() {
		// What is only reported of the input is only reported of the output.
		info, _ := c.Files().StatTarget(first)
		format.ObeyFormat = format.ObeyFormat && (info.ObeyFormat || strings.HasPrefix(info.Format, "STM"))
		format.ObeyCarriage = info.ObeyCarriage
	}
	if c.definition.Format == "" && c.formatOfInputs(c.inputs).Format != "" {
		format.Format = "VAR" // A line might not hold each of their records.
		return format.Obeyed()
	}
	return format
}

// openOutput opens the output, and reports whether it is to have the definition's attributes.
func (c *converter) openOutput(name rms.Name) (created bool, err error) {
	refused := func(cause error) error {
		return c.failure(status.OPENOUT, status.SeverityFatal, c.Files().Expand(name), cause)
	}
	adds, access := c.Has("APPEND") || c.Has("MERGE"), rms.Write
	if adds || c.Negated("CREATE") {
		if c.readsOutput(name, c.inputs) {
			return false, refused(status.FLK)
		}
		if existing := c.definitionOf(c.existing(name)); adds || existing.Organization != keyed.Sequential {
			c.definition = existing
			return false, c.openExisting(name)
		}
		access = rms.Overlay
	}
	if !c.Has("FDL") {
		c.definition = c.definitionOf(c.inputs[0])
	}
	c.definition.Prolog = c.Int("PROLOG", c.definition.Prolog)
	if err := c.definition.Check(); err != nil {
		return false, refused(err)
	}
	if access == rms.Overlay && c.definition.Organization != keyed.Sequential {
		return false, refused(status.ORG)
	}
	c.out, err = c.createDefined(name, &c.definition, access)
	if errors.Is(err, status.WLD) {
		return false, c.failure(status.OPENOUT, status.SeverityFatal, name.Spec, status.FNM)
	}
	return true, err
}

// definitionOf returns the layout of an indexed or relative file, and the stored
// attributes of any other. An error comes again when the file is opened.
func (u utility) definitionOf(entry *rms.Entry) (d fdl.Definition) {
	if entry == nil || !entry.OnDisk() {
		return d
	}
	if layout, _ := u.Files().Layout(entry); layout.Organization != keyed.Sequential {
		return fdl.Of(layout)
	}
	info, _ := u.Files().StatTarget(entry)
	d.Format, d.Carriage, d.RecordSize, d.Fixed = info.Format, info.Carriage, info.RecordSize, info.Format == "FIX"
	d.ControlSize = info.ControlSize
	return d
}

// openExisting opens a file to add records to those that it has.
func (c *converter) openExisting(name rms.Name) (err error) {
	options := rms.Options{Access: rms.Update}
	switch organization := c.definition.Organization; {
	case c.Has("APPEND") && organization != keyed.Sequential:
		return status.NOTSEQ
	case c.Has("APPEND"), organization == keyed.Relative:
		options.Access = rms.Append
	}
	c.out, err = c.create(name, options, status.SeverityFatal)
	return err
}

func (c *converter) openExceptions() (err error) {
	if !c.Has("EXCEPTIONS_FILE") {
		return nil
	}
	name := rms.Name{Spec: cmp.Or(c.Text("EXCEPTIONS_FILE"), "SYS$OUTPUT:"), Default: ".EXC"}
	c.exceptions, err = c.create(name, rms.Options{Access: rms.Write}, status.SeverityFatal)
	if err != nil || c.formatOfInputs(c.inputs).Format == "" {
		return err
	}
	// A line might not hold each of the records.
	return c.exceptions.setFormat(rms.Attributes{Format: "VAR"}.Obeyed())
}

func (c *converter) showStatistics(started time.Time, before executive.Summary) error {
	now := c.Process().Info().Summary
	count := func(label string, n int64) string { return fmt.Sprintf("%-26s%10d", label, n) }
	return c.Print(" ", " CONVERT Statistics",
		count("Number of Files Processed:", int64(len(c.inputs))),
		count("Total Records Processed:", c.read)+
			fmt.Sprintf("\tBuffered I/O Count: \t%8d", now.BufferedIO-before.BufferedIO),
		count("Total Exception Records:", c.rejected)+
			fmt.Sprintf("\tDirect I/O Count: \t%8d", now.DirectIO-before.DirectIO),
		count("Total Valid Records:", c.read-c.rejected)+
			fmt.Sprintf("\tPage Faults: \t\t%8d", now.PageFaults-before.PageFaults),
		fmt.Sprintf("Elapsed Time:%23s\tCPU Time:%23s",
			vmstime.FormatDelta(time.Since(started)), vmstime.FormatDelta(now.CPUTime-before.CPUTime)))
}
