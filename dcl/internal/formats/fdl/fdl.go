// Package fdl reads and writes the File Definition Language, in which CREATE/FDL and
// CONVERT/FDL are told what kind of file to make.
//
// A definition is a list of statements, one to a line or parted by semicolons.
// A primary statement such as RECORD opens a section, and the secondary ones
// that follow, such as FORMAT STREAM_LF, each give an attribute a value. Most
// attributes tune the layout of a Files-11 disk, and are only checked for
// their spelling.
package fdl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// Definition is what a text in the language says of a file.
type Definition struct {
	Name       string // The file's name, if the command gives none.
	Default    string // Defaults for the parts that the name lacks.
	Protection string
	Created    time.Time
	Expires    time.Time
	NoBackup   bool

	// Format is the record format as F$FILE_ATTRIBUTES names it, such as STMLF.
	Format string
	// ControlSize is the length of the fixed part of a VFC record.
	ControlSize int
	// Layout has the organization, the record size and the carriage control of a sequential file too.
	keyed.Layout

	// refusal is why RMS would not make a key as it is defined.
	refusal error
}

// Of returns the definition of an indexed or relative file.
func Of(layout keyed.Layout) Definition {
	d := Definition{Format: "VAR", Layout: layout}
	if layout.Fixed {
		d.Format = "FIX"
	}
	return d
}

// Check returns the condition with which RMS refuses to make the file, or nil.
func (d *Definition) Check() error {
	if d.Organization == keyed.Sequential {
		return nil
	}
	if !slices.Contains([]string{"", "FIX", "VAR"}, d.Format) {
		return status.RFM
	}
	return cmp.Or(d.refusal, d.Layout.Check())
}

// SettleProlog gives an indexed file the version that RMS would choose. Version 3 needs a
// key 0 whose segments do not overlap, and 2 is used only if some key is no string.
func (d *Definition) SettleProlog() {
	if d.Organization != keyed.Indexed || len(d.Keys) == 0 {
		return
	}
	asksForOlder := d.Prolog == 1 || d.Prolog == 2
	if !asksForOlder && !overlap(d.Keys[0].Segments) {
		return
	}
	d.Prolog = 1
	if slices.ContainsFunc(d.Keys, func(k keyed.Key) bool { return k.Type != keyed.String }) {
		d.Prolog = 2
	}
}

func overlap(segments []keyed.Segment) bool {
	for i, a := range segments {
		for _, b := range segments[:i] {
			if a.Position < b.Position+b.Length && b.Position < a.Position+a.Length {
				return true
			}
		}
	}
	return false
}

// Lines returns the text that defines the records and keys of d.
func (d *Definition) Lines() []string {
	var t text
	t.section("FILE")
	if d.Organization != keyed.Sequential {
		t.attribute("BUCKET_SIZE", d.BucketSize)
	}
	if d.Organization == keyed.Relative {
		t.attribute("MAX_RECORD_NUMBER", d.LastCell())
	}
	t.attribute("ORGANIZATION", organizations().word(d.Organization))

	t.section("RECORD")
	t.attribute("CARRIAGE_CONTROL", carriages().word(cmp.Or(d.Carriage, "CR")))
	if d.Format == "VFC" {
		t.attribute("CONTROL_FIELD_SIZE", cmp.Or(d.ControlSize, 2))
	}
	t.attribute("FORMAT", formats().word(d.Format))
	t.attribute("SIZE", d.RecordSize)

	for number := range d.Areas {
		t.section(fmt.Sprint("AREA ", number))
		t.attribute("BUCKET_SIZE", d.BucketSize)
	}
	for number := range d.Keys {
		t.key(number, &d.Keys[number], d.Prolog)
	}
	return t
}

// Analysis returns the section that says how many records an indexed file has.
func Analysis(records int) []string {
	t := text{"", "ANALYSIS_OF_KEY 0"}
	if records == 0 {
		return append(t, "\t! This index is uninitialized - there are no records.")
	}
	t.attribute("DATA_RECORD_COUNT", records)
	return t
}

type text []string

func (t *text) section(primary string) {
	if len(*t) > 0 {
		*t = append(*t, "")
	}
	*t = append(*t, primary)
}

func (t *text) attribute(name string, value any) {
	if on, isSwitch := value.(bool); isSwitch {
		value = switches().word(on)
	}
	*t = append(*t, fmt.Sprintf("\t%-24s%v", name, value))
}

func (t *text) key(number int, k *keyed.Key, prolog int) {
	t.section(fmt.Sprint("KEY ", number))
	t.attribute("CHANGES", k.Changes)
	t.attribute("DUPLICATES", k.Duplicates)
	t.attribute("NAME", `"`+strings.ReplaceAll(printable(k.Name), `"`, `""`)+`"`)
	t.attribute("NULL_KEY", k.Null)
	if k.Null {
		t.attribute("NULL_VALUE", k.NullValue)
	}
	if number == 0 {
		t.attribute("PROLOG", prolog)
	}
	for i, s := range k.Segments {
		t.attribute(fmt.Sprintf("SEG%d_LENGTH", i), s.Length)
		t.attribute(fmt.Sprintf("SEG%d_POSITION", i), s.Position)
	}
	t.attribute("TYPE", keyTypes().word(typeOf(k)))
}

// printable keeps a name that a file holds from breaking a statement, or reaching a terminal as control codes.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || (0x7F <= r && r < 0xA0) {
			return '.'
		}
		return r
	}, name)
}
