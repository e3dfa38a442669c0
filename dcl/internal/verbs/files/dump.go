package files

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files/dump"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func dumpVerb() interp.Verb {
	span := []cld.Keyword{
		{Name: "COUNT", Kind: cld.Number, Help: "How many."},
		{Name: "END", Kind: cld.Number, Help: "The last."},
		{Name: "START", Kind: cld.Number, Help: "The first, counting from 1."},
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DUMP",
			Help: "Shows the bytes of files as numbers and as text. The numbers read from right to left.",
			Example: `$ OPEN/WRITE OUT WORD.TXT
$ WRITE OUT "ABCD"
$ CLOSE OUT
$ DUMP/RECORDS/WIDTH=80 WORD.TXT
...
Record number 1 (00000001), 4 (0004) bytes, RFA(0001,0000,0000)

                            44434241 ABCD............ 000000`,
			Params: []cld.Param{fileList("File", "The files to show.")},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "BLOCKS", Kind: cld.OneOf, List: true, Optional: true, Keywords: span, Help: "Shows blocks of 512 bytes, which is the default."},
				{Name: "BYTE", Help: "Makes each number one byte."},
				{Name: "DECIMAL", Help: "Shows the numbers in base 10."},
				{Name: "HEXADECIMAL", Help: "Shows them in base 16, which is the default."},
				{Name: "LONGWORD", Help: "Makes each number four bytes, which is the default."},
				{Name: "NUMBER", Kind: cld.Number, Default: "0", Help: "Counts the offsets through the whole file, from this number."},
				{Name: "OCTAL", Help: "Shows the numbers in base 8."},
				{Name: "RECORDS", Kind: cld.OneOf, List: true, Optional: true, Keywords: span, Help: "Shows lines, not blocks."},
				{Name: "WIDTH", Kind: cld.Number, Help: "The columns that a line may take; the screen's, or 132."},
				{Name: "WORD", Help: "Makes each number two bytes."},
			}, pagerQualifiers(),
				cld.Ignore("Nothing past the end of a file can be read.", "ALLOCATED"),
				cld.Ignore("It affects only /HEADER.", "FORMATTED"),
				cld.Ignore(fullNames, "STYLE"), cld.Ignore(linksAreFollowed, "SYMLINK"),
				cld.Refuse("The host has no Files-11 structures; see DIRECTORY/FULL.",
					"DESCRIPTOR", "DIRECTORY", "FILE_HEADER", "HEADER", "IDENTIFIER", "MEDIA_FORMAT", "PATH_TABLE", "VALIDATE_HEADER"),
				cld.Refuse("A process has no memory image to dump.", "PROCESS"),
				cld.Refuse(noPrinter, "PRINTER")),
			Conflicts: [][]string{{"BYTE", "WORD", "LONGWORD"}, {"DECIMAL", "HEXADECIMAL", "OCTAL"}, {"BLOCKS", "RECORDS"}},
		},
		Image: "DUMP", Success: quietSuccess, Listing: "DUMP.DMP",
		Run: as(status.FacilityDUMP, runDump),
	}
}

// A dumper shows the files of one DUMP command.
type dumper struct {
	*printer
	layout      dump.Layout
	first, last int64 // The blocks or records to show.
}

func runDump(u utility) error {
	d := &dumper{printer: u.newPrinter(), layout: dump.Layout{Radix: dump.Hexadecimal, Unit: dump.Longword}}
	for _, qualifier := range u.List {
		if !qualifier.Negated {
			d.layout.Radix = cmp.Or(map[string]dump.Radix{"DECIMAL": dump.Decimal, "OCTAL": dump.Octal}[qualifier.Text], d.layout.Radix)
			d.layout.Unit = cmp.Or(map[string]dump.Unit{"BYTE": dump.Byte, "WORD": dump.Word}[qualifier.Text], d.layout.Unit)
		}
	}
	span := slices.Concat(u.Values("BLOCKS"), u.Values("RECORDS"))
	d.first, d.last = int64(max(1, span.Int("START", 1))), int64(span.Int("END", math.MaxInt))
	if span.Has("COUNT") {
		d.last = min(d.last, d.first+int64(span.Int("COUNT", 0))-1)
	}
	var err error
	if d.layout.Width, err = d.count("WIDTH", d.screenWidth(printerWidth), 1, widestLine); err != nil {
		return err
	}
	files := &selection{utility: u, missing: u.own(status.OPENIN, status.SeverityError), onlyData: true}
	return files.each(d.show)
}

func (d *dumper) show(entry *rms.Entry) error {
	in, err := d.open(entry, status.SeverityError)
	if err != nil {
		return d.carryOn(err)
	}
	defer in.close()
	switch file := in.file(); {
	case d.Has("RECORDS"):
		err = d.showUnits(in, in.recordSource(), "Record", 1)
	case file != nil && file.Size() > 0:
		size := file.Size()
		start := min((d.first-1)*rms.BlockSize, size)
		err = d.showUnits(in, blockSource(io.NewSectionReader(file, start, size-start)), "Virtual block", d.first)
	default:
		err = d.showUnits(in, blockSource(in.content()), "Virtual block", 1)
	}
	if err != nil {
		return d.carryOn(in.readFailure(err))
	}
	return d.err
}

// showUnits shows the blocks or records from a source whose first has the given number.
func (d *dumper) showUnits(in *input, next recordSource, kind string, number int64) error {
	for offset := (number - 1) * rms.BlockSize; number <= d.last && d.err == nil; number++ {
		data, err := next()
		if err == io.EOF {
			break
		}
		if err := cmp.Or(err, device.Checkpoint(d.Context())); err != nil {
			return err
		}
		if number == d.first {
			d.heading(in.entry)
		}
		if number >= d.first {
			d.printAll("", d.unitHeading(in, kind, number, len(data)), "")
			start := int64(0)
			if d.Has("NUMBER") {
				start = offset + int64(d.Int("NUMBER", 0))
			}
			d.layout.Lines(data, start, d.print)
		}
		offset += int64(len(data))
	}
	return nil
}

// unitHeading introduces a block or a record. A record's address is the low and
// high halves of its block's number, and then its place in that block.
func (d *dumper) unitHeading(in *input, kind string, number int64, length int) string {
	heading := fmt.Sprintf("%s number %d (%08[2]X), %d (%04[3]X) byte", kind, number, length)
	if length != 1 {
		heading += "s"
	}
	file := in.file()
	if file == nil || !d.Has("RECORDS") {
		return heading
	}
	offset, known := file.RecordAddress()
	if !known {
		return heading
	}
	block := offset/rms.BlockSize + 1
	return heading + fmt.Sprintf(", RFA(%04X,%04X,%04X)", uint16(block), block>>16, offset%rms.BlockSize)
}

func (d *dumper) heading(entry *rms.Entry) {
	now := d.date(d.Process().Now(), "")
	info, err := d.Files().Stat(entry)
	if !entry.OnDisk() || err != nil {
		d.printAll("", fmt.Sprintf("Dump of device %s on %s", entry, now))
		return
	}
	d.printAll("", fmt.Sprintf("Dump of file %s on %s", entry, now))
	d.printf("File ID %s   End of file block %d / Allocated %d", info.ID, info.Blocks(), blocks(info.Allocated))
}

// blockSource returns a function that reads a block, and fills the last with zeros.
func blockSource(from io.Reader) func() ([]byte, error) {
	block := make([]byte, rms.BlockSize)
	return func() ([]byte, error) {
		n, err := io.ReadFull(from, block)
		clear(block[n:])
		if err == io.ErrUnexpectedEOF {
			err = nil
		}
		return block, err
	}
}
